package codec

import (
	"fmt"
	"reflect"
	"slices"
	"strings"

	"github.com/flagbind/flagbind/internal/prose"
)

// Collection returns the codec of a map or, if key is nil, of a slice.
// Its text is split at sep, unless that is "".
func Collection(key, item *Codec, sep string) *Codec {
	c := &Codec{Name: item.Name, Shape: List, Choices: item.Choices, Verbatim: item.Verbatim, Time: item.Time, Key: key, Item: item, Sep: sep}
	if key != nil {
		c.Name, c.Shape = "key=value", Map
	}
	if c.Name += ellipsis(sep); item.Nested || item.Item != nil {
		return nest(c)
	}
	c.Parse = func(dst reflect.Value, text string) error { return c.parseItems(dst, text, false) }
	c.more = func(dst reflect.Value, text string) error { return c.parseItems(dst, text, true) }
	c.Format = c.formatItems
	return c
}

func ellipsis(sep string) string {
	if sep == "" {
		return ""
	}
	return prose.Clip(sep, len(sep)) + "..."
}

func (c *Codec) parseItems(dst reflect.Value, text string, keep bool) error {
	items, err := Split(text, c.Sep, c.Shape == Map)
	if keep && c.Shape == List && c.Sep == "" && c.Verbatim {
		// Among other uses an empty one is an item, and that goes for the first too.
		if items = []Item{{Text: text}}; dst.Len() == 0 {
			items = []Item{{}, {Text: text}}
		}
	}
	if err != nil {
		return err
	}
	return c.Store(dst, items, keep && len(items) > 0)
}

// Store parses items that are already split into dst, a list, a map or a pointer
// to one. They follow what is there if keep is set. Otherwise dst gets new
// storage, so that of a default is never written to.
func (c *Codec) Store(dst reflect.Value, items []Item, keep bool) error {
	typ := dst.Type()
	if c.Elem != nil {
		typ = typ.Elem()
	}
	v, err := c.build(typ, items)
	if err != nil {
		return err
	}
	switch old := reflect.Indirect(dst); {
	case keep && !dst.IsNil() && !old.IsNil() && c.Shape == Map:
		copyMap(old, v)
	case keep && !dst.IsNil() && c.Shape == List:
		old.Set(reflect.AppendSlice(old, v))
	case c.Elem != nil:
		dst.Set(Copy(v).Addr())
	default:
		dst.Set(v)
	}
	return nil
}

func (c *Codec) build(typ reflect.Type, items []Item) (reflect.Value, error) {
	if c.Shape == List {
		list := reflect.MakeSlice(typ, len(items), len(items))
		for i, it := range items {
			if err := c.Item.parseScalar(list.Index(i), it.Text, it.kind); err != nil {
				return list, fmt.Errorf("item %s: %w", prose.Quote(it.Text), err)
			}
		}
		return list, nil
	}
	m := reflect.MakeMapWithSize(typ, len(items))
	for _, it := range items {
		key, value := New(typ.Key()), New(typ.Elem())
		if err := c.Key.Parse(key, it.Key); err != nil {
			return m, fmt.Errorf("key %s: %w", prose.Quote(it.Key), err)
		}
		if err := c.Item.parseScalar(value, it.Text, it.kind); err != nil {
			return m, fmt.Errorf("value %s of key %s: %w", prose.Quote(it.Text), prose.Quote(it.Key), err)
		}
		m.SetMapIndex(key, value)
	}
	return m, nil
}

func (c *Codec) formatItems(v reflect.Value) string {
	texts := make([]string, 0, v.Len())
	if c.Shape == List {
		for i := 0; i < v.Len(); i++ {
			texts = append(texts, quoteItem(c.Item.Format(v.Index(i)), c.Sep))
		}
	} else {
		for it := v.MapRange(); it.Next(); {
			texts = append(texts, quotePair(c.Key.Format(Copy(it.Key())), c.Item.Format(Copy(it.Value())), c.Sep))
		}
		slices.Sort(texts)
	}
	return joinItems(texts, c.Sep)
}

func joinItems(texts []string, sep string) string {
	if sep == "" {
		sep = " "
	}
	return strings.Join(texts, sep)
}
