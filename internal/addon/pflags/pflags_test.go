package pflags_test

import (
	"flag"
	"fmt"
	"testing"

	"github.com/spf13/pflag"

	"github.com/flagbind/flagbind/internal/addon/pflags"
)

func TestMirror(t *testing.T) {
	fs := pflag.NewFlagSet("tool", pflag.ContinueOnError)
	fs.StringSlice("files", nil, "")
	fs.Bool("x", false, "")
	s := pflags.NewSet("tool", fs)
	if s.Std.Lookup("files") == nil || s.Std.Lookup("x") != nil {
		t.Fatal("before Bind, only longer names are mirrored")
	}
	fs.Int("late", 0, "")
	if err := fs.Parse([]string{"--files=a,b", "--x"}); err != nil {
		t.Fatal(err)
	}
	s.Refresh(fs)
	var given []any
	s.Std.Visit(func(f *flag.Flag) { given = append(given, f.Name, f.Value.(flag.Getter).Get()) })
	if fmt.Sprint(given) != "[files [a b] x <nil>]" || s.Std.Lookup("late") == nil {
		t.Errorf("got %v", given)
	}
}
