package codec

import (
	"fmt"
	"math"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/flagbind/flagbind/internal/prose"
	"github.com/flagbind/flagbind/internal/tree"
)

// An Element is a struct inside a list or a map. Its fields are someone else's business.
type Element interface {
	// Fill stores a table in a zero struct. Path is where that is, for errors.
	Fill(dst reflect.Value, table *tree.Node, path string) []error
	// Cut finds the field that a dotted key starts with. Only a map leaves a rest.
	Cut(key string) (field *Codec, name, rest string)
	// Spell returns the struct as keys and values, with no secret among them.
	Spell(v reflect.Value) []Item
}

// Struct returns the codec of an Element, whose text is pairs with sep between them.
func Struct(e Element, sep string) *Codec {
	return nested(&Codec{Name: "key=value" + ellipsis(sep), Element: e, Sep: sep})
}

// Any returns the codec of an empty interface, which takes a value as its source typed it.
func Any() *Codec { return nested(&Codec{Name: "value", Free: true, Verbatim: true}) }

// nest turns the codec of a collection into one whose items have parts of their own.
func nest(c *Codec) *Codec {
	switch item := c.Item; {
	case item.Free:
	case c.Shape == List: // a use is an item, and the separator is that item's
		c.Name, c.Sep = item.Name, ""
	case item.Shape != List:
		c.Name = "name." + item.Name
	}
	return nested(c)
}

func nested(c *Codec) *Codec {
	c.Nested, c.more, c.Format = true, nil, c.formatNested
	c.Parse = func(dst reflect.Value, text string) error { return new(Uses).Add(c, dst, text) }
	return c
}

// A Misfit is a part of a value that its type cannot take.
type Misfit struct {
	Path string
	Node *tree.Node
	Err  error
}

func (m *Misfit) Unwrap() error { return m.Err }

func (m *Misfit) Error() string {
	if m.Path == "" {
		return m.Err.Error()
	}
	return m.Path + ": " + m.Err.Error()
}

// Below returns the path of a key under another path, which may be empty.
func Below(path, key string) string {
	if path == "" {
		return key
	}
	return path + "." + key
}

// maxMisfits is where the items of a list or a map stop being looked at.
const maxMisfits = 50

// Decode stores n in dst, which is zero unless c is InPlace or a Counter. Each
// error is a *Misfit or comes from an Element. After one, dst is good for nothing.
func (d *Decoder) Decode(c *Codec, dst reflect.Value, n *tree.Node, path string) []error {
	var err error
	switch {
	case n.Kind == tree.Broken:
		err = shapeError(n.Text)
	case !c.Nested:
		err = d.decodeFlat(c, dst, n)
	case c.Elem != nil:
		dst.Set(reflect.New(dst.Type().Elem()))
		return d.Decode(c.Elem, dst.Elem(), n, path)
	case c.Free:
		return d.decodeFree(dst, n, path)
	default:
		var parts *tree.Node
		if parts, err = d.open(c, n); err == nil {
			return d.decodeParts(c, dst, parts, path)
		}
	}
	if err != nil {
		return []error{&Misfit{path, n, err}}
	}
	return nil
}

func (d *Decoder) decodeParts(c *Codec, dst reflect.Value, n *tree.Node, path string) (errs []error) {
	switch {
	case c.Element != nil && d.Fill != nil:
		return d.Fill(dst, n, path)
	case c.Element != nil:
		return c.Element.Fill(dst, n, path)
	case c.Shape == List:
		dst.Set(reflect.MakeSlice(dst.Type(), len(n.Items), len(n.Items)))
	default:
		dst.Set(reflect.MakeMapWithSize(dst.Type(), len(n.Items)))
	}
	for i := 0; i < len(n.Items) && len(errs) < maxMisfits && (d.Left == nil || *d.Left >= 0); i++ {
		switch it := &n.Items[i]; {
		case c.Shape == Map:
			errs = append(errs, d.decodeEntry(c, dst, it, Below(path, prose.Clip(it.Key, 64)))...)
		case path == "": // a single use, whose place in the list says nothing
			errs = append(errs, d.Decode(c.Item, dst.Index(i), it, "")...)
		case it.Kind == tree.Null && !c.Item.Free:
			errs = append(errs, &Misfit{path + "[" + strconv.Itoa(i) + "]", it, c.Item.wrongShape(it)})
		default:
			errs = append(errs, d.Decode(c.Item, dst.Index(i), it, path+"["+strconv.Itoa(i)+"]")...)
		}
	}
	return errs
}

