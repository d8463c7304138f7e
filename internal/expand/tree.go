package expand

import (
	"strings"

	"github.com/flagbind/flagbind/internal/codec"
	"github.com/flagbind/flagbind/internal/format"
	"github.com/flagbind/flagbind/internal/tree"
)

// Expand readies n, in place, for the codec c. If c is nested, the references stay, since
// only the codecs of the leaves can tell what to make of them. Otherwise they are replaced.
// A value whose references fail becomes Invalid.
func (x Expander) Expand(c *codec.Codec, n *tree.Node) {
	switch {
	case n.Kind == tree.Repeated:
		for i := range n.Items {
			x.Expand(c, &n.Items[i])
		}
	case n.IsScalar():
		x.scalar(c, n)
	case !c.Nested: // The items of an array or a table are never split.
		for i := range n.Items {
			x.rewrite(&n.Items[i], x.Text)
		}
	}
}

func (x Expander) scalar(c *codec.Codec, n *tree.Node) {
	switch {
	case !hasReferences(n):
	case c.Any || c.Item == nil && c.Element == nil:
		x.rewrite(n, func(text string) (string, error) { return x.leaf(c, text) })
	case !c.Nested:
		x.rewrite(n, func(text string) (string, error) { return x.flatItems(c, text) })
	default:
		x.nested(c, n)
	}
}

// nested readies the text of a nested value. A reference to a secret that stays in it is
// left for the leaf to mark, which may be a secret itself.
func (x Expander) nested(c *codec.Codec, n *tree.Node) {
	marks := n.Marks
	x.rewrite(n, func(text string) (string, error) { return x.nestedItems(c, text) })
	if x.RefersToSecret(n.Text) {
		n.Marks = marks
	}
	if c.Shape != codec.List && n.IsScalar() {
		x.keys(c, n)
	}
}

func hasReferences(n *tree.Node) bool {
	return n.IsScalar() && !n.Has(tree.Verbatim) && strings.Contains(n.Text, "$")
}

// rewrite replaces the text of a scalar.
func (x Expander) rewrite(n *tree.Node, expand func(string) (string, error)) {
	if !hasReferences(n) {
		return
	}
	text, err := expand(n.Text)
	if x.RefersToSecret(n.Text) {
		n.Marks |= tree.HasSecret
	}
	if err != nil {
		n.Kind = tree.Invalid
		text = err.Error()
	}
	n.Text = text
}

// leaf expands a single value. Spaces around a number or a bool are dropped, as in a variable.
func (x Expander) leaf(c *codec.Codec, text string) (string, error) {
	text, err := x.Text(text)
	if c.Zero != "" {
		text = strings.TrimSpace(text)
	}
	return text, err
}

// flatItems expands the text of a plain list or map, so that each item stays one.
func (x Expander) flatItems(c *codec.Codec, text string) (string, error) {
	rewrite := func(item string) (string, error) {
		item, err := x.Text(item)
		if c.Verbatim {
			return item, err
		}
		// As when it is split, a number loses the spaces around it.
		if key, value, isPair := strings.Cut(item, "="); isPair && c.Shape == codec.Map {
			return key + "=" + strings.TrimSpace(value), err
		}
		return strings.TrimSpace(item), err
	}
	return itemRewriter{c, x.Text, rewrite}.all(text)
}

// nestedItems quotes the items of a nested value, so that a separator inside a reference parts nothing.
func (x Expander) nestedItems(c *codec.Codec, text string) (string, error) {
	splice := func(reference string) (string, error) {
		items, err := x.Text(reference)
		return escape(items), err
	}
	keep := func(item string) (string, error) { return item, nil }
	return itemRewriter{c, splice, keep}.all(text)
}

// keys expands the keys in the text of a struct or a nested map. That makes a table of it.
func (x Expander) keys(c *codec.Codec, n *tree.Node) {
	table, err := c.Parts(n, &tree.Budget{})
	if err != nil { // The decoder meets the same error, and reports it.
		return
	}
	changed := false
	for i := range table.Items {
		member := &table.Items[i]
		key, err := x.Text(member.Key)
		if err != nil {
			*n = tree.Node{Kind: tree.Invalid, Key: n.Key, Text: err.Error(), Line: n.Line}
			return
		}
		changed = changed || key != member.Key
		member.Key = key
	}
	if changed {
		table.Key = n.Key
		*n = *table
	}
}

