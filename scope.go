package flagbind

import "reflect"

// A scope is one struct in the config: the root, a nested one, or a command's.
//
// Where the config has a nil pointer, the scope is a struct of our own, which
// the fields are bound to. The pointer gets its address once one of them is set.
type scope struct {
	value    reflect.Value // the struct
	holder   reflect.Value // the pointer that was nil, if any
	parent   *scope
	children []*scope // nested structs, but not commands
	cmd      *command
	name     string // of the Go field, or of the root's type
	prefix   string // for flag names
	group    string
	hidden   bool
	embedded bool
}

// path returns where the struct is in the config, as in Config.DB.
func (s *scope) path() string {
	if s.parent == nil {
		return s.name
	}
	return s.parent.path() + "." + s.name
}

// attach makes the struct reachable from the config.
func (s *scope) attach() {
	for ; s != nil; s = s.parent {
		if s.holder.IsValid() {
			s.holder.Set(s.value.Addr())
		}
	}
}

// detach undoes attach, for s and the structs nested in it.
func (s *scope) detach() {
	if s.holder.IsValid() {
		s.holder.SetZero()
	}
	for _, child := range s.children {
		child.detach()
	}
}

// present reports whether the struct is reachable from the config.
func (s *scope) present() bool {
	for ; s != nil; s = s.parent {
		if s.holder.IsValid() && s.holder.IsNil() {
			return false
		}
	}
	return true
}

// within reports whether s, or a struct around it, has the given type.
func (s *scope) within(typ reflect.Type) bool {
	return s != nil && (s.value.Type() == typ || s.parent.within(typ))
}

// pointer returns a pointer to the struct, for calling its methods. It returns
// nil for an unexported embedded struct, which reflection may not hand out.
func (s *scope) pointer() any {
	if p := s.value.Addr(); p.CanInterface() {
		return p.Interface()
	}
	return nil
}