func (d *Decoder) decodeEntry(c *Codec, m reflect.Value, n *tree.Node, path string) (errs []error) {
	key, value := New(m.Type().Key()), New(m.Type().Elem())
	if err := c.Key.Parse(key, n.Key); err != nil {
		return []error{&Misfit{path, &tree.Node{Line: n.Line}, fmt.Errorf("as a key: %w", err)}}
	} else if m.MapIndex(key).IsValid() {
		return []error{&Misfit{path, &tree.Node{Line: n.Line}, errSameKey}}
	}
	// A name with nothing under it is a struct of defaults, or else unset.
	if n.Kind != tree.Null || c.Item.Element != nil || c.Item.Free {
		errs = d.Decode(c.Item, value, n, path)
		m.SetMapIndex(key, value)
	}
	return errs
}

// decodeFree stores a string, a bool, an int64, a float64, a time.Time, a []any or a map[string]any.
func (d *Decoder) decodeFree(dst reflect.Value, n *tree.Node, path string) []error {
	if last, err := lastUse(n); n.Kind == tree.Uses && err == nil && last.Kind != tree.Table {
		n = last
	}
	switch free := (&Codec{Nested: true, Free: true}); {
	case n.Kind == tree.Null:
		return nil
	case n.Kind == tree.Broken:
		return []error{&Misfit{path, n, shapeError(n.Text)}}
	case n.IsScalar():
		dst.Set(reflect.ValueOf(typedScalar(n)))
		return nil
	case n.Kind == tree.Table, n.Kind == tree.Uses && n.Items[0].Kind == tree.Table:
		return d.decodeInto(&Codec{Nested: true, Shape: Map, Key: &stringCodec, Item: free}, dst, map[string]any(nil), n, path)
	default:
		return d.decodeInto(&Codec{Nested: true, Shape: List, Item: free}, dst, []any(nil), n, path)
	}
}

func (d *Decoder) decodeInto(c *Codec, dst reflect.Value, zero any, n *tree.Node, path string) []error {
	v := New(reflect.TypeOf(zero))
	errs := d.Decode(c, v, n, path)
	dst.Set(v)
	return errs
}

// typedScalar returns a scalar as its kind, or as text if no Go value would be true to it.
func typedScalar(n *tree.Node) any {
	switch n.Kind {
	case tree.Bool:
		if on, err := ParseBool(n.Text); err == nil {
			return on
		}
	case tree.Int:
		if i, err := strconv.ParseInt(plainNumber(n.Text, n.Kind), 10, 64); err == nil {
			return i
		} else if u, err := strconv.ParseUint(plainNumber(n.Text, n.Kind), 10, 64); err == nil && u > math.MaxInt64 {
			return u
		}
	case tree.Float:
		if x, err := strconv.ParseFloat(plainNumber(n.Text, n.Kind), 64); err == nil {
			return x
		}
	case tree.Time:
		if t, err := parseTime("", n.Text); err == nil {
			return t
		}
	}
	return n.Text
}

// formatNested writes a list's items with spaces between them, since each is a use of its own.
func (c *Codec) formatNested(v reflect.Value) string {
	switch {
	case c.Free && v.IsNil():
		return ""
	case c.Free:
		return fmt.Sprint(v.Interface())
	case c.Shape == List:
		return c.formatItems(v)
	}
	return Join(c.spell(v), c.Sep)
}

// spell returns a struct or a map as pairs, with dotted keys for what it holds.
func (c *Codec) spell(v reflect.Value) (pairs []Item) {
	if v = reflect.Indirect(v); !v.IsValid() {
		return nil
	} else if c.Element != nil {
		return c.Element.Spell(v)
	}
	for it := v.MapRange(); it.Next(); {
		key, value, before := c.Key.Format(Copy(it.Key())), Copy(it.Value()), len(pairs)
		switch list := reflect.Indirect(value); {
		case c.Item.Element != nil || c.Item.Shape == Map:
			for _, inner := range c.Item.spell(value) {
				pairs = append(pairs, Item{Key: key + "." + inner.Key, Text: inner.Text})
			}
		case c.Item.Shape == List:
			for i := 0; list.IsValid() && i < list.Len(); i++ {
				pairs = append(pairs, Item{Key: key, Text: c.Item.Item.Format(list.Index(i))})
			}
		default:
			pairs = append(pairs, Item{Key: key, Text: c.Item.Format(value)})
		}
		if len(pairs) == before {
			pairs = append(pairs, Item{Key: key})
		}
	}
	slices.SortStableFunc(pairs, func(a, b Item) int { return strings.Compare(a.Key, b.Key) })
	return pairs
}
