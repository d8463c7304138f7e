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
	p := jsonParser{rest: text, line: firstLine}
	n, err := p.value(0)
	if err != nil {
		return Node{}, err
	}
	p.skipSpace()
	if p.rest != "" {
		return Node{}, ErrNotJSON
	}
	return n, nil
}

type jsonParser struct {
	rest   string
	line   int
	budget Budget
	open   []Node // the items so far of all the arrays and objects that are being read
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

func (p *jsonParser) value(depth int) (n Node, err error) {
	if err := p.budget.SpendAt(depth); err != nil {
		return Node{}, err
	}
	p.skipSpace()
	n.Line = p.line
	n.ValueLine = int32(p.line)

	switch {
	case strings.HasPrefix(p.rest, `"`):
		n.Kind = Text
		n.Text, err = p.quoted()
	case p.accept("["):
		n.Kind = List
		n.Items, err = p.items("]", p.value, depth)
	case p.accept("{"):
		n.Kind = Table
		n.Items, err = p.items("}", p.member, depth)
	case p.accept("null"):
		n.Kind = Null
	default:
		n.Kind, n.Text, err = p.numberOrBool()
	}
	return n, err
}

// items reads an array or an object, from after its opening bracket.
func (p *jsonParser) items(end string, read func(depth int) (Node, error), depth int) ([]Node, error) {
	start := len(p.open)
	for !p.accept(end) {
		if len(p.open) > start && !p.accept(",") {
			return nil, ErrNotJSON
		}
		item, err := read(depth + 1)
		if err != nil {
			return nil, err
		}
		p.open = append(p.open, item)
	}

	items := append([]Node(nil), p.open[start:]...)
	p.open = p.open[:start]
	return items, nil
}

// member reads a key and its value.
func (p *jsonParser) member(depth int) (Node, error) {
	key, err := p.quoted()
	keyLine := p.line
	if err != nil || !p.accept(":") {
		return Node{}, ErrNotJSON
	}
	n, err := p.value(depth)
	n.Key = key
	n.Line = keyLine
	return n, err
}

func (p *jsonParser) numberOrBool() (Kind, string, error) {
	after := strings.TrimLeft(p.rest, "0123456789+-.eEtrufals")
	text := strings.TrimSuffix(p.rest, after)
	p.rest = after

	if text == "true" || text == "false" {
		return Bool, text, nil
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
	for i := 0; i < len(p.rest) && p.rest[i] >= ' '; i++ {
		switch p.rest[i] {
		case '\\':
			i++
		case '"':
			body := p.rest[:i]
			p.rest = p.rest[i+1:]
			return unescapeJSON(body)
		}
	}
	return "", ErrNotJSON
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
