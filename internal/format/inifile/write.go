package inifile

import (
	"strings"

	"github.com/flagbind/flagbind/internal/format"
	"github.com/flagbind/flagbind/internal/tree"
)

// Write returns the text of a file.
func Write(top format.Section) string {
	return format.Headed{
		Key:        func(key string) string { return key },
		HasHeaders: hasHeaders,
		KeyLines:   keyLines,
		Sections:   func(v format.Value, prefix string) []string { return sectionLines(v, prefix+v.Key) },
	}.Write(top)
}

// hasHeaders reports whether v is written as sections, as are maps that have no Uses.
func hasHeaders(v format.Value) bool {
	if v.Uses != nil || len(v.Items) == 0 {
		return v.IsStruct
	}
	return v.Kind == tree.Table || v.Items[0].Kind == tree.Table
}

// keyLines returns a line for each use of a value.
func keyLines(v format.Value) (lines []string) {
	key := v.Key
	if strings.ContainsAny(key, "=:") {
		key = `"` + strings.NewReplacer(`\`, `\\`, `"`, `\"`).Replace(key) + `"`
	}
	for _, use := range usesOf(v) {
		lines = append(lines, format.FieldLine(key+" = "+quoted(use), v))
	}
	return lines
}

func usesOf(v format.Value) (uses []string) {
	switch {
	case v.Uses != nil:
		return v.Uses
	case v.Items == nil:
		return []string{v.Text}
	}
	for _, item := range v.Items {
		uses = append(uses, item.Text)
	}
	return uses
}

func quoted(text string) string {
	if text == "" {
		return `""`
	}
	return format.QuoteIfNeeded(text)
}

// sectionLines returns a list or a table as sections, whose headers start with path.
func sectionLines(v format.Value, path string) (lines []string) {
	if v.Kind == tree.List {
		for _, item := range v.Items {
			item.Help = v.Help
			lines = append(lines, sectionLines(item, path)...)
		}
	} else {
		lines = tableLines(v, path)
	}
	if v.Off {
		return format.TurnedOff(lines)
	}
	return lines
}

func tableLines(v format.Value, path string) []string {
	var own, inner []string
	for _, member := range withDottedKeys(v) {
		// A header can hold a name that a key cannot.
		isTable := member.Kind == tree.Table && member.Items != nil
		isOddTable := isTable && strings.ContainsAny(member.Key, "=:;#[ ")
		if hasHeaders(member) || isOddTable {
			inner = append(inner, sectionLines(member, path+step(member.Key))...)
		} else {
			own = append(own, keyLines(member)...)
		}
	}
	if own == nil && !v.IsStruct && v.Key != "" { // The headers in it say it all.
		return inner
	}
	header := format.FieldLine("["+path+"]", format.Value{Help: v.Help})
	return append(append([]string{header}, own...), inner...)
}

// withDottedKeys returns the members of a table, with the fields of a nested struct as tls.cert.
func withDottedKeys(v format.Value) (members []format.Value) {
	for _, member := range v.Items {
		if !v.IsStruct || !member.IsStruct {
			members = append(members, member)
			continue
		}
		for _, inner := range withDottedKeys(member) {
			inner.Key = member.Key + "." + inner.Key
			inner.Off = inner.Off || member.Off
			members = append(members, inner)
		}
	}
	return members
}

// step returns what a key adds to a header.
func step(key string) string {
	if key == "" || key != strings.TrimSpace(key) || strings.ContainsAny(key, `."[];#`) {
		return ` "` + key + `"`
	}
	return "." + key
}
