// Package overlay lets a program's own decoder fill its config.
//
// The decoder gets a copy that holds the defaults. What it changes there is then laid over the real
// struct: a bound field as a value from a source, so that flags outrank it, and any other as it is.
// The real struct's sections stay where they are, since the flags point into them.
//
// It is tested with real decoders, in internal/acceptance: by decoders_test.go there and in laws.
package overlay

import (
	"reflect"

	"github.com/flagbind/flagbind/internal/codec"
	"github.com/flagbind/flagbind/internal/model"
	"github.com/flagbind/flagbind/internal/resolve"
	"github.com/flagbind/flagbind/internal/state"
)

// An Overlay serves all the Resolves of one Binding.
type Overlay struct {
	unmarshal func(data []byte, v any) error
	config    *state.Instance

	bound    map[reflect.Type]bool
	fields   map[slot]*model.Field
	defaults map[*model.Struct]reflect.Value // each as Bind left it, or left its stand-in
	written  map[slot]bool                   // those that a later Resolve must write again

	plainTypes map[reflect.Type]reflect.Type // what stands for each type in a trial
}

// A slot is a field of a Go struct, bound or not.
type slot struct {
	owner *model.Struct
	index int
}

// New returns the Overlay for a config that has just been bound.
func New(unmarshal func([]byte, any) error, config *state.Instance, program *model.Command) *Overlay {
	o := &Overlay{
		unmarshal: unmarshal,
		config:    config,
		bound:     map[reflect.Type]bool{},
		fields:    map[slot]*model.Field{},
		defaults:  map[*model.Struct]reflect.Value{},
		written:   map[slot]bool{},

		plainTypes: map[reflect.Type]reflect.Type{},
	}
	program.EachField(func(f *model.Field) { o.fields[slot{f.Struct, int(f.Index)}] = f })

	var structs []*model.Struct
	program.Each(func(c *model.Command) {
		if c.Struct.Parent == nil {
			c.Struct.Each(func(s *model.Struct) { structs = append(structs, s) })
		}
	})
	for _, s := range structs {
		o.bound[s.Type] = true
	}
	for _, s := range structs {
		o.defaults[s] = o.copyOf(codec.Settable(config.Struct(s)))
	}
	return o
}

// findOrDefault returns s in top, a copy of its outermost struct. One that is not there has its defaults.
func (o *Overlay) findOrDefault(s *model.Struct, top reflect.Value) reflect.Value {
	if v := s.In(top); v.IsValid() {
		return v
	}
	return o.defaults[s]
}

// Apply gives a Run the sections that the decoder has allocated, and the fields that are not bound.
func (r *Result) Apply(run *resolve.Run) {
	for _, t := range r.targets {
		t.eachStruct(func(s *model.Struct) {
			if s.In(t.value).IsValid() {
				run.Keep(s, r.addedBy[s])
			}
		})
	}
	run.AfterCommit(func() {
		for _, t := range r.targets {
			t.eachStruct(func(s *model.Struct) { r.writeUnbound(s, t.value) })
		}
	})
}

// writeUnbound gives the real struct s what its copy in top has in the fields that are not bound.
func (o *Overlay) writeUnbound(s *model.Struct, top reflect.Value) {
	decoded := s.In(top)
	if s.Parent != nil && !s.Optional {
		o.writePointer(s, decoded.IsValid())
	}
	if !decoded.IsValid() {
		decoded = o.copyOf(o.defaults[s])
	}

	children := map[int]bool{}
	for _, child := range s.Children {
		children[child.Index] = true
	}
	for i := 0; i < s.Type.NumField(); i++ {
		at := slot{s, i}
		if children[i] || o.fields[at] != nil || codec.IsFromSync(s.Type) {
			continue
		}
		// What the decoder has not touched stays as it is, since the program may have set it after Bind.
		if v := field(decoded, i); o.written[at] || !equal(field(o.defaults[s], i), v) {
			o.written[at] = true
			field(o.config.Struct(s), i).Set(v)
		}
	}
}

// writePointer follows the decoder in setting a pre-filled pointer to nil, unless a source
// has set a field behind it.
func (o *Overlay) writePointer(s *model.Struct, present bool) {
	at := slot{s.Parent, s.Index}
	holder := field(o.config.Struct(s.Parent), s.Index)
	if holder.Kind() != reflect.Pointer || present && !o.written[at] {
		return
	}

	present = present || s.IsCommand
	s.Each(func(inner *model.Struct) {
		o.EachFieldOf(inner, func(f *model.Field) { present = present || o.config.Field(f).Given })
	})
	o.written[at] = true
	holder.SetZero()
	if present {
		holder.Set(codec.Settable(o.config.Struct(s)).Addr())
	}
}

// Field returns the bound field with an index in s, or nil.
func (o *Overlay) Field(s *model.Struct, index int) *model.Field { return o.fields[slot{s, index}] }

// Current returns the value that a field has now.
func (o *Overlay) Current(s *model.Struct, index int) reflect.Value {
	return field(o.config.Struct(s), index)
}

// Default returns the value that Bind left a field with.
func (o *Overlay) Default(s *model.Struct, index int) reflect.Value {
	return field(o.defaults[s], index)
}

// Section returns the struct that a field is or points to: as it is now, and as Bind left it.
// That of a nil pointer has its defaults.
func (o *Overlay) Section(s *model.Struct) (current, atStart reflect.Value) {
	return codec.Settable(o.config.Struct(s)), o.defaults[s]
}

// HasWritten reports whether the decoder has ever changed a field that is not bound.
func (o *Overlay) HasWritten(s *model.Struct, index int) bool { return o.written[slot{s, index}] }

// Decoded returns the value that the files have left a field with.
func (r *Result) Decoded(s *model.Struct, index int) reflect.Value {
	for _, t := range r.targets {
		if t.command.Struct.Contains(s) {
			return field(r.findOrDefault(s, t.value), index)
		}
	}
	return r.Default(s, index)
}
