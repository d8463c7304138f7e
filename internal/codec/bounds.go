package codec

import (
	"fmt"
	"reflect"
)

// Bounds are the inclusive limits of the numbers in a value.
type Bounds struct {
	codec, leaf *Codec
	low, high   reflect.Value // invalid if there is none
	want        string
}

// Bounds parses the limits for a value of type typ. A nil one does not apply.
func (c *Codec) Bounds(typ reflect.Type, low, high *string) (b *Bounds, err error) {
	b = &Bounds{codec: c}
	b.leaf, typ = c.Leaf(typ)
	var texts [2]string
	var values [2]reflect.Value
	for i, text := range [...]*string{low, high} {
		if text == nil {
			continue
		}
		texts[i], values[i] = *text, New(typ)
		if err = b.leaf.Parse(values[i], *text); err == nil && !inOrder(values[i], values[i]) {
			err = Refuse(nil, "want a number")
		}
		if err != nil {
			return b, fmt.Errorf("%s %q: %w", [...]string{"min", "max"}[i], *text, err)
		}
	}
	if b.low, b.high, b.want = values[0], values[1], DescribeBounds(texts[0], texts[1]); !inOrder(b.low, b.high) {
		err = fmt.Errorf("min %s is above max %s", texts[0], texts[1])
	}
	return b, err
}

// Check looks in v for a single value that is out of bounds, and returns it as text.
func (b *Bounds) Check(v reflect.Value) (culprit string, err error) {
	if b == nil {
		return "", nil
	}
	err = b.codec.Each(v, func(v reflect.Value) error {
		if inOrder(b.low, v) && inOrder(v, b.high) {
			return nil
		}
		culprit = b.leaf.Format(v)
		return Refuse(nil, "want %s", b.want)
	})
	return culprit, err
}

// inOrder reports whether a <= b. A missing bound is in order with anything,
// and NaN with nothing.
func inOrder(a, b reflect.Value) bool {
	switch {
	case !a.IsValid() || !b.IsValid():
		return true
	case a.CanInt():
		return a.Int() <= b.Int()
	case a.CanUint():
		return a.Uint() <= b.Uint()
	}
	return a.Float() <= b.Float()
}

// DescribeBounds words limits, of which one may be "".
func DescribeBounds(low, high string) string {
	switch {
	case low != "" && high != "":
		return low + " to " + high
	case low != "":
		return "at least " + low
	case high != "":
		return "at most " + high
	}
	return ""
}
