package yamlfile

import (
	"slices"
	"strings"

	"github.com/flagbind/flagbind/internal/format"
	"github.com/flagbind/flagbind/internal/tree"
)

var inline = format.Inline{Key: keyOf, Equals: ": "}

func keyOf(member format.Value) string {
	if member.IsTypedKey {
		return member.Key
	}
	return textKey(member.Key)
}

// oldBools are the words that YAML 1.1 has for true and false, beside those two.
var oldBools = []string{"y", "n", "yes", "no", "on", "off"}

// textKey writes a key so that every version of YAML reads it as text.
func textKey(key string) string {
	if slices.Contains(oldBools, strings.ToLower(key)) {
		return format.Quote(key)
	}
	return format.BareKey(key)
}

// Write returns the text of a file. A section's key is not turned off, since alone it sets nothing.
func Write(top format.Section) string {
	var w format.Writer
	w.Paragraph("", top.Comment)
	writeSection(&w, top, "")
	return w.String()
}

func writeSection(w *format.Writer, s format.Section, indent string) {
	for _, setting := range s.Settings {
		w.Setting(indent, setting, memberLines(setting.Value))
	}
	for _, inner := range s.Sections {
		w.Paragraph(indent, inner.Comment)
		w.Line(indent + textKey(inner.Key) + ":")
		writeSection(w, inner, indent+"  ")
	}
}

// memberLines returns a key and its value, as a block if that has structs in it.
func memberLines(v format.Value) []string {
	help := format.Value{Help: v.Help}
	var lines []string
	switch key := keyOf(v); {
	case isBlock(v):
		lines = append([]string{format.FieldLine(key+":", help)}, indented("  ", blockLines(v))...)
	case hasOnlyFieldsOff(v):
		lines = append([]string{format.FieldLine(key+": {", help)}, restOfBraces(v)...)
	default:
		return []string{format.FieldLine(inline.Member(v), v)}
	}
	if v.Off {
		return format.TurnedOff(lines)
	}
	return lines
}

// isBlock reports whether v gets lines of its own. With no line that is on, it would be null.
func isBlock(v format.Value) bool {
	return v.HoldsStruct() && slices.ContainsFunc(v.Items, func(item format.Value) bool { return !item.Off })
}

func blockLines(v format.Value) (lines []string) {
	for _, item := range v.Items {
		if v.Kind == tree.List {
			lines = append(lines, itemLines(item)...)
			continue
		}
		lines = append(lines, memberLines(item)...)
	}
	return lines
}

func itemLines(item format.Value) []string {
	if hasOnlyFieldsOff(item) {
		return append([]string{"- {"}, restOfBraces(item)...)
	}
	if !isBlock(item) {
		return []string{"- " + inline.Value(item)}
	}
	lines := indented("  ", blockLines(item))
	if item.Items[0].Off { // The dash must not be in a comment.
		return append([]string{"-"}, lines...)
	}
	lines[0] = "-" + lines[0][1:]
	return lines
}

func hasOnlyFieldsOff(v format.Value) bool { return v.IsStruct && v.Items != nil && !isBlock(v) }

// restOfBraces returns the lines after the opening brace of a struct that hasOnlyFieldsOff.
// Only in braces is it a struct both as it is and with any of them turned on.
func restOfBraces(v format.Value) (lines []string) {
	for _, field := range v.Items {
		lines = append(lines, format.FieldLine(inline.Member(field)+",", field))
	}
	return indented("  ", append(lines, "}"))
}

func indented(indent string, lines []string) []string {
	for i := range lines {
		lines[i] = indent + lines[i]
	}
	return lines
}
