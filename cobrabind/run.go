package cobrabind

import "github.com/spf13/cobra"

// resolve resolves the structs of the command that is running, and of those around it.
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
