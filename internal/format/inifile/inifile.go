// Package inifile reads and writes INI files. The usual library for this keeps no
// line numbers, and quotes the line in its errors.
package inifile

import (
	"strings"

	"github.com/flagbind/flagbind/internal/format"
	"github.com/flagbind/flagbind/internal/keys"
	"github.com/flagbind/flagbind/internal/tree"
)

// Parse returns the tree of a file. A key or a section may repeat.
// [a.b] and [a "b"] are inside the latest [a].
func Parse(text string, o format.Options) (tree.Node, error) {
	if err := checkSize(text); err != nil {
		return tree.Node{}, err
	}

	root := tree.Node{Kind: tree.Table}
	top := &section{Place: format.Top(&root)}
	current := top
	err := scan(text, o, func(l line) error {
		if l.header != nil {
			current = top.open(l.header, l.number)
			return nil
		}
		if l.continues {
			o.Warnf(l.number, "this line is read as a key of its own: %s", oneLineOnly)
		}
		n := tree.Node{Kind: tree.Text, Key: l.key, Text: l.value, Line: l.number, Marks: tree.Untyped}
		if l.cutShort {
			n.Marks |= tree.CutAtComment
		}
		if l.mayBeTail {
			n.Marks |= tree.MayBeTail
		}
		if l.isPadded {
			n.Marks |= tree.Padded
		}
		if !l.quoted && format.HasForeignQuotes(l.value) {
			n.Marks |= tree.KeepsQuotes
		}
		current.Add(n)
		return nil
	})
	return root, err
}

// checkSize is a first pass, so that no memory is spent on a file over the limits.
func checkSize(text string) error {
	var budget tree.Budget
	depth := 0 // of the current section
	return scan(text, format.Options{}, func(l line) error {
		if l.header == nil {
			return budget.SpendAt(depth + 1)
		}
		depth = len(l.header)
		budget.Spent += depth - 1 // The sections around it may be new too.
		return budget.SpendAt(depth)
	})
}

// A section is a table that later lines may add to.
type section struct {
	*format.Place
	latest map[string]*section // of those inside it, by their folded names
	last   *section            // the one that was opened last
}

// open starts a new section at the end of a path, and returns it.
func (s *section) open(path []string, line int) *section {
	name, rest := path[0], path[1:]
	if len(rest) == 0 {
		return s.add(tree.Node{Kind: tree.Table, Key: name, Line: line, Marks: tree.Section})
	}

	// Only the fields can tell whether Rules is another spelling of rules. So that gets a table
	// of its own, which is marked as going on with whichever came last.
	outer := s.latest[keys.Fold(name)]
	if outer == nil || outer.Node().Key != name || outer.Node().Has(tree.Implied) && outer != s.last {
		outer = s.add(tree.Node{Kind: tree.Table, Key: name, Line: line, Marks: tree.Section | tree.Implied})
	}
	return outer.open(rest, line)
}

func (s *section) add(table tree.Node) *section {
	if s.latest == nil {
		s.latest = map[string]*section{}
	}
	s.last = &section{Place: s.Open(table)}
	s.latest[keys.Fold(table.Key)] = s.last
	return s.last
}

// A line is a section's header, or a key and its value.
type line struct {
	number     int
	header     []string // the names in it; nil for a key
	key, value string
	quoted     bool
	isPadded   bool // only equals signs follow the key
	cutShort   bool // a comment has ended a value with no quotes

	indent int
	// continues says that other dialects would read it as more of the value before it.
	continues bool
	// mayBeTail adds to that a line which may be a value, or the end of one, with an equals sign in it.
	mayBeTail bool
}

// oneLineOnly is what a user needs to know of a line that continues another.
const oneLineOnly = "a value is one line, and neither indenting nor a final \\ continues it"

// scan calls visit with each line that is neither empty nor a comment.
func scan(text string, o format.Options, visit func(line) error) error {
	var previous line
	for number := 1; text != ""; number++ {
		var whole string
		whole, text, _ = strings.Cut(text, "\n")
		content := strings.TrimSpace(whole)
		if content == "" || startsComment(content[0]) {
			continue
		}

		l, problem := parseLine(content, o)
		l.number = number
		l.indent = len(whole) - len(strings.TrimLeft(whole, " \t"))
		l.continues = continues(previous, l)
		l.mayBeTail = l.continues || previous.lacksValue() || l.lacksValue() || strings.ContainsAny(l.key, ",/+")
		if problem != "" && l.continues {
			problem += " (" + oneLineOnly + ")"
		}
		if problem != "" {
			return format.Errorf(number, "invalid INI: %s", problem)
		}

		if err := visit(l); err != nil {
			return err
		}
		previous = l
	}
	return nil
}

