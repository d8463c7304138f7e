package codec

import (
	"fmt"
	"reflect"
	"strings"

	"github.com/flagbind/flagbind/internal/tree"
)

// This file reads the text of a nested value, one level at a time: a use of a list
// is an item, and a use of a map or a struct is pairs whose keys may be dotted.

// Uses gathers the uses of a flag whose codec is Nested.
type Uses struct {
	all   []tree.Node
	byKey map[string][]tree.Node // of a map, the uses of each entry so far
}

// Node returns all the uses as one value.
func (u *Uses) Node() *tree.Node { return &tree.Node{Kind: tree.Uses, Items: u.all} }

// Add stores one more use in dst. The first replaces what is there, and so does an empty one.
func (u *Uses) Add(c *Codec, dst reflect.Value, text string) error {
	var d Decoder
	use, fresh := tree.Node{Kind: tree.Text, Text: text}, New(dst.Type())
	n, merges := &use, c.Shape == Map && c.Item.Shape != List
	if merges { // an entry is made anew from all that has been said of it
		var err error
		if n, err = d.open(c, n); err != nil {
			return err
		}
		for i, entry := range n.Items {
			n.Items[i].Items = append(u.byKey[entry.Key], entry.Items...)
		}
	}
	if errs := d.Decode(c, fresh, n, ""); errs != nil {
		return errs[0]
	}
	if u.all == nil || text == "" {
		*u = Uses{byKey: map[string][]tree.Node{}}
		dst.Set(fresh)
	} else {
		c.merge(dst, fresh)
	}
	for i := 0; merges && i < len(n.Items); i++ {
		u.byKey[n.Items[i].Key] = n.Items[i].Items
	}
	u.all = append(u.all, use)
	return nil
}

// merge adds the items of more to dst, both of them lists or maps that c has made.
func (c *Codec) merge(dst, more reflect.Value) {
	if dst, more = reflect.Indirect(dst), reflect.Indirect(more); c.Shape == List {
		dst.Set(reflect.AppendSlice(dst, more))
		return
	}
	for it := more.MapRange(); it.Next(); {
		value := it.Value()
		if old := dst.MapIndex(it.Key()); old.IsValid() && c.Item.Shape == List {
			value = Copy(old)
			c.Item.merge(value, it.Value())
		}
		dst.SetMapIndex(it.Key(), value)
	}
}

// lastUse returns the use that counts for a single value. On a command line the
// last one wins, but two lines of a file that say the same thing are a mistake.
func lastUse(n *tree.Node) (*tree.Node, error) {
	if n.Kind != tree.Uses {
		return n, nil
	}
	first, last := &n.Items[0], &n.Items[len(n.Items)-1]
	if first.Line != last.Line {
		return nil, shapeError(fmt.Sprintf("it is repeated on lines %d and %d", first.Line, last.Line))
	}
	return last, nil
}

// open returns n as the list or the table that c takes, splitting any text.
func (d *Decoder) open(c *Codec, n *tree.Node) (*tree.Node, error) {
	parts := &tree.Node{Kind: tree.Table, Line: n.Line}
	if c.Shape == List {
		parts.Kind = tree.List
	}
	switch {
	case n.Kind == parts.Kind:
		return n, d.spend(c, n)
	case n.Kind == tree.Null: // only a struct gets here
		return parts, nil
	case n.Kind != tree.Uses && !n.IsScalar():
		return nil, c.wrongShape(n)
	}
	places := map[string]int{}
	for _, use := range n.Uses() {
		more, err := d.partsOf(c, use)
		if err != nil {
			return nil, err
		}
		if use.IsScalar() && use.Text == "" && c.Element == nil {
			parts.Items, places = nil, map[string]int{}
		}
		if c.Shape == List {
			parts.Items = append(parts.Items, more...)
			continue
		}
		for i := range more { // a key's repeats gather
			at, seen := places[more[i].Key]
			if !seen {
				at, places[more[i].Key] = len(parts.Items), len(parts.Items)
				parts.Items = append(parts.Items, tree.Node{Kind: tree.Uses, Key: more[i].Key, Line: more[i].Line})
			}
			parts.Items[at].Items = append(parts.Items[at].Items, more[i].Uses()...)
		}
	}
	return parts, nil
}

// partsOf returns the items or the members that one use gives.
func (d *Decoder) partsOf(c *Codec, use tree.Node) (parts []tree.Node, err error) {
	switch err := d.spend(c, &use); {
	case err != nil:
		return nil, err
	case use.Kind == tree.Broken:
		return nil, shapeError(use.Text)
	case c.Shape == List && !use.IsScalar():
		return []tree.Node{use}, nil
	case !use.IsScalar():
		return use.Items, nil
	}
	items, err := split(use.Text, c.Sep)
	for i := 0; i < len(items) && err == nil; i++ {
		it := items[i]
		if c.Shape != List {
			if it.cutKey() != nil { // its error would repeat the item, which may be a part of a secret
				return nil, shapeError(fmt.Sprintf(`item %d is not key=value; put a pair in "quotes" if its value holds %q`, i+1, c.Sep))
			}
			it.Key, it.Text = c.route(it.Key, it.Text)
		}
		parts = append(parts, tree.Node{Kind: tree.Text, Key: it.Key, Text: it.Text, Line: use.Line})
	}
	return parts, err
}

// route returns the entry or the field that a pair is for, and the pair as a use of that.
func (c *Codec) route(key, text string) (name, use string) {
	inner, name, rest := c.Item, key, ""
	switch {
	case c.Element != nil:
		inner, name, rest = c.Element.Cut(key)
	case inner.Shape == List:
		return key, quoteItem(text, inner.Sep)
	case inner.Shape == Map || inner.Element != nil:
		name, rest, _ = strings.Cut(key, ".")
		// The name may have dots of its own, as in example.com.port.
		for at := len(name); inner.Element != nil && at < min(len(key), longestName); at++ {
			if key[at] != '.' {
				continue
			}
			if field, _, _ := inner.Element.Cut(key[at+1:]); field != nil {
				name, rest = key[:at], key[at+1:]
				break
			}
		}
	}
	if rest == "" {
		return key, text
	}
	return name, quotePair(rest, text, inner.Sep)
}

// longestName bounds the search for where a name ends in a dotted key.
const longestName = 256
