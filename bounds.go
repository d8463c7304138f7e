package flagbind

import (
	"fmt"
	"reflect"
)

// bound returns the value of the min or max tag, or an invalid Value if there is none.
func (f *field) bound(key mark) (reflect.Value, error) {
	if !f.has(key) {
		return reflect.Value{}, nil
	}
	c, typ := f.single()
	v := newValue(typ)
	err := c.parse(v, f.text(key))
	if err == nil && !inOrder(v, v) {
		err = refuse(nil, "want a number")
	}
	if err != nil {
		return v, fmt.Errorf("%s %q: %w", key.rule().name, f.text(key), err)
	}
	return v, nil
}

// checkBoundTags checks that min and max parse, and leave room for a value.
func (f *field) checkBoundTags() error {
	low, err := f.bound(tagMin)
	if err != nil {
		return err
	}
	high, err := f.bound(tagMax)
	if err == nil && !inOrder(low, high) {
		err = fmt.Errorf("min %s is above max %s", f.text(tagMin), f.text(tagMax))
	}
	return err
}

// checkBounds looks in v, a value of the field's type, for a single value that
// is out of bounds, and returns it as text.
func (f *field) checkBounds(v reflect.Value) (culprit string, err error) {
	if !f.has(tagMin | tagMax) {
		return "", nil
	}
	low, _ := f.bound(tagMin) // checkBoundTags has seen both parse
	high, _ := f.bound(tagMax)
	err = eachValue(f.codec, v, func(v reflect.Value) error {
		if inOrder(low, v) && inOrder(v, high) {
			return nil
		}
		c, _ := f.single()
		culprit = c.format(v)
		return refuse(nil, "want %s", describeBounds(f.text(tagMin), f.text(tagMax)))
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

func describeBounds(low, high string) string {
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
