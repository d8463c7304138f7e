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
	IsEmpty       bool // with an empty text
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

// OriginAt returns the origin of what the pointer p points to: a field of root or
// of a command below it, or a field of one of their elements. Otherwise it is zero.
func (in *Instance) OriginAt(root *model.Command, p reflect.Value) (found origin.Origin) {
	root.EachField(func(declared *model.Field) {
		f := in.Field(declared)
		if pointsTo(p, f.Value()) {
			found = f.Origin()
		} else if pointsIntoElement(p, declared, f.Value()) {
			found = originInElement(f, p.Interface())
		}
	})
	return found
}

func pointsTo(p, v reflect.Value) bool {
	return v.Addr().Pointer() == p.Pointer() && v.Type() == p.Type().Elem()
}

// pointsIntoElement reports whether p points to a field of an element in v, a value of f's type.
func pointsIntoElement(p reflect.Value, f *model.Field, v reflect.Value) bool {
	return f.InAnyElement(v, func(inner *model.Field, value reflect.Value) bool {
		return pointsTo(p, value) || pointsIntoElement(p, inner, value)
	})
}

func originInElement(f *Field, address any) origin.Origin {
	found := f.Origin()
	if f.Parts == nil || !f.Parts.Resolved {
		return found
	}
	for _, element := range f.Parts.Lines {
		for _, set := range element {
			if set.Field == address && set.From != nil {
				return *set.From
			}
			if set.Field == address {
				found.Line = set.Line
				return found
			}
		}
	}
	return origin.Origin{Kind: origin.Default}
}
