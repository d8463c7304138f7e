package flagbind

import (
	"context"
	"errors"
	"os"
	"os/signal"
	"syscall"
)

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
	}

	if err.Error() != "" {
		b.printError(err)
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
