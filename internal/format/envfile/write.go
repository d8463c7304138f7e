package envfile

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/flagbind/flagbind/internal/format"
)

// Write returns the text of a file. The key of each setting is a variable's name, and there are no sections.
func Write(top format.Section) string {
	var w format.Writer
	w.Paragraph("", top.Comment)
	for _, setting := range top.Settings {
		w.Setting("", setting, []string{setting.Value.Key + "=" + quoted(setting.Value.Text)})
	}
	return w.String()
}

// quoted prefers single quotes for JSON, which has many double ones. A $ needs the escape
// that only those have.
func quoted(text string) string {
	isSpecial := func(r rune) bool { return !unicode.IsPrint(r) || r == '\'' || r == '$' }
	isJSON := strings.IndexAny(text, "[{") == 0 && utf8.ValidString(text)
	if isJSON && !strings.ContainsFunc(text, isSpecial) {
		return "'" + text + "'"
	}
	return format.QuoteIfNeeded(text)
}
