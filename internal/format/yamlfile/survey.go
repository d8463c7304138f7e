package yamlfile

import (
	"strings"

	"github.com/flagbind/flagbind/internal/format"
	"github.com/flagbind/flagbind/internal/tree"
)

// checkSize refuses YAML that is over the limit on values, as long as no alias is followed.
func checkSize(text string) error {
	if len(text) > tree.MaxValues && runSurvey(text).values > tree.MaxValues {
		return tree.ErrTooMany
	}
	return nil
}

// A survey counts the values of a YAML file without building them, which would
// cost the parser 200 bytes each. It cuts the text into the same tokens as the
// parser's scanner does, indentation and all, so a quote opens a string here only
// where it does there. FuzzSurvey holds the two together.
type survey struct {
	text      string
	at        int
	lineStart int

	indents   []int // the columns of the open block lists and tables
	brackets  int   // how many are open; inside them, indentation does not count
	keyColumn int   // where a key may have started on this line, or -1
	keyNext   bool  // the next token may start a key
	previous  byte  // the last token, if it was punctuation, or else 0

	values, scalars int
	uncounted       int // tokens since a value was last counted
}

const byteOrderMark = "\ufeff"

func runSurvey(text string) *survey {
	for _, lineBreak := range [...]string{"\r", "\u0085", "\u2028", "\u2029"} {
		text = strings.ReplaceAll(text, lineBreak, "\n")
	}
	s := &survey{text: text, keyColumn: -1, keyNext: true}
	s.skipToToken()
	for s.at < len(text) && s.values <= tree.MaxValues {
		s.token()
		s.skipToToken()
	}
	return s
}

func (s *survey) rest() string { return s.text[s.at:] }

// byteAt returns a byte of the text, which seems to end in line breaks.
func (s *survey) byteAt(offset int) byte {
	if offset < len(s.text) {
		return s.text[offset]
	}
	return '\n'
}

// moveTo goes forward, over any line breaks.
func (s *survey) moveTo(at int) {
	if n := strings.LastIndexByte(s.text[s.at:at], '\n'); n >= 0 {
		s.lineStart = s.at + n + 1
		s.keyColumn = -1
	}
	s.at = at
}

func (s *survey) skipLine() { s.at += len(format.FirstLine(s.rest())) }

func (s *survey) skipToToken() {
	for s.at < len(s.text) {
		switch c := s.text[s.at]; {
		case c == '#':
			s.skipLine()
		case format.IsBlank(c):
			if c == '\n' && s.brackets == 0 {
				s.keyNext = true
			}
			s.moveTo(s.at + 1)
		case s.at == s.lineStart && strings.HasPrefix(s.rest(), byteOrderMark):
			s.at += len(byteOrderMark)
			s.lineStart = s.at - 1 // The mark takes one column.
		default:
			return
		}
	}
}

// indent returns the column of the innermost block list or table, or -1.
func (s *survey) indent() int {
	if len(s.indents) == 0 {
		return -1
	}
	return s.indents[len(s.indents)-1]
}

func (s *survey) countValue() {
	s.values++
	s.uncounted = 0
}

// token reads one token.
func (s *survey) token() {
	c := s.text[s.at]
	column := s.at - s.lineStart
	for s.brackets == 0 && s.indent() > column {
		s.indents = s.indents[:len(s.indents)-1]
	}

	// No value takes more than a dozen tokens. A longer run is a syntax error, but the
	// parser may keep all of it in memory before it objects, so each token counts.
	const mostTokensOfValue = 12
	s.uncounted++
	if s.uncounted > mostTokensOfValue {
		s.values++
	} else if format.IsOneOf(s.previous, "[{,") && !format.IsOneOf(c, "]}") {
		s.countValue()
	}

	isIndicator := s.atIndicator()
	s.previous = 0
	switch {
	case column == 0 && c == '%':
		s.skipLine()
	case column == 0 && isDocumentMark(s.rest()):
		s.at += len("---")
		s.indents = nil
		s.keyNext = false
	case c == ']' || c == '}':
		s.at++
		s.brackets = max(s.brackets-1, 0)
		s.keyNext = false
	case c == ',':
		s.at++
		s.previous = c
	case isIndicator:
		s.indicator(c, column)
	case (c == '|' || c == '>') && s.brackets == 0:
		s.blockScalar()
	default:
		if s.keyNext && s.brackets == 0 {
			s.keyColumn = column
		}
		s.keyNext = false
		s.node(c)
	}
}

