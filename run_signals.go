package flagbind

import (
	"context"
	"errors"
	"os"
	"os/signal"
	"syscall"
	"time"
)

// echoTime is how long after a signal another is taken for the same one. The timeout
// command signals a process and then its group, and a wrapper may pass on what both have got.
const echoTime = time.Second / 4

// An interruption watches for SIGINT and SIGTERM while a command runs.
type interruption struct {
	signals chan os.Signal
	first   chan os.Signal // holds the one that has cancelled the context
	ended   chan struct{}  // is closed when the command has returned
	ctx     context.Context
	cancel  context.CancelFunc
}

// watchSignals returns a context that the first signal cancels. A later one ends the process.
func watchSignals() (context.Context, *interruption) {
	i := &interruption{
		signals: make(chan os.Signal, 1),
		first:   make(chan os.Signal, 1),
		ended:   make(chan struct{}),
	}
	i.ctx, i.cancel = context.WithCancel(context.Background())
	signal.Notify(i.signals, os.Interrupt, syscall.SIGTERM)
	go i.watch()
	return i.ctx, i
}

func (i *interruption) watch() {
	defer signal.Stop(i.signals)
	first := i.next()
	if first == nil {
		return
	}
	i.first <- first
	i.cancel()

	time.Sleep(echoTime)
	select {
	case <-i.signals:
	default:
	}
	if second := i.next(); second != nil {
		dieOf(second)
	}
}

// next waits for a signal. It returns nil if the command ends first.
func (i *interruption) next() os.Signal {
	select {
	case s := <-i.signals:
		return s
	case <-i.ended:
		return nil
	}
}

// stop ends the watch. After a signal that takes a moment, so that an echo cannot kill the process.
func (i *interruption) stop() {
	if i.ctx.Err() == nil {
		signal.Stop(i.signals)
	}
	close(i.ended)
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
