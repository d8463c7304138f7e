package yamlfile

import "github.com/flagbind/flagbind/internal/format"

var inline = format.Inline{Key: format.BareKey, Equals: ": "}

// Write returns the text of a file. A section's key is not turned off, since alone it sets nothing.
func Write(top format.Section) string {
	var w format.Writer
	writeSection(&w, top, "")
	return w.String()
}

func writeSection(w *format.Writer, s format.Section, indent string) {
	for _, setting := range s.Settings {
		w.Paragraph(indent, setting.Comments...)
		w.Line(indent + "# " + inline.Member(setting.Key, setting.Value))
	}
	for _, inner := range s.Sections {
		w.Paragraph(indent, inner.Comment)
		w.Line(indent + format.BareKey(inner.Key) + ":")
		writeSection(w, inner, indent+"  ")
	}
}
