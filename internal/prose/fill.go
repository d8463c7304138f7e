package prose

import (
	"path"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Fill lays out a text that a programmer has written, and may have wrapped for another width.
//
// What fits stays as it is. A passage that does not is joined and wrapped anew, under its bullet
// or its column if it has one. A command that runs the program stays on its line, so that it can be pasted.
func Fill(text string, width int, program string) (lines []string) {
	for _, b := range Blocks(text, program) {
		f := newFiller(b, width, program)
		for rest := b.Lines; len(rest) > 0; {
			filled, used := f.next(rest)
			lines = append(lines, filled...)
			rest = rest[used:]
		}
	}
	return lines
}

// A filler fills one Block.
type filler struct {
	Block
	width   int
	program string

	margin       int  // where its author seems to have wrapped it
	hasSentences bool // without any, a line that lacks a full stop may still be complete
}

// Nobody wraps lines that are wider than this, so each of them ends on purpose.
const widestWrapped = 100

// Text hangs under its head only if that leaves it so many columns, or half of a narrow line.
const narrowestColumn = 16

func newFiller(b Block, width int, program string) filler {
	const narrowestMargin = 72
	f := filler{Block: b, width: width, program: program, margin: narrowestMargin}
	for _, line := range b.Lines {
		if Width(line) <= widestWrapped {
			f.margin = max(f.margin, Width(line))
		}
		f.hasSentences = f.hasSentences || endsSentence(line) || strings.Contains(line, ". ")
	}
	return f
}

// next lays out the command or the passage that lines start with, and says how many of them that has used.
func (f filler) next(lines []string) (filled []string, used int) {
	head := headOf(lines[0])
	used = f.passageLength(lines, head)
	if used == 1 && f.isCommand(lines[0]) {
		for used < len(lines) && strings.HasSuffix(lines[used-1], `\`) {
			used++
		}
		return lines[:used], used
	}

	passage := lines[:used]
	isTooWide := func(line string) bool { return Width(line) > f.width }
	switch text := join(passage); {
	case !slices.ContainsFunc(passage, isTooWide):
		return passage, used
	case f.width-Width(head) < min(narrowestColumn, f.width/2):
		return Wrap(text, f.width), used
	default:
		return hang(head, text[len(head):], f.width), used
	}
}

// isCommand reports whether a line is one to type. In a sentence, a list or a
// table, the program's name is only a word.
func (f filler) isCommand(line string) bool {
	if hasPrompt(line) {
		return true
	}
	isSentence := startsSentence(line) && endsSentence(line)
	if !f.Verbatim || isItem(line) || isSentence {
		return false
	}

	if firstColumn := columnOf(line); firstColumn != "" {
		line = firstColumn
	}
	words := strings.FieldsFunc(line, func(r rune) bool { return strings.ContainsRune(" (|;`", r) })
	return slices.ContainsFunc(words, func(word string) bool { return path.Base(word) == f.program })
}

// passageLength returns how many lines run on into each other, from the first.
func (f filler) passageLength(lines []string, head string) int {
	n := 1
	for n < len(lines) && f.runsOn(lines[n-1], lines[n]) && f.linesUp(lines[n], head) {
		n++
	}

	// Indented lines with no bullet or column are more often a list than a paragraph.
	isPlain := f.Verbatim && head == indentOf(lines[0])
	for isPlain && n > 1 && !(startsSentence(lines[0]) && endsSentence(lines[n-1])) {
		n--
	}
	return n
}

// linesUp reports whether a line starts where one would that goes on with a passage.
func (f filler) linesUp(line, head string) bool {
	indent := len(indentOf(line))
	goesOnUnderBullet := isItem(head+"text") && indent == len(indentOf(head))
	return !f.Verbatim || indent == Width(head) || goesOnUnderBullet
}

// runsOn reports whether a line has ended only because the first word of the next had no room.
func (f filler) runsOn(line, next string) bool {
	if hasPrompt(line) || strings.HasSuffix(line, ":") || strings.HasSuffix(line, `\`) || startsAnew(next) {
		return false
	}

	next = strings.TrimLeft(next, " ")
	reach := Width(line) + Width(" "+next[:fit(next, 1)])
	if f.hasSentences && !endsSentence(line) && !startsSentence(next) {
		return reach > f.margin*3/5 // An edit has often left such a line short.
	}
	return reach > f.margin*85/100 && Width(line) <= widestWrapped && !startAlike(line, next)
}

// startAlike reports whether two lines share their first or their second word, as
// those of a list with no bullets do.
func startAlike(a, b string) bool {
	as := strings.Fields(a)
	bs := strings.Fields(b)
	return len(as) > 1 && len(bs) > 1 && (as[0] == bs[0] || as[1] == bs[1])
}

// startsAnew reports whether a line has a prompt, a bullet, a column, a comment or a label such as "Note:".
func startsAnew(line string) bool {
	word, _, _ := strings.Cut(strings.TrimLeft(line, " "), " ")
	isLabel := startsSentence(word) && strings.HasSuffix(word, ":")
	isMarked := word == "#" || strings.HasPrefix(word, "|")
	return isLabel || isMarked || hasPrompt(line) || isItem(line) || columnOf(line) != ""
}

// headOf returns the start of a line, under whose end the rest is to hang.
func headOf(line string) string {
	indent := indentOf(line)
	word, rest, _ := strings.Cut(line[len(indent):], " ")
	switch {
	case columnOf(line) != "":
		return columnOf(line)
	case isItem(line):
		return bulletOf(line)
	case indent != "" && strings.HasSuffix(word, ":") && rest != "":
		return indent + word + " "
	}
	return indent
}

// columnOf returns what a row of a table has before its second column, and "" for another line.
func columnOf(line string) string {
	gap := "   "
	if indentOf(line) != "" {
		gap = "  "
	}
	first, second, hasGap := strings.Cut(line[max(len(indentOf(line)), len(bulletOf(line))):], gap)
	if !hasGap || endsSentence(first) && second[0] != ' ' { // Some put two spaces after a full stop.
		return ""
	}
	return strings.TrimSuffix(line, strings.TrimLeft(second, " "))
}

// startsSentence reports whether text starts with a capital, and not with a variable as in LANG=C.
func startsSentence(text string) bool {
	word, _, _ := strings.Cut(strings.TrimLeft(WithoutEscapes(text), " "), " ")
	first, _ := utf8.DecodeRuneInString(word)
	return unicode.IsUpper(first) && !strings.Contains(word, "=")
}

func endsSentence(text string) bool {
	last, _ := utf8.DecodeLastRuneInString(strings.TrimRight(WithoutEscapes(text), `)"'`))
	endsInPath := strings.HasSuffix(text, " .") || strings.HasSuffix(text, "/...")
	return strings.ContainsRune(".!?。！？", last) && !endsInPath
}
