package cobrabind

import "github.com/spf13/cobra"

// installHooks has each command resolve its structs when it runs.
//
// That happens where cobra checks the arguments, which comes before all pre-run
// hooks, whichever of those cobra picks and whenever the program sets them. The
// root's own hook catches what is left: a command that was added later, and a root
// that must go without a check so that cobra still suggests its subcommands.
func (p *program) installHooks(root *cobra.Command) {
	for _, cmd := range commandsUnder(root) {
		suggestsCommands := cmd.Args == nil && !cmd.HasParent() && cmd.HasSubCommands()
		if !suggestsCommands {
			p.resolveAfterArgs(cmd)
		}
	}
	p.resolveBeforePreRun(root)
}

func (p *program) resolveAfterArgs(cmd *cobra.Command) {
	check := cmd.Args
	if check == nil && p.host.NoArgs && !p.isBuiltIn(cmd) {
		check = cobra.NoArgs
	}
	cmd.Args = func(cmd *cobra.Command, args []string) error {
		if check != nil {
			if err := check(cmd, args); err != nil {
				return err
			}
		}
		p.resolved = cmd
		return p.resolve(cmd)
	}
}

func (p *program) resolveBeforePreRun(root *cobra.Command) {
	own := root.PersistentPreRunE
	root.PersistentPreRunE = func(cmd *cobra.Command, args []string) error {
		if cmd != p.resolved {
			if err := p.resolve(cmd); err != nil {
				return err
			}
		}
		p.resolved = nil

		if own != nil {
			return own(cmd, args)
		}
		if root.PersistentPreRun != nil {
			root.PersistentPreRun(cmd, args)
		}
		return nil
	}
}

func (p *program) resolve(running *cobra.Command) error {
	if p.isBuiltIn(running) {
		return nil
	}
	var chosen *node
	for cmd := running; cmd != nil; cmd = cmd.Parent() {
		n := p.nodes[cmd]
		if n == nil {
			continue
		}
		n.set.Refresh(n.set.Target)
		if chosen == nil {
			chosen = n
		}
	}
	p.host.Choose(&chosen.Command)
	return p.binding.Resolve()
}

// isBuiltIn reports whether cmd is cobra's own, for help or completion, and has no struct of its own.
func (p *program) isBuiltIn(cmd *cobra.Command) bool {
	for ; p.nodes[cmd] == nil; cmd = cmd.Parent() {
		switch cmd.Name() {
		case "help", "completion", cobra.ShellCompRequestCmd, cobra.ShellCompNoDescRequestCmd:
			if !cmd.Parent().HasParent() {
				return true
			}
		}
	}
	return false
}
