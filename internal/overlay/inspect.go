package overlay

import (
	"reflect"

	"github.com/flagbind/flagbind/internal/codec"
	"github.com/flagbind/flagbind/internal/model"
)

// This file is for writing a config back: it shows each field of a struct, bound or not.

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
