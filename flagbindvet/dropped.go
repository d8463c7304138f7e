package flagbindvet

import (
	"go/ast"
	"go/types"
	"slices"
	"strings"

	"github.com/flagbind/flagbind/flagbindvet/internal/bound"
	"github.com/flagbind/flagbind/internal/tag"
)

// checkDropped looks for a Binding that has work to do in Resolve, and that nothing can resolve.
func (c *checker) checkDropped(b *binding) {
	// With a FlagSet that nothing else can reach, or in a test, the call is a mere check of the struct.
	inTest := strings.HasSuffix(c.pass.Fset.File(b.Pos()).Name(), "_test.go")
	if b.Func == "cobrabind.Bind" || c.isNewFlagSet(b.Args[0]) || inTest {
		return
	}
	if c.needsResolve(b) && c.isDropped(b.CallExpr) {
		c.report(b.Pos(), "the Binding is never resolved, "+
			"so the variables, files and checks of %s do nothing: "+
			"call its Parse, or its Resolve after the FlagSet's Parse", b.replica.Name)
	}
}

func (c *checker) needsResolve(b *binding) bool {
	const checked = tag.Required | tag.Min | tag.Max | tag.Xor | tag.Requires | tag.Arg | tag.Cmd | tag.Merge
	for _, f := range b.replica.Fields {
		hasVariable := f.Tag.Has(tag.Env) && f.Tag.Text(tag.Env) != "-"
		if f.Bound && (f.Tag.Has(checked) || hasVariable) {
			return true
		}
	}
	for _, s := range b.replica.Structs {
		validate, _ := bound.Method(s.Type, "Validate")
		if bound.Has(s.Type, "Validate", "() error") && !c.mayCall(validate) {
			return true
		}
	}
	return b.opts.needsResolve
}

// isDropped reports whether the result of a call is thrown away, or is only
// looked at by a program that parses the FlagSet itself.
func (c *checker) isDropped(call *ast.CallExpr) bool {
	kept, discarded := c.resultOf(call)
	if discarded || kept == nil {
		return discarded
	}

	harmless := c.harmlessUses()
	for id, used := range c.Info.Uses {
		if used == kept && !harmless[id] {
			return false
		}
	}
	const pflag = "github.com/spf13/pflag"
	return c.uses("flag.Parse", "(*flag.FlagSet).Parse", pflag+".Parse", "(*"+pflag+".FlagSet).Parse")
}

// resultOf says what becomes of a call's first result. Kept is the variable that the call declares, or nil.
func (c *checker) resultOf(call ast.Expr) (kept types.Object, discarded bool) {
	for n := range c.Nodes() {
		switch n := n.(type) {
		case *ast.ExprStmt:
			if n.X == call {
				return nil, true
			}
		case *ast.ValueSpec:
			if len(n.Values) == 1 && n.Values[0] == call {
				return nil, isBlank(n.Names[0])
			}
		case *ast.AssignStmt:
			if id, ok := n.Lhs[0].(*ast.Ident); ok && n.Rhs[0] == call {
				return c.Info.Defs[id], isBlank(id)
			}
		}
	}
	return nil, false
}

// harmlessUses returns the expressions that could not resolve a Binding: b in _ = b and in b.Usage().
func (c *checker) harmlessUses() map[ast.Expr]bool {
	harmless := map[ast.Expr]bool{}
	for n := range c.Nodes() {
		switch n := n.(type) {
		case *ast.AssignStmt:
			if isBlank(n.Lhs[0]) {
				harmless[n.Rhs[0]] = true
			}
		case *ast.SelectorExpr:
			harmless[n.X] = slices.Contains([]string{"Usage", "Origin", "Settings"}, n.Sel.Name)
		}
	}
	return harmless
}

func isBlank(e ast.Expr) bool {
	id, ok := e.(*ast.Ident)
	return ok && id.Name == "_"
}
