// Package state holds what has happened to a config since Bind: where its structs
// are, which nil pointers have been given one, and what has set each field.
package state

import (
	"reflect"
	"unsafe"

	"github.com/flagbind/flagbind/internal/model"
)

// An Instance is a model applied to one value: the program's config, or one element of a list or a map.
//
// Where the value has a nil pointer to a struct, the fields are bound to a stand-in.
// The pointer gets the stand-in's address once that is attached.
type Instance struct {
	shared  sharedPointers
	structs []structState // by the ID of each model.Struct

	// assigned has the structs whose nil pointers the program has given a value.
	assigned map[*model.Struct]assignment
}

type structState struct {
	value  reflect.Value
	fields []Field // by their indexes in the Go struct; made when the first is asked for

	wasNil bool // the last load has left its pointer nil
}

// An assignment is a struct that the program has put in the place of a stand-in.
type assignment struct {
	pointer unsafe.Pointer
	// byValidate says that a Validate method has assigned it. The next load starts without
	// it, as a new process would, and Validate may then assign it again.
	byValidate bool
	// isLate says that the program has assigned it after a load, and that it still lacks its defaults.
	isLate   bool
	wasEmpty bool
}

// OfElement returns the Instance for v, a struct in a list or a map.
func OfElement(e *model.Element, v reflect.Value) *Instance {
	in := &Instance{structs: make([]structState, e.Structs)}
	in.locate(e.Struct, v)
	return in
}

// Add adds a struct that Bind has come to, and returns its ID.
func (in *Instance) Add(v reflect.Value) (id int) {
	in.structs = append(in.structs, structState{value: v})
	return len(in.structs) - 1
}

// locate records that s is v, and finds the structs inside it. A nil pointer gets a zero stand-in.
func (in *Instance) locate(s *model.Struct, v reflect.Value) {
	in.structs[s.ID].value = v
	for _, child := range s.Children {
		inner := reflect.Indirect(in.holder(child))
		if !inner.IsValid() {
			inner = reflect.New(child.Type).Elem()
			if child.Allocated {
				in.holder(child).Set(inner.Addr())
			}
		}
		in.locate(child, inner)
	}
}

// Struct returns the struct itself, or its stand-in.
func (in *Instance) Struct(s *model.Struct) reflect.Value { return in.structs[s.ID].value }

// holder returns the field that holds the struct, or points to it.
func (in *Instance) holder(s *model.Struct) reflect.Value { return in.Struct(s.Parent).Field(s.Index) }

// Pointer returns a pointer to the struct, for calling its methods. It returns
// nil for an unexported embedded struct, which reflection may not hand out.
func (in *Instance) Pointer(s *model.Struct) any {
	if p := in.Struct(s).Addr(); p.CanInterface() {
		return p.Interface()
	}
	return nil
}

// Field returns the state of a field.
func (in *Instance) Field(declared *model.Field) *Field {
	s := &in.structs[declared.Struct.ID]
	if s.fields == nil {
		s.fields = make([]Field, s.value.NumField())
	}
	f := &s.fields[declared.Index]
	if f.Field == nil {
		f.Field = declared
		f.Instance = in
	}
	return f
}

// Allocate points the struct's own pointer at it.
func (in *Instance) Allocate(s *model.Struct) { in.holder(s).Set(in.Struct(s).Addr()) }

// Follow takes up what the program has assigned since Bind to a nil pointer on the way to s.
// The fields are then in that struct, with the values that it has.
func (in *Instance) Follow(s *model.Struct) {
	if s.Parent == nil {
		return
	}
	in.Follow(s.Parent)
	if in.isAssigned(s) {
		in.note(s, assignment{
			pointer:  in.holder(s).UnsafePointer(),
			isLate:   in.structs[s.ID].wasNil,
			wasEmpty: in.holder(s).Elem().IsZero(),
		})
		in.move(s)
	}
}

