package codec

import (
	"encoding"
	"reflect"
)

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
