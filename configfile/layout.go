package configfile

import (
	"slices"
	"strings"

	"github.com/flagbind/flagbind"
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
}

// spellings says under how many of its keys a setting is laid out.
type spellings uint8

const (
	usualKey spellings = iota
	everyKey
)

// layOut arranges the settings that help shows.
func layOut(root *flagbind.CommandInfo, under spellings) *section {
	l := layout{index: newIndex(root, nil), under: under}
	top := &section{}
	l.addCommand(top, root, nil)
	top.dropEmpty()
	return top
}

// layOutFields arranges the fields of the struct that f holds in a list or a map.
func layOutFields(f *flagbind.FlagInfo, under spellings) *section {
	return layOut(&flagbind.CommandInfo{Flags: f.Fields}, under)
}

type layout struct {
	index *index
	under spellings
}

// addCommand adds what c has to s, which stands under the keys above.
func (l layout) addCommand(s *section, c *flagbind.CommandInfo, above []string) {
	for _, f := range c.Open().Flags {
		if !f.Hidden && f.Type != nil {
			l.addFlag(s, f, above)
		}
	}
	for _, sub := range c.Commands {
		if !sub.Hidden && !sub.Topic {
			l.addSubcommand(s, sub, above)
		}
	}
}

func (l layout) addFlag(s *section, f *flagbind.FlagInfo, above []string) {
	for _, path := range pathsOf(f) {
		// A key that two settings share is left to the one that would get it.
		if l.leadsTo(append(slices.Clip(above), path...), f) && s.place(path, f) && l.under == usualKey {
			return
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
		if l.under == usualKey {
			return
		}
	}
}

// pathsOf returns the ways to write a flag's key, the usual one first.
func pathsOf(f *flagbind.FlagInfo) (paths [][]string) {
	for _, key := range unique(f.Keys, []string{f.Name}, f.Aliases) {
		if steps := strings.Split(key, "."); len(steps) > 1 && !slices.Contains(steps, "") {
			paths = append(paths, steps)
		}
		paths = append(paths, []string{key})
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
func (s *section) place(path []string, f *flagbind.FlagInfo) bool {
	last := len(path) - 1
	s = s.open(path[:last])
	if s == nil || s.hasSetting(path[last]) {
		return false
	}
	s.settings = append(s.settings, setting{path[last], f})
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
