package flagbind

import (
	"flag"
	"reflect"
	"slices"
	"strings"

	"github.com/flagbind/flagbind/internal/codec"
	"github.com/flagbind/flagbind/internal/model"
	"github.com/flagbind/flagbind/internal/prose"
	"github.com/flagbind/flagbind/internal/resolve"
	"github.com/flagbind/flagbind/internal/state"
	"github.com/flagbind/flagbind/internal/tag"
)

// Describe returns a description of the program, for writing help, manuals,
// completion and sources. Each call makes a new copy.
func (b *Binding) Describe() *CommandInfo { return openAll(outline(b.root)) }

// Outline is Describe for a reader that needs only a few of many commands. Each
// subcommand lacks its Synopsis, Help, Notes, Args, flags and Commands until it is opened.
func (b *Binding) Outline() *CommandInfo { return outline(b.root) }

// Open completes a command of a [Binding.Outline], and returns it.
// It does nothing to one that is complete.
func (c *CommandInfo) Open() *CommandInfo {
	if !c.unopened {
		return c
	}
	cmd := c.program.find(c.model)
	c.unopened = false

	c.Help = longHelp(cmd)
	c.Notes = notesOf(cmd)
	c.Flags = describeFlags(cmd)
	c.tiedSynopsis = synopsis(cmd, c.Flags)
	c.Synopsis = prose.Untie(c.tiedSynopsis)
	if !c.Topic {
		c.HelpFlag = describeHelpFlag(cmd)
	}
	for _, f := range cmd.model.Args {
		c.Args = append(c.Args, describeValue(cmd, cmd.value(f)))
	}
	for _, sub := range cmd.model.Subs {
		c.Commands = append(c.Commands, unopenedSub(c, sub))
	}
	return c
}

func unopenedRoot(root *command) *CommandInfo {
	name := root.path()
	return &CommandInfo{Name: name, Path: name, program: root, model: root.model, unopened: true}
}

func unopenedSub(parent *CommandInfo, sub *model.Command) *CommandInfo {
	return &CommandInfo{
		Name:    sub.Name(),
		Aliases: slices.Clone(sub.Names[1:]),
		Keys:    sub.Keys(),
		Path:    parent.Path + " " + sub.Name(),
		Usage:   sub.Tag.Text(tag.Usage),
		Group:   sub.Group(),
		Hidden:  sub.Unlisted(),
		Default: sub.Tag.Has(tag.DefaultCmd),
		Topic:   sub.IsTopic(),
		Parent:  parent,

		program:  parent.program,
		model:    sub,
		unopened: true,
	}
}

// outline describes c and the commands around it, and leaves the others unopened.
func outline(c *command) *CommandInfo {
	if c.parent == nil {
		return unopenedRoot(c).Open()
	}
	siblings := outline(c.parent).Commands
	return siblings[slices.Index(c.parent.model.Subs, c.model)].Open()
}

// openAll opens c and the commands below it, and returns c.
func openAll(c *CommandInfo) *CommandInfo {
	for _, sub := range c.Open().Commands {
		openAll(sub)
	}
	return c
}

// longHelp returns what the struct's Help method says, or why it says nothing.
func longHelp(c *command) (text string) {
	helper, ok := c.pointer().(interface{ Help() string })
	if !ok {
		return ""
	}
	ask := func() error {
		text = helper.Help()
		return nil
	}
	if err := askStruct(c, "Help", ask); err != nil {
		return "(" + err.Error() + ")"
	}
	return prose.Tidy(text)
}

// notesOf returns what the struct's Notes method says, or why it says nothing.
func notesOf(c *command) (notes []Note) {
	noter, ok := c.pointer().(interface{ Notes() []Note })
	if !ok {
		return nil
	}
	ask := func() error {
		notes = slices.Clone(noter.Notes())
		return nil
	}
	if err := askStruct(c, "Notes", ask); err != nil {
		return []Note{{Text: "(" + err.Error() + ")"}}
	}
	for i := range notes {
		notes[i].Text = prose.Tidy(notes[i].Text)
	}
	return notes
}

