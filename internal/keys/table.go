package keys

import (
	"slices"
	"strconv"
	"strings"

	"github.com/flagbind/flagbind/internal/prose"
)

// A Name is one way to refer to a target.
type Name[T comparable] struct {
	Target   T
	Commands []string // that it is under
	Name     string
	Listed   bool // it may be suggested
	Path     bool // it is a path in a struct, which gives way to any other name
	Yields   bool // it gives way to any other name that is no Path
	Standing

	rival *Name[T] // of another target that the key could have been for
}

func (n *Name[T]) full() string {
	if len(n.Commands) == 0 {
		return n.Name
	}
	return strings.Join(n.Commands, ".") + "." + n.Name
}

// A Table finds targets by their names. A section is what some name starts
// with: db is one if there is a name db-host.
type Table[T comparable] struct {
	all      []*Name[T]
	names    map[string][]*Name[T]  // by their folded paths
	sections map[string]sectionKind // by their folded paths

	listedSections []string // those that may be suggested, unfolded
	lastSection    string   // of the name that was added last, which the next one most likely shares
	markedNames    []string // those with a word that starts with _ or a dot, in lower case
}

type sectionKind uint8

const (
	noSection    sectionKind = iota
	spareSection             // only Spare names are in it
	usualSection
)

// NewTable returns an empty Table with room for some names.
func NewTable[T comparable](size int) *Table[T] {
	return &Table[T]{
		all:      make([]*Name[T], 0, size),
		names:    make(map[string][]*Name[T], size),
		sections: map[string]sectionKind{},
	}
}

// Add adds a name.
func (t *Table[T]) Add(n Name[T]) {
	full := n.full()
	folded := Fold(full)
	t.all = append(t.all, &n)
	t.names[folded] = withoutIdlePaths(append(t.names[folded], &n))

	if hasMarkedWord(full) {
		t.markedNames = append(t.markedNames, strings.ToLower(full))
	}
	switch i := strings.LastIndexFunc(full, isSeparator); {
	case i < 0 || full[:i] == t.lastSection:
	case n.Spare:
		t.addSection(full[:i], spareSection, n.Listed)
	default:
		t.lastSection = full[:i]
		t.AddSection(t.lastSection, n.Listed)
	}
}

// withoutIdlePaths drops from names that fold alike each path whose target also has
// a flag's name among them. It could never win, and most keys then have one name to find.
func withoutIdlePaths[T comparable](names []*Name[T]) []*Name[T] {
	if len(names) == 1 {
		return names
	}
	var kept []*Name[T]
	for _, n := range names {
		beats := func(other *Name[T]) bool { return !other.Path && other.Target == n.Target }
		if !n.Path || !slices.ContainsFunc(names, beats) {
			kept = append(kept, n)
		}
	}
	return kept
}

// AddSection adds a path that holds keys, even if it has none, and those that it starts with.
func (t *Table[T]) AddSection(path string, listed bool) { t.addSection(path, usualSection, listed) }

func (t *Table[T]) addSection(path string, kind sectionKind, listed bool) {
	for end := len(path); end >= 0; end = strings.LastIndexFunc(path[:end], isSeparator) {
		folded := Fold(path[:end])
		if listed && t.sections[folded] == noSection {
			t.listedSections = append(t.listedSections, path[:end])
		}
		t.sections[folded] = max(t.sections[folded], kind)
	}
}

// IsSpareSection reports whether a key is a section only for Spare names.
func (t *Table[T]) IsSpareSection(key string) bool { return t.sections[Fold(key)] == spareSection }

func hasMarkedWord(name string) bool {
	for i := 0; i < len(name); i++ {
		startsWord := i == 0 || isSeparator(rune(name[i-1]))
		if startsWord && (name[i] == '_' || name[i] == '.') {
			return true
		}
	}
	return false
}

// IsDisabled reports whether a key starts with _ or a dot, and no name has it so.
// Such a key sets nothing, though it would fold like one that does.
func (t *Table[T]) IsDisabled(key string) bool {
	if !strings.HasPrefix(key, "_") && !strings.HasPrefix(key, ".") {
		return false
	}
	key = strings.ToLower(key)
	return !slices.ContainsFunc(t.markedNames, func(name string) bool { return strings.Contains(name, key) })
}

// Find returns the names that a key under the keys above could stand for,
// and whether there can be keys under it.
func (t *Table[T]) Find(above []string, key string) (found []*Name[T], isSection bool) {
	prefix := appendFolded(make([]byte, 0, 64), above...)
	folded := appendFolded(prefix, key)
	isSection = len(folded) > len(prefix) && t.sections[string(folded)] != noSection

	found = t.names[string(folded)]
	if len(found) > 1 {
		candidates := withoutLosers(found)
		found = bestNames(candidates, append(slices.Clip(above), key))
		if len(found) == 1 {
			found[0] = withRival(found[0], candidates)
		}
	}
	return found, isSection
}

