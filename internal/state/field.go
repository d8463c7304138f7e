package state

import (
	"reflect"

	"github.com/flagbind/flagbind/internal/codec"
	"github.com/flagbind/flagbind/internal/model"
	"github.com/flagbind/flagbind/internal/origin"
	"github.com/flagbind/flagbind/internal/tag"
	"github.com/flagbind/flagbind/internal/tree"
)

// A Field is a declared field of one Instance.
type Field struct {
	*model.Field
	Instance *Instance
	Status
}

// A Status is what has happened to a field. The zero Status is that of a field at its default.
type Status struct {
	Source *origin.Origin // where the value came from, unless from the command line
	// Rejected is why the value from the command line is no longer in the
	// struct. Every Resolve reports it, until the flag is given again.
	Rejected error
	Parts    *Parts // nil unless its codec is Nested, or it is merged

	Given         bool // something other than a default has set it
	MayHoldSecret bool // it has taken a word that may have been meant for a secret
	QuotesSecret  bool // a reference in a file has put a secret into it
}

// Parts is what is known of the parts of a nested value.
type Parts struct {
	Uses    []tree.Node            // on the command line
	ByEntry map[string][]tree.Node // of a map, what those uses have said of each entry

	Resolved bool
	Lines    [][]Line // once it is Resolved, for each element, of the fields that were set
}

// A Line says where a field of an element was set.
type Line struct {
	Field any // its address
	Line  int
	From  *origin.Origin // nil unless it differs from that of the whole value in more than its line
}

// Value returns the struct field itself.
func (f *Field) Value() reflect.Value { return f.Instance.Struct(f.Struct).Field(int(f.Index)) }

// Text returns the field's value as it may be shown.
func (f *Field) Text(format codec.Formatter) string {
	if f.QuotesSecret {
		return model.Asterisks
	}
	return f.FormatWith(format, f.Value())
}

// Attach makes the field reachable from the config.
func (f *Field) Attach() { f.Instance.Attach(f.Struct) }

// Present reports whether the field is reachable from the config.
func (f *Field) Present() bool { return f.Instance.Present(f.Struct) }

// OnCommandLine reports whether the command line has set the field.
func (f *Field) OnCommandLine() bool { return f.Given && f.Source == nil }

// Origin returns where the field's value came from.
func (f *Field) Origin() origin.Origin {
	switch {
	case !f.Given:
		return origin.Origin{Kind: origin.Default}
	case f.Source != nil:
		return *f.Source
	case f.Has(tag.Arg):
		return origin.Origin{Kind: origin.Arg, Name: f.Label()}
	}
	return origin.Origin{Kind: origin.Flag, Name: f.Label()}
}

// Store gives the field a value that has been decoded elsewhere.
func (f *Field) Store(v reflect.Value) {
	// The program may have handed out a pointer that it filled in, or that a default allocated.
	switch dst := f.Value(); {
	case !f.Codec.Shared || f.Preset == nil && f.Given || dst.IsNil() || v.IsNil():
		dst.Set(v)
	case f.Codec.InPlace && f.Preset != nil:
		live := f.Preset.Value()
		live.Elem().Set(v.Elem())
		dst.Set(live)
	default:
		f.setShared(v)
	}
}
