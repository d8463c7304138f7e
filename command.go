package flagbind

import (
	"context"
	"flag"
	"os"
	"strings"

	"github.com/flagbind/flagbind/internal/model"
	"github.com/flagbind/flagbind/internal/state"
	"github.com/flagbind/flagbind/internal/tag"
)

// Command returns a pointer to the struct of the command that Parse chose, or
// the config itself if it chose none. After an error, it is the command that
// the error is about.
//
// Switch on its type, and do not compare it with a field's address: pointers to empty
// structs may be equal. If two commands have one type, go by the Name of [Binding.Chosen].
func (b *Binding) Command() any { return b.chosen.pointer() }

// Chosen describes the command that Parse reached, with those below it and around
// it. Any others are unopened, as in a [Binding.Outline].
func (b *Binding) Chosen() *CommandInfo { return openAll(outline(b.chosen)) }

type commandKey struct{}

// Parent returns the struct of type T that belongs to the running command or to
// one that encloses it, the root included. It returns nil if there is none, or
// if ctx did not come from [Binding.Run].
func Parent[T any](ctx context.Context) *T {
	c, _ := ctx.Value(commandKey{}).(*command)
	for ; c != nil; c = c.parent {
		if p, ok := c.pointer().(*T); ok {
			return p
		}
	}
	return nil
}

// A command joins a command of the model to its FlagSet.
// There is one only for those that a run or a description has reached.
type command struct {
	valueSet
	model  *model.Command
	config *state.Instance
	parent *command
	subs   map[*model.Command]*command
	values []flagValue // of its own fields, by their positions

	actions     []*action
	leavesWords bool // words that nothing takes are left to the program
	registered  bool
}

// sub returns the command for one of c's subcommands or topics.
func (c *command) sub(m *model.Command) *command {
	if c.subs == nil {
		c.subs = map[*model.Command]*command{}
	}
	if c.subs[m] == nil {
		c.subs[m] = &command{valueSet: valueSet{reporter: c.reporter}, model: m, config: c.config, parent: c}
	}
	return c.subs[m]
}

// find returns the command for m, which is c itself or one below it.
func (c *command) find(m *model.Command) *command {
	if m == c.model {
		return c
	}
	return c.find(m.Parent).sub(m)
}

func (c *command) root() *command {
	for c.parent != nil {
		c = c.parent
	}
	return c
}

// pointer returns a pointer to the command's struct.
func (c *command) pointer() any { return c.config.Pointer(c.model.Struct) }

// value returns the flag.Value of one of the command's own fields.
func (c *command) value(f *model.Field) *flagValue {
	if c.values == nil {
		c.values = make([]flagValue, len(c.model.Args)+len(c.model.Flags))
	}
	v := &c.values[int(f.Position)-c.model.Inherited]
	if v.field == nil {
		*v = flagValue{field: c.config.Field(f), set: &c.valueSet}
	}
	return v
}

// register puts the command's flags on its FlagSet, unless they are there.
func (c *command) register() {
	if c.registered {
		return
	}
	c.registered = true
	if c.fs == nil {
		c.fs = flag.NewFlagSet(c.model.Name(), flag.ContinueOnError)
	}
	for _, f := range c.model.Flags {
		if !f.Has(tag.NoFlag) {
			c.value(f).define()
		}
	}
}

// lookup finds a registered flag of the command or of an ancestor, and the FlagSet it is on.
func (c *command) lookup(name string) (*flag.Flag, *flag.FlagSet) {
	for ; c != nil; c = c.parent {
		if c.fs == nil {
			continue
		}
		if fl := c.fs.Lookup(name); fl != nil {
			return fl, c.fs
		}
	}
	return nil, nil
}

// valueBehind returns the flagValue of a flag that c accepts, or nil if that is not a field.
// The program may have wrapped the flag's Value, so one of this Binding's is also known by its name.
func (c *command) valueBehind(fl *flag.Flag) *flagValue {
	if v := ourValue(fl.Value); v != nil {
		return v
	}
	for ; c != nil; c = c.parent {
		if c.registered && c.fs.Lookup(fl.Name) == fl {
			if f := model.FlagNamed(c.model.Flags, fl.Name); f != nil && !f.Has(tag.NoFlag) {
				return c.value(f)
			}
		}
	}
	return nil
}

// fieldBehind returns the field of valueBehind, or nil.
func (c *command) fieldBehind(fl *flag.Flag) *state.Field {
	if v := c.valueBehind(fl); v != nil {
		return v.field
	}
	return nil
}

// hasFlag reports whether c accepts a flag, whether or not it is registered.
func (c *command) hasFlag(name string) bool {
	if fl, _ := c.lookup(name); fl != nil {
		return true
	}
	for ; c != nil; c = c.parent {
		if c.registered {
			continue
		}
		if f := model.FlagNamed(c.model.Flags, name); f != nil && !f.Has(tag.NoFlag) {
			return true
		}
	}
	return false
}

// path returns the words that lead to the command, as in "go mod tidy".
func (c *command) path() string {
	if c.parent != nil {
		return c.parent.path() + " " + c.model.Name()
	}
	name := c.fs.Name()
	if name == "" && len(os.Args) > 0 {
		name = os.Args[0]
	}
	base := name[strings.LastIndexAny(name, "/"+string(os.PathSeparator))+1:]
	return strings.TrimSuffix(base, ".exe")
}

// invocation is path, with the arguments that come between the command names.
func (c *command) invocation() string {
	if c.parent == nil {
		return c.path()
	}
	words := c.parent.invocation()
	for _, f := range c.parent.model.Args {
		words += " " + f.Label()
	}
	return words + " " + c.model.Name()
}
