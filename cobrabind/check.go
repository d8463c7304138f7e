package cobrabind

import (
	"errors"
	"fmt"
	"slices"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/flagbind/flagbind"
)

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
