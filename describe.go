package flagbind

import (
	"flag"
	"reflect"
	"slices"
	"strings"

	"github.com/flagbind/flagbind/internal/codec"
	"github.com/flagbind/flagbind/internal/prose"
	"github.com/flagbind/flagbind/internal/tag"
)

// A CommandInfo describes the program, a command or a help topic.
type CommandInfo struct {
	Name     string
	Aliases  []string
	Keys     []string // in config files, as for a flag
	Path     string   // as in "go mod tidy"
	Synopsis string   // as in "go mod tidy [flags] <dir>"
	Usage    string   // one line, from the usage tag
	Help     string   // the long description, from the struct's Help method
	Group    string
	Hidden   bool // help leaves it out: it is hidden or deprecated
	Default  bool
	Topic    bool

	Args []*FlagInfo
	// Flags holds the command's own flags in the order of their fields, and then
	// those registered by hand or by an Action. It also accepts its ancestors'.
	Flags []*FlagInfo
	// HelpFlag has the names of -h and --help that no flag has taken, or is nil.
	HelpFlag *FlagInfo
	Commands []*CommandInfo
	Parent   *CommandInfo // nil for the program

	unopened *command
}

// A Shape says how a flag or an argument takes values.
type Shape int

// The shapes of flags and arguments.
const (
	ShapeSingle  Shape = iota // one value
	ShapeSwitch               // none: giving the flag turns it on
	ShapeCounter              // none: each use adds one
	ShapeList                 // any number of items
	ShapeMap                  // any number of key=value pairs
)

// A FlagInfo describes a flag or an argument. None of its text holds a secret;
// only Value, as a [flag.Getter], leads to one.
type FlagInfo struct {
	Name    string
	Short   string
	Aliases []string
	// Keys holds its paths in the command's struct, with dots between the steps and
	// the usual one first, which config files may use. It is nil if Name says it all.
	Keys        []string
	Usage       string
	Group       string
	Placeholder string // what help calls the value
	Shape       Shape
	Separator   string  // of a list or a map; "" if its text is not split
	Default     string  // as declared; "" if there is none worth showing
	Bare        *string // what the flag alone stands for, if its value is optional; "" for a secret
	Choices     []string
	Min, Max    string
	Env         string   // its first variable
	Variables   []string // all that it reads, if it is a secret, with a NAME_FILE, or has several
	Complete    string   // "file", "dir" or ""
	Requires    []string // flags that must come with it
	Excludes    []string // flags of the same command, or of one around it, that must not
	Deprecated  string   // the advice; "" if it is not deprecated

	Arg         bool // it is an argument
	Required    bool // it must be given; with Excludes, it or one of those
	Hidden      bool // help leaves it out: it is hidden or deprecated
	Secret      bool
	Negatable   bool
	Passthrough bool
	Plain       bool // Type is read as its kind is: as a string, a bool or a number

	// Type is the field's type, less any pointer, list or map around it.
	// It is nil if the flag is not a field.
	Type reflect.Type
	// Nesting holds those lists and maps, from the outside in.
	Nesting []Shape
	// Zero is the text of a zero Type, if that is one which flagbind itself parses.
	Zero string
	// Value is the flag's live value, and nil for a HelpFlag.
	Value flag.Value
	// Origin is where that value came from, at the time of the description.
	Origin Origin
	// Fields describes Type, if that is a struct inside lists or maps. They have no Value.
	Fields []*FlagInfo

	site   *site     // nil if it is not a field
	within *FlagInfo // the flag that it is one of the Fields of
}

// Describe returns a description of the program, for writing help, manuals,
// completion and sources. Each call makes a new copy.
func (b *Binding) Describe() *CommandInfo { return openAll(outline(b.root)) }

// Outline is Describe for a reader that needs only a few of many commands. Each
// subcommand lacks its Synopsis, Help, Args, flags and Commands until it is opened.
func (b *Binding) Outline() *CommandInfo { return outline(b.root) }

// Open completes a command of a [Binding.Outline], and returns it.
// It does nothing to one that is complete.
func (c *CommandInfo) Open() *CommandInfo {
	cmd := c.unopened
	if cmd == nil {
		return c
	}
	c.unopened, c.Synopsis, c.Help, c.Flags = nil, synopsis(cmd), longHelp(cmd.site), describeFlags(cmd)
	for _, f := range cmd.args {
		c.Args = append(c.Args, describeField(f))
	}
	if !c.Topic {
		c.HelpFlag = describeHelpFlag(cmd)
	}
	for _, sub := range cmd.subs {
		info := &CommandInfo{
			Name: sub.names[0], Aliases: slices.Clone(sub.names[1:]), Path: c.Path + " " + sub.names[0],
			Usage: sub.tag.Text(tag.Usage), Group: groupOf(&sub.tag, sub.site.outer), Hidden: sub.unlisted(),
			Default: sub.tag.Has(tag.DefaultCmd), Topic: sub.tag.Has(tag.Topic), Parent: c, unopened: sub,
		}
		if sub.site.Parent != nil { // else it is no field, but another library's command
			info.Keys = sub.site.outer.keys(&sub.tag, sub.site.Field(), info.Name)
		}
		c.Commands = append(c.Commands, info)
	}
	return c
}

