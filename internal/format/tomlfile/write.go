package tomlfile

import "github.com/flagbind/flagbind/internal/format"

var inline = format.Inline{Key: format.BareKey, Equals: " = "}

// Write returns the text of a file. A section's header is not turned off, since alone it sets nothing.
func Write(top format.Section) string {
	var w format.Writer
	writeSection(&w, top, "")
	return w.String()
}

// writeSection writes s, whose inner sections have prefix before their keys.
func writeSection(w *format.Writer, s format.Section, prefix string) {
	for _, setting := range s.Settings {
		w.Paragraph("", setting.Comments...)
		w.Line("# " + inline.Member(setting.Key, setting.Value))
	}
	for _, inner := range s.Sections {
		path := prefix + format.BareKey(inner.Key)
		w.Paragraph("", inner.Comment)
		w.Line("[" + path + "]")
		writeSection(w, inner, path+".")
	}
}
