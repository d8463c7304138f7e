package flagbindvet

import (
	"errors"
	"flag"
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"
	"reflect"
	"regexp"
	"slices"
	"strings"

	"github.com/flagbind/flagbind"
	"github.com/flagbind/flagbind/flagbindvet/internal/bound"
	"github.com/flagbind/flagbind/internal/keys"
	"github.com/flagbind/flagbind/internal/tag"
)

// checkRefusals reports what Bind would refuse.
func (c *checker) checkRefusals(call bound.Call, opts *options, m *model) {
	known := opts.known
	if call.Func == "cobrabind.Bind" { // the names of its variables depend on the tree
		known = append(slices.Clip(known), flagbind.EnvPrefix("A\u02d1TREE"))
	}
	faults := m.refusals(known)
	if opts.unseen { // keep what holds under the opposite guess too
		others := newModel(call, opts.maybeParsed, c.typeString).refusals(append(slices.Clip(known), flagbind.Separators(".", "_")))
		faults = slices.DeleteFunc(faults, func(f fault) bool { return !slices.Contains(others, f) })
	}
	zero := c.isZero(call)
	for _, f := range m.fields {
		if zero && f.bound && !f.Exported() && bound.Deref(f.Type()) != f.Type() {
			faults = append(faults, fault{f.path, "cannot allocate the unexported " + c.typeString(f.Type()) + ": set the pointer before Bind, or embed by value"})
		}
		if !strings.HasPrefix(call.Func, "flagbind.") && f.bound && f.tag.Has(tag.Arg|tag.Cmd) {
			faults = append(faults, fault{f.path, "with pflag, arguments and commands are cobra's job"})
		}
	}
	for _, f := range faults {
		pos := call.Pos()
		if field := m.byPath[f.path]; field != nil {
			pos = field.pos
		}
		if !c.mayBeExcused(call, opts, zero, f.message) {
			c.report(pos, "Bind refuses %s", m.readable(f.path+": "+f.message))
		}
	}
}

// refusals gives the model to Bind.
func (m *model) refusals(opts []flagbind.Option) []fault {
	faults := slices.Clone(m.faults)
	_, err := flagbind.Bind(flag.NewFlagSet("", flag.ContinueOnError), reflect.New(m.typ).Interface(), opts...)
	joined, ok := err.(interface{ Unwrap() []error })
	if !ok {
		return faults
	}
	for _, err := range joined.Unwrap() {
		if e := (*flagbind.Error)(nil); errors.As(err, &e) {
			message := e.Err.Error()
			if f := m.byPath[e.Name]; f != nil && f.bound {
				for _, before := range []string{"type ", ", not "} {
					message = strings.Replace(message, before+f.standIn.String(), before+m.typeString(f.Type()), 1)
				}
			}
			faults = append(faults, fault{e.Name, message})
		}
	}
	return faults
}

var madeUp = regexp.MustCompile(`Xˑ|xˑ\d+ˑ|A_?ˑ?TREE_`)

// readable puts the source's names in the place of the model's.
func (m *model) readable(text string) string {
	text = regexp.MustCompile(`(^|by |: )struct([.:])`).ReplaceAllString(text, "${1}"+m.name+"$2")
	return madeUp.ReplaceAllString(text, "")
}

var requiresUnknown = regexp.MustCompile(`^requires "(.*)", which is not a flag`)

// mayBeExcused reports whether something that the model lacks could make Bind accept the struct.
func (c *checker) mayBeExcused(call bound.Call, opts *options, zero bool, message string) bool {
	switch required := requiresUnknown.FindStringSubmatch(message); {
	case required != nil:
		return opts.unseen || c.mayHaveFlag(call, required[1])
	case strings.HasPrefix(message, "required argument"): // one that is pre-filled is optional
		return !zero
	case strings.HasPrefix(message, "xor group"): // the rest of it may be in another command's struct
		return call.Func == "cobrabind.Bind"
	case strings.HasPrefix(message, "variable "): // an option may give it another prefix
		return opts.unseen
	}
	return false
}

