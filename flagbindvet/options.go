package flagbindvet

import (
	"go/ast"
	"go/types"
	"slices"
	"strings"

	"github.com/flagbind/flagbind"
	"github.com/flagbind/flagbind/complete"
	"github.com/flagbind/flagbind/flagbindvet/internal/bound"
	"github.com/flagbind/flagbind/flagbindvet/internal/replica"
)

// options is what the source shows of the options of one call.
type options struct {
	known        []flagbind.Option // those that bear on names
	parsed       []types.Type      // the types that they give a Parser
	needsResolve bool              // one of them has an effect only in Resolve

	forDefine bool
	needBind  []string // the names of those that Define does not take

	maySetFields  bool // one of them gives variables or a source
	choosesOutput bool
	taggedOnly    bool // it is given, or may be

	hasVars     bool
	unknownVars bool // the value of one of them is no constant
	readsFiles  bool
	hasDecoder  bool // Files.Unmarshal is set, or may be

	// Some options may be out of sight, as when they are a parameter.
	unseen         bool
	parsedNearby   []types.Type // if so, the types of all the Parsers in the package
	othersMayParse bool         // and another package may supply any Parser at all
}

func (c *checker) optionsOf(call bound.Call) *options {
	o := &options{forDefine: call.IsDefine()}
	for _, arg := range call.Args[2:] {
		c.readOption(o, arg, 0)
	}
	if !o.unseen {
		return o
	}

	for call := range c.AllCalls() {
		if c.Callee(call) == bound.Module+".Parser" {
			o.parsedNearby = append(o.parsedNearby, c.parsedType(call))
		}
	}
	o.othersMayParse = c.usesForeign(".Option")
	o.taggedOnly = o.taggedOnly || c.uses(bound.Module+".TaggedOnly")
	return o
}

// usesForeign reports whether the package uses something of another's that involves one of flagbind's types.
func (c *checker) usesForeign(typeName string) bool {
	for _, used := range c.Info.Uses {
		pkg := used.Pkg()
		isForeign := pkg != nil && pkg != c.pass.Pkg && !isOurs(pkg.Path())
		if isForeign && strings.Contains(used.Type().String(), bound.Module+typeName) {
			return true
		}
	}
	return false
}

// isOurs reports whether an import path is that of one of flagbind's packages.
func isOurs(path string) bool {
	packages := []string{"", "/configfile", "/complete", "/docgen", "/pflagbind", "/cobrabind"}
	rest, ok := strings.CutPrefix(path, bound.Module)
	return ok && slices.Contains(packages, rest)
}

// readOption reads an expression for one option, or for a slice of them.
func (c *checker) readOption(o *options, e ast.Expr, depth int) {
	const deepest = 10
	if depth > deepest {
		o.unseen = true
		return
	}

	var parts []ast.Expr
	switch e := c.Origin(e).(type) {
	case *ast.CompositeLit:
		parts = e.Elts
	case *ast.CallExpr:
		if c.CallsBuiltin(e, "append") {
			parts = e.Args
		} else {
			c.readCall(o, e)
		}
	default:
		if !c.Info.Types[e].IsNil() {
			o.unseen = true
		}
	}
	for _, part := range parts {
		c.readOption(o, part, depth+1)
	}
}

// readCall reads a call that returns an option.
func (c *checker) readCall(o *options, call *ast.CallExpr) {
	var texts []string
	for _, arg := range call.Args {
		if text, ok := c.Constant(arg); ok {
			texts = append(texts, text)
		}
	}

	name, ours := strings.CutPrefix(c.Callee(call), bound.Module)
	switch {
	case !ours:
		o.unseen = true
	case o.forDefine && !slices.Contains([]string{".Prefix", ".Separators", ".Parser", ".Vars", ".TaggedOnly"}, name):
		o.needBind = append(o.needBind, name[1:])
	case name == ".Parser":
		o.parsed = append(o.parsed, c.parsedType(call))
	case name == ".Prefix" && len(texts) == 1:
		o.known = append(o.known, flagbind.Prefix(texts[0]))
	case name == ".Separators" && len(texts) == 2:
		o.known = append(o.known, flagbind.Separators(texts[0], texts[1]))
	case name == ".EnvPrefix":
		o.needsResolve = true
		o.maySetFields = true
		if len(texts) == 1 {
			o.known = append(o.known, flagbind.EnvPrefix(texts[0]))
		}
	case name == ".Version":
		o.known = append(o.known, flagbind.Version(""))
	case name == "/complete.Flag":
		o.known = append(o.known, complete.Flag())
	case name == ".Vars":
		c.readVars(o, call.Args[0])
	case strings.HasPrefix(name, "/configfile."):
		o.needsResolve = true
		o.maySetFields = true
		o.readsFiles = true
		o.hasDecoder = o.hasDecoder || name == "/configfile.Read" && c.maySetUnmarshal(call.Args[0])
	case name == ".From", name == ".Fallback":
		o.needsResolve = true
		o.maySetFields = true
	case name == ".NoArgs", name == ".Strict":
		o.needsResolve = true
	case name == ".TaggedOnly":
		o.taggedOnly = true
	case name == ".Output":
		o.choosesOutput = true
	case name == ".GNU", name == ".Width", name == ".LookupEnv", name == ".Action", name == ".CustomHelp":
	default:
		o.unseen = true
	}
}

