package overlay

import (
	"encoding"
	"reflect"

	"github.com/flagbind/flagbind/internal/codec"
)

// A copier copies as much of a value as a decoder could write to.
type copier struct {
	bound  map[reflect.Type]bool // the structs that have flags
	copies map[pointer]reflect.Value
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
