package format

import (
	"math"
	"slices"
	"strconv"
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

// A Value is one that is to be written.
type Value struct {
	Kind  tree.Kind
	Key   string // in the table around it
	Text  string
	Items []Value

	IsTypedKey bool   // its Key is a number or a bool, which YAML would take for text if it were quoted
	IsStruct   bool   // it is a table of fields, and so gets lines of its own
	Help       string // of a field, to stand beside it
	Off        bool   // it is a field that is shown, but turned off

	// Uses has a list or a map as text, for a format that has no more: one for each line of it.
	Uses []string
}

// HoldsStruct reports whether v is a struct, or has one in it.
func (v Value) HoldsStruct() bool {
	return v.IsStruct || slices.ContainsFunc(v.Items, Value.HoldsStruct)
}

// Member returns that of a table with the given key, or a null.
func (v Value) Member(key string) Value {
	if at := slices.IndexFunc(v.Items, func(item Value) bool { return item.Key == key }); at >= 0 {
		return v.Items[at]
	}
	return Value{}
}

// WithText returns v with each text in it changed.
func (v Value) WithText(change func(string) string) Value {
	v.Text = change(v.Text)
	v.Items = slices.Clone(v.Items)
	for i := range v.Items {
		v.Items[i] = v.Items[i].WithText(change)
	}
	return v
}

// SortByKey sorts the members of a table.
func SortByKey(members []Value) {
	slices.SortFunc(members, func(a, b Value) int { return strings.Compare(a.Key, b.Key) })
}

// An Inline writes values on one line, in the syntax that JSON, YAML and TOML share.
type Inline struct {
	Key    func(member Value) string
	Equals string // what stands between a key and its value
}

// Member writes a key and its value.
func (in Inline) Member(v Value) string { return in.Key(v) + in.Equals + in.Value(v) }

// Value writes a value, less the fields that are off.
func (in Inline) Value(v Value) string {
	var parts []string
	switch v.Kind {
	case tree.Null:
		return "null"
	case tree.List:
		for _, item := range v.Items {
			parts = append(parts, in.Value(item))
		}
		return "[" + strings.Join(parts, ", ") + "]"
	case tree.Table:
		for _, member := range v.Items {
			if !member.Off {
				parts = append(parts, in.Member(member))
			}
		}
		return "{" + strings.Join(parts, ", ") + "}"
	case tree.Text:
		return Quote(v.Text)
	}
	return v.Text
}

// FieldLine returns the line for a value in a block: turned off if that is, and with its help beside it.
func FieldLine(text string, v Value) string {
	if v.Off {
		text = "# " + text
	}
	if v.Help == "" {
		return text
	}
	return text + "  ## " + strings.Join(strings.Fields(printable(v.Help)), " ")
}

// TurnedOff returns lines with a comment mark before each.
func TurnedOff(lines []string) (off []string) {
	for _, line := range lines {
		off = append(off, "# "+strings.ReplaceAll(line, "\n", "\n# "))
	}
	return off
}

// FloatText writes a number so that it is not read as an integer. Only YAML reads the infinities and NaN so.
func FloatText(x float64, bits int) string {
	text := strconv.FormatFloat(x, 'g', -1, bits)
	switch {
	case math.IsInf(x, 0), math.IsNaN(x):
		return strings.NewReplacer("Inf", ".inf", "NaN", ".nan").Replace(text)
	case tree.NumberKind(text) == tree.Int:
		return text + ".0"
	}
	return text
}

// A Headed is a format whose sections start with a [header], as those of TOML and INI do.
type Headed struct {
	Key        func(key string) string // as a header has it
	HasHeaders func(Value) bool        // reports whether a value is written as sections

	KeyLines func(Value) []string                  // writes one that is not
	Sections func(v Value, prefix string) []string // writes one that is, with prefix in its headers
}

// Write returns the text of a file. A section's header is not turned off, since alone it sets nothing.
func (h Headed) Write(top Section) string {
	var w Writer
	w.Paragraph("", top.Comment)
	h.writeSection(&w, top, "")
	return w.String()
}

// writeSection writes s, whose inner sections have prefix before their keys.
// A setting with headers comes after the others, which would else be under those.
func (h Headed) writeSection(w *Writer, s Section, prefix string) {
	for _, setting := range s.Settings {
		if !h.HasHeaders(setting.Value) {
			w.Setting("", setting, h.KeyLines(setting.Value))
		}
	}
	for _, setting := range s.Settings {
		if h.HasHeaders(setting.Value) {
			w.Setting("", setting, h.Sections(setting.Value, prefix))
		}
	}
	for _, inner := range s.Sections {
		path := prefix + h.Key(inner.Key)
		w.Paragraph("", inner.Comment)
		w.Line("[" + path + "]")
		h.writeSection(w, inner, path+".")
	}
}
