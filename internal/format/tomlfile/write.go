package tomlfile

import (
	"slices"

	"github.com/flagbind/flagbind/internal/format"
	"github.com/flagbind/flagbind/internal/tree"
)

var inline = format.Inline{Key: format.BareKey, Equals: " = "}

// Write returns the text of a file. A section's header is not turned off, since alone it sets nothing.
func Write(top format.Section) string {
	var w format.Writer
	w.Paragraph("", top.Comment)
	writeSection(&w, top, "")
	return w.String()
}

// writeSection writes s, whose inner sections have prefix before their keys.
// A setting with headers comes after the others, which would else be under those.
func writeSection(w *format.Writer, s format.Section, prefix string) {
	for _, setting := range s.Settings {
		if !hasHeaders(setting.Value) {
			w.Setting("", setting, []string{inline.Member(setting.Value)})
		}
	}
	for _, setting := range s.Settings {
		if hasHeaders(setting.Value) {
			w.Setting("", setting, tableLines(setting.Value, prefix))
		}
	}
	for _, inner := range s.Sections {
		path := prefix + format.BareKey(inner.Key)
		w.Paragraph("", inner.Comment)
		w.Line("[" + path + "]")
		writeSection(w, inner, path+".")
	}
}

// hasHeaders reports whether v is written as [table] or [[tables]].
func hasHeaders(v format.Value) bool {
	isNoTable := func(item format.Value) bool { return item.Kind != tree.Table }
	return v.HoldsStruct() && (v.Kind == tree.Table || !slices.ContainsFunc(v.Items, isNoTable))
}

func tableLines(v format.Value, prefix string) (lines []string) {
	path := prefix + format.BareKey(v.Key)
	help := format.Value{Help: v.Help}
	switch {
	case v.Kind == tree.List:
		for _, item := range v.Items {
			lines = append(lines, format.FieldLine("[["+path+"]]", help))
			lines = append(lines, memberLines(item, path+".")...)
		}
	case !v.IsStruct && !slices.ContainsFunc(v.Items, isOneLine): // The headers in it say it all.
		lines = memberLines(v, path+".")
	default:
		lines = append([]string{format.FieldLine("["+path+"]", help)}, memberLines(v, path+".")...)
	}
	if v.Off {
		return format.TurnedOff(lines)
	}
	return lines
}

func isOneLine(v format.Value) bool { return !hasHeaders(v) }

func memberLines(table format.Value, prefix string) (lines []string) {
	for _, member := range table.Items {
		if isOneLine(member) {
			lines = append(lines, format.FieldLine(inline.Member(member), member))
		}
	}
	for _, member := range table.Items {
		if hasHeaders(member) {
			lines = append(lines, tableLines(member, prefix)...)
		}
	}
	return lines
}
