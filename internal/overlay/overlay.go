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

	isLoaded     map[slot]bool // those that a load has begun for
	hasGivenFlag map[slot]bool // those that a flag from elsewhere has set a part of
	suspects     claims        // those of a changeSearch, which only the first load can make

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

		isLoaded:     map[slot]bool{},
		hasGivenFlag: map[slot]bool{},
		suspects:     claims{},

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
// It calls warn for each value that is replaced though one of some flags may have set it.
func (r *Result) Apply(run *resolve.Run, warn func(path string, flags []string)) {
	for _, t := range r.targets {
		t.eachStruct(func(s *model.Struct) {
			if s.In(t.value).IsValid() {
				run.Keep(s, r.addedBy[s])
			}
		})
	}

	write := func(live, decoded reflect.Value, path string) {
		if c := r.claims.on(live); c.strength >= maybeGiven && !equal(live, decoded) {
			warn(path, c.flags)
		}
		run.Remember(live)
		live.Set(decoded)
	}
	run.AfterCommit(func() {
		for _, t := range r.targets {
			t.eachStruct(func(s *model.Struct) { r.writeUnbound(s, t.value, write) })
		}
	})
}

// writeUnbound gives the real struct s what its copy in top has in the fields that are not bound.
func (r *Result) writeUnbound(
	s *model.Struct, top reflect.Value, write func(live, decoded reflect.Value, path string),
) {
	decoded := s.In(top)
	if s.Parent != nil && !s.Optional {
		r.writePointer(s, decoded.IsValid())
	}
	if !decoded.IsValid() {
		decoded = r.copyOf(r.defaults[s])
	}

	r.eachUnboundOf(s, func(at slot) {
		// What the decoder has not touched stays as it is, since the program may have set it after Bind.
		if v := field(decoded, at.index); r.written[at] || !equal(r.Default(s, at.index), v) {
			r.written[at] = true
			r.eachFreePart(r.Current(s, at.index), v, s.Path()+"."+s.Type.Field(at.index).Name, write)
		}
	})
}

// eachUnboundOf visits the fields of s that are neither bound nor sections.
func (o *Overlay) eachUnboundOf(s *model.Struct, visit func(slot)) {
	children := map[int]bool{}
	for _, child := range s.Children {
		children[child.Index] = true
	}
	for i := 0; i < s.Type.NumField() && !codec.IsFromSync(s.Type); i++ {
		if at := (slot{s, i}); !children[i] && o.fields[at] == nil {
			visit(at)
		}
	}
}

// eachUnbound is eachUnboundOf for all the structs of the chosen commands. It leaves out what no decoder can see.
func (r *Result) eachUnbound(visit func(slot)) {
	for _, t := range r.targets {
		t.eachStruct(func(s *model.Struct) {
			r.eachUnboundOf(s, func(at slot) {
				if sf := s.Type.Field(at.index); sf.IsExported() || sf.Anonymous {
					visit(at)
				}
			})
		})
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

// IsSet reports whether the decoder or a flag from elsewhere has changed a field that is not bound.
func (o *Overlay) IsSet(s *model.Struct, index int) bool {
	return o.HasWritten(s, index) || o.hasGivenFlag[slot{s, index}]
}

// Decoded returns the value that the files have left a field with.
func (r *Result) Decoded(s *model.Struct, index int) reflect.Value {
	for _, t := range r.targets {
		if t.command.Struct.Contains(s) {
			return field(r.findOrDefault(s, t.value), index)
		}
	}
	return r.Default(s, index)
}
