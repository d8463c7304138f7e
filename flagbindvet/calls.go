package flagbindvet

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"github.com/flagbind/flagbind/flagbindvet/internal/bound"
	"github.com/flagbind/flagbind/flagbindvet/internal/replica"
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

// checkPointers looks for a field that is pre-filled with the address of a variable
// that the program uses. A flag replaces such a pointer, and so the variable never changes.
func (c *checker) checkPointers(b *binding) {
	for _, f := range b.replica.Fields {
		target := bound.Deref(f.Type())
		isSection := slices.ContainsFunc(b.replica.Structs, func(s replica.Struct) bool { return s.Field == f })
		if !f.Bound || !bound.IsPointer(f.Type()) || isSection || bound.Parser(target) != "" {
			continue
		}
		for _, value := range c.valuesOf(f.Var) {
			address, _ := c.Origin(value).(*ast.UnaryExpr)
			isPreFilled := b.Pos() <= value.Pos() && value.End() <= b.End() || c.RunsBefore(value, b.CallExpr)
			if address != nil && address.Op == token.AND && isPreFilled && c.isUsedElsewhere(address) {
				const format = "%s: the flag will not set %s, since it replaces the pointer: " +
					"keep that flag by hand, or point to a copy if it is only a default"
				c.report(value.Pos(), format, f.Name(), types.ExprString(address.X))
			}
		}
	}
}

// valuesOf returns what the package puts into a field or a variable, by assignments and in literals.
func (c *checker) valuesOf(v *types.Var) (values []ast.Expr) {
	for n := range c.Nodes() {
		switch n := n.(type) {
		case *ast.AssignStmt:
			for i, target := range n.Lhs {
				if len(n.Lhs) == len(n.Rhs) && c.variableOf(target) == v {
					values = append(values, n.Rhs[i])
				}
			}
		case *ast.CompositeLit:
			s := bound.Struct(bound.Deref(c.Info.TypeOf(n)))
			for i, element := range n.Elts {
				if pair, isKeyed := element.(*ast.KeyValueExpr); isKeyed && s != nil && c.variableOf(pair.Key) == v {
					values = append(values, pair.Value)
				} else if !isKeyed && s != nil && s.Field(i) == v {
					values = append(values, element)
				}
			}
		}
	}
	return values
}

// variableOf returns the variable or the field that e names, or nil.
func (c *checker) variableOf(e ast.Expr) (v *types.Var) {
	switch e := ast.Unparen(e).(type) {
	case *ast.Ident:
		v, _ = c.Info.ObjectOf(e).(*types.Var)
	case *ast.SelectorExpr:
		v, _ = c.Info.Uses[e.Sel].(*types.Var)
	}
	return v
}

// isUsedElsewhere reports whether the program may read a variable once it has taken its address.
// One that is only there for its address is a default.
func (c *checker) isUsedElsewhere(address *ast.UnaryExpr) bool {
	v := c.variableOf(address.X)
	if v == nil || v.Pkg() != c.pass.Pkg {
		return v != nil
	}
	isLocal := !v.IsField() && v.Parent() != v.Pkg().Scope()
	if !isLocal && v.Exported() && v.Pkg().Name() != "main" {
		return true
	}

	addressed := map[token.Pos]bool{} // by where each ends
	for n := range c.Nodes() {
		if other, ok := n.(*ast.UnaryExpr); ok && other.Op == token.AND {
			addressed[other.End()] = true
		}
	}
	for id, used := range c.Info.Uses {
		if used == v && !addressed[id.End()] && (!isLocal || id.Pos() > address.Pos()) {
			return true
		}
	}
	return false
}
