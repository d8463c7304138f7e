package main

import (
	"bufio"
	"testing"

	"github.com/flagbind/flagbind/internal/progtest"
)

func TestProgram(t *testing.T) {
	p := progtest.Build(t, ".")
	for line, want := range map[string]progtest.Result{
		"-period 1ms -deltaT 2ms,3ms": {Stdout: "sleeping for 1ms\nsleeping for 2ms\nsleeping for 3ms\n"},
		"-deltaT 1ms,5":               {Status: 2, Stderr: `item "5": want a unit`},
		"-period -1s":                 {Status: 2, Stderr: "want at least 0s"},
		"5s":                          {Status: 2, Stderr: "Usage: sleep [flags]"},
	} {
		p.Expect(t, line, want)
	}

	// Long sleeps are only seen to begin.
	for arg, want := range map[string]string{"-period=1m30s": "sleeping for 1m30s\n", "-deltaT=30s,1m,1m30s": "sleeping for 30s\n"} {
		cmd := p.Command(arg)
		out, err := cmd.StdoutPipe()
		if err != nil || cmd.Start() != nil {
			t.Fatal("cannot start the program", err)
		}
		if got, _ := bufio.NewReader(out).ReadString('\n'); got != want {
			t.Errorf("%s: got %q, want %q", arg, got, want)
		}
		_ = cmd.Process.Kill()
		_ = cmd.Wait()
	}
}
