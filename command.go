package flagbind

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"reflect"
	"slices"
	"strings"
)

// A command is the program itself, a subcommand or a help topic.
type command struct {
	tags
	binding  *Binding
	parent   *command
	scope    *scope
	fs       *flag.FlagSet
	names    []string // its name, then its aliases; none for the root
	flags    []*field
	args     []*field
	subs     []*command
	fallback *command // the default subcommand
	branches bool     // some of subs are commands, not topics
}

type runner interface {
	Run(ctx context.Context) error
}

// Command returns a pointer to the struct of the command that Parse chose, or
// the config itself if it chose none. After an error, it is the command that
// the error is about.
func (b *Binding) Command() any { return b.chosen.scope.pointer() }

// Run calls the method Run(context.Context) error of the chosen command's
// struct. It returns an error instead if there is no such method, or if the
// last Parse or Resolve failed.
func (b *Binding) Run(ctx context.Context) error {
	if b.failure != nil {
		return b.failure
	}
	r, ok := b.Command().(runner)
	if !ok {
		return fmt.Errorf("flagbind: cannot run %q: %s has no method Run(context.Context) error",
			b.chosen.path(), b.chosen.scope.path())
	}
	return r.Run(context.WithValue(ctx, commandKey{}, b.chosen))
}

type commandKey struct{}

// Parent returns the struct of type T that belongs to the running command or to
// one that encloses it, the root included. It returns nil if there is none, or
// if ctx did not come from [Binding.Run].
func Parent[T any](ctx context.Context) *T {
	c, _ := ctx.Value(commandKey{}).(*command)
	for ; c != nil; c = c.parent {
		if p, ok := c.scope.pointer().(*T); ok {
			return p
		}
	}
	return nil
}

// addCommand binds a cmd field.
func (w *walker) addCommand(f *field, sf *reflect.StructField) []error {
	faults := f.misfits(asCommand, nil)
	s, err := enter(f, sf)
	if err != nil {
		return append(faults, err)
	}
	name := f.tags.name(tagCmd)
	if name == "" {
		name = kebab(sf.Name)
	}
	parent := f.scope.cmd
	c := &command{
		tags: f.tags, binding: w.Binding, parent: parent, scope: s,
		names: append([]string{name}, f.items(tagAliases)...),
		fs:    flag.NewFlagSet(name, flag.ContinueOnError),
	}
	s.cmd, s.prefix = c, w.prefix
	parent.subs = append(parent.subs, c)
	parent.branches = parent.branches || !c.has(optTopic)
	if c.has(optDefault) && parent.fallback == nil {
		parent.fallback = c
	}
	w.walk(s)
	if c.has(optTopic) && (c.has(optDefault) || len(c.flags)+len(c.args)+len(c.subs) > 0) {
		faults = append(faults, errors.New("a topic is only a help page: it cannot be the default, or have flags, arguments or commands"))
	}
	return faults
}

// register puts the command's flags on its FlagSet.
func (c *command) register() {
	space := make([]string, 0, 4)
	for _, f := range c.flags {
		names, usage := f.names(space), f.text(tagUsage)
		for i, name := range names {
			if f.has(optNegatable) && i == len(names)-1 {
				c.fs.Var(negation{f}, name, "the opposite of -"+f.name)
			} else {
				c.fs.Var(f, name, usage)
			}
		}
		f.registered = true
	}
	for _, f := range c.args {
		f.registered = true
	}
}

// path returns the words that lead to the command, as in "go mod tidy".
func (c *command) path() string {
	if c.parent != nil {
		return c.parent.path() + " " + c.names[0]
	}
	name := c.fs.Name()
	if name == "" && len(os.Args) > 0 {
		name = os.Args[0]
	}
	name = name[strings.LastIndexAny(name, "/"+string(os.PathSeparator))+1:]
	return strings.TrimSuffix(name, ".exe")
}

// lookup finds a flag of the command or of an ancestor, and the FlagSet it is on.
func (c *command) lookup(name string) (*flag.Flag, *flag.FlagSet) {
	for ; c != nil; c = c.parent {
		if fl := c.fs.Lookup(name); fl != nil {
			return fl, c.fs
		}
	}
	return nil, nil
}

func (c *command) hasFlag(name string) bool {
	fl, _ := c.lookup(name)
	return fl != nil
}

// sub finds a subcommand or a topic by its name or an alias.
func (c *command) sub(name string) *command {
	for _, sub := range c.subs {
		if slices.Contains(sub.names, name) {
			return sub
		}
	}
	return nil
}

// unlisted reports whether help and suggestions leave the command out.
func (c *command) unlisted() bool { return c.has(optHidden|tagDeprecated) || c.scope.parent.hidden }

// chain returns the commands from the root down to c.
func (c *command) chain() []*command {
	if c == nil {
		return nil
	}
	return append(c.parent.chain(), c)
}

// eachCommand visits c and all the commands below it.
func (c *command) eachCommand(visit func(*command)) {
	visit(c)
	for _, sub := range c.subs {
		sub.eachCommand(visit)
	}
}

// eachOwnField visits the arguments and flags of c.
func (c *command) eachOwnField(visit func(*field)) {
	for _, f := range c.args {
		visit(f)
	}
	for _, f := range c.flags {
		visit(f)
	}
}

// eachField visits the fields of c and of all the commands below it.
func (c *command) eachField(visit func(*field)) {
	c.eachCommand(func(c *command) { c.eachOwnField(visit) })
}

// eachChosenField visits the fields of the chosen commands, from the root down.
func (b *Binding) eachChosenField(visit func(*field)) {
	for _, c := range b.chosen.chain() {
		c.eachOwnField(visit)
	}
}