// bestNames returns those of some names that fit a path best, one for each target.
func bestNames[T comparable](names []*Name[T], path []string) (best []*Name[T]) {
	highest := -1
	for _, n := range names {
		switch score := n.score(path); {
		case score > highest:
			highest = score
			best = []*Name[T]{n}
		case score == highest && !hasTarget(best, n.Target):
			best = append(best, n)
		}
	}
	return best
}

func hasTarget[T comparable](names []*Name[T], target T) bool {
	return slices.ContainsFunc(names, func(n *Name[T]) bool { return n.Target == target })
}

// score ranks names that fold like a path. First, a flag's name beats one that yields, and
// that a path in the struct, and that a spare one.
// Then a command's flag wins if the keys nest under the command, and else
// loses. Last comes exact spelling.
func (n *Name[T]) score(path []string) (score int) {
	const flagName, yielding, structPath, nesting, spelling = 3 << 20, 2 << 20, 1 << 20, 2, 1
	switch {
	case n.Yields:
		score = yielding
	case !n.Path:
		score = flagName
	case !n.Spare:
		score = structPath
	}

	depth := len(n.Commands)
	if len(path) > depth && Fold(path[:depth]...) == Fold(n.Commands...) {
		score += (1 + depth) * nesting
	}

	if strings.Join(path[min(depth, len(path)):], "-") == n.Name {
		score += spelling
	}
	if n.Path && strings.Join(path, ".") == n.full() {
		score += spelling
	}
	return score
}

// Nearest returns the key that an unknown one most likely stands for,
// as it would be written under the keys above. It returns "" if none is near.
func (t *Table[T]) Nearest(above []string, key string) string {
	return prose.Nearest(key, t.keysUnder(above))
}

// OnlyKeyIn returns the one key under a section, or "". Such a section is mostly the start of a longer name.
func (t *Table[T]) OnlyKeyIn(section []string) string {
	found := t.keysUnder(section)
	if found == nil || slices.ContainsFunc(found, func(other string) bool { return !Alike(other, found[0]) }) {
		return ""
	}
	return found[0]
}

// keysUnder returns the keys that may be suggested under the keys above.
func (t *Table[T]) keysUnder(above []string) []string {
	var paths []string
	for _, n := range t.all {
		if n.Listed {
			paths = append(paths, n.full())
		}
	}
	paths = append(paths, t.listedSections...)

	var candidates []string
	prefix := Fold(above...)
	for _, path := range paths {
		for i, r := range "." + path { // With the dot, i is where a word of the path starts.
			if isSeparator(r) && Fold(path[:i]) == prefix {
				candidates = append(candidates, path[i:])
			}
		}
	}
	return candidates
}

// NearSection returns the section that a key is one typo away from, or "".
func (t *Table[T]) NearSection(key string) string {
	for _, section := range t.listedSections {
		if len(section) > 3 && prose.OneEditApart(Fold(key), Fold(section)) {
			return section
		}
	}
	return ""
}

// SuggestPlace returns the end of a message that says where a key that is unknown
// under the keys above would be known. It returns "" if there is no such place.
func (t *Table[T]) SuggestPlace(above []string, key string) string {
	const question = ": is it indented or placed wrongly?)"
	if slices.ContainsFunc(t.names[Fold(key)], func(n *Name[T]) bool { return n.Listed }) {
		return " (it belongs at the top level" + question
	}

	var quoted []string
	for _, section := range t.SectionsWith(above, key) {
		quoted = append(quoted, strconv.Quote(section))
	}
	if quoted == nil {
		return ""
	}
	return " (it belongs under " + prose.List("or", quoted...) + question
}

// SectionsWith returns the structs and the commands that have a key, and that a wrong indent could lead to
// from the keys above. A key under tls is not meant for metrics, even if only that has it.
//
// Any start of a name can be written as a section, but nobody thinks of skip-verify as verify under skip.
func (t *Table[T]) SectionsWith(above []string, key string) (sections []string) {
	here := strings.Join(above, ".")
	folded := Fold(key)
	isNamed := map[T]bool{} // A section may have several spellings.
	for _, n := range t.all {
		full := n.full()
		for i, r := range full {
			if !n.Listed || r != '.' || Fold(full[i:]) != folded {
				continue
			}
			section := full[:i]
			if !isNamed[n.Target] && (leadsTo(here, section) || leadsTo(section, here)) {
				isNamed[n.Target] = true
				sections = append(sections, section)
			}
		}
	}
	return sections
}

// leadsTo reports whether a dotted path is outer, or lies under it.
func leadsTo(outer, path string) bool {
	for i, r := range "." + path + "." { // With the first dot, i is where a step of the path starts.
		if r == '.' && Fold(path[:min(i, len(path))]) == Fold(outer) {
			return true
		}
	}
	return false
}
