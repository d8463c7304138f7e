package convert

import (
	"go/ast"
	"go/token"
	"go/types"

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
	case theirs != nil && f.c.keepsValue(theirs) && t == f.valueType():
		f.noteMethod(theirs, needsWork,
			"this parser now gets a new value for each use of a flag, so only the "+
				"last is kept: to gather them, make the type a flag.Value")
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

// keepsValue reports whether a parser of a struct, a slice or a map may build on the value that it has.
func (c *converter) keepsValue(m *types.Func) bool {
	switch bound.Deref(m.Signature().Recv().Type()).Underlying().(type) {
	case *types.Struct, *types.Slice, *types.Map:
	default:
		return false
	}
	decl := c.methods[c.positionOf(m)]
	if decl == nil {
		return m.Pkg() != nil && !bound.IsStandard(m.Pkg().Path())
	}
	names := decl.Recv.List[0].Names
	return len(names) == 1 && reads(decl.Body, names[0].Name)
}

// reads reports whether code uses a variable for more than to store in it, or in its fields.
func reads(code ast.Node, name string) (found bool) {
	stores := map[ast.Node]bool{}
	ast.Inspect(code, func(n ast.Node) bool {
		switch n := n.(type) {
		case *ast.AssignStmt:
			for _, left := range n.Lhs {
				stores[left] = n.Tok == token.ASSIGN && isPlace(left)
			}
		case *ast.UnaryExpr:
			stores[n.X] = n.Op == token.AND && isPlace(n.X)
		case *ast.Ident:
			found = found || n.Name == name
		}
		return !stores[n]
	})
	return found
}

// isPlace reports whether an expression is a variable, what that points to, or a field of either.
func isPlace(e ast.Expr) bool {
	switch e := ast.Unparen(e).(type) {
	case *ast.StarExpr:
		return isPlace(e.X)
	case *ast.SelectorExpr:
		return isPlace(e.X)
	}
	_, isVariable := ast.Unparen(e).(*ast.Ident)
	return isVariable
}
