package flagbind

// A Section is a titled part of a command's help. It lists either flags (or
// arguments) or commands (or topics).
type Section struct {
	Title    string
	Flags    []*FlagInfo
	Commands []*CommandInfo
}

// Sections arranges what help lists for the command: arguments, commands,
// topics, flags and the ancestors' flags, with a section for each group, and
// without what is hidden. The Fields of a flag follow it. No section is empty.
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
		list.addFlag("Flags", groupTitle(f), f)
	}
	list.addFlag("Flags", "", c.HelpFlag)

	for outer := c.Parent; outer != nil; outer = outer.Parent {
		for _, f := range outer.Flags {
			list.addFlag("Global flags", "", f)
		}
	}
	return list.sections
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
		s.Commands = append(s.Commands, c)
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
