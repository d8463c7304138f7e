package flagbindvet

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"github.com/flagbind/flagbind/flagbindvet/internal/bound"
	"github.com/flagbind/flagbind/flagbindvet/internal/replica"
)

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
