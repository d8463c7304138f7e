package prose

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

// Chinese and Japanese lines may break between any two characters, except
// after an opening mark and before a closing one.
const (
	openingMarks = "（「『【《〈“‘(["
	closingMarks = "，。、；：？！）」』】》〉”’ー…,.;:?!)]"
)

// Wrap breaks text into lines of at most width columns. It keeps the line
// breaks that text has, and repeats a line's indentation on its continuations.
// A word wider than the line is broken between characters, unless it is a URL, a
// path or the name of a flag or a variable, which must stay whole to be copied.
func Wrap(text string, width int) []string {
	var lines []string
	for _, line := range strings.Split(text, "\n") {
		line = strings.TrimRight(strings.ReplaceAll(line, "\t", "    "), " \r")
		rest := strings.TrimLeft(line, " ")
		indent := line[:min(len(line)-len(rest), width/2)]
		for {
			n := fit(rest, width-len(indent))
			lines = append(lines, indent+strings.TrimRight(rest[:n], " "))
			rest = strings.TrimLeft(rest[n:], " ")
			if rest == "" {
				break
			}
		}
	}
	return lines
}

// fit returns how many bytes of s go on a line: one character at the least.
func fit(s string, width int) int {
	var previous piece
	used, lastBreak := 0, 0
	for at := 0; at < len(s); {
		next := nextPiece(s[at:], previous)
		if mayBreakBetween(previous, next) {
			lastBreak = at
		}

		used += next.columns
		if used > width && at > 0 {
			if lastBreak > 0 {
				return lastBreak
			}
			return at
		}
		previous = next
		at += len(next.text)
	}
	return len(s)
}

// A piece is text that is never broken: one character, or a URL, a path or a name.
type piece struct {
	text    string
	columns int
}

func nextPiece(s string, previous piece) piece {
	size, columns := character(s)
	startsWord := previous.text == "" || previous.text == " " || previous.columns == 2 && columns == 1
	if startsWord {
		if n := max(addressLength(s), nameLength(s)); n > 0 {
			return piece{s[:n], Width(s[:n])}
		}
	}
	return piece{s[:size], columns}
}

func mayBreakBetween(a, b piece) bool {
	if b.text == " " {
		return true
	}
	wide := a.columns == 2 || b.columns == 2
	return wide && !strings.Contains(openingMarks, a.text) && !strings.Contains(closingMarks, b.text)
}

// addressLength returns the length of the word that s starts with, if that holds
// a URL or a path, and otherwise 0. A slash between two wide characters makes none.
func addressLength(s string) int {
	end := strings.IndexFunc(s, func(r rune) bool { return r == ' ' || isWide(r) })
	if end < 0 {
		end = len(s)
	}
	if end < 2 || !strings.ContainsAny(s[:end], `/\`) {
		return 0
	}
	// It may go on in any script, up to a space or a full-width mark.
	if n := strings.IndexAny(s, " （「『，。、；：？！）」』"); n >= 0 {
		return n
	}
	return len(s)
}

// nameLength returns the length of the word that s starts with, if that may
// hold the name of a flag, a key or a variable, and otherwise 0.
func nameLength(s string) int {
	const marks = "-_$="
	end := 0
	inWideName := false // A name goes on in wide characters only if they follow a mark.
	for end < len(s) {
		r, size := utf8.DecodeRuneInString(s[end:])
		if r == ' ' || isWide(r) && !(inWideName && unicode.IsLetter(r)) {
			break
		}
		inWideName = isWide(r) || strings.ContainsRune(marks, r)
		end += size
	}
	if !strings.ContainsAny(s[:end], marks) {
		return 0
	}
	return end
}

const (
	zeroWidthJoiner = 0x200D
	emojiStyle      = 0xFE0F
)

// Width returns how many terminal columns s takes.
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
// with its accents, a country flag, or a joined emoji.
func character(s string) (size, columns int) {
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
