// Package keys matches the keys of a config file to names, however the keys are
// spelt or nested: db-host, DB_HOST, dbHost, db.host and db: {host} are one key.
package keys

import (
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/flagbind/flagbind/internal/prose"
)

// Fold drops what spellings of one key differ in.
func Fold(keys ...string) string {
	return strings.Map(func(r rune) rune {
		if isJoiner(r) {
			return -1
		}
		return unicode.ToLower(r)
	}, strings.Join(keys, ""))
}

func isJoiner(r rune) bool { return r == '-' || r == '_' || r == '.' }

// A Name is one way to refer to a target.
type Name[T comparable] struct {
	Target   T
	Commands []string // that it is under
	Name     string
	Listed   bool // it may be suggested
}

func (n Name[T]) full() string {
	if len(n.Commands) == 0 {
		return n.Name
	}
	return strings.Join(n.Commands, ".") + "." + n.Name
}

// A Table finds targets by their names. The zero Table is empty.
type Table[T comparable] struct {
	names    map[string][]Name[T] // by their folded paths
	sections map[string]bool      // what a folded path can start with
	listed   []string             // the paths that may be suggested, unfolded
}

// Add adds a name.
func (t *Table[T]) Add(n Name[T]) {
	if t.names == nil {
		t.names = map[string][]Name[T]{}
	}
	full := n.full()
	folded := Fold(full)
	if t.names[folded] = append(t.names[folded], n); n.Listed {
		t.listed = append(t.listed, full)
	}
	if i := strings.LastIndexFunc(full, isJoiner); i >= 0 {
		t.AddSection(full[:i], n.Listed)
	}
}

// AddSection adds a path that holds keys, even if it has none, and those that it starts with.
func (t *Table[T]) AddSection(path string, listed bool) {
	if t.sections == nil {
		t.sections = map[string]bool{}
	}
	for end := len(path); end >= 0; end = strings.LastIndexFunc(path[:end], isJoiner) {
		if folded := Fold(path[:end]); !t.sections[folded] {
			if t.sections[folded] = true; listed {
				t.listed = append(t.listed, path[:end])
			}
		}
	}
}

// IsSection reports whether there can be keys under the given ones.
func (t *Table[T]) IsSection(keys []string) bool {
	return t.sections[Fold(keys...)] && Fold(keys[len(keys)-1]) != ""
}

// Find returns the targets that nested keys could name. Where several fold alike,
// a command's wins if the keys nest under the command, and then exact spelling.
func (t *Table[T]) Find(keys []string) (found []Name[T]) {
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
		if score > best {
			best, found = score, nil
		}
		if score == best && !slices.ContainsFunc(found, func(o Name[T]) bool { return o.Target == n.Target }) {
			found = append(found, n)
		}
	}
	return found
}

// Suggest returns the end of a message that offers the key nearest to an unknown
// one, as it would be written under the keys above. It returns "" if none is near.
func (t *Table[T]) Suggest(above []string, key string) string {
	var names []string
	prefix := Fold(above...)
	for _, name := range t.listed {
		for i, r := range "." + name {
			if isJoiner(r) && Fold(name[:i]) == prefix {
				names = append(names, name[i:])
			}
		}
	}
	return prose.Suggest(key, names, strconv.Quote)
}

// Quote quotes a key as far as it looks like a name. The rest could be a secret
// that lost its separator, as in {token:abc}.
func Quote(key string) string {
	if n := strings.IndexAny(key, ":= \t\n"); n >= 0 {
		key = key[:n+1] + "..."
	}
	return prose.Quote(key)
}
