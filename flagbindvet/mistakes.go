package flagbindvet

import (
	"go/token"
	"go/types"
	"slices"
	"strings"

	"github.com/flagbind/flagbind/flagbindvet/internal/bound"
	"github.com/flagbind/flagbind/flagbindvet/internal/replica"
	"github.com/flagbind/flagbind/internal/tag"
)

// checkMistakes reports what Bind must let pass, though nobody can have meant it.
func (c *checker) checkMistakes(b *binding) {
	for _, f := range b.replica.Fields {
		if f.Bound && f.IsUsers() && !b.mayBeParsedWhole(f) {
			for _, mistake := range slices.Concat(tagMistakes(f), valueMistakes(b.opts, f)) {
				c.report(f.At, "%s: %s", f.Name(), mistake)
			}
			c.checkEmbeddedParser(b.opts, f)
			c.checkNeedsDecoder(b.opts, f)
		}
		if f.Untagged && !f.Bound && f.Exported() && f.IsUsers() {
			c.checkUntagged(f)
		}
	}
	for _, s := range b.replica.Structs {
		if s.Field == nil || s.Field.IsUsers() && !b.mayBeParsedWhole(s.Field) {
			c.checkStandardStruct(s)
			if b.IsDefine() {
				c.checkUncalledValidate(s)
			} else {
				c.checkMethods(s)
				c.checkUncalledRun(b, s)
			}
			if s.Field == nil {
				c.checkUnmarshalMethod(b.opts, b.Pos(), b.replica.Name, s.Type)
			}
		}
	}
}

// checkUntagged looks for a field that TaggedOnly passes over only because its tag is misspelt.
func (c *checker) checkUntagged(f *replica.Field) {
	pairs, _ := tag.Pairs(f.RawTag)
	for _, pair := range pairs {
		if meant := misspelt(pair.Key); meant&^(tag.Default|tag.Env) != 0 {
			c.report(f.At, "%s: tag %s does nothing, so the field is no flag (did you mean %s?)", f.Name(), pair.Key, meant)
		}
	}
}

// mayBeParsedWhole reports whether f is, or is inside, a struct that a Parser
// may handle. Nothing in such a struct is bound.
func (b *binding) mayBeParsedWhole(f *replica.Field) bool {
	return slices.ContainsFunc(b.replica.Structs, func(s replica.Struct) bool {
		if s.IsCommand {
			return false
		}
		rest, isInside := strings.CutPrefix(f.Path, s.Field.Path)
		isInside = isInside && (rest == "" || rest[0] == '.' || rest[0] == '[')
		return isInside && b.opts.maybeParsed(s.Type)
	})
}

func hasOurTags(s *types.Struct) bool {
	for i := range s.NumFields() {
		if t, _ := tag.Parse(s.Tag(i), s.Field(i).Name()); t.Marks != 0 && !t.Skips() {
			return true
		}
	}
	return false
}

// checkEmbeddedParser looks for a struct that is one value only because it embeds a type with a parser.
func (c *checker) checkEmbeddedParser(opts *options, f *replica.Field) {
	t := bound.Deref(f.Type())
	parser := bound.Parser(t)
	if bound.Struct(t) == nil || parser == "" || !f.Exported() || f.Tag.Has(tag.Cmd|tag.Inline) {
		return
	}
	if opts.surelyParsed(t) || opts.surelyParsed(f.Type()) {
		return
	}
	if _, promoted := bound.Method(t, parser); promoted && hasOurTags(bound.Struct(t)) {
		c.report(f.At, "%s: %s is one value, since it gets %s from an embedded field, "+
			`so the tags inside it do nothing: write flag:",inline", or give that field a name`,
			f.Name(), c.typeString(t), parser)
	}
}

// checkStandardStruct looks for a struct of the standard library that is about to become several flags.
func (c *checker) checkStandardStruct(s replica.Struct) {
	name := bound.Name(s.Type)
	if s.IsCommand || name == "" || s.Field.Tag.Has(tag.Inline) {
		return
	}
	pkg := name[:strings.LastIndex(name, ".")]
	// Those of package image are meant as flags: a point is two numbers.
	if !bound.IsStandard(pkg) || strings.HasPrefix(pkg, "image") {
		return
	}
	fields := slices.Collect(bound.Struct(s.Type).Fields())
	if slices.ContainsFunc(fields, (*types.Var).Exported) {
		c.report(s.Field.At, "%s: %s has no parser, so each of its fields becomes a flag: "+
			`give it a flagbind.Parser, or write flag:",inline" or flag:"-"`,
			s.Field.Name(), c.typeString(s.Type))
	}
}

const useDecoder = "pass your decoder as configfile.Files.Unmarshal"

// surelyLacksDecoder reports whether files are read, and by package configfile itself.
func (o *options) surelyLacksDecoder() bool { return o.readsFiles && !o.hasDecoder && !o.unseen }

// checkNeedsDecoder looks for a field that only the program's own decoder would fill as it is meant.
func (c *checker) checkNeedsDecoder(opts *options, f *replica.Field) {
	if !opts.surelyLacksDecoder() || f.Tag.Has(tag.NoFile|tag.Arg) {
		return
	}
	_, isMap := f.Type().Underlying().(*types.Map)
	pairs, _ := tag.Pairs(f.RawTag)
	for _, pair := range pairs {
		if isMap && (pair.HasOption("inline") || pair.HasOption("remain")) {
			const format = "%s: %s will not gather the keys that no field has: %s"
			c.report(f.At, format, f.Name(), pair, useDecoder)
			return
		}
	}
	c.checkUnmarshalMethod(opts, f.At, f.Name(), f.Type())
}

// checkUnmarshalMethod looks in t, and in its items, for a decoder's method that will not be called.
func (c *checker) checkUnmarshalMethod(opts *options, pos token.Pos, name string, t types.Type) {
	var seen []types.Type
	for opts.surelyLacksDecoder() && !bound.Contains(seen, t) {
		seen = append(seen, t)
		if opts.surelyParsed(t) || bound.Parser(t) != "" {
			return
		}
		for _, method := range []string{"UnmarshalYAML", "UnmarshalJSON", "UnmarshalTOML"} {
			if m, _ := bound.Method(t, method); m != nil {
				const format = "%s: the method %s of %s will not be called: %s"
				c.report(pos, format, name, method, c.typeString(t), useDecoder)
				return
			}
		}
		if outer, ok := t.Underlying().(interface{ Elem() types.Type }); ok {
			t = outer.Elem()
		}
	}
}

// methods are those that flagbind calls.
var methods = []struct {
	name, signature string
	ofCommands      bool // it is called only on the config and on commands
	runs            bool // it is called only by Run and Main
}{
	{name: "Validate", signature: "() error"},
	{name: "Help", signature: "() string", ofCommands: true},
	{name: "Notes", signature: "() []" + bound.Module + ".Note", ofCommands: true},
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
				want.name, signature, strings.ReplaceAll(want.signature, bound.Module, "flagbind"))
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
