package flagbind

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"syscall"
)

type runner interface {
	Run(ctx context.Context) error
}

type wrapper interface {
	Around(ctx context.Context, next func(context.Context) error) error
}

// Main parses a command line and runs the chosen command, for a main function of one line:
//
//	os.Exit(b.Main(os.Args[1:]))
//
// The first SIGINT or SIGTERM cancels the command's context. A second ends the
// process, with the status that a shell would give: 130 or 143.
//
// Whatever the FlagSet's ErrorHandling, Main returns 0 after success, help or the
// version, and 2 after a wrong command line or setting. An error from [Binding.Run]
// is printed after the command's name, unless its text is empty. The status is
// then the result of its method ExitCode() int, if that is positive, and else 1.
func (b *Binding) Main(args []string) int {
	if err := b.parse(args); err != nil {
		return parseStatus(err)
	}
	ctx, stop := untilInterrupted()
	defer stop()
	err := b.Run(ctx)
	if err == nil {
		return 0
	} else if err.Error() != "" {
		fmt.Fprint(b.root.fs.Output(), b.errorText(err))
	}
	var coded interface{ ExitCode() int }
	if errors.As(err, &coded) {
		return max(coded.ExitCode(), 1)
	}
	return 1
}

// untilInterrupted does not use signal.NotifyContext, and then leave the second
// signal to the system: a process started with & would ignore that one.
func untilInterrupted() (_ context.Context, stop func()) {
	ctx, cancel := context.WithCancel(context.Background())
	signals := make(chan os.Signal, 2)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
	go func() {
		<-signals
		cancel()
		if s := <-signals; s == os.Interrupt {
			os.Exit(130)
		} else if s != nil {
			os.Exit(143)
		}
	}()
	return ctx, func() {
		signal.Stop(signals)
		close(signals)
		cancel()
	}
}

// Command returns a pointer to the struct of the command that Parse chose, or
// the config itself if it chose none. After an error, it is the command that
// the error is about.
func (b *Binding) Command() any { return b.chosen.site.Pointer() }

// Chosen describes the command that Parse reached, with those below it and around
// it. Any others are unopened, as in a [Binding.Outline].
func (b *Binding) Chosen() *CommandInfo { return openAll(outline(b.chosen)) }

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
			b.chosen.path(), b.chosen.site.Path())
	}
	run := r.Run
	for c := b.chosen; c != nil; c = c.parent {
		if w, ok := c.site.Pointer().(wrapper); ok {
			run = wrap(c.site, w, run)
		}
	}
	return run(context.WithValue(ctx, commandKey{}, b.chosen))
}

// wrap puts an Around method around next, unless it is promoted through a nil pointer.
func wrap(s *site, w wrapper, next func(context.Context) error) func(context.Context) error {
	return func(ctx context.Context) error {
		entered := false
		enter := func(ctx context.Context) error {
			entered = true
			return next(ctx)
		}
		skipped, err := s.CallUntil(&entered, "Around", func() error { return w.Around(ctx, enter) })
		if skipped {
			return next(ctx)
		}
		return err
	}
}

type commandKey struct{}

// Parent returns the struct of type T that belongs to the running command or to
// one that encloses it, the root included. It returns nil if there is none, or
// if ctx did not come from [Binding.Run].
func Parent[T any](ctx context.Context) *T {
	c, _ := ctx.Value(commandKey{}).(*command)
	for ; c != nil; c = c.parent {
		if p, ok := c.site.Pointer().(*T); ok {
			return p
		}
	}
	return nil
}
