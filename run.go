package flagbind

import (
	"context"
	"fmt"

	"github.com/flagbind/flagbind/internal/state"
)

type runner interface {
	Run(ctx context.Context) error
}

type wrapper interface {
	Around(ctx context.Context, next func(context.Context) error) error
}

// Run calls the method Run(context.Context) error of the chosen command's
// struct. It returns an error instead if there is no such method, or if the
// last Parse or Resolve failed.
//
// That struct, and that of each command around it, may also have the method
//
//	Around(ctx context.Context, next func(context.Context) error) error
//
// which wraps the call, the outermost first. It is for setting up and tearing
// down, and for putting values into the context.
func (b *Binding) Run(ctx context.Context) error {
	if b.failure != nil {
		return b.failure
	}
	r, ok := b.Command().(runner)
	if !ok {
		return fmt.Errorf("flagbind: cannot run %q: %s has no method Run(context.Context) error",
			b.chosen.path(), b.chosen.model.Struct.Path())
	}
	run := r.Run
	for c := b.chosen; c != nil; c = c.parent {
		if w, ok := c.pointer().(wrapper); ok {
			run = wrap(c, w, run)
		}
	}
	return run(context.WithValue(ctx, commandKey{}, b.chosen))
}

// wrap puts an Around method around next, unless it is promoted through a nil pointer.
func wrap(c *command, w wrapper, next func(context.Context) error) func(context.Context) error {
	return func(ctx context.Context) error {
		entered := false
		enter := func(ctx context.Context) error {
			entered = true
			return next(ctx)
		}
		skipped, err := c.config.Call(state.Call{
			Struct:     c.model.Struct,
			Method:     "Around",
			Do:         func() error { return w.Around(ctx, enter) },
			CalledBack: func() bool { return entered },
		})
		if skipped {
			return next(ctx)
		}
		return err
	}
}
