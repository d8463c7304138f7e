package format

import (
	"slices"
	"strings"
	"unicode"

	"github.com/flagbind/flagbind/internal/prose"
)

// A Section is a table of a file that is to be written.
type Section struct {
	Key      string
	Comment  string
	Settings []Setting
	Sections []Section
}

// A Setting is a key and its value. Unless it is On, it is written turned off, so that it sets nothing.
type Setting struct {
	Comments []string
	Value    Value
	On       bool
}

// A Writer gathers the lines of a file that has comments.
type Writer struct{ text strings.Builder }

// Line writes a line, less any spaces at its end.
func (w *Writer) Line(line string) { w.text.WriteString(strings.TrimRight(line, " ") + "\n") }

// Paragraph writes a blank line, and then the comments. Each line of those has two
// marks, so that taking one away, as for a setting, does no harm.
func (w *Writer) Paragraph(indent string, comments ...string) {
	const width = 78
	if w.text.Len() > 0 {
		w.Line("")
	}
	for _, comment := range comments {
		if comment == "" {
			continue
		}
		for _, line := range prose.Wrap(printable(comment), width-len(indent)) {
			w.Line(indent + "## " + line)
		}
	}
}

// Setting writes the lines of a setting, as a paragraph.
func (w *Writer) Setting(indent string, s Setting, lines []string) {
	w.Paragraph(indent, s.Comments...)
	if !s.On {
		lines = TurnedOff(lines)
	}
	for _, line := range lines {
		w.Line(indent + line)
	}
}

func (w *Writer) String() string { return w.text.String() }

// printable puts a space for each character that some format may take for the end of a line.
func printable(text string) string {
	return strings.Map(func(r rune) rune {
		if r != '\n' && !unicode.IsPrint(r) {
			return ' '
		}
		return r
	}, text)
}

// BareKey writes a key of YAML or TOML, in quotes unless it is a plain word.
func BareKey(key string) string {
	const letters = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ_"
	isWord := key != "" && IsOneOf(key[0], letters) && strings.Trim(key, letters+"0123456789-") == ""
	isKeyword := slices.Contains([]string{"null", "true", "false"}, strings.ToLower(key))
	if isWord && !isKeyword {
		return key
	}
	return Quote(key)
}
