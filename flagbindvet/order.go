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
		m.root = c.FunctionAround(n)
		n = c.OnlyCallOf(m.root)
	}

	if m.root == nil {
		m.phase = initializingVariables
	} else if decl, ok := m.root.(*ast.FuncDecl); ok && decl.Name.Name == "init" && decl.Recv == nil {
		m.phase = runningInit
	}
	return m
}
