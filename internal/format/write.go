package format

import (
	"slices"
	"strings"
	"unicode"

	"github.com/flagbind/flagbind/internal/prose"
	"github.com/flagbind/flagbind/internal/tree"
)

// A Section is a table of a file that is to be written.
type Section struct {
	Key      string
	Comment  string
	Settings []Setting
	Sections []Section
}

// A Setting is a key and its value. It is written turned off, so that it sets nothing.
type Setting struct {
	Key      string
	Comments []string
	Value    tree.Node // for an INI or a .env file, it is text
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

// An Inline writes values on one line, in the syntax that JSON, YAML and TOML share.
type Inline struct {
	Key    func(key string) string
	Equals string // what stands between a key and its value
}

// Member writes a key and its value.
func (in Inline) Member(key string, n tree.Node) string { return in.Key(key) + in.Equals + in.Value(n) }

// Value writes a value.
func (in Inline) Value(n tree.Node) string {
	var parts []string
	switch n.Kind {
	case tree.List:
		for _, item := range n.Items {
			parts = append(parts, in.Value(item))
		}
		return "[" + strings.Join(parts, ", ") + "]"
	case tree.Table:
		for _, member := range n.Items {
			parts = append(parts, in.Member(member.Key, member))
		}
		return "{" + strings.Join(parts, ", ") + "}"
	case tree.Text:
		return Quote(n.Text)
	}
	return n.Text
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
