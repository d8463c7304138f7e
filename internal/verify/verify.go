// Package verify finds the faults of a model that lie between its fields, such as
// two flags with one name. The faults of a single field are found as it is walked.
//
// It is tested through the public API, by the root's bind_test.go and command_test.go.
package verify

import (
	"flag"
	"fmt"
	"slices"

	"github.com/flagbind/flagbind/internal/codec"
	"github.com/flagbind/flagbind/internal/model"
	"github.com/flagbind/flagbind/internal/prose"
	"github.com/flagbind/flagbind/internal/tag"
)

// A Fault is something wrong with the field at Path.
type Fault struct {
	Path string
	Err  error
	// OnFlagSet says that the struct itself is sound, but a flag on the FlagSet is in its way.
	OnFlagSet bool
}

// Program checks a tree of commands. FlagSets has those of them that have one
// already, and actions has the names of the flags that options add to the program's.
func Program(root *model.Command, flagSets map[*model.Command]*flag.FlagSet, actions []string) []Fault {
	v := verifier{flagSets: flagSets, actions: actions, flags: make(map[string]*model.Field, len(root.Flags))}
	v.checkActions(root)
	v.checkCommand(root)

	var exclusive []*model.Field
	root.EachField(func(f *model.Field) {
		if f.Has(tag.Xor) {
			exclusive = append(exclusive, f)
		}
	})
	v.checkGroups(exclusive)
	return v.faults
}

// Element checks the fields of a struct in a list or a map.
func Element(fields []*model.Field) []Fault {
	v := verifier{flags: make(map[string]*model.Field, len(fields))}
	v.claimFlags(fields)
	for _, f := range fields {
		v.checkRequires(f)
	}
	v.checkGroups(fields)
	return v.faults
}

// A verifier descends the commands.
type verifier struct {
	flagSets map[*model.Command]*flag.FlagSet
	actions  []string
	faults   []Fault

	// These belong to the current command and to those around it.
	inForce          []*flag.FlagSet
	flags, variables map[string]*model.Field
}

func (v *verifier) faultf(path, format string, args ...any) {
	v.faults = append(v.faults, Fault{Path: path, Err: fmt.Errorf(format, args...)})
}

func (v *verifier) checkActions(root *model.Command) {
	for i, name := range v.actions {
		if err := tag.CheckName(name); err != nil {
			v.faultf(root.Struct.Path(), "%w", err)
		} else if v.flagSets[root].Lookup(name) != nil || slices.Contains(v.actions[:i], name) {
			v.faultf(root.Struct.Path(), "an option adds flag %s, which is already taken", prose.Dashed(name))
		}
	}
}

func (v *verifier) checkCommand(c *model.Command) {
	outer := v.inForce
	if fs := v.flagSets[c]; fs != nil {
		v.inForce = append(v.inForce, fs)
	}

	shadowed := v.liftShadowed(c)
	v.claimFlags(c.Flags)
	c.EachOwnField(func(f *model.Field) {
		v.claimVariables(f)
		v.checkRequires(f)
	})
	v.checkArgs(c)
	v.checkSubs(c)
	for _, sub := range c.Subs {
		v.checkCommand(sub)
	}

	// The command's siblings may use its names again.
	v.inForce = outer
	if c.Parent != nil {
		c.EachOwnField(v.release)
	}
	for name, f := range shadowed {
		v.flags[name] = f
	}
}

// mayShadow reports whether a flag may reuse the names of the commands around its own.
// Cobra would panic for a shorthand, so that is only for the commands that are fields.
func mayShadow(f *model.Field) bool {
	return f.Has(tag.Shadow) && f.Struct.Command.Struct.Parent != nil
}

// liftShadowed frees the names that the flags of c take from those around it, and returns their owners.
func (v *verifier) liftShadowed(c *model.Command) (shadowed map[string]*model.Field) {
	for _, f := range c.Flags {
		if !mayShadow(f) {
			continue
		}
		if shadowed == nil {
			shadowed = map[string]*model.Field{}
		}
		for _, name := range f.AppendNames(nil) {
			if owner := v.flags[name]; owner != nil {
				shadowed[name] = owner
				delete(v.flags, name)
			}
		}
	}
	return shadowed
}

func (v *verifier) release(f *model.Field) {
	buffer := make([]string, 0, 4)
	for _, name := range f.AppendNames(buffer) {
		if v.flags[name] == f {
			delete(v.flags, name)
		}
	}
	for _, name := range f.AppendVariables(buffer) {
		if v.variables[name] == f {
			delete(v.variables, name)
		}
	}
}

func (v *verifier) onFlagSet(name string) bool {
	for _, fs := range v.inForce {
		if fs.Lookup(name) != nil {
			return true
		}
	}
	return false
}

func (v *verifier) claimFlags(flags []*model.Field) {
	buffer := make([]string, 0, 4)
	for _, f := range flags {
		for _, name := range f.AppendNames(buffer) {
			v.claimFlag(f, name)
		}
	}
}

