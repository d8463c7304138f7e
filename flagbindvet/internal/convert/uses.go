package convert

import (
	"cmp"
	"go/ast"
	"go/parser"
	"go/types"
	"path/filepath"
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
			use.text = cmp.Or(c.advice[name], "nothing takes the place of this use of "+c.library.name)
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

// noteUnread lists the files in dir that import the old library, and are tests or are for another system.
func (c *converter) noteUnread(dir string, read []string) {
	names, _ := filepath.Glob(filepath.Join(dir, "*.go"))
	for _, name := range names {
		file, err := parser.ParseFile(c.fset, name, nil, parser.ImportsOnly)
		if err != nil || slices.Contains(read, name) {
			continue
		}
		for _, imported := range file.Imports {
			if imported.Path.Value == `"`+c.library.path+`"` {
				const text = "this file is a test or is for another system, so its uses are not listed"
				c.add(note{effect: needsWork, text: text, at: c.fset.Position(imported.Pos()), field: "import"})
			}
		}
	}
}