// atIndicator reports whether the next byte is the dash of an item, or what
// comes before a key or a value, rather than the start of text.
func (s *survey) atIndicator() bool {
	c := s.text[s.at]
	next := s.byteAt(s.at + 1)
	if format.IsOneOf(c, "-?:") && format.IsBlank(next) {
		return true
	}
	if c != ':' || s.brackets == 0 {
		return false
	}

	// In brackets a colon needs no space after it, as in {"a":1}.
	startsText := format.IsOneOf(s.previous, ",[") ||
		format.IsOneOf(s.previous, ":?{") && !format.IsOneOf(next, "[{")
	return !startsText || format.IsOneOf(next, ",]}")
}

func (s *survey) indicator(c byte, column int) {
	s.at++
	s.previous = c
	if s.brackets > 0 {
		return
	}

	endsKey := c == ':' && s.keyColumn >= 0
	if endsKey {
		column = s.keyColumn
	}
	if column > s.indent() {
		s.indents = append(s.indents, column)
	}
	s.keyNext = !endsKey
	s.keyColumn = -1
	s.countValue()
}

// node reads a token that starts a value.
func (s *survey) node(c byte) {
	rest := s.rest()
	switch c {
	case '[', '{':
		s.at++
		s.brackets++
		s.previous = c
	case '&', '*':
		s.at += anchorLength(rest)
	case '!':
		s.at += tagLength(rest)
	case '"', '\'':
		n := format.QuotedLength(rest, rest[:1])
		for c == '\'' && strings.HasPrefix(rest[n:], "'") { // Two single quotes stand for one.
			n += format.QuotedLength(rest[n:], "'")
		}
		s.scalars++
		s.moveTo(s.at + n)
	default:
		s.scalars++
		s.plainScalar()
	}
}

const flowMarks = ",[]{}"

func anchorLength(text string) int {
	n := runLength(text, func(c byte) bool { return ' ' < c && c <= '~' && !format.IsOneOf(c, flowMarks) })
	return len(strings.TrimRight(text[:n], ":"))
}

func tagLength(text string) int {
	verbatim := strings.HasPrefix(text, "!<")
	return runLength(text, func(c byte) bool {
		return !format.IsBlank(c) && (verbatim || !format.IsOneOf(c, flowMarks))
	})
}

// plainScalar reads text without quotes, which goes on over the lines that are indented enough.
func (s *survey) plainScalar() {
	lineStart := s.lineStart
	s.at++
	for next := s.at; next < len(s.text); next++ {
		switch c := s.text[next]; {
		case c == '\n':
			lineStart = next + 1
		case format.IsBlank(c):
		case next > s.at && s.endsTextAfterSpace(next, next-lineStart), s.endsText(next):
			return
		default:
			s.moveTo(next + 1)
		}
	}
}

// endsTextAfterSpace reports whether a comment, a line that is indented less, or a
// new document starts at an offset.
func (s *survey) endsTextAfterSpace(offset, column int) bool {
	outdented := s.brackets == 0 && column <= s.indent()
	return s.text[offset] == '#' || outdented || column == 0 && isDocumentMark(s.text[offset:])
}

// endsText reports whether the byte at an offset is punctuation that plain text cannot hold.
func (s *survey) endsText(offset int) bool {
	c := s.text[offset]
	if c != ':' {
		return s.brackets > 0 && format.IsOneOf(c, flowMarks)
	}
	next := s.byteAt(offset + 1)
	return format.IsBlank(next) || s.brackets > 0 && format.IsOneOf(next, ",]}")
}

// blockScalar reads a | or a >, and the lines of text under it.
func (s *survey) blockScalar() {
	// The header may state the text's indentation. Otherwise its first line shows it.
	least := s.indent() + 1
	stated := statedIndent(format.FirstLine(s.rest()))
	known := stated > 0
	if known {
		least = max(s.indent(), 0) + stated
	}
	s.skipLine()
	s.scalars++
	s.keyColumn = -1

	for s.at < len(s.text) {
		line := format.FirstLine(s.text[s.at+1:])
		indent := runLength(line, func(c byte) bool { return c == ' ' })
		hasText := indent < len(line)
		if !known {
			least = max(least, indent)
			known = hasText
		}
		if hasText && indent < least {
			return
		}
		s.moveTo(s.at + 1 + len(line))
	}
}

// statedIndent returns the digit in a header such as |2 or >-2, or 0 if it has none.
func statedIndent(header string) int {
	n := strings.IndexAny(header[:min(3, len(header))], "123456789")
	if n > 0 && strings.Trim(header[1:n], "+-") == "" {
		return int(header[n] - '0')
	}
	return 0
}

func isDocumentMark(text string) bool {
	marked := strings.HasPrefix(text, "---") || strings.HasPrefix(text, "...")
	return marked && (len(text) == 3 || format.IsBlank(text[3]))
}

// runLength counts the bytes at the start of text that match.
func runLength(text string, match func(byte) bool) (n int) {
	for n < len(text) && match(text[n]) {
		n++
	}
	return n
}
