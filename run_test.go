package flagbind_test

import (
	"context"
	"errors"
	"fmt"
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
