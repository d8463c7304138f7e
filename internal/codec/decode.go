package codec

import (
	"fmt"
	"reflect"
	"slices"
	"strings"

	"github.com/flagbind/flagbind/internal/prose"
	"github.com/flagbind/flagbind/internal/tree"
)

// Decode stores n in dst, for a codec that is not Nested. Dst is zero, unless c is
// InPlace or a Counter. The items that are made count against the budget.
func (c *Codec) Decode(dst reflect.Value, n *tree.Node, budget *tree.Budget) error {
	if err := c.spend(n, budget); err != nil {
		return err
	}
	switch {
	case n.IsScalar():
		return c.parseScalar(dst, n)
	case n.Kind == tree.Invalid:
		return ShapeError(n.Text)
	case n.Kind == tree.Repeated:
		return c.decodeRepeated(dst, n, budget)
	case c.Item != nil && n.Kind == c.nodeKind():
		return c.decodeItems(dst, n)
	case n.Kind == tree.List && c.GathersUses(dst.Type()):
		return c.decodeAsUses(dst, n)
	}
	return c.WrongShape(n)
}

// spend counts the values that n makes, before any memory goes to them.
func (c *Codec) spend(n *tree.Node, budget *tree.Budget) error {
	switch {
	case budget == nil:
		return nil
	case n.Kind == tree.Repeated: // Each use is counted when it is read.
		return budget.Spend(0)
	case n.IsScalar() && c.Sep != "":
		return budget.Spend(countItems(n.Text, c.Sep, tree.MaxValues-budget.Spent))
	}
	return budget.Spend(len(n.Items))
}

// GathersUses reports whether typ is a flag.Value that is a slice or a map.
// Such a type is taken to add an item with each call of Set.
func (c *Codec) GathersUses(typ reflect.Type) bool {
	_, leaf := c.Leaf(typ)
	return c.InPlace && (leaf.Kind() == reflect.Slice || leaf.Kind() == reflect.Map)
}

func (c *Codec) decodeRepeated(dst reflect.Value, n *tree.Node, budget *tree.Budget) error {
	if c.Item == nil && !c.InPlace {
		last, err := lastUse(n)
		if err != nil {
			return err
		}
		return c.Decode(dst, last, budget)
	}

	for i := range n.Items {
		if i == 0 || c.InPlace {
			if err := c.Decode(dst, &n.Items[i], budget); err != nil {
				return err
			}
			continue
		}
		more := New(dst.Type())
		if err := c.Decode(more, &n.Items[i], budget); err != nil {
			return err
		}
		c.Merge(dst, more)
	}
	return nil
}

// lastUse returns the use of a Repeated node that counts for a single value. On a command
// line the last one wins, but two lines of a file that say the same thing are a mistake.
func lastUse(n *tree.Node) (*tree.Node, error) {
	first := &n.Items[0]
	last := &n.Items[len(n.Items)-1]
	if first.Line != last.Line {
		return nil, ShapeError(fmt.Sprintf("it is repeated on lines %d and %d", first.Line, last.Line))
	}
	return last, nil
}

func (c *Codec) decodeItems(dst reflect.Value, n *tree.Node) error {
	items, err := scalarsOf(n)
	if err != nil {
		return err
	}
	if err := c.replace(dst, items, (*Codec).parseScalar); err != nil {
		return err
	}
	if reflect.Indirect(dst).Len() < len(items) {
		return ErrSameKey
	}
	return nil
}

// decodeAsUses gives each item of a list to the Set method of a flag.Value.
func (c *Codec) decodeAsUses(dst reflect.Value, list *tree.Node) error {
	items, err := scalarsOf(list)
	if err != nil {
		return err
	}
	if v := reflect.Indirect(dst); v.IsValid() {
		v.SetZero()
	}
	for _, item := range items {
		if err := c.Add(dst, item.Text); err != nil {
			return err
		}
	}
	return nil
}

// scalarsOf returns the scalars that a list or a table holds. A null in a table is unset.
func scalarsOf(n *tree.Node) ([]tree.Node, error) {
	hasNull := false
	for i := range n.Items {
		switch item := &n.Items[i]; {
		case item.IsScalar():
		case item.Kind == tree.Invalid:
			return nil, ShapeError(item.Text)
		case n.Kind == tree.List:
			return nil, ShapeError(fmt.Sprintf("item %d is %s: want a single value", i+1, item.Noun()))
		case item.Kind == tree.Null:
			hasNull = true
		default:
			return nil, fmt.Errorf("key %s holds %s: want a single value, and quotes around a key with a dot",
				prose.Quote(item.Key), item.Noun())
		}
	}
	if !hasNull {
		return n.Items, nil
	}
	isNull := func(item tree.Node) bool { return item.Kind == tree.Null }
	return slices.DeleteFunc(slices.Clone(n.Items), isNull), nil
}

// parseScalar is Parse, but gives a value from a file a second try in the command line's spelling.
func (c *Codec) parseScalar(dst reflect.Value, n *tree.Node) error {
	err := c.Parse(dst, n.Text)
	if err != nil && c.Shape == List && n.Kind == tree.Float { // A lone number is a list of one.
		return c.replace(dst, []tree.Node{*n}, (*Codec).parseScalar)
	}
	if err != nil && c.Item != nil && n.Has(tree.Untyped) && c.parseUntypedItems(dst, n.Text) == nil {
		return nil
	}
	if err == nil || n.Has(tree.Verbatim) || c.Item != nil {
		return err
	}

	respelt := n.Text
	if _, leaf := c.Leaf(dst.Type()); IsNumber(leaf) && !c.InPlace {
		respelt = plainNumber(n)
	}
	if c.Choices != nil {
		respelt = strings.TrimSpace(respelt)
	}
	if respelt == n.Text {
		return err
	}
	return c.Parse(dst, respelt)
}

// parseUntypedItems is parseItems for text in which each item may be a number, as a file writes one.
func (c *Codec) parseUntypedItems(dst reflect.Value, text string) error {
	items, err := c.split(text)
	if err != nil {
		return err
	}
	for i := range items {
		items[i].Marks = tree.Untyped
	}
	return c.replace(dst, items, (*Codec).parseScalar)
}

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
