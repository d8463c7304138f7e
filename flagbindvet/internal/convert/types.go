package convert

import (
	"go/types"
	"slices"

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

// A change says what becomes of one method.
type change struct {
	method string
	effect effect
	text   string
	unless string // a signature with which nothing changes, or ""
	only   string // the signature that flagbind asks for, if it is the one to start calling
}

var validateStarts = change{
	method: "Validate", only: "() error", effect: refusesInput,
	text: "this method was never called by the old library, and now is: input that it refuses is refused",
}

var helpStarts = change{
	method: "Help", only: "() string", effect: harmless,
	text: "this method was never called by the old library, and now adds to the help",
}

const helpStops = "this no longer adds to the help: a method Help() string does"

// noteMethods reports those of the changes that a type has the methods for.
func (c *converter) noteMethods(t types.Type, changes []change) {
	for _, ch := range changes {
		m, _ := bound.Method(t, ch.method)
		isSpared := ch.unless != "" && bound.Has(t, ch.method, ch.unless)
		isOther := ch.only != "" && !bound.Has(t, ch.method, ch.only)
		if m != nil && !isSpared && !isOther && !c.isLibrarys(m) {
			c.add(c.noteAt(m, ch.effect, ch.text))
		}
	}
}

func (c *converter) isLibrarys(m types.Object) bool {
	return m.Pkg() != nil && m.Pkg().Path() == c.library.path
}

func (c *converter) noteAt(m *types.Func, e effect, text string) note {
	owner := typeString(bound.Deref(m.Signature().Recv().Type()))
	return note{effect: e, text: text, at: c.fset.Position(m.Pos()), field: owner + "." + m.Name()}
}

// noteMethod reports a method of the field's type. One that is not the program's own is shown at the field.
func (f *field) noteMethod(m *types.Func, e effect, text string) {
	n := f.c.noteAt(m, e, text)
	if f.c.mayChange(n.at.Filename) {
		f.c.add(n)
	} else {
		f.note(e, text, n.field)
	}
}

// checkMethods reports what changes for the methods of a flag's or an argument's own type.
func (f *field) checkMethods() {
	f.c.noteMethods(f.valueType(), f.c.valueMethods)
	t := f.itemType()
	ours := bound.Parser(t)
	theirs := f.oldParser(t)
	m, _ := bound.Method(t, ours)
	switch {
	case theirs != nil && theirs.Name() != ours && !f.c.parsers[theirs]:
		f.noteMethod(theirs, needsWork, "flagbind does not call this parser: "+
			"give the type an UnmarshalText that does the same, and no Set")
	case theirs != nil && !bound.IsStandard(theirs.Pkg().Path()) && t == f.valueType() && mayGather(t):
		f.noteMethod(theirs, needsWork,
			"this parser now starts afresh at each use of a flag: if it gathers them, make the type a flag.Value")
	}
	if m != nil && (theirs == nil || theirs.Name() != ours) {
		f.noteMethod(m, changesValue, "the old library ignored this parser, and flagbind uses it")
	}
}

// oldParser returns the method by which the old library let a type parse itself, or nil.
func (f *field) oldParser(t types.Type) *types.Func {
	for _, name := range f.c.parserMethods {
		isKnown := bound.Like(t, "net/url.URL") // Both have a parser of their own for it.
		if m, _ := bound.Method(t, name); m != nil && !isKnown && !f.c.isLibrarys(m) {
			return m
		}
	}
	return nil
}

// mayGather reports whether a type has room for several values: it is a slice or a map, or has a field that is.
func mayGather(t types.Type) bool {
	if s := bound.Struct(t); s != nil {
		return slices.ContainsFunc(slices.Collect(s.Fields()), func(v *types.Var) bool { return partOf(v.Type()) != nil })
	}
	return partOf(t) != nil
}
