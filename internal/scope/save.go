package scope

import "reflect"

// Save returns a function that puts back the fields of s and of the structs in
// it, bound or not, since Validate may derive one from another. The fields of
// other commands than the given ones are left alone, and so are locks and atomics.
func (s *Scope) Save(commands Set) (restore func()) {
	var undo []func()
	s.each(func(s *Scope) {
		v := s.Value
		undo = append(undo, func() { s.Value = v })
		if !s.serves(commands) || isSync(v.Type().PkgPath()) {
			return
		}
		for i := 0; i < v.NumField(); i++ {
			if f := v.Field(i); !s.holdsByValue(i) && !synchronizes(f.Type()) {
				f = reflect.NewAt(f.Type(), f.Addr().UnsafePointer()).Elem() // it may be unexported
				saved := reflect.New(f.Type()).Elem()
				saved.Set(f)
				undo = append(undo, func() { f.Set(saved) })
			}
		}
	})
	return func() {
		for _, undo := range undo {
			undo()
		}
	}
}

// serves reports whether s belongs to the root or to one of the commands.
func (s *Scope) serves(commands Set) bool {
	for ; s != nil; s = s.Parent {
		if s.command {
			return commands[s]
		}
	}
	return true
}

// holdsByValue reports whether field i is a Scope of its own.
func (s *Scope) holdsByValue(i int) bool {
	if s.Value.Field(i).Kind() != reflect.Struct {
		return false
	}
	for _, child := range s.children {
		if child.index == i {
			return true
		}
	}
	return false
}

// synchronizes reports whether a type holds state that other goroutines may be using.
func synchronizes(typ reflect.Type) bool {
	if isSync(typ.PkgPath()) {
		return true
	}
	for i := 0; typ.Kind() == reflect.Struct && i < typ.NumField(); i++ {
		if synchronizes(typ.Field(i).Type) {
			return true
		}
	}
	return false
}

func isSync(pkg string) bool { return pkg == "sync" || pkg == "sync/atomic" }
