package tree

import (
	"errors"
	"strconv"
	"strings"
	"unicode/utf16"
	"unicode/utf8"
)

// ErrNotJSON is the error for text that ParseJSON cannot read.
var ErrNotJSON = errors.New("invalid JSON")

// ParseJSON reads JSON from a file or a variable. Lines are counted from
// firstLine, or not at all if that is 0.
//
// Variables may hold JSON, so encoding/json would be linked into every program if
// it did this job. Its decoder also keeps neither lines nor the order of keys.
func ParseJSON(text string, firstLine int) (Node, error) {
	sizes, err := countJSONItems(text)
	if err != nil {
		return Node{}, err
	}
	p := jsonParser{rest: text, line: firstLine, sizes: sizes}
	var n Node
	if err := p.value(&n); err != nil {
		return Node{}, err
	}
	p.skipSpace()
	if p.rest != "" {
		return Node{}, ErrNotJSON
	}
	return n, nil
}

type jsonParser struct {
	rest  string
	line  int
	sizes []int // of the arrays and objects that are yet to open
}

// countJSONItems returns how many items each array and object has, in the order in
// which they open. So no memory is spent on text over the limits, and none is spent twice.
func countJSONItems(text string) (sizes []int, err error) {
	budget := Budget{Spent: 1}
	var open []int // indexes in sizes
	itemNext := false
	for i := 0; i < len(text); i++ {
		c := text[i]
		if c <= ' ' {
			continue
		}
		if itemNext && c != ']' && c != '}' {
			sizes[open[len(open)-1]]++
			if err := budget.SpendAt(len(open)); err != nil {
				return nil, err
			}
		}

		switch c {
		case '[', '{':
			open = append(open, len(sizes))
			sizes = append(sizes, 0)
		case ']', '}':
			open = open[:max(len(open)-1, 0)]
		case '"':
			i += stringLength(text[i+1:]) + 1
		}
		if len(open) == 0 { // The top value has ended.
			break
		}
		itemNext = c == '[' || c == '{' || c == ','
	}
	return sizes, nil
}

// stringLength returns how far it is to the quote that closes a string, or else to the end.
func stringLength(s string) int {
	for i := 0; i < len(s); i++ {
		switch s[i] {
		case '\\':
			i++
		case '"':
			return i
		}
	}
	return len(s)
}

func (p *jsonParser) skipSpace() {
	for p.rest != "" {
		switch p.rest[0] {
		case ' ', '\t', '\r':
		case '\n':
			if p.line > 0 {
				p.line++
			}
		default:
			return
		}
		p.rest = p.rest[1:]
	}
}

// accept steps over token, and reports whether it was next.
func (p *jsonParser) accept(token string) (ok bool) {
	p.skipSpace()
	p.rest, ok = strings.CutPrefix(p.rest, token)
	return ok
}

func (p *jsonParser) value(n *Node) (err error) {
	p.skipSpace()
	n.Line = p.line
	n.ValueLine = int32(p.line)

	switch {
	case strings.HasPrefix(p.rest, `"`):
		n.Kind = Text
		n.Text, err = p.quoted()
	case p.accept("["):
		n.Kind = List
		n.Items, err = p.items("]", p.value)
	case p.accept("{"):
		n.Kind = Table
		n.Items, err = p.items("}", p.member)
	case p.accept("null"):
		n.Kind = Null
	default:
		n.Kind, n.Text, err = p.numberOrBool()
	}
	return err
}

// items reads an array or an object, from after its opening bracket.
func (p *jsonParser) items(end string, read func(*Node) error) ([]Node, error) {
	items := make([]Node, p.sizes[0])
	p.sizes = p.sizes[1:]
	for i := range items {
		if i > 0 && !p.accept(",") {
			return nil, ErrNotJSON
		}
		if err := read(&items[i]); err != nil {
			return nil, err
		}
	}
	// A final comma has no item after it, and so is refused here.
	if !p.accept(end) {
		return nil, ErrNotJSON
	}
	return items, nil
}

// member reads a key and its value.
func (p *jsonParser) member(n *Node) (err error) {
	n.Key, err = p.quoted()
	keyLine := p.line
	if err != nil || !p.accept(":") {
		return ErrNotJSON
	}
	err = p.value(n)
	n.Line = keyLine
	return err
}

func (p *jsonParser) numberOrBool() (Kind, string, error) {
	after := strings.TrimLeft(p.rest, "0123456789+-.eEtrufals")
	text := strings.TrimSuffix(p.rest, after)
	p.rest = after

	if text == "true" || text == "false" {
		return Bool, text, nil
	}
	if text != "" && strings.TrimLeft(text, "0123456789") == "" {
		return NumberKind(text), text, nil
	}
	// A number that is too large for a float is still a number, which a string can take.
	if _, err := strconv.ParseFloat(text, 64); errors.Is(err, strconv.ErrSyntax) {
		return Null, "", ErrNotJSON
	}
	return NumberKind(text), text, nil
}

// quoted reads a string.
func (p *jsonParser) quoted() (string, error) {
	if !p.accept(`"`) {
		return "", ErrNotJSON
	}
	n := stringLength(p.rest)
	body := p.rest[:n]
	if n == len(p.rest) || strings.ContainsFunc(body, func(r rune) bool { return r < ' ' }) {
		return "", ErrNotJSON
	}
	p.rest = p.rest[n+1:]
	return unescapeJSON(body)
}

func unescapeJSON(body string) (string, error) {
	if !strings.Contains(body, `\`) && utf8.ValidString(body) {
		return body, nil
	}

	// The text is gathered as UTF-16, because two escapes may make one character.
	var units []uint16
	for {
		plain, after, escaped := strings.Cut(body, `\`)
		units = append(units, utf16.Encode([]rune(plain))...)
		if !escaped {
			return string(utf16.Decode(units)), nil
		}
		unit, length := jsonEscape(after)
		if length == 0 {
			return "", ErrNotJSON
		}
		units = append(units, unit)
		body = after[length:]
	}
}

// jsonEscape reads what follows a backslash. The length is 0 if that is no escape.
func jsonEscape(s string) (unit uint16, length int) {
	const letters, meanings = `"\/bfnrt`, "\"\\/\b\f\n\r\t"
	if i := strings.IndexByte(letters, s[0]); i >= 0 {
		return uint16(meanings[i]), 1
	}
	if s[0] != 'u' || len(s) < len("u0000") {
		return 0, 0
	}
	code, err := strconv.ParseUint(s[1:5], 16, 16)
	if err != nil {
		return 0, 0
	}
	return uint16(code), len("u0000")
}
