//go:build unix

package acceptance

import (
	"bufio"
	"os"
	"os/signal"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/flagbind/flagbind/internal/progtest"
)

func TestSignals(t *testing.T) {
	waiter := progtest.Build(t, "testdata/waiter")
	interrupted := "signal: interrupt"
	if signal.Ignored(syscall.SIGINT) { // The tests were started with &, and the program inherits that.
		interrupted = "exit status 130"
	}
	for _, tt := range []struct {
		flag   string
		signal syscall.Signal
		end    string
		want   string
	}{
		{"--stubborn=false", syscall.SIGINT, "exit status 0", "waiting, cancelled, cleaned up"},
		{"--stubborn=false", syscall.SIGTERM, "exit status 0", "waiting, cancelled, cleaned up"},
		{"--fail=cancelled", syscall.SIGINT, "exit status 130", "waiting, cancelled, cleaned up"},
		{"--fail=cancelled", syscall.SIGTERM, "exit status 143", "waiting, cancelled, cleaned up"},
		{"--fail=more", syscall.SIGINT, "exit status 1",
			"waiting, cancelled, cleaned up, waiter: context canceled, waiter: disk full"},
		{"--slow", syscall.SIGTERM, "exit status 0", "waiting, cancelled, cleaned up"}, // It gets two at once.
		{"--stubborn", syscall.SIGINT, interrupted, "waiting, cancelled"},
		{"--stubborn", syscall.SIGTERM, "signal: terminated", "waiting, cancelled"},
	} {
		cmd := waiter.Command(tt.flag)
		out, err := cmd.StdoutPipe()
		cmd.Stderr = cmd.Stdout
		if err != nil || cmd.Start() != nil {
			t.Fatal("cannot start it", err)
		}
		var said []string
		for lines := bufio.NewScanner(out); lines.Scan(); {
			said = append(said, lines.Text())
			if len(said) == 2 && tt.flag == "--stubborn" {
				go signalUntilGone(cmd.Process, tt.signal)
			}
			if len(said) == 1 || len(said) == 2 && tt.flag == "--slow" {
				_ = cmd.Process.Signal(tt.signal) // the status tells if it did not arrive
			}
		}
		_ = cmd.Wait()
		if got := strings.Join(said, ", "); got != tt.want || cmd.ProcessState.String() != tt.end {
			t.Errorf("%+v: got %q, %v", tt, got, cmd.ProcessState)
		}
	}
}

func signalUntilGone(p *os.Process, s os.Signal) {
	for p.Signal(s) == nil {
		time.Sleep(50 * time.Millisecond)
	}
}
