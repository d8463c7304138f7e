package convert

import (
	"cmp"
	"fmt"
	"go/ast"
	"go/types"
	"maps"
	"slices"
	"strings"

	"github.com/flagbind/flagbind"
	"github.com/flagbind/flagbind/flagbindvet/internal/bound"
)

// An option is one that Bind needs, as source and as itself. That is nil if it cannot be made here.
type option struct {
	source string
	value  flagbind.Option
}

// options returns those with which Bind keeps the program's command lines.
func (c *converter) options() (opts []option) {
	if c.isGNU {
		opts = append(opts, option{"flagbind.GNU()", flagbind.GNU()})
	}
	if c.refusesWords && !c.hasCommands && !c.hasArguments {
		opts = append(opts, option{"flagbind.NoArgs()", flagbind.NoArgs()})
	}
	if c.separator != "" {
		opts = append(opts, option{fmt.Sprintf(`flagbind.Separators(%q, "-")`,
			c.separator), flagbind.Separators(c.separator, "-")})
	}
	if c.hasDefaultEnvars() {
		opts = append(opts, option{fmt.Sprintf("flagbind.EnvPrefix(%q)",
			*c.envPrefix), flagbind.EnvPrefix(*c.envPrefix)})
	}
	opts = slices.Concat(opts, c.varsOptions(), c.iniOptions())
	for _, name := range slices.Sorted(maps.Keys(c.actions)) {
		opts = append(opts, option{source: c.actions[name]})
	}
	return opts
}

func (c *converter) hasDefaultEnvars() bool { return c.envPrefix != nil && c.library.path == kongPath }

// varsOptions returns the program's own Vars, and one for the names that its tags have besides.
func (c *converter) varsOptions() (opts []option) {
	if len(c.references) == 0 {
		return nil
	}
	var rest []string
	for _, name := range slices.Sorted(maps.Keys(c.references)) {
		if !c.definesVar(name) {
			rest = append(rest, fmt.Sprintf("%q: %q", name, c.references[name]))
		}
	}
	if rest != nil {
		source := "flagbind.Vars(map[string]string{" + strings.Join(rest, ", ") + "})"
		opts = append(opts, option{source: source})
	}
	for _, source := range c.vars {
		opts = append(opts, option{source: "flagbind.Vars(" + source + ")"})
	}
	return opts
}

// mainRoot returns the struct that is the config.
func (c *converter) mainRoot() root {
	if at := slices.IndexFunc(c.roots, func(r root) bool { return !r.isAdded }); at >= 0 {
		return c.roots[at]
	}
	return root{Type: types.NewStruct(nil, nil), config: "&config", site: c.roots[0].site}
}

// A step is some code, and the call that it replaces.
type step struct {
	site
	code string
}

// code returns what to put in place of the old library's calls, each under a comment that says which.
func (c *converter) code() string {
	var text strings.Builder
	var previous site
	for _, s := range slices.Concat(c.bindSteps(), c.parseSteps()) {
		if s.function != "" && s.at != previous.at {
			fmt.Fprintf(&text, "\t// For %s, at %s:%d\n", s.function, shortPath(s.at.Filename), s.at.Line)
		}
		if s.isConditional && s.at != previous.at {
			text.WriteString("\t// That call is under a condition, so keep this in its place.\n")
		}
		fmt.Fprintf(&text, "\t%s\n", strings.ReplaceAll(s.code, "\n", "\n\t"))
		previous = s.site
	}
	return text.String()
}

// bindSteps returns a call of Bind for each place that makes a parser.
func (c *converter) bindSteps() (steps []step) {
	roots := slices.DeleteFunc(slices.Clone(c.roots), func(r root) bool { return r.isAdded || r.function == "" })
	if len(roots) == 0 {
		roots = []root{c.mainRoot()}
	}
	// Tests are likely to call a function that is handed its words.
	isForTests := slices.ContainsFunc(c.parseSites, func(s site) bool { return s.words != "os.Args[1:]" })

	for _, r := range roots {
		statements, config := c.prefill(r)
		flagSet := "flag.CommandLine"
		if r.mayRepeat || isForTests || len(roots) > 1 { // A FlagSet takes each flag only once.
			flagSet = "fs"
			statements = append(statements, "fs := flag.NewFlagSet(os.Args[0], flag.ExitOnError)")
		}

		arguments := []string{flagSet + ", " + config}
		for _, o := range c.options() {
			arguments = append(arguments, strings.ReplaceAll(o.source, "\n", "\n\t"))
		}
		statements = append(statements, "b := flagbind.MustBind("+strings.Join(arguments, ",\n\t")+")")
		steps = append(steps, step{r.site, strings.Join(statements, "\n")})
	}
	return steps
}

// prefill returns the statements that keep a root's defaults, and the expression to bind after them.
func (c *converter) prefill(r root) (statements []string, config string) {
	if c.assignments == nil || !types.Identical(r.Type, c.mainRoot().Type) {
		return nil, r.config
	}
	config = r.config
	holder := cmp.Or(r.holder, strings.TrimPrefix(config, "&"))
	if strings.ContainsAny(config, "({") { // Each use of it would make another value.
		statements = append(statements, "config := "+config)
		config = "config"
		holder = config
	}
	for _, assignment := range c.assignments {
		statements = append(statements, holder+assignment)
	}
	return statements, config
}

