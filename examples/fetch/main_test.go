package main

import (
	"testing"

	"github.com/flagbind/flagbind/internal/progtest"
)

const help = `usage: fetch [flags] file
  -retry-times n
    	try at most n times (default 3)
  -retry-wait duration
    	how long to wait between tries (default 1s)
  -v	tell of each try
`

func TestProgram(t *testing.T) {
	p := progtest.Build(t, ".")
	for line, want := range map[string]progtest.Result{
		"-h":                                     {Stderr: help},
		"main.go":                                {Stdout: "// Fetch prints a file"},
		"-v -retry-times 2 -retry-wait 1ms gone": {Status: 1, Stderr: "trying gone\ntrying gone\nfetch: open gone"},
		"-retry-wait 1 gone":                     {Status: 2, Stderr: `invalid value "1" for flag -retry-wait: parse error`},
	} {
		p.Expect(t, line, want)
	}
}
