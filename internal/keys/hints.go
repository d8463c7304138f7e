package keys

import (
	"slices"
	"strconv"

	"github.com/flagbind/flagbind/internal/prose"
)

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
// in one place would be known. It returns "" if there is no such place.
func (t *Table[T]) SuggestPlace(key string) string {
	const question = ": is it indented or placed wrongly?)"
	if slices.ContainsFunc(t.names[Fold(key)], func(n *Name[T]) bool { return n.Listed }) {
		return " (it belongs at the top level" + question
	}
	if section := t.SectionWith(key); section != "" {
		return " (it belongs under " + strconv.Quote(section) + question
	}
	return ""
}

// SectionWith returns a struct or a command that has a key, or "". Any start of a name can be
// written as a section, but nobody thinks of skip-verify as verify under skip.
func (t *Table[T]) SectionWith(key string) string {
	folded := Fold(key)
	for _, n := range t.all {
		full := n.full()
		for i, r := range full {
			if n.Listed && r == '.' && Fold(full[i:]) == folded {
				return full[:i]
			}
		}
	}
	return ""
}
