package main

import (
	"testing"

	"github.com/flagbind/flagbind/internal/progtest"
)

func TestProgram(t *testing.T) {
	p := progtest.Build(t, ".")
	for line, want := range map[string]progtest.Result{
		"-p 9000 -v --keep 1d12h --tags a,b --level warn": {Stdout: "{Port:9000 Verbose:true Keep:36h0m0s Tags:[a b] Level:warn}\n"},

		"":          {Stdout: "{Port:8080 Verbose:false Keep:168h0m0s Tags:[] Level:info}\n"},
		"-h":        {Stdout: "Usage: quickstart [flags]\n"},
		"start -v":  {Status: 2, Stderr: "unexpected argument \"start\""},
		"--keep 30": {Status: 2, Stderr: "want a unit after the number, as in 30s, 30m, 30h or 30d\nRun 'quickstart --help' for usage.\n"},
	} {
		p.Expect(t, line, want)
	}
}
