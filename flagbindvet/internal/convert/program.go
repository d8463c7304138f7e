package convert

import (
	"bytes"
	"cmp"
	"fmt"
	"go/ast"
	"go/printer"
	"go/token"
	"go/types"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/flagbind/flagbind/flagbindvet/internal/bound"
	"github.com/flagbind/flagbind/internal/tag"
)

// A root is a struct that the program gives to a library.
type root struct {
	types.Type
	config  string // the expression for its pointer
	holder  string // that for its struct, if config is an interface
	site           // where that happens
	isOurs  bool   // flagbind binds it already
	isAdded bool   // it is added to a parser that has another struct
	command string // the name under which it is added, if it is a command
	usage   string // its line in the list of commands
}

// A site is a call that the printed code replaces.
type site struct {
	at            token.Position
	function      string // as the source has it, such as kong.Parse; "" if there is no call to replace
	words         string // the source of the command line, if the call parses one
	mayRepeat     bool
	isConditional bool
	returns       bool // it is what its function returns
}

// A program is what the source says beyond the tags.
type program struct {
	roots      []root
	parseSites []site
	runSites   []site          // the calls of kong's Context.Run
	replaced   []*ast.CallExpr // the calls of all the sites

	needsNoCommand bool // go-flags has been told so

	titles  map[string]string // of kong's groups, by their keys
	version string            // the source of what kong.VersionFlag prints

	envPrefix *string  // that of kong.DefaultEnvars or arg.Config, or nil
	vars      []string // the source of each kong.Vars
	mappers   []string // the name of each kong.NamedMapper, or "" if it is no constant

	iniFiles   []iniFile
	delimiters map[string]string // those of go-flags' Parser, by the names of its fields
}

// scan adds what one package has.
func (c *converter) scan(p bound.Package) {
	funcs := maps.Clone(bound.Ours)
	maps.Copy(funcs, c.library.calls)
	for call := range p.AllCalls() {
		name := p.Callee(call)
		switch name {
		case kongPath + ".NamedMapper":
			mapper, _ := p.Constant(p.Origin(call.Args[0]))
			c.mappers = append(c.mappers, mapper)
		case kongPath + ".DefaultEnvars":
			c.readEnvPrefix(p, call.Args[0])
		case kongPath + ".Description":
			c.describe(p, nil, call.Args[0])
		case "(*" + kongPath + ".Context).Run":
			c.runSites = append(c.runSites, c.siteOf(p, call))
		}
		if at, binds := funcs[name]; binds && at < len(call.Args) {
			c.addRoots(p, call, at)
		}
		if _, parses := c.library.parses[name]; parses {
			c.parseSites = append(c.parseSites, c.siteOf(p, call))
		}
		if bound.Name(p.Info.TypeOf(call.Fun)) == kongPath+".Vars" { // A conversion.
			c.vars = append(c.vars, c.source(p.Origin(call.Args[0])))
			c.version = cmp.Or(c.version, c.source(call.Args[0])+`["version"]`)
		}
		c.readINICall(p, call)
	}

	for n := range p.Nodes() {
		switch n := n.(type) {
		case *ast.CompositeLit:
			c.readLiteral(p, n)
		case *ast.AssignStmt:
			c.readParserFields(p, n)
		}
	}
	c.noteUses(p)
}

func (c *converter) siteOf(p bound.Package, call *ast.CallExpr) site {
	s := site{at: c.fset.Position(call.Pos()), words: "os.Args[1:]", mayRepeat: !p.RunsOnce(call)}
	s.isConditional = p.IsConditional(call)
	// Options and fields take the place of the others.
	if name := p.Callee(call); name != goFlagsPath+".IniParse" && !strings.Contains(name, ").Add") {
		s.function = types.ExprString(call.Fun)
		c.replaced = append(c.replaced, call)
	}
	if at, parses := c.parses[p.Callee(call)]; parses && at != fromOS {
		s.words = c.source(call.Args[at])
	}
	for n := range p.Nodes() {
		statement, ok := n.(*ast.ReturnStmt)
		s.returns = s.returns || ok && slices.Equal(statement.Results, []ast.Expr{call})
	}
	return s
}

