package format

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
