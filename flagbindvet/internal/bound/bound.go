// Package bound finds the structs that a package binds, and answers questions about types.
package bound

import (
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"
	"iter"
	"path"
	"slices"
	"strings"

	"golang.org/x/tools/go/types/typeutil"
)

// Module is the path of flagbind.
const Module = "github.com/flagbind/flagbind"

// A Call is one struct, and the call that binds it.
type Call struct {
	*ast.CallExpr
	Func   string     // such as "flagbind.Bind"
	Config ast.Expr   // the pointer
	Type   types.Type // what it points to
}

// IsDefine reports whether the call is of Define, which gives flags and nothing else.
func (c Call) IsDefine() bool { return c.Func == "flagbind.Define" }

// Ours says which argument of each of flagbind's functions is the config.
var Ours = map[string]int{
	Module + ".Bind":           1,
	Module + ".MustBind":       1,
	Module + ".Define":         1,
	Module + "/pflagbind.Bind": 1,
	Module + "/cobrabind.Bind": 1,
}

// A Package is the source of one package.
type Package struct {
	Files []*ast.File
	Info  *types.Info
}

// Nodes returns the syntax nodes of all the files.
func (p Package) Nodes() iter.Seq[ast.Node] {
	return func(yield func(ast.Node) bool) {
		for _, file := range p.Files {
			for n := range ast.Preorder(file) {
				if !yield(n) {
					return
				}
			}
		}
	}
}

// AllCalls returns every call in the package.
func (p Package) AllCalls() iter.Seq[*ast.CallExpr] {
	return func(yield func(*ast.CallExpr) bool) {
		for n := range p.Nodes() {
			if call, ok := n.(*ast.CallExpr); ok && !yield(call) {
				return
			}
		}
	}
}

// CallsBuiltin reports whether call is of the named built-in function.
func (p Package) CallsBuiltin(call *ast.CallExpr, name string) bool {
	id, ok := call.Fun.(*ast.Ident)
	return ok && p.Info.Uses[id] == types.Universe.Lookup(name)
}

// Constant returns the value of e, if that is a constant string.
func (p Package) Constant(e ast.Expr) (text string, ok bool) {
	v := p.Info.Types[e].Value
	if v == nil || v.Kind() != constant.String {
		return "", false
	}
	return constant.StringVal(v), true
}

// Callee returns the full name of the function that is called, or "".
func (p Package) Callee(call *ast.CallExpr) string {
	if f, ok := typeutil.Callee(p.Info, call).(*types.Func); ok {
		return f.FullName()
	}
	return ""
}

// CallsOf returns a Call for the argument at an index, if that is known to be a pointer
// to a struct. A map literal, as cobrabind takes, gives one for each value.
func (p Package) CallsOf(call *ast.CallExpr, at int) (calls []Call) {
	name := p.Callee(call)
	for _, config := range p.configsIn(call.Args[at], name) {
		if t := p.Info.TypeOf(config); IsPointer(t) && Struct(Deref(t)) != nil {
			calls = append(calls, Call{call, path.Base(name), config, Deref(t)})
		}
	}
	return calls
}

func (p Package) configsIn(arg ast.Expr, callee string) (configs []ast.Expr) {
	literal, ok := p.Origin(arg).(*ast.CompositeLit)
	if !ok || !strings.HasSuffix(callee, "cobrabind.Bind") {
		return []ast.Expr{arg}
	}
	for _, element := range literal.Elts {
		configs = append(configs, element.(*ast.KeyValueExpr).Value)
	}
	return configs
}

// Origin follows a variable that is given a value once, where it is declared, to
// that value. It returns any other expression as it is.
func (p Package) Origin(e ast.Expr) ast.Expr {
	e = ast.Unparen(e)
	id, ok := e.(*ast.Ident)
	if !ok {
		return e
	}
	v, ok := p.Info.Uses[id].(*types.Var)
	if !ok || p.mayChange(v) {
		return e
	}
	if value, _ := p.InitialValue(v); value != nil {
		return ast.Unparen(value)
	}
	return e
}

// InitialValue returns the expression that a variable is declared with, or nil if it starts
// as zero. Known is false for a parameter, or for one of several results of a call.
func (p Package) InitialValue(v types.Object) (value ast.Expr, known bool) {
	for n := range p.Nodes() {
		switch n := n.(type) {
		case *ast.ValueSpec:
			for i, name := range n.Names {
				if name.Pos() == v.Pos() && len(n.Values) == len(n.Names) {
					return n.Values[i], true
				}
				if name.Pos() == v.Pos() {
					return nil, n.Values == nil
				}
			}
		case *ast.AssignStmt:
			for i, left := range n.Lhs {
				if left.Pos() == v.Pos() && len(n.Rhs) == len(n.Lhs) {
					return n.Rhs[i], true
				}
			}
		}
	}
	return nil, false
}

// mayChange reports whether a variable, or an item of it, may be assigned after its declaration.
func (p Package) mayChange(v *types.Var) bool {
	if v.Exported() && v.Parent() == v.Pkg().Scope() {
		return true
	}
	isUse := func(e ast.Expr) bool {
		if index, ok := e.(*ast.IndexExpr); ok {
			e = index.X
		}
		id, ok := ast.Unparen(e).(*ast.Ident)
		return ok && p.Info.Uses[id] == v
	}
	for n := range p.Nodes() {
		if assign, ok := n.(*ast.AssignStmt); ok && slices.ContainsFunc(assign.Lhs, isUse) {
			return true
		}
		if address, ok := n.(*ast.UnaryExpr); ok && address.Op == token.AND && isUse(address.X) {
			return true
		}
	}
	return false
}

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
			if m.passes(n.Pos(), n.End()) {
				return false
			}
		}
	}
	return m.phase != afterInit || isFunction(m.root, "main")
}

// passes reports whether the code, or a call that leads to it, lies between two places.
func (m moment) passes(start, end token.Pos) bool {
	return slices.ContainsFunc(m.calls, func(at token.Pos) bool { return start <= at && at < end })
}

// IsConditional reports whether code, or the one chain of calls that leads to it, may be passed over.
func (p Package) IsConditional(code ast.Node) (found bool) {
	m := p.momentOf(code)
	for n := range p.Nodes() {
		switch n := n.(type) {
		case *ast.IfStmt:
			found = found || m.passes(n.Body.Pos(), n.End())
			found = found || returnsEarly(n) && m.passes(n.End(), p.functionAround(n).End())
		case *ast.CaseClause:
			found = found || m.passes(n.Colon, n.End())
		case *ast.BinaryExpr:
			found = found || (n.Op == token.LAND || n.Op == token.LOR) && m.passes(n.OpPos, n.End())
		}
	}
	return found
}

// returnsEarly reports whether an if statement ends in a return, and is not the usual check for an error.
func returnsEarly(n *ast.IfStmt) bool {
	isReturn := func(s ast.Stmt) bool {
		_, ok := s.(*ast.ReturnStmt)
		return ok
	}
	return slices.ContainsFunc(n.Body.List, isReturn) && !strings.HasSuffix(types.ExprString(n.Cond), "!= nil")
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
