package convert

import (
	"go/types"

	"github.com/flagbind/flagbind/flagbindvet/internal/bound"
)

// valueType returns the field's type, less a pointer.
func (f *field) valueType() types.Type { return bound.Deref(f.Type()) }

func (f *field) hasParser() bool { return bound.Parser(f.valueType()) != "" }

func (f *field) isStruct() bool { return bound.Struct(f.valueType()) != nil }

// holdsFlags reports whether flagbind takes the field for a struct of flags.
func (f *field) holdsFlags() bool { return f.isStruct() && !f.hasParser() }

func (f *field) isMap() bool {
	_, ok := f.valueType().Underlying().(*types.Map)
	return ok && !f.hasParser()
}

func (f *field) isSlice() bool {
	_, ok := f.valueType().Underlying().(*types.Slice)
	return ok && !f.hasParser()
}

// isCollection reports whether flagbind takes the field for a list or a map.
func (f *field) isCollection() bool { return f.isMap() || f.isSlice() && !bound.IsBytes(f.valueType()) }

// itemType returns the type of a slice's items, or else the valueType.
func (f *field) itemType() types.Type {
	if !f.isSlice() {
		return f.valueType()
	}
	return bound.Deref(f.valueType().Underlying().(*types.Slice).Elem())
}

// checkType reports a type that flagbind reads in another way, or not at all.
// Methods are those by which the old library lets a type parse itself.
func (f *field) checkType(methods ...string) {
	t := f.itemType()
	for _, name := range methods {
		if m, _ := bound.Method(t, name); m != nil {
			f.notef("flagbind does not call %s: give the type UnmarshalText, or a flagbind.Parser", name)
			return
		}
	}

	isKnown := bound.Like(t, "net/url.URL") || bound.Name(f.valueType()) == "net.HardwareAddr"
	_, isFunc := t.Underlying().(*types.Signature)
	switch {
	case bound.Parser(t) != "" || isKnown:
	case bound.Struct(t) != nil || isFunc:
		f.notef("flagbind has no parser for its type: give it a flagbind.Parser")
	case bound.IsBytes(f.valueType()):
		f.notef("a []byte now gets the bytes of the text")
	}
}
