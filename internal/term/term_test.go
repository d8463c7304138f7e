package term_test

import (
	"io"
	"os"
	"testing"

	"github.com/flagbind/flagbind/internal/term"
)

// A real terminal is tested in internal/acceptance, which may depend on a pty.
func TestWhatIsNoTerminal(t *testing.T) {
	null, err := os.OpenFile(os.DevNull, os.O_WRONLY, 0)
	if err != nil {
		t.Fatal(err)
	}
	defer null.Close()
	for _, w := range []io.Writer{io.Discard, null, (*os.File)(nil)} {
		if columns, escapes := term.Measure(w); columns != 0 || escapes {
			t.Errorf("%T: %d columns, escapes %v", w, columns, escapes)
		}
	}
}
