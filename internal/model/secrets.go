package model

import (
	"reflect"
	"slices"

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
			found = !v.Field(i).IsZero() && TagOf(v.Type().Field(i)).Has(tag.Secret) || s.finds(v.Field(i))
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

// TagOf returns the tag of a struct field that may not be bound, and so may have no Field.
func TagOf(sf reflect.StructField) *tag.Tag {
	t, _ := tag.Parse(string(sf.Tag), sf.Name)
	return &t
}

// PrintsSecret reports whether v, a value of the field, has a part that its own
// methods print, and that HasSecretInside.
func (f *Field) PrintsSecret(v reflect.Value) bool {
	if leaf, _ := f.Codec.Leaf(f.Type()); leaf.Plain || f.Has(tag.Secret) {
		return false
	}
	if f.Element() == nil {
		return slices.ContainsFunc(f.Codec.Values(v), HasSecretInside)
	}
	return f.InAnyElement(v, (*Field).PrintsSecret)
}
