package tomlfile

import (
	"slices"

	"github.com/flagbind/flagbind/internal/format"
	"github.com/flagbind/flagbind/internal/tree"
)

var inline = format.Inline{Key: func(v format.Value) string { return format.BareKey(v.Key) }, Equals: " = "}

// Write returns the text of a file.
func Write(top format.Section) string {
	return format.Headed{
		Key:        format.BareKey,
		HasHeaders: hasHeaders,
		KeyLines:   func(v format.Value) []string { return []string{inline.Member(v)} },
		Sections:   tableLines,
	}.Write(top)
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
