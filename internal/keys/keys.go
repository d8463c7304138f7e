// Package keys matches the keys of a config file to names, however the keys are
// spelt or nested: db-host, DB_HOST, dbHost, db.host and db: {host} are one key.
package keys

import (
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/flagbind/flagbind/internal/prose"
)

// Fold drops what spellings of one key differ in.
func Fold(keys ...string) string {
	out := make([]byte, 0, 64)
	for _, key := range keys {
		for _, r := range key {
			if !isJoiner(r) {
				out = utf8.AppendRune(out, unicode.ToLower(r))
			}
		}
	}
	return string(out)
}

// Alike reports whether two keys fold alike.
func Alike(a, b string) bool {
	for {
		a, b = strings.TrimLeftFunc(a, isJoiner), strings.TrimLeftFunc(b, isJoiner)
		x, n := utf8.DecodeRuneInString(a)
		y, m := utf8.DecodeRuneInString(b)
		if n == 0 || m == 0 || unicode.ToLower(x) != unicode.ToLower(y) {
			return n == 0 && m == 0
		}
		a, b = a[n:], b[m:]
	}
}

func isJoiner(r rune) bool { return r == '-' || r == '_' || r == '.' }

// A Name is one way to refer to a target.
type Name[T comparable] struct {
	Target   T
	Commands []string // that it is under
	Name     string
	Listed   bool // it may be suggested
	Path     bool // it is a path in a struct, which gives way to any other name
}

func (n *Name[T]) full() string {
	if len(n.Commands) == 0 {
		return n.Name
	}
	return strings.Join(n.Commands, ".") + "." + n.Name
}

// A Table finds targets by their names.
type Table[T comparable] struct {
	all      []*Name[T]
	names    map[string][]*Name[T] // by their folded paths
	sections map[string]bool       // what a folded path can start with
	listed   []string              // the sections that may be suggested, unfolded
	marked   []string              // the names with a part that starts like a comment
	latest   string                // section, which the next name most likely shares
}

// NewTable returns an empty Table with room for some names.
func NewTable[T comparable](size int) *Table[T] {
	return &Table[T]{all: make([]*Name[T], 0, size), names: make(map[string][]*Name[T], size), sections: map[string]bool{}}
}

// Add adds a name.
func (t *Table[T]) Add(n Name[T]) {
	t.all = append(t.all, &n)
	full := n.full()
	if hasMarkedPart(full) {
		t.marked = append(t.marked, strings.ToLower(full))
	}
	folded := Fold(full)
	t.names[folded] = append(t.names[folded], &n)
	if i := strings.LastIndexFunc(full, isJoiner); i >= 0 && full[:i] != t.latest {
		t.latest = full[:i]
		t.AddSection(t.latest, n.Listed)
	}
}

// AddSection adds a path that holds keys, even if it has none, and those that it starts with.
func (t *Table[T]) AddSection(path string, listed bool) {
	for end := len(path); end >= 0; end = strings.LastIndexFunc(path[:end], isJoiner) {
		if folded := Fold(path[:end]); !t.sections[folded] {
			if t.sections[folded] = true; listed {
				t.listed = append(t.listed, path[:end])
			}
		}
	}
}

func hasMarkedPart(name string) bool {
	for i := 0; i < len(name); i++ {
		if (name[i] == '_' || name[i] == '.') && (i == 0 || isJoiner(rune(name[i-1]))) {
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
	return !slices.ContainsFunc(t.marked, func(name string) bool { return strings.Contains(name, strings.ToLower(key)) })
}

// IsForeign reports whether a key that names nothing is marked as another tool's.
func IsForeign(key string) bool {
	return key != "" && strings.IndexByte("_.$", key[0]) >= 0 || strings.HasPrefix(strings.ToLower(key), "x-")
}

// IsSection reports whether there can be keys under the given ones.
func (t *Table[T]) IsSection(keys []string) bool {
	return t.sections[Fold(keys...)] && Fold(keys[len(keys)-1]) != ""
}

// Find returns the targets that nested keys could name. Where several fold alike,
// a path loses, a command's wins if the keys nest under it, and then exact spelling.
func (t *Table[T]) Find(keys []string) (found []*Name[T]) {
	names := t.names[Fold(keys...)]
	if len(names) < 2 {
		return names
	}
	best := -1
	for _, n := range names {
		score := 2
		if depth := len(n.Commands); depth > 0 {
			if score = 0; len(keys) > depth && Fold(keys[:depth]...) == Fold(n.Commands...) {
				score = 2 + 2*depth
			}
		}
		if strings.Join(keys[min(len(n.Commands), len(keys)):], "-") == n.Name {
			score++
		}
		if n.Path && strings.Join(keys, ".") == n.full() {
			score++
		}
		if !n.Path {
			score += 1 << 20
		}
		if score > best {
			best, found = score, nil
		}
		if score == best && !slices.ContainsFunc(found, func(o *Name[T]) bool { return o.Target == n.Target }) {
			found = append(found, n)
		}
	}
	return found
}

// Suggest returns the end of a message that offers the key nearest to an unknown
// one, as it would be written under the keys above. It returns "" if none is near.
func (t *Table[T]) Suggest(above []string, key string) string {
	var paths, names []string
	for _, n := range t.all {
		if n.Listed {
			paths = append(paths, n.full())
		}
	}
	prefix := Fold(above...)
	for _, name := range append(paths, t.listed...) {
		for i, r := range "." + name {
			if isJoiner(r) && Fold(name[:i]) == prefix {
				names = append(names, name[i:])
			}
		}
	}
	return prose.Suggest(key, names, strconv.Quote)
}

// NearSection returns the section that a key is one slip away from, or "".
func (t *Table[T]) NearSection(key string) string {
	for _, section := range t.listed {
		if len(section) > 3 && prose.OneEditApart(Fold(key), Fold(section)) {
			return section
		}
	}
	return ""
}

// Place returns the end of a message that says where a key that is unknown in one
// place would be known. It returns "" if there is no such place.
func (t *Table[T]) Place(key string) string {
	folded := Fold(key)
	if i := slices.IndexFunc(t.names[folded], func(n *Name[T]) bool { return n.Listed }); i >= 0 {
		return " (it belongs at the top level: is it indented or placed wrongly?)"
	}
	for _, n := range t.all {
		full := n.full()
		for i, r := range full {
			if n.Listed && isJoiner(r) && Fold(full[i:]) == folded {
				return " (it belongs under " + strconv.Quote(full[:i]) + ": is it indented or placed wrongly?)"
			}
		}
	}
	return ""
}

// Quote quotes a key as far as it looks like a name. The rest could be a secret
// that lost its separator, as in {token:abc}.
func Quote(key string) string {
	if n := strings.IndexAny(key, ":= \t\n"); n >= 0 {
		key = key[:n+1] + "..."
	}
	return prose.Quote(key)
}
