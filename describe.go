package flagbind

import (
	"flag"
	"reflect"
	"slices"
	"strings"

	"github.com/flagbind/flagbind/internal/prose"
)

// Describe returns a description of the program, for writing help, manuals,
// completion and sources. Each call makes a new copy.
func (b *Binding) Describe() *CommandInfo { return b.root.describe() }

// describe returns the description of c, as a part of the whole tree's.
func (c *command) describe() *CommandInfo {
	if c.parent == nil {
		return c.describeUnder(nil)
	}
	return c.parent.describe().Commands[slices.Index(c.parent.subs, c)]
}

func (c *command) describeUnder(parent *CommandInfo) *CommandInfo {
	info := &CommandInfo{
		Name: c.path(), Path: c.path(), Synopsis: c.synopsis(), Parent: parent,
		Usage: c.text(tagUsage), Group: c.text(tagGroup),
		Default: c.has(optDefault), Topic: c.has(optTopic),
	}
	if parent != nil {
		info.Name, info.Aliases, info.Hidden = c.names[0], slices.Clone(c.names[1:]), c.unlisted()
		if !c.has(tagGroup) {
			info.Group = c.scope.parent.group
		}
	}
	if h, ok := c.scope.pointer().(interface{ Help() string }); ok {
		info.Help = strings.TrimSpace(orZero(h.Help))
	}
	for _, f := range c.args {
		info.Args = append(info.Args, f.describe())
	}
	info.Flags = c.describeFlags()
	if !info.Topic {
		info.HelpFlag = c.describeHelpFlag()
	}
	for _, sub := range c.subs {
		info.Commands = append(info.Commands, sub.describeUnder(info))
	}
	return info
}

func (c *command) synopsis() string {
	if c.has(optTopic) {
		return c.parent.invocation() + " help " + c.names[0]
	}
	s := c.invocation() + " [flags]"
	for _, f := range c.args {
		s += " " + f.describe().Label()
	}
	if _, runs := c.scope.pointer().(runner); c.branches && (runs || c.fallback != nil) {
		return s + " [command]"
	} else if c.branches {
		return s + " <command>"
	}
	return s
}

func (c *command) describeHelpFlag() *FlagInfo {
	info := &FlagInfo{Name: "help", Usage: "show this help", Shape: ShapeSwitch}
	switch long, short := !c.hasFlag("help"), !c.hasFlag("h"); {
	case long && short:
		info.Short = "h"
	case short:
		info.Name = "h"
	case !long:
		return nil
	}
	return info
}

// describeFlags describes everything on the command's FlagSet, whoever put it there.
func (c *command) describeFlags() (infos []*FlagInfo) {
	bound := map[int32]*command{c.binding.rank: c}
	top := c.binding.rank
	c.fs.VisitAll(func(fl *flag.Flag) {
		if f := fieldOf(fl.Value); f != nil && f.scope.cmd.fs == c.fs {
			rank := f.scope.cmd.binding.rank
			bound[rank], top = f.scope.cmd, max(top, rank)
		}
	})
	named := map[string]bool{}
	byValue := map[flag.Value]*FlagInfo{}
	for rank := int32(0); rank <= top; rank++ {
		if bound[rank] == nil {
			continue
		}
		for _, f := range bound[rank].flags {
			byValue[f] = f.describe()
			infos = append(infos, byValue[f])
			for _, name := range f.names(nil) {
				named[name] = true
			}
		}
		describeExclusions(bound[rank].flags, byValue)
	}
	var actions []*FlagInfo
	if c.parent == nil {
		for _, a := range c.binding.actions {
			named[a.name] = true
			actions = append(actions, describePlain(&flag.Flag{Name: a.name, Usage: a.usage, Value: a}))
		}
	}
	infos = append(infos, describeByHand(c.fs, named, byValue)...)
	return append(infos, actions...)
}

func describeExclusions(flags []*field, infos map[flag.Value]*FlagInfo) {
	exclusive := slices.DeleteFunc(slices.Clone(flags), func(f *field) bool { return !f.has(tagXor) })
	for _, group := range xorGroups(exclusive) {
		required := slices.ContainsFunc(group, (*field).required)
		for _, f := range group {
			info := infos[f]
			info.Required = info.Required || required
			for _, other := range group {
				if other != f && !other.unlisted() && !slices.Contains(info.Excludes, other.name) {
					info.Excludes = append(info.Excludes, other.name)
				}
			}
		}
	}
}

