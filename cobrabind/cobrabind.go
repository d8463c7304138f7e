// Package cobrabind binds flagbind's structs to a tree of github.com/spf13/cobra commands.
package cobrabind

import (
	"errors"
	"fmt"
	"slices"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/flagbind/flagbind"
	"github.com/flagbind/flagbind/internal/addon"
	"github.com/flagbind/flagbind/internal/pflags"
)

// Bind binds a struct to each of some commands under root, which may be one of
// them. Call it once the tree is complete. A command's flags are persistent if it
// has subcommands. One config file and one [flagbind.EnvPrefix] serve the tree,
// nested by command name. Enums, files and directories are completed.
//
// When a command runs, its struct and those around it are resolved before any
// pre-run hook, and an error from that is the command's. Help and completion
// resolve nothing.
//
// Besides the faults that pflagbind finds, Bind refuses a command that is not under
// root, and a name or a shorthand that a command around or below it has. Each is an
// error of kind [flagbind.ErrDefinition], and then nothing has been changed.
func Bind(root *cobra.Command, structs map[*cobra.Command]any, opts ...flagbind.Option) error {
	if err := checkCommands(root, structs); err != nil {
		return err
	}
	p := &program{structs: structs, nodes: map[*cobra.Command]*node{}}
	top := p.mirror(root)
	b, output, err := top.set.Bind(&top.Command, opts, func(host addon.Host, info *flagbind.CommandInfo) error {
		p.noArgs = host.NoArgs
		return errors.Join(top.faults(info)...)
	}, root.ErrOrStderr)
	if err != nil {
		return err
	}
	p.binding = b
	top.add(b.Outline(), b, output)
	p.hook(root)
	return nil
}

// Binding returns the Binding behind the flags of cmd or of a command around it, or
// nil if there is none. It is for [flagbind.Binding.Origin] and [flagbind.Binding.Settings].
func Binding(cmd *cobra.Command) (b *flagbind.Binding) {
	for ; cmd != nil && b == nil; cmd = cmd.Parent() {
		for _, fs := range flagSets(cmd) {
			fs.VisitAll(func(f *pflag.Flag) {
				if b == nil {
					b = pflags.BindingOf(f)
				}
			})
		}
	}
	return b
}

func checkCommands(root *cobra.Command, structs map[*cobra.Command]any) error {
	if root == nil {
		return fmt.Errorf("cobrabind: the root is nil: %w", flagbind.ErrDefinition)
	}
	var strays []string
	for cmd := range structs {
		if cmd == nil {
			strays = append(strays, "a nil command")
		} else if !isUnder(cmd, root) {
			strays = append(strays, fmt.Sprintf("command %q", cmd.CommandPath()))
		}
	}
	slices.Sort(strays)
	var errs []error
	for _, stray := range strays {
		errs = append(errs, fmt.Errorf("cobrabind: %s is not under %q; add it before Bind: %w", stray, root.CommandPath(), flagbind.ErrDefinition))
	}
	return errors.Join(errs...)
}

func isUnder(cmd, root *cobra.Command) bool {
	return cmd == root || cmd.HasParent() && isUnder(cmd.Parent(), root)
}

func flagSets(cmd *cobra.Command) []*pflag.FlagSet {
	return []*pflag.FlagSet{cmd.Flags(), cmd.PersistentFlags()}
}

// A program is a tree of commands that is bound as one.
type program struct {
	structs map[*cobra.Command]any
	nodes   map[*cobra.Command]*node
	binding *flagbind.Binding
	noArgs  bool
}

// A node is a command that has a struct, or is on the way to one.
type node struct {
	addon.Command
	cmd  *cobra.Command
	set  *pflags.Set
	subs []*node
}

// mirror returns the node for cmd.
func (p *program) mirror(cmd *cobra.Command) *node {
	target := cmd.Flags()
	if cmd.HasSubCommands() {
		target = cmd.PersistentFlags()
	}
	n := &node{cmd: cmd, set: pflags.NewSet(cmd.Name(), target)}
	config, bound := p.structs[cmd]
	if n.Command = (addon.Command{Name: cmd.Name(), Config: config, Flags: n.set.Std}); !bound {
		n.Config = &struct{}{}
	}
	if !cmd.HasSubCommands() {
		n.set.Mirror(cmd.PersistentFlags())
	}
	for _, sub := range cmd.Commands() {
		child := p.mirror(sub)
		if _, bound := p.structs[sub]; bound || child.subs != nil {
			n.subs, n.Subs = append(n.subs, child), append(n.Subs, &child.Command)
		} else {
			delete(p.nodes, sub)
		}
	}
	p.nodes[cmd] = n
	return n
}

// each visits n and the nodes below it, with their descriptions.
func (n *node) each(info *flagbind.CommandInfo, visit func(*node, *flagbind.CommandInfo)) {
	visit(n, info.Open())
	for i, sub := range n.subs {
		sub.each(info.Commands[len(info.Commands)-len(n.subs)+i], visit)
	}
}

func (n *node) faults(root *flagbind.CommandInfo) (faults []error) {
	n.each(root, func(n *node, info *flagbind.CommandInfo) {
		for _, fault := range n.set.Faults(info, len(info.Commands)-len(n.subs), merged(n.cmd)...) {
			faults = append(faults, fmt.Errorf("command %q: %w", n.cmd.CommandPath(), fault))
		}
		for _, f := range n.set.Own(info) {
			if (f.Short == "h" || f.Name == "h") && info.HelpFlag != nil && !hasHelp(n.cmd) {
				faults = append(faults, fmt.Errorf("command %q: shorthand -h of --%s is taken by cobra's --help, unless you define that", n.cmd.CommandPath(), f.Name))
			}
		}
	})
	return faults
}

func hasHelp(cmd *cobra.Command) bool {
	return slices.ContainsFunc(merged(cmd), func(fs *pflag.FlagSet) bool { return fs.Lookup("help") != nil })
}

// merged returns the FlagSets that cobra may merge with those of cmd when a command runs.
func merged(cmd *cobra.Command) []*pflag.FlagSet {
	sets := []*pflag.FlagSet{pflag.CommandLine}
	cmd.VisitParents(func(parent *cobra.Command) { sets = append(sets, parent.PersistentFlags()) })
	for queue := []*cobra.Command{cmd}; len(queue) > 0; queue = append(queue[1:], queue[0].Commands()...) {
		sets = append(sets, flagSets(queue[0])...)
	}
	return sets
}

func (n *node) add(root *flagbind.CommandInfo, b *flagbind.Binding, output *pflags.Output) {
	n.each(root, func(n *node, info *flagbind.CommandInfo) {
		n.set.Add(info, b, output)
		for _, f := range n.set.Own(info) {
			offerValues(n.cmd, f)
		}
	})
}
