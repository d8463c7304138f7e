package configfile

import "strings"

// A yamlSurvey counts the values of a YAML file without building them, which
// would cost the parser 200 bytes each. It cuts the text into the same tokens as the
// parser's scanner does, indentation and all, so a quote opens a string here only
// where it does there. FuzzSurvey holds the two together.
type yamlSurvey struct {
	text      string
	at        int
	lineStart int
	indents   []int // the columns of the open block lists and tables
	flow      int   // how many brackets are open
	keyColumn int   // where a key may have started on this line, or -1
	keyNext   bool  // the next token may start one
	previous  byte  // the last token, if it was an indicator, or else 0

	values, scalars int
	idle            int // tokens since a value was last counted
}

// surveyYAML refuses YAML that is over the limit on values, as long as no alias is followed.
func surveyYAML(text string) error {
	if len(text) > maxValues && runSurvey(text).values > maxValues {
		return errTooMany
	}
	return nil
}

func runSurvey(text string) *yamlSurvey {
	for _, lineBreak := range [...]string{"\r", "\u0085", "\u2028", "\u2029"} {
		text = strings.ReplaceAll(text, lineBreak, "\n")
	}
	s := &yamlSurvey{text: text, keyColumn: -1, keyNext: true}
	for s.skipToToken(); s.at < len(text) && s.values <= maxValues; s.skipToToken() {
		s.token()
	}
	return s
}

// peek returns the byte n places ahead. The text seems to end in line breaks.
func (s *yamlSurvey) peek(n int) byte {
	if s.at+n < len(s.text) {
		return s.text[s.at+n]
	}
	return '\n'
}

// moveTo goes forward, over any line breaks.
func (s *yamlSurvey) moveTo(at int) {
	if n := strings.LastIndexByte(s.text[s.at:at], '\n'); n >= 0 {
		s.lineStart, s.keyColumn = s.at+n+1, -1
	}
	s.at = at
}

func (s *yamlSurvey) skipToToken() {
	for s.at < len(s.text) {
		switch c := s.peek(0); {
		case c == '#':
			s.at += lineLength(s.text[s.at:])
		case isBlank(c):
			s.keyNext = s.keyNext || c == '\n' && s.flow == 0
			s.moveTo(s.at + 1)
		case s.at == s.lineStart && strings.HasPrefix(s.text[s.at:], "\ufeff"): // it takes one column
			s.at, s.lineStart = s.at+len("\ufeff"), s.at+len("\ufeff")-1
		default:
			return
		}
	}
}

// indent returns the column of the innermost block list or table, or -1.
func (s *yamlSurvey) indent() int {
	if len(s.indents) == 0 {
		return -1
	}
	return s.indents[len(s.indents)-1]
}

func (s *yamlSurvey) token() {
	c, column, previous := s.peek(0), s.at-s.lineStart, s.previous
	for s.flow == 0 && s.indent() > column {
		s.indents = s.indents[:len(s.indents)-1]
	}
	// No value takes more than a dozen tokens. The parser may hold on to a run of them before it objects.
	if s.idle++; s.idle > 12 {
		s.values++
	} else if strings.IndexByte("[{,", previous) >= 0 && c != ']' && c != '}' {
		s.values, s.idle = s.values+1, 0
	}
	switch s.previous = 0; {
	case column == 0 && c == '%':
		s.at += lineLength(s.text[s.at:])
	case column == 0 && isDocumentMark(s.text[s.at:]):
		s.at, s.indents, s.keyNext = s.at+len("---"), nil, false
	case c == ']' || c == '}':
		s.at, s.flow, s.keyNext = s.at+1, max(s.flow-1, 0), false
	case c == ',':
		s.at, s.previous = s.at+1, c
	case (c == '-' || c == '?' || c == ':') && isBlank(s.peek(1)), c == ':' && s.endsKeyInFlow(previous):
		s.indicator(c, column)
	case (c == '|' || c == '>') && s.flow == 0:
		s.blockScalar()
	default:
		if s.keyNext && s.flow == 0 {
			s.keyColumn = column
		}
		s.keyNext = false
		s.node(c)
	}
}

