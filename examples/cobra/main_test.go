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
