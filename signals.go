package flagbind

import (
	"context"
	"errors"
	"os"
	"os/signal"
	"syscall"
	"time"
)

// An interruption watches for SIGINT and SIGTERM while a command runs.
type interruption struct {
	signals chan os.Signal
	first   chan os.Signal // holds the one that has cancelled the context
	cancel  context.CancelFunc
}

// watchSignals returns a context that the first signal cancels. The second ends the process.
func watchSignals() (context.Context, *interruption) {
	ctx, cancel := context.WithCancel(context.Background())
	i := &interruption{signals: make(chan os.Signal, 2), first: make(chan os.Signal, 1), cancel: cancel}
	signal.Notify(i.signals, os.Interrupt, syscall.SIGTERM)
	go func() {
		i.first <- <-i.signals
		cancel()
		if second := <-i.signals; second != nil {
			dieOf(second)
		}
	}()
	return ctx, i
}

func (i *interruption) stop() {
	signal.Stop(i.signals)
	close(i.signals)
	i.cancel()
}

// status returns the exit status for the signal that has come, or 0 if none has. It may be called once.
func (i *interruption) status() int {
	select {
	case s := <-i.first:
		return statusOf(s)
	default:
		return 0
	}
}

// statusOf returns the status that a shell gives a process that a signal has ended.
func statusOf(s os.Signal) int {
	if s == os.Interrupt {
		return 130
	}
	return 143
}

// dieOf ends the process by a signal, since a shell stops a loop only for that.
func dieOf(s os.Signal) {
	signal.Reset(s)
	if self, err := os.FindProcess(os.Getpid()); err == nil && self.Signal(s) == nil {
		time.Sleep(time.Second / 4)
	}
	// Windows cannot send the signal, and a process that was started with & ignores it.
	os.Exit(statusOf(s))
}

// isOnlyCancellation reports whether an error has no other cause than a cancelled context.
func isOnlyCancellation(err error) bool {
	var joined interface{ Unwrap() []error }
	if !errors.As(err, &joined) {
		return errors.Is(err, context.Canceled)
	}
	for _, part := range joined.Unwrap() {
		if !isOnlyCancellation(part) {
			return false
		}
	}
	return true
}
