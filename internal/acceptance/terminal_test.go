//go:build unix

package acceptance

import (
	"io"
	"regexp"
	"strings"
	"testing"

	"github.com/creack/pty"

	"github.com/flagbind/flagbind/internal/progtest"
)

func TestHelpFitsTheTerminal(t *testing.T) {
	const url = "https://example.com/a/long/path/that/does/not/fit/a/narrow/terminal"
	waiter := progtest.Build(t, "testdata/waiter").With("COLUMNS=", "NO_COLOR=", "TERM=xterm")
	for _, tt := range []struct {
		columns uint16 // 0 for a pipe
		env     string
		width   int
		bold    bool
	}{
		{50, "A=", 50, true}, {200, "A=", 120, true}, {200, "COLUMNS=70", 70, true},
		{200, "NO_COLOR=1", 120, false}, {50, "TERM=dumb", 50, false}, {0, "A=", 80, false},
	} {
		help := waiter.With(tt.env).Output(t, "-h")
		if tt.columns > 0 {
			cmd := waiter.With(tt.env).Command("-h")
			tty, err := pty.StartWithSize(cmd, &pty.Winsize{Rows: 50, Cols: tt.columns})
			if err != nil {
				t.Fatal(err)
			}
			data, _ := io.ReadAll(tty) // a terminal ends in an error
			_, _ = cmd.Wait(), tty.Close()
			help = strings.ReplaceAll(string(data), "\r\n", "\n")
		}
		plain, longest := regexp.MustCompile("\x1b\\[[01]m").ReplaceAllString(help, ""), 0
		for _, line := range strings.Split(plain, "\n") {
			if line != url {
				longest = max(longest, len(line))
			}
		}
		if longest > tt.width || longest < tt.width-12 || !strings.Contains(help, url) || (help != plain) != tt.bold ||
			tt.bold && !(strings.Contains(help, "\x1b[1mFlags:\x1b[0m") && strings.Contains(help, "\x1b[1m--stubborn\x1b[0m")) {
			t.Errorf("%+v: the longest line has %d columns in:\n%s", tt, longest, help)
		}
	}
}
