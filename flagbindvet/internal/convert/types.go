package convert

import (
	"go/types"

	"github.com/flagbind/flagbind/flagbindvet/internal/bound"
)

// valueType returns the field's type, less a pointer.
func (f *field) valueType() types.Type { return bound.Deref(f.Type()) }

func (f *field) hasParser() bool {
	return bound.Parser(f.valueType()) != "" || f.c.getsParser(f.valueType())
}

// getsParser reports whether a type is being given an UnmarshalText.
func (c *converter) getsParser(t types.Type) bool {
	m, _ := bound.Method(t, "UnmarshalFlag")
	return c.parsers[m]
}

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
func (f *field) checkType() {
	f.checkMethods()
	t := f.itemType()
	isKnown := bound.Like(t, "net/url.URL") || bound.Name(f.valueType()) == "net.HardwareAddr"
	switch {
	case bound.Parser(t) != "" || f.oldParser(t) != nil || isKnown:
	case bound.Struct(t) != nil:
		f.needs("flagbind has no parser for its type, and takes that for a struct of flags: " +
			"give it a flagbind.Parser")
	case bound.IsBytes(f.valueType()):
		f.changes("a []byte now gets the bytes of the text")
	}
}

// adoptUnmarshalFlag has the types in a field that parse themselves for go-flags do so for flagbind too.
func (f *field) adoptUnmarshalFlag() {
	for t := f.valueType(); t != nil; t = partOf(t) {
		m, _ := bound.Method(t, "UnmarshalFlag")
		if m == nil {
			continue
		}
		file := f.c.fset.Position(m.Pos()).Filename
		if bound.Parser(t) == "" && !types.IsInterface(t) && f.c.mayChange(file) {
			f.c.parsers[m] = true
			f.noteMethod(m, harmless, "an UnmarshalText now calls this, for encoding/json and others too")
		}
		return
	}
}

// partOf returns the type of the items of a slice or a map, or nil.
func partOf(t types.Type) types.Type {
	switch t := t.Underlying().(type) {
	case *types.Slice:
		return bound.Deref(t.Elem())
	case *types.Map:
		return bound.Deref(t.Elem())
	}
	return nil
}