// readVars reads the argument of flagbind.Vars.
func (c *checker) readVars(o *options, arg ast.Expr) {
	o.hasVars = true
	literal, ok := c.Origin(arg).(*ast.CompositeLit)
	if !ok {
		o.unknownVars = true
		return
	}
	vars := map[string]string{}
	for _, element := range literal.Elts {
		name, nameIsKnown := c.Constant(element.(*ast.KeyValueExpr).Key)
		value, valueIsKnown := c.Constant(element.(*ast.KeyValueExpr).Value)
		o.unknownVars = o.unknownVars || !nameIsKnown || !valueIsKnown
		vars[name] = value
	}
	o.known = append(o.known, flagbind.Vars(vars))
}

// maySetUnmarshal reports whether a configfile.Files has, or may have, a decoder.
func (c *checker) maySetUnmarshal(files ast.Expr) bool {
	literal, ok := c.Origin(files).(*ast.CompositeLit)
	if !ok {
		return true
	}
	for id, used := range c.Info.Uses {
		// It may be in the literal, or be assigned afterwards.
		if id.Name == "Unmarshal" && used.Pkg() != nil && used.Pkg().Path() == bound.Module+"/configfile" {
			_, isVariable := ast.Unparen(files).(*ast.Ident)
			if isVariable || literal.Pos() <= id.Pos() && id.Pos() < literal.End() {
				return true
			}
		}
	}
	return false
}

// newReplica returns the replica of a struct that is bound with the options o.
func (c *checker) newReplica(t types.Type, o *options, hasParser func(types.Type) bool) *replica.Replica {
	source := replica.Source{HasParser: hasParser, TypeString: c.typeString, TaggedOnly: o.taggedOnly}
	if o.unknownVars || o.unseen {
		source.TagOf = func(_ *types.Var, written string) string { return replica.WithoutReferences(written) }
	}
	return replica.New(t, source)
}

// parsedType returns the T of a call of flagbind.Parser.
func (c *checker) parsedType(call *ast.CallExpr) types.Type {
	parse := c.Info.TypeOf(call.Fun).(*types.Signature).Params().At(0).Type()
	return parse.Underlying().(*types.Signature).Results().At(0).Type()
}

func (o *options) surelyParsed(t types.Type) bool { return bound.Contains(o.parsed, t) }

// maybeParsed reports whether an option that is out of sight could be a Parser for t.
func (o *options) maybeParsed(t types.Type) bool {
	anyMayBe := o.othersMayParse || slices.ContainsFunc(o.parsedNearby, bound.IsTypeParam)
	switch {
	case o.surelyParsed(t), bound.Contains(o.parsedNearby, t):
		return true
	case !o.unseen:
		return false
	case bound.Struct(t) != nil: // One that has our tags in it is taken to mean them.
		return bound.Name(t) != "" && !hasOurTags(bound.Struct(t))
	case anyMayBe:
		return !bound.IsPointer(t) || bound.Struct(bound.Deref(t)) == nil
	}
	return isWorthAParser(t)
}

// isWorthAParser reports whether a program is likely to have a Parser for a type that is no struct.
func isWorthAParser(t types.Type) bool {
	if _, unnamed := types.Unalias(t).(*types.Basic); unnamed {
		return bound.IsBasic(t, types.IsComplex)
	}
	switch t.Underlying().(type) {
	case *types.Pointer:
		return false
	case *types.Slice, *types.Map:
		return bound.Name(t) != ""
	}
	return bound.Name(t) != "time.Duration"
}
