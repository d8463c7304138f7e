package flagbind

import (
	"flag"
	"os"
	"slices"
	"strings"

	"github.com/flagbind/flagbind/internal/argv"
	"github.com/flagbind/flagbind/internal/codec"
	"github.com/flagbind/flagbind/internal/scope"
	"github.com/flagbind/flagbind/internal/tag"
)

// A command is the program itself, a subcommand or a help topic.
type command struct {
	tag        tag.Tag
	parent     *command
	site       *site
	names      []string // its name, then its aliases; none for the root
	flags      []*field
	args       []*field
	actions    []*action
	subs       []*command
	fallback   *command      // the default subcommand
	branches   bool          // some of subs are commands, not topics
	fs         *flag.FlagSet // a subcommand gets one only when a line reaches it
	keepsRest  bool          // words that nothing takes are left to the program
	registered bool
}

func (c *command) addSub(name string, t *tag.Tag, s *site) *command {
	sub := &command{tag: *t, parent: c, site: s, names: append([]string{name}, t.Items(tag.Aliases)...)}
	c.subs, c.branches = append(c.subs, sub), c.branches || !t.Has(tag.Topic)
	if t.Has(tag.DefaultCmd) && c.fallback == nil {
		c.fallback = sub
	}
	return sub
}

// register puts the command's flags on its FlagSet, unless they are there.
func (c *command) register() {
	if c.registered {
		return
	}
	if c.registered = true; c.fs == nil {
		c.fs = flag.NewFlagSet(c.names[0], flag.ContinueOnError)
	}
	names := make([]string, 0, 4)
	for _, f := range c.flags {
		names, f.registering = f.names(names[:0]), true
		for i, name := range names {
			if f.has(tag.Negatable) && i == len(names)-1 {
				c.fs.Var(negation{(*flagValue)(f)}, name, "the opposite of -"+f.name)
			} else {
				c.fs.Var((*flagValue)(f), name, f.tag.Text(tag.Usage))
			}
		}
		f.registering = false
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

// invocation is path, with the arguments that come between the command names.
func (c *command) invocation() string {
	if c.parent == nil {
		return c.path()
	}
	words := c.parent.invocation()
	for _, f := range c.parent.args {
		words += " " + f.label()
	}
	return words + " " + c.names[0]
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

// ownField finds a flag of c itself, whether or not it is registered.
func (c *command) ownField(name string) *field {
	names := make([]string, 0, 4)
	for _, f := range c.flags {
		if slices.Contains(f.names(names), name) {
			return f
		}
	}
	return nil
}

// hasFlag reports whether c accepts a flag, whether or not it is registered.
func (c *command) hasFlag(name string) bool {
	return c != nil && (c.fs != nil && c.fs.Lookup(name) != nil || !c.registered && c.ownField(name) != nil || c.parent.hasFlag(name))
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
func (c *command) unlisted() bool { return c.tag.Has(tag.Hidden|tag.Deprecated) || c.site.outer.hidden }

// listed returns the names of the subcommands that help shows, with or without topics.
func (c *command) listed(topics bool) (names []string) {
	for _, sub := range c.subs {
		if !sub.unlisted() && (topics || !sub.tag.Has(tag.Topic)) {
			names = append(names, sub.names[0])
		}
	}
	return names
}

// chain returns the commands from the root down to c.
func (c *command) chain() []*command {
	if c == nil {
		return nil
	}
	return append(c.parent.chain(), c)
}

// fields returns the arguments and flags of the commands from the root down to c.
func (c *command) fields() []*field {
	if c == nil {
		return nil
	}
	return append(append(c.parent.fields(), c.args...), c.flags...)
}

// eachField visits the fields of c and of all the commands below it.
func (c *command) eachField(visit func(*field)) {
	for _, own := range [...][]*field{c.args, c.flags} {
		for _, f := range own {
			visit(f)
		}
	}
	for _, sub := range c.subs {
		sub.eachField(visit)
	}
}

// prune returns to nil the pointers to the structs of c that are not in use, and
// gives defaults to the stand-ins that take their place.
func (c *command) prune(used scope.Set) {
	renewed := scope.Set{}
	if c.site.Prune(used, renewed); len(renewed) > 0 {
		c.eachField(func(f *field) {
			if renewed[f.site.Scope] {
				f.reset()
			}
		})
	}
}

// restart returns the fields that match to their defaults, in c and below it,
// and the pointers that only they or a chosen command had allocated to nil.
func (c *command) restart(match func(*field) bool) {
	used := scope.Set{}
	c.eachField(func(f *field) {
		if f.given && !match(f) {
			used.Add(f.site.Scope)
		}
	})
	for queue := []*command{c}; len(queue) > 0; queue = append(queue[1:], queue[0].subs...) {
		queue[0].prune(used)
	}
	c.eachField(func(f *field) {
		if f.rejected = nil; f.given && match(f) {
			f.reset()
		}
	})
}

// The methods from here on are what the grammar asks: they make an argv.Command.

func (c *command) Shape() argv.Shape {
	_, runs := c.site.Pointer().(runner)
	s := argv.Shape{Root: c.parent == nil, Topic: c.tag.Has(tag.Topic), HasSubs: c.subs != nil, HasCommands: c.branches, Runs: runs, KeepsRest: c.keepsRest}
	for _, f := range c.args {
		s.Args = append(s.Args, argv.Arg{Required: f.required(), List: f.codec.Shape == codec.List, Passthrough: f.has(tag.Passthrough)})
	}
	return s
}

func (c *command) Flag(name string) (argv.Flag, bool) {
	fl, _ := c.lookup(name)
	if fl == nil || !codec.IsBoolFlag(fl.Value) {
		return argv.Flag{}, fl != nil
	}
	f := fieldOf(fl.Value)
	return argv.Flag{Alone: true, Takes: func(value string) bool {
		switch _, err := codec.ParseBool(value); {
		case f == nil || f.codec.InPlace: // Set is not tried out
			return err == nil || f != nil && f.has(tag.Bare)
		case err == nil && !f.has(tag.Bare):
			return true
		}
		return f.codec.Parse(codec.New(f.value().Type()), value) == nil
	}}, true
}

func (c *command) ListedFlags() (names []string) {
	for _, c := range c.chain() {
		c.fs.VisitAll(func(fl *flag.Flag) {
			if f := fieldOf(fl.Value); f == nil || !f.unlisted() {
				names = append(names, fl.Name)
			}
		})
	}
	return names
}

func (c *command) Sub(name string) argv.Command { return c.sub(name).orNil() }
func (c *command) Default() argv.Command        { return c.fallback.orNil() }

func (c *command) orNil() argv.Command {
	if c == nil {
		return nil
	}
	return c
}
