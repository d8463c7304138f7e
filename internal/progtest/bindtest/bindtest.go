// Package bindtest has the helpers of the tests that go through the public API.
package bindtest

import (
	"errors"
	"flag"
	"fmt"
	"reflect"
	"strings"
	"testing"

	"github.com/flagbind/flagbind"
)

// A Fixture is a Binding on a FlagSet named "tool" whose output is kept.
type Fixture struct {
	*flagbind.Binding
	FlagSet *flag.FlagSet
	Out     *strings.Builder
}

// NewFlagSet returns a FlagSet named "tool", and what it prints.
func NewFlagSet() (*flag.FlagSet, *strings.Builder) {
	fs, out := flag.NewFlagSet("tool", flag.ContinueOnError), new(strings.Builder)
	fs.SetOutput(out)
	return fs, out
}

// Bind binds a config that has no fault.
func Bind(t testing.TB, config any, opts ...flagbind.Option) Fixture {
	t.Helper()
	fs, out := NewFlagSet()
	b, err := flagbind.Bind(fs, config, append([]flagbind.Option{flagbind.Width(80)}, opts...)...)
	if err != nil {
		t.Fatal(err)
	}
	return Fixture{b, fs, out}
}

// ParseLine parses a line that is split at spaces.
func (f Fixture) ParseLine(line string) error { return f.Parse(strings.Fields(line)) }

// MustParse is ParseLine for a line that is right.
func (f Fixture) MustParse(t testing.TB, line string) {
	t.Helper()
	if err := f.ParseLine(line); err != nil {
		t.Fatalf("Parse(%q): %v", line, err)
	}
}

// Holder returns a pointer to a struct with the one field X, and that field.
func Holder(typ reflect.Type, tag string) (config any, x reflect.Value) {
	p := reflect.New(reflect.StructOf([]reflect.StructField{{Name: "X", Type: typ, Tag: reflect.StructTag(tag)}}))
	return p.Interface(), p.Elem().Field(0)
}

// Equal checks that two values are deeply equal.
func Equal(t testing.TB, got, want any) {
	t.Helper()
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got  %#v\nwant %#v", got, want)
	}
}

// WantError checks the kind of err, unless kind is nil, and parts of its text.
func WantError(t testing.TB, err, kind error, parts ...string) {
	t.Helper()
	if err == nil {
		t.Fatalf("no error, want one with %q", parts)
	}
	if kind != nil && !errors.Is(err, kind) {
		t.Errorf("error %q is not %q", err, kind)
	}
	Contains(t, err.Error(), parts...)
}

// Contains checks that text has each of parts.
func Contains(t testing.TB, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(text, part) {
			t.Errorf("no %q in:\n%s", part, text)
		}
	}
}

// FlagNames returns the names that Visit or VisitAll gives.
func FlagNames(visit func(func(*flag.Flag))) (names []string) {
	visit(func(f *flag.Flag) { names = append(names, f.Name) })
	return names
}

// Ptr returns a pointer to v.
func Ptr[T any](v T) *T { return &v }

// Environment gives a Binding these variables, written NAME=value, and no others.
func Environment(variables ...string) flagbind.Option {
	return flagbind.LookupEnv(func(name string) (string, bool) {
		for _, v := range variables {
			if value, ok := strings.CutPrefix(v, name+"="); ok {
				return value, true
			}
		}
		return "", false
	})
}

// Summary parses line, and returns the settings that it changed.
func Summary(t *testing.T, f Fixture, line string) string {
	t.Helper()
	f.MustParse(t, line)
	var changed []string
	for _, s := range f.Settings() {
		if s.Origin.Kind != flagbind.OriginDefault {
			changed = append(changed, s.Name+"="+s.Value)
		}
	}
	return strings.Join(changed, " ")
}

// Password is the value of a secret, which no output may have.
const Password = "hunter2"

// Everything returns all the text that a program could get from f and err.
func Everything(f Fixture, err error) string {
	var all strings.Builder
	var unwrap func(error)
	unwrap = func(err error) {
		fmt.Fprintf(&all, "%v %+v\n", err, err)
		if joined, ok := err.(interface{ Unwrap() []error }); ok {
			for _, err := range joined.Unwrap() {
				unwrap(err)
			}
		} else if err != nil {
			unwrap(errors.Unwrap(err))
		}
	}
	unwrap(err)
	f.FlagSet.PrintDefaults()
	f.FlagSet.VisitAll(func(fl *flag.Flag) { fmt.Fprintln(&all, fl.Value, fl.DefValue) })
	for _, info := range f.Describe().Flags {
		fmt.Fprintf(&all, "%+v\n", *info)
	}
	fmt.Fprintln(&all, f.Usage(), f.Settings(), f.Out)
	return all.String()
}

// TryDefine returns what Define panics with, or nil.
func TryDefine(fs *flag.FlagSet, config any, opts ...flagbind.Option) (err error) {
	defer func() {
		if p := recover(); p != nil {
			err = p.(error)
		}
	}()
	flagbind.Define(fs, config, opts...)
	return nil
}

// MustDefine defines a config that has no fault.
func MustDefine(t *testing.T, config any, opts ...flagbind.Option) (*flag.FlagSet, *strings.Builder) {
	t.Helper()
	fs, out := NewFlagSet()
	if err := TryDefine(fs, config, opts...); err != nil {
		t.Fatal(err)
	}
	return fs, out
}

// CheckRoundTrip checks that the String of a field that holds want parses back to want.
func CheckRoundTrip(t *testing.T, want any, tag string) {
	t.Helper()
	config, x := Holder(reflect.TypeOf(want), tag)
	x.Set(reflect.ValueOf(want))
	text := Bind(t, config).FlagSet.Lookup("x").Value.String()
	config, x = Holder(reflect.TypeOf(want), tag)
	if err := Bind(t, config).FlagSet.Set("x", text); err != nil {
		t.Fatalf("%#v prints as %q: %v", want, text, err)
	}
	Equal(t, x.Interface(), want)
}

// Gather is a flag.Value that keeps every use, and spoils itself before it fails.
type Gather []string

// ErrGather is the error of a Gather.
var ErrGather = errors.New("no exclamation marks")

func (g *Gather) String() string { return strings.Join(*g, "+") }

func (g *Gather) Set(s string) error {
	*g = append(*g, strings.Split(s, "+")...)
	if strings.Contains(s, "!") {
		return ErrGather
	}
	return nil
}

// Fixed returns a Source that gives the first flag one entry or, if that is nil, finds nothing.
func Fixed(entry *flagbind.Entry) flagbind.Source { return fixed{entry} }

type fixed struct{ entry *flagbind.Entry }

func (fixed) Check(*flagbind.CommandInfo) error { return nil }

func (s fixed) Load(c *flagbind.CommandInfo) ([]flagbind.Entry, bool, error) {
	if s.entry == nil {
		return nil, false, nil
	}
	s.entry.Flag, s.entry.Origin = c.Flags[0], flagbind.Origin{Kind: "vault", Name: "app"}
	return []flagbind.Entry{*s.entry}, true, nil
}

// An LsConfig has a flag of each common sort.
type LsConfig struct {
	All     bool   `short:"a"`
	Long    bool   `short:"l"`
	Verbose int    `flag:",count" short:"v"`
	Port    int    `short:"p"`
	Level   string `enum:"debug,info,warn"`
	B       bool
	N       int
	Old     string `deprecated:"use --level"`
	Private bool   `flag:",hidden"`
}
