package complete

import (
	"slices"
	"strings"

	"github.com/flagbind/flagbind"
	"github.com/flagbind/flagbind/internal/argv"
	"github.com/flagbind/flagbind/internal/door"
)

// A position is where a command line stands after some words.
type position struct {
	cmd     command
	nextArg int
	literal bool               // no more flags or commands follow
	pending *flagbind.FlagInfo // the flag that the next word is the value of
	help    bool               // the words since "help" name commands and topics
}

// follow runs the grammar over words, setting nothing and stepping over mistakes.
func follow(root *flagbind.CommandInfo, words []string) (p position) {
	s := argv.NewScanner(command{root}, words, func(step argv.Step) error {
		if c := step.Command.(command); step.Kind == argv.MissingValue {
			p.pending = c.find(step.Name)
		} else if step.Kind == argv.Help && step.Name == "" {
			p.cmd = c
			p.help = true
		}
		return nil
	})
	_ = s.Scan() // Only the function above could give an error.

	if !p.help {
		p.cmd = s.Command.(command)
		p.nextArg = s.NextArg
		p.literal = s.Literal
	}
	return p
}

// lastFlag returns the flag that a dashed name stands for: for a cluster, its last.
func lastFlag(c command, dashed string) (f *flagbind.FlagInfo) {
	_ = argv.NewScanner(c, []string{dashed + "="}, func(step argv.Step) error {
		if step.Kind == argv.SetFlag {
			f = c.find(step.Name)
		}
		return nil
	}).Scan()
	return f
}

// arg returns the argument that the next word would fill, or nil.
func (p *position) arg() *flagbind.FlagInfo {
	if p.nextArg < len(p.cmd.Args) {
		return p.cmd.Args[p.nextArg]
	}
	return nil
}

// enterDefault moves on to the default subcommand, if there is one.
func (p *position) enterDefault() bool {
	next, ok := p.cmd.Default().(command)
	if ok {
		p.cmd = next
		p.nextArg = 0
	}
	return ok
}

// A command is a description as an argv.Command.
type command struct{ *flagbind.CommandInfo }

func (c command) Shape() argv.Shape {
	isCommand := func(sub *flagbind.CommandInfo) bool { return !sub.Topic }
	s := argv.Shape{
		Root:        c.Parent == nil,
		KeepsRest:   c.Parent == nil,
		Topic:       c.Topic,
		GNU:         c.isGNU(),
		HasSubs:     len(c.Commands) > 0,
		HasCommands: slices.ContainsFunc(c.Commands, isCommand),
	}
	for _, f := range c.Args {
		s.Args = append(s.Args, argv.Arg{
			Required:    f.Required,
			List:        f.Shape == flagbind.ShapeList,
			Passthrough: f.Passthrough,
		})
	}
	return s
}

func (c command) Flag(name string) (argv.Flag, bool) {
	f := c.find(name)
	if f == nil {
		return argv.Flag{}, false
	}
	alone := f.Bare != nil || f.Shape == flagbind.ShapeSwitch || f.Shape == flagbind.ShapeCounter
	return argv.Flag{Alone: alone, OnlyShort: name == f.Short}, true
}

func (c command) isGNU() bool {
	if c.Parent != nil {
		return command{c.Parent}.isGNU()
	}
	return door.CommandOf[flagbind.Option](c.CommandInfo).GNU
}

func (c command) ListedFlags() (names []string) {
	for _, f := range c.flags() {
		if !f.Hidden {
			names = append(names, namesOf(f)...)
		}
	}
	return names
}

func (c command) Sub(name string) argv.Command {
	return c.sub(func(sub *flagbind.CommandInfo) bool {
		return sub.Name == name || slices.Contains(sub.Aliases, name)
	})
}

func (c command) Default() argv.Command {
	return c.sub(func(sub *flagbind.CommandInfo) bool { return sub.Default })
}

func (c command) sub(match func(*flagbind.CommandInfo) bool) argv.Command {
	if i := slices.IndexFunc(c.Commands, match); i >= 0 {
		return command{c.Commands[i].Open()}
	}
	return nil
}

// flags returns the flags of c and of the commands around it.
func (c command) flags() (flags []*flagbind.FlagInfo) {
	for info := c.CommandInfo; info != nil; info = info.Parent {
		flags = append(flags, info.Flags...)
	}
	return slices.DeleteFunc(flags, func(f *flagbind.FlagInfo) bool { return f.NoFlag })
}

func (c command) find(name string) *flagbind.FlagInfo {
	for _, f := range c.flags() {
		if slices.Contains(namesOf(f), name) || isOldName(f, name) {
			return f
		}
	}
	return nil
}

func isOldName(f *flagbind.FlagInfo, name string) bool {
	positive := strings.TrimPrefix(name, "no-")
	return slices.Contains(f.OldNames, name) || f.Negatable && slices.Contains(f.OldNames, positive)
}

func namesOf(f *flagbind.FlagInfo) []string {
	names := append([]string{f.Name}, f.Aliases...)
	if f.Negatable {
		names = append(names, "no-"+f.Name)
	}
	if f.Short != "" {
		names = append(names, f.Short)
	}
	return names
}