// mayHaveFlag reports whether a flag may get onto the call's FlagSet from elsewhere.
func (c *checker) mayHaveFlag(call bound.Call, name string) (may bool) {
	if c.isNewFlagSet(call.Args[0]) {
		return false
	}
	sel, _ := ast.Unparen(call.Args[0]).(*ast.SelectorExpr)
	global := sel != nil && c.Info.Uses[sel.Sel].Name() == "CommandLine" && c.pass.Pkg.Name() == "main"
	may = !global && !c.isNewFlagSet(c.Origin(call.Args[0])) ||
		slices.ContainsFunc(c.pass.Pkg.Imports(), func(p *types.Package) bool { return !bound.IsStandard(p.Path()) && !isOurs(p.Path()) })
	c.Inspect(func(n ast.Node) {
		other, ok := n.(*ast.CallExpr)
		if !ok || !strings.HasPrefix(strings.TrimPrefix(c.Callee(other), "(*"), "flag.") {
			return
		}
		// A function that defines a flag ends in its usage, and has its name as its first string.
		params := c.Info.TypeOf(other.Fun).(*types.Signature).Params()
		for i := 0; i < params.Len() && i < len(other.Args) && params.Len() > 2; i++ {
			if types.Identical(params.At(i).Type(), types.Typ[types.String]) {
				v := c.Info.Types[other.Args[i]].Value
				may = may || v == nil || constant.StringVal(v) == name
				break
			}
		}
	})
	binds := 0
	c.Inspect(func(n ast.Node) {
		if other, ok := n.(*ast.CallExpr); ok && bound.Ours[c.Callee(other)] > 0 {
			binds++
		}
	})
	return may || binds > len(c.calls) || slices.ContainsFunc(c.calls, func(other bound.Call) bool {
		return other.Config != call.Config && slices.ContainsFunc(newModel(other, func(types.Type) bool { return false }, c.typeString).fields, func(f *member) bool {
			names := append(f.tag.Items(tag.Aliases), f.Name(), f.tag.Name(tag.Flag), f.tag.Text(tag.Short))
			return slices.ContainsFunc(names, func(own string) bool { return own != "" && strings.HasSuffix(keys.Fold(name), keys.Fold(own)) })
		})
	})
}

func (c *checker) isNewFlagSet(e ast.Expr) bool {
	call, ok := ast.Unparen(e).(*ast.CallExpr)
	return ok && c.Callee(call) == "flag.NewFlagSet"
}

// isZero reports whether the struct is sure to be zero when it is bound.
func (c *checker) isZero(call bound.Call) bool {
	config := ast.Unparen(call.Config)
	if address, ok := config.(*ast.UnaryExpr); ok && address.Op == token.AND {
		config = ast.Unparen(address.X)
	}
	id, ok := config.(*ast.Ident)
	if !ok {
		return c.makesZero(config)
	}
	v := c.Info.Uses[id]
	declaredZero, usedEarlier := false, v.Parent() == v.Pkg().Scope()
	c.Inspect(func(n ast.Node) {
		switch n := n.(type) {
		case *ast.ValueSpec:
			if i := slices.IndexFunc(n.Names, func(name *ast.Ident) bool { return c.Info.Defs[name] == v }); i >= 0 {
				declaredZero = n.Values == nil || len(n.Values) == len(n.Names) && c.makesZero(n.Values[i])
			}
		case *ast.AssignStmt:
			if i := slices.IndexFunc(n.Lhs, func(left ast.Expr) bool { return left.Pos() == v.Pos() }); i >= 0 {
				declaredZero = len(n.Rhs) == len(n.Lhs) && c.makesZero(n.Rhs[i])
			}
		case *ast.Ident:
			usedEarlier = usedEarlier || c.Info.Uses[n] == v && n.Pos() < id.Pos()
		}
	})
	return declaredZero && !usedEarlier
}

func (c *checker) makesZero(e ast.Expr) bool {
	switch e := ast.Unparen(e).(type) {
	case *ast.UnaryExpr:
		return e.Op == token.AND && c.makesZero(e.X)
	case *ast.CompositeLit:
		return len(e.Elts) == 0
	case *ast.CallExpr:
		id, ok := e.Fun.(*ast.Ident)
		return ok && c.Info.Uses[id] == types.Universe.Lookup("new") && c.Info.Types[e.Args[0]].IsType()
	}
	return false
}
