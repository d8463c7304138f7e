package flagbindvet

import (
	"go/ast"
	"go/token"
	"go/types"
	"regexp"
	"slices"
	"strings"

	"github.com/flagbind/flagbind"
	"github.com/flagbind/flagbind/flagbindvet/internal/bound"
	"github.com/flagbind/flagbind/flagbindvet/internal/replica"
	"github.com/flagbind/flagbind/internal/keys"
	"github.com/flagbind/flagbind/internal/tag"
)

// checkRefusals reports what Bind or Define would refuse.
func (c *checker) checkRefusals(b *binding) {
	refuser := "Bind"
	if b.IsDefine() {
		refuser = "Define"
	}
	for _, f := range append(c.sureRefusals(b), c.otherRefusals(b)...) {
		if c.mayBeExcused(b, f.Message) {
			continue
		}
		pos := b.Pos()
		if field := b.replica.ByPath[f.Path]; field != nil {
			pos = field.At
		}
		c.report(pos, "%s refuses %s", refuser, b.replica.Readable(f.Path+": "+f.Message))
	}
}

// sureRefusals returns what Bind refuses of the replica, whatever the options that are out of sight.
func (c *checker) sureRefusals(b *binding) []replica.Fault {
	opts := slices.Clip(b.opts.known)
	if b.Func == "cobrabind.Bind" {
		opts = append(opts, flagbind.EnvPrefix(replica.CobraPrefix))
	}
	refusals := (*replica.Replica).Refusals
	if b.IsDefine() {
		refusals = (*replica.Replica).RefusalsOfDefine
	}
	faults := refusals(b.replica, opts)
	if !b.opts.unseen {
		return faults
	}

	// Make the opposite guess about those options, and keep what holds under both.
	opposite := c.newReplica(b.Type, b.opts, b.opts.maybeParsed)
	others := refusals(opposite, append(opts, flagbind.Separators(".", "_")))
	return slices.DeleteFunc(faults, func(f replica.Fault) bool { return !slices.Contains(others, f) })
}

// otherRefusals returns the faults that binding the replica cannot show.
func (c *checker) otherRefusals(b *binding) (faults []replica.Fault) {
	for _, option := range b.opts.needBind {
		faults = append(faults,
			replica.Fault{Path: "struct", Message: "the option " + option + " needs Bind"})
	}

	usesPflag := !strings.HasPrefix(b.Func, "flagbind.")
	for _, f := range b.replica.Fields {
		if f.Bound && !f.Exported() && bound.IsPointer(f.Type()) && c.isZero(b.Config) {
			const advice = ": set the pointer before Bind, or embed by value"
			message := "cannot allocate the unexported " + c.typeString(f.Type()) + advice
			faults = append(faults, replica.Fault{Path: f.Path, Message: message})
		}
		if f.Bound && usesPflag && f.Tag.Has(tag.Arg|tag.Cmd) {
			const message = "with pflag, arguments and commands are cobra's job"
			faults = append(faults, replica.Fault{Path: f.Path, Message: message})
		}
		if f.Bound && b.IsDefine() && isDefinedFromTime(b.opts, bound.Deref(f.Type())) {
			message := "type " + c.typeString(f.Type()) + " needs Bind"
			faults = append(faults, replica.Fault{Path: f.Path, Message: message})
		}
	}
	return faults
}

// isDefinedFromTime reports whether t is such as "type T time.Time", and has no parser.
// The replica has time.Time itself in its place.
func isDefinedFromTime(opts *options, t types.Type) bool {
	hasParser := bound.Parser(t) != "" || opts.maybeParsed(t) || opts.maybeParsed(types.NewPointer(t))
	return bound.Like(t, "time.Time") && !hasParser
}

var isAboutType = regexp.MustCompile(`^(unsupported type|recursive type|cannot allocate)`)

var requiresUnknown = regexp.MustCompile(`^requires "(.*)", which is not a flag`)

// mayBeExcused reports whether something that the replica lacks could make Bind accept the struct.
func (c *checker) mayBeExcused(b *binding, message string) bool {
	switch required := requiresUnknown.FindStringSubmatch(message); {
	case required != nil:
		return b.opts.unseen || c.mayHaveFlag(b.Call, required[1])
	case isAboutType.MatchString(message): // The program's own decoder takes any field.
		return b.opts.hasDecoder
	case strings.HasPrefix(message, "required argument"): // One that is pre-filled is optional.
		return !c.isZero(b.Config)
	case strings.HasPrefix(message, "xor group"): // The rest of it may be in another command's struct.
		return b.Func == "cobrabind.Bind"
	case strings.HasPrefix(message, "with noflag, nothing"): // The replica is bound with no source.
		return b.opts.unseen || b.opts.maySetFields
	case strings.HasPrefix(message, "variable "): // An option may give it another prefix.
		return b.opts.unseen
	}
	return false
}

// isZero reports whether the struct that config points to is sure to be zero when it is bound.
func (c *checker) isZero(config ast.Expr) bool {
	config = ast.Unparen(config)
	if address, ok := config.(*ast.UnaryExpr); ok && address.Op == token.AND {
		config = ast.Unparen(address.X)
	}
	id, ok := config.(*ast.Ident)
	if !ok {
		return c.makesZero(config)
	}

	v := c.Info.Uses[id]
	isGlobal := v.Parent() == v.Pkg().Scope()
	if isGlobal || c.isUsedBefore(v, id.Pos()) {
		return false
	}
	value, declared := c.InitialValue(v)
	return declared && (value == nil || c.makesZero(value))
}

func (c *checker) isUsedBefore(v types.Object, pos token.Pos) bool {
	for id, used := range c.Info.Uses {
		if used == v && id.Pos() < pos {
			return true
		}
	}
	return false
}

// makesZero reports whether e is such as T{}, &T{} or new(T).
func (c *checker) makesZero(e ast.Expr) bool {
	switch e := ast.Unparen(e).(type) {
	case *ast.UnaryExpr:
		return e.Op == token.AND && c.makesZero(e.X)
	case *ast.CompositeLit:
		return len(e.Elts) == 0
	case *ast.CallExpr:
		return c.CallsBuiltin(e, "new") && c.Info.Types[e.Args[0]].IsType()
	}
	return false
}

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
