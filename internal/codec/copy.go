package codec

import (
	"encoding"
	"reflect"
)

// New returns an addressable zero value.
func New(typ reflect.Type) reflect.Value { return reflect.New(typ).Elem() }

// Copy returns an addressable, shallow copy of v.
func Copy(v reflect.Value) reflect.Value {
	c := New(v.Type())
	c.Set(v)
	return c
}

// Settable returns the addressable v itself, in a form that may be read and set
// even if it was reached through an unexported field.
func Settable(v reflect.Value) reflect.Value {
	return reflect.NewAt(v.Type(), v.Addr().UnsafePointer()).Elem()
}

// clone is Copy, but a slice or a map gets storage of its own.
func clone(v reflect.Value) reflect.Value {
	c := Copy(v)
	switch {
	case v.Kind() == reflect.Slice && !v.IsNil():
		c.Set(reflect.AppendSlice(reflect.MakeSlice(v.Type(), 0, v.Len()), v))
	case v.Kind() == reflect.Map && !v.IsNil():
		c.Set(reflect.MakeMapWithSize(v.Type(), v.Len()))
		copyMap(c, v)
	}
	return c
}

func copyMap(dst, src reflect.Value) {
	for it := src.MapRange(); it.Next(); {
		dst.SetMapIndex(it.Key(), it.Value())
	}
}

// Keep returns a function that gives back a value equal to v, however much has
// been parsed into v meanwhile. A shared flag.Value gets its old contents too.
func (c *Codec) Keep(v reflect.Value) func() reflect.Value {
	if c.Shared && !v.IsNil() {
		pointer := Copy(v)
		contents := c.Elem.Keep(v.Elem())
		return func() reflect.Value {
			// The program may be reading through the pointer, so that is written to only once a load has succeeded.
			if !c.InPlace {
				return Copy(contents()).Addr()
			}
			pointer.Elem().Set(contents())
			return pointer
		}
	}
	if c.InPlace { // Only a Set method changes a slice or a map where it lies.
		kept := clone(v)
		return func() reflect.Value { return clone(kept) }
	}
	kept := Copy(v)
	return func() reflect.Value { return kept }
}

// Save returns a function that undoes any change to v, to what it points to, and
// to the items and fields inside it. It does not look inside a single value.
func (c *Codec) Save(v reflect.Value) (restore func()) {
	header := Copy(v)
	contents := clone(v)
	parts := c.saveParts(v)

	return func() {
		// Storage that is intact is not written to: a copy of the config may be reading it.
		if c.InPlace || !hasSameStorage(v, header) || !equal(v, header) {
			v.Set(header)
		}
		if v.Kind() == reflect.Slice && !equal(v, contents) {
			reflect.Copy(v, contents)
		} else if v.Kind() == reflect.Map && !equal(v, contents) {
			v.Clear()
			copyMap(v, contents)
		}
		for _, restore := range parts {
			restore()
		}
	}
}

// saveParts saves what v points to, or those of its items that have parts in turn.
func (c *Codec) saveParts(v reflect.Value) (restores []func()) {
	switch {
	case c.Elem != nil:
		// A failed load never writes to it.
		isLeftAlone := c.Shared && !c.InPlace && isConcurrent(v.Type().Elem())
		if !v.IsNil() && !isLeftAlone {
			restores = append(restores, c.Elem.Save(v.Elem()))
		}
	case c.Element != nil:
		c.Element.EachValue(v, func(field *Codec, value reflect.Value) {
			restores = append(restores, field.Save(value))
		})
	case c.Any:
		switch v.Interface().(type) {
		case map[string]any:
			restores = append(restores, Collection(&stringCodec, c, "").Save(Copy(v.Elem())))
		case []any:
			restores = append(restores, Collection(nil, c, "").Save(Copy(v.Elem())))
		}
	case c.Shape == List && c.Item.hasParts():
		for i := 0; i < v.Len(); i++ {
			restores = append(restores, c.Item.Save(v.Index(i)))
		}
	case c.Shape == Map && c.Item.hasParts():
		for it := v.MapRange(); it.Next(); {
			restores = append(restores, c.Item.Save(Copy(it.Value())))
		}
	}
	return restores
}

func equal(a, b reflect.Value) bool { return reflect.DeepEqual(a.Interface(), b.Interface()) }

// hasSameStorage reports whether two pointers, maps or slices lead to the same place. Other values do.
func hasSameStorage(a, b reflect.Value) bool {
	switch a.Kind() {
	case reflect.Pointer, reflect.Map, reflect.Slice:
		return a.UnsafePointer() == b.UnsafePointer()
	}
	return true
}

func (c *Codec) hasParts() bool { return c.Elem != nil || c.Item != nil || c.Nested }

// Indirect returns the type that a pointer points to, or any other type as it is.
func Indirect(typ reflect.Type) reflect.Type {
	if typ.Kind() == reflect.Pointer {
		return typ.Elem()
	}
	return typ
}

// WriteThrough gives what the pointer live leads to the value that from leads to.
// A type that other goroutines may be using is written to by its own method.
func (c *Codec) WriteThrough(live, from reflect.Value) {
	if typ := live.Type().Elem(); isConcurrent(typ) {
		text := c.Format(from)
		// The trial shows that the text is true to the value.
		trial := reflect.New(typ)
		if unmarshal(trial, text) && c.Format(trial) == text && unmarshal(live, text) {
			return
		}
	}
	live.Elem().Set(from.Elem())
}

func unmarshal(pointer reflect.Value, text string) (ok bool) {
	u, ok := pointer.Interface().(encoding.TextUnmarshaler)
	return ok && OrZero(func() bool { return u.UnmarshalText([]byte(text)) == nil })
}

// isConcurrent reports whether a type holds a lock or an atomic, or a pointer to one.
func isConcurrent(typ reflect.Type) bool {
	for i := 0; typ.Kind() == reflect.Struct && i < typ.NumField(); i++ {
		if field := typ.Field(i).Type; field.Kind() == reflect.Pointer && Synchronizes(field.Elem()) {
			return true
		}
	}
	return Synchronizes(typ)
}

// Synchronizes reports whether a type holds state that other goroutines may be using.
func Synchronizes(typ reflect.Type) bool {
	if IsFromSync(typ) {
		return true
	}
	for i := 0; typ.Kind() == reflect.Struct && i < typ.NumField(); i++ {
		if Synchronizes(typ.Field(i).Type) {
			return true
		}
	}
	return false
}

// IsFromSync reports whether a type is a lock or an atomic.
func IsFromSync(typ reflect.Type) bool {
	return typ.PkgPath() == "sync" || typ.PkgPath() == "sync/atomic"
}
