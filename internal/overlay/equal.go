package overlay

import (
	"math"
	"reflect"
)

// equal is reflect.DeepEqual for a value and a copy of it. To DeepEqual, one that
// holds a func or a NaN is not even equal to itself.
func equal(a, b reflect.Value) bool { return comparer{}.equal(a, b) }

// A comparer holds the pairs of pointers and of maps that it has entered, since they may lead in a circle.
type comparer map[[2]pointer]bool

func (c comparer) equal(a, b reflect.Value) bool {
	if !a.IsValid() || !b.IsValid() || a.Type() != b.Type() {
		return !a.IsValid() && !b.IsValid()
	}
	switch a.Kind() {
	case reflect.Func:
		return a.Pointer() == b.Pointer()
	case reflect.Float32, reflect.Float64:
		return math.Float64bits(a.Float()) == math.Float64bits(b.Float())
	case reflect.Interface:
		return c.equal(a.Elem(), b.Elem())
	case reflect.Pointer:
		return a.IsNil() == b.IsNil() && (c.isKnown(a, b) || c.equal(a.Elem(), b.Elem()))
	case reflect.Map:
		return a.IsNil() == b.IsNil() && a.Len() == b.Len() && (c.isKnown(a, b) || c.equalEntries(a, b))
	case reflect.Slice:
		return a.IsNil() == b.IsNil() && a.Len() == b.Len() && c.equalParts(a.Len(), a.Index, b.Index)
	case reflect.Array:
		return c.equalParts(a.Len(), a.Index, b.Index)
	case reflect.Struct:
		return c.equalParts(a.NumField(), a.Field, b.Field)
	}
	return a.Equal(b)
}

// isKnown reports whether two pointers or maps need no look inside: they are the same, or have had one.
func (c comparer) isKnown(a, b reflect.Value) bool {
	pair := [2]pointer{{a.Pointer(), a.Type()}, {b.Pointer(), b.Type()}}
	if pair[0] == pair[1] || c[pair] {
		return true
	}
	c[pair] = true
	return false
}

func (c comparer) equalParts(n int, a, b func(i int) reflect.Value) bool {
	for i := 0; i < n; i++ {
		if !c.equal(a(i), b(i)) {
			return false
		}
	}
	return true
}

func (c comparer) equalEntries(a, b reflect.Value) bool {
	for it := a.MapRange(); it.Next(); {
		if !c.equal(it.Value(), b.MapIndex(it.Key())) {
			return false
		}
	}
	return true
}
