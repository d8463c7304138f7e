package tomlfile

import (
	"strings"

	"github.com/flagbind/flagbind/internal/format"
	"github.com/flagbind/flagbind/internal/tree"
)

// checkSize refuses TOML that is plainly over the limits.
//
// A parser spends memory before its values can be counted, and 16 MiB of "0,0,0"
// would cost gigabytes. So the punctuation is counted first. That is only an
// estimate: the parser's own count has the last word on a file that passes.
func checkSize(text string) error {
	values := 0
	dots := 0 // in the key that is being read; each opens a table
	for i := 0; i < len(text); i++ {
		switch text[i] {
		case '#':
			i += len(format.FirstLine(text[i:])) - 1
		case '"', '\'':
			i += stringLength(text[i:]) - 1
		case '.':
			dots++
		case '=':
			values += dots
			dots = 0
		case '\n':
			dots = 0
		case ',', '[', '{':
			startsLine := i == 0 || text[i-1] == '\n'
			if startsLine && strings.HasPrefix(text[i:], "[[") { // A [[header]] is one value.
				i++
			}
			if startsWithValue(text[i+1:]) {
				values++
			}
			dots = 0
		}

		if dots > tree.MaxDepth {
			return tree.ErrTooDeep
		}
		if values > tree.MaxValues {
			return tree.ErrTooMany
		}
	}
	return nil
}

// startsWithValue reports whether a value comes next, after a comma or an opening bracket.
func startsWithValue(text string) bool {
	text = strings.TrimLeft(text, " \t\n")
	return text != "" && !format.IsOneOf(text[0], "]}")
}

// stringLength returns the length of the string, in one or three quotes, that text starts with.
func stringLength(text string) int {
	if !strings.HasPrefix(text, `"""`) && !strings.HasPrefix(text, "'''") {
		return format.QuotedLength(text, text[:1])
	}
	n := format.QuotedLength(text, text[:3])
	for n < len(text) && text[n] == text[0] { // """a"""" ends in a quote of its own.
		n++
	}
	return n
}
