package codec

import (
	"fmt"
	"reflect"
	"strconv"

	"github.com/flagbind/flagbind/internal/prose"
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
func (u *Uses) Node() *tree.Node { return &tree.Node{Kind: tree.Repeated, Items: u.all} }

// Add stores one more use in dst. The first replaces what is there, and so does an empty one.
func (u *Uses) Add(c *Codec, dst reflect.Value, text string) error {
	var d Decoder
	use, fresh := tree.Node{Kind: tree.Text, Text: text}, New(dst.Type())
	n, merges := &use, c.Shape == Map && c.Item.Shape != List
	if merges { // an entry is made anew from all that has been said of it
		var err error
		if n, err = c.Parts(n, nil); err != nil {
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
		c.Merge(dst, fresh)
	}
	for i := 0; merges && i < len(n.Items); i++ {
		u.byKey[n.Items[i].Key] = n.Items[i].Items
	}
	u.all = append(u.all, use)
	return nil
}

// A filler is an Element that stores a table in a zero struct.
type filler interface {
	Fill(dst reflect.Value, table *tree.Node, path string) []error
}

// A Decoder stores nested values.
type Decoder struct {
	Budget *tree.Budget
	// Fill, if set, takes the place of the Fill method of an Element.
	Fill func(dst reflect.Value, table *tree.Node, path string) []error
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
	case n.Kind == tree.Invalid:
		err = ShapeError(n.Text)
	case !c.Nested:
		err = c.Decode(dst, n, d.Budget)
	case c.Elem != nil:
		dst.Set(reflect.New(dst.Type().Elem()))
		return d.Decode(c.Elem, dst.Elem(), n, path)
	case c.Any:
		return d.decodeFree(dst, n, path)
	default:
		var parts *tree.Node
		if parts, err = c.Parts(n, d.Budget); err == nil {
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
		return c.Element.(filler).Fill(dst, n, path)
	case c.Shape == List:
		dst.Set(reflect.MakeSlice(dst.Type(), len(n.Items), len(n.Items)))
	default:
		dst.Set(reflect.MakeMapWithSize(dst.Type(), len(n.Items)))
	}
	for i := 0; i < len(n.Items) && len(errs) < maxMisfits && !d.Budget.Exceeded(); i++ {
		switch it := &n.Items[i]; {
		case c.Shape == Map:
			errs = append(errs, d.decodeEntry(c, dst, it, Below(path, prose.Clip(it.Key, 64)))...)
		case path == "": // a single use, whose place in the list says nothing
			errs = append(errs, d.Decode(c.Item, dst.Index(i), it, "")...)
		case it.Kind == tree.Null && !c.Item.Any:
			errs = append(errs, &Misfit{path + "[" + strconv.Itoa(i) + "]", it, c.Item.WrongShape(it)})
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
		return []error{&Misfit{path, &tree.Node{Line: n.Line}, ErrSameKey}}
	}
	// A name with nothing under it is a struct of defaults, or else unset.
	if n.Kind != tree.Null || c.Item.Element != nil || c.Item.Any {
		errs = d.Decode(c.Item, value, n, path)
		m.SetMapIndex(key, value)
	}
	return errs
}

func (d *Decoder) decodeFree(dst reflect.Value, n *tree.Node, path string) []error {
	switch n = AnyUse(n); {
	case n.Kind == tree.Null:
		return nil
	case n.Kind == tree.Invalid:
		return []error{&Misfit{path, n, ShapeError(n.Text)}}
	case n.IsScalar():
		dst.Set(reflect.ValueOf(AnyScalar(n)))
		return nil
	}
	c, typ := AnyCollection(n)
	v := New(typ)
	errs := d.Decode(c, v, n, path)
	dst.Set(v)
	return errs
}
