package complete

import "strings"

// A line is a command line up to the cursor, with its quoting taken off.
// Nothing in it is expanded or run.
type line struct {
	words     []string // the finished ones, after the program's name
	last      string   // the one at the cursor
	quote     byte     // the quote that is open at the cursor, or 0
	redirects bool     // last is the target of < or >
}

// splitLine reads text as a shell would. In fish, a backslash also escapes inside single quotes.
func splitLine(text string, fish bool) line {
	var (
		l              line
		word           []byte
		inWord, inArgs bool
	)
	finish := func() {
		switch {
		case !inWord:
			return
		case l.redirects:
		case inArgs:
			l.words = append(l.words, string(word))
		default:
			inArgs = !strings.Contains(string(word), "=") // NAME=value may come before the program
		}
		word, inWord, l.redirects = word[:0], false, false
	}
	for i := 0; i < len(text); i++ {
		c, next := text[i], text[i+1:min(i+2, len(text))]
		switch {
		case c == '\\' && l.escapes(next, fish):
			if i++; next != "\n" {
				word, inWord = append(word, next...), true
			}
		case l.quote != 0 && c == l.quote:
			l.quote = 0
		case l.quote == 0 && (c == '"' || c == '\''):
			l.quote, inWord = c, true
		case l.quote == 0 && (c == ' ' || c == '\t' || c == '\n'):
			finish()
		case l.quote == 0 && (c == '<' || c == '>'):
			if string(word) == "2" { // as in 2>log
				word, inWord = word[:0], false
			}
			finish()
			l.redirects = true
		default:
			word, inWord = append(word, c), true
		}
	}
	l.last = string(word)
	return l
}

// escapes reports whether a backslash takes away the meaning of next, which is "" at the cursor.
func (l *line) escapes(next string, fish bool) bool {
	switch l.quote {
	case '"':
		return strings.Contains("\"\\$`\n", next)
	case '\'':
		return fish && strings.Contains(`'\`, next)
	}
	return true
}

// bashReply returns the text that makes word of the last word of typed, if it
// takes the place of tail. Bash inserts it as it is, so it is quoted here.
func bashReply(typed, tail, word string) string {
	kept := splitLine(strings.TrimSuffix(typed, tail), false)
	var out strings.Builder
	rest := strings.TrimPrefix(word, kept.last)
	for i := 0; i < len(rest); i++ {
		switch c := rest[i]; {
		case kept.quote == '\'' && c == '\'':
			out.WriteString(`'\''`)
		case kept.quote == '"' && c == '!': // a backslash would stay in the word
			out.WriteString(`"\!"`)
		case kept.quote == '"' && strings.IndexByte("\"\\$`", c) >= 0,
			kept.quote == 0 && strings.IndexByte(" !\"#$&'()*;<>?[\\]^`{|}~", c) >= 0:
			out.WriteByte('\\')
			fallthrough
		default:
			out.WriteByte(c)
		}
	}
	// Bash closes an open quote, unless the text already ends in that character.
	if kept.quote != 0 && strings.HasSuffix(out.String(), string(kept.quote)) {
		out.WriteByte(kept.quote)
	}
	return out.String()
}
