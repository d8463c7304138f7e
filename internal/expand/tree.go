package expand

import (
	"strings"

	"github.com/flagbind/flagbind/internal/codec"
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
	if c.Shape == codec.List && c.Sep == "" && !isOnlyReferences(text) {
		return text, nil // It is one item, for the codec of that.
	}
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
