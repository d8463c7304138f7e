package convert

import (
	"go/token"
	"go/types"
	"slices"

	"github.com/flagbind/flagbind/flagbindvet/internal/bound"
	"github.com/flagbind/flagbind/internal/tag"
)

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
	needsArgument       bool // its first one is required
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
	if t.Has(tag.Arg) && !l.hasArguments {
		l.needsArgument = !t.Has(tag.Optional | tag.Default)
	}
	l.hasArguments = l.hasArguments || t.Has(tag.Arg)
	l.takesAllWords = l.takesAllWords || t.Has(tag.Arg) && f.isCollection()
}

// noteLevels reports, for each command, the lines that it reads in another way.
func (c *converter) noteLevels() {
	for _, l := range c.levels {
		add := func(e effect, text string) { c.add(note{effect: e, text: text, at: l.at, field: l.name}) }
		if l.hasSubs && !l.hasDefault && c.tookNoCommand(l) && c.runMethod(l) == nil {
			add(needsWork, "a line that names no command is refused. To accept it, give the struct a method "+
				"Run(context.Context) error, which may be empty")
		}

		tookStrayWords := !c.refusesWords && (l.commands != "" || l.hasArguments) && !l.hasSubs
		if tookStrayWords && !l.takesAllWords && !c.embedsCommand(l) {
			add(needsWork, `a word that no field takes is refused: add a slice with arg:",optional" for such words`)
		}
		if l.commands != "" && l.needsArgument && c.library.path == goArgPath {
			add(changesValue, `a line that ends in "help", where a command needs an argument, `+
				"now shows help: write -- before the word")
		}

		if m := c.runMethod(l); m != nil && !bound.Has(l.typ, m.Name(), "(context.Context) error") {
			c.add(c.noteAt(m, needsWork, "make this method Run(context.Context) error, which the code below "+
				"calls. In it, flagbind.Parent["+c.typeString(c.mainRoot().Type)+"](ctx) is the config"))
		}
		if c.runMethod(l) != nil && l.hasSubs && c.library.path == kongPath {
			add(needsWork, "kong also called its Run after that of each command below it: do so in a method Around")
		}
	}
}

// tookNoCommand reports whether the old library accepted a line that ends at a level with commands.
func (c *converter) tookNoCommand(l *level) bool {
	return c.library.path == goArgPath || l.needsNoCommand || l.commands == "" && c.used["SubcommandsOptional"]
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
