package model

import (
	"reflect"

	"github.com/flagbind/flagbind/internal/codec"
	"github.com/flagbind/flagbind/internal/tag"
)

// HasSecretInside reports whether a field that is tagged as a secret has a value anywhere in v: also
// behind an interface, or unexported. A method that prints v may show it.
func HasSecretInside(v reflect.Value) bool {
	return secretFinder{seen: map[visited]bool{}}.finds(v)
}

type secretFinder struct {
	seen     map[visited]bool // pointers, maps and lists may lead in a circle
	isLocked bool             // it is inside a struct with a lock, whose maps another goroutine may be writing
}

type visited struct {
	address uintptr
	length  int
	typ     reflect.Type
}

func (s secretFinder) finds(v reflect.Value) (found bool) {
	switch v.Kind() {
	case reflect.Interface:
		return s.finds(v.Elem())
	case reflect.Pointer:
		return s.enters(v, 0) && s.finds(v.Elem())
	case reflect.Struct:
		s.isLocked = s.isLocked || codec.Synchronizes(v.Type())
		for i := 0; i < v.NumField() && !found && !codec.IsFromSync(v.Type()); i++ {
			found = !v.Field(i).IsZero() && IsSecret(v.Type().Field(i)) || s.finds(v.Field(i))
		}
	case reflect.Slice, reflect.Array:
		isNew := v.Kind() == reflect.Array || s.enters(v, v.Len())
		for i := 0; isNew && i < v.Len() && !found; i++ {
			found = s.finds(v.Index(i))
		}
	case reflect.Map:
		isNew := !s.isLocked && s.enters(v, 0)
		for it := v.MapRange(); isNew && !found && it.Next(); {
			found = s.finds(it.Key()) || s.finds(it.Value())
		}
	}
	return found
}

// enters reports whether v has not been looked into before.
func (s secretFinder) enters(v reflect.Value, length int) bool {
	id := visited{v.Pointer(), length, v.Type()}
	isNew := !s.seen[id]
	s.seen[id] = true
	return isNew
}

// IsSecret reports whether a struct field, bound or not, is tagged as a secret.
func IsSecret(sf reflect.StructField) bool {
	t, _ := tag.Parse(string(sf.Tag), sf.Name)
	return t.Has(tag.Secret)
}

// PrintsSecret reports whether v, a value of the field, has a part that its own
// methods print, and that HasSecretInside.
func (f *Field) PrintsSecret(v reflect.Value) (found bool) {
	if leaf, _ := f.Codec.Leaf(f.Type()); leaf.Plain || f.Has(tag.Secret) {
		return false
	}
	_ = f.Codec.Each(v, func(v reflect.Value) error { // It never stops early.
		if f.Element() == nil {
			found = found || HasSecretInside(v)
			return nil
		}
		for _, inner := range f.Element().Fields {
			value := inner.In(v)
			found = found || value.IsValid() && inner.PrintsSecret(value)
		}
		return nil
	})
	return found
}
