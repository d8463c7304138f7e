package model

import (
	"reflect"

	"github.com/flagbind/flagbind/internal/codec"
	"github.com/flagbind/flagbind/internal/keys"
	"github.com/flagbind/flagbind/internal/match"
	"github.com/flagbind/flagbind/internal/tag"
	"github.com/flagbind/flagbind/internal/tree"
)

// An Element is the struct type inside a list or a map. One serves for all the
// values of that type in its field. It is the match.Fields for their keys.
type Element struct {
	*keys.Table[*Field]
	Struct      *Struct
	Fields      []*Field // those of nested structs too
	Structs     int      // how many it is made of
	HoldsSecret bool     // at any depth
}

// NewElement returns the Element of a struct whose fields have been walked.
func NewElement(s *Struct, fields []*Field) *Element {
	e := &Element{Table: keys.NewTable[*Field](len(fields)), Struct: s, Fields: fields}
	s.Each(func(*Struct) { e.Structs++ })

	for i, f := range fields {
		f.Position = int32(i)
		e.HoldsSecret = e.HoldsSecret || f.HoldsSecret()
		for _, key := range f.Keys() {
			AddKey(e.Table, f, keys.Name[*Field]{Target: f, Name: key, Listed: !f.Unlisted(), Path: true})
		}
		for _, name := range append([]string{f.Name}, f.Aliases()...) {
			AddKey(e.Table, f, keys.Name[*Field]{Target: f, Name: name, Listed: !f.Unlisted()})
		}
		AddFurtherKeys(e.Table, f, keys.Name[*Field]{Target: f, Listed: !f.Unlisted()})
	}
	return e
}

// ElementOf returns the Element that a codec is for, or nil if it is not a struct's.
func ElementOf(c *codec.Codec) *Element {
	e, _ := c.Element.(*Element)
	return e
}

// Shape says what a field can hold.
func (e *Element) Shape(f *Field) match.Shape {
	switch {
	case f.Codec.Shape == codec.Map:
		return match.Map
	case f.Codec.Shape == codec.List:
		return match.List
	case f.Codec.Any:
		return match.Any
	case f.Codec.GathersUses(f.Type()):
		return match.Gathering
	}
	return match.Single
}

// HasFlag reports whether one of the fields answers to a name, as a requires tag gives it.
func (e *Element) HasFlag(name string) bool { return FlagNamed(e.Fields, name) != nil }

// ListedKeys returns the usual keys of the fields that help shows.
func (e *Element) ListedKeys() (keys []string) {
	for _, f := range e.Fields {
		if !f.Unlisted() {
			keys = append(keys, f.Key())
		}
	}
	return keys
}

// CutField finds the field that a dotted key starts with. Only a map leaves a rest.
func (e *Element) CutField(key string) (field *codec.Codec, name, rest string) {
	if found, _ := e.Find(nil, key); len(found) == 1 {
		return found[0].Target.Codec, key, ""
	}
	for end := 0; end < len(key); end++ {
		if key[end] != '.' {
			continue
		}
		found, isSection := e.Find(nil, key[:end])
		if len(found) == 1 && found[0].Target.Codec.Shape == codec.Map {
			return found[0].Target.Codec, key[:end], key[end+1:]
		}
		if !isSection {
			break
		}
	}
	return nil, key, ""
}

// EachValue visits the fields of the struct v, but for those behind a nil pointer.
func (e *Element) EachValue(v reflect.Value, visit func(*codec.Codec, reflect.Value)) {
	for _, f := range e.Fields {
		if value := f.In(v); value.IsValid() {
			visit(f.Codec, value)
		}
	}
}

// Pairs returns the struct v as keys and values, with no secret among them.
func (e *Element) Pairs(v reflect.Value, format codec.Formatter) (pairs []tree.Node) {
	for _, f := range e.Fields {
		value := f.In(v)
		if !value.IsValid() {
			continue
		}
		// A zero can be left out, unless the field would then get a default or be missed.
		if !value.IsZero() || f.Has(tag.Default|tag.Required) {
			pairs = append(pairs, tree.Node{Key: f.Name, Text: f.FormatWith(format, value)})
		}
	}
	return pairs
}
