package cobrabind

import "github.com/spf13/cobra"

// hook has each command resolve its structs when it runs.
//
// That happens where cobra checks the arguments, which comes before all pre-run
// hooks, whichever of those cobra picks and whenever the program sets them. The
// root's own hook catches what is left: a command that was added later, and a root
// that must go without a check so that cobra still suggests its subcommands.
func (p *program) hook(root *cobra.Command) {
	var resolved *cobra.Command
	for queue := []*cobra.Command{root}; len(queue) > 0; queue = append(queue[1:], queue[0].Commands()...) {
		check := queue[0].Args
		if check == nil && !queue[0].HasParent() && queue[0].HasSubCommands() {
			continue
		} else if check == nil && p.noArgs && !p.isCobras(queue[0]) {
			check = cobra.NoArgs
		}
		queue[0].Args = func(cmd *cobra.Command, args []string) error {
			if check != nil {
				if err := check(cmd, args); err != nil {
					return err
				}
			}
			resolved = cmd
			return p.resolve(cmd)
		}
	}
	own := root.PersistentPreRunE
	root.PersistentPreRunE = func(cmd *cobra.Command, args []string) error {
		if cmd != resolved {
			if err := p.resolve(cmd); err != nil {
				return err
			}
		}
		if resolved = nil; own != nil {
			return own(cmd, args)
		} else if root.PersistentPreRun != nil {
			root.PersistentPreRun(cmd, args)
		}
		return nil
	}
}

func (p *program) resolve(running *cobra.Command) error {
	if p.isCobras(running) {
		return nil
	}
	var chosen *node
	for cmd := running; cmd != nil; cmd = cmd.Parent() {
		if n := p.nodes[cmd]; n != nil {
			if n.set.Refresh(n.set.Target); chosen == nil {
				chosen = n
			}
		}
	}
	chosen.Choose()
	return p.binding.Resolve()
}

// isCobras reports whether cmd is for help or completion, and has no struct of its own.
func (p *program) isCobras(cmd *cobra.Command) bool {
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
