package flagbindvet

import (
	"go/ast"
	"go/types"
	"slices"
	"strings"

	"github.com/flagbind/flagbind/flagbindvet/internal/bound"
	"github.com/flagbind/flagbind/internal/tag"
)

// checkSlips reports what Bind must let pass, though nobody can have meant it.
func (c *checker) checkSlips(opts *options, m *model) {
	// Inside a struct that a Parser may handle, nothing is bound.
	doubtful := func(f *member) bool {
		return slices.ContainsFunc(m.structs, func(p place) bool {
			return !p.command && opts.maybeParsed(p.Type) && (f == p.member || strings.HasPrefix(f.path, p.member.path+".") || strings.HasPrefix(f.path, p.member.path+"["))
		})
	}
	for _, f := range m.fields {
		if f.bound && f.pos == f.Pos() && !doubtful(f) {
			for _, slip := range tagSlips(f) {
				c.report(f.pos, "%s: %s", f.Name(), slip)
			}
			c.checkHiddenSiblings(opts, f)
		}
	}
	for _, p := range m.structs {
		if p.member == nil || p.member.pos == p.member.Pos() && !doubtful(p.member) {
			c.checkStandard(p)
			c.checkMethods(p)
		}
	}
}

func hasOurTags(s *types.Struct) bool {
	for i := range s.NumFields() {
		if t, _ := tag.Parse(s.Tag(i)); t.Marks != 0 && !t.Skips() {
			return true
		}
	}
	return false
}

// checkHiddenSiblings looks for a struct that is one value only because it embeds a type with a parser.
func (c *checker) checkHiddenSiblings(opts *options, f *member) {
	t := bound.Deref(f.Type())
	s, parser := bound.Struct(t), bound.Parser(t)
	if s == nil || parser == "" || !f.Exported() || f.tag.Has(tag.Cmd|tag.Inline) || opts.surelyParsed(t) || opts.surelyParsed(f.Type()) {
		return
	}
	if _, promoted := bound.Method(t, parser); promoted && hasOurTags(s) {
		c.report(f.pos, `%s: %s is one value, since it gets %s from an embedded field, so the tags inside it do nothing: write flag:",inline", or give that field a name`,
			f.Name(), c.typeString(t), parser)
	}
}

// checkStandard looks for a struct of the standard library that is about to become several flags.
func (c *checker) checkStandard(p place) {
	name := bound.Name(p.Type)
	if p.command || name == "" || p.member.tag.Has(tag.Inline) || strings.HasPrefix(name, "image") { // a point is two numbers
		return
	}
	exported := slices.ContainsFunc(slices.Collect(bound.Struct(p.Type).Fields()), (*types.Var).Exported)
	if exported && bound.IsStandard(name[:strings.LastIndex(name, ".")]) {
		c.report(p.member.pos, `%s: %s has no parser, so each of its fields becomes a flag: give it a flagbind.Parser, or write flag:",inline" or flag:"-"`,
			p.member.Name(), c.typeString(p.Type))
	}
}

// methods are those that flagbind calls.
var methods = []struct {
	name, signature string
	ofCommands      bool
}{
	{"Validate", "() error", false},
	{"Help", "() string", true},
	{"Run", "(context.Context) error", true},
	{"Around", "(context.Context, func(context.Context) error) error", true},
}

// checkMethods looks for a method that has one of our names, but that neither we nor the program would call.
func (c *checker) checkMethods(p place) {
	for _, want := range methods {
		m, _ := bound.Method(p.Type, want.name)
		if m == nil || want.ofCommands && !p.command || bound.Signature(m.Signature()) == want.signature || c.mayCall(m) {
			continue
		}
		// Another package may call its own method, so that is a slip only if the program needs it.
		runs := (want.name == "Run" || want.name == "Around") && c.mentions("(*"+bound.Module+".Binding).Run", "(*"+bound.Module+".Binding).Main")
		if m.Pkg() == c.pass.Pkg || runs && !bound.IsStandard(m.Pkg().Path()) {
			c.report(m.Pos(), "flagbind never calls %s%s: want %[1]s%[3]s", want.name, bound.Signature(m.Signature()), want.signature)
		}
	}
}

// mayCall reports whether the package may call m, directly or through an interface.
func (c *checker) mayCall(m *types.Func) bool {
	for _, used := range c.Info.Uses {
		if f, ok := used.(*types.Func); ok && f.Name() == m.Name() && f.Signature().Recv() != nil &&
			(f.Origin() == m.Origin() || types.IsInterface(f.Signature().Recv().Type()) && bound.Signature(f.Signature()) == bound.Signature(m.Signature())) {
			return true
		}
	}
	return false
}

func (c *checker) mentions(names ...string) bool {
	for _, used := range c.Info.Uses {
		if f, ok := used.(*types.Func); ok && slices.Contains(names, f.FullName()) {
			return true
		}
	}
	return false
}

// checkDropped looks for a Binding that has work to do in Resolve, and that nothing can resolve.
func (c *checker) checkDropped(call bound.Call, opts *options, m *model) {
	// With a FlagSet that nothing else can reach, or in a test, the call is a mere check of the struct.
	if call.Func == "cobrabind.Bind" || c.isNewFlagSet(call.Args[0]) || strings.HasSuffix(c.pass.Fset.File(call.Pos()).Name(), "_test.go") {
		return
	}
	const resolved = tag.Required | tag.Min | tag.Max | tag.Xor | tag.Requires | tag.Arg | tag.Cmd
	needed := opts.resolves ||
		slices.ContainsFunc(m.fields, func(f *member) bool {
			return f.bound && (f.tag.Has(resolved) || f.tag.Has(tag.Env) && f.tag.Text(tag.Env) != "-")
		}) ||
		slices.ContainsFunc(m.structs, func(p place) bool {
			validate, _ := bound.Method(p.Type, "Validate")
			return bound.Has(p.Type, "Validate", "() error") && !c.mayCall(validate)
		})
	if needed && c.isDropped(call.CallExpr) {
		c.report(call.Pos(), "the Binding is never resolved, so the variables, files and checks of %s do nothing: call its Parse, or its Resolve after the FlagSet's Parse", m.name)
	}
}

// isDropped reports whether the result of a call is thrown away, or kept in a local variable that is only read from.
func (c *checker) isDropped(call *ast.CallExpr) (dropped bool) {
	var kept types.Object
	harmless := map[ast.Expr]bool{}
	c.Inspect(func(n ast.Node) {
		switch n := n.(type) {
		case *ast.ExprStmt:
			dropped = dropped || n.X == ast.Expr(call)
		case *ast.ValueSpec:
			dropped = dropped || len(n.Values) == 1 && n.Values[0] == ast.Expr(call) && n.Names[0].Name == "_"
		case *ast.AssignStmt:
			if id, ok := n.Lhs[0].(*ast.Ident); ok && n.Rhs[0] == ast.Expr(call) {
				dropped, kept = id.Name == "_", c.Info.Defs[id]
			} else if ok && id.Name == "_" {
				harmless[n.Rhs[0]] = true
			}
		case *ast.SelectorExpr:
			harmless[n.X] = slices.Contains([]string{"Usage", "Origin", "Settings"}, n.Sel.Name)
		}
	})
	if dropped || kept == nil {
		return dropped
	}
	for id, used := range c.Info.Uses {
		if used == kept && !harmless[id] {
			return false
		}
	}
	return c.mentions("flag.Parse", "(*flag.FlagSet).Parse", "(*github.com/spf13/pflag.FlagSet).Parse", "github.com/spf13/pflag.Parse")
}
