package codec

import (
	"strconv"
	"strings"
	"unicode/utf16"

	"github.com/flagbind/flagbind/internal/tree"
)

// Variable returns the value that a variable's text stands for. Other tools take a
// flat JSON array for a list, and an object for a map, and so does this. Numbers and
// bools count only where the items are not text: [1] may be just what is meant.
//
// It is written out because encoding/json would be linked into every program.
func (c *Codec) Variable(text string) *tree.Node {
	plain, n, open, end := &tree.Node{Kind: tree.Text, Text: text}, tree.Node{Kind: tree.List}, "[", "]"
	if c.Shape == Map {
		n.Kind, open, end = tree.Table, "{", "}"
	}
	j := jsonText(text)
	if c.Item == nil || c.Nested || !j.skip(open) {
		return plain
	}
	for !j.skip(end) {
		it, ok := tree.Node{Kind: tree.Text}, false
		if n.Items != nil && !j.skip(",") {
			return plain
		}
		if c.Shape == Map {
			if it.Key, ok = j.quoted(); !ok || !j.skip(":") {
				return plain
			}
		}
		if it.Text, ok = j.quoted(); !ok && !c.Verbatim {
			it.Text, ok = j.bare()
		}
		if !ok {
			return plain
		}
		if len(n.Items) <= tree.MaxValues { // one too many is enough to be refused
			n.Items = append(n.Items, it)
		}
	}
	if j.skip(""); j != "" {
		return plain
	}
	return &tree.Node{Kind: n.Kind, Items: n.Items}
}

// A jsonText is what is left to read.
type jsonText string

// skip steps over spaces, and then over token if it is next.
func (j *jsonText) skip(token string) bool {
	rest, ok := strings.CutPrefix(strings.TrimLeft(string(*j), " \t\r\n"), token)
	*j = jsonText(rest)
	return ok
}

func (j *jsonText) bare() (string, bool) {
	rest := strings.TrimLeft(string(*j), "0123456789+-.eEtrufals")
	text := string((*j)[:len(*j)-len(rest)])
	*j = jsonText(rest)
	_, err := strconv.ParseFloat(text, 64)
	return text, err == nil || text == "true" || text == "false"
}

func (j *jsonText) quoted() (string, bool) {
	if !j.skip(`"`) {
		return "", false
	}
	var units []uint16 // since two escapes may make one character
	for rest := string(*j); ; {
		n := strings.IndexAny(rest, `"\`)
		if n < 0 || strings.ContainsFunc(rest[:n], func(r rune) bool { return r < ' ' }) {
			break
		}
		units = append(units, utf16.Encode([]rune(rest[:n]))...)
		if rest[n] == '"' {
			*j = jsonText(rest[n+1:])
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
	*j = ""
	return "", false
}
