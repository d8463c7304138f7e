package flagbind

import (
	"slices"
	"strings"

	"github.com/flagbind/flagbind/internal/prose"
)

// checkTree finds the faults that lie between fields. It runs after the walk,
// because a command may be declared before the flags that it inherits.
func (w *walker) checkTree() {
	c := treeChecker{walker: w}
	c.checkActions()
	c.checkCommand(w.root)
	if w.seen&tagXor != 0 {
		w.checkGroups()
	}
	if len(w.errs) == 0 {
		for _, src := range w.sources {
			if err := src.Check(w.Describe()); err != nil {
				w.report(w.root.scope.name, splitErrors(err)...)
			}
		}
	}
}

// A treeChecker descends the commands, and holds the names that the current
// one and its ancestors have taken.
type treeChecker struct {
	*walker
	flags     *nameSet
	variables map[string]*field
}

func (c *treeChecker) checkCommand(cmd *command) {
	c.flags = newNameSet(cmd.flags, c.flags)
	space := make([]string, 0, 4)
	for _, f := range cmd.flags {
		c.claimFlag(f, f.names(space))
	}
	hasVariables := c.autoEnv || c.seen&tagEnv != 0
	if hasVariables {
		cmd.eachOwnField(c.claimVariables)
	}
	if c.seen&tagRequires != 0 {
		cmd.eachOwnField(c.checkRequires)
	}
	c.checkArgs(cmd)
	c.checkSiblings(cmd)
	for _, sub := range cmd.subs {
		c.checkCommand(sub)
	}
	if c.flags = c.flags.outer; hasVariables && cmd.parent != nil {
		cmd.eachOwnField(c.releaseVariables)
	}
}

func (c *treeChecker) claimFlag(f *field, names []string) {
	for i, name := range names {
		other, clash := c.flags.claim(name, f), ""
		if other == nil && slices.Contains(names[:i], name) {
			other = f
		}
		switch err := checkName(name); {
		case err != nil:
			c.report(f.path(), err)
		case other != nil:
			clash = "taken by " + other.path()
		case c.onFlagSet(name):
			clash = "on the FlagSet"
		case c.action(name) != nil:
			clash = "taken by an option given to Bind"
		}
		if clash != "" {
			c.reportf(f.path(), "flag %s is already %s", prose.Dashed(name), clash)
		}
	}
}

func (c *treeChecker) onFlagSet(name string) bool { return c.rank > 0 && c.root.fs.Lookup(name) != nil }

func (c *treeChecker) checkActions() {
	for _, a := range c.actions {
		if err := checkName(a.name); err != nil {
			c.report(c.root.scope.name, err)
		} else if c.onFlagSet(a.name) || c.action(a.name) != a {
			c.reportf(c.root.scope.name, "an option adds flag %s, which is already taken", prose.Dashed(a.name))
		}
	}
}

// claimVariables refuses two fields that would read one variable by accident.
// Two env tags that name the same one are taken to mean it.
func (c *treeChecker) claimVariables(f *field) {
	for _, name := range f.variables() {
		other := c.variables[name]
		if other == nil {
			if c.variables == nil {
				c.variables = map[string]*field{}
			}
			c.variables[name] = f
		} else if other.name != f.name && (!f.has(tagEnv) || f.text(tagEnv) != other.text(tagEnv)) {
			c.reportf(f.path(), "variable %s is already read by %s: give one of them another env tag", name, other.path())
		}
	}
}

// releaseVariables frees the variables of a field whose command is done, for its siblings.
func (c *treeChecker) releaseVariables(f *field) {
	for _, name := range f.variables() {
		if c.variables[name] == f {
			delete(c.variables, name)
		}
	}
}

func (c *treeChecker) checkRequires(f *field) {
	exists := func(name string) bool { return c.flags.find(name) != nil || c.onFlagSet(name) }
	for _, name := range f.requires(exists) {
		if !exists(name) {
			c.reportf(f.path(), "requires %q, which is not a flag", name)
		} else if c.flags.find(name) == f {
			c.reportf(f.path(), "requires itself")
		}
	}
}

// checkGroups refuses an xor group of one flag, which is a misspelt name.
func (w *walker) checkGroups() {
	var members []*field
	size := map[string]int{}
	w.root.eachField(func(f *field) {
		if f.has(tagXor) {
			members = append(members, f)
			for _, group := range f.items(tagXor) {
				size[group]++
			}
		}
	})
	for _, f := range members {
		for _, group := range f.items(tagXor) {
			if group == "" {
				w.reportf(f.path(), "an xor group has no name")
			} else if size[group] == 1 {
				w.reportf(f.path(), "xor group %q has no other flag", group)
			}
		}
	}
}

// checkArgs refuses arguments that a word could not be matched to by its position.
func (w *walker) checkArgs(cmd *command) {
	if len(cmd.args) == 0 {
		return
	}
	taken := map[string]*field{}
	for i, f := range cmd.args {
		if err := checkName(f.name); err != nil {
			w.report(f.path(), err)
		} else if other := taken[f.name]; other != nil {
			w.reportf(f.path(), "argument name %q is already taken by %s", f.name, other.path())
		}
		taken[f.name] = f
		switch prev := cmd.args[max(i-1, 0)]; {
		case prev != f && prev.isList():
			w.reportf(f.path(), "argument %s follows the slice %s, which takes all the rest", f.label(), prev.label())
		case f.required() && !prev.required():
			w.reportf(f.path(), "required argument %s follows the optional %s", f.label(), prev.label())
		case cmd.branches && (f.isList() || !f.required()):
			w.reportf(f.path(), "argument %s is optional or a slice, so a word could be either it or a command", f.label())
		case cmd.branches && f.envName() != "":
			w.reportf(f.path(), "argument %s comes before a command, so a variable cannot stand in for it", f.label())
		}
	}
}

// checkSiblings checks the subcommands of cmd against each other.
func (w *walker) checkSiblings(cmd *command) {
	if len(cmd.subs) == 0 {
		return
	}
	taken := make(map[string]*command, len(cmd.subs))
	for _, sub := range cmd.subs {
		for _, name := range sub.names {
			if err := checkName(name); err != nil {
				w.report(sub.scope.path(), err)
			} else if other := taken[name]; other != nil {
				w.reportf(sub.scope.path(), "command name %q is already taken by %s", name, other.scope.path())
			}
			taken[name] = sub
		}
		if sub.has(optDefault) && sub != cmd.fallback {
			w.reportf(sub.scope.path(), "%s is already the default command", cmd.fallback.scope.path())
		}
	}
}

// requires returns the full names of the flags that must come with f. A name is
// looked for beside f first, so that a struct works under any prefix.
func (f *field) requires(exists func(name string) bool) []string {
	names := f.items(tagRequires)
	for i, name := range names {
		names[i] = strings.TrimLeft(name, "-")
		for s := f.scope; s != nil; s = s.parent {
			if full := s.prefix + names[i]; exists(full) {
				names[i] = full
				break
			}
		}
	}
	return names
}
