package flagbind_test

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"strings"
	"testing"

	"github.com/flagbind/flagbind"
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

func newProgram(t *testing.T) (fixture, *[]string) {
	log := new([]string)
	p := &program{Layer: Layer{"root", log}}
	p.Mod.Layer = Layer{"mod", log}
	return bind(t, p, flagbind.Version("1")), log
}

func TestAround(t *testing.T) {
	f, log := newProgram(t)
	equal(t, f.Main([]string{"mod", "job"}), 0)
	equal(t, *log, []string{"root in", "mod in", "run in mod", "mod out", "root out"})
	equal(t, []string{f.Chosen().Path, f.Chosen().Usage, f.Chosen().Flags[0].Name}, []string{"tool mod job", "do it", "code"})

	*log = nil
	defer func() {
		equal(t, []any{recover() != nil, len(*log)}, []any{true, 5})
	}()
	f.Main([]string{"mod", "job", "--crash"})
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
			f.fs.Init("tool", handling)
			if got := f.Main(strings.Fields(tt.line)); got != tt.status || !strings.HasPrefix(f.out.String(), tt.output) || tt.output == "" && f.out.Len() > 0 {
				t.Errorf("%s: status %d, output %q", tt.line, got, f.out)
			}
		}
	}
}