// An itemRewriter goes through the items in the text of a list, a map or a struct.
type itemRewriter struct {
	*codec.Codec
	// splice is for an item that is only references, and may stand for several.
	splice func(reference string) (string, error)
	// rewrite is for any other item, which stays one.
	rewrite func(item string) (string, error)
}

func (r itemRewriter) all(text string) (string, error) {
	if isOnlyReferences(text) {
		return r.splice(text)
	}
	if r.Sep == "" {
		return r.rewrite(text)
	}

	var items []string
	for rest := strings.TrimSpace(text); rest != ""; rest = strings.TrimSpace(rest) {
		var item string
		var err error
		item, rest, err = r.first(rest)
		if err != nil {
			return "", err
		}
		items = append(items, item)
	}
	return strings.Join(items, r.Sep), nil
}

// first rewrites the item that s starts with.
func (r itemRewriter) first(s string) (item, rest string, err error) {
	if s[0] == '"' {
		quoted, after, closed := codec.CutQuoted(s)
		if !closed { // The codec reports that.
			return s, "", nil
		}
		gap, rest, _ := strings.Cut(after, r.Sep)
		item, err = r.rewrite(quoted)
		return codec.QuoteCSV(item) + gap, rest, err
	}

	item, rest, _ = cutOutsideReferences(s, r.Sep)
	switch {
	case isOnlyReferences(item):
		item, err = r.splice(item)
		return item, rest, err
	case item != "" && !strings.Contains(item, "$"):
		return item, rest, nil
	}
	item, err = r.rewrite(r.trim(item))
	return codec.QuoteCSV(item), rest, err
}

// trim drops the spaces that an item would lose if it were not quoted.
func (r itemRewriter) trim(item string) string {
	if key, value, isPair := cutOutsideReferences(item, "="); isPair && r.Shape != codec.List {
		return strings.TrimSpace(key) + "=" + strings.TrimSpace(value)
	}
	return strings.TrimSpace(item)
}

// Variable readies the text of a variable for c. That of a list or a map may be JSON. It replaces
// the references that stand for the whole, or for a value of the JSON, and leaves the others.
func (x Expander) Variable(c *codec.Codec, text string) (string, error) {
	if c.Item == nil || isOnlyReferences(text) {
		value, err := x.Text(text)
		return escape(value), err
	}
	start := strings.TrimSpace(text)
	if !strings.HasPrefix(start, "[") && !strings.HasPrefix(start, "{") {
		return text, nil
	}

	filled, err := x.fillJSON(text)
	if err != nil || !isJSON(filled) {
		return text, err
	}
	return filled, nil
}

// fillJSON replaces the references outside the strings of JSON, as in {"port": ${PORT}}.
func (x Expander) fillJSON(text string) (string, error) {
	var out strings.Builder
	afterColon := false
	for rest := text; rest != ""; {
		n := pieceLength(rest)
		if rest[0] == '"' {
			n = format.QuotedLength(rest, `"`)
		}
		piece := rest[:n]
		rest = rest[n:]

		if isOneReference(piece) {
			value, err := x.Text(piece)
			if err != nil {
				return "", err
			}
			piece = asJSON(escape(value), afterColon)
		}
		if strings.HasPrefix(piece, `"`) && strings.HasPrefix(strings.TrimSpace(rest), ":") {
			var err error
			if piece, err = x.jsonKey(piece); err != nil {
				return "", err
			}
		}
		if strings.TrimSpace(piece) != "" {
			afterColon = piece == ":"
		}
		out.WriteString(piece)
	}
	return out.String(), nil
}

// jsonKey replaces the references in a key. Expand will see only the values.
func (x Expander) jsonKey(quoted string) (string, error) {
	key, err := tree.ParseJSON(quoted, 0)
	if err != nil || !strings.Contains(key.Text, "$") {
		return quoted, nil
	}
	text, err := x.Text(key.Text)
	return format.Quote(text), err
}

// asJSON returns what may stand in JSON for a variable's value. A member's value is always
// one. In an array it may be several items, and if it is not JSON, then neither is the whole.
func asJSON(value string, isMember bool) string {
	switch {
	case isMember && !isJSON(value):
		return format.Quote(value)
	case isMember, isJSON("[" + value + "]"):
		return value
	}
	return "?"
}

func isJSON(text string) bool {
	_, err := tree.ParseJSON(text, 0)
	return err == nil
}
