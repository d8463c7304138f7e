package convert

import (
	"go/types"
	"slices"

	"github.com/flagbind/flagbind/flagbindvet/internal/bound"
)

// This file reports the methods that the old library called and flagbind does not, and the other way round.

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

func (c *converter) isLibrarys(m *types.Func) bool {
	return m.Pkg() != nil && m.Pkg().Path() == c.library.path
}

func (c *converter) noteAt(m *types.Func, e effect, text string) note {
	owner := c.typeString(bound.Deref(m.Signature().Recv().Type()))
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
