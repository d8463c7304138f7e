package flagbind

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/flagbind/flagbind/internal/model"
	"github.com/flagbind/flagbind/internal/tag"
)

// definedUsage returns the usage text of a flag from Define, which is all the help that it has.
func definedUsage(f *model.Field) string {
	usage := f.Tag.Text(tag.Usage)
	if placeholder := f.Tag.Text(tag.Placeholder); placeholder != "" {
		usage = withPlaceholder(usage, placeholder)
	}
	if f.Codec.Choices != nil {
		usage = joinWords(usage, "("+choicesNote(f.Codec.Choices, shapes[f.Codec.Shape])+")")
	}
	return usage
}

// withPlaceholder puts the name of a value in backquotes, where PrintDefaults looks for it.
func withPlaceholder(usage, placeholder string) string {
	quoted := "`" + placeholder + "`"
	usage = strings.Replace(usage, quoted, placeholder, 1)
	usage = strings.ReplaceAll(usage, "`", "'") // Only the first backquotes would count.

	at := indexOfWord(usage, placeholder)
	if at < 0 {
		return joinWords(usage, quoted)
	}
	return usage[:at] + quoted + usage[at+len(placeholder):]
}

// indexOfWord returns where text first has word with no letter or digit beside it, or -1.
// Scripts that have no case have no spaces either, so their letters do not count.
func indexOfWord(text, word string) int {
	isInWord := func(r rune) bool { return unicode.IsLower(r) || unicode.IsUpper(r) || '0' <= r && r <= '9' }
	for at := range text {
		rest, found := strings.CutPrefix(text[at:], word)
		before, _ := utf8.DecodeLastRuneInString(text[:at])
		after, _ := utf8.DecodeRuneInString(rest)
		if found && !isInWord(before) && !isInWord(after) {
			return at
		}
	}
	return -1
}

func joinWords(text, more string) string {
	if text == "" {
		return more
	}
	return text + " " + more
}
