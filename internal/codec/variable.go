package codec

import (
	"slices"
	"strings"

	"github.com/flagbind/flagbind/internal/tree"
)

// Variable returns the value that a variable's text stands for. Other tools take a
// JSON array for a list, and an object for a map, and so does this.
func (c *Codec) Variable(text string) *tree.Node {
	plain := &tree.Node{Kind: tree.Text, Text: text}
	if c.Item == nil {
		return plain
	}

	n, err := tree.ParseJSON(text, 0)
	switch {
	case err == tree.ErrTooMany:
		return &tree.Node{Kind: tree.Invalid, Text: err.Error()}
	case err == nil && c.takesJSON(&n):
		return &n
	case c.Nested && (strings.HasPrefix(text, "[{") || strings.HasPrefix(text, `{"`)):
		// Nothing in the syntax of the command line starts like this.
		why := "it starts like JSON, but is not a valid JSON " + c.jsonNoun()
		return &tree.Node{Kind: tree.Invalid, Text: why}
	}
	return plain
}

// takesJSON reports whether valid JSON is what a list or a map was meant to get. Numbers
// and bools count only where the items are not text: [1] may be just what is meant.
func (c *Codec) takesJSON(n *tree.Node) bool {
	if n.Kind != c.nodeKind() {
		return false
	}
	return c.Nested || !slices.ContainsFunc(n.Items, func(item tree.Node) bool {
		return !item.IsScalar() || c.Verbatim && item.Kind != tree.Text
	})
}

func (c *Codec) jsonNoun() string {
	if c.Shape == Map {
		return "object"
	}
	return "array"
}
