package codec

import (
	"slices"
	"strings"

	"github.com/flagbind/flagbind/internal/tree"
)

// Variable returns the value that a variable's text stands for. Other tools take a
// JSON array for a list, and an object for a map, and so does this.
//
// Doubt is a warning for text that is read as on a command line, but may have been meant as JSON.
func (c *Codec) Variable(text string) (value *tree.Node, doubt string) {
	plain := &tree.Node{Kind: tree.Text, Text: text}
	if c.Item == nil || c.IsExact() {
		return plain, ""
	}

	n, err := tree.ParseJSON(text, 0)
	switch {
	case err == tree.ErrTooMany:
		return &tree.Node{Kind: tree.Invalid, Text: err.Error()}, ""
	case err == nil && c.takesJSON(&n):
		return &n, ""
	case c.Sep == "" && !c.Nested: // Any text is a sound item.
		return plain, ""
	case err == nil && n.Kind == c.nodeKind():
		return plain, "is JSON with more than single values in it, and is read as plain text"
	case c.isSurelyJSON(text):
		why := "it starts like JSON, but is not a valid JSON " + c.jsonNoun()
		return &tree.Node{Kind: tree.Invalid, Text: why}, ""
	case c.resemblesJSON(text):
		const but = ", but is not valid JSON, and is read as plain text"
		return plain, "looks like a JSON " + c.jsonNoun() + but
	}
	return plain, ""
}

// takesJSON reports whether valid JSON is what a list or a map was meant to get.
func (c *Codec) takesJSON(n *tree.Node) bool {
	if n.Kind != c.nodeKind() {
		return false
	}
	// In a list of texts that is never split, [80,443] may be just what is meant.
	wantsQuotes := c.Verbatim && c.Sep == ""
	return c.Nested || !slices.ContainsFunc(n.Items, func(item tree.Node) bool {
		isUnset := item.Kind == tree.Null && c.Shape == Map && c.Sep != ""
		return !item.IsScalar() && !isUnset || wantsQuotes && item.Kind != tree.Text
	})
}

// isSurelyJSON reports whether text starts as JSON does, and would make no sense as on a command line.
func (c *Codec) isSurelyJSON(text string) bool {
	if c.Nested {
		return strings.HasPrefix(text, "[{") || strings.HasPrefix(text, `{"`)
	}
	inside, opens := strings.CutPrefix(text, c.jsonBrackets()[:1])
	inside = strings.TrimSpace(inside)
	if !opens || !strings.HasPrefix(inside, `"`) {
		return false
	}
	_, rest, _ := CutQuoted(inside)
	return strings.IndexAny(strings.TrimSpace(rest), `,:"`) == 0
}

// resemblesJSON reports whether text opens a bracket that its first item does not close,
// or has quotes where ['a'] does. Neither holds for [::1]:80, or for [a-z].
func (c *Codec) resemblesJSON(text string) bool {
	brackets := c.jsonBrackets()
	inside, opens := strings.CutPrefix(text, brackets[:1])
	first, _, isSplit := strings.Cut(inside, ",")
	staysOpen := isSplit && !strings.Contains(first, brackets[1:])
	singleQuoted := strings.HasPrefix(first, "'") && strings.Count(first, "'") >= 2
	return opens && (staysOpen && c.Sep == "," || singleQuoted)
}

func (c *Codec) jsonBrackets() string {
	if c.Shape == Map {
		return "{}"
	}
	return "[]"
}

func (c *Codec) jsonNoun() string {
	if c.Shape == Map {
		return "object"
	}
	return "array"
}
