package prose

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

const (
	zeroWidthJoiner = 0x200D
	emojiStyle      = 0xFE0F
)

// Width returns how many terminal columns s takes. Colour codes and the targets of links take none.
func Width(s string) int {
	total := 0
	for s != "" {
		size, columns := character(s)
		total += columns
		s = s[size:]
	}
	return total
}

// character measures what a reader sees as the first character of s: a rune
// with its accents, a country flag, or a joined emoji. An escape sequence counts as one too.
func character(s string) (size, columns int) {
	if n := escapeLength(s); n > 0 {
		return n, 0
	}
	first, size := utf8.DecodeRuneInString(s)
	columns = 1
	if isWide(first) {
		columns = 2
	}
	for prev := first; size < len(s); {
		r, n := utf8.DecodeRuneInString(s[size:])
		switch {
		case r == emojiStyle, size == 4 && isRegion(first) && isRegion(r):
			columns = 2
		case unicode.Is(unicode.Mc, r):
			columns++
		case r == zeroWidthJoiner, prev == zeroWidthJoiner && columns == 2:
		case unicode.Is(unicode.Mn, r), unicode.Is(unicode.Me, r):
		case 0x1F3FB <= r && r <= 0x1F3FF: // skin tones
		case 0x1160 <= r && r <= 0x11FF: // the tail of a decomposed Hangul syllable
		default:
			return size, columns
		}
		prev = r
		size += n
	}
	return size, columns
}

// escapeLength returns the length of the escape sequence that s starts with, or 0.
// One with [ sets a colour or a style, and one with ] starts or ends a link.
func escapeLength(s string) int {
	switch {
	case strings.HasPrefix(s, "\x1b["):
		rest := strings.TrimLeft(s[2:], "0123456789;:")
		if strings.HasPrefix(rest, "m") {
			return len(s) - len(rest) + len("m")
		}
	case strings.HasPrefix(s, "\x1b]"):
		end := 2 + strings.IndexAny(s[2:], "\a\x1b")
		if s[end] == '\a' {
			return end + 1
		}
		if strings.HasPrefix(s[end:], "\x1b\\") {
			return end + 2
		}
	}
	return 0
}

// WithoutEscapes returns text with no colour codes, and with only the words of its links.
func WithoutEscapes(text string) string {
	var plain strings.Builder
	for text != "" {
		size := escapeLength(text)
		if size == 0 {
			plain.WriteByte(text[0])
			size = 1
		}
		text = text[size:]
	}
	return plain.String()
}

func isRegion(r rune) bool { return 0x1F1E6 <= r && r <= 0x1F1FF }

func isWide(r rune) bool {
	for _, span := range wideSpans {
		if r <= span[1] {
			return r >= span[0]
		}
	}
	return false
}

// wideSpans holds, in order, Unicode's East Asian Wide and Fullwidth runes.
// Blocks that are nearly all wide are taken whole.
var wideSpans = [][2]rune{
	{0x1100, 0x115F}, {0x231A, 0x231B}, {0x2329, 0x232A}, {0x23E9, 0x23EC},
	{0x23F0, 0x23F0}, {0x23F3, 0x23F3}, {0x25FD, 0x25FE}, {0x2614, 0x2615},
	{0x2648, 0x2653}, {0x267F, 0x267F}, {0x2693, 0x2693}, {0x26A1, 0x26A1},
	{0x26AA, 0x26AB}, {0x26BD, 0x26BE}, {0x26C4, 0x26C5}, {0x26CE, 0x26CE},
	{0x26D4, 0x26D4}, {0x26EA, 0x26EA}, {0x26F2, 0x26F3}, {0x26F5, 0x26F5},
	{0x26FA, 0x26FA}, {0x26FD, 0x26FD}, {0x2705, 0x2705}, {0x270A, 0x270B},
	{0x2728, 0x2728}, {0x274C, 0x274C}, {0x274E, 0x274E}, {0x2753, 0x2755},
	{0x2757, 0x2757}, {0x2795, 0x2797}, {0x27B0, 0x27B0}, {0x27BF, 0x27BF},
	{0x2B1B, 0x2B1C}, {0x2B50, 0x2B50}, {0x2B55, 0x2B55}, {0x2E80, 0x303E},
	{0x3041, 0xA4CF}, {0xA960, 0xA97F}, {0xAC00, 0xD7A3}, {0xF900, 0xFAFF},
	{0xFE10, 0xFE19}, {0xFE30, 0xFE6F}, {0xFF01, 0xFF60}, {0xFFE0, 0xFFE6},
	{0x16FE0, 0x1B2FF}, {0x1F18E, 0x1F19A}, {0x1F200, 0x1F64F}, {0x1F680, 0x1F6FF},
	{0x1F7E0, 0x1F7F0}, {0x1F90C, 0x1F9FF}, {0x1FA70, 0x1FAFF}, {0x20000, 0x3FFFD},
}
