// Package tomlfile reads and writes config files in TOML.
package tomlfile

import (
	"errors"
	"slices"
	"strings"
	"time"

	"github.com/pelletier/go-toml/v2/unstable"

	"github.com/flagbind/flagbind/internal/format"
	"github.com/flagbind/flagbind/internal/secret"
	"github.com/flagbind/flagbind/internal/tree"
)

// Parse returns the tree of a file. It uses go-toml's syntax tree, the only part
// of a TOML library that keeps the text of numbers and the lines of keys.
func Parse(text string, o format.Options) (tree.Node, error) {
	if err := checkSize(text); err != nil {
		return tree.Node{}, err
	}
	p := parser{options: o, source: text, lines: format.NewLines(text)}
	p.Reset([]byte(text))

	root := tree.Node{Kind: tree.Table}
	top := &table{Place: format.Top(&root)}
	current := top
	for p.NextExpression() {
		var err error
		switch expr := p.Expression(); expr.Kind {
		case unstable.KeyValue:
			err = p.assign(current, expr)
		case unstable.Table:
			current, err = p.header(top, expr)
		case unstable.ArrayTable:
			current, err = p.listHeader(top, expr)
		}
		if err != nil {
			return tree.Node{}, err
		}
	}
	if p.Error() != nil {
		return tree.Node{}, p.explain(p.Error())
	}
	return root, nil
}

type parser struct {
	unstable.Parser
	options format.Options
	source  string
	budget  tree.Budget
	lines   *format.Lines
}

// A table is one that later lines may add to.
type table struct {
	*format.Place
	depth     int
	hasHeader bool
	isDotted  bool              // a dotted key has defined it, as a.b = 1 does a
	tables    map[string]*table // those inside it; for a [[list]], its last
	lists     map[string]*format.Place
}

func (t *table) remember(name string, inner *table) {
	if t.tables == nil {
		t.tables = map[string]*table{}
	}
	t.tables[name] = inner
}

// A key is one part of a dotted key.
type key struct {
	name string
	line int
}

// follow reads the dotted key of an expression. It returns the last part, and the
// table that the others lead to from t.
func (p *parser) follow(t *table, expr *unstable.Node) (_ *table, last key, err error) {
	for it := expr.Key(); it.Next(); {
		part := it.Node()
		last = key{p.text(part), p.lines.At(int(part.Raw.Offset))}
		if it.IsLast() {
			break
		}
		if t, err = p.enter(t, last); err != nil {
			return nil, last, err
		}
		if expr.Kind == unstable.KeyValue {
			t.isDotted = true
			p.warnIfRedefined(t, last)
		}
	}
	return t, last, nil
}

// enter returns a table inside t, which it makes if it is missing.
func (p *parser) enter(t *table, k key) (*table, error) {
	if inner := t.tables[k.name]; inner != nil {
		return inner, nil
	}
	inner := &table{Place: t.Open(tree.Node{Kind: tree.Table, Key: k.name, Line: k.line}), depth: t.depth + 1}
	t.remember(k.name, inner)
	return inner, p.budget.SpendAt(inner.depth)
}

// header returns the table that the keys after a [header] go into.
func (p *parser) header(top *table, expr *unstable.Node) (*table, error) {
	parent, k, err := p.follow(top, expr)
	if err != nil {
		return nil, err
	}
	t, err := p.enter(parent, k)
	if err != nil {
		return nil, err
	}
	if t.hasHeader {
		return nil, format.Errorf(k.line, "table %s is repeated", secret.Names{}.Key(k.name))
	}
	t.hasHeader = true
	p.warnIfRedefined(t, k)
	return t, nil
}

// warnIfRedefined warns of a table that both a header and a dotted key define. TOML
// forbids that, but its meaning is plain, and files that have it are in use.
func (p *parser) warnIfRedefined(t *table, k key) {
	if t.hasHeader && t.isDotted {
		const message = "invalid TOML: table %s is defined both by a header and by a dotted key; " +
			"they are joined"
		p.options.Warnf(k.line, message, secret.Names{}.Key(k.name))
	}
}

// listHeader returns the new table that a [[header]] adds to its list.
func (p *parser) listHeader(top *table, expr *unstable.Node) (*table, error) {
	parent, k, err := p.follow(top, expr)
	if err != nil {
		return nil, err
	}
	if parent.lists == nil {
		parent.lists = map[string]*format.Place{}
	}
	if parent.lists[k.name] == nil {
		parent.lists[k.name] = parent.Open(tree.Node{Kind: tree.List, Key: k.name, Line: k.line})
	}

	place := parent.lists[k.name].Open(tree.Node{Kind: tree.Table, Line: k.line})
	t := &table{Place: place, depth: parent.depth + 2, hasHeader: true}
	parent.remember(k.name, t)
	return t, p.budget.SpendAt(t.depth)
}

