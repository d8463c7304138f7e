package configfile

import (
	"slices"
	"strings"

	"github.com/flagbind/flagbind"
	"github.com/flagbind/flagbind/internal/keys"
	"github.com/flagbind/flagbind/internal/tag"
)

// A section is a table of a file that we write or describe: which settings stand in it, under which keys.
type section struct {
	key, help string
	settings  []setting
	sections  []*section
}

type setting struct {
	key string
	*flagbind.FlagInfo
	offered bool // the key is one to tell users of
}

// A layout says which settings to arrange, and under which keys.
type layout struct {
	format string // that they are to be written in, or ""
	// each is under all its keys, as for a schema, and not only under the usual one
	everyKey bool
	isDump   bool                  // those that help leaves out are there if they are set
	chosen   *flagbind.CommandInfo // nil for all commands

	index *index
}

func layoutFor(format string, isSample bool) layout { return layout{format: format, isDump: !isSample} }

// layOutFile is layOut, but a .env file has variables and no sections.
func layOutFile(root *flagbind.CommandInfo, l layout) *section {
	if l.format != "env" {
		return layOut(root, l)
	}
	top := &section{}
	l.addVariables(top, root)
	return top
}

func (l layout) addVariables(s *section, c *flagbind.CommandInfo) {
	for _, f := range append(slices.Clip(c.Open().Args), c.Flags...) {
		if f.Env != "" && l.has(f) && !s.hasSetting(f.Env) {
			s.settings = append(s.settings, setting{key: f.Env, FlagInfo: f})
		}
	}
	for _, sub := range c.Commands {
		if l.enters(sub) {
			l.addVariables(s, sub)
		}
	}
}

func layOut(root *flagbind.CommandInfo, l layout) *section {
	l.index = newIndex(root, nil)
	top := &section{}
	l.addCommand(top, root, nil)
	top.dropEmpty()
	return top
}

// layOutFields arranges the fields of the struct that f holds in a list or a map.
func layOutFields(f *flagbind.FlagInfo, l layout) *section {
	return layOut(&flagbind.CommandInfo{Flags: f.Fields}, l)
}

// isWritten reports whether samples and dumps in a format may have a flag.
func isWritten(f *flagbind.FlagInfo, format string) bool {
	field := fieldOf(f)
	if field == nil || field.Has(tag.NoFile) || field.NamesFiles {
		return false
	}
	return field.OmittedBy()&keys.TagNamed(format) == 0
}

func (l layout) has(f *flagbind.FlagInfo) bool {
	field := fieldOf(f)
	if l.everyKey {
		return field != nil && !field.Has(tag.NoFile|tag.Hidden) && !field.Struct.Hidden
	}
	return isWritten(f, l.format) && (!f.Hidden || l.isDump && isGiven(f))
}

func (l layout) enters(sub *flagbind.CommandInfo) bool {
	if l.chosen == nil {
		isOnlyDeprecated := l.everyKey && commandOf(sub) != nil && !commandOf(sub).Tag.Has(tag.Hidden)
		return !sub.Topic && (!sub.Hidden || isOnlyDeprecated && commandOf(sub).Tag.Has(tag.Deprecated))
	}
	for c := l.chosen; c != nil; c = c.Parent {
		if c == sub {
			return true
		}
	}
	return false
}

// addCommand adds what c has to s, which stands under the keys above.
func (l layout) addCommand(s *section, c *flagbind.CommandInfo, above []string) {
	for _, f := range c.Open().Flags {
		if l.has(f) {
			l.addFlag(s, f, above)
		}
	}
	for _, sub := range c.Commands {
		if l.enters(sub) {
			l.addSubcommand(s, sub, above)
		}
	}
}

func (l layout) addFlag(s *section, f *flagbind.FlagInfo, above []string) {
	for _, path := range pathsOf(keysOf(f)) {
		// A key that two settings share is left to the one that would get it.
		isOurs := l.leadsTo(append(slices.Clip(above), path...), f)
		if isOurs && s.place(path, setting{FlagInfo: f, offered: true}) && !l.everyKey {
			return
		}
	}
	if !l.everyKey {
		return
	}
	for _, path := range groupingsOf(append(keysOf(f), fieldOf(f).OldKeys()...)) {
		if l.leadsTo(append(slices.Clip(above), path...), f) {
			s.place(path, setting{FlagInfo: f})
		}
	}
}

