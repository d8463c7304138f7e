// Package cobrabind binds flagbind's structs to a tree of github.com/spf13/cobra commands.
package cobrabind

import (
	"errors"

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
