package flagbind

import (
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strings"

	"github.com/flagbind/flagbind/internal/prose"
)

// A collection is the codec of a slice or a map, or of a pointer to one.
type collection struct {
	typ  reflect.Type // the slice or map type
	key  codec        // nil for a slice
	item codec
	sep  string // "" if text is never split
}

// collectionCodec is codecFor for lists and maps.
func (o *options) collectionCodec(typ reflect.Type, t tags) (codec, error) {
	if typ.Kind() == reflect.Pointer {
		typ = typ.Elem()
	}
	if typ.Kind() != reflect.Slice && typ.Kind() != reflect.Map {
		return nil, nil
	}
	c := &collection{typ: typ, sep: ","}
	var err error
	if c.item, err = o.singleCodec(newValue(typ.Elem()), t); c.item == nil {
		return nil, err
	}
	if typ.Kind() == reflect.Map {
		if k := typ.Key().Kind(); k == reflect.Pointer || k == reflect.Interface {
			return nil, nil
		}
		if c.key, err = o.singleCodec(newValue(typ.Key()), tags{}); c.key == nil {
			return nil, err
		}
	}
	switch sep := t.text(tagSep); {
	case !t.has(tagSep):
	case sep == "none":
		c.sep = ""
	case sep == "":
		return nil, errors.New(`sep is empty; write sep:"none" for items that are never split`)
	case strings.Contains(sep, `"`), c.key != nil && strings.Contains(sep, "="):
		return nil, fmt.Errorf("sep %q cannot be told from the items it separates", sep)
	default:
		c.sep = sep
	}
	return c, nil
}

func (c *collection) name() string {
	name := c.item.name()
	if c.key != nil {
		name = "key=value"
	}
	if c.sep == "" {
		return name
	}
	return name + prose.Clip(c.sep, len(c.sep)) + "..."
}

func (c *collection) parse(dst reflect.Value, text string) error { return c.add(dst, text, false) }

// add parses text into dst, after the items that are there if keep is set.
func (c *collection) add(dst reflect.Value, text string, keep bool) error {
	items, err := splitList(text, c.sep)
	if err != nil {
		return err
	}
	if c.key != nil {
		for i := range items {
			if err := items[i].cutKey(); err != nil {
				return err
			}
		}
	}
	return c.store(dst, items, keep && len(items) > 0)
}

// store is add for text that is already split. Unless keep is set it gives dst
// new storage, so the storage of a default is never written to.
func (c *collection) store(dst reflect.Value, items []item, keep bool) error {
	v, err := c.build(items)
	if err != nil {
		return err
	}
	switch old := reflect.Indirect(dst); {
	case keep && !dst.IsNil() && !old.IsNil() && c.key != nil:
		copyMap(old, v)
	case keep && !dst.IsNil() && c.key == nil:
		old.Set(reflect.AppendSlice(old, v))
	case dst.Kind() == reflect.Pointer:
		dst.Set(copyOf(v).Addr())
	default:
		dst.Set(v)
	}
	return nil
}

func (c *collection) build(items []item) (reflect.Value, error) {
	if c.key == nil {
		list := reflect.MakeSlice(c.typ, len(items), len(items))
		for i, it := range items {
			if err := c.item.parse(list.Index(i), it.text); err != nil {
				return list, fmt.Errorf("item %s: %w", prose.Quote(it.text), err)
			}
		}
		return list, nil
	}
	m := reflect.MakeMapWithSize(c.typ, len(items))
	for _, it := range items {
		key, value := newValue(c.typ.Key()), newValue(c.typ.Elem())
		if err := c.key.parse(key, it.key); err != nil {
			return m, fmt.Errorf("key %s: %w", prose.Quote(it.key), err)
		}
		if err := c.item.parse(value, it.text); err != nil {
			return m, fmt.Errorf("value %s of key %s: %w", prose.Quote(it.text), prose.Quote(it.key), err)
		}
		m.SetMapIndex(key, value)
	}
	return m, nil
}

func (c *collection) format(v reflect.Value) string {
	if v.IsNil() {
		return ""
	}
	v = reflect.Indirect(v)
	texts := make([]string, 0, v.Len())
	if c.key == nil {
		for i := 0; i < v.Len(); i++ {
			texts = append(texts, quoteItem(c.item.format(v.Index(i)), c.sep))
		}
	} else {
		for it := v.MapRange(); it.Next(); {
			texts = append(texts, quotePair(c.key.format(copyOf(it.Key())), c.item.format(copyOf(it.Value())), c.sep))
		}
		slices.Sort(texts)
	}
	if c.sep == "" {
		return strings.Join(texts, " ")
	}
	return strings.Join(texts, c.sep)
}

// eachValue calls check on every single value in v, looking through pointers,
// lists and maps as innermost does, and stops at the first error.
func eachValue(c codec, v reflect.Value, check func(reflect.Value) error) (err error) {
	switch c := c.(type) {
	case pointerCodec:
		if !v.IsNil() {
			err = check(v.Elem())
		}
	case *collection:
		switch v = reflect.Indirect(v); v.Kind() {
		case reflect.Slice:
			for i := 0; i < v.Len() && err == nil; i++ {
				err = eachValue(c.item, v.Index(i), check)
			}
		case reflect.Map:
			for it := v.MapRange(); err == nil && it.Next(); {
				err = eachValue(c.item, copyOf(it.Value()), check)
			}
		}
	default:
		err = check(v)
	}
	return err
}
