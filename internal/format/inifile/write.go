package inifile

import "github.com/flagbind/flagbind/internal/format"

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
		w.Line("# " + setting.Key + " = " + format.QuoteIfNeeded(setting.Value.Text))
	}
	for _, inner := range s.Sections {
		w.Paragraph("", inner.Comment)
		w.Line("[" + prefix + inner.Key + "]")
		writeSection(w, inner, prefix+inner.Key+".")
	}
}
