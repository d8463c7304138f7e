package format

import "strings"

// Lines finds the line of an offset in a text. It counts on from the offset
// before, so asking in order is cheap.
type Lines struct {
	text         string
	offset, line int
}

// NewLines returns the Lines of text.
func NewLines(text string) *Lines { return &Lines{text: text, line: 1} }

// At returns the line, from 1, of the byte at offset.
func (l *Lines) At(offset int) int {
	offset = min(max(offset, 0), len(l.text))
	if offset >= l.offset {
		l.line += strings.Count(l.text[l.offset:offset], "\n")
	} else {
		l.line -= strings.Count(l.text[offset:l.offset], "\n")
	}
	l.offset = offset
	return l.line
}

// FirstLine returns text up to its first newline.
func FirstLine(text string) string {
	line, _, _ := strings.Cut(text, "\n")
	return line
}

// IsBlank reports whether c is a space, a tab or a newline.
func IsBlank(c byte) bool { return c == ' ' || c == '\t' || c == '\n' }

// IsOneOf reports whether c is in set.
func IsOneOf(c byte, set string) bool { return strings.IndexByte(set, c) >= 0 }

// LacksSpaceAfterColon reports whether text starts like key:value, which YAML takes for one word.
func LacksSpaceAfterColon(text string) bool {
	key, value, _ := strings.Cut(text, ":")
	looksLikeKey := key != "" && !strings.ContainsAny(key, " \n\"'")
	// A slash after the colon is more likely a URL or a Windows path.
	return looksLikeKey && value != "" && !IsOneOf(value[0], ` /\`)
}

// IsTightComment reports whether a comment has no space after its #. Few people write
// one so, and it may well be the end of a password.
func IsTightComment(comment string) bool {
	return len(comment) > 1 && comment[0] == '#' && !IsBlank(comment[1]) && !strings.HasPrefix(comment, "## ")
}
