package state_test

import (
	"errors"
	"testing"

	"github.com/flagbind/flagbind"
	. "github.com/flagbind/flagbind/internal/progtest/bindtest"
)

type (
	ByPointer      struct{ Cert string }
	ByValue        struct{ Key string }
	Generic[T any] struct{ Item T }
	Wrapper        struct{ *ByPointer }

	// These three have a Validate of their own, which trusts the pointer too much.
	Careless struct {
		*ByPointer
		Port int
	}
	CarelessValue struct{ *ByValue }
	carelessDeep  struct{ Careless }
)

var errChecked = errors.New("checked")

func (p *ByPointer) Validate() error  { return failIf(p.Cert != "") }
func (p *ByPointer) Help() string     { return "cert " + p.Cert }
func (v ByValue) Validate() error     { return failIf(v.Key != "") }
func (g *Generic[T]) Validate() error { return failIf(any(g.Item) == "x") }

func (p *ByPointer) Notes() []flagbind.Note { return []flagbind.Note{{Text: p.Cert}} }

func (c *Careless) Validate() error     { return errors.Join(c.ByPointer.Validate(), failIf(c.Port == 22)) }
func (c *Careless) Help() string        { return c.Cert }
func (c CarelessValue) Validate() error { return failIf(c.Key != "") }

func failIf(wrong bool) error {
	if wrong {
		return errChecked
	}
	return nil
}

func TestMethodPromotedThroughNilIsSkipped(t *testing.T) {
	for line, config := range map[string]any{
		"-cert x":  &struct{ *ByPointer }{},
		"-cert=x":  &struct{ *Wrapper }{},
		"--cert x": &struct{ Wrapper }{},
		"-key x":   &struct{ *ByValue }{},
		"-item x":  &struct{ *Generic[string] }{},
	} {
		f := Bind(t, config)
		f.MustParse(t, "")
		Equal(t, f.Describe().Help, "")
		Equal(t, len(f.Describe().Notes), 0)
		WantError(t, f.ParseLine(line), errChecked)
	}
}

func TestPanicInAMethodOfItsOwnIsNoSuccess(t *testing.T) {
	WantError(t, Bind(t, &Careless{}).ParseLine("--port=22"), nil, "Careless.Validate panicked", "nil pointer", "Careless.ByPointer is nil unless")
	WantError(t, Bind(t, &CarelessValue{}).ParseLine(""), nil, "CarelessValue.Validate panicked")
	WantError(t, Bind(t, &carelessDeep{}).ParseLine(""), nil, "carelessDeep.Validate panicked")
	Contains(t, Bind(t, &Careless{}).Usage(), "Careless.Help panicked")
}

type brittle int

func (b *brittle) Set(string) error { *b = 1; return nil }
func (b *brittle) String() string   { panic("no text") }

type undecided string

func (undecided) Choices() []string { panic("no idea") }

func TestPanicInADescribingMethodIsShown(t *testing.T) {
	f := Bind(t, &struct{ X brittle }{})
	Equal(t, f.Settings()[0].Value, "")
	Equal(t, Summary(t, f, "-x 1"), "x=(printing it panicked: no text)")

	fs, _ := NewFlagSet()
	_, err := flagbind.Bind(fs, &struct{ X undecided }{})
	WantError(t, err, flagbind.ErrDefinition, "undecided panicked: no idea")
}
