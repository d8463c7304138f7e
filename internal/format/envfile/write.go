package envfile

import (
	"strings"
	"unicode"

	"github.com/flagbind/flagbind/internal/format"
)

// Write returns the text of a file. The key of each setting is a variable's name, and there are no sections.
func Write(top format.Section) string {
	var w format.Writer
	w.Paragraph("", top.Comment)
	for _, setting := range top.Settings {
		value := quoted(setting.Value.Text)
		if !setting.On && strings.HasPrefix(value, `"`) { // On one line, it is easier to turn on.
			value = strings.ReplaceAll(value, "\n", `\n`)
		}
		w.Setting("", setting, []string{setting.Value.Key + "=" + value})
	}
	return w.String()
}

// quoted writes text so that a shell reads it as we do. Only a carriage return has no such spelling.
func quoted(text string) string {
	isPlain := func(r rune) bool {
		return unicode.IsLetter(r) || unicode.IsDigit(r) || strings.ContainsRune("_-+=.,:/@%", r)
	}
	isJSON := strings.IndexAny(text, "[{") == 0 && !strings.ContainsAny(text, "'$\r")
	switch {
	case !format.CanHold(text):
		return ""
	case strings.TrimFunc(text, isPlain) == "":
		return text
	case isJSON, NeedsSingleQuotes(text): // JSON has many double ones.
		return "'" + strings.ReplaceAll(text, "'", `'\''`) + "'"
	}
	return `"` + strings.NewReplacer(`\`, `\\`, `"`, `\"`, "$", `\$`, "\r", `\r`).Replace(text) + `"`
}

// NeedsSingleQuotes reports whether text has a backquote, which a shell would run in double quotes.
func NeedsSingleQuotes(text string) bool { return strings.Contains(text, "`") }
