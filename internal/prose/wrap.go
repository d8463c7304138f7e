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

// Tie is a space at which no line is broken. It is a character that Unicode keeps for a program's inner use.
const Tie = "\ufdd0"

// Untie puts a plain space for each Tie.
func Untie(text string) string { return strings.ReplaceAll(text, Tie, " ") }

// Wrap breaks text into lines of at most width columns. It keeps the line
// breaks that text has, and repeats a line's indentation on its continuations.
// A word that is wider than a line is broken after a comma, or else sticks out.
func Wrap(text string, width int) (lines []string) {
	for _, line := range splitLines(text) {
		indent := line[:min(len(indentOf(line)), width/2)]
		lines = append(lines, hang(indent, strings.TrimLeft(line, " "), width)...)
	}
	return lines
}

// splitLines returns the lines of text, with spaces for tabs and with none at their ends.
func splitLines(text string) []string {
	lines := strings.Split(strings.ReplaceAll(text, "\t", "    "), "\n")
	for i, line := range lines {
		lines[i] = strings.TrimRight(line, " \r")
	}
	return lines
}

// hang returns a head, such as a bullet, and then text on lines that all start where the head ends.
func hang(head, text string, width int) (lines []string) {
	indent := strings.Repeat(" ", Width(head))
	for {
		n := fit(text, width-len(indent))
		n = fitItems(text[:n], width-len(indent))
		lines = append(lines, head+strings.TrimRight(text[:n], " "))

		head = indent
		text = strings.TrimLeft(text[n:], " ")
		if text == "" {
			return lines
		}
	}
}

// fitItems returns how many bytes of a word such as a,b,c go on a line: one item at the least.
func fitItems(word string, width int) int {
	if Width(word) <= width {
		return len(word)
	}
	fitting := 0
	for end := 0; end < len(word); {
		end += itemLength(word[end:])
		if fitting > 0 && Width(word[:end]) > width {
			break
		}
		fitting = end
	}
	return fitting
}

// itemLength returns the length of the first item of a list, with its comma.
// A comma in a URL belongs to that, unless another URL follows.
func itemLength(list string) int {
	item, rest, hasComma := strings.Cut(list, ",")
	if !hasComma || strings.Contains(item, "://") && !strings.Contains(rest, "://") {
		return len(list)
	}
	return len(item) + len(",")
}

// fit returns how many bytes of s go on a line: one word at the least.
func fit(s string, width int) int {
	var previous piece
	used, lastBreak := 0, 0
	for at := 0; at < len(s); {
		if n := escapeLength(s[at:]); n > 0 {
			at += n
			continue
		}
		next := nextPiece(s[at:], previous)
		if mayBreakBetween(previous, next) {
			lastBreak = at
		}

		used += next.columns
		if used > width && lastBreak > 0 {
			return lastBreak
		}
		if used > width && previous.text != "" && (previous.lacksSpaces() || next.lacksSpaces()) {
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

// isIdeograph reports whether s starts with a wide character that is a word by itself. Korean has spaces instead.
func isIdeograph(s string) bool {
	first, _ := utf8.DecodeRuneInString(s)
	_, columns := character(s)
	return columns == 2 && !unicode.Is(unicode.Hangul, first)
}

// lacksSpaces reports whether p is of a script that does not show where its words end.
func (p piece) lacksSpaces() bool {
	first, _ := utf8.DecodeRuneInString(p.text)
	runsOn := unicode.In(first, unicode.Thai, unicode.Lao, unicode.Khmer, unicode.Myanmar, unicode.Tibetan)
	return runsOn || isIdeograph(p.text)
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
	wide := isIdeograph(a.text) || isIdeograph(b.text)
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
