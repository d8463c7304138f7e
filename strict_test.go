package flagbind_test

import (
	"testing"

	"github.com/flagbind/flagbind"
	. "github.com/flagbind/flagbind/internal/progtest/bindtest"
)

func TestStrictRefusesAWordThatNothingTakes(t *testing.T) {
	WantError(t, Bind(t, &struct{ V bool }{}, flagbind.Strict()).ParseLine("-v x"), flagbind.ErrExtraArgument)
	Bind(t, &vcConfig{}, flagbind.Strict()).MustParse(t, "remote rename a b")
}

func TestStrictRefusesAFlagAsAValue(t *testing.T) {
	var config struct {
		Output string `short:"o"`
		Count  int    `flag:",required"`
		Token  string `flag:",secret"`
		DryRun bool
	}
	for line, want := range map[string]string{
		"-o --dry-run":         "flag -o (--output) needs a value, but a flag follows it: write -o=--dry-run if that is meant",
		"--count --dry-run":    "flag --count needs a value, but a flag follows it: write --count=--dry-run if that is meant",
		"--token --dry-run":    "flag --token needs a value, but a flag follows it: write --token=... if that is meant",
		"-o --token=hunter2 x": "flag -o (--output) needs a value, but a flag follows it: write -o=--token=... if that is meant",
	} {
		f := Bind(t, &config, flagbind.Strict())
		WantError(t, f.ParseLine(line), flagbind.ErrMissingValue)
		Equal(t, f.Out.String(), "tool: "+want+"\nRun 'tool --help' for usage.\n")
		Equal(t, config.Output, "")
	}

	Bind(t, &config, flagbind.Strict()).MustParse(t, "-o=--dry-run --count -1 --token --other")
	Equal(t, config.Output, "--dry-run")
}
