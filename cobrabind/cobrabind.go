// Package cobrabind binds flagbind's structs to a tree of github.com/spf13/cobra commands.
package cobrabind

import (
	"errors"
	"fmt"
	"slices"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/flagbind/flagbind"
	"github.com/flagbind/flagbind/internal/addon/pflags"
	"github.com/flagbind/flagbind/internal/door"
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
	p := &program{nodes: map[*cobra.Command]*node{}}
	top := p.addNode(root, nil, structs)

	extension := pflags.Extension{
		Commands: &top.Command,
		Check: func(host door.Host, info *flagbind.CommandInfo) error {
			p.host = host
			return errors.Join(top.faults(info)...)
		},
	}
	bound, err := top.set.Bind(top.Config, opts, extension, root.ErrOrStderr)
	if err != nil {
		return err
	}
	p.binding = bound.Binding

	top.each(bound.Outline(), func(n *node, info *flagbind.CommandInfo) {
		n.set.Add(info, bound)
		for _, f := range n.set.Own(info) {
			offerValues(n.cmd, f)
		}
	})
	installHooks(p, root)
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

// A program is a tree of commands that is bound as one.
type program struct {
	nodes   map[*cobra.Command]*node
	binding *flagbind.Binding
	host    door.Host
}

// A node is a command that has a struct, or is on the way to one.
type node struct {
	door.Command
	cmd  *cobra.Command
	set  *pflags.Set
	subs []*node
}

// addNode makes the node for cmd, and those below it. Parent is the Set of the node around it, or nil.
func (p *program) addNode(cmd *cobra.Command, parent *pflags.Set, structs map[*cobra.Command]any) *node {
	n := &node{cmd: cmd}
	if cmd.HasSubCommands() {
		n.set = parent.NewChild(cmd.Name(), cmd.PersistentFlags())
	} else {
		n.set = parent.NewChild(cmd.Name(), cmd.Flags())
		n.set.Mirror(cmd.PersistentFlags())
	}

	config, hasStruct := structs[cmd]
	if !hasStruct {
		config = &struct{}{}
	}
	n.Command = door.Command{Name: cmd.Name(), Config: config, Flags: n.set.Std}
	p.nodes[cmd] = n

	for _, sub := range cmd.Commands() {
		if leadsToStruct(sub, structs) {
			child := p.addNode(sub, n.set, structs)
			n.subs = append(n.subs, child)
			n.Subs = append(n.Subs, &child.Command)
		}
	}
	return n
}

func leadsToStruct(cmd *cobra.Command, structs map[*cobra.Command]any) bool {
	for _, below := range commandsUnder(cmd) {
		if _, ok := structs[below]; ok {
			return true
		}
	}
	return false
}

// each visits n and the nodes below it, with their descriptions.
func (n *node) each(info *flagbind.CommandInfo, visit func(*node, *flagbind.CommandInfo)) {
	visit(n, info.Open())
	_, ofNodes := n.splitCommands(info)
	for i, sub := range n.subs {
		sub.each(ofNodes[i], visit)
	}
}

// splitCommands parts the subcommands in n's description: first come any that its
// struct declares in cmd fields, and then those of its subs.
func (n *node) splitCommands(info *flagbind.CommandInfo) (ofFields, ofNodes []*flagbind.CommandInfo) {
	at := len(info.Commands) - len(n.subs)
	return info.Commands[:at], info.Commands[at:]
}

// commandsUnder returns root and all the commands below it, level by level.
func commandsUnder(root *cobra.Command) []*cobra.Command {
	all := []*cobra.Command{root}
	for i := 0; i < len(all); i++ {
		all = append(all, all[i].Commands()...)
	}
	return all
}

func flagSets(cmd *cobra.Command) []*pflag.FlagSet {
	return []*pflag.FlagSet{cmd.Flags(), cmd.PersistentFlags()}
}

// checkCommands refuses a command that has a struct but is not in the tree.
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
		errs = append(errs, fmt.Errorf("cobrabind: %s is not under %q; add it before Bind: %w",
			stray, root.CommandPath(), flagbind.ErrDefinition))
	}
	return errors.Join(errs...)
}

func isUnder(cmd, root *cobra.Command) bool {
	return cmd == root || cmd.HasParent() && isUnder(cmd.Parent(), root)
}

// faults returns what cobra cannot take of the structs of n and of the nodes below it.
func (n *node) faults(root *flagbind.CommandInfo) (faults []error) {
	n.each(root, func(n *node, info *flagbind.CommandInfo) {
		cmdFields, _ := n.splitCommands(info)
		own := n.set.Faults(info, cmdFields, mergedSets(n.cmd)...)
		for _, f := range n.set.Own(info) {
			takesH := f.Short == "h" || f.Name == "h"
			if takesH && info.HelpFlag != nil && !definesHelp(n.cmd) {
				const format = "shorthand -h of --%s is taken by cobra's --help, unless you define that"
				own = append(own, fmt.Errorf(format, f.Name))
			}
		}
		for _, fault := range own {
			faults = append(faults, fmt.Errorf("command %q: %w", n.cmd.CommandPath(), fault))
		}
	})
	return faults
}

func definesHelp(cmd *cobra.Command) bool {
	hasHelp := func(fs *pflag.FlagSet) bool { return fs.Lookup("help") != nil }
	return slices.ContainsFunc(mergedSets(cmd), hasHelp)
}

// mergedSets returns the FlagSets that cobra may merge with those of cmd when a command runs.
func mergedSets(cmd *cobra.Command) []*pflag.FlagSet {
	sets := []*pflag.FlagSet{pflag.CommandLine}
	cmd.VisitParents(func(parent *cobra.Command) { sets = append(sets, parent.PersistentFlags()) })
	for _, below := range commandsUnder(cmd) {
		sets = append(sets, flagSets(below)...)
	}
	return sets
}
