package codec

import (
	"fmt"
	"slices"
	"strings"

	"github.com/flagbind/flagbind/internal/tree"
)

// Parts takes a nested value apart by one level. It returns n as the list or the
// table that c takes, and splits any text to get there. A use of a list is one
// item, and a use of a map or a struct is pairs, whose keys may be dotted:
//
//	main.host=x,main.port=1   becomes   {main: "host=x" and "port=1"}
func (c *Codec) Parts(n *tree.Node, budget *tree.Budget) (*tree.Node, error) {
	if n.Kind == c.nodeKind() {
		return n, c.spend(n, budget)
	}
	parts := &tree.Node{Kind: c.nodeKind(), Line: n.Line}
	if n.Kind == tree.Null {
		return parts, nil
	}
	if n.Kind != tree.Repeated && !n.IsScalar() {
		return nil, c.WrongShape(n)
	}

	places := map[string]int{} // of the keys in parts
	for _, use := range n.Uses() {
		more, err := c.partsOfUse(use, budget)
		if err != nil {
			return nil, err
		}
		if use.IsScalar() && use.Text == "" && c.Element == nil { // -x= drops what came before
			parts.Items = nil
			clear(places)
		}
		if c.Shape == List {
			addItems(parts, more)
		} else {
			addMembers(parts, more, places)
			parts.Marks |= use.Marks & tree.Section
		}
	}
	return parts, nil
}

// addItems adds items to a list. A table that is only implied by a header goes on with the one before it.
func addItems(list *tree.Node, items []tree.Node) {
	for _, item := range items {
		last := len(list.Items) - 1
		if item.Has(tree.Implied) && last >= 0 && list.Items[last].Kind == tree.Table {
			list.Items[last].Items = append(list.Items[last].Items, item.Items...)
			continue
		}
		item.Items = slices.Clip(item.Items) // Going on must not write to the source's tree.
		list.Items = append(list.Items, item)
	}
}

// addMembers adds members to a table, in which each key has one Repeated node for all its uses.
func addMembers(table *tree.Node, members []tree.Node, places map[string]int) {
	for i := range members {
		member := &members[i]
		at, seen := places[member.Key]
		if !seen {
			at = len(table.Items)
			places[member.Key] = at
			uses := tree.Node{Kind: tree.Repeated, Key: member.Key, Line: member.Line}
			table.Items = append(table.Items, uses)
		}
		table.Items[at].Items = append(table.Items[at].Items, member.Uses()...)
	}
}

// partsOfUse returns the items or the members that one use gives.
func (c *Codec) partsOfUse(use tree.Node, budget *tree.Budget) ([]tree.Node, error) {
	if err := c.spend(&use, budget); err != nil {
		return nil, err
	}
	switch {
	case use.Kind == tree.Invalid:
		return nil, ShapeError(use.Text)
	case !use.IsScalar() && c.Shape == List:
		return []tree.Node{use}, nil
	case !use.IsScalar():
		return use.Items, nil
	}

	parts, err := Split(use.Text, c.Sep)
	if err != nil {
		return nil, err
	}
	for i := range parts {
		part := &parts[i]
		if c.Shape != List {
			if !cutKey(part) {
				// The message leaves out the item, which may be a part of a secret.
				const format = `item %d is not key=value; put a pair in "quotes" if its value holds %q`
				return nil, ShapeError(fmt.Sprintf(format, i+1, c.Sep))
			}
			part.Key, part.Text = c.route(part.Key, part.Text)
		}
		part.Line = use.Line
		part.Marks = use.Marks & (tree.Untyped | tree.HasSecret)
		if i > 0 {
			part.Marks |= tree.MayBeTail
		}
	}
	return parts, nil
}

// route returns the entry or the field that a pair is for, and the pair as a use of that.
// In a map of structs, main.port=1 is the use port=1 of the entry main.
func (c *Codec) route(key, text string) (name, use string) {
	inner, name, rest := c.follow(key)
	switch {
	case c.Element == nil && inner.Shape == List:
		return key, quoteItem(text, inner.Sep)
	case rest == "":
		return key, text
	}
	return name, quotePair(rest, text, inner.Sep)
}

// follow cuts the name of an entry or a field off a dotted key, and returns
// the codec of that. It is nil for a field that does not exist.
func (c *Codec) follow(key string) (inner *Codec, name, rest string) {
	switch {
	case c.Element != nil:
		return c.Element.CutField(key)
	case c.Item == nil:
		return nil, key, ""
	case c.Item.Element != nil:
		name, rest = cutEntryName(key, c.Item.Element)
	case c.Item.Shape == Map:
		name, rest, _ = strings.Cut(key, ".")
	}
	return c.Item, name, rest
}

// cutEntryName parts the name of a map's entry from the key of one of its fields.
// The name may have dots of its own, as in example.com.port.
func cutEntryName(key string, e Element) (name, rest string) {
	const longestName = 256
	for at := 0; at < min(len(key), longestName); at++ {
		if key[at] != '.' {
			continue
		}
		if field, _, _ := e.CutField(key[at+1:]); field != nil {
			return key[:at], key[at+1:]
		}
	}
	name, rest, _ = strings.Cut(key, ".")
	return name, rest
}
