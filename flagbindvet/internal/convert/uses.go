package convert

import (
	"bytes"
	"cmp"
	"go/ast"
	"go/token"
	"go/types"
	"os"
	"path/filepath"
	"regexp"
	"slices"

	"github.com/flagbind/flagbind/flagbindvet/internal/bound"
)

// noteUses lists each use of the old library that the printed code does not replace.
func (c *converter) noteUses(p bound.Package) {
	for n := range p.Nodes() {
		id, _ := n.(*ast.Ident)
		used := p.Info.Uses[id]
		if used == nil || !c.isLibrarys(used) {
			continue
		}
		name := nameInLibrary(used)
		c.needsNoCommand = c.needsNoCommand || name == ".SubcommandsOptional"

		use := note{effect: needsWork, at: c.fset.Position(id.Pos()), field: id.Name}
		holdsIt := func(call *ast.CallExpr) bool { return call.Pos() <= id.Pos() && id.Pos() < call.End() }
		switch {
		case !slices.Contains(c.carriedOver, name):
			use.text = cmp.Or(c.advice[name], "the code below does not replace this use of "+c.library.name)
		case slices.ContainsFunc(c.replaced, holdsIt):
			continue
		case p.IsConditional(id):
			use.text = "this ran only under a condition, but what takes its place always does: keep that condition"
		default:
			use.text = "the new tags or the code below take the place of this"
		}
		c.add(use)
	}
}

// nameInLibrary returns a name such as Parse, Parser.Parse for a method, or .Active for a field.
func nameInLibrary(used types.Object) string {
	if m, ok := used.(*types.Func); ok && m.Signature().Recv() != nil {
		return typeString(bound.Deref(m.Signature().Recv().Type())) + "." + m.Name()
	}
	if v, ok := used.(*types.Var); ok && v.IsField() {
		return "." + v.Name()
	}
	return used.Name()
}

// noteUnread lists the files in dir that seem to use the old library, and are tests or are for another system.
func (c *converter) noteUnread(dir string, read []string) {
	const text = "this file is a test or is for another system, so it is neither converted nor listed"
	use := regexp.MustCompile(regexp.QuoteMeta(c.library.path) + `|\.AddGroup\(|\.AddCommand\(`)
	names, _ := filepath.Glob(filepath.Join(dir, "*.go"))
	for _, name := range names {
		data, _ := os.ReadFile(name) // What cannot be read uses nothing.
		if at := use.FindIndex(data); at != nil && !slices.Contains(read, name) {
			line := 1 + bytes.Count(data[:at[0]], []byte("\n"))
			c.add(note{effect: needsWork, text: text, at: token.Position{Filename: name, Line: line}, field: "a use"})
		}
	}
}
