// Package prose shapes text for people: it quotes input in messages, finds
// the name that was meant, and wraps lines for a terminal.
package prose

import (
	"strconv"
	"strings"
	"unicode/utf8"
)

// maxQuoted is how many bytes of a user's input a message repeats.
const maxQuoted = 64

// Quote returns s in Go's double quotes, cut short if it is long.
func Quote(s string) string { return strconv.Quote(shorten(s, maxQuoted)) }

// Clip returns s for use without quotes: cut to about limit bytes, and with
// the characters that a terminal would obey written as escapes.
func Clip(s string, limit int) string {
	var b strings.Builder
	for _, r := range shorten(s, limit) {
		if strconv.IsGraphic(r) {
			b.WriteRune(r)
		} else {
			b.WriteString(strings.Trim(strconv.QuoteRune(r), "'"))
		}
	}
	return b.String()
}

func shorten(s string, limit int) string {
	if len(s) <= limit {
		return s
	}
	for limit > 0 && !utf8.RuneStart(s[limit]) {
		limit--
	}
	return s[:limit] + "..."
}

// List joins items as a sentence would: List("or", a, b, c) is "a, b or c".
func List(conjunction string, items ...string) string {
	last := len(items) - 1
	if last < 1 {
		return strings.Join(items, "")
	}
	return strings.Join(items[:last], ", ") + " " + conjunction + " " + items[last]
}

// Dashed returns a flag's name as it is typed: -v, or --verbose.
func Dashed(name string) string {
	if utf8.RuneCountInString(name) == 1 {
		return "-" + name
	}
	return "--" + name
}

// WantOneOf returns the end of a message that lists the names that would be
// right, as in ": want a, b or c". It returns "" if there are none.
func WantOneOf(names []string) string {
	const most = 20
	if len(names) == 0 {
		return ""
	}
	if len(names) > most {
		names = append(names[:most:most], "another")
	}
	return ": want " + List("or", names...)
}
