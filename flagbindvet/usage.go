package flagbindvet

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"github.com/flagbind/flagbind/flagbindvet/internal/bound"
)

// checkUsage looks at what the package does for help on a FlagSet that it gives to Bind.
func (c *checker) checkUsage(b *binding) {
	set := c.flagSetOf(b.Args[0])
	if set == (flagSet{}) {
		return
	}
	c.checkPrintDefaults(set, b.Args[0])
	if !set.isCommandLine && set.variable.IsField() { // Another value of its struct may have the Usage.
		return
	}

	var replaced []ast.Expr
	assignments := c.usageAssignments(set)
	for _, a := range assignments {
		if c.RunsBefore(a.target, b.CallExpr) {
			replaced = append(replaced, a.target)
		}
		if !b.opts.choosesOutput && !b.opts.unseen {
			c.checkStreams(a.function)
		}
	}
	if len(replaced) < len(assignments) { // A later one may put it back.
		return
	}
	for _, target := range replaced {
		c.report(target.Pos(), "Bind replaces this %s: assign it after Bind, or use Define",
			types.ExprString(target))
	}
}

// A flagSet tells one FlagSet from another, by the variable or the field that holds it.
// The zero flagSet is one that cannot be told.
type flagSet struct {
	variable      *types.Var
	isCommandLine bool
}

var commandLine = flagSet{isCommandLine: true}

func (c *checker) flagSetOf(e ast.Expr) flagSet {
	if c.refersTo(c.Origin(e), "flag", "CommandLine") {
		return commandLine
	}
	if address, ok := ast.Unparen(e).(*ast.UnaryExpr); ok && address.Op == token.AND {
		e = address.X
	}
	return flagSet{variable: c.variableOf(e)}
}

// receiverOf returns the FlagSet whose method is called, which may be an embedded field.
func (c *checker) receiverOf(method *ast.SelectorExpr) flagSet {
	selection := c.Info.Selections[method]
	if selection == nil || len(selection.Index()) == 1 {
		return c.flagSetOf(method.X)
	}
	var field *types.Var
	t := selection.Recv()
	for _, i := range selection.Index()[:len(selection.Index())-1] {
		field = bound.Struct(bound.Deref(t)).Field(i)
		t = field.Type()
	}
	return flagSet{variable: field}
}

// isKeptIn reports whether the package puts a FlagSet into the field or the variable of another.
func (c *checker) isKeptIn(set, holder flagSet) bool {
	isSet := func(value ast.Expr) bool { return c.flagSetOf(value) == set }
	return set != flagSet{} && holder.variable != nil && slices.ContainsFunc(c.valuesOf(holder.variable), isSet)
}

// areInTwoStructs reports whether a and b select from different variables, as do one.Flags and two.Flags.
func (c *checker) areInTwoStructs(a, b ast.Expr) bool {
	first, second := c.structVariableOf(a), c.structVariableOf(b)
	return first != nil && second != nil && first != second
}

// structVariableOf returns the variable at the start of e, unless that is a parameter or a FlagSet itself.
func (c *checker) structVariableOf(e ast.Expr) *types.Var {
	for n := range ast.Preorder(e) {
		if name, ok := n.(*ast.Ident); ok {
			v := c.variableOf(name)
			if v == nil || v.Kind() == types.ParamVar || v.Kind() == types.RecvVar || isFlagSet(v.Type()) {
				break
			}
			return v
		}
	}
	return nil
}

func isFlagSet(t types.Type) bool { return bound.Name(bound.Deref(t)) == "flag.FlagSet" }

// refersTo reports whether n is the given variable of a package.
func (c *checker) refersTo(n ast.Node, pkg, name string) bool {
	selector, ok := n.(*ast.SelectorExpr)
	if !ok {
		return false
	}
	v, ok := c.Info.Uses[selector.Sel].(*types.Var)
	return ok && !v.IsField() && v.Pkg().Path() == pkg && v.Name() == name
}

func (c *checker) checkPrintDefaults(set flagSet, source ast.Expr) {
	const message = `%s says "value" for each bound flag, and lists the hidden ones: ` +
		"call the Binding's PrintDefaults"
	for call := range c.AllCalls() {
		var printed flagSet
		switch c.Callee(call) {
		case "flag.PrintDefaults":
			printed = commandLine
		case "(*flag.FlagSet).PrintDefaults":
			if method, ok := call.Fun.(*ast.SelectorExpr); ok && !c.areInTwoStructs(source, method) {
				printed = c.receiverOf(method)
			}
		}
		if printed == set || c.isKeptIn(set, printed) || c.isKeptIn(printed, set) {
			c.report(call.Pos(), message, types.ExprString(call.Fun))
		}
	}
}

// A usageAssignment gives a FlagSet its Usage.
type usageAssignment struct{ target, function ast.Expr }

func (c *checker) usageAssignments(set flagSet) (found []usageAssignment) {
	for n := range c.Nodes() {
		assign, ok := n.(*ast.AssignStmt)
		if !ok || len(assign.Lhs) != len(assign.Rhs) {
			continue
		}
		for i, target := range assign.Lhs {
			if c.ownerOfUsage(target) == set {
				found = append(found, usageAssignment{target, assign.Rhs[i]})
			}
		}
	}
	return found
}

// ownerOfUsage returns the FlagSet that e is the Usage of.
func (c *checker) ownerOfUsage(e ast.Expr) flagSet {
	if c.refersTo(e, "flag", "Usage") {
		return commandLine
	}
	if field, ok := e.(*ast.SelectorExpr); ok && field.Sel.Name == "Usage" {
		return c.flagSetOf(field.X)
	}
	return flagSet{}
}

// checkStreams looks for a Usage that writes to standard error, though Parse has sent help to
// standard output.
func (c *checker) checkStreams(usage ast.Expr) {
	body := c.bodyOf(usage)
	if body == nil || !c.usesMethods("Parse", "Main") {
		return
	}
	var stderr ast.Node
	for n := range ast.Preorder(body) {
		if call, ok := n.(*ast.CallExpr); ok && c.Callee(call) == "(*flag.FlagSet).SetOutput" {
			return // It sends all its text to one place.
		}
		if stderr == nil && c.refersTo(n, "os", "Stderr") {
			stderr = n
		}
	}
	if stderr != nil {
		c.report(stderr.Pos(), "this Usage writes to os.Stderr, while the Binding's Parse sends -h to standard "+
			"output: write to the FlagSet's Output(), or give Bind flagbind.Output(os.Stderr, nil)")
	}
}

// bodyOf returns the body of a function of this package, or nil.
func (c *checker) bodyOf(function ast.Expr) *ast.BlockStmt {
	var name *ast.Ident
	switch e := c.Origin(function).(type) {
	case *ast.FuncLit:
		return e.Body
	case *ast.Ident:
		name = e
	case *ast.SelectorExpr:
		name = e.Sel
	}
	for n := range c.Nodes() {
		if decl, ok := n.(*ast.FuncDecl); ok && name != nil && c.Info.Defs[decl.Name] == c.Info.Uses[name] {
			return decl.Body
		}
	}
	return nil
}
