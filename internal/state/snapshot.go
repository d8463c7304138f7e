package state

import (
	"reflect"
	"slices"

	"github.com/flagbind/flagbind/internal/codec"
	"github.com/flagbind/flagbind/internal/model"
)

// A Snapshot can put a config back as it was.
type Snapshot struct{ undo []func() }

// Snapshot saves the structs of the chosen command and of those around it. That takes in the
// fields that are not bound, since Validate may derive one from another, but not locks and atomics.
func (in *Instance) Snapshot(chosen *model.Command) *Snapshot {
	snap := new(Snapshot)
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
	for _, undo := range snap.undo {
		undo()
	}
}

func (snap *Snapshot) onRestore(undo func()) { snap.undo = append(snap.undo, undo) }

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
