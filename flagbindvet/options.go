package flagbindvet

import (
	"go/ast"
	"go/constant"
	"go/types"
	"slices"
	"strings"

	"github.com/flagbind/flagbind"
	"github.com/flagbind/flagbind/flagbindvet/internal/bound"
)

// options is what the source shows of the options of one call.
type options struct {
	known    []flagbind.Option // those that bear on names
	parsed   []types.Type      // those with a Parser
	resolves bool              // one of them has an effect only in Resolve
	unseen   bool              // some are out of sight
	nearby   []types.Type      // if so, the types of all the Parsers in the package
	imported bool              // and another package may supply any Parser at all
}

func (c *checker) optionsOf(call bound.Call) *options {
	o := &options{}
	for _, arg := range call.Args[2:] {
		c.readOption(o, arg, 0)
	}
	if o.unseen {
		c.Inspect(func(n ast.Node) {
			if call, ok := n.(*ast.CallExpr); ok && c.Callee(call) == bound.Module+".Parser" {
				o.nearby = append(o.nearby, c.parsedType(call))
			} else if sel, ok := n.(*ast.SelectorExpr); ok && c.Info.Uses[sel.Sel] != nil {
				other := c.Info.Uses[sel.Sel]
				foreign := other.Pkg() != nil && other.Pkg() != c.pass.Pkg && !isOurs(other.Pkg().Path())
				o.imported = o.imported || foreign && strings.Contains(other.Type().String(), bound.Module+".Option")
			}
		})
	}
	return o
}

func isOurs(path string) bool {
	rest, ok := strings.CutPrefix(path, bound.Module)
	return ok && slices.Contains([]string{"", "/configfile", "/complete", "/docgen", "/pflagbind", "/cobrabind"}, rest)
}

func (c *checker) readOption(o *options, e ast.Expr, depth int) {
	const deepest = 10
	var parts []ast.Expr
	switch e := c.Origin(e).(type) {
	case *ast.CompositeLit:
		parts = e.Elts
	case *ast.CallExpr:
		if id, ok := e.Fun.(*ast.Ident); ok && c.Info.Uses[id] == types.Universe.Lookup("append") {
			parts = e.Args
		} else {
			c.readCall(o, e)
		}
	default:
		o.unseen = o.unseen || !c.Info.Types[e].IsNil()
	}
	for _, part := range parts {
		if o.unseen = o.unseen || depth == deepest; depth < deepest {
			c.readOption(o, part, depth+1)
		}
	}
}

func (c *checker) readCall(o *options, call *ast.CallExpr) {
	var texts []string
	for _, arg := range call.Args {
		if v := c.Info.Types[arg].Value; v != nil && v.Kind() == constant.String {
			texts = append(texts, constant.StringVal(v))
		}
	}
	name, ours := strings.CutPrefix(c.Callee(call), bound.Module)
	switch {
	case !ours:
		o.unseen = true
	case name == ".Parser":
		o.parsed = append(o.parsed, c.parsedType(call))
	case name == ".Prefix" && len(texts) == 1:
		o.known = append(o.known, flagbind.Prefix(texts[0]))
	case name == ".Separators" && len(texts) == 2:
		o.known = append(o.known, flagbind.Separators(texts[0], texts[1]))
	case name == ".EnvPrefix" && len(texts) == 1:
		o.known, o.resolves = append(o.known, flagbind.EnvPrefix(texts[0])), true
	case name == ".Version":
		o.known = append(o.known, flagbind.Version(""))
	case name == "/complete.Flag":
		o.known = append(o.known, flagbind.Action("completion", "", nil, func(*flagbind.Binding, string, []string) (string, error) { return "", nil }))
	case name == ".EnvPrefix", name == ".From", name == ".Fallback", name == ".NoArgs", strings.HasPrefix(name, "/configfile."):
		o.resolves = true
	case !slices.Contains([]string{".Width", ".Output", ".LookupEnv", ".Action"}, name):
		o.unseen = true
	}
}

func (c *checker) parsedType(call *ast.CallExpr) types.Type {
	parse := c.Info.TypeOf(call.Fun).(*types.Signature).Params().At(0).Type()
	return parse.Underlying().(*types.Signature).Results().At(0).Type()
}

func (o *options) surelyParsed(t types.Type) bool { return contains(o.parsed, t) }

// maybeParsed reports whether an option that is out of sight could be a Parser for t.
// A struct that has our tags in it is taken to mean them.
func (o *options) maybeParsed(t types.Type) bool {
	switch _, basic := types.Unalias(t).(*types.Basic); {
	case o.surelyParsed(t), contains(o.nearby, t):
		return true
	case !o.unseen:
		return false
	case bound.Struct(t) != nil:
		return bound.Name(t) != "" && !hasOurTags(bound.Struct(t))
	case slices.ContainsFunc(o.nearby, isTypeParam), o.imported:
		_, pointer := t.Underlying().(*types.Pointer)
		return !pointer || bound.Struct(bound.Deref(t)) == nil
	case basic:
		return t.Underlying().(*types.Basic).Info()&types.IsComplex != 0
	}
	switch t.Underlying().(type) {
	case *types.Pointer:
		return false
	case *types.Slice, *types.Map:
		return bound.Name(t) != ""
	}
	return bound.Name(t) != "time.Duration"
}

func isTypeParam(t types.Type) bool {
	_, ok := types.Unalias(t).(*types.TypeParam)
	return ok
}

func contains(list []types.Type, t types.Type) bool {
	return slices.ContainsFunc(list, func(other types.Type) bool { return types.Identical(other, t) })
}
