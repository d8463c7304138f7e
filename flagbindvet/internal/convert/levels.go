package convert

import (
	"go/token"
	"go/types"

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
	needsNoCommand      bool // the old library has been told so, or has a flag that acts by itself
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

	_, isFunc := f.Type().Underlying().(*types.Signature)
	hook, _ := bound.Method(f.valueType(), "BeforeApply")
	reset, _ := bound.Method(f.valueType(), "BeforeReset")
	l.needsNoCommand = l.needsNoCommand || f.isFlag && (isFunc || hook != nil || reset != nil)
}

// noteLevels reports, for each command, the lines that it reads in another way.
func (c *converter) noteLevels() {
	for _, l := range c.levels {
		add := func(e effect, text string) {
			c.add(note{effect: e, text: text, at: l.at, field: l.name})
		}
		run, _ := bound.Method(l.typ, "Run")
		tookNoCommand := c.library.path == goArgPath || l.needsNoCommand ||
			c.used["SubcommandsOptional"] || c.used["ErrCommandRequired"]
		if l.hasSubs && !l.hasDefault && run == nil && tookNoCommand {
			add(needsWork, "a line that names no command is refused. To keep a flag that needs none, "+
				"such as --license, add a hidden default command: None struct{} `cmd:\",default,hidden\"`")
		}
		if (l.commands != "" || l.hasArguments) && !l.hasSubs && !l.takesAllWords && !c.refusesWords {
			add(needsWork,
				`a word that no field takes is refused: add a slice with arg:",optional" for such words`)
		}
		if l.commands != "" && l.hasArguments && c.library.path == goArgPath {
			add(changesValue, `a line that ends in "help", where a command needs an argument, `+
				"now shows help: write -- before the word")
		}
	}
}
