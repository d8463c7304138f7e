package flagbind

import (
	"slices"

	"github.com/flagbind/flagbind/internal/codec"
	"github.com/flagbind/flagbind/internal/prose"
	"github.com/flagbind/flagbind/internal/tag"
)

// verify finds the faults that lie between fields. It runs after the walk,
// because a command may be declared before the flags that it inherits.
func (w *walker) verify(root *command) {
	v := verifier{walker: w, flags: make(map[string]*field, len(root.flags))}
	if w.opts.autoEnv || w.seen&tag.Env != 0 {
		v.variables = make(map[string]*field, len(root.flags))
	}
	v.checkActions(root)
	v.checkCommand(root)
	if w.seen&tag.Xor != 0 {
		v.checkGroups(root)
	}
}

// A verifier descends the commands, and holds the names that the current one
// and its ancestors have taken.
type verifier struct {
	*walker
	flags, variables map[string]*field
}

func (v *verifier) checkActions(root *command) {
	for i, a := range root.actions {
		if err := tag.CheckName(a.name); err != nil {
			v.report(root.site.Name, err)
		} else if onFlagSet(root, a.name) || hasAction(root.actions[:i], a.name) {
			v.reportf(root.site.Name, "an option adds flag %s, which is already taken", prose.Dashed(a.name))
		}
	}
}

func (v *verifier) checkCommand(c *command) {
	names := make([]string, 0, 4)
	for _, f := range c.flags {
		for _, name := range f.names(names) {
			v.claimFlag(f, name)
		}
	}
	for _, own := range [...][]*field{c.args, c.flags} {
		for _, f := range own {
			v.claimVariables(f)
			v.checkRequires(f)
		}
	}
	v.checkArgs(c)
	v.checkSiblings(c)
	for _, sub := range c.subs {
		v.checkCommand(sub)
	}
	if c.parent != nil {
		v.release(c)
	}
}

// release frees the names of a command that is done, for its siblings.
func (v *verifier) release(c *command) {
	names := make([]string, 0, 4)
	for _, own := range [...][]*field{c.args, c.flags} {
		for _, f := range own {
			for _, name := range f.names(names) {
				if v.flags[name] == f {
					delete(v.flags, name)
				}
			}
			for _, name := range f.variables(names) {
				if v.variables[name] == f {
					delete(v.variables, name)
				}
			}
		}
	}
}

func hasAction(actions []*action, name string) bool {
	return slices.ContainsFunc(actions, func(a *action) bool { return a.name == name })
}

func onFlagSet(c *command, name string) bool {
	fl, _ := c.lookup(name)
	return fl != nil
}

func (v *verifier) claimFlag(f *field, name string) {
	other, clash := v.flags[name], ""
	switch err := tag.CheckName(name); {
	case err != nil:
		v.report(f.path(), err)
	case other != nil:
		clash = "taken by " + other.path()
	case onFlagSet(f.site.cmd, name):
		clash = "on the FlagSet"
		v.clashes++
	case hasAction(v.opts.actions, name):
		clash = "taken by an option given to Bind"
	}
	if clash != "" {
		v.reportf(f.path(), "flag %s is already %s", prose.Dashed(name), clash)
	}
	if other == nil {
		v.flags[name] = f
	}
}

// claimVariables refuses two fields that would read one variable by accident.
// Two env tags that name the same one are taken to mean it.
func (v *verifier) claimVariables(f *field) {
	for _, name := range f.variables(make([]string, 0, 2)) {
		if other := v.variables[name]; other == nil {
			v.variables[name] = f
		} else if other.name != f.name && !(f.has(tag.Env) && other.has(tag.Env)) {
			v.reportf(f.path(), "variable %s is already read by %s: give one of them another env tag", name, other.path())
		}
	}
}

func (v *verifier) checkRequires(f *field) {
	if !f.has(tag.Requires) {
		return
	}
	exists := func(name string) bool { return v.flags[name] != nil || onFlagSet(f.site.cmd, name) }
	for _, name := range f.requires(exists) {
		if !exists(name) {
			v.reportf(f.path(), "requires %q, which is not a flag", name)
		} else if v.flags[name] == f {
			v.reportf(f.path(), "requires itself")
		}
	}
}

// checkGroups refuses an xor group of one flag, which is a misspelt name.
func (v *verifier) checkGroups(root *command) {
	size := map[string]int{}
	root.eachField(func(f *field) {
		for _, group := range f.tag.Items(tag.Xor) {
			size[group]++
		}
	})
	root.eachField(func(f *field) {
		for _, group := range f.tag.Items(tag.Xor) {
			if group == "" {
				v.reportf(f.path(), "an xor group has no name")
			} else if size[group] == 1 {
				v.reportf(f.path(), "xor group %q has no other flag", group)
			}
		}
	})
}

// checkArgs refuses arguments that a word could not be matched to by its position.
func (v *verifier) checkArgs(c *command) {
	var slice, optional *field // the latest
	for i, f := range c.args {
		if err := tag.CheckName(f.name); err != nil {
			v.report(f.path(), err)
		} else if j := slices.IndexFunc(c.args, func(other *field) bool { return other.name == f.name }); j < i {
			v.reportf(f.path(), "argument name %q is already taken by %s", f.name, c.args[j].path())
		}
		switch {
		case slice != nil && slice.has(tag.Passthrough):
			v.reportf(f.path(), "argument %s follows the slice %s, which takes all the rest", f.label(), slice.label())
		case slice != nil && (f.codec.Shape == codec.List || !f.required() || f.variable != ""):
			v.reportf(f.path(), "argument %s follows the slice %s, so it must be single and required, with no variable", f.label(), slice.label())
		case optional != nil && f.required():
			v.reportf(f.path(), "required argument %s follows the optional %s", f.label(), optional.label())
		case c.branches && (f.codec.Shape == codec.List || !f.required()):
			v.reportf(f.path(), "argument %s is optional or a slice, so a word could be either it or a command", f.label())
		case c.branches && f.variable != "":
			v.reportf(f.path(), "argument %s comes before a command, so a variable cannot stand in for it", f.label())
		}
		if f.codec.Shape == codec.List {
			slice = f
		} else if !f.required() {
			optional = f
		}
	}
}

// checkSiblings checks the subcommands of c against each other.
func (v *verifier) checkSiblings(c *command) {
	taken := make(map[string]*command, len(c.subs))
	for _, sub := range c.subs {
		for _, name := range sub.names {
			if err := tag.CheckName(name); err != nil {
				v.report(sub.site.Path(), err)
			} else if other := taken[name]; other != nil {
				v.reportf(sub.site.Path(), "command name %q is already taken by %s", name, other.site.Path())
			}
			taken[name] = sub
		}
		if sub.tag.Has(tag.DefaultCmd) && sub != c.fallback {
			v.reportf(sub.site.Path(), "%s is already the default command", c.fallback.site.Path())
		}
	}
}