func continues(previous, l line) bool {
	if previous.key == "" || l.header != nil {
		return false
	}
	endsInBackslash := strings.HasSuffix(previous.value, `\`) && !previous.quoted
	return l.indent > previous.indent || endsInBackslash && l.number == previous.number+1
}

// lacksValue reports whether a line is a key with nothing after it, or with the padding of base64.
func (l line) lacksValue() bool {
	return l.key != "" && !l.quoted && (l.value == "" || l.value[0] == '=')
}

func parseLine(content string, o format.Options) (l line, problem string) {
	if content[0] == '[' {
		l.header = parseHeader(dropComment(content))
		if l.header == nil {
			l.header = parseHeader(upToBracket(content))
		}
		if l.header == nil {
			return l, "want [section], and no more on its line"
		}
		return l, ""
	}

	at := strings.IndexAny(content, "=:")
	if at <= 0 {
		return l, "want key = value"
	}
	l.key = strings.TrimSuffix(strings.TrimSpace(content[:at]), "[]") // PHP marks a list so.
	if key, end := quotedKey(content); end > at {
		l.key = key
		at = end
	}
	problem = l.parseValue(content[at+1:], o)
	l.isPadded = strings.HasPrefix(content, l.key+"=") && strings.Trim(l.value, "=") == "" && !l.quoted
	return l, problem
}

// quotedKey reads a key such as "a=b", and returns where the sign after it is. End is 0 if
// there is none. Quotes around any other key are a part of it.
func quotedKey(content string) (key string, end int) {
	if content[0] != '"' {
		return "", 0
	}
	key, length := format.Options{}.Unquote(content)
	rest := strings.TrimLeft(content[length:], " \t")
	if length == 0 || !strings.HasPrefix(rest, "=") {
		return "", 0
	}
	return key, len(content) - len(rest)
}

// parseHeader returns the names in a header, or nil if it is malformed.
func parseHeader(content string) []string {
	inside, closed := strings.CutSuffix(strings.TrimSpace(content[1:]), "]")
	dotted, quoted, quoteOpened := strings.Cut(inside, `"`)
	quoted, quoteClosed := strings.CutSuffix(strings.TrimSpace(quoted), `"`)
	if !closed || quoteOpened != quoteClosed || dotted == "" || strings.ContainsAny(dotted, "[]") {
		return nil
	}

	names := strings.SplitN(dotted, ".", tree.MaxDepth+2)
	for i := range names {
		names[i] = strings.TrimSpace(names[i])
		if names[i] == "" && i > 0 {
			return nil
		}
	}
	if names[0] == "" && len(names) > 1 { // [.hidden] keeps its dot, which turns it off as it would a key.
		names = append([]string{"." + names[1]}, names[2:]...)
	}
	if quoteOpened {
		names = append(names, quoted)
	}
	return names
}

// upToBracket cuts a header at a comment that comes right after its closing bracket.
// Any ; or # before that is part of a name.
func upToBracket(content string) string {
	inQuotes := false
	for i := range content {
		switch {
		case content[i] == '"':
			inQuotes = !inQuotes
		case content[i] == ']' && !inQuotes && endsLine(content[i+1:]):
			return content[:i+1]
		}
	}
	return content
}

// parseValue takes off a comment, and the quotes around a whole value, which work as in a .env file.
func (l *line) parseValue(s string, o format.Options) (problem string) {
	trimmed := strings.TrimSpace(s)
	if trimmed != "" && format.IsOneOf(trimmed[0], `"'`) {
		value, length := o.Unquote(trimmed)
		if length == 0 {
			return "a quote is not closed"
		}
		if !endsLine(trimmed[length:]) {
			value, length = o.UnquoteEscaped(trimmed)
		}
		// If more follows, as in "a,b", c, the quotes are part of the value.
		if length > 0 && endsLine(trimmed[length:]) {
			l.value = value
			l.quoted = true
			return ""
		}
	}
	l.value = strings.TrimSpace(dropComment(s))
	isRemark := l.value == "" && strings.ContainsAny(trimmed, " \t") // as in: password = ; fill in
	l.cutShort = l.value != trimmed && !isRemark
	return ""
}

// endsLine reports whether the rest of a line is no more than a comment.
func endsLine(rest string) bool {
	rest = strings.TrimSpace(rest)
	return rest == "" || startsComment(rest[0])
}

func startsComment(c byte) bool { return c == ';' || c == '#' }

// dropComment cuts a line at a ; or a # that follows a space.
func dropComment(s string) string {
	for i := 1; i < len(s); i++ {
		if startsComment(s[i]) && format.IsBlank(s[i-1]) {
			return s[:i]
		}
	}
	return s
}

// Write returns the text of a file.
func Write(top format.Section) string {
	return format.Headed{
		Key:        func(key string) string { return key },
		HasHeaders: hasHeaders,
		KeyLines:   keyLines,
		Sections:   func(v format.Value, prefix string) []string { return sectionLines(v, prefix+v.Key) },
	}.Write(top)
}

// hasHeaders reports whether v is written as sections, as are maps that have no Uses.
func hasHeaders(v format.Value) bool {
	if v.Uses != nil || len(v.Items) == 0 {
		return v.IsStruct
	}
	return v.Kind == tree.Table || v.Items[0].Kind == tree.Table
}

// keyLines returns a line for each use of a value.
func keyLines(v format.Value) (lines []string) {
	key := v.Key
	if strings.ContainsAny(key, "=:") {
		key = `"` + strings.NewReplacer(`\`, `\\`, `"`, `\"`).Replace(key) + `"`
	}
	for _, use := range usesOf(v) {
		lines = append(lines, format.FieldLine(key+" = "+quoted(use), v))
	}
	return lines
}

func usesOf(v format.Value) (uses []string) {
	switch {
	case v.Uses != nil:
		return v.Uses
	case v.Items == nil:
		return []string{v.Text}
	}
	for _, item := range v.Items {
		uses = append(uses, item.Text)
	}
	return uses
}

func quoted(text string) string {
	if text == "" {
		return `""`
	}
	return format.QuoteIfNeeded(text)
}

// sectionLines returns a list or a table as sections, whose headers start with path.
func sectionLines(v format.Value, path string) (lines []string) {
	if v.Kind == tree.List {
		for _, item := range v.Items {
			item.Help = v.Help
			lines = append(lines, sectionLines(item, path)...)
		}
	} else {
		lines = tableLines(v, path)
	}
	if v.Off {
		return format.TurnedOff(lines)
	}
	return lines
}

func tableLines(v format.Value, path string) []string {
	var own, inner []string
	for _, member := range withDottedKeys(v) {
		// A header can hold a name that a key cannot.
		isTable := member.Kind == tree.Table && member.Items != nil
		isOddTable := isTable && strings.ContainsAny(member.Key, "=:;#[ ")
		if hasHeaders(member) || isOddTable {
			inner = append(inner, sectionLines(member, path+step(member.Key))...)
		} else {
			own = append(own, keyLines(member)...)
		}
	}
	if own == nil && !v.IsStruct && v.Key != "" { // The headers in it say it all.
		return inner
	}
	header := format.FieldLine("["+path+"]", format.Value{Help: v.Help})
	return append(append([]string{header}, own...), inner...)
}

// withDottedKeys returns the members of a table, with the fields of a nested struct as tls.cert.
func withDottedKeys(v format.Value) (members []format.Value) {
	for _, member := range v.Items {
		if !v.IsStruct || !member.IsStruct {
			members = append(members, member)
			continue
		}
		for _, inner := range withDottedKeys(member) {
			inner.Key = member.Key + "." + inner.Key
			inner.Off = inner.Off || member.Off
			members = append(members, inner)
		}
	}
	return members
}

// step returns what a key adds to a header.
func step(key string) string {
	if key == "" || key != strings.TrimSpace(key) || strings.ContainsAny(key, `."[];#`) {
		return ` "` + key + `"`
	}
	return "." + key
}
