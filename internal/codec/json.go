package codec

import (
	"slices"
	"strconv"
	"strings"
	"unicode/utf16"

	"github.com/flagbind/flagbind/internal/tree"
)

// Variable returns the value that a variable's text stands for. Other tools take a
// JSON array for a list, and an object for a map, and so does this. Numbers and
// bools count only where the items are not text: [1] may be just what is meant.
//
// It is written out because encoding/json would be linked into every program.
func (c *Codec) Variable(text string) *tree.Node {
	plain, want, noun := &tree.Node{Kind: tree.Text, Text: text}, tree.List, "array"
	if c.Item == nil {
		return plain
	} else if c.Shape == Map {
		want, noun = tree.Table, "object"
	}
	j := jsonText{rest: text}
	n, ok := j.value(0)
	misfits := func(it tree.Node) bool { return !it.IsScalar() || c.Verbatim && it.Kind != tree.Text }
	switch j.skip(""); {
	case j.values > tree.MaxValues:
		return &tree.Node{Kind: tree.Broken, Text: tree.ErrTooMany.Error()}
	case ok && j.rest == "" && n.Kind == want && (c.Nested || !slices.ContainsFunc(n.Items, misfits)):
		return &n
	case c.Nested && (strings.HasPrefix(text, "[{") || strings.HasPrefix(text, `{"`)): // no use starts so
		return &tree.Node{Kind: tree.Broken, Text: "it starts like JSON, but is not a valid JSON " + noun}
	}
	return plain
}

// A jsonText is JSON that is being read. Its methods report whether they found what they read.
type jsonText struct {
	rest   string
	values int // read so far
}

// skip steps over spaces, and then over token if it is next.
func (j *jsonText) skip(token string) (ok bool) {
	j.rest, ok = strings.CutPrefix(strings.TrimLeft(j.rest, " \t\r\n"), token)
	return ok
}

func (j *jsonText) value(depth int) (n tree.Node, ok bool) {
	switch j.values++; {
	case depth > tree.MaxDepth || j.values > tree.MaxValues:
	case j.skip("["):
		n.Kind = tree.List
		n.Items, ok = j.items("]", depth)
	case j.skip("{"):
		n.Kind = tree.Table
		n.Items, ok = j.items("}", depth)
	case j.skip("null"):
		ok = true
	case strings.HasPrefix(j.rest, `"`):
		n.Kind = tree.Text
		n.Text, ok = j.quoted()
	default:
		return j.bare()
	}
	return n, ok
}

// items reads an array or an object from after its opening bracket.
func (j *jsonText) items(end string, depth int) (items []tree.Node, ok bool) {
	for !j.skip(end) {
		key := ""
		if items != nil && !j.skip(",") {
			return nil, false
		}
		if end == "}" {
			if key, ok = j.quoted(); !ok || !j.skip(":") {
				return nil, false
			}
		}
		it, ok := j.value(depth + 1)
		if !ok {
			return nil, false
		}
		it.Key = key
		items = append(items, it)
	}
	return items, true
}

// bare reads a number or a bool.
func (j *jsonText) bare() (tree.Node, bool) {
	rest := strings.TrimLeft(j.rest, "0123456789+-.eEtrufals")
	text := strings.TrimSuffix(j.rest, rest)
	if j.rest = rest; text == "true" || text == "false" {
		return tree.Node{Kind: tree.Bool, Text: text}, true
	}
	_, err := strconv.ParseFloat(text, 64)
	return tree.Node{Kind: tree.NumberKind(text), Text: text}, err == nil
}

func (j *jsonText) quoted() (string, bool) {
	if !j.skip(`"`) {
		return "", false
	}
	var units []uint16 // since two escapes may make one character
	for rest := j.rest; ; {
		n := strings.IndexAny(rest, `"\`)
		if n < 0 || strings.ContainsFunc(rest[:n], func(r rune) bool { return r < ' ' }) {
			break
		}
		units = append(units, utf16.Encode([]rune(rest[:n]))...)
		if rest[n] == '"' {
			j.rest = rest[n+1:]
			return string(utf16.Decode(units)), true
		}
		rest = rest[n+1:]
		if unit, err := strconv.ParseUint(rest[min(1, len(rest)):min(5, len(rest))], 16, 16); err == nil && len(rest) > 4 && rest[0] == 'u' {
			units, rest = append(units, uint16(unit)), rest[5:]
		} else if i := strings.Index(`"\/bfnrt`, rest[:min(1, len(rest))]); i >= 0 && rest != "" {
			units, rest = append(units, uint16("\"\\/\b\f\n\r\t"[i])), rest[1:]
		} else {
			break
		}
	}
	return "", false
}
