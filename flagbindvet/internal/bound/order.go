package bound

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

// RunsBefore reports whether a is sure to run before b, if both run.
func (p Package) RunsBefore(a, b ast.Node) bool {
	first, second := p.momentOf(a), p.momentOf(b)
	switch {
	case first.phase != second.phase:
		return first.phase < second.phase
	case first.root == second.root, first.phase == runningInit:
		return slices.Compare(first.calls, second.calls) < 0
	}
	return false
}

// momentOf follows the functions around n outwards, as long as each has one caller.
func (p Package) momentOf(n ast.Node) moment {
	const deepest = 10
	m := moment{phase: afterInit}
	for n != nil && len(m.calls) < deepest {
		m.calls = slices.Insert(m.calls, 0, n.Pos())
		m.root = p.functionAround(n)
		n = p.onlyCallOf(m.root)
	}

	if m.root == nil {
		m.phase = initializingVariables
	} else if isFunction(m.root, "init") {
		m.phase = runningInit
	}
	return m
}

// RunsOnce reports whether code is sure to run at most once, since one chain of calls leads to it
// from main or init, and none of those is in a loop.
func (p Package) RunsOnce(code ast.Node) bool {
	m := p.momentOf(code)
	for n := range p.Nodes() {
		switch n.(type) {
		case *ast.ForStmt, *ast.RangeStmt:
			if slices.ContainsFunc(m.calls, func(at token.Pos) bool { return n.Pos() <= at && at < n.End() }) {
				return false
			}
		}
	}
	return m.phase != afterInit || isFunction(m.root, "main")
}

func isFunction(n ast.Node, name string) bool {
	decl, ok := n.(*ast.FuncDecl)
	return ok && decl.Name.Name == name && decl.Recv == nil
}

// functionAround returns the innermost declaration or literal of a function that holds inner, or nil.
func (p Package) functionAround(inner ast.Node) (function ast.Node) {
	for n := range p.Nodes() {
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
func (p Package) onlyCallOf(function ast.Node) ast.Node {
	decl, _ := function.(*ast.FuncDecl)
	var calls []ast.Node
	for call := range p.AllCalls() {
		name, _ := call.Fun.(*ast.Ident)
		isByName := decl != nil && name != nil && p.Info.Uses[name] == p.Info.Defs[decl.Name]
		if isByName || ast.Node(call.Fun) == function {
			calls = append(calls, call)
		}
	}
	if len(calls) != 1 {
		return nil
	}
	return calls[0]
}
