package flagbind_test

import (
	"errors"
	"flag"
	"reflect"
	"strings"
	"testing"

	"github.com/flagbind/flagbind"
)

// A fixture is a Binding on a FlagSet named "tool" whose output is kept.
type fixture struct {
	*flagbind.Binding
	fs  *flag.FlagSet
	out *strings.Builder
}

func newFlagSet() (*flag.FlagSet, *strings.Builder) {
	fs, out := flag.NewFlagSet("tool", flag.ContinueOnError), new(strings.Builder)
	fs.SetOutput(out)
	return fs, out
}

func bind(t testing.TB, config any, opts ...flagbind.Option) fixture {
	t.Helper()
	fs, out := newFlagSet()
	b, err := flagbind.Bind(fs, config, append([]flagbind.Option{flagbind.Width(80)}, opts...)...)
	if err != nil {
		t.Fatal(err)
	}
	return fixture{b, fs, out}
}

// parse parses a line that is split at spaces.
func (f fixture) parse(line string) error { return f.Parse(strings.Fields(line)) }

func (f fixture) mustParse(t testing.TB, line string) {
	t.Helper()
	if err := f.parse(line); err != nil {
		t.Fatalf("Parse(%q): %v", line, err)
	}
}

// holder returns a pointer to a struct with the one field X, and that field.
func holder(typ reflect.Type, tag string) (config any, x reflect.Value) {
	p := reflect.New(reflect.StructOf([]reflect.StructField{{Name: "X", Type: typ, Tag: reflect.StructTag(tag)}}))
	return p.Interface(), p.Elem().Field(0)
}

func equal(t testing.TB, got, want any) {
	t.Helper()
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got  %#v\nwant %#v", got, want)
	}
}

// wantError checks the kind of err, unless kind is nil, and parts of its text.
func wantError(t testing.TB, err, kind error, parts ...string) {
	t.Helper()
	if err == nil {
		t.Fatalf("no error, want one with %q", parts)
	}
	if kind != nil && !errors.Is(err, kind) {
		t.Errorf("error %q is not %q", err, kind)
	}
	contains(t, err.Error(), parts...)
}

func contains(t testing.TB, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(text, part) {
			t.Errorf("no %q in:\n%s", part, text)
		}
	}
}

func flagNames(visit func(func(*flag.Flag))) (names []string) {
	visit(func(f *flag.Flag) { names = append(names, f.Name) })
	return names
}

func ptr[T any](v T) *T { return &v }

// environment gives a Binding these variables, written NAME=value, and no others.
func environment(variables ...string) flagbind.Option {
	return flagbind.LookupEnv(func(name string) (string, bool) {
		for _, v := range variables {
			if value, ok := strings.CutPrefix(v, name+"="); ok {
				return value, true
			}
		}
		return "", false
	})
}