// parseSteps returns the calls of Parse, and of Run if the old library ran the commands.
func (c *converter) parseSteps() (steps []step) {
	sites := c.parseSites
	if sites == nil {
		sites = []site{{words: "os.Args[1:]"}}
	}
	run := c.runCode()
	for _, s := range sites {
		steps = append(steps, step{s, "b.Parse(" + s.words + ")"})
		if run != "" && c.runSites == nil {
			steps = append(steps, step{s, run})
		}
	}
	for _, s := range c.runSites {
		if s.returns {
			steps = append(steps, step{s, "return b.Run(context.Background())"})
		} else {
			steps = append(steps, step{s, run})
		}
	}
	return steps
}

// runCode returns the code that runs the chosen command, or "" if the program sees to that itself.
func (c *converter) runCode() string {
	const run = "if err := b.Run(context.Background()); err != nil {\n\tfmt.Fprintln(os.Stderr, err)\n\tos.Exit(1)\n}"
	runs := func(l *level) bool { return c.runMethod(l) != nil }
	isIdle := func(l *level) bool { return !runs(l) && (!l.hasSubs || c.tookNoCommand(l)) }
	switch {
	case c.runSites == nil && !slices.ContainsFunc(c.levels, runs):
		return ""
	case c.runSites == nil && slices.ContainsFunc(c.levels, isIdle):
		return "if _, runs := b.Command().(interface{ Run(context.Context) error }); runs {\n\t" +
			strings.ReplaceAll(run, "\n", "\n\t") + "\n}"
	}
	return run
}

// A description is the text of a help page.
type description struct {
	of     types.Type // the struct; nil for the config
	name   string     // of its field, if it is a command's
	source string
}

// describe adds a description that the program gives in an expression, unless that is empty.
func (c *converter) describe(p bound.Package, of types.Type, e ast.Expr) {
	if text, isConstant := p.Constant(e); text != "" || !isConstant {
		c.descriptions = append(c.descriptions, description{of: of, source: c.source(p.Origin(e))})
	}
}

// helpMethods returns a method for each description.
func (c *converter) helpMethods() (code string) {
	for _, d := range c.descriptions {
		of := bound.Deref(cmp.Or(d.of, c.mainRoot().Type))
		name := typeString(of)
		if bound.Name(of) == "" {
			name = cmp.Or(d.name, "Root") + "Command"
			code += "\t// Give this name to the struct of " + cmp.Or(d.name, "the config") + ".\n"
		}
		if m, isPromoted := bound.Method(of, "Help"); m != nil && !isPromoted {
			code += "\t// Join this with the Help that it has.\n"
		}
		code += fmt.Sprintf("\tfunc (*%s) Help() string { return %s }\n", name, d.source)
	}
	return code
}

// readTitles notes the title of each key in a literal of kong's Groups, or of one Group.
func (c *converter) readTitles(p bound.Package, literal *ast.CompositeLit) {
	entries := c.entriesOf(p, literal)
	if key, _ := p.Constant(entries["Key"]); entries["Key"] != nil && entries["Title"] != nil {
		entries = map[string]ast.Expr{cmp.Or(key, "?"): entries["Title"], "": entries["Description"]}
	}
	for _, key := range slices.Sorted(maps.Keys(entries)) {
		text, isConstant := p.Constant(entries[key])
		title, more, _ := strings.Cut(strings.TrimSpace(text), "\n")
		c.titles[key] = strings.TrimRight(title, ": ")
		if entries[key] != nil && (key == "" || more != "" || !isConstant) {
			c.noteCode(entries[key], "a group has only the title in its tags, so move this text to the method Help")
		}
	}
}

// entriesOf returns the values of a literal by their keys, which are strings or the names of fields.
func (c *converter) entriesOf(p bound.Package, literal *ast.CompositeLit) map[string]ast.Expr {
	entries := map[string]ast.Expr{}
	for _, element := range literal.Elts {
		if pair, ok := element.(*ast.KeyValueExpr); ok {
			key, _ := p.Constant(pair.Key)
			entries[cmp.Or(key, c.source(pair.Key))] = pair.Value
		}
	}
	return entries
}

// addVersionFlag has the printed code add a flag that prints an expression. The option Version would
// put the program's name before that.
func (c *converter) addVersionFlag(name, usage, version string) {
	const action = "flagbind.Action(%q, %q, nil, func(*flagbind.Binding, string, []string) (string, error) {\n" +
		"\treturn %s + \"\\n\", nil\n})"
	c.actions[name] = fmt.Sprintf(action, name, usage, version)
}

// keepVersionMethod keeps the --version that go-arg gives a config with a method Version.
func (c *converter) keepVersionMethod() {
	main := c.mainRoot()
	hasMethod := c.library.path == goArgPath && bound.Has(main.Type, "Version", "() string")
	if hasMethod && !slices.Contains(c.names[""], "version") {
		c.addVersionFlag("version", "show the version", cmp.Or(main.holder, "("+main.config+")")+".Version()")
	}
}
