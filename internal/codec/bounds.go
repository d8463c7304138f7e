package codec

import (
	"fmt"
	"math"
	"reflect"
)

// Bounds are the inclusive limits of the numbers in a value.
type Bounds struct {
	codec, leaf *Codec
	low, high   reflect.Value // invalid if there is none
	want        string
}

// Bounds parses the limits for a value of type typ. A nil one does not apply.
func (c *Codec) Bounds(typ reflect.Type, low, high *string) (*Bounds, error) {
	leaf, leafType := c.Leaf(typ)
	b := &Bounds{codec: c, leaf: leaf}

	var lowText, highText string
	if low != nil {
		lowText = *low
		b.low = New(leafType)
		if err := b.parseLimit(b.low, lowText); err != nil {
			return nil, fmt.Errorf("min %q: %w", lowText, err)
		}
	}
	if high != nil {
		highText = *high
		b.high = New(leafType)
		if err := b.parseLimit(b.high, highText); err != nil {
			return nil, fmt.Errorf("max %q: %w", highText, err)
		}
	}

	if !inOrder(b.low, b.high) {
		return nil, fmt.Errorf("min %s is above max %s", lowText, highText)
	}
	b.want = DescribeBounds(lowText, highText)
	return b, nil
}

func (b *Bounds) parseLimit(dst reflect.Value, text string) error {
	if err := b.leaf.Parse(dst, text); err != nil {
		return err
	}
	if dst.CanFloat() && math.IsNaN(dst.Float()) {
		return Refuse(nil, "want a number")
	}
	return nil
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
