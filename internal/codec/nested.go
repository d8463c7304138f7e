package codec

import (
	"fmt"
	"reflect"

	"github.com/flagbind/flagbind/internal/tree"
)

// An Element is a struct inside a list or a map, as far as its text is concerned.
type Element interface {
	// CutField finds the field that a dotted key starts with. Only a map leaves a rest.
	CutField(key string) (field *Codec, name, rest string)
	// EachValue visits the fields of the struct v, but for those behind a nil pointer.
	EachValue(v reflect.Value, visit func(field *Codec, value reflect.Value))
	// Pairs returns the struct v as keys and values, with no secret among them.
	Pairs(v reflect.Value, format Formatter) []tree.Node
}

// Struct returns the codec of an Element, whose text is pairs with sep between them.
func Struct(e Element, sep string) *Codec {
	return nested(&Codec{Name: "key=value" + ellipsis(sep), Element: e, Sep: sep})
}

// nestedCollection finishes the codec of a list or a map whose items have parts of their own.
func nestedCollection(c *Codec) *Codec {
	switch item := c.Item; {
	case item.Any:
	case c.Shape == List: // Each use is one item, so the separator is that item's.
		c.Name = item.Name
		c.Sep = ""
	case item.Shape != List:
		c.Name = "name." + item.Name
	}
	return nested(c)
}

func nested(c *Codec) *Codec {
	c.Nested = true
	c.Format = func(v reflect.Value) string { return c.formatNested(v, Exactly) }
	return c
}

func (c *Codec) formatNested(v reflect.Value, format Formatter) string {
	switch {
	case c.Any && v.IsNil():
		return ""
	case c.Any:
		return fmt.Sprint(v.Interface())
	case c.Shape == List:
		return c.formatItems(v, format)
	}
	return JoinPairs(c.pairs(v, format), c.Sep)
}

// pairs returns a struct or a map as pairs, with dotted keys for what it holds.
func (c *Codec) pairs(v reflect.Value, format Formatter) (pairs []tree.Node) {
	v = reflect.Indirect(v)
	if !v.IsValid() {
		return nil
	}
	if c.Element != nil {
		return c.Element.Pairs(v, format)
	}

	for it := v.MapRange(); it.Next(); {
		key := format(c.Key, Copy(it.Key()))
		entry := c.Item.entryPairs(key, Copy(it.Value()), format)
		if entry == nil {
			entry = []tree.Node{{Key: key}}
		}
		pairs = append(pairs, entry...)
	}
	return sortedByKey(pairs)
}

// entryPairs returns the pairs that give a map's entry the value v.
func (c *Codec) entryPairs(key string, v reflect.Value, format Formatter) (pairs []tree.Node) {
	switch {
	case c.Element != nil || c.Shape == Map:
		for _, inner := range c.pairs(v, format) {
			pairs = append(pairs, tree.Node{Key: key + "." + inner.Key, Text: inner.Text})
		}
	case c.Shape == List:
		list := reflect.Indirect(v)
		for i := 0; list.IsValid() && i < list.Len(); i++ {
			pairs = append(pairs, tree.Node{Key: key, Text: format(c.Item, list.Index(i))})
		}
	default:
		pairs = append(pairs, tree.Node{Key: key, Text: format(c, v)})
	}
	return pairs
}