// addRoots adds the structs of a call, the first of which is its argument at the given index.
func (c *converter) addRoots(p bound.Package, call *ast.CallExpr, at int) {
	name := p.Callee(call)
	_, isOurs := bound.Ours[name]
	last := at
	if strings.HasPrefix(name, goArgPath) { // It takes any number.
		last = len(call.Args) - 1
	}

	for i := at; i <= last; i++ {
		one := p.CallsOf(call, i)
		if one == nil && types.IsInterface(p.Info.TypeOf(call.Args[i])) {
			c.unseen = append(c.unseen, root{config: c.source(call.Args[i]), site: c.siteOf(p, call)})
		}
		for _, found := range one {
			r := root{Type: found.Type, config: c.source(found.Config), site: c.siteOf(p, call), isOurs: isOurs}
			r.isAdded = i > at || strings.Contains(name, ").Add")
			if strings.HasSuffix(name, ").AddCommand") {
				r.command, _ = p.Constant(call.Args[0])
				r.command = cmp.Or(r.command, "name")
				r.usage, _ = p.Constant(p.Origin(call.Args[1]))
				c.describe(p, r.Type, call.Args[2])
			}
			c.roots = append(c.roots, r)
		}
	}
}

func (c *converter) readEnvPrefix(p bound.Package, e ast.Expr) {
	prefix, ok := p.Constant(p.Origin(e))
	if !ok {
		c.noteCode(e, "the prefix of the variables is no constant, so they are no longer read: "+
			"use flagbind.EnvPrefix, or put it into the env tags")
		return
	}
	c.envPrefix = &prefix
}

func (c *converter) readLiteral(p bound.Package, literal *ast.CompositeLit) {
	switch bound.Name(p.Info.TypeOf(literal)) {
	case kongPath + ".Vars":
		entries := strings.TrimPrefix(c.source(literal), c.source(literal.Type))
		c.vars = append(c.vars, "map[string]string"+entries)
		c.version = cmp.Or(c.source(c.entriesOf(p, literal)["version"]), c.version)
	case kongPath + ".Groups", kongPath + ".Group":
		c.readTitles(p, literal)
	case goArgPath + ".Config":
		if prefix := c.entriesOf(p, literal)["EnvPrefix"]; prefix != nil {
			c.readEnvPrefix(p, prefix)
		}
	}
}

// source returns an expression as code that may be indented. So a raw string of several lines is quoted.
func (c *converter) source(e ast.Expr) string {
	if e == nil {
		return ""
	}
	for n := range ast.Preorder(e) {
		if literal, ok := n.(*ast.BasicLit); ok && strings.Contains(literal.Value, "\n") {
			literal.Value = strconv.Quote(strings.Trim(literal.Value, "`"))
		}
	}
	var text bytes.Buffer
	_ = printer.Fprint(&text, c.fset, e) // A buffer takes anything.
	return text.String()
}

// noteCode reports an expression of the program's that has to change.
func (c *converter) noteCode(e ast.Expr, text string) {
	c.add(note{effect: needsWork, text: text, at: c.fset.Position(e.Pos()), field: c.source(e)})
}

// noteProgram adds the differences that come of how the program calls its library.
func (c *converter) noteProgram() {
	for _, r := range c.roots {
		n := note{effect: needsWork, at: r.at, field: typeString(r.Type)}
		switch {
		case r.command != "":
			n.text = "a struct that AddCommand was given has been converted: make it a field of the config"
			n.detail = fmt.Sprintf("cmd:%q usage:%q", r.command, r.usage)
		case r.isAdded:
			n.text = "a struct that was added to the parser has been converted: embed it in the config, " +
				"or name it there for a namespace"
		default:
			continue
		}
		c.add(n)
	}
	for _, r := range c.unseen {
		const text = "a struct is passed as an interface, so it is converted only if -type names it"
		c.add(note{effect: needsWork, text: text, at: r.at, field: "the call"})
	}
	c.noteLevels()
}