// endsKeyInFlow reports whether a colon with no space after it does so, as in {"a":1}.
func (s *yamlSurvey) endsKeyInFlow(previous byte) bool {
	next := s.peek(1)
	startsText := previous == ',' || previous == '[' || strings.IndexByte(":?{", previous) >= 0 && next != '[' && next != '{'
	return s.flow > 0 && (!startsText || strings.IndexByte(",]}", next) >= 0)
}

// indicator reads the dash of an item, or what comes before a key or a value.
func (s *yamlSurvey) indicator(c byte, column int) {
	if s.at, s.previous = s.at+1, c; s.flow > 0 {
		return
	}
	if s.keyNext = c != ':' || s.keyColumn < 0; !s.keyNext {
		column = s.keyColumn
	}
	if column > s.indent() {
		s.indents = append(s.indents, column)
	}
	s.values, s.idle, s.keyColumn = s.values+1, 0, -1
}

// node reads a token that starts a value.
func (s *yamlSurvey) node(c byte) {
	rest := s.text[s.at:]
	switch c {
	case '[', '{':
		s.at, s.flow, s.previous = s.at+1, s.flow+1, c
	case '&', '*':
		name := rest[:runLength(rest, func(c byte) bool { return ' ' < c && c <= '~' && strings.IndexByte(",[]{}", c) < 0 })]
		s.at += len(strings.TrimRight(name, ":"))
	case '!':
		verbatim := strings.HasPrefix(rest, "!<")
		s.at += runLength(rest, func(c byte) bool { return !isBlank(c) && (verbatim || strings.IndexByte(",[]{}", c) < 0) })
	case '"', '\'':
		n := quotedLength(rest, rest[:1])
		for c == '\'' && strings.HasPrefix(rest[n:], "'") { // '' is a quote
			n += quotedLength(rest[n:], "'")
		}
		s.scalars++
		s.moveTo(s.at + n)
	default:
		s.scalars++
		s.plainScalar()
	}
}

// plainScalar reads text without quotes, which goes on over the lines that are indented enough.
func (s *yamlSurvey) plainScalar() {
	lineStart := s.lineStart
	s.at++
	for next := s.at; next < len(s.text); {
		c, after := s.text[next], byte('\n')
		if next+1 < len(s.text) {
			after = s.text[next+1]
		}
		if isBlank(c) {
			if next++; c == '\n' {
				lineStart = next
			}
			continue
		}
		if next > s.at && (c == '#' || s.flow == 0 && next-lineStart <= s.indent() || next == lineStart && isDocumentMark(s.text[next:])) ||
			c == ':' && (isBlank(after) || s.flow > 0 && strings.IndexByte(",]}", after) >= 0) ||
			s.flow > 0 && strings.IndexByte(",[]{}", c) >= 0 {
			return
		}
		next++
		s.moveTo(next)
	}
}

// blockScalar reads a | or a >, and the lines of text under it.
func (s *yamlSurvey) blockScalar() {
	header := s.text[s.at : s.at+lineLength(s.text[s.at:])]
	least, known := s.indent()+1, false
	if n := strings.IndexAny(header[:min(3, len(header))], "123456789"); n > 0 && strings.Trim(header[1:n], "+-") == "" {
		least, known = max(s.indent(), 0)+int(header[n]-'0'), true
	}
	s.at, s.scalars, s.keyColumn = s.at+len(header), s.scalars+1, -1
	for s.at < len(s.text) {
		line := s.text[s.at+1:]
		line = line[:lineLength(line)]
		indent := runLength(line, func(c byte) bool { return c == ' ' })
		if !known {
			least, known = max(least, indent), indent < len(line)
		}
		if indent < len(line) && indent < least {
			return
		}
		s.moveTo(s.at + 1 + len(line))
	}
}

func isDocumentMark(text string) bool {
	return (strings.HasPrefix(text, "---") || strings.HasPrefix(text, "...")) && (len(text) == 3 || isBlank(text[3]))
}

func isBlank(c byte) bool { return c == ' ' || c == '\t' || c == '\n' }

// runLength counts the bytes at the start of text that match.
func runLength(text string, match func(byte) bool) (n int) {
	for n < len(text) && match(text[n]) {
		n++
	}
	return n
}
