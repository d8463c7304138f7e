package flagbind_test

import (
	"flag"
	"fmt"
	"strings"
	"testing"

	. "github.com/flagbind/flagbind/internal/progtest/bindtest"
)

func TestDescriptionIsACopy(t *testing.T) {
	f := Bind(t, &serveConfig{})
	before := f.Usage()
	level := f.Describe().Flags[3]
	level.Choices[0], level.Name = "changed", "changed"
	Equal(t, f.Usage(), before)
	f.MustParse(t, "--level debug dir")
}

func TestNamesThatShareAValue(t *testing.T) {
	// Each result is the name, the shorthand and the aliases.
	for names, want := range map[string]string{
		"a all":       "all a []",
		"all b":       "all b []",
		"all every":   "all  [every]",
		"a b":         "a b []",
		"a b c":       "a b [c]",
		"a b every":   "a b [every]",
		"a all every": "all a [every]",
		"all b c":     "all b [c]",
	} {
		f := Bind(t, &struct{}{})
		var shared Gather
		for _, name := range strings.Fields(names) {
			f.FlagSet.Var(&shared, name, "")
		}
		flags := f.Describe().Flags
		Equal(t, len(flags), 1)
		Equal(t, fmt.Sprint(flags[0].Name, " ", flags[0].Short, " ", flags[0].Aliases), want)
	}
}

func TestAFieldKeepsItsNameAndOriginBesideOneByHand(t *testing.T) {
	f := Bind(t, &struct{ V int }{})
	f.FlagSet.Var(f.FlagSet.Lookup("v").Value, "level", "")
	f.FlagSet.Int("given", 0, "")
	f.FlagSet.Int("left", 0, "")
	f.MustParse(t, "--level 1 --given 1")

	var got []string
	for _, info := range f.Describe().Flags {
		got = append(got, fmt.Sprint(info.Name, info.Aliases, " ", info.Origin))
	}
	Equal(t, strings.Join(got, ", "), "v[level] flag -v, given[] flag --given, left[] default")
}

// A stateless is a flag.Value of no size, so that all pointers to one may be equal.
type stateless struct{}

func (*stateless) String() string   { return "" }
func (*stateless) Set(string) error { return nil }

func TestValuesThatCannotBeToldApartStayApart(t *testing.T) {
	f := Bind(t, &struct{}{})
	for name, v := range map[string]flag.Value{"one": &stateless{}, "two": &stateless{}} {
		f.FlagSet.Var(v, name, "")
	}
	f.FlagSet.Func("three", "", func(string) error { return nil })
	Equal(t, len(f.Describe().Flags), 3)
}
