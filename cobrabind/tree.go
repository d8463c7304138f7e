package cobrabind

import (
	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/flagbind/flagbind"
	"github.com/flagbind/flagbind/internal/addon/pflags"
	"github.com/flagbind/flagbind/internal/door"
)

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
