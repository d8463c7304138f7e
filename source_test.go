package flagbind_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/flagbind/flagbind"
	"github.com/flagbind/flagbind/internal/door"
	. "github.com/flagbind/flagbind/internal/progtest/bindtest"
)

func TestSourceGivesAListToAValueThatGathers(t *testing.T) {
	var config struct {
		X Gather `default:"d"`
	}
	Bind(t, &config, flagbind.From(Fixed(&flagbind.Entry{List: []string{"a", "b"}}))).MustParse(t, "")
	Equal(t, config.X, Gather{"a", "b"})

	config.X = nil
	WantError(t, Bind(t, &config, flagbind.From(Fixed(&flagbind.Entry{List: []string{"a", "b!"}}))).ParseLine(""), ErrGather)
	Equal(t, config.X, Gather{"d"})
}

func TestSourceOrder(t *testing.T) {
	a, b, none := Fixed(&flagbind.Entry{Text: "a"}), Fixed(&flagbind.Entry{Text: "b"}), Fixed(nil)
	for i, opts := range [][]flagbind.Option{
		{flagbind.From(a), flagbind.From(b)},
		{flagbind.Fallback(b), flagbind.From(a)},
		{flagbind.From(none), flagbind.Fallback(none), flagbind.Fallback(a), flagbind.Fallback(b)},
	} {
		var config database
		f := Bind(t, &config, opts...)
		f.MustParse(t, "")
		Equal(t, fmt.Sprint(i, f.Settings()), fmt.Sprint(i, " [{host a vault app}]"))
	}
}

// A refusing is a Source that finds fault with any program.
type refusing struct{ flagbind.Source }

func (refusing) Check(*flagbind.CommandInfo) error { return errors.New("the source refuses") }

func TestWhichFaultsKeepASourceFromChecking(t *testing.T) {
	type extension = door.Extension[*flagbind.CommandInfo]
	checks := func(door.Host, *flagbind.CommandInfo) error { return errors.New("the extension refuses") }
	type sound struct{ Port int }
	type faulty struct{ Done chan int }

	for _, tt := range []struct {
		name                    string
		config                  any
		byHand                  string
		bySource, byOurPackages bool
	}{
		{"no fault", &sound{}, "other", true, true},
		{"a flag is in the struct's way", &sound{}, "port", false, true},
		{"the struct has a fault", &faulty{}, "other", false, false},
	} {
		fs, _ := NewFlagSet()
		fs.Int(tt.byHand, 0, "")
		_, err := flagbind.Bind(fs, tt.config,
			flagbind.From(refusing{Fixed(nil)}),
			door.Option[flagbind.Option](func() extension { return extension{} }),
			door.Option[flagbind.Option](func() extension { return extension{Check: checks} }))

		if strings.Contains(err.Error(), "the source refuses") != tt.bySource ||
			strings.Contains(err.Error(), "the extension refuses") != tt.byOurPackages {
			t.Errorf("%s: got %v", tt.name, err)
		}
	}
}

// A counting is a Source that tells how often it has been read.
type counting struct {
	flagbind.Source
	loads *int
}

func (c counting) Load(chosen *flagbind.CommandInfo) ([]flagbind.Entry, bool, error) {
	*c.loads++
	return c.Source.Load(chosen)
}

func TestWhichSourcesAreRead(t *testing.T) {
	var found, empty, fallback int
	Bind(t, &database{},
		flagbind.From(counting{Fixed(&flagbind.Entry{Text: "a"}), &found}),
		flagbind.From(counting{Fixed(nil), &empty}),
		flagbind.Fallback(counting{Fixed(nil), &fallback})).MustParse(t, "")
	Equal(t, []int{found, empty, fallback}, []int{1, 1, 0})
}

// A failing is a Source that cannot be read.
type failing struct{ err error }

func (failing) Check(*flagbind.CommandInfo) error { return nil }

func (s failing) Load(*flagbind.CommandInfo) ([]flagbind.Entry, bool, error) {
	return nil, false, s.err
}

// A storeError is a program's own error, which wraps any number of others.
type storeError struct{ causes []error }

func (e *storeError) Error() string   { return fmt.Sprint("the store has ", len(e.causes), " faults") }
func (e *storeError) Unwrap() []error { return e.causes }

func TestTheErrorOfASourceStaysWhole(t *testing.T) {
	a, b := errors.New("a"), errors.New("b")
	for _, cause := range []error{fmt.Errorf("reading the store: %w: %w", a, b), &storeError{[]error{a, b}}, &storeError{}} {
		err := Bind(t, &database{}, flagbind.From(failing{cause})).ParseLine("")
		WantError(t, err, cause)
		Equal(t, err.Error(), cause.Error())
	}

	err := Bind(t, &database{}, flagbind.From(failing{errors.Join(a, b)})).ParseLine("")
	Equal(t, err.(interface{ Unwrap() []error }).Unwrap(), []error{a, b})
}

// A surveyor notes the flags of every command that it can reach.
type surveyor struct{ seen []string }

func (*surveyor) Check(*flagbind.CommandInfo) error { return nil }

func (s *surveyor) Load(c *flagbind.CommandInfo) ([]flagbind.Entry, bool, error) {
	for c.Parent != nil {
		c = c.Parent
	}
	s.survey(c)
	return nil, false, nil
}

func (s *surveyor) survey(c *flagbind.CommandInfo) {
	for _, f := range c.Flags {
		s.seen = append(s.seen, f.Name)
	}
	for _, sub := range c.Commands {
		s.survey(sub)
	}
}

func TestASourceIsGivenOpenedCommands(t *testing.T) {
	var config struct {
		Get struct{ Key string } `cmd:""`
		Mod struct {
			Tidy struct{ Diff bool } `cmd:""`
		} `cmd:""`
	}
	var s surveyor
	Bind(t, &config, flagbind.From(&s)).MustParse(t, "get")
	Equal(t, s.seen, []string{"key", "diff"})
}
