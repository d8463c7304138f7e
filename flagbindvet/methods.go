package flagbindvet

import (
	"go/types"
	"slices"

	"github.com/flagbind/flagbind/flagbindvet/internal/bound"
	"github.com/flagbind/flagbind/flagbindvet/internal/replica"
	"github.com/flagbind/flagbind/internal/tag"
)

// methods are those that flagbind calls.
var methods = []struct {
	name, signature string
	ofCommands      bool // it is called only on the config and on commands
	runs            bool // it is called only by Run and Main
}{
	{name: "Validate", signature: "() error"},
	{name: "Help", signature: "() string", ofCommands: true},
	{name: "Run", signature: "(context.Context) error", ofCommands: true, runs: true},
	{
		name: "Around", signature: "(context.Context, func(context.Context) error) error",
		ofCommands: true, runs: true,
	},
}

// checkMethods looks for a method that has one of our names, but that neither we nor the program would call.
func (c *checker) checkMethods(s replica.Struct) {
	for _, want := range methods {
		m, _ := bound.Method(s.Type, want.name)
		if m == nil || want.ofCommands && !s.IsCommand {
			continue
		}
		signature := bound.Signature(m.Signature())
		if signature == want.signature || c.mayCall(m) {
			continue
		}

		// Another package may call its own method, so that is a mistake only if the program needs it.
		needed := want.runs && !bound.IsStandard(m.Pkg().Path()) && c.usesMethods("Run", "Main")
		if m.Pkg() == c.pass.Pkg || needed {
			c.report(m.Pos(), "flagbind never calls %s%s: want %[1]s%[3]s",
				want.name, signature, want.signature)
		}
	}
}

// checkUncalledRun looks for a command whose Run nothing calls, so that it would exit with 0 and do nothing.
// One with commands of its own may have a Run only to make those optional.
func (c *checker) checkUncalledRun(b *binding, s replica.Struct) {
	m, _ := bound.Method(s.Type, "Run")
	isSub := func(f *replica.Field) bool { return f.Owner == bound.Struct(s.Type) && f.Tag.Has(tag.Cmd) }
	isLeaf := s.IsCommand && s.Field != nil && !slices.ContainsFunc(b.replica.Fields, isSub)
	if !isLeaf || !bound.Has(s.Type, "Run", "(context.Context) error") || c.pass.Pkg.Name() != "main" {
		return
	}
	for _, used := range c.Info.Uses { // Another package may be handed the command, or run its own.
		_, isFunc := used.(*types.Func)
		if used == s.Field.Var || isFunc && used.Pkg() == m.Pkg() && m.Pkg() != c.pass.Pkg {
			return
		}
	}
	if !c.mayCall(m) && !c.usesMethods("Run", "Main", "Command") && !c.usesForeign(".Binding") {
		c.report(b.Pos(), "nothing calls the Run of the commands of %s: "+
			"call the Binding's Main, or its Run after Parse", b.replica.Name)
	}
}

// checkUncalledValidate looks for a Validate that Bind would have called, in a struct that is
// given to Define.
func (c *checker) checkUncalledValidate(s replica.Struct) {
	m, _ := bound.Method(s.Type, "Validate")
	isOnlyOurs := m != nil && m.Pkg() == c.pass.Pkg && c.pass.Pkg.Name() == "main"
	if isOnlyOurs && bound.Has(s.Type, "Validate", "() error") && !c.mayCall(m) {
		c.report(m.Pos(), "Define never calls Validate: call it after Parse, or use Bind")
	}
}

// mayCall reports whether the package may call m, directly or through an interface.
func (c *checker) mayCall(m *types.Func) bool {
	return c.usesAny(func(f *types.Func) bool {
		isAbstract := f.Signature().Recv() != nil && types.IsInterface(f.Signature().Recv().Type())
		isAlike := f.Name() == m.Name() && bound.Signature(f.Signature()) == bound.Signature(m.Signature())
		return f.Origin() == m.Origin() || isAbstract && isAlike
	})
}

// uses reports whether the package uses one of the functions with the given full names.
func (c *checker) uses(names ...string) bool {
	return c.usesAny(func(f *types.Func) bool { return slices.Contains(names, f.FullName()) })
}

func (c *checker) usesAny(matches func(*types.Func) bool) bool {
	for _, used := range c.Info.Uses {
		if f, ok := used.(*types.Func); ok && matches(f) {
			return true
		}
	}
	return false
}

// usesMethods reports whether the package uses one of the named methods of a Binding.
func (c *checker) usesMethods(names ...string) bool {
	return slices.ContainsFunc(names, func(name string) bool { return c.uses("(*" + bound.Module + ".Binding)." + name) })
}
