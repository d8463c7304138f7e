// Package bound finds the structs that a package binds, and answers questions about types.
package bound

import (
	"go/ast"
	"go/token"
	"go/types"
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

// Ours says which argument of each of flagbind's functions is the config.
var Ours = map[string]int{
	Module + ".Bind": 1, Module + ".MustBind": 1, Module + "/pflagbind.Bind": 1, Module + "/cobrabind.Bind": 1,
}

// A Package is the source of one package.
type Package struct {
	Files []*ast.File
	Info  *types.Info
}

// Inspect is ast.Inspect for all the files.
func (p Package) Inspect(visit func(ast.Node)) {
	for _, file := range p.Files {
		for n := range ast.Preorder(file) {
			visit(n)
		}
	}
}

// Callee returns the full name of the function that is called, or "".
func (p Package) Callee(call *ast.CallExpr) string {
	if f, ok := typeutil.Callee(p.Info, call).(*types.Func); ok {
		return f.FullName()
	}
	return ""
}

// Calls returns the calls of the given functions whose config is known to be a
// pointer to a struct. A map literal, as cobrabind takes, gives one for each value.
func (p Package) Calls(funcs map[string]int) (calls []Call) {
	p.Inspect(func(n ast.Node) {
		call, ok := n.(*ast.CallExpr)
		if !ok {
			return
		}
		name := p.Callee(call)
		at, binds := funcs[name]
		if !binds || at >= len(call.Args) {
			return
		}
		configs := []ast.Expr{call.Args[at]}
		if literal, ok := p.Origin(configs[0]).(*ast.CompositeLit); ok && strings.HasSuffix(name, "cobrabind.Bind") {
			configs = nil
			for _, element := range literal.Elts {
				configs = append(configs, element.(*ast.KeyValueExpr).Value)
			}
		}
		for _, config := range configs {
			if pointer, ok := p.Info.TypeOf(config).Underlying().(*types.Pointer); ok && Struct(pointer.Elem()) != nil {
				calls = append(calls, Call{call, name[strings.LastIndex(name, "/")+1:], config, pointer.Elem()})
			}
		}
	})
	return calls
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
	if !ok || v.Exported() && v.Parent() == v.Pkg().Scope() {
		return e
	}
	var value ast.Expr
	changed := false
	is := func(e ast.Expr) bool { id, ok := ast.Unparen(e).(*ast.Ident); return ok && p.Info.ObjectOf(id) == v }
	p.Inspect(func(n ast.Node) {
		switch n := n.(type) {
		case *ast.ValueSpec:
			for i, name := range n.Names {
				if is(name) && len(n.Values) == len(n.Names) {
					value = n.Values[i]
				}
			}
		case *ast.AssignStmt:
			for i, left := range n.Lhs {
				if is(left) && left.Pos() == v.Pos() && len(n.Rhs) == len(n.Lhs) {
					value = n.Rhs[i]
				} else if index, ok := left.(*ast.IndexExpr); is(left) || ok && is(index.X) {
					changed = true
				}
			}
		case *ast.UnaryExpr:
			changed = changed || n.Op == token.AND && is(n.X)
		}
	})
	if value == nil || changed {
		return e
	}
	return ast.Unparen(value)
}

// Struct returns the struct that t is, or nil.
func Struct(t types.Type) *types.Struct {
	s, _ := t.Underlying().(*types.Struct)
	return s
}

// Deref returns what t points to, or else t.
func Deref(t types.Type) types.Type {
	if p, ok := t.Underlying().(*types.Pointer); ok {
		return p.Elem()
	}
	return t
}

// Name returns the full name of a named type, such as "net/url.URL", or "".
func Name(t types.Type) string {
	if named, ok := types.Unalias(t).(*types.Named); ok && named.Obj().Pkg() != nil {
		return named.Obj().Pkg().Path() + "." + named.Obj().Name()
	}
	return ""
}

// Method finds a method of *t, and says whether it is promoted from an embedded field.
func Method(t types.Type, name string) (m *types.Func, promoted bool) {
	if s := types.NewMethodSet(types.NewPointer(t)).Lookup(nil, name); s != nil {
		return s.Obj().(*types.Func), len(s.Index()) > 1
	}
	return nil, false
}

// Signature returns a function's type without names or aliases, as in "(string) error".
func Signature(s *types.Signature) string {
	list := func(tuple *types.Tuple) string {
		var names []string
		for v := range tuple.Variables() {
			names = append(names, spell(v.Type()))
		}
		return strings.Join(names, ", ")
	}
	params := list(s.Params())
	if s.Variadic() {
		params += "..."
	}
	return strings.TrimSpace("(" + params + ") " + list(s.Results()))
}

func spell(t types.Type) string {
	switch t := types.Unalias(t).(type) {
	case *types.Signature:
		return "func" + Signature(t)
	case *types.Slice:
		return "[]" + spell(t.Elem())
	case *types.Basic:
		return types.Typ[t.Kind()].Name()
	default:
		return t.String()
	}
}

// Has reports whether *t has a method with the given Signature.
func Has(t types.Type, name, signature string) bool {
	m, _ := Method(t, name)
	return m != nil && Signature(m.Signature()) == signature
}

// Parser returns the name of the method by which *t parses text, or "".
func Parser(t types.Type) string {
	switch {
	case Has(t, "Set", "(string) error") && Has(t, "String", "() string"):
		return "Set"
	case Has(t, "UnmarshalText", "([]uint8) error"):
		return "UnmarshalText"
	}
	return ""
}

// Like reports whether t is, or is defined from, the struct type of the given name, such as "time.Time".
func Like(t types.Type, name string) bool {
	s := Struct(t)
	if s == nil || s.NumFields() == 0 {
		return false
	}
	pkg, at := s.Field(0).Pkg(), strings.LastIndex(name, ".")
	if pkg == nil || pkg.Path() != name[:at] {
		return false
	}
	if original := pkg.Scope().Lookup(name[at+1:]); original != nil {
		return types.Identical(original.Type().Underlying(), s)
	}
	return s.Field(0).Name() == "wall" || s.Field(0).Name() == "Scheme" // that package is not imported in full
}

// IsStandard reports whether an import path is of the standard library.
func IsStandard(path string) bool {
	const roots = " archive bufio bytes cmp compress container context crypto database debug embed encoding errors expvar flag fmt go hash html image" +
		" index io iter log maps math mime net os path plugin reflect regexp runtime slices sort strconv strings structs sync syscall testing text time" +
		" unicode unique unsafe weak "
	root, _, _ := strings.Cut(path, "/")
	return strings.Contains(roots, " "+root+" ")
}