// typeString returns a type with no package's name.
func typeString(t types.Type) string {
	if bound.Name(t) == "" && bound.Struct(t) != nil {
		return "struct"
	}
	return types.TypeString(t, func(*types.Package) string { return "" })
}

// A level is the program itself, or one of its commands.
type level struct {
	commands string // as in inherited
	at       token.Position
	name     string // of its field or its type
	typ      types.Type

	hasSubs, hasDefault bool
	hasArguments        bool
	takesAllWords       bool // it has a list of arguments
	needsNoCommand      bool // the old library has been told so
}

// levelAt returns the level for a path of commands. One that is not there yet gets the given place.
func (c *converter) levelAt(commands string, at token.Position, name string, typ types.Type) *level {
	for _, l := range c.levels {
		if l.commands == commands {
			return l
		}
	}
	l := &level{commands: commands, at: at, name: name, typ: bound.Deref(typ)}
	c.levels = append(c.levels, l)
	return l
}

// level returns the one that the field is in.
func (f *field) level() *level { return f.c.levelAt(f.commands, token.Position{}, "", f.Type()) }

// describeLevel adds to the field's level what its new tag says.
func (f *field) describeLevel() {
	l := f.level()
	t, _ := tag.Parse(f.newTag(), f.Name())
	l.hasSubs = l.hasSubs || t.Has(tag.Cmd)
	l.hasDefault = l.hasDefault || t.Has(tag.DefaultCmd)
	l.hasArguments = l.hasArguments || t.Has(tag.Arg)
	l.takesAllWords = l.takesAllWords || t.Has(tag.Arg) && f.isCollection()
}

// noteLevels reports, for each command, the lines that it reads in another way.
func (c *converter) noteLevels() {
	for _, l := range c.levels {
		add := func(text string) { c.add(note{effect: needsWork, text: text, at: l.at, field: l.name}) }
		if l.hasSubs && !l.hasDefault && c.tookNoCommand(l) && c.runMethod(l) == nil {
			add("a line that names no command is refused. To accept it, give the struct a method " +
				"Run(context.Context) error, which may be empty")
		}

		tookStrayWords := !c.refusesWords && (l.commands != "" || l.hasArguments) && !l.hasSubs
		if tookStrayWords && !l.takesAllWords && !c.embedsCommand(l) {
			add(`a word that no field takes is refused: add a slice with arg:",optional" for such words`)
		}

		if m := c.runMethod(l); m != nil && !bound.Has(l.typ, m.Name(), "(context.Context) error") {
			c.add(c.noteAt(m, needsWork, "make this method Run(context.Context) error, which the code below "+
				"calls. In it, flagbind.Parent["+typeString(c.mainRoot().Type)+"](ctx) is the config"))
		}
		if c.runMethod(l) != nil && l.hasSubs && c.library.path == kongPath {
			add("kong also called its Run after that of each command below it: do so in a method Around")
		}
	}
}

// tookNoCommand reports whether the old library accepted a line that ends at a level with commands.
func (c *converter) tookNoCommand(l *level) bool {
	return c.library.path == goArgPath || l.needsNoCommand || l.commands == "" && c.needsNoCommand
}

// runMethod returns the method by which the old library ran a level, or nil.
func (c *converter) runMethod(l *level) (m *types.Func) {
	switch {
	case c.library.path == kongPath && (c.runSites != nil || c.parseSites == nil): // Or another module calls kong.
		m, _ = bound.Method(l.typ, "Run")
	case c.library.path == goFlagsPath && l.commands != "" && (!l.hasSubs || l.needsNoCommand):
		m, _ = bound.Method(l.typ, "Execute")
	}
	return m
}

// embedsCommand reports whether a level's struct embeds another command's, and so gets what is added to that.
func (c *converter) embedsCommand(l *level) (found bool) {
	eachField(l.typ, nil, func(v *types.Var, _ string) {
		isIt := func(other *level) bool { return types.Identical(other.typ, bound.Deref(v.Type())) }
		found = found || v.Embedded() && slices.ContainsFunc(c.levels, isIt)
	})
	return found
}