// askStruct runs ask, which must itself call a method of the command's struct: see [state.Call].
// A panic becomes an error.
func askStruct(c *command, method string, ask func() error) error {
	return codec.Guard(c.model.Struct.Path()+"."+method, func() error {
		_, err := c.config.Call(state.Call{Struct: c.model.Struct, Method: method, Do: ask})
		return err
	})
}

// describeFlags describes the command's flags, and all else on its FlagSet, whoever put it there.
func describeFlags(c *command) []*FlagInfo {
	values, byHand := otherFlags(c)
	for _, f := range c.model.Flags {
		values = append(values, c.value(f))
	}
	slices.SortFunc(values, func(a, b *flagValue) int { return int(a.field.Rank - b.field.Rank) })

	var infos []*FlagInfo
	infos = slices.Grow(infos, len(values)+len(byHand)+len(c.actions))
	for _, v := range values {
		infos = append(infos, describeValue(c, v))
	}
	describeExclusions(c.model, infos)

	infos = describeByHand(c.fs, byHand, infos)
	for _, a := range c.actions {
		infos = append(infos, describePlain(&flag.Flag{Name: a.name, Usage: a.usage, Value: a}))
	}
	return infos
}

// otherFlags returns what the command's FlagSet has besides its own fields
// and actions: the fields of other structs, and flags that were registered by hand.
func otherFlags(c *command) (fields []*flagValue, byHand []*flag.Flag) {
	if c.fs == nil {
		return nil, nil
	}
	c.fs.VisitAll(func(fl *flag.Flag) {
		switch v := c.valueBehind(fl); {
		case c.registered && slices.Contains(actionNames(c.actions), fl.Name):
		case v == nil || !v.field.AnswersTo(fl.Name):
			byHand = append(byHand, fl)
		case v.field.Name == fl.Name && v.field.Struct.Command != c.model:
			fields = append(fields, v)
		}
	})
	return fields, byHand
}

func describeHelpFlag(c *command) *FlagInfo {
	info := &FlagInfo{Name: "help", Usage: "show this help", Shape: ShapeSwitch}
	longIsFree := !c.hasFlag("help")
	shortIsFree := !c.hasFlag("h")
	switch {
	case longIsFree && shortIsFree:
		info.Short = "h"
	case shortIsFree:
		info.Name = "h"
	case !longIsFree:
		return nil
	}
	return info
}

// describeValue describes a flag or an argument that c accepts.
func describeValue(c *command, v *flagValue) *FlagInfo {
	f := v.field
	info := describeField(f.Field)
	info.Value = v
	info.Origin = publicOrigin(f.Origin())
	exists := func(name string) bool { return c.hasFlag(name) || c.model.FlaglessNamed(name) != nil }
	info.Requires = f.Requires(exists)
	info.Secret = info.Secret || f.QuotesSecret
	describeEdits(info, v)

	if f.Has(tag.Secret) || strings.Contains(f.Tag.Text(tag.Env), ",") {
		info.Variables = f.ListedVariables()
	}
	return info
}

// describeEdits adds to a description what the program has written into the flag.Flag since Bind.
func describeEdits(info *FlagInfo, v *flagValue) {
	if v.set.fs == nil || info.Arg || info.NoFlag {
		return
	}
	declared := info.Usage
	for _, name := range append([]string{info.Name, info.Short}, info.Aliases...) {
		fl := v.set.fs.Lookup(name)
		if fl == nil {
			continue
		}
		if fl.Usage != declared && info.Usage == declared {
			placeholder, usage := flag.UnquoteUsage(fl)
			info.Usage = usage
			if usage != fl.Usage { // It has named the value in backquotes.
				info.Placeholder = placeholder
			}
		}
		if fl.DefValue != info.Default && info.editedDefault == nil {
			edited := fl.DefValue
			info.editedDefault = &edited
		}
	}
}