// assign reads key = value.
func (p *parser) assign(t *table, expr *unstable.Node) error {
	t, k, err := p.follow(t, expr)
	if err != nil {
		return err
	}
	n, err := p.value(expr.Value(), k.line, t.depth+1)
	n.Key = k.name
	t.Add(n)
	return err
}

func (p *parser) value(v *unstable.Node, line, depth int) (tree.Node, error) {
	if err := p.budget.SpendAt(depth); err != nil {
		return tree.Node{}, err
	}
	switch v.Kind {
	case unstable.Array:
		return p.array(v, line, depth)
	case unstable.InlineTable:
		return p.inlineTable(v, line, depth)
	}
	text := p.text(v)
	if isImpossibleTime(v.Kind, text) {
		p.options.Warnf(line, "invalid TOML: there is no such date or time; put it in quotes if it is text")
	}
	return tree.Node{Kind: scalarKind(v.Kind), Text: text, Line: line}, nil
}

func (p *parser) array(v *unstable.Node, line, depth int) (tree.Node, error) {
	count := 0
	for it := v.Children(); it.Next(); {
		count++
	}
	list := tree.Node{Kind: tree.List, Line: line, Items: make([]tree.Node, 0, count)}

	for it := v.Children(); it.Next(); {
		itemLine := line
		if place := it.Node().Raw; place.Length > 0 { // The library does not place every kind of value.
			itemLine = p.lines.At(int(place.Offset))
		}
		item, err := p.value(it.Node(), itemLine, depth+1)
		if err != nil {
			return list, err
		}
		list.Items = append(list.Items, item)
	}
	return list, nil
}

func (p *parser) inlineTable(v *unstable.Node, line, depth int) (tree.Node, error) {
	n := tree.Node{Kind: tree.Table, Line: line}
	t := &table{Place: format.Top(&n), depth: depth}
	for it := v.Children(); it.Next(); {
		if err := p.assign(t, it.Node()); err != nil {
			return n, err
		}
	}
	return n, nil
}

// text returns a key or a scalar. Most stand in the file as they are, and so need no copy.
func (p *parser) text(n *unstable.Node) string {
	written := strings.Trim(p.source[n.Raw.Offset:][:n.Raw.Length], `"'`)
	if written == string(n.Data) {
		return written
	}
	return string(n.Data)
}

func scalarKind(k unstable.Kind) tree.Kind {
	switch k {
	case unstable.Bool:
		return tree.Bool
	case unstable.Integer:
		return tree.Int
	case unstable.Float:
		return tree.Float
	case unstable.LocalDate, unstable.LocalDateTime, unstable.DateTime:
		return tree.Time
	}
	return tree.Text
}

// isImpossibleTime reports whether a value is a date or a time, but none that
// exists. The library's parser looks only at which characters it has.
func isImpossibleTime(kind unstable.Kind, text string) bool {
	var layout string
	switch kind {
	case unstable.LocalDate:
		layout = time.DateOnly
	case unstable.LocalTime:
		layout = time.TimeOnly
	case unstable.LocalDateTime:
		layout = time.DateOnly + "T" + time.TimeOnly
	case unstable.DateTime:
		layout = time.RFC3339
	default:
		return false
	}

	text = strings.ToUpper(strings.Replace(text, " ", "T", 1))
	text = strings.Replace(text, ":59:60", ":59:59", 1) // TOML allows a leap second.
	_, withSeconds := time.Parse(layout, text)
	_, withoutSeconds := time.Parse(strings.Replace(layout, ":05", "", 1), text)
	return withSeconds != nil && withoutSeconds != nil
}

// explain words the library's error without the character that it quotes.
func (p *parser) explain(err error) error {
	var e *unstable.ParserError
	if !errors.As(err, &e) {
		return errors.New("invalid TOML")
	}

	// The highlight is a part of the data, so what is left of its capacity says where.
	offset := len(p.Data())
	if len(e.Highlight) > 0 {
		offset = cap(p.Data()) - cap(e.Highlight)
	}
	return format.Errorf(p.lines.At(offset), "invalid TOML: %s", cause(e.Message))
}

