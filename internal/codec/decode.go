package codec

import (
	"fmt"
	"reflect"
	"strconv"
	"strings"

	"github.com/flagbind/flagbind/internal/prose"
	"github.com/flagbind/flagbind/internal/tree"
)

// A Decoder stores values that a source has already taken apart.
type Decoder struct {
	// Left is how many more values it may make, those that text is split into
	// included. It is nil if there is no limit.
	Left *int
	// Fill, if set, takes the place of the Fill method of an Element.
	Fill func(dst reflect.Value, table *tree.Node, path string) []error
}

// decodeFlat is Decode for a codec that is not Nested.
func (d *Decoder) decodeFlat(c *Codec, dst reflect.Value, n *tree.Node) error {
	if err := d.spend(c, n); err != nil {
		return err
	}
	switch _, leaf := c.Leaf(dst.Type()); {
	case n.Kind == tree.Broken:
		return shapeError(n.Text)
	case n.Kind == tree.Uses:
		return d.decodeUses(c, dst, n)
	case n.IsScalar():
		return c.parseScalar(dst, n.Text, n.Kind)
	case n.Kind == tree.List && c.Shape == List, n.Kind == tree.Table && c.Shape == Map:
		return c.decodeItems(dst, n)
	case n.Kind == tree.List && c.InPlace && (leaf.Kind() == reflect.Slice || leaf.Kind() == reflect.Map):
		return c.gather(dst, n) // such a flag.Value is taken to gather its uses
	}
	return c.wrongShape(n)
}

func (d *Decoder) decodeUses(c *Codec, dst reflect.Value, n *tree.Node) (err error) {
	if c.Item == nil && !c.InPlace {
		if n, err = lastUse(n); err != nil {
			return err
		}
		return d.decodeFlat(c, dst, n)
	}
	for i := 0; i < len(n.Items) && err == nil; i++ {
		if more := New(dst.Type()); i == 0 || c.InPlace {
			err = d.decodeFlat(c, dst, &n.Items[i])
		} else if err = d.decodeFlat(c, more, &n.Items[i]); err == nil {
			c.merge(dst, more)
		}
	}
	return err
}

// spend counts the values that n makes, before any memory goes to them.
func (d *Decoder) spend(c *Codec, n *tree.Node) error {
	if d.Left == nil {
		return nil
	}
	if n.Kind != tree.Uses {
		*d.Left -= len(n.Items)
	}
	if n.IsScalar() && c.Sep != "" {
		_ = eachItem(n.Text, c.Sep, func(Item) bool { *d.Left--; return *d.Left >= 0 }) // Parse will report that error
	}
	if *d.Left < 0 {
		return tree.ErrTooMany
	}
	return nil
}

// A shapeError is about the form of a value, and repeats none of it.
type shapeError string

func (e shapeError) Error() string { return string(e) }

// IsDiscreet reports whether an error is sure to hold nothing of the input.
func IsDiscreet(err error) bool {
	_, ok := err.(shapeError)
	return ok || err == tree.ErrTooMany
}

func (c *Codec) wrongShape(n *tree.Node) error {
	want := "a single " + c.Name
	switch {
	case c.Shape == List:
		want = "a list"
	case c.Element != nil:
		want = "keys and values"
	case c.Shape == Map:
		want = "a map of keys and values"
	}
	return shapeError("want " + want + ", not " + n.Noun())
}

// itemsOf returns the scalars that a list or a table holds. A null in a table is unset.
func itemsOf(n *tree.Node) ([]Item, error) {
	items := make([]Item, 0, len(n.Items))
	for i := range n.Items {
		switch it := &n.Items[i]; {
		case it.IsScalar():
			items = append(items, Item{Key: it.Key, Text: it.Text, kind: it.Kind})
		case it.Kind == tree.Broken:
			return nil, shapeError(it.Text)
		case n.Kind == tree.List:
			return nil, shapeError(fmt.Sprintf("item %d is %s: want a single value", i+1, it.Noun()))
		case it.Kind != tree.Null:
			return nil, fmt.Errorf("key %s holds %s: want a single value, and quotes around a key with a dot", prose.Quote(it.Key), it.Noun())
		}
	}
	return items, nil
}

const errSameKey = shapeError("two of its keys are spellings of the same key")

func (c *Codec) decodeItems(dst reflect.Value, n *tree.Node) error {
	items, err := itemsOf(n)
	if err == nil {
		err = c.Store(dst, items, false)
	}
	if err == nil && reflect.Indirect(dst).Len() < len(items) {
		return errSameKey
	}
	return err
}

func (c *Codec) gather(dst reflect.Value, n *tree.Node) error {
	items, err := itemsOf(n)
	if v := reflect.Indirect(dst); v.IsValid() {
		v.SetZero()
	}
	for i := 0; i < len(items) && err == nil; i++ {
		err = c.Add(dst, items[i].Text)
	}
	return err
}

// parseScalar is Parse, but gives text from a file a second try in the command
// line's spelling. Kind is tree.Null for other text.
func (c *Codec) parseScalar(dst reflect.Value, text string, kind tree.Kind) error {
	err := c.Parse(dst, text)
	if err == nil || kind == tree.Null || c.Item != nil {
		return err
	}
	other := text
	if _, leaf := c.Leaf(dst.Type()); reflect.Int <= leaf.Kind() && leaf.Kind() <= reflect.Float64 && !c.InPlace {
		other = plainNumber(text, kind)
	}
	if c.Choices != nil {
		other = strings.TrimSpace(other)
	}
	if other == text {
		return err
	}
	return c.Parse(dst, other)
}

// plainNumber spells a file's number as strconv would: an integer as its decimal
// digits, even if it was written 8080.0 or 1e6, and .inf as inf.
func plainNumber(text string, kind tree.Kind) string {
	plain := strings.ToLower(strings.ReplaceAll(strings.TrimPrefix(text, "+"), "_", ""))
	digits, negative := strings.CutPrefix(plain, "-")
	switch n, err := strconv.ParseUint(digits, 0, 64); {
	case kind == tree.Int && err == nil:
		digits = strconv.FormatUint(n, 10)
	case kind != tree.Float || tree.NumberKind(plain) != tree.Float && !strings.Contains(plain, "n"): // as 08 is to YAML
		return text
	case strings.HasSuffix(digits, "nan"):
		return "nan"
	case strings.HasSuffix(digits, "inf"):
		digits = "inf"
	default:
		if digits = wholeDigits(digits); digits == "" {
			return plain
		}
	}
	if negative && digits != "0" {
		return "-" + digits
	}
	return digits
}

// wholeDigits returns the digits of an unsigned number such as 1.5e3, or "" if it is not whole.
func wholeDigits(number string) string {
	const farthest = 400 // beyond any float
	d, rest, ok := CutDecimal(number)
	shift, err := strconv.Atoi(strings.TrimPrefix(rest, "e"))
	if !ok || rest != "" && (err != nil || shift < -farthest || shift > farthest) {
		return ""
	}
	digits, point := d.Whole+d.Fraction+strings.Repeat("0", max(shift, 0)), max(len(d.Whole)+shift, 0)
	if strings.Trim(digits[point:], "0") != "" {
		return ""
	}
	if digits = strings.TrimLeft(digits[:point], "0"); digits == "" {
		return "0"
	}
	return digits
}