func (l layout) leadsTo(path []string, f *flagbind.FlagInfo) bool {
	last := len(path) - 1
	found, _ := l.index.Find(path[:last], path[last])
	return len(found) == 1 && found[0].Target == f
}

func (l layout) addSubcommand(s *section, sub *flagbind.CommandInfo, above []string) {
	for _, key := range unique(sub.Keys, []string{sub.Name}) {
		path := strings.Split(key, ".")
		inner := s.open(path)
		if inner == nil {
			continue
		}
		inner.help = sub.Usage
		l.addCommand(inner, sub, append(slices.Clip(above), path...))
		if !l.everyKey {
			return
		}
	}
}

// keysOf returns a flag's keys, the usual one first. An ini or a koanf tag gives that if no other tag does.
func keysOf(f *flagbind.FlagInfo) []string {
	field := fieldOf(f)
	if field.Tag.NamesFileKey() {
		return unique(f.Keys, field.SpareKeys(), []string{f.Name}, f.Aliases)
	}
	return unique(field.SpareKeys(), f.Keys, []string{f.Name}, f.Aliases)
}

// pathsOf returns each of some dotted keys as nested ones, and then as it is.
func pathsOf(dotted []string) (paths [][]string) {
	for _, key := range dotted {
		if steps := strings.Split(key, "."); len(steps) > 1 && !slices.Contains(steps, "") {
			paths = append(paths, steps)
		}
		paths = append(paths, []string{key})
	}
	return paths
}

// groupingsOf is pathsOf, with the ways between those two as well: a.b.c may be b.c under a.
func groupingsOf(dotted []string) [][]string {
	paths := pathsOf(dotted)
	for _, steps := range paths {
		for at := 1; at < len(steps); at++ {
			paths = append(paths,
				append(slices.Clone(steps[:at]), strings.Join(steps[at:], ".")),
				append([]string{strings.Join(steps[:at], ".")}, steps[at:]...))
		}
	}
	return paths
}

// unique joins lists, and leaves out repeats.
func unique(lists ...[]string) (kept []string) {
	for _, list := range lists {
		for _, item := range list {
			if !slices.Contains(kept, item) {
				kept = append(kept, item)
			}
		}
	}
	return kept
}

func (s *section) hasSetting(key string) bool {
	return slices.ContainsFunc(s.settings, func(other setting) bool { return other.key == key })
}

// indexOfSection returns where the section with the key is, or -1.
func (s *section) indexOfSection(key string) int {
	return slices.IndexFunc(s.sections, func(inner *section) bool { return inner.key == key })
}

// open returns the section at a path, or nil if a setting is in the way.
func (s *section) open(path []string) *section {
	for _, key := range path {
		if s.hasSetting(key) {
			return nil
		}
		if s.indexOfSection(key) < 0 {
			s.sections = append(s.sections, &section{key: key})
		}
		s = s.sections[s.indexOfSection(key)]
	}
	return s
}

// place puts a setting at a path, and reports whether that was free.
func (s *section) place(path []string, f setting) bool {
	last := len(path) - 1
	s = s.open(path[:last])
	if s == nil || s.hasSetting(path[last]) {
		return false
	}
	f.key = path[last]
	s.settings = append(s.settings, f)
	s.dissolve(path[last])
	return true
}

// dissolve makes way for a setting whose key a section has. What was in the section spells that key out.
func (s *section) dissolve(key string) {
	at := s.indexOfSection(key)
	if at < 0 {
		return
	}
	inner := s.sections[at]
	s.sections = slices.Delete(s.sections, at, at+1)

	for _, moved := range inner.settings {
		moved.key = key + "-" + moved.key
		s.settings = append(s.settings, moved)
	}
	for _, moved := range inner.sections {
		moved.key = key + "-" + moved.key
		s.sections = append(s.sections, moved)
	}
}

func (s *section) dropEmpty() {
	s.sections = slices.DeleteFunc(s.sections, func(inner *section) bool {
		inner.dropEmpty()
		return len(inner.settings)+len(inner.sections) == 0
	})
}

func (s *section) isOffered() bool {
	return slices.ContainsFunc(s.settings, func(f setting) bool { return f.offered }) ||
		slices.ContainsFunc(s.sections, (*section).isOffered)
}