// describeField describes what a field declares.
func describeField(f *model.Field) *FlagInfo {
	t := &f.Tag
	leaf, leafType := f.Codec.Leaf(f.Type())
	info := &FlagInfo{
		Name:        f.Name,
		Short:       f.Short(),
		Aliases:     f.Aliases(),
		OldNames:    f.OldNames(),
		Keys:        f.Keys(),
		Usage:       t.Text(tag.Usage),
		Group:       f.Struct.GroupOf(t),
		Placeholder: t.Text(tag.Placeholder),
		Shape:       shapes[f.Codec.Shape],
		Separator:   f.Codec.Sep,
		Default:     resolve.DefaultText(f),
		Bare:        t.Lookup(tag.Bare),
		Choices:     f.Choices(),
		Min:         t.Text(tag.Min),
		Max:         t.Text(tag.Max),
		Env:         f.Variable,
		Complete:    t.Text(tag.Complete),
		Deprecated:  t.Text(tag.Deprecated),

		Required:    f.Required() && f.Preset == nil,
		Hidden:      f.Unlisted(),
		Secret:      t.Has(tag.Secret),
		NoFlag:      t.Has(tag.NoFlag),
		Negatable:   t.Has(tag.Negatable),
		Passthrough: t.Has(tag.Passthrough),
		Plain:       leaf.Plain,
		Type:        leafType,
		Zero:        leaf.Zero,

		field: f,
	}
	for c := f.Codec; c.Item != nil; c = c.Item {
		info.Nesting = append(info.Nesting, shapes[c.Shape])
	}
	if info.Placeholder == "" && !f.Codec.StandsAlone() {
		info.Placeholder = f.Codec.Name
	}
	if t.Has(tag.Whole) {
		info.Separator = ""
	}
	if t.Has(tag.Path) && info.Complete == "" {
		info.Complete = "file"
		if t.Text(tag.Path) == "dir" {
			info.Complete = "dir"
		}
	}
	if info.Bare != nil && !mayShow(f, *info.Bare) {
		*info.Bare = ""
	}
	if t.Has(tag.Deprecated) && info.Deprecated == "" {
		info.Deprecated = "do not use it"
	}

	if t.Has(tag.Arg) {
		describeAsArgument(info)
	}
	if e := f.Element(); e != nil {
		info.Fields = describeElement(e, info)
	}
	return info
}

// mayShow reports whether a value in a field's tag is sure to have no secret or password in it.
func mayShow(f *model.Field, text string) bool {
	return !f.HoldsSecret() && (!f.Codec.HoldsURL || prose.HidePasswords(text) == text)
}

var shapes = [...]Shape{
	codec.Single:  ShapeSingle,
	codec.Switch:  ShapeSwitch,
	codec.Counter: ShapeCounter,
	codec.List:    ShapeList,
	codec.Map:     ShapeMap,
}

// describeAsArgument corrects the description of a field that is no flag.
func describeAsArgument(info *FlagInfo) {
	info.Arg = true
	info.Hidden = false
	info.Placeholder = info.field.ArgName()
	switch info.Shape {
	case ShapeList:
		info.Separator = ""
	case ShapeSwitch, ShapeCounter:
		info.Shape = ShapeSingle
	}
}

// describeElement describes the fields of the structs that the flag outer holds.
func describeElement(e *model.Element, outer *FlagInfo) (infos []*FlagInfo) {
	groups := model.XorGroups(e.Fields)
	for _, f := range e.Fields {
		info := describeField(f)
		info.within = outer
		info.Requires = f.Requires(e.HasFlag)
		describeGroups(info, groups)
		if outer.Secret {
			info.Secret = true
			info.Default = ""
			info.Choices = nil
		}
		infos = append(infos, info)
	}
	return infos
}

// describeExclusions adds to the description of each field what its xor groups say when chosen is.
func describeExclusions(chosen *model.Command, infos []*FlagInfo) {
	groups := map[*model.Command][][]*model.Field{}
	for _, info := range infos {
		if info.field == nil || !info.field.Has(tag.Xor) {
			continue
		}
		c := xorScope(chosen, info.field)
		if groups[c] == nil {
			groups[c] = model.XorGroups(c.Fields())
		}
		describeGroups(info, groups[c])
	}
}

