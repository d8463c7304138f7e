package flagbind_test

import (
	"flag"
	"fmt"
	"testing"

	"github.com/flagbind/flagbind"
	. "github.com/flagbind/flagbind/internal/progtest/bindtest"
)

func TestAction(t *testing.T) {
	f := Bind(t, &LsConfig{}, flagbind.Action("show", "", []string{"a", "b"}, func(_ *flagbind.Binding, choice string, rest []string) (string, error) {
		if choice == "b" {
			return "", ErrGather
		}
		return fmt.Sprint(choice, rest), nil
	}))
	Equal(t, f.ParseLine("--show A x -y"), flag.ErrHelp)
	Equal(t, f.Out.String(), "a[x -y]")
	WantError(t, f.ParseLine("--show b"), ErrGather)
	WantError(t, f.ParseLine("--show c"), flagbind.ErrInvalidValue, "want a or b")
}

func TestVersionUnderPlainParse(t *testing.T) {
	f := Bind(t, &LsConfig{}, flagbind.Version("1.2"))
	WantError(t, f.FlagSet.Parse([]string{"--version"}), nil, flag.ErrHelp.Error())
	Equal(t, f.Out.String(), "tool 1.2\n")

	Equal(t, f.FlagSet.Set("version", "true"), flag.ErrHelp)
	WantError(t, f.FlagSet.Parse([]string{"-x"}), nil, "not defined")
	Contains(t, f.Out.String(), "tool 1.2\ntool 1.2\nflag provided but not defined: -x\nUsage: tool")
}
