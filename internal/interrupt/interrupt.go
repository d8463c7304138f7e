// Package interrupt turns SIGINT and SIGTERM into a cancelled context while a command runs.
// Real signals are sent to it in internal/acceptance.
package interrupt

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

// A Watcher watches for SIGINT and SIGTERM while a command runs.
type Watcher struct {
	signals chan os.Signal
	first   chan os.Signal // holds the one that has cancelled the context
	ended   chan struct{}  // is closed when the command has returned
	ctx     context.Context
	cancel  context.CancelFunc
}

// Watch returns a context that the first signal cancels. A later one ends the process.
func Watch() (context.Context, *Watcher) {
	w := &Watcher{
		signals: make(chan os.Signal, 1),
		first:   make(chan os.Signal, 1),
		ended:   make(chan struct{}),
	}
	w.ctx, w.cancel = context.WithCancel(context.Background())
	signal.Notify(w.signals, os.Interrupt, syscall.SIGTERM)
	go w.watch()
	return w.ctx, w
}

func (w *Watcher) watch() {
	defer signal.Stop(w.signals)
	first := w.next()
	if first == nil {
		return
	}
	w.first <- first
	w.cancel()

	time.Sleep(echoTime)
	select {
	case <-w.signals:
	default:
	}
	if second := w.next(); second != nil {
		dieOf(second)
	}
}

// next waits for a signal. It returns nil if the command ends first.
func (w *Watcher) next() os.Signal {
	select {
	case s := <-w.signals:
		return s
	case <-w.ended:
		return nil
	}
}

// Stop ends the watch. After a signal that takes a moment, so that an echo cannot kill the process.
func (w *Watcher) Stop() {
	if w.ctx.Err() == nil {
		signal.Stop(w.signals)
	}
	close(w.ended)
	w.cancel()
}

// Status returns the exit status for the signal that has come, or 0 if none has. It may be called once.
func (w *Watcher) Status() int {
	select {
	case s := <-w.first:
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

// IsOnlyCancellation reports whether an error has no other cause than a cancelled context.
func IsOnlyCancellation(err error) bool {
	var joined interface{ Unwrap() []error }
	if !errors.As(err, &joined) {
		return errors.Is(err, context.Canceled)
	}
	for _, part := range joined.Unwrap() {
		if !IsOnlyCancellation(part) {
			return false
		}
	}
	return true
}
