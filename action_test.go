package flagbind_test

import (
	"flag"
	"fmt"
	"testing"

	"github.com/flagbind/flagbind"
)

func TestAction(t *testing.T) {
	f := bind(t, &lsConfig{}, flagbind.Action("show", "", []string{"a", "b"}, func(_ *flagbind.Binding, choice string, rest []string) (string, error) {
		if choice == "b" {
			return "", errGather
		}
		return fmt.Sprint(choice, rest), nil
	}))
	equal(t, f.parse("--show A x -y"), flag.ErrHelp)
	equal(t, f.out.String(), "a[x -y]")
	wantError(t, f.parse("--show b"), errGather)
	wantError(t, f.parse("--show c"), flagbind.ErrInvalidValue, "want a or b")
}

func TestVersionUnderPlainParse(t *testing.T) {
	f := bind(t, &lsConfig{}, flagbind.Version("1.2"))
	wantError(t, f.fs.Parse([]string{"--version"}), nil, flag.ErrHelp.Error())
	equal(t, f.out.String(), "tool 1.2\n")

	equal(t, f.fs.Set("version", "true"), flag.ErrHelp)
	wantError(t, f.fs.Parse([]string{"-x"}), nil, "not defined")
	contains(t, f.out.String(), "tool 1.2\ntool 1.2\nflag provided but not defined: -x\nUsage: tool")
}
