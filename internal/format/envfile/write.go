package envfile

import "github.com/flagbind/flagbind/internal/format"

// Write returns the text of a file. The key of each setting is a variable's name, and there are no sections.
func Write(top format.Section) string {
	var w format.Writer
	for _, setting := range top.Settings {
		w.Paragraph("", setting.Comments...)
		w.Line("# " + setting.Key + "=" + format.QuoteIfNeeded(setting.Value.Text))
	}
	return w.String()
}