// TakeLate returns the structs that the program has assigned after a load, and that are in use for the first time.
// Before a second Parse the program may have read a file into one, so that takes only those that were empty.
func (in *Instance) TakeLate(used Used, isReload bool) (late []*model.Struct) {
	for s, a := range in.assigned {
		if !a.isLate || !used[s] {
			continue
		}
		if isReload || a.wasEmpty {
			late = append(late, s)
		}
		in.assigned[s] = assignment{pointer: a.pointer}
	}
	return late
}

func (in *Instance) note(s *model.Struct, a assignment) {
	if in.assigned == nil {
		in.assigned = map[*model.Struct]assignment{}
	}
	in.assigned[s] = a
}

// isAssigned reports whether a pointer that was nil has a struct that is new to us.
func (in *Instance) isAssigned(s *model.Struct) bool {
	if !s.Optional && !s.Allocated || in.holder(s).IsNil() {
		return false
	}
	pointer := in.holder(s).UnsafePointer()
	isPassedOver := in.assigned[s] == assignment{pointer: pointer, byValidate: true}
	return pointer != in.Struct(s).Addr().UnsafePointer() && !isPassedOver
}

// move finds s where its holder now has it, and so the structs that are a part of it.
func (in *Instance) move(s *model.Struct) {
	in.structs[s.ID].value = reflect.Indirect(in.holder(s))
	for _, child := range s.Children {
		if in.holder(child).Kind() == reflect.Struct {
			in.move(child)
		}
	}
}

// EndLoad notes which pointers in s a load has left nil, and keeps Follow from
// taking up what Validate has assigned.
func (in *Instance) EndLoad(s *model.Struct) {
	for _, child := range s.Children {
		if child.IsCommand {
			continue
		}
		in.structs[child.ID].wasNil = child.Optional && in.holder(child).IsNil()
		if in.isAssigned(child) {
			in.note(child, assignment{pointer: in.holder(child).UnsafePointer(), byValidate: true})
		}
		in.EndLoad(child)
	}
}

// isOurs reports whether the pointer to s leads to a stand-in, and not to a struct of the program's.
func (in *Instance) isOurs(s *model.Struct) bool {
	pointer := in.holder(s).UnsafePointer()
	return pointer == in.Struct(s).Addr().UnsafePointer() && in.assigned[s].pointer != pointer
}

// Attach makes the struct reachable from the config.
func (in *Instance) Attach(s *model.Struct) {
	for ; s != nil; s = s.Parent {
		// A struct that the program has assigned may lack one that Bind had allocated in its stand-in.
		if s.Optional || s.Allocated && in.holder(s).IsNil() {
			in.Allocate(s)
		}
	}
}

// Present reports whether the struct is reachable from the config.
func (in *Instance) Present(s *model.Struct) bool {
	for ; s != nil; s = s.Parent {
		if s.Optional && in.holder(s).IsNil() {
			return false
		}
	}
	return true
}

// Prune returns to nil the pointers to stand-ins that are not in use, in s and in the
// structs nested in it, and returns those structs. The program may still hold one,
// so it is left as it is, and a zero one becomes the stand-in.
func (in *Instance) Prune(s *model.Struct, used Used) (renewed []*model.Struct) {
	if s.Optional && !used[s] {
		if !in.isOurs(s) {
			return nil
		}
		in.holder(s).SetZero()
		in.locate(s, reflect.New(s.Type).Elem())
		return []*model.Struct{s}
	}
	for _, child := range s.Children {
		if !child.IsCommand {
			renewed = append(renewed, in.Prune(child, used)...)
		}
	}
	return renewed
}

// Used holds the Optional structs that have something set in them.
type Used map[*model.Struct]bool

// Add records that s is in use, and so the structs around it.
func (used Used) Add(s *model.Struct) {
	for ; s != nil; s = s.Parent {
		if s.Optional {
			used[s] = true
		}
	}
}

// Has reports whether s would be present if only the structs in use were attached.
func (used Used) Has(s *model.Struct) bool {
	for ; s != nil; s = s.Parent {
		if s.Optional && !used[s] {
			return false
		}
	}
	return true
}
