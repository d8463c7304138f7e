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

// splitLine reads text as the given shell would.
func splitLine(text, shell string) line {
	s := splitter{fish: shell == "fish"}
	for i := 0; i < len(text); i++ {
		c := text[i]
		next := text[i+1 : min(i+2, len(text))]
		switch {
		case c == '\\' && s.escapes(next):
			i++
			if next != "\n" { // An escaped newline joins two lines.
				s.add(next)
			}
		case s.quote != 0 && c == s.quote:
			s.quote = 0
		case s.quote != 0:
			s.add(text[i : i+1])
		case c == '"' || c == '\'':
			s.quote = c
			s.inWord = true
		case c == ' ' || c == '\t' || c == '\n':
			s.endWord()
		case c == '<' || c == '>':
			s.redirect()
		default:
			s.add(text[i : i+1])
		}
	}
	s.last = s.word.String()
	return s.line
}

// A splitter is a line that is being read.
type splitter struct {
	line
	fish   bool
	word   strings.Builder
	inWord bool // a word has begun, though it may be empty so far
	inArgs bool // the program's name has been read
}

func (s *splitter) add(text string) {
	s.word.WriteString(text)
	s.inWord = true
}

func (s *splitter) dropWord() {
	s.word.Reset()
	s.inWord = false
}

func (s *splitter) endWord() {
	switch {
	case !s.inWord:
		return
	case s.redirects:
	case s.inArgs:
		s.words = append(s.words, s.word.String())
	default: // NAME=value may come before the program.
		s.inArgs = !strings.Contains(s.word.String(), "=")
	}
	s.dropWord()
	s.redirects = false
}

func (s *splitter) redirect() {
	if s.word.String() == "2" { // as in 2>log
		s.dropWord()
	}
	s.endWord()
	s.redirects = true
}

// escapes reports whether a backslash takes away the meaning of next, which is "" at the cursor.
// In fish, it also does so inside single quotes.
func (s *splitter) escapes(next string) bool {
	switch s.quote {
	case '"':
		return strings.Contains("\"\\$`\n", next)
	case '\'':
		return s.fish && strings.Contains(`'\`, next)
	}
	return true
}

// bashReply returns the text that makes word of the last word of typed, if it
// takes the place of tail. Bash inserts it as it is, so it is quoted here.
func bashReply(typed, tail, word string) string {
	kept := splitLine(strings.TrimSuffix(typed, tail), "bash")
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
