package flagbind_test

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io/fs"
	"strings"
	"testing"

	"github.com/flagbind/flagbind"
	. "github.com/flagbind/flagbind/internal/progtest/bindtest"
)

type exitCode int

func (c exitCode) Error() string { return fmt.Sprint("code ", int(c)) }
func (c exitCode) ExitCode() int { return int(c) }

type layerKey struct{}

// A Layer adds its name to the context, and logs its way in and out.
type Layer struct {
	name string
	log  *[]string
}

func (l *Layer) Around(ctx context.Context, next func(context.Context) error) error {
	*l.log = append(*l.log, l.name+" in")
	defer func() { *l.log = append(*l.log, l.name+" out") }()
	return next(context.WithValue(ctx, layerKey{}, l.name))
}

type program struct {
	Layer
	Mod struct {
		Layer
		Job job `cmd:"" usage:"do it"`
	} `cmd:""`
	Idle struct{ Layer } `cmd:""`
}

type job struct {
	*Layer // nil, so its Around is not called
	Code   int
	Fail   *string
	Crash  bool
}

func (j *job) Run(ctx context.Context) error {
	log := flagbind.Parent[program](ctx).log
	switch *log = append(*log, fmt.Sprint("run in ", ctx.Value(layerKey{}))); {
	case j.Crash:
		return errors.New(*j.Fail)
	case j.Code != 0:
		return fmt.Errorf("wrapped: %w", exitCode(j.Code))
	case j.Fail != nil:
		return errors.New(*j.Fail)
	}
	return nil
}

func newProgram(t *testing.T) (Fixture, *[]string) {
	log := new([]string)
	p := &program{Layer: Layer{"root", log}}
	p.Mod.Layer = Layer{"mod", log}
	return Bind(t, p, flagbind.Version("1")), log
}

func TestAround(t *testing.T) {
	f, log := newProgram(t)
	Equal(t, f.Main([]string{"mod", "job"}), 0)
	Equal(t, *log, []string{"root in", "mod in", "run in mod", "mod out", "root out"})
	Equal(t, []string{f.Chosen().Path, f.Chosen().Usage, f.Chosen().Flags[0].Name}, []string{"tool mod job", "do it", "code"})

	*log = nil
	defer func() {
		Equal(t, []any{recover() != nil, len(*log)}, []any{true, 5})
	}()
	f.Main([]string{"mod", "job", "--crash"})
}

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
