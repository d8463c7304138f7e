package flagbind

import (
	"slices"
	"strings"
	"unicode"

	"github.com/flagbind/flagbind/internal/codec"
	"github.com/flagbind/flagbind/internal/model"
	"github.com/flagbind/flagbind/internal/state"
	"github.com/flagbind/flagbind/internal/tag"
)

// Describe returns a description of the program, for writing help, manuals,
// completion and sources. Each call makes a new copy.
func (b *Binding) Describe() *CommandInfo { return openAll(outline(b.root)) }

// Outline is Describe for a reader that needs only a few of many commands. Each
// subcommand lacks its Synopsis, Help, Args, flags and Commands until it is opened.
func (b *Binding) Outline() *CommandInfo { return outline(b.root) }

// Open completes a command of a [Binding.Outline], and returns it.
// It does nothing to one that is complete.
func (c *CommandInfo) Open() *CommandInfo {
	if !c.unopened {
		return c
	}
	cmd := c.program.find(c.model)
	c.unopened = false

	c.Synopsis = synopsis(cmd)
	c.Help = longHelp(cmd)
	c.Flags = describeFlags(cmd)
	if !c.Topic {
		c.HelpFlag = describeHelpFlag(cmd)
	}
	for _, f := range cmd.model.Args {
		c.Args = append(c.Args, describeValue(cmd, cmd.value(f)))
	}
	for _, sub := range cmd.model.Subs {
		c.Commands = append(c.Commands, unopenedSub(c, sub))
	}
	return c
}

func unopenedRoot(root *command) *CommandInfo {
	name := root.path()
	return &CommandInfo{Name: name, Path: name, program: root, model: root.model, unopened: true}
}

func unopenedSub(parent *CommandInfo, sub *model.Command) *CommandInfo {
	return &CommandInfo{
		Name:    sub.Name(),
		Aliases: slices.Clone(sub.Names[1:]),
		Keys:    sub.Keys(),
		Path:    parent.Path + " " + sub.Name(),
		Usage:   sub.Tag.Text(tag.Usage),
		Group:   sub.Group(),
		Hidden:  sub.Unlisted(),
		Default: sub.Tag.Has(tag.DefaultCmd),
		Topic:   sub.IsTopic(),
		Parent:  parent,

		program:  parent.program,
		model:    sub,
		unopened: true,
	}
}

// outline describes c and the commands around it, and leaves the others unopened.
func outline(c *command) *CommandInfo {
	if c.parent == nil {
		return unopenedRoot(c).Open()
	}
	siblings := outline(c.parent).Commands
	return siblings[slices.Index(c.parent.model.Subs, c.model)].Open()
}

// openAll opens c and the commands below it, and returns c.
func openAll(c *CommandInfo) *CommandInfo {
	for _, sub := range c.Open().Commands {
		openAll(sub)
	}
	return c
}

// longHelp returns what the struct's Help method says, or why it says nothing.
func longHelp(c *command) string {
	helper, ok := c.pointer().(interface{ Help() string })
	if !ok {
		return ""
	}

	var text string
	call := state.Call{Struct: c.model.Struct, Method: "Help", Do: func() error {
		text = helper.Help()
		return nil
	}}
	err := codec.Guard(c.model.Struct.Path()+".Help", func() error {
		_, err := c.config.Call(call)
		return err
	})
	if err != nil {
		return "(" + err.Error() + ")"
	}
	return withoutBlankEnds(text)
}

// withoutBlankEnds is strings.TrimSpace, but keeps the indentation of the first line.
func withoutBlankEnds(text string) string {
	text = strings.TrimRightFunc(text, unicode.IsSpace)
	blank := strings.TrimSuffix(text, strings.TrimSpace(text))
	return text[strings.LastIndexByte(blank, '\n')+1:]
}

func synopsis(c *command) string {
	m := c.model
	if m.IsTopic() {
		return c.parent.invocation() + " help " + m.Name()
	}
	line := c.invocation() + " [flags]"
	for _, f := range m.Args {
		line += " " + describeValue(c, c.value(f)).Label()
	}

	_, runs := c.pointer().(runner)
	switch {
	case !m.HasCommands:
		return line
	case runs || m.Default != nil:
		return line + " [command]"
	}
	return line + " <command>"
}