// describeByHand describes the flags on fs that are not named yet. A flag that
// shares its Value with another becomes one more name of that one.
func describeByHand(fs *flag.FlagSet, named map[string]bool, byValue map[flag.Value]*FlagInfo) (infos []*FlagInfo) {
	given := map[string]bool{}
	fs.Visit(func(fl *flag.Flag) { given[fl.Name] = true })
	fs.VisitAll(func(fl *flag.Flag) {
		if named[fl.Name] {
			return
		}
		// Only a pointer to something tells one Value from another.
		typ := reflect.TypeOf(fl.Value)
		shared := typ.Kind() == reflect.Pointer && typ.Elem().Size() > 0
		var info *FlagInfo
		if shared {
			info = byValue[fl.Value]
		}
		switch {
		case info == nil:
			info = describePlain(fl)
			infos = append(infos, info)
		case info.Type == nil && info.Short == "" && isShort(info.Name) && !isShort(fl.Name):
			short, origin := info.Name, info.Origin
			*info = *describePlain(fl)
			info.Short, info.Origin = short, origin
		case info.Short == "" && isShort(fl.Name):
			info.Short = fl.Name
		default:
			info.Aliases = append(info.Aliases, fl.Name)
		}
		if given[fl.Name] && info.Type == nil {
			info.Origin = Origin{Kind: OriginFlag, Name: prose.Dashed(fl.Name)}
		}
		if shared {
			byValue[fl.Value] = info
		}
	})
	return infos
}

// describePlain describes a flag that is not a field.
func describePlain(fl *flag.Flag) *FlagInfo {
	info := &FlagInfo{Name: fl.Name, Value: fl.Value, Origin: Origin{Kind: OriginDefault}}
	info.Placeholder, info.Usage = flag.UnquoteUsage(fl)
	if isBoolFlag(fl.Value) {
		info.Shape = ShapeSwitch
	}
	if a, ok := fl.Value.(*action); ok && info.Shape != ShapeSwitch {
		info.Choices, info.Placeholder = slices.Clone(a.choices), stringCodec{}.name()
	}
	zero := newValue(reflect.TypeOf(fl.Value))
	if zero.Kind() == reflect.Pointer {
		zero = reflect.New(zero.Type().Elem())
	}
	if fl.DefValue != orZero(func() string { return zero.Interface().(flag.Value).String() }) {
		info.Default = fl.DefValue
	}
	return info
}

func (f *field) describe() *FlagInfo {
	info := &FlagInfo{
		Name: f.name, Short: f.short(), Aliases: f.aliases(),
		Usage: f.text(tagUsage), Group: f.scope.group, Placeholder: f.text(tagPlaceholder),
		Default: f.defaultText(), Min: f.text(tagMin), Max: f.text(tagMax),
		Env: f.envName(), Complete: f.text(tagComplete), Deprecated: f.text(tagDeprecated),
		Requires: f.requires(f.scope.cmd.hasFlag),
		Arg:      f.has(tagArg), Required: f.required() && f.preset == nil, Hidden: f.unlisted() && !f.has(tagArg),
		Secret: f.has(optSecret), Negatable: f.has(optNegatable), Passthrough: f.has(optPassthrough),
		Value: f, Origin: f.origin(),
	}
	_, info.Type = f.single()
	if f.has(tagGroup) {
		info.Group = f.text(tagGroup)
	}
	if f.has(tagDeprecated) && info.Deprecated == "" {
		info.Deprecated = "do not use it"
	}
	if !info.Secret {
		info.Choices = slices.Clone(f.choices())
	}
	switch c, _ := f.codec.(*collection); {
	case f.isCounter():
		info.Shape = ShapeCounter
	case f.boolean:
		info.Shape = ShapeSwitch
	case f.isList() && info.Arg:
		info.Shape = ShapeList
	case f.isList():
		info.Shape, info.Separator = ShapeList, c.sep
	case c != nil:
		info.Shape, info.Separator = ShapeMap, c.sep
	}
	if info.Arg {
		info.Placeholder = f.argName()
	} else if info.Placeholder == "" && !f.boolean {
		info.Placeholder = f.codec.name()
	}
	return info
}
