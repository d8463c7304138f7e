package codec

import (
	"fmt"
	"reflect"
	"strconv"
	"strings"

	"github.com/flagbind/flagbind/internal/prose"
	"github.com/flagbind/flagbind/internal/tree"
)

// Collection returns the codec of a map or, if key is nil, of a slice.
// Its text is split at sep, unless that is "".
func Collection(key, item *Codec, sep string) *Codec {
	if key != nil && item.HoldsURL {
		hiding := *key
		hiding.Redact = RedactKey
		key = &hiding
	}

	if flat := FlatCollection(key, item, sep); flat != nil {
		return flat
	}
	return nestedCollection(newCollection(key, item, sep))
}

// FlatCollection is Collection for items that are single values. It returns nil for any others.
func FlatCollection(key, item *Codec, sep string) *Codec {
	if item.Nested || item.Item != nil {
		return nil
	}
	c := newCollection(key, item, sep)
	c.Parse = c.parseItems
	c.add = c.addItems
	c.Format = func(v reflect.Value) string { return c.formatItems(v, Exactly) }
	return c
}

func newCollection(key, item *Codec, sep string) *Codec {
	c := &Codec{
		Name:     item.Name + ellipsis(sep),
		Shape:    List,
		Choices:  item.Choices,
		Verbatim: item.Verbatim,
		Time:     item.Time,
		HoldsURL: item.HoldsURL || key != nil && key.HoldsURL,
		Key:      key,
		Item:     item,
		Sep:      sep,
	}
	if key != nil {
		c.Name = "key=value" + ellipsis(sep)
		c.Shape = Map
	}
	return c
}

// TakeUsesWhole finishes the codec of a list or a map for the option whole.
func (c *Codec) TakeUsesWhole() {
	c.Whole = true
	c.Name = strings.TrimSuffix(c.Name, ellipsis(c.Sep))
}

// IsExact reports whether all text is one item, even if it is empty or looks like JSON.
func (c *Codec) IsExact() bool { return c.Whole && c.Sep == "" && !c.Nested }

// Use returns the node for a word of the command line.
func (c *Codec) Use(text string) (tree.Node, error) {
	switch {
	case !c.Whole || c.Nested && c.Sep == "":
		return tree.Node{Kind: tree.Text, Text: text}, nil
	case c.Nested:
		return tree.Node{Kind: tree.Text, Text: QuoteCSV(text)}, nil
	}
	item, err := c.wholeItem(text)
	return tree.Node{Kind: c.nodeKind(), Items: item}, err
}

func (c *Codec) wholeItem(text string) ([]tree.Node, error) {
	item := Word(text)
	if c.Shape == Map && !cutKey(&item) {
		return nil, Refuse(strconv.ErrSyntax, "want key=value")
	}
	return []tree.Node{item}, nil
}

func ellipsis(sep string) string {
	if sep == "" {
		return ""
	}
	return prose.Clip(sep, len(sep)) + "..."
}

// nodeKind returns the kind of node that holds the parts of a list, a map or a struct.
func (c *Codec) nodeKind() tree.Kind {
	if c.Shape == List {
		return tree.List
	}
	return tree.Table
}

func (c *Codec) parseItems(dst reflect.Value, text string) error {
	items, err := c.split(text)
	if err != nil {
		return err
	}
	return c.Replace(dst, items)
}

func (c *Codec) addItems(dst reflect.Value, text string) error {
	if c.Shape == List && c.Sep == "" && c.Verbatim {
		// Among other uses, an empty one is an item. If the list is empty, the first use was one.
		items := []tree.Node{Word(text)}
		if dst.Len() == 0 {
			items = []tree.Node{Word(""), Word(text)}
		}
		return c.Append(dst, items)
	}

	items, err := c.split(text)
	switch {
	case err != nil:
		return err
	case len(items) == 0: // -x= drops what came before
		return c.Replace(dst, nil)
	}
	return c.Append(dst, items)
}

func (c *Codec) split(text string) ([]tree.Node, error) {
	if c.IsExact() {
		return c.wholeItem(text)
	}
	if c.Shape == Map {
		return c.splitPairs(text)
	}
	return Split(text, c.Sep)
}

// Replace parses scalars into dst, which is a list, a map or a pointer to one.
// Dst gets new storage, so that of a default is never written to.
func (c *Codec) Replace(dst reflect.Value, items []tree.Node) error {
	return c.replace(dst, items, (*Codec).parseWord)
}

