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
		if n := escapeLength(s[at:]); n > 0 {
			at += n
			continue
		}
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