func cause(message string) string {
	says := func(part string) bool { return strings.Contains(message, part) }
	switch {
	case says("start of value"), says(`expected "`), says("keyword"):
		return "want a value; text needs straight quotes, and a number a digit before its point; " +
			"write true and false in lower case"
	case says("expected newline"):
		return "the line goes on after its value; text, such as a duration, needs quotes"
	case says("escape"):
		return "bad escape in double quotes; in single quotes a backslash is text"
	}
	beforeCharacter, _, _ := strings.Cut(message, "U+")
	return strings.TrimSuffix(strings.TrimRight(beforeCharacter, ": "), " but got")
}

// checkSize refuses TOML that is plainly over the limits.
//
// A parser spends memory before its values can be counted, and 16 MiB of "0,0,0"
// would cost gigabytes. So the punctuation is counted first. That is only an
// estimate: the parser's own count has the last word on a file that passes.
// Brackets are counted too, since they overflow the stack of go-toml before v2.4.3.
func checkSize(text string) error {
	values := 0
	open := 0 // brackets and braces
	dots := 0 // in the key that is being read; each opens a table
	for i := 0; i < len(text); i++ {
		switch text[i] {
		case '#':
			i += len(format.FirstLine(text[i:])) - 1
		case '"', '\'':
			i += stringLength(text[i:]) - 1
		case '.':
			dots++
		case '=':
			values += dots
			dots = 0
		case '\n':
			dots = 0
		case ']', '}':
			open--
		case '[', '{':
			open++
			startsLine := i == 0 || text[i-1] == '\n'
			if startsLine && strings.HasPrefix(text[i:], "[[") { // A [[header]] is one value.
				open++
				i++
			}
			fallthrough
		case ',':
			if startsWithValue(text[i+1:]) {
				values++
			}
			dots = 0
		}

		if dots > tree.MaxDepth || open > tree.MaxDepth+1 {
			return tree.ErrTooDeep
		}
		if values > tree.MaxValues {
			return tree.ErrTooMany
		}
	}
	return nil
}

// startsWithValue reports whether a value comes next, after a comma or an opening bracket.
func startsWithValue(text string) bool {
	text = strings.TrimLeft(text, " \t\n")
	return text != "" && !format.IsOneOf(text[0], "]}")
}

// stringLength returns the length of the string, in one or three quotes, that text starts with.
func stringLength(text string) int {
	if !strings.HasPrefix(text, `"""`) && !strings.HasPrefix(text, "'''") {
		return format.QuotedLength(text, text[:1])
	}
	n := format.QuotedLength(text, text[:3])
	for n < len(text) && text[n] == text[0] { // """a"""" ends in a quote of its own.
		n++
	}
	return n
}

var inline = format.Inline{Key: func(v format.Value) string { return format.BareKey(v.Key) }, Equals: " = "}

// Write returns the text of a file.
func Write(top format.Section) string {
	return format.Headed{
		Key:        format.BareKey,
		HasHeaders: hasHeaders,
		KeyLines:   func(v format.Value) []string { return []string{inline.Member(v)} },
		Sections:   tableLines,
	}.Write(top)
}

// hasHeaders reports whether v is written as [table] or [[tables]].
func hasHeaders(v format.Value) bool {
	isNoTable := func(item format.Value) bool { return item.Kind != tree.Table }
	return v.HoldsStruct() && (v.Kind == tree.Table || !slices.ContainsFunc(v.Items, isNoTable))
}

func tableLines(v format.Value, prefix string) (lines []string) {
	path := prefix + format.BareKey(v.Key)
	help := format.Value{Help: v.Help}
	switch {
	case v.Kind == tree.List:
		for _, item := range v.Items {
			lines = append(lines, format.FieldLine("[["+path+"]]", help))
			lines = append(lines, memberLines(item, path+".")...)
		}
	case !v.IsStruct && !slices.ContainsFunc(v.Items, isOneLine): // The headers in it say it all.
		lines = memberLines(v, path+".")
	default:
		lines = append([]string{format.FieldLine("["+path+"]", help)}, memberLines(v, path+".")...)
	}
	if v.Off {
		return format.TurnedOff(lines)
	}
	return lines
}

func isOneLine(v format.Value) bool { return !hasHeaders(v) }

func memberLines(table format.Value, prefix string) (lines []string) {
	for _, member := range table.Items {
		if isOneLine(member) {
			lines = append(lines, format.FieldLine(inline.Member(member), member))
		}
	}
	for _, member := range table.Items {
		if hasHeaders(member) {
			lines = append(lines, tableLines(member, prefix)...)
		}
	}
	return lines
}
