// Package term finds out whether output goes to a terminal, and how wide that is.
package term

import "io"

// Measure returns the width of the terminal that w writes to, and whether that
// obeys escape sequences. The width is 0 if it is unknown, or w is no terminal.
func Measure(w io.Writer) (columns int, escapes bool) {
	if file, ok := w.(interface{ Fd() uintptr }); ok {
		return measure(file.Fd())
	}
	return 0, false
}
