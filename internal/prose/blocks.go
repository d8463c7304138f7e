package prose

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// A Block is a paragraph, an item of a list, some lines that their author has laid out, or one blank line.
type Block struct {
	Lines    []string
	Verbatim bool // it is indented, or is commands or a table
}

// A line that is no wider than this has not been wrapped, but ends on purpose.
const shortestWrapped = 40

// Tidy takes from a text what only the Go source needs: the blank lines around it, and the tabs that all
// its lines start with. A tab after an unindented line is kept, since Go's own help shows commands in that way.
func Tidy(text string) string {
	lines := strings.Split(strings.TrimRightFunc(text, unicode.IsSpace), "\n")
	isBlank := func(line string) bool { return strings.TrimSpace(line) == "" }
	for len(lines) > 0 && isBlank(lines[0]) {
		lines = lines[1:]
	}

	lacksTab := func(line string) bool { return !isBlank(line) && line[0] != '\t' }
	for len(lines) > 0 && !slices.ContainsFunc(lines, lacksTab) {
		for i, line := range lines {
			lines[i] = strings.TrimPrefix(line, "\t")
		}
	}
	return strings.Join(lines, "\n")
}

// IsIndented reports whether all the lines of text are.
func IsIndented(text string) bool {
	lacksIndent := func(line string) bool { return line != "" && indentOf(line) == "" }
	return !slices.ContainsFunc(splitLines(text), lacksIndent)
}

// Blocks splits a text that a programmer has written for a program, such as a command's help.
func Blocks(text, program string) (blocks []Block) {
	lines := splitLines(text)
	for i := 0; i < len(lines); i++ {
		line, last := lines[i], len(blocks)-1
		var script []string
		if i == 0 || lines[i-1] == "" || strings.HasSuffix(lines[i-1], ":") {
			script = scriptAt(lines[i:], program)
		}

		switch {
		case script != nil:
			blocks = append(blocks, Block{Lines: script, Verbatim: true})
			i += len(script) - 1
		case last >= 0 && blocks[last].takes(line):
			blocks[last].Lines = append(blocks[last].Lines, line)
		default:
			blocks = append(blocks, Block{Lines: []string{line}, Verbatim: isVerbatim(line) || isRow(line)})
		}
	}
	return blocks
}

// scriptAt returns the lines up to a blank one, if they are commands and comments with no indent. A sentence
// may start with the program's name too, but that ends in a full stop, or goes on in a line that does not.
func scriptAt(lines []string, program string) []string {
	runsProgram := false
	n := 0
	for ; n < len(lines) && lines[n] != ""; n++ {
		switch line := lines[n]; {
		case strings.HasPrefix(line, program+" ") && !endsSentence(line):
			runsProgram = true
		case !strings.HasPrefix(line, "# ") && (n == 0 || !isVerbatim(line)):
			return nil
		}
	}
	if !runsProgram || n == 1 && !strings.Contains(lines[0], " -") {
		return nil
	}
	return lines[:n]
}

// IsBlank reports whether b only parts two others.
func (b Block) IsBlank() bool { return b.Lines[0] == "" }

// Joined returns the text of b on one line.
func (b Block) Joined() string { return join(b.Lines) }

// join undoes the wrapping of some lines. Chinese and Japanese get no space where a line has ended.
func join(lines []string) string {
	var text strings.Builder
	text.WriteString(lines[0])
	for i, line := range lines[1:] {
		line = strings.TrimLeft(line, " ")
		last, _ := utf8.DecodeLastRuneInString(lines[i])
		if !isIdeograph(string(last)) || !isIdeograph(line) {
			text.WriteByte(' ')
		}
		text.WriteString(line)
	}
	return text.String()
}

// WithRemark adds a remark to the end of a text or, if that goes on with a list, to the words before the list.
func WithRemark(text, remark string) string {
	lines := strings.Split(text, "\n")
	for i := 1; i < len(lines); i++ {
		lead := strings.TrimRightFunc(strings.Join(lines[:i], "\n"), unicode.IsSpace)
		if lead != "" && opensList(lead, splitLines(strings.Join(lines[i:], "\n"))) {
			lead = strings.TrimSuffix(lead, ":")
			return lead + remark + text[len(lead):]
		}
	}
	return text + remark
}

// opensList reports whether the lines after some words start a list, and do not only go on with those words.
func opensList(lead string, lines []string) bool {
	first := lines[0]
	if isItem(first) || !isVerbatim(first) {
		return isItem(first)
	}
	isIntroduced := strings.HasSuffix(lead, ":") || endsSentence(lead)
	hasShortLines := len(lines) > 1 && isVerbatim(lines[1]) && Width(lead) <= shortestWrapped
	return isIntroduced || hasShortLines || headOf(first) != indentOf(first)
}

// takes reports whether a line goes on with b.
func (b Block) takes(line string) bool {
	switch {
	case line == "" || b.IsBlank():
		return false
	case b.Verbatim:
		return isVerbatim(line) || isRow(line)
	case isVerbatim(line):
		return b.isItemOf(line)
	}
	return !isItem(line)
}

// isItemOf reports whether b is an item of a list, and an indented line hangs under its text.
func (b Block) isItemOf(line string) bool {
	last := b.Lines[len(b.Lines)-1]
	mayRunOn := Width(last) > shortestWrapped && !strings.HasSuffix(last, ":")
	isUnderText := len(indentOf(line)) <= Width(bulletOf(b.Lines[0]))
	return mayRunOn && isUnderText && !isItem(line) && !hasPrompt(line)
}

func isVerbatim(line string) bool { return indentOf(line) != "" || hasPrompt(line) }

func hasPrompt(line string) bool { return strings.HasPrefix(strings.TrimLeft(line, " "), "$ ") }

func indentOf(line string) string { return strings.TrimSuffix(line, strings.TrimLeft(line, " ")) }

func isRow(line string) bool { return columnOf(line) != "" && !isItem(line) }

func isItem(line string) bool { return bulletOf(line) != "" }

// bulletOf returns what comes before the text of an item, as "  - " or "2. " do. It returns "" for another line.
func bulletOf(line string) string {
	mark, text, _ := strings.Cut(strings.TrimLeft(line, " "), " ")
	if text == "" || !isBullet(mark) {
		return ""
	}
	return strings.TrimSuffix(line, strings.TrimLeft(text, " "))
}

// isBullet reports whether a word is such as -, 1., 1), a) or (iv).
func isBullet(word string) bool {
	const digits, letters = "0123456789", "abcdefghijklmnopqrstuvwxyz"
	isShortRunOf := func(s, set string) bool {
		return 1 <= len(s) && len(s) <= 3 && strings.Trim(s, set) == ""
	}

	if number, hasStop := strings.CutSuffix(word, "."); hasStop {
		return isShortRunOf(number, digits)
	}
	label, isClosed := strings.CutSuffix(word, ")")
	label, isOpened := strings.CutPrefix(label, "(")
	switch {
	case !isClosed:
		return word == "-" || word == "*" || word == "+" || word == "•"
	case isOpened:
		return isShortRunOf(strings.ToLower(label), digits+letters)
	}
	return isShortRunOf(label, digits) || len(label) == 1 && isShortRunOf(label, letters)
}