func (v *verifier) claimFlag(f *model.Field, name string) {
	other := v.flags[name]
	if other == nil {
		v.flags[name] = f
	}

	switch err := tag.CheckName(name); {
	case err != nil:
		v.faultf(f.Path(), "%w", err)
	case other != nil:
		v.faultf(f.Path(), "%w%s", Taken(name, other.Path()), shadowAdvice(f, other))
	case mayShadow(f), f.Has(tag.NoFlag):
	case v.onFlagSet(name):
		v.faults = append(v.faults, Fault{Path: f.Path(), Err: OnFlagSet(name), OnFlagSet: true})
	case slices.Contains(v.actions, name):
		v.faultf(f.Path(), "%w", Taken(name, "an option given to Bind"))
	}
}

// Taken returns the fault of a flag whose name another has.
func Taken(name, by string) error {
	return fmt.Errorf("flag %s is already taken by %s", prose.Dashed(name), by)
}

// OnFlagSet returns the fault of a flag whose name the FlagSet has.
func OnFlagSet(name string) error {
	return fmt.Errorf("flag %s is already on the FlagSet", prose.Dashed(name))
}

func shadowAdvice(f, other *model.Field) string {
	if c := f.Struct.Command; c == other.Struct.Command || c.Struct.Parent == nil {
		return ""
	}
	return ": rename it, or give it the option shadow"
}

// claimVariables refuses two fields that would read one variable by accident.
func (v *verifier) claimVariables(f *model.Field) {
	for _, name := range f.AppendVariables(make([]string, 0, 2)) {
		if v.variables == nil {
			v.variables = make(map[string]*model.Field, len(v.flags))
		}
		switch other := v.variables[name]; {
		case other == nil:
			v.variables[name] = f
		case other.Name == f.Name && !f.Has(tag.Shadow): // The clash of their names has been reported.
		case f.Has(tag.Env) && other.Has(tag.Env): // Two tags that name it are taken to mean it.
		default:
			v.faultf(f.Path(), "variable %s is already read by %s: give one of them another env tag",
				name, other.Path())
		}
	}
}

func (v *verifier) checkRequires(f *model.Field) {
	exists := func(name string) bool { return v.flags[name] != nil || v.onFlagSet(name) }
	for _, name := range f.Requires(exists) {
		if !exists(name) {
			v.faultf(f.Path(), "requires %q, which is not a flag", name)
		} else if v.flags[name] == f {
			v.faultf(f.Path(), "requires itself")
		}
	}
}

// checkGroups refuses an xor group of one flag, which is a misspelt name.
func (v *verifier) checkGroups(fields []*model.Field) {
	size := map[string]int{}
	for _, f := range fields {
		for _, group := range f.Tag.Items(tag.Xor) {
			size[group]++
		}
	}
	for _, f := range fields {
		for _, group := range f.Tag.Items(tag.Xor) {
			if group == "" {
				v.faultf(f.Path(), "an xor group has no name")
			} else if size[group] == 1 {
				v.faultf(f.Path(), "xor group %q has no other flag", group)
			}
		}
	}
}

// checkArgs refuses arguments that a word could not be matched to by its position.
func (v *verifier) checkArgs(c *model.Command) {
	var slice, optional *model.Field // the latest of each
	for i, f := range c.Args {
		first := slices.IndexFunc(c.Args, func(other *model.Field) bool { return other.Name == f.Name })
		if err := tag.CheckName(f.Name); err != nil {
			v.faultf(f.Path(), "%w", err)
		} else if first < i {
			v.faultf(f.Path(), "argument name %q is already taken by %s", f.Name, c.Args[first].Path())
		}

		v.checkPlace(f, slice, optional)
		if f.Codec.Shape == codec.List {
			slice = f
		} else if !f.Required() {
			optional = f
		}
	}
}

// checkPlace checks an argument against a slice and an optional one before it, which may be nil.
func (v *verifier) checkPlace(f, slice, optional *model.Field) {
	takesOneWord := f.Codec.Shape != codec.List && f.Required()
	precedesCommand := f.Struct.Command.HasCommands
	switch {
	case slice != nil && slice.Has(tag.Passthrough):
		v.faultf(f.Path(), "argument %s follows the slice %s, which takes all the rest",
			f.Label(), slice.Label())
	case slice != nil && (!takesOneWord || f.Variable != ""):
		v.faultf(f.Path(), "argument %s follows the slice %s, "+
			"so it must be single and required, with no variable", f.Label(), slice.Label())
	case optional != nil && f.Required():
		v.faultf(f.Path(), "required argument %s follows the optional %s", f.Label(), optional.Label())
	case precedesCommand && !takesOneWord:
		v.faultf(f.Path(), "argument %s is optional or a slice, "+
			"so a word could be either it or a command", f.Label())
	case precedesCommand && f.Variable != "":
		v.faultf(f.Path(), "argument %s comes before a command, so a variable cannot stand in for it",
			f.Label())
	}
}

// checkSubs checks the subcommands of c against each other.
func (v *verifier) checkSubs(c *model.Command) {
	taken := make(map[string]*model.Command, len(c.Subs))
	for _, sub := range c.Subs {
		for _, name := range sub.Names {
			if err := tag.CheckName(name); err != nil {
				v.faultf(sub.Struct.Path(), "%w", err)
			} else if other := taken[name]; other != nil {
				v.faultf(sub.Struct.Path(), "command name %q is already taken by %s",
					name, other.Struct.Path())
			}
			taken[name] = sub
		}
		if sub.Tag.Has(tag.DefaultCmd) && sub != c.Default {
			v.faultf(sub.Struct.Path(), "%s is already the default command", c.Default.Struct.Path())
		}
	}
}
