//go:build unix

package acceptance

import (
	"bufio"
	"strings"
	"syscall"
	"testing"

	"github.com/flagbind/flagbind/internal/progtest"
)

func TestSignals(t *testing.T) {
	waiter := progtest.Build(t, "testdata/waiter")
	for _, tt := range []struct {
		flag   string
		signal syscall.Signal
		status int
		want   string
	}{
		{"--stubborn=false", syscall.SIGINT, 0, "waiting, cancelled, cleaned up"},
		{"--stubborn=false", syscall.SIGTERM, 0, "waiting, cancelled, cleaned up"},
		{"--stubborn", syscall.SIGINT, 130, "waiting, cancelled"},
		{"--stubborn", syscall.SIGTERM, 143, "waiting, cancelled"},
	} {
		cmd := waiter.Command(tt.flag)
		out, err := cmd.StdoutPipe()
		if err != nil || cmd.Start() != nil {
			t.Fatal("cannot start it", err)
		}
		var said []string
		for lines := bufio.NewScanner(out); lines.Scan(); {
			if said = append(said, lines.Text()); len(said) == 1 || tt.status != 0 {
				_ = cmd.Process.Signal(tt.signal) // the status tells if it did not arrive
			}
		}
		_ = cmd.Wait()
		if got := strings.Join(said, ", "); got != tt.want || cmd.ProcessState.ExitCode() != tt.status {
			t.Errorf("%+v: got %q, %v", tt, got, cmd.ProcessState)
		}
	}
}