// outline describes c and the commands around it, and leaves the others unopened.
func outline(c *command) *CommandInfo {
	if c.parent == nil {
		return unopened(c).Open()
	}
	return outline(c.parent).Commands[slices.Index(c.parent.subs, c)].Open()
}

func unopened(root *command) *CommandInfo {
	return &CommandInfo{Name: root.path(), Path: root.path(), unopened: root}
}

// openAll opens c and the commands below it, and returns c.
func openAll(c *CommandInfo) *CommandInfo {
	for _, sub := range c.Open().Commands {
		openAll(sub)
	}
	return c
}

// longHelp returns what the struct's Help method says, or why it says nothing.
func longHelp(s *site) (text string) {
	h, ok := s.Pointer().(interface{ Help() string })
	if !ok {
		return ""
	}
	err := codec.Guard(s.Path()+".Help", func() error {
		_, err := s.Call("Help", func() error { text = h.Help(); return nil })
		return err
	})
	if err != nil {
		return "(" + err.Error() + ")"
	}
	return strings.TrimSpace(text)
}

func groupOf(t *tag.Tag, s *site) string {
	if t.Has(tag.Group) {
		return t.Text(tag.Group)
	}
	return s.group
}

func synopsis(c *command) string {
	if c.tag.Has(tag.Topic) {
		return c.parent.invocation() + " help " + c.names[0]
	}
	s := c.invocation() + " [flags]"
	for _, f := range c.args {
		s += " " + describeField(f).Label()
	}
	if c.branches && (c.Shape().Runs || c.fallback != nil) {
		return s + " [command]"
	} else if c.branches {
		return s + " <command>"
	}
	return s
}

