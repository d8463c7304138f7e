package flagbind

import (
	"context"
	"errors"
	"fmt"

	"github.com/flagbind/flagbind/internal/interrupt"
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

// Main parses a command line and runs the chosen command, for a main function of one line:
//
//	os.Exit(b.Main(os.Args[1:]))
//
// The first SIGINT or SIGTERM cancels the command's context. If the command then returns
// the context's error, Main quietly returns 130 or 143. A second signal kills the process,
// so that a shell's loop stops too, unless it comes within a quarter of a second.
//
// Whatever the FlagSet's ErrorHandling, Main returns 0 after success, help or the
// version, and 2 after a wrong command line or setting. An error from [Binding.Run]
// is printed after the command's name, unless its text is empty. The status is
// then the result of its method ExitCode() int, if that is from 1 to 255, and else 1.
func (b *Binding) Main(args []string) int {
	if err := b.parse(args); err != nil {
		return parseStatus(err)
	}
	ctx, interrupted := interrupt.Watch()
	defer interrupted.Stop()
	err := b.Run(ctx)
	if err == nil {
		return 0
	}

	var coded interface{ ExitCode() int }
	hasCode := errors.As(err, &coded)
	if status := interrupted.Status(); status != 0 && !hasCode && interrupt.IsOnlyCancellation(err) {
		return status
	}
	if err.Error() != "" {
		b.printError(err)
	}
	// The system keeps only a status's lowest byte, which would make 256 a success.
	if hasCode && 1 <= coded.ExitCode() && coded.ExitCode() <= 255 {
		return coded.ExitCode()
	}
	return 1
}
