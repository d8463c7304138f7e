// Package model holds what a config declares: its structs, fields and commands,
// with their names, variables and keys. Bind builds the model, and after that it is
// only read. What happens to the fields of an actual struct is package state's.
//
// It is tested through the public API: by the root's bind_test.go and command_test.go,
// and by configfile/keys_test.go.
package model

import (
	"reflect"
	"strings"

	"github.com/flagbind/flagbind/internal/codec"
	"github.com/flagbind/flagbind/internal/tag"
)

// A Struct is one struct of a config: the config itself, one nested in it, a
// command's, or the element of a list or a map.
type Struct struct {
	Type    reflect.Type
	Name    string   // of the Go field; with no Parent, what paths start with
	Tag     *tag.Tag // of that field
	Command *Command // that it belongs to; nil in an Element
	Scope

	Parent   *Struct // the struct that it is a field of, or nil
	Children []*Struct
	Index    int // of its field in Parent
	ID       int // among all the Structs of its config or its Element

	Embedded  bool
	IsCommand bool // it is a command's own struct
	Optional  bool // its pointer was nil, and stays so until something in it is set
	Allocated bool // its pointer was nil, but default:"{}" allocates it
}

// NewStruct returns a Struct that is not a field of another.
func NewStruct(typ reflect.Type, scope Scope) *Struct {
	s := &Struct{Type: typ, Name: typ.Name(), Scope: scope}
	if s.Name == "" {
		s.Name = "struct"
	}
	return s
}

// AddChild adds the Struct of a field that is a struct or a pointer to one.
func (s *Struct) AddChild(sf *reflect.StructField, t *tag.Tag) *Struct {
	child := &Struct{
		Type:     codec.Indirect(sf.Type),
		Name:     sf.Name,
		Tag:      t,
		Command:  s.Command,
		Scope:    s.Scope,
		Parent:   s,
		Index:    sf.Index[0],
		Embedded: sf.Anonymous,
	}
	s.Children = append(s.Children, child)
	return child
}

// Path returns where the struct is in the config, as in Config.DB.
func (s *Struct) Path() string {
	if s.Parent == nil {
		return s.Name
	}
	return s.Parent.Path() + "." + s.Name
}

// IsWithin reports whether s, or a struct around it, has the given type.
func (s *Struct) IsWithin(typ reflect.Type) bool {
	return s != nil && (s.Type == typ || s.Parent.IsWithin(typ))
}

// IsTop reports whether s is the outermost struct of its command or its Element.
func (s *Struct) IsTop() bool { return s.Parent == nil || s.IsCommand }

// NilSection returns the innermost struct of s and those around it, within their command
// or their Element, that stays nil until something in it is set. It returns nil if there is none.
func (s *Struct) NilSection() *Struct {
	for ; !s.IsTop(); s = s.Parent {
		if s.Optional {
			return s
		}
	}
	return nil
}

// Label returns a nested struct as messages name it: by the start of its flags' names, if it adds to that.
func (s *Struct) Label() string {
	if s.Prefix == s.Parent.Prefix {
		return s.Name
	}
	return strings.TrimSuffix(s.Prefix, s.Nest)
}

// Contains reports whether inner is s, or is nested in it.
func (s *Struct) Contains(inner *Struct) bool {
	return inner != nil && (inner == s || s.Contains(inner.Parent))
}

// Each visits s and all the structs inside it.
func (s *Struct) Each(visit func(*Struct)) {
	visit(s)
	for _, child := range s.Children {
		child.Each(visit)
	}
}

// In finds the struct in top, a value of the outermost Struct.
// The result is invalid if a nil pointer is in the way.
func (s *Struct) In(top reflect.Value) reflect.Value {
	if s.Parent == nil {
		return top
	}
	parent := s.Parent.In(top)
	if !parent.IsValid() {
		return parent
	}
	return reflect.Indirect(parent.Field(s.Index))
}

// GroupOf returns the section of help for a field of s with the given tag.
func (s *Struct) GroupOf(t *tag.Tag) string {
	if t.Has(tag.Group) {
		return t.Text(tag.Group)
	}
	return s.Group
}
