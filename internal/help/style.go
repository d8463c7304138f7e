package help

import (
	"io"
	"strconv"

	"github.com/flagbind/flagbind/internal/term"
)

// A Style is how a page suits its reader.
type Style struct {
	Width int
	Bold  bool // titles and names are
}

// StyleFor returns the Style for w, which may be nil. A positive width is the program's own choice.
func StyleFor(w io.Writer, width int, getenv func(name string) string) Style {
	const narrowest, usual, widest = 20, 80, 120
	columns, escapes := term.Measure(w)
	bold := escapes && getenv("NO_COLOR") == "" && getenv("TERM") != "dumb"

	if width <= 0 {
		width, _ = strconv.Atoi(getenv("COLUMNS")) // It stays 0 unless that is a number.
	}
	if width <= 0 {
		width = min(columns, widest)
	}
	if width <= 0 {
		width = usual
	}
	return Style{Width: max(width, narrowest), Bold: bold}
}
