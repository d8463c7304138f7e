package state

import (
	"maps"
	"reflect"
	"slices"

	"github.com/flagbind/flagbind/internal/codec"
	"github.com/flagbind/flagbind/internal/model"
)

// A Snapshot can put a config back as it was.
type Snapshot struct {
	undo  []func()
	later []func() // for the values that have been added since it was made
}

// Snapshot saves the structs of the chosen command and of those around it. That takes in the
// fields that are not bound, since Validate may derive one from another, but not locks and atomics.
func (in *Instance) Snapshot(chosen *model.Command) *Snapshot {
	snap := new(Snapshot)
	assigned := maps.Clone(in.assigned)
	snap.onRestore(func() { in.assigned = assigned })

	chain := chosen.Chain()
	for _, c := range chain {
		if c.Struct.Parent != nil { // It is inside the struct of a command around it.
			continue
		}
		c.Struct.Each(func(s *model.Struct) {
			v := in.Struct(s)
			snap.onRestore(func() { in.structs[s.ID].value = v })
			if slices.Contains(chain, s.Command) && !codec.IsFromSync(s.Type) {
				snap.saveFields(s, v)
			}
		})
	}

	for _, declared := range chosen.Fields() {
		f := in.Field(declared)
		status := f.Status
		snap.onRestore(f.Codec.Save(f.Value()))
		if f.Preset != nil && f.Codec.Nested && f.Given { // The field may be about to return to it.
			snap.onRestore(f.Codec.Save(f.Preset.Value()))
		}
		snap.onRestore(func() { f.Status = status })
	}
	return snap
}

// Restore puts back all that was saved.
func (snap *Snapshot) Restore() {
	for i := len(snap.later) - 1; i >= 0; i-- {
		snap.later[i]()
	}
	for _, undo := range snap.undo {
		undo()
	}
}

func (snap *Snapshot) onRestore(undo func()) { snap.undo = append(snap.undo, undo) }

// Save adds a value that is about to be replaced. What the Snapshot has of it already is older, and wins.
func (snap *Snapshot) Save(v reflect.Value) {
	saved := codec.Copy(v)
	snap.later = append(snap.later, func() { v.Set(saved) })
}

func (snap *Snapshot) saveFields(s *model.Struct, v reflect.Value) {
	for i := 0; i < v.NumField(); i++ {
		typ := v.Field(i).Type()
		if holdsChild(s, i, typ) || codec.Synchronizes(typ) {
			continue
		}
		field := codec.Settable(v.Field(i))
		saved := codec.Copy(field)
		snap.onRestore(func() { field.Set(saved) })
	}
}

// holdsChild reports whether a field of s is itself a Struct, and so is saved as one.
func holdsChild(s *model.Struct, index int, typ reflect.Type) bool {
	if typ.Kind() != reflect.Struct {
		return false
	}
	return slices.ContainsFunc(s.Children, func(child *model.Struct) bool { return child.Index == index })
}

// sharedPointers keeps a load that may yet fail from writing through a pointer that
// the program shares, such as a *slog.LevelVar. Meanwhile the field points to a private value.
type sharedPointers struct {
	loading   bool
	live      map[*Field]reflect.Value // the program's pointers, of the fields that have a private one
	withdrawn map[*Field]reflect.Value // values from the command line, which the next load needs again
}

// Change calls write, which gives the field a new value. If the field holds a shared
// pointer, that gets the value at once or, during a load, when the load has succeeded.
func (f *Field) Change(write func() error) error {
	dst := f.Value()
	if !f.Codec.Shared || f.Codec.InPlace || dst.IsNil() {
		return write()
	}

	before := codec.Copy(dst)
	dst.Set(reflect.New(dst.Type().Elem()))
	if err := write(); err != nil {
		dst.Set(before)
		return err
	}

	s := &f.Instance.shared
	delete(s.withdrawn, f)
	if !s.loading {
		f.publish(before)
		return nil
	}
	if s.live == nil {
		s.live = map[*Field]reflect.Value{}
	}
	if !s.live[f].IsValid() {
		s.live[f] = before
	}
	return nil
}

// setShared is Change for a value that is at hand.
func (f *Field) setShared(v reflect.Value) {
	_ = f.Change(func() error { // It cannot fail.
		f.Value().Set(v)
		return nil
	})
}

// publish writes the field's private value through the program's pointer, which it gets back.
func (f *Field) publish(live reflect.Value) {
	if dst := f.Value(); !dst.IsNil() {
		f.Codec.WriteThrough(live, dst)
		dst.Set(live)
	}
}

// Load calls load, and lets shared pointers see what that has set only if it succeeds.
func (in *Instance) Load(load func() error) error {
	s := &in.shared
	if s.loading {
		return load()
	}
	s.loading = true
	for f, v := range s.withdrawn {
		f.setShared(v)
	}

	succeeded := false
	defer func() { s.finish(succeeded) }()
	err := load()
	succeeded = err == nil
	return err
}

func (s *sharedPointers) finish(succeeded bool) {
	s.withdrawn = nil
	for f, live := range s.live {
		if succeeded {
			f.publish(live)
			continue
		}
		if s.withdrawn == nil {
			s.withdrawn = map[*Field]reflect.Value{}
		}
		if f.Source == nil {
			s.withdrawn[f] = codec.Copy(f.Value())
		}
		f.Value().Set(live)
	}
	s.live = nil
	s.loading = false
}
