package cobrabind

import (
	"reflect"
	"slices"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/flagbind/flagbind/internal/prose"
)

// hooks has each command resolve its structs when it runs.
//
// That happens where cobra checks the arguments, which comes before all pre-run hooks,
// whichever of those cobra picks. A root with subcommands must go without such a check so
// that cobra still suggests them, and uses its persistent pre-run hook instead.
//
// The program may assign to either after Bind, so they are wrapped anew as a command starts.
type hooks struct {
	*program
	root *cobra.Command

	// These hold the code of the functions that we have installed, to tell them from the program's.
	args, watcher map[*cobra.Command]uintptr
	preRun        uintptr
	ownPreRun     func(*cobra.Command, []string) error // what preRun has been put around; may be nil

	checking bool           // one of our Args is in progress, which the program's may call in turn
	resolved *cobra.Command // the one that has been resolved for the run in progress
}

func installHooks(p *program, root *cobra.Command) {
	h := &hooks{
		program: p,
		root:    root,
		args:    map[*cobra.Command]uintptr{},
		watcher: map[*cobra.Command]uintptr{},
	}
	for _, cmd := range commandsUnder(root) {
		h.wrap(cmd)
	}
	h.watchAll()
}

func codeOf(function any) uintptr { return reflect.ValueOf(function).Pointer() }

func (h *hooks) watchAll() {
	for _, cmd := range commandsUnder(h.root) {
		h.watch(cmd)
	}
}

// watch learns when a command starts. Cobra has no hook for that which is not also the program's to
// assign. But it looks up the flag help just before, and a FlagSet normalizes each name that it looks up.
func (h *hooks) watch(cmd *cobra.Command) {
	normalize := cmd.Flags().GetNormalizeFunc()
	if codeOf(normalize) == h.watcher[cmd] {
		return
	}
	watcher := func(fs *pflag.FlagSet, name string) pflag.NormalizedName {
		for _, sub := range cmd.Commands() {
			if h.watcher[sub] == 0 { // It has been added since.
				h.watch(sub)
			}
		}
		if name == "help" {
			h.resolved = nil
			h.wrap(cmd)
		}
		return normalize(fs, name)
	}
	h.watcher[cmd] = codeOf(watcher)

	resolved := h.resolved
	cmd.Flags().SetNormalizeFunc(watcher) // This calls it for each flag.
	h.resolved = resolved
}

// wrap puts our hooks around those that a command has now, unless they are there.
func (h *hooks) wrap(cmd *cobra.Command) {
	suggestsCommands := cmd.Args == nil && !cmd.HasParent() && cmd.HasSubCommands()
	if !suggestsCommands && (cmd.Args == nil || codeOf(cmd.Args) != h.args[cmd]) {
		cmd.Args = h.afterArgs(cmd.Args)
		h.args[cmd] = codeOf(cmd.Args)
	}
	if cmd == h.root && (cmd.PersistentPreRunE == nil || codeOf(cmd.PersistentPreRunE) != h.preRun) {
		h.ownPreRun = cmd.PersistentPreRunE
		cmd.PersistentPreRunE = h.beforePreRun(h.ownPreRun)
		h.preRun = codeOf(cmd.PersistentPreRunE)
	}
}

// unwrapPreRun takes our persistent pre-run hook off a root that has a parent, once it is not needed.
// Cobra runs only the nearest such hook, so ours would hide the parent's.
func (h *hooks) unwrapPreRun() {
	if hook := h.root.PersistentPreRunE; h.root.HasParent() && hook != nil && codeOf(hook) == h.preRun {
		h.root.PersistentPreRunE = h.ownPreRun
	}
}

// afterArgs returns an Args that calls the program's own, which may be nil, and then resolves.
func (h *hooks) afterArgs(own cobra.PositionalArgs) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		isOutermost := !h.checking
		h.checking = true
		defer func() { h.checking = !isOutermost }()

		check := own
		if check == nil {
			check = h.checkByDefault
		}
		if err := check(cmd, args); err != nil || !isOutermost {
			return err
		}
		err := h.resolveAndRecord(cmd)
		h.unwrapPreRun()
		return err
	}
}

func (h *hooks) checkByDefault(cmd *cobra.Command, args []string) error {
	if h.host.NoArgs && !h.isBuiltIn(cmd) {
		args = slices.Clone(args)
		for i := range args {
			args[i] = prose.HidePasswords(args[i])
		}
		return cobra.NoArgs(cmd, args)
	}
	return nil
}

// beforePreRun returns a persistent pre-run hook that resolves, and then calls the root's
// own, which may be nil.
func (h *hooks) beforePreRun(own func(*cobra.Command, []string) error) func(*cobra.Command, []string) error {
	return func(cmd *cobra.Command, args []string) error {
		// A child may call this hook as if its parent were running.
		isResolved := h.resolved != nil && isUnder(h.resolved, cmd)
		if !isResolved {
			if err := h.resolveLate(cmd, args); err != nil {
				return err
			}
		}
		if own != nil {
			return own(cmd, args)
		}
		return runHiddenPreRun(h.root, cmd, args)
	}
}

// runHiddenPreRun calls the hook that cobra would have, if root had no PersistentPreRunE.
func runHiddenPreRun(root, running *cobra.Command, args []string) error {
	for cmd := root; cmd != nil; cmd = cmd.Parent() {
		if cmd != root && cmd.PersistentPreRunE != nil {
			return cmd.PersistentPreRunE(running, args)
		}
		if cmd.PersistentPreRun != nil {
			cmd.PersistentPreRun(running, args)
			break
		}
	}
	return nil
}

// resolveLate is for a command that has got past cobra's check of the arguments without our Args.
func (h *hooks) resolveLate(cmd *cobra.Command, args []string) error {
	if cmd.Args == nil {
		if err := h.checkByDefault(cmd, args); err != nil {
			return err
		}
	}
	return h.resolveAndRecord(cmd)
}

func (h *hooks) resolveAndRecord(cmd *cobra.Command) error {
	h.watchAll() // A program that sets a normalize function removes a watcher.
	err := h.resolve(cmd)
	h.resolved = cmd
	return err
}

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

	chosen.Below = nil
	if chosen.cmd != running {
		below := chosen.set.NewChild(running.Name(), running.Flags())
		below.Refresh(running.Flags())
		chosen.Below = below.Std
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
