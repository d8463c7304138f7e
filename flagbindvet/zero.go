package flagbindvet

import (
	"go/ast"
	"go/token"
	"go/types"
)

// isZero reports whether the struct that config points to is sure to be zero when it is bound.
func (c *checker) isZero(config ast.Expr) bool {
	config = ast.Unparen(config)
	if address, ok := config.(*ast.UnaryExpr); ok && address.Op == token.AND {
		config = ast.Unparen(address.X)
	}
	id, ok := config.(*ast.Ident)
	if !ok {
		return c.makesZero(config)
	}

	v := c.Info.Uses[id]
	isGlobal := v.Parent() == v.Pkg().Scope()
	if isGlobal || c.isUsedBefore(v, id.Pos()) {
		return false
	}
	value, declared := c.InitialValue(v)
	return declared && (value == nil || c.makesZero(value))
}

func (c *checker) isUsedBefore(v types.Object, pos token.Pos) bool {
	for id, used := range c.Info.Uses {
		if used == v && id.Pos() < pos {
			return true
		}
	}
	return false
}

// makesZero reports whether e is such as T{}, &T{} or new(T).
func (c *checker) makesZero(e ast.Expr) bool {
	switch e := ast.Unparen(e).(type) {
	case *ast.UnaryExpr:
		return e.Op == token.AND && c.makesZero(e.X)
	case *ast.CompositeLit:
		return len(e.Elts) == 0
	case *ast.CallExpr:
		return c.CallsBuiltin(e, "new") && c.Info.Types[e.Args[0]].IsType()
	}
	return false
}
