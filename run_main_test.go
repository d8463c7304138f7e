package flagbind_test

import (
	"context"
	"errors"
	"flag"
	"io/fs"
	"strings"
	"testing"

	"github.com/flagbind/flagbind"
)

type exitsWith struct{ Code int }

func (e *exitsWith) Run(context.Context) error { return e }
func (e *exitsWith) Error() string             { return "" }
func (e *exitsWith) ExitCode() int             { return e.Code }

func TestAStatusFitsInAByte(t *testing.T) {
	for code, want := range map[int]int{-1: 1, 0: 1, 3: 3, 255: 255, 256: 1, 513: 1} {
		b := flagbind.MustBind(flag.NewFlagSet("tool", flag.ContinueOnError), &exitsWith{code})
		if got := b.Main(nil); got != want {
			t.Errorf("ExitCode %d: got %d, want %d", code, got, want)
		}
	}
}

type closedWriter struct{}

func (closedWriter) Write([]byte) (int, error) { return 0, fs.ErrClosed }

func TestOutputThatCannotBeWritten(t *testing.T) {
	const want = "tool: cannot write the output: file already closed\n"
	var stderr strings.Builder
	set := flag.NewFlagSet("tool", flag.ContinueOnError)
	b := flagbind.MustBind(set, &exitsWith{}, flagbind.Version("1"), flagbind.Output(closedWriter{}, &stderr))

	for _, word := range []string{"--help", "--version"} {
		stderr.Reset()
		if status := b.Main([]string{word}); status != 1 || stderr.String() != want {
			t.Errorf("%s: got %d, %q", word, status, stderr.String())
		}
		if err := b.Parse([]string{word}); !errors.Is(err, fs.ErrClosed) {
			t.Errorf("%s: got %v", word, err)
		}
	}

	stderr.Reset()
	if err := set.Parse([]string{"--version"}); err == nil || stderr.String() != want {
		t.Errorf("a plain fs.Parse: got %v, %q", err, stderr.String())
	}
}

func TestMainStatus(t *testing.T) {
	for _, handling := range []flag.ErrorHandling{flag.ContinueOnError, flag.ExitOnError, flag.PanicOnError} {
		for _, tt := range []struct {
			line   string
			status int
			output string
		}{
			{"mod job", 0, ""},
			{"-h", 0, "Usage: tool"},
			{"--version", 0, "tool 1\n"},
			{"mod job --code x", 2, "tool mod job: invalid value"},
			{"mod job --code 7", 7, "tool mod job: wrapped: code 7\n"},
			{"mod job --code -1", 1, "tool mod job: wrapped: code -1\n"},
			{"mod job --fail no", 1, "tool mod job: no\n"},
			{"mod job --fail=", 1, ""},
			{"idle", 1, "tool idle: flagbind: cannot run"},
		} {
			f, _ := newProgram(t)
			f.FlagSet.Init("tool", handling)
			if got := f.Main(strings.Fields(tt.line)); got != tt.status || !strings.HasPrefix(f.Out.String(), tt.output) || tt.output == "" && f.Out.Len() > 0 {
				t.Errorf("%s: status %d, output %q", tt.line, got, f.Out)
			}
		}
	}
}