func describeHelpFlag(c *command) *FlagInfo {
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

// describeFlags describes the command's flags, and all else on its FlagSet, whoever put it there.
func describeFlags(c *command) (infos []*FlagInfo) {
	fields, others := slices.Clone(c.flags), []*flag.Flag(nil)
	if c.fs != nil {
		c.fs.VisitAll(func(fl *flag.Flag) {
			a, _ := fl.Value.(*action)
			switch f := fieldOf(fl.Value); {
			case f != nil && f.site.cmd == c && f.name == fl.Name:
			case a != nil && slices.Contains(c.actions, a) && a.name == fl.Name:
			case f == nil || !slices.Contains(f.names(make([]string, 0, 4)), fl.Name):
				others = append(others, fl)
			case f.name == fl.Name:
				fields = append(fields, f)
			}
		})
	}
	slices.SortFunc(fields, func(a, b *field) int { return int(a.rank - b.rank) })
	infos = slices.Grow(infos, len(fields)+len(others)+len(c.actions))
	for _, f := range fields {
		infos = append(infos, describeField(f))
	}
	describeExclusions(c, infos)
	infos = describeByHand(c.fs, others, infos)
	for _, a := range c.actions {
		infos = append(infos, describePlain(&flag.Flag{Name: a.name, Usage: a.usage, Value: a}))
	}
	return infos
}

// describeExclusions adds to the description of each field what its xor groups say when c is chosen.
func describeExclusions(c *command, infos []*FlagInfo) {
	groups := map[*command][][]*field{} // those of one Binding mean nothing to another
	for _, info := range infos {
		f := fieldOf(info.Value)
		if f == nil || !f.has(tag.Xor) {
			continue
		}
		cmd := f.site.cmd
		if viewer := cmd; groups[cmd] == nil {
			if slices.Contains(c.chain(), cmd) {
				viewer = c
			}
			groups[cmd] = xorGroups(viewer.fields())
		}
		for _, group := range groups[cmd] {
			if !slices.Contains(group, f) {
				continue
			}
			for _, other := range group {
				info.Required = info.Required || other.required()
				if other != f && !other.unlisted() && !slices.Contains(info.Excludes, other.name) {
					info.Excludes = append(info.Excludes, other.name)
				}
			}
		}
	}
}

// describeByHand adds flags that were registered on fs by hand. One that shares
// its Value with another flag becomes one more name of that.
func describeByHand(fs *flag.FlagSet, flags []*flag.Flag, infos []*FlagInfo) []*FlagInfo {
	if flags == nil {
		return infos
	}
	given, byValue := map[string]bool{}, map[flag.Value]*FlagInfo{}
	fs.Visit(func(fl *flag.Flag) { given[fl.Name] = true })
	for _, info := range infos {
		byValue[info.Value] = info
	}
	for _, fl := range flags {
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
		case info.Type == nil && info.Short == "" && tag.IsShort(info.Name) && !tag.IsShort(fl.Name):
			short, origin := info.Name, info.Origin
			*info = *describePlain(fl)
			info.Short, info.Origin = short, origin
		case info.Short == "" && tag.IsShort(fl.Name):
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
	}
	return infos
}

// describePlain describes a flag that is not a field.
func describePlain(fl *flag.Flag) *FlagInfo {
	info := &FlagInfo{Name: fl.Name, Value: fl.Value, Origin: Origin{Kind: OriginDefault}}
	info.Placeholder, info.Usage = flag.UnquoteUsage(fl)
	if codec.IsBoolFlag(fl.Value) {
		info.Shape = ShapeSwitch
	}
	if a, ok := fl.Value.(*action); ok && info.Shape != ShapeSwitch {
		info.Choices, info.Placeholder = slices.Clone(a.choices), "string"
	}
	zero := codec.New(reflect.TypeOf(fl.Value))
	if zero.Kind() == reflect.Pointer {
		zero = reflect.New(zero.Type().Elem())
	}
	if fl.DefValue != codec.OrZero(func() string { return zero.Interface().(flag.Value).String() }) {
		info.Default = fl.DefValue
	}
	return info
}

func describeField(f *field) *FlagInfo {
	t, c := &f.tag, f.codec
	info := &FlagInfo{
		Name: f.name, Short: f.short(), Aliases: f.aliases(), Keys: f.keys(),
		Usage: t.Text(tag.Usage), Group: groupOf(t, f.site), Placeholder: t.Text(tag.Placeholder),
		Shape: shapes[c.Shape], Separator: c.Sep, Choices: f.choices(),
		Default: f.defaultText(), Min: t.Text(tag.Min), Max: t.Text(tag.Max),
		Env: f.variable, Complete: t.Text(tag.Complete), Deprecated: t.Text(tag.Deprecated),
		Requires: f.requires(f.site.cmd.hasFlag),
		Arg:      t.Has(tag.Arg), Required: f.required() && f.preset == nil, Hidden: f.unlisted() && !t.Has(tag.Arg),
		Secret: t.Has(tag.Secret), Negatable: t.Has(tag.Negatable), Passthrough: t.Has(tag.Passthrough),
		Value: (*flagValue)(f), Origin: f.origin(), site: f.site,
	}
	leaf, typ := c.Leaf(f.value().Type())
	info.Type, info.Plain, info.Zero = typ, leaf.Plain, leaf.Zero
	for outer := c; outer.Item != nil; outer = outer.Item {
		info.Nesting = append(info.Nesting, shapes[outer.Shape])
	}
	if t.Has(tag.Secret) || strings.Contains(t.Text(tag.Env), ",") {
		for _, name := range f.variables(nil) {
			info.Variables = append(info.Variables, name)
			if file := f.fileVariable(name, f.site.cmd.fields()); file != "" {
				info.Variables = append(info.Variables, file)
			}
		}
	}
	if info.Bare = t.Lookup(tag.Bare); info.Bare != nil && f.holdsSecret() {
		*info.Bare = ""
	}
	if e := f.element(); e != nil {
		info.Fields = describeFlags(e.cmd)
		for _, inner := range info.Fields {
			if inner.Value, inner.Origin, inner.within = nil, (Origin{}), info; info.Secret {
				inner.Secret, inner.Default, inner.Choices = true, "", nil
			}
		}
	}
	if t.Has(tag.Deprecated) && info.Deprecated == "" {
		info.Deprecated = "do not use it"
	}
	if info.Arg && info.Shape == ShapeList {
		info.Separator = ""
	}
	if info.Arg {
		info.Placeholder = f.argName()
	} else if info.Placeholder == "" && !c.StandsAlone() {
		info.Placeholder = c.Name
	}
	if info.Arg && c.StandsAlone() {
		info.Shape = ShapeSingle
	}
	return info
}

var shapes = [...]Shape{codec.Single: ShapeSingle, codec.Switch: ShapeSwitch, codec.Counter: ShapeCounter, codec.List: ShapeList, codec.Map: ShapeMap}
