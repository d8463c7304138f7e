package main

import (
	"testing"

	"github.com/flagbind/flagbind/internal/progtest"
)

func TestProgram(t *testing.T) {
	p := progtest.Build(t, ".")
	for line, want := range map[string]progtest.Result{
		"greet -vvn2 --style loud Ada": {Stdout: "HELLO, ADA!\nHELLO, ADA!\n", Stderr: "verbosity 2, style from flag --style"},
		"greet Ada --no-mark":          {Stdout: "Hello, Ada\n"},
		"greet -h":                     {Stdout: "tone of voice (one of plain, loud, formal) [$GREET_STYLE]"},
		"greet -n0 Ada":                {Status: 2, Stderr: "want at least 1"},
		"greet --style luod Ada":       {Status: 2, Stderr: `(did you mean "loud"?)`},
		"__complete greet --style=":    {Stdout: "plain\nloud\nformal\n:4\n", Stderr: "NoFileComp"},
	} {
		p.Expect(t, line, want)
	}
	p.With("GREET_STYLE=formal", "GREET_VERBOSE=1").Expect(t, "greet Ada",
		progtest.Result{Stdout: "Good day, Ada!\n", Stderr: "style from env GREET_STYLE"})
}

func TestOneFileForTheTree(t *testing.T) {
	p := progtest.Build(t, ".")
	for line, want := range map[string]progtest.Result{
		"--config greet.yaml greet Ada": {Stdout: "Good day, Ada!\n", Stderr: "verbosity 1, style from file greet.yaml:3"},
		"part --config greet.yaml":      {Stdout: "See you on Monday\n"},
		"part":                          {Status: 2, Stderr: "missing required flag --until (or set PART_UNTIL)"},
	} {
		p.Expect(t, line, want)
	}
	p.With("GREET_CONFIG=missing.yaml").Expect(t, "help part", progtest.Result{Stdout: "--until string"})
}
