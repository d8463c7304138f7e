package model

import (
	"reflect"
	"slices"

	"github.com/flagbind/flagbind/internal/tag"
)

// A Command is the program itself, a subcommand or a help topic.
type Command struct {
	Tag    tag.Tag
	Names  []string // its name, then its aliases; none for the program
	Struct *Struct
	Args   []*Field
	Flags  []*Field

	Parent      *Command
	Subs        []*Command
	Default     *Command // the default subcommand, or nil
	HasCommands bool     // some of Subs are commands, not topics

	Inherited int // how many fields the commands around it have

	// These are for the program itself.
	GNU     bool    // it has the grammar of getopt_long
	Expands bool    // the references to variables in its config files are replaced
	Decoder Decoder // nil unless one of its own reads those files
}

// A Decoder is a program's own, as package configfile holds it.
type Decoder interface {
	Decode(data []byte, v any) error
}

// NewProgram returns the Command of a config's own struct.
func NewProgram(s *Struct) *Command {
	s.Command = &Command{Struct: s}
	return s.Command
}

// AddSub adds a subcommand or a topic, whose struct is s.
func (c *Command) AddSub(name string, t *tag.Tag, s *Struct) *Command {
	sub := &Command{Tag: *t, Names: append([]string{name}, t.Items(tag.Aliases)...), Struct: s, Parent: c}
	s.Command = sub
	s.IsCommand = true
	s.Scope = s.Scope.forCommand(name, c.Struct.Prefix)

	c.Subs = append(c.Subs, sub)
	if !t.Has(tag.Topic) {
		c.HasCommands = true
	}
	if t.Has(tag.DefaultCmd) && c.Default == nil {
		c.Default = sub
	}
	return sub
}

// AddField adds a flag or an argument.
func (c *Command) AddField(f *Field) {
	if f.Has(tag.Arg) {
		c.Args = append(c.Args, f)
	} else {
		c.Flags = append(c.Flags, f)
	}
}

// AssignPositions numbers the fields of c and of the commands below it. It waits for
// the end of the walk, because a command may be declared before the flags that it inherits.
func (c *Command) AssignPositions() {
	next := c.Inherited
	c.EachOwnField(func(f *Field) {
		f.Position = int32(next)
		next++
	})
	for _, sub := range c.Subs {
		sub.Inherited = next
		sub.AssignPositions()
	}
}

// Name returns the name of a subcommand or a topic.
func (c *Command) Name() string { return c.Names[0] }

// IsTopic reports whether c is only a help page.
func (c *Command) IsTopic() bool { return c.Tag.Has(tag.Topic) }

// Unlisted reports whether help and suggestions leave the command out.
func (c *Command) Unlisted() bool {
	holder := c.Struct.Parent
	return c.Tag.Has(tag.Hidden|tag.Deprecated) || holder != nil && holder.Hidden
}

// Group returns the section of help that lists the command.
func (c *Command) Group() string {
	if c.Struct.Parent == nil {
		return ""
	}
	return c.Struct.Parent.GroupOf(&c.Tag)
}

// Keys returns the command's paths in a file, or nil if its name says it all.
func (c *Command) Keys() []string {
	if c.Struct.Parent == nil { // It is no field, but another library's command.
		return nil
	}
	return c.Struct.Parent.keysOf(c.Struct.Index, &c.Tag, c.Name())
}

// Sub finds a subcommand or a topic by its name or an alias. It returns nil if there is none.
func (c *Command) Sub(name string) *Command {
	for _, sub := range c.Subs {
		if slices.Contains(sub.Names, name) {
			return sub
		}
	}
	return nil
}

// ListedSubs returns the names of the subcommands and topics that help shows.
func (c *Command) ListedSubs() (names []string) {
	for _, sub := range c.Subs {
		if !sub.Unlisted() {
			names = append(names, sub.Name())
		}
	}
	return names
}

// ListedCommands is ListedSubs without the topics.
func (c *Command) ListedCommands() (names []string) {
	for _, sub := range c.Subs {
		if !sub.Unlisted() && !sub.IsTopic() {
			names = append(names, sub.Name())
		}
	}
	return names
}

// Chain returns the commands from the program down to c.
func (c *Command) Chain() []*Command {
	if c == nil {
		return nil
	}
	return append(c.Parent.Chain(), c)
}

// Fields returns the arguments and flags of the commands from the program down to c.
// The caller must not change the slice.
func (c *Command) Fields() []*Field {
	if c.Parent == nil && c.Args == nil {
		return c.Flags
	}
	fields := make([]*Field, 0, c.Inherited+len(c.Args)+len(c.Flags))
	for _, c := range c.Chain() {
		fields = append(fields, c.Args...)
		fields = append(fields, c.Flags...)
	}
	return fields
}

// EachOwnField visits the arguments of c, and then its flags.
func (c *Command) EachOwnField(visit func(*Field)) {
	for _, f := range c.Args {
		visit(f)
	}
	for _, f := range c.Flags {
		visit(f)
	}
}

// EachField visits the fields of c and of all the commands below it.
func (c *Command) EachField(visit func(*Field)) {
	c.Each(func(c *Command) { c.EachOwnField(visit) })
}

// Each visits c and all the commands below it.
func (c *Command) Each(visit func(*Command)) {
	visit(c)
	for _, sub := range c.Subs {
		sub.Each(visit)
	}
}

// FileSuffix ends the name of a variable that names a file with a secret.
const FileSuffix = "_FILE"

// FileVariable returns the variable that may name a file with the value of a secret's
// variable: TOKEN_FILE for TOKEN. It returns "" if a field that c accepts declares that name.
func (c *Command) FileVariable(name string) string {
	name += FileSuffix
	variables := make([]string, 0, 2)
	for _, f := range c.Fields() {
		if slices.Contains(f.AppendVariables(variables), name) {
			return ""
		}
	}
	return name
}

// FlagNamed returns the one of flags that answers to name, or nil.
func FlagNamed(flags []*Field, name string) *Field {
	for _, f := range flags {
		if f.AnswersTo(name) {
			return f
		}
	}
	return nil
}

// FlaglessNamed returns the field with the option noflag that answers to name, of
// c or of a command around it, or nil.
func (c *Command) FlaglessNamed(name string) *Field {
	for ; c != nil; c = c.Parent {
		if f := FlagNamed(c.Flags, name); f != nil && f.Has(tag.NoFlag) {
			return f
		}
	}
	return nil
}

// XorGroups sorts fields into their xor groups. A struct type that is bound twice,
// as a primary and a replica may be, has its groups twice.
// A group may span a command and those around it, but not two Bindings.
func XorGroups(fields []*Field) (groups [][]*Field) {
	type declaration struct {
		owner reflect.Type
		index int32
	}
	type groupID struct {
		name       string
		occurrence int // of the declarations in it
	}
	occurrences := map[declaration]int{}
	places := map[groupID]int{} // in groups

	for _, f := range fields {
		if !f.Has(tag.Xor) {
			continue
		}
		d := declaration{f.Struct.Type, f.Index}
		occurrences[d]++

		for _, name := range f.Tag.Items(tag.Xor) {
			id := groupID{name, occurrences[d]}
			at, exists := places[id]
			if !exists {
				at = len(groups)
				places[id] = at
				groups = append(groups, nil)
			}
			if !slices.Contains(groups[at], f) {
				groups[at] = append(groups[at], f)
			}
		}
	}
	return groups
}
