package inifile

import (
	"strings"

	"github.com/flagbind/flagbind/internal/format"
	"github.com/flagbind/flagbind/internal/tree"
)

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
			w.Setting("", setting, keyLines(setting.Value))
		}
	}
	for _, setting := range s.Settings {
		if v := setting.Value; hasHeaders(v) {
			w.Setting("", setting, sectionLines(v, prefix+v.Key))
		}
	}
	for _, inner := range s.Sections {
		w.Paragraph("", inner.Comment)
		w.Line("[" + prefix + inner.Key + "]")
		writeSection(w, inner, prefix+inner.Key+".")
	}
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
		isOddTable := member.Kind == tree.Table && member.Items != nil && strings.ContainsAny(member.Key, "=:;#[ ")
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
