package configfile

import (
	"errors"
	"strings"

	"github.com/flagbind/flagbind/internal/tree"
)

const (
	maxBytes  = 16 << 20
	maxDepth  = tree.MaxDepth
	maxValues = tree.MaxValues
)

var (
	errTooLarge = errors.New("it is larger than the limit of 16 MiB")
	errTooDeep  = tree.ErrTooDeep
	errTooMany  = tree.ErrTooMany
)

// A budget counts a file's values against the limits.
type budget struct{ values int }

// spend counts one value, which lies inside depth lists and tables.
func (b *budget) spend(depth int) error {
	if b.values++; b.values > maxValues {
		return errTooMany
	}
	if depth > maxDepth {
		return errTooDeep
	}
	return nil
}

// Parsing spends memory before the budget can count, and 16 MiB of "0,0,0"
// would cost the YAML and TOML parsers gigabytes. A survey counts the
// punctuation first. It only estimates: the budget has the last word on a file
// that passes.

// surveyTOML refuses TOML that is plainly over the limits. It serves for valid
// JSON too, whose strings and brackets are those of TOML.
func surveyTOML(text string) error {
	values, dots := 0, 0
	for i := 0; i < len(text) && values <= maxValues; i++ {
		switch c := text[i]; c {
		case '#':
			i += lineLength(text[i:]) - 1
		case '"', '\'':
			quote := text[i : i+1]
			if triple := strings.Repeat(quote, 3); strings.HasPrefix(text[i:], triple) {
				quote = triple
			}
			i += quotedLength(text[i:], quote) - 1
			for len(quote) == 3 && i+1 < len(text) && text[i+1] == c { // """a"""" ends in a quote
				i++
			}
		case '.':
			if dots++; dots > maxDepth {
				return errTooDeep
			}
		case '=':
			values, dots = values+dots, 0
		case '\n':
			dots = 0
		case ',', '[', '{':
			if strings.HasPrefix(text[i:], "[[") && (i == 0 || text[i-1] == '\n') { // a header is one value
				i++
			}
			values, dots = values+opensValue(text[i+1:]), 0
		}
	}
	if values > maxValues {
		return errTooMany
	}
	return nil
}

// opensValue returns 1 if a value follows a comma or a bracket, and else 0.
func opensValue(rest string) int {
	if rest = strings.TrimLeft(rest, " \t\n"); rest == "" || rest[0] == ']' || rest[0] == '}' {
		return 0
	}
	return 1
}

// lineLength returns the length of the first line, without its newline.
func lineLength(text string) int {
	if n := strings.IndexByte(text, '\n'); n >= 0 {
		return n
	}
	return len(text)
}

// quotedLength returns the length of the string that text starts with, or of
// all of text if it is not closed. A backslash escapes only in double quotes.
func quotedLength(text, quote string) int {
	for i := len(quote); i < len(text); i++ {
		if strings.HasPrefix(text[i:], quote) {
			return i + len(quote)
		}
		if text[i] == '\\' && quote[0] == '"' {
			i++
		}
	}
	return len(text)
}
