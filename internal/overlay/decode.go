package overlay

import (
	"reflect"
	"slices"

	"github.com/flagbind/flagbind/internal/model"
	"github.com/flagbind/flagbind/internal/origin"
	"github.com/flagbind/flagbind/internal/resolve"
	"github.com/flagbind/flagbind/internal/tag"
	"github.com/flagbind/flagbind/internal/tree"
)

// A File is the name and the contents of one.
type File struct {
	Name string
	Data []byte
	// Keys returns what our own reader finds in it for each field, or nil if that cannot read it.
	// It may be nil.
	Keys func() Keys
}

// Keys holds the values that a file has for fields, as they are written.
type Keys map[*model.Field]*tree.Node

// An Error is the decoder's, for one file.
type Error struct {
	File string
	Err  error
}

// A Result is what the decoder has made of some files.
type Result struct {
	*Overlay
	chosen  *model.Command
	targets []*target
	setBy   map[*model.Field]setter
}

// A setter is the last file that has set a field.
type setter struct {
	file int
	node *tree.Node // nil if our own reader has not found the field there
}

// A target is a copy that the decoder writes to: of the config, or of the struct of
// another library's command.
type target struct {
	command *model.Command
	chain   []*model.Command
	value   reflect.Value
}

// eachStruct visits the structs in a target, but for those of the commands that have not been chosen.
func (t *target) eachStruct(visit func(*model.Struct)) {
	t.command.Struct.Each(func(s *model.Struct) {
		if slices.Contains(t.chain, s.Command) {
			visit(s)
		}
	})
}

// Decode gives the files to the decoder, the lowest layer first.
func (o *Overlay) Decode(files []File, chosen *model.Command) (*Result, *Error) {
	r := &Result{Overlay: o, chosen: chosen, setBy: map[*model.Field]setter{}}
	chain := chosen.Chain()
	for _, c := range chain {
		isRootOfTree := c.Parent == nil && c.Subs != nil // It may have no fields, but has errors to tell.
		if c.Struct.Parent == nil && (c.Struct.Type.NumField() > 0 || isRootOfTree) {
			r.targets = append(r.targets, &target{c, chain, o.copyOf(o.defaults[c.Struct])})
		}
	}
	for i, f := range files {
		var keys Keys
		if f.Keys != nil {
			keys = f.Keys()
		}
		for _, t := range r.targets {
			if err := r.decodeFile(t, f, i, keys); err != nil {
				return nil, &Error{f.Name, err}
			}
		}
	}
	return r, nil
}

// decodeFile decodes the file with the given index, and notes which fields it sets.
func (r *Result) decodeFile(t *target, f File, index int, keys Keys) error {
	watches := r.watch(t, keys)
	if err := r.decodeWithDefaults(t, f.Data); err != nil {
		return err
	}

	from := origin.Origin{Kind: origin.File, Name: f.Name}
	var unchanged []*model.Field // though the file has a key for them
	for _, w := range watches {
		v := valueIn(w.field, t.value)
		switch {
		case !v.IsValid():
		case w.hasChanged(v, keys):
			resolve.FinishDecoded(w.field, w.before, v, from)
			r.setBy[w.field] = setter{index, keys[w.field]}
		case keys[w.field] != nil && countsIfUnchanged(w.field, v):
			unchanged = append(unchanged, w.field)
		}
	}

	for _, field := range r.writtenOf(unchanged, t, f.Data) {
		if _, isPlaced := r.setBy[field]; !isPlaced {
			resolve.FinishDecoded(field, reflect.Value{}, valueIn(field, t.value), from)
		}
		r.setBy[field] = setter{index, keys[field]}
	}
	return nil
}

// decodeWithDefaults decodes a file into a target. A section that the decoder allocates
// would be zero, so a trial shows which it will, and those get their defaults first.
func (r *Result) decodeWithDefaults(t *target, data []byte) error {
	var absent []*model.Struct
	t.eachStruct(func(s *model.Struct) {
		if !find(s, t.value).IsValid() && r.hasDefaults(s) {
			absent = append(absent, s)
		}
	})
	if absent == nil {
		return r.decode(t.command, t.value, data)
	}

	trial := r.lightCopyOf(t.value)
	_ = r.decode(t.command, trial, data) // The real call reports what is wrong.
	for _, s := range absent {
		if find(s, trial).IsValid() && !find(s, t.value).IsValid() {
			field(find(s.Parent, t.value), s.Index).Set(r.copyOf(r.defaults[s]).Addr())
		}
	}
	return r.decode(t.command, t.value, data)
}

// hasDefaults reports whether s, or a struct in it, has a default tag.
func (r *Result) hasDefaults(s *model.Struct) (found bool) {
	s.Each(func(inner *model.Struct) {
		for i := 0; i < inner.Type.NumField(); i++ {
			f := r.fields[slot{inner, i}]
			found = found || f != nil && f.Has(tag.Default)
		}
	})
	return found
}

// EachSetBy visits the fields that the file with the given index was the last to set. With each come its
// value, and how that is written in the file, or nil if our own reader has not found it.
func (r *Result) EachSetBy(index int, visit func(*model.Field, reflect.Value, *tree.Node)) {
	for _, t := range r.targets {
		r.eachField(t, func(f *model.Field) {
			by, isSet := r.setBy[f]
			if !isSet || by.file != index {
				return
			}
			if v := valueIn(f, t.value); v.IsValid() {
				visit(f, v, by.node)
			}
		})
	}
}

// eachField visits the bound fields of a target.
func (o *Overlay) eachField(t *target, visit func(*model.Field)) {
	t.eachStruct(func(s *model.Struct) {
		for i := 0; i < s.Type.NumField(); i++ {
			if f := o.fields[slot{s, i}]; f != nil {
				visit(f)
			}
		}
	})
}

// valueIn returns a field in top, a copy of its outermost struct. The result is invalid if a nil
// pointer is in the way.
func valueIn(f *model.Field, top reflect.Value) reflect.Value {
	if s := find(f.Struct, top); s.IsValid() {
		return field(s, int(f.Index))
	}
	return reflect.Value{}
}
