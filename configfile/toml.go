package configfile

import (
	"errors"
	"strings"

	"github.com/pelletier/go-toml/v2/unstable"

	"github.com/flagbind/flagbind/internal/keys"
	"github.com/flagbind/flagbind/internal/tree"
)

// parseTOML uses go-toml's syntax tree, the only part of a TOML library that
// keeps the text of numbers and the lines of keys.
func parseTOML(text string) (*node, error) {
	if err := surveyTOML(text); err != nil {
		return nil, err
	}
	p := tomlParser{lines: newLines(text), tables: map[memberKey]*node{}, lists: map[memberKey]*node{}, headed: map[*node]bool{}, depths: map[*node]int{}}
	p.Reset([]byte(text))
	root := &node{kind: table}
	current := root
	for p.NextExpression() {
		var err error
		switch expr := p.Expression(); expr.Kind {
		case unstable.KeyValue:
			err = p.assign(current, expr, p.depths[current])
		case unstable.Table, unstable.ArrayTable:
			current, err = p.header(root, expr)
		}
		if err != nil {
			return nil, err
		}
	}
	return root, p.syntaxError()
}

type tomlParser struct {
	unstable.Parser
	budget
	lines  *lines
	tables map[memberKey]*node // those that a later line may add to; of a [[list]], the last
	lists  map[memberKey]*node
	depths map[*node]int
	headed map[*node]bool // those that have had their [header]
}

// keys returns the parts of a dotted key.
func (p *tomlParser) keys(expr *unstable.Node) (path []pair) {
	for it := expr.Key(); it.Next(); {
		path = append(path, pair{key: string(it.Node().Data), line: p.lines.at(int(it.Node().Raw.Offset))})
	}
	return path
}

// descend returns the table that path leads to from t, making what is missing.
func (p *tomlParser) descend(t *node, path []pair, depth int) (*node, int, error) {
	for _, k := range path {
		if k.value = p.tables[memberKey{t, k.key}]; k.value == nil {
			if err := p.spend(depth + 1); err != nil {
				return nil, 0, err
			}
			k.value = &node{kind: table}
			p.tables[memberKey{t, k.key}], p.depths[k.value] = k.value, depth+1
			t.pairs = append(t.pairs, k)
		}
		t, depth = k.value, p.depths[k.value]
	}
	return t, depth, nil
}

// header returns the table that the keys after a [header] or a [[header]] go into.
func (p *tomlParser) header(root *node, expr *unstable.Node) (*node, error) {
	path := p.keys(expr)
	last := path[len(path)-1]
	if expr.Kind == unstable.Table {
		t, _, err := p.descend(root, path, 0)
		if err == nil && p.headed[t] {
			err = errorAt(last.line, "table %s is repeated", keys.Quote(last.key))
		}
		p.headed[t] = true
		return t, err
	}
	parent, depth, err := p.descend(root, path[:len(path)-1], 0)
	if err != nil {
		return nil, err
	}
	key, t := memberKey{parent, last.key}, &node{kind: table, line: last.line}
	if last.value = p.lists[key]; last.value == nil {
		last.value = &node{kind: list}
		p.lists[key], parent.pairs = last.value, append(parent.pairs, last)
	}
	last.value.items, p.tables[key], p.headed[t], p.depths[t] = append(last.value.items, t), t, true, depth+2
	return t, p.spend(depth + 2)
}

func (p *tomlParser) assign(t *node, expr *unstable.Node, depth int) error {
	path := p.keys(expr)
	last := path[len(path)-1]
	t, depth, err := p.descend(t, path[:len(path)-1], depth)
	if err != nil {
		return err
	}
	last.value, err = p.value(expr.Value(), depth+1)
	t.pairs = append(t.pairs, last)
	return err
}

func (p *tomlParser) value(v *unstable.Node, depth int) (*node, error) {
	n, err := &node{}, p.spend(depth)
	if v.Raw.Length > 0 {
		n.line = p.lines.at(int(v.Raw.Offset))
	}
	switch it := v.Children(); v.Kind {
	case unstable.Array:
		for n.kind = list; err == nil && it.Next(); {
			var item *node
			item, err = p.value(it.Node(), depth+1)
			n.items = append(n.items, item)
		}
	case unstable.InlineTable:
		for n.kind = table; err == nil && it.Next(); {
			err = p.assign(n, it.Node(), depth)
		}
	default:
		n.kind, n.text, n.typed = scalar, string(v.Data), tomlType(v.Kind)
	}
	return n, err
}

func tomlType(k unstable.Kind) tree.Kind {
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

// syntaxError words the parser's error, if any, without the character that it quotes.
func (p *tomlParser) syntaxError() error {
	var e *unstable.ParserError
	if p.Error() == nil {
		return nil
	} else if !errors.As(p.Error(), &e) {
		return errors.New("invalid TOML")
	}
	cause := e.Message
	switch {
	case strings.Contains(cause, "nested more than"):
		return errTooDeep
	case strings.Contains(cause, "start of value"), strings.Contains(cause, `expected "`), strings.Contains(cause, "keyword"):
		cause = "want a value; text needs straight quotes, and a number a digit before its point; write true and false in lower case"
	case strings.Contains(cause, "expected newline"):
		cause = "the line goes on after its value; text, such as a duration, needs quotes"
	case strings.Contains(cause, "escape"):
		cause = "bad escape in double quotes; in single quotes a backslash is text"
	default:
		cause, _, _ = strings.Cut(cause, "U+")
		cause = strings.TrimSuffix(strings.TrimRight(cause, ": "), " but got")
	}
	// The highlight is a part of the data, so what is left of its capacity says where.
	offset := len(p.Data())
	if len(e.Highlight) > 0 {
		offset = cap(p.Data()) - cap(e.Highlight)
	}
	return errorAt(p.lines.at(offset), "invalid TOML: %s", cause)
}
