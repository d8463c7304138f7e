package flagbindvet

import (
	"go/ast"
	"go/token"
	"slices"
)

// A phase is a part of a program's run.
type phase int

const (
	initializingVariables phase = iota
	runningInit
	afterInit
)

// A moment says when some code runs.
type moment struct {
	phase phase
	root  ast.Node    // the outermost function that is known to lead to the code; nil outside functions
	calls []token.Pos // the calls that lead from there to the code, and then the code itself
}

// runsBefore reports whether a is sure to run before b, if both run.
func (c *checker) runsBefore(a, b ast.Node) bool {
	first, second := c.momentOf(a), c.momentOf(b)
	switch {
	case first.phase != second.phase:
		return first.phase < second.phase
	case first.root == second.root, first.phase == runningInit:
		return slices.Compare(first.calls, second.calls) < 0
	}
	return false
}

// momentOf follows the functions around n outwards, as long as each has one caller.
func (c *checker) momentOf(n ast.Node) moment {
	const deepest = 10
	m := moment{phase: afterInit}
	for n != nil && len(m.calls) < deepest {
		m.calls = slices.Insert(m.calls, 0, n.Pos())
		m.root = c.functionAround(n)
		n = c.onlyCallOf(m.root)
	}

	if m.root == nil {
		m.phase = initializingVariables
	} else if decl, ok := m.root.(*ast.FuncDecl); ok && decl.Name.Name == "init" && decl.Recv == nil {
		m.phase = runningInit
	}
	return m
}

// functionAround returns the innermost declaration or literal of a function that holds inner, or nil.
func (c *checker) functionAround(inner ast.Node) (function ast.Node) {
	for n := range c.Nodes() {
		switch n.(type) {
		case *ast.FuncDecl, *ast.FuncLit:
			if n.Pos() <= inner.Pos() && inner.End() <= n.End() {
				function = n
			}
		}
	}
	return function
}

// onlyCallOf returns the call of a function, or nil unless it has just one.
func (c *checker) onlyCallOf(function ast.Node) ast.Node {
	decl, _ := function.(*ast.FuncDecl)
	var calls []ast.Node
	for call := range c.AllCalls() {
		name, _ := call.Fun.(*ast.Ident)
		isByName := decl != nil && name != nil && c.Info.Uses[name] == c.Info.Defs[decl.Name]
		if isByName || ast.Node(call.Fun) == function {
			calls = append(calls, call)
		}
	}
	if len(calls) != 1 {
		return nil
	}
	return calls[0]
}
