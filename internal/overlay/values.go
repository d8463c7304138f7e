package overlay

import (
	"encoding"
	"math"
	"reflect"
	"time"

	"github.com/flagbind/flagbind/internal/codec"
)

// A copier copies as much of a value as a decoder could write to.
type copier struct {
	bound  map[reflect.Type]bool // the structs that have flags
	copies map[pointer]reflect.Value

	isLight bool // it leaves large lists and maps empty
}

type pointer struct {
	address uintptr
	typ     reflect.Type
}

// copyOf returns an addressable copy of v.
func (o *Overlay) copyOf(v reflect.Value) reflect.Value {
	c := copier{bound: o.bound, copies: map[pointer]reflect.Value{}}
	return c.copyOf(v, exported)
}

// lightCopyOf is copyOf for a run whose result is thrown away. To copy a map that grows with
// each file would cost the square of their number.
func (o *Overlay) lightCopyOf(v reflect.Value) reflect.Value {
	c := copier{bound: o.bound, copies: map[pointer]reflect.Value{}, isLight: true}
	return c.copyOf(v, exported)
}

// A visibility says how a value was reached. Only a type's own methods can write to
// an unexported field, and a pointer there is more likely to be shared than to be filled.
type visibility bool

const (
	exported   visibility = true
	unexported visibility = false
)

func (c copier) copyOf(v reflect.Value, seen visibility) reflect.Value {
	copied := codec.Copy(v)
	c.unshare(copied, seen)
	return copied
}

// unshare gives v storage of its own.
func (c copier) unshare(v reflect.Value, seen visibility) {
	if c.isLight && isLarge(v) {
		v.SetZero()
	}

	switch v.Kind() {
	case reflect.Struct:
		for i := 0; i < v.NumField() && !codec.IsFromSync(v.Type()); i++ {
			sf := v.Type().Field(i)
			c.unshare(field(v, i), seen && visibility(sf.IsExported() || sf.Anonymous))
		}
	case reflect.Array:
		c.unshareItems(v, seen)
	case reflect.Slice:
		if !v.IsNil() {
			v.Set(reflect.AppendSlice(reflect.MakeSlice(v.Type(), 0, v.Len()), v))
			c.unshareItems(v, seen)
		}
	case reflect.Map:
		c.unshareMap(v, seen)
	case reflect.Interface:
		if !v.IsNil() && seen == exported {
			v.Set(c.copyOf(v.Elem(), seen))
		}
	case reflect.Pointer:
		if !v.IsNil() && seen == exported && !c.isHandle(v.Type().Elem()) {
			c.unsharePointer(v)
		}
	}
}

func (c copier) unshareItems(v reflect.Value, seen visibility) {
	for i := 0; i < v.Len(); i++ {
		c.unshare(v.Index(i), seen)
	}
}

func (c copier) unshareMap(v reflect.Value, seen visibility) {
	if v.IsNil() {
		return
	}
	original := pointer{v.Pointer(), v.Type()}
	if !c.copies[original].IsValid() { // A map may hold itself.
		own := reflect.MakeMapWithSize(v.Type(), v.Len())
		c.copies[original] = own
		for it := v.MapRange(); it.Next(); {
			own.SetMapIndex(it.Key(), c.copyOf(it.Value(), seen))
		}
	}
	v.Set(c.copies[original])
}

func (c copier) unsharePointer(v reflect.Value) {
	original := pointer{v.Pointer(), v.Type()}
	if !c.copies[original].IsValid() {
		target := codec.Copy(v.Elem())
		c.copies[original] = target.Addr()
		c.unshare(target, exported)
	}
	v.Set(c.copies[original])
}

// isHandle reports whether a type is something in use, such as a connection, and no data for a decoder.
func (c copier) isHandle(typ reflect.Type) bool {
	_, parsesText := reflect.New(typ).Interface().(encoding.TextUnmarshaler)
	if typ.Kind() != reflect.Struct || c.bound[typ] || parsesText || DecodesItself(typ) {
		return false
	}
	for i := 0; i < typ.NumField(); i++ {
		if typ.Field(i).IsExported() {
			return codec.Synchronizes(typ)
		}
	}
	return true
}

// field returns a field of the addressable struct v, exported or not.
func field(v reflect.Value, index int) reflect.Value { return codec.Settable(v.Field(index)) }

// equal is reflect.DeepEqual for a value and a copy of it. To DeepEqual, one that
// holds a func or a NaN is not even equal to itself.
func equal(a, b reflect.Value) bool { return comparer{entered: map[[2]pointer]bool{}}.equal(a, b) }

// Alike is equal for a value and what a decoder has made of its text. It overlooks what no file
// could say: nil from empty, where a time's zone came from, and unexported fields beside exported ones.
func Alike(a, b reflect.Value) bool {
	return comparer{entered: map[[2]pointer]bool{}, isLoose: true}.equal(a, b)
}

// AlikeBut is Alike, and also overlooks some fields of the structs in the values.
func AlikeBut(a, b reflect.Value, overlooks func(reflect.StructField) bool) bool {
	return comparer{entered: map[[2]pointer]bool{}, isLoose: true, overlooks: overlooks}.equal(a, b)
}

// AlikeButForZeros is Alike for a value that has been made of only a part of b, and is zero elsewhere.
func AlikeButForZeros(a, b reflect.Value) bool {
	return comparer{entered: map[[2]pointer]bool{}, isLoose: true, mayLack: true}.equal(a, b)
}

type comparer struct {
	entered map[[2]pointer]bool // pairs of pointers and of maps, since they may lead in a circle
	isLoose bool
	mayLack bool // a zero in the first value counts as equal

	overlooks func(reflect.StructField) bool // may be nil
}

func (c comparer) equal(a, b reflect.Value) bool {
	if c.mayLack && a.IsValid() && a.IsZero() {
		return true
	}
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
		return c.sameLength(a, b) && (c.isKnown(a, b) || c.equalEntries(a, b))
	case reflect.Slice:
		return c.sameLength(a, b) && c.equalParts(a.Len(), a.Index, b.Index)
	case reflect.Array:
		return c.equalParts(a.Len(), a.Index, b.Index)
	case reflect.Struct:
		return c.equalStructs(a, b)
	}
	return a.Equal(b)
}

func (c comparer) sameLength(a, b reflect.Value) bool {
	return a.Len() == b.Len() && (c.isLoose || a.IsNil() == b.IsNil())
}

func (c comparer) equalStructs(a, b reflect.Value) bool {
	if c.isLoose && a.Type() == reflect.TypeOf(time.Time{}) && a.CanInterface() && b.CanInterface() {
		return a.Interface().(time.Time).Equal(b.Interface().(time.Time))
	}
	onlyVisible := c.isLoose && HasVisibleFields(a.Type())
	for i := 0; i < a.NumField(); i++ {
		sf := a.Type().Field(i)
		counts := !onlyVisible || sf.IsExported() || sf.Anonymous
		if onlyVisible && c.overlooks != nil && c.overlooks(sf) {
			continue
		}
		if counts && !c.equal(a.Field(i), b.Field(i)) {
			return false
		}
	}
	return true
}

// isKnown reports whether two pointers or maps need no look inside: they are the same, or have had one.
func (c comparer) isKnown(a, b reflect.Value) bool {
	pair := [2]pointer{{a.Pointer(), a.Type()}, {b.Pointer(), b.Type()}}
	if pair[0] == pair[1] || c.entered[pair] {
		return true
	}
	c.entered[pair] = true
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
