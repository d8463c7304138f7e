package flagbindvet

import (
	"go/ast"
	"go/types"
	"slices"
	"strings"

	"github.com/flagbind/flagbind/flagbindvet/internal/bound"
	"github.com/flagbind/flagbind/flagbindvet/internal/replica"
	"github.com/flagbind/flagbind/internal/keys"
	"github.com/flagbind/flagbind/internal/tag"
)

// mayHaveFlag reports whether a flag may get onto the call's FlagSet from elsewhere.
func (c *checker) mayHaveFlag(call bound.Call, name string) bool {
	flagSet := call.Args[0]
	if c.isNewFlagSet(flagSet) {
		return false
	}
	return c.othersMayReach(flagSet) || c.mayDefineByHand(name) || c.otherStructMayHave(call, name)
}

func (c *checker) isNewFlagSet(e ast.Expr) bool {
	call, ok := ast.Unparen(e).(*ast.CallExpr)
	return ok && c.Callee(call) == "flag.NewFlagSet"
}

// othersMayReach reports whether code in another package may add flags to a FlagSet.
func (c *checker) othersMayReach(flagSet ast.Expr) bool {
	selector, _ := ast.Unparen(flagSet).(*ast.SelectorExpr)
	isCommandLine := selector != nil && selector.Sel.Name == "CommandLine"
	isOwn := isCommandLine && c.pass.Pkg.Name() == "main" || c.isNewFlagSet(c.Origin(flagSet))

	isThirdParty := func(p *types.Package) bool { return !bound.IsStandard(p.Path()) && !isOurs(p.Path()) }
	return !isOwn || slices.ContainsFunc(c.pass.Pkg.Imports(), isThirdParty)
}

// mayDefineByHand reports whether the package may define the flag with package flag.
func (c *checker) mayDefineByHand(name string) bool {
	for call := range c.AllCalls() {
		if arg := c.nameOfDefinedFlag(call); arg != nil {
			if text, known := c.Constant(arg); !known || text == name {
				return true
			}
		}
	}
	return false
}

// nameOfDefinedFlag returns the argument that names the flag, if call defines one. Such a
// function of package flag has three parameters or more, and the name is its first string.
func (c *checker) nameOfDefinedFlag(call *ast.CallExpr) ast.Expr {
	if !strings.HasPrefix(strings.TrimPrefix(c.Callee(call), "(*"), "flag.") {
		return nil
	}
	params := c.Info.TypeOf(call.Fun).(*types.Signature).Params()
	if params.Len() < 3 {
		return nil
	}
	for i := range min(params.Len(), len(call.Args)) {
		if types.Identical(params.At(i).Type(), types.Typ[types.String]) {
			return call.Args[i]
		}
	}
	return nil
}

// otherStructMayHave reports whether the package binds another struct that may have the flag.
func (c *checker) otherStructMayHave(call bound.Call, name string) bool {
	binds := 0
	for other := range c.AllCalls() {
		if _, ok := bound.Ours[c.Callee(other)]; ok {
			binds++
		}
	}
	if binds > len(c.calls) { // The type of some config is not known.
		return true
	}

	noParser := func(types.Type) bool { return false }
	for _, other := range c.calls {
		if other.Config == call.Config {
			continue
		}
		for _, f := range c.newReplica(other.Type, &options{}, noParser).Fields {
			if mayAnswerTo(f, name) {
				return true
			}
		}
	}
	return false
}

// mayAnswerTo reports whether a field could be the named flag, under some prefix.
func mayAnswerTo(f *replica.Field, name string) bool {
	names := append(f.Tag.Items(tag.Aliases), f.Name(), f.Tag.Name(tag.Flag), f.Tag.Text(tag.Short))
	return slices.ContainsFunc(names, func(own string) bool {
		return own != "" && strings.HasSuffix(keys.Fold(name), keys.Fold(own))
	})
}
