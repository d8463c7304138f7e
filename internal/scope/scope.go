// Package scope keeps track of the structs that a config is made of: where each
// one is, whether a nil pointer stands in its way, and how to call its methods.
package scope

import (
	"fmt"
	"reflect"
)

// A Scope is one struct in the config: the root, a nested one, or a command's.
//
// Where the config has a nil pointer, the Scope is a stand-in, which the fields
// are bound to. The pointer gets its address when it is attached.
type Scope struct {
	Value  reflect.Value // the struct
	Parent *Scope
	Name   string // of the Go field, or of the root's type

	children  []*Scope
	index     int // of the field in the parent
	embedded  bool
	command   bool // it is checked and pruned apart from its parent
	optional  bool // its pointer was nil
	allocated bool // its pointer was nil, and is to be nil no more
}

// New returns the Scope of a config.
func New(v reflect.Value) *Scope {
	s := &Scope{Value: v, Name: v.Type().Name()}
	if s.Name == "" {
		s.Name = "struct"
	}
	return s
}

// Enter returns the Scope of a field that is a struct or a pointer to one.
func (s *Scope) Enter(sf *reflect.StructField, command bool) (*Scope, error) {
	child := &Scope{Parent: s, Name: sf.Name, index: sf.Index[0], embedded: sf.Anonymous, command: command}
	switch v := child.holder(); {
	case v.Kind() != reflect.Pointer:
		child.Value = v
	case s.Within(sf.Type.Elem()):
		return nil, fmt.Errorf(`recursive type %s: skip the field with flag:"-"`, sf.Type.Elem())
	case !v.IsNil():
		child.Value = v.Elem()
	case !v.CanSet():
		return nil, fmt.Errorf("cannot allocate the unexported %s: set the pointer before Bind, or embed by value", sf.Type)
	default:
		child.Value, child.optional = reflect.New(sf.Type.Elem()).Elem(), true
	}
	s.children = append(s.children, child)
	return child, nil
}

// holder returns the field that holds the struct, or points to it.
func (s *Scope) holder() reflect.Value { return s.Parent.Value.Field(s.index) }

// Field returns the declaration of that field.
func (s *Scope) Field() reflect.StructField { return s.Parent.Value.Type().Field(s.index) }

// Within reports whether s, or a struct around it, has the given type.
func (s *Scope) Within(typ reflect.Type) bool {
	return s != nil && (s.Value.Type() == typ || s.Parent.Within(typ))
}

// Path returns where the struct is in the config, as in Config.DB.
func (s *Scope) Path() string {
	if s.Parent == nil {
		return s.Name
	}
	return s.Parent.Path() + "." + s.Name
}

// Pointer returns a pointer to the struct, for calling its methods. It returns
// nil for an unexported embedded struct, which reflection may not hand out.
func (s *Scope) Pointer() any {
	if p := s.Value.Addr(); p.CanInterface() {
		return p.Interface()
	}
	return nil
}

// Allocate gives a nil pointer its struct for good.
func (s *Scope) Allocate() {
	if s.optional {
		s.optional, s.allocated = false, true
		s.holder().Set(s.Value.Addr())
	}
}

// Attach makes the struct reachable from the config.
func (s *Scope) Attach() {
	for ; s != nil; s = s.Parent {
		if s.optional {
			s.holder().Set(s.Value.Addr())
		}
	}
}

// Present reports whether the struct is reachable from the config.
func (s *Scope) Present() bool {
	return s == nil || !(s.optional && s.holder().IsNil()) && s.Parent.Present()
}

// A Set holds the stand-ins that are in use.
type Set map[*Scope]bool

// Add records that s is in use, and so the structs around it.
func (used Set) Add(s *Scope) {
	for ; s != nil; s = s.Parent {
		if s.optional {
			used[s] = true
		}
	}
}

// Has reports whether s is present when only the stand-ins in use are attached.
func (used Set) Has(s *Scope) bool {
	return s == nil || (!s.optional || used[s]) && used.Has(s.Parent)
}

// Prune returns to nil the pointers to stand-ins that are not in use, in s and in
// the structs nested in it. The program may still hold such a struct, so it is left
// as it is. A zero one takes its place, and is added to renewed with all inside it.
func (s *Scope) Prune(used, renewed Set) {
	if s.optional && !used[s] {
		if p := s.holder(); p.UnsafePointer() == s.Value.Addr().UnsafePointer() {
			p.SetZero()
			s.MoveTo(reflect.New(s.Value.Type()).Elem())
			s.each(func(s *Scope) { renewed[s] = true })
		}
		return
	}
	for _, child := range s.children {
		if !child.command {
			child.Prune(used, renewed)
		}
	}
}

// MoveTo makes s stand for v, another struct of its type. A nil pointer in v gets a zero stand-in.
func (s *Scope) MoveTo(v reflect.Value) {
	s.Value = v
	for _, child := range s.children {
		v := reflect.Indirect(child.holder())
		if !v.IsValid() {
			if v = reflect.New(child.Value.Type()).Elem(); child.allocated {
				child.holder().Set(v.Addr())
			}
		}
		child.MoveTo(v)
	}
}

// In returns the struct that s would stand for if the outermost Scope were moved
// to top, and changes nothing. The result is invalid if a nil pointer is in the way.
func (s *Scope) In(top reflect.Value) reflect.Value {
	if s.Parent == nil {
		return top
	}
	if top = s.Parent.In(top); !top.IsValid() {
		return top
	}
	return reflect.Indirect(top.Field(s.index))
}

func (s *Scope) each(visit func(*Scope)) {
	visit(s)
	for _, child := range s.children {
		child.each(visit)
	}
}