// xorScope returns the command whose fields make up the xor groups of f, when chosen is.
func xorScope(chosen *model.Command, f *model.Field) *model.Command {
	if slices.Contains(chosen.Chain(), f.Struct.Command) {
		return chosen
	}
	return f.Struct.Command // It is another Binding's, with groups of its own.
}

// describeGroups adds to a field's description what those of the groups that it is in say.
func describeGroups(info *FlagInfo, groups [][]*model.Field) {
	for _, group := range groups {
		if !slices.Contains(group, info.field) {
			continue
		}
		for _, other := range group {
			info.Required = info.Required || other.Required()
			if other != info.field && !other.Unlisted() && !slices.Contains(info.Excludes, other.Name) {
				info.Excludes = append(info.Excludes, other.Name)
			}
		}
	}
}

// describeByHand adds to infos the flags that were registered on fs by hand. One
// that shares its Value with another flag becomes one more name of that.
func describeByHand(fs *flag.FlagSet, flags []*flag.Flag, infos []*FlagInfo) []*FlagInfo {
	if flags == nil {
		return infos
	}
	given := map[string]bool{}
	fs.Visit(func(fl *flag.Flag) { given[fl.Name] = true })
	byValue := map[flag.Value]*FlagInfo{}
	for _, info := range infos {
		byValue[info.Value] = info
	}

	for _, fl := range flags {
		var info *FlagInfo
		if hasIdentity(fl.Value) {
			info = byValue[fl.Value]
		}
		if info != nil {
			addName(info, fl)
		} else {
			info = describePlain(fl)
			infos = append(infos, info)
		}

		if hasIdentity(fl.Value) {
			byValue[fl.Value] = info
		}
		if given[fl.Name] && info.field == nil {
			info.Origin = Origin{Kind: OriginFlag, Name: prose.Dashed(fl.Name)}
		}
	}
	return infos
}

// hasIdentity reports whether v can be told from other Values. Only a pointer to something can.
func hasIdentity(v flag.Value) bool {
	typ := reflect.TypeOf(v)
	return typ.Kind() == reflect.Pointer && typ.Elem().Size() > 0
}

// addName adds to a description another flag that has the same Value.
func addName(info *FlagInfo, fl *flag.Flag) {
	hasOnlyShorthand := info.field == nil && info.Short == "" && tag.IsShort(info.Name)
	switch {
	case hasOnlyShorthand && !tag.IsShort(fl.Name):
		long := describePlain(fl)
		long.Short = info.Name
		long.Origin = info.Origin
		*info = *long
	case info.Short == "" && tag.IsShort(fl.Name):
		info.Short = fl.Name
	default:
		info.Aliases = append(info.Aliases, fl.Name)
	}
}

// describePlain describes a flag that is not a field.
func describePlain(fl *flag.Flag) *FlagInfo {
	info := &FlagInfo{Name: fl.Name, Value: fl.Value, Origin: Origin{Kind: OriginDefault}}
	info.Placeholder, info.Usage = flag.UnquoteUsage(fl)
	if codec.IsBoolFlag(fl.Value) {
		info.Shape = ShapeSwitch
	} else if a, ok := fl.Value.(*action); ok {
		info.Choices = slices.Clone(a.choices)
		info.Placeholder = "string"
	}
	if fl.DefValue != zeroText(fl.Value) {
		info.Default = fl.DefValue
	}
	return info
}

// zeroText returns how a zero Value of v's type prints. Like PrintDefaults, help leaves out such a default.
func zeroText(v flag.Value) string {
	zero := codec.New(reflect.TypeOf(v))
	if zero.Kind() == reflect.Pointer {
		zero = reflect.New(zero.Type().Elem())
	}
	return codec.OrZero(func() string { return zero.Interface().(flag.Value).String() })
}
