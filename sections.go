package flagbind

import (
	"slices"
	"strings"

	"github.com/flagbind/flagbind/internal/model"
	"github.com/flagbind/flagbind/internal/tag"
)

// A Section is a titled part of a command's help. It lists either flags (or
// arguments) or commands (or topics).
type Section struct {
	Title    string
	Flags    []*FlagInfo
	Commands []*CommandInfo
}

// Sections arranges what help lists for the command: arguments, commands,
// topics, flags, the ancestors' flags and what has NoFlag, with a section for each group, and
// without what is hidden. The Fields of a flag follow it, as do the commands
// below one with the option expand. No section is empty.
func (c *CommandInfo) Sections() []Section {
	if c.Topic {
		return nil
	}
	var list sectionList
	for _, arg := range c.Args {
		list.addFlag("Arguments", "", arg)
	}
	for _, sub := range c.Commands {
		if !sub.Topic {
			list.addCommand("Commands", sub)
		}
	}
	for _, sub := range c.Commands {
		if sub.Topic {
			list.addCommand("Help topics", sub)
		}
	}

	if c.HelpFlag != nil {
		list.section("Flags", "") // It comes ahead of the groups, even if it holds only help.
	}
	for _, f := range c.Flags {
		if !f.NoFlag {
			list.addFlag("Flags", groupTitle(f), f)
		}
	}
	list.addFlag("Flags", "", c.HelpFlag)

	var shadows []*model.Field
	for inner := c; inner.Parent != nil; inner = inner.Parent {
		for _, f := range inner.Flags {
			if f.field != nil && f.field.Has(tag.Shadow) {
				shadows = append(shadows, f.field)
			}
		}
		for _, f := range inner.Parent.Flags {
			if !f.NoFlag {
				list.addFlag("Global flags", "", withoutShadowedNames(f, shadows))
			}
		}
	}

	for outer := c; outer != nil; outer = outer.Parent {
		for _, f := range outer.Flags {
			if f.NoFlag {
				list.addFlag("Settings with no flag", "", f)
			}
		}
	}
	return list.sections
}

// withoutShadowedNames returns a flag with only the names that none of shadows has taken,
// or nil if none is left.
func withoutShadowedNames(f *FlagInfo, shadows []*model.Field) *FlagInfo {
	if shadows == nil {
		return f
	}
	isTaken := func(name string) bool { return name == "" || model.FlagNamed(shadows, name) != nil }
	left := *f
	names := append([]string{f.Name}, f.Aliases...)
	if f.Negatable && (isTaken(f.Name) || isTaken("no-"+f.Name)) {
		left.Negatable = false
		names = append(names, "no-"+f.Name)
	}
	names = slices.DeleteFunc(names, isTaken)
	if isTaken(f.Short) {
		left.Short = ""
	}

	switch {
	case len(names) > 0:
		left.Name = names[0]
		left.Aliases = names[1:]
	case left.Short != "":
		left.Name = left.Short
		left.Short = ""
		left.Aliases = nil
	default:
		return nil
	}
	return &left
}

// groupTitle returns a flag's group. One that it has from its struct comes after the groups around that.
func groupTitle(f *FlagInfo) string {
	if f == nil {
		return ""
	}
	if f.field != nil && f.Group == f.field.Struct.Group {
		return f.field.Struct.Title
	}
	return f.Group
}

// A sectionList holds sections in the order of their first use.
type sectionList struct {
	sections []Section
	places   map[sectionID]int
}

// A sectionID keeps a group of flags apart from a group of commands with the same title.
type sectionID struct{ kind, title string }

// section returns the section of a kind for a group, which may be "".
func (l *sectionList) section(kind, group string) *Section {
	id := sectionID{kind, group}
	if group == "" {
		id.title = kind
	}
	if l.places == nil {
		l.places = map[sectionID]int{}
	}
	if _, exists := l.places[id]; !exists {
		l.places[id] = len(l.sections)
		l.sections = append(l.sections, Section{Title: id.title})
	}
	return &l.sections[l.places[id]]
}

func (l *sectionList) addFlag(kind, group string, f *FlagInfo) {
	if f != nil && !f.Hidden {
		s := l.section(kind, group)
		s.Flags = append(s.Flags, withFields(f)...)
	}
}

func (l *sectionList) addCommand(kind string, c *CommandInfo) {
	if !c.Hidden {
		s := l.section(kind, c.Group)
		s.Commands = append(s.Commands, withExpanded(c)...)
	}
}

// withFields returns f, and after it those of its Fields that help shows.
func withFields(f *FlagInfo) []*FlagInfo {
	rows := []*FlagInfo{f}
	for _, inner := range f.Fields {
		if !inner.Hidden {
			rows = append(rows, withFields(inner)...)
		}
	}
	return rows
}

// withExpanded returns c and, if it has the option expand, the commands below it that help shows.
func withExpanded(c *CommandInfo) []*CommandInfo {
	rows := []*CommandInfo{c}
	if c.model == nil || !c.model.Tag.Has(tag.Expand) {
		return rows
	}

	for _, sub := range c.Open().Commands {
		if sub.Hidden || sub.Topic {
			continue
		}
		inner := *sub
		inner.listedUnder = strings.TrimSpace(c.listedUnder + " " + c.Name)
		for _, arg := range c.Args {
			inner.listedUnder += " " + arg.Label()
		}
		rows = append(rows, withExpanded(&inner)...)
	}
	return rows
}