// An itemParser stores a scalar in dst. It is parseWord or, for one from a file, parseScalar.
type itemParser func(c *Codec, dst reflect.Value, n *tree.Node) error

func (c *Codec) parseWord(dst reflect.Value, n *tree.Node) error { return c.Parse(dst, n.Text) }

func (c *Codec) replace(dst reflect.Value, items []tree.Node, parse itemParser) error {
	v, err := c.build(dst.Type(), items, parse)
	if err != nil {
		return err
	}
	if c.Elem != nil {
		v = Copy(v).Addr()
	}
	dst.Set(v)
	return nil
}

// Append is Replace, but keeps what dst holds.
func (c *Codec) Append(dst reflect.Value, items []tree.Node) error {
	if dst.IsNil() || reflect.Indirect(dst).IsNil() {
		return c.Replace(dst, items)
	}
	more, err := c.build(dst.Type(), items, (*Codec).parseWord)
	if err != nil {
		return err
	}
	c.Merge(dst, more)
	return nil
}

// Merge adds the items of more to dst, both of them lists or maps that c has made.
// In a map of lists, the lists of one key are joined.
func (c *Codec) Merge(dst, more reflect.Value) {
	dst = reflect.Indirect(dst)
	more = reflect.Indirect(more)
	if c.Shape == List {
		dst.Set(reflect.AppendSlice(dst, more))
		return
	}
	for it := more.MapRange(); it.Next(); {
		value := it.Value()
		if old := dst.MapIndex(it.Key()); old.IsValid() && c.Item.Shape == List {
			value = Copy(old)
			c.Item.Merge(value, it.Value())
		}
		dst.SetMapIndex(it.Key(), value)
	}
}

// Joined is Merge into a new list or map. First may be nil.
func (c *Codec) Joined(first, more reflect.Value) reflect.Value {
	if first.IsNil() || reflect.Indirect(first).IsNil() {
		return more
	}
	joined := clone(reflect.Indirect(first))
	c.Merge(joined, more)
	if c.Elem != nil {
		return joined.Addr()
	}
	return joined
}

// build returns a new list or map. Typ is its type, or a pointer to that.
func (c *Codec) build(typ reflect.Type, items []tree.Node, parse itemParser) (reflect.Value, error) {
	if c.Elem != nil {
		typ = typ.Elem()
	}
	if c.Shape == Map {
		return c.buildMap(typ, items, parse)
	}

	list := reflect.MakeSlice(typ, len(items), len(items))
	for i := range items {
		if err := parse(c.Item, list.Index(i), &items[i]); err != nil {
			return list, fmt.Errorf("item %s: %w", prose.Quote(items[i].Text), err)
		}
	}
	return list, nil
}

func (c *Codec) buildMap(typ reflect.Type, pairs []tree.Node, parse itemParser) (reflect.Value, error) {
	m := reflect.MakeMapWithSize(typ, len(pairs))
	for i := range pairs {
		pair := &pairs[i]
		key := New(typ.Key())
		if err := c.Key.Parse(key, pair.Key); err != nil {
			return m, fmt.Errorf("key %s: %w", prose.Quote(pair.Key), err)
		}
		value := New(typ.Elem())
		if err := parse(c.Item, value, pair); err != nil {
			return m, fmt.Errorf("value %s of key %s: %w", prose.Quote(pair.Text), prose.Quote(pair.Key), err)
		}
		m.SetMapIndex(key, value)
	}
	return m, nil
}

func (c *Codec) formatItems(v reflect.Value, format Formatter) string {
	texts := make([]string, 0, v.Len())
	if c.Shape == List {
		for i := 0; i < v.Len(); i++ {
			texts = append(texts, quoteItem(format(c.Item, v.Index(i)), c.Sep))
		}
		return joinItems(texts, c.Sep)
	}

	var entries []tree.Node // They are sorted as they are written, quotes and all.
	for it := v.MapRange(); it.Next(); {
		key := format(c.Key, Copy(it.Key()))
		value := format(c.Item, Copy(it.Value()))
		entries = append(entries, tree.Node{Key: quotePair(key, value, c.Sep)})
	}
	for _, entry := range sortedByKey(entries) {
		texts = append(texts, entry.Key)
	}
	return joinItems(texts, c.Sep)
}
