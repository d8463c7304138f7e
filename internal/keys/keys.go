// Package keys finds the name that a key of a config file stands for, however the
// key is spelt or nested: db-host, DB_HOST, dbHost, db.host and db: {host} are one key.
package keys

import (
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Fold joins nested keys, and drops what spellings of one key differ in.
func Fold(keys ...string) string {
	return string(appendFolded(make([]byte, 0, 64), keys...))
}

func appendFolded(out []byte, keys ...string) []byte {
	for _, key := range keys {
		for _, r := range key {
			if !isSeparator(r) {
				out = utf8.AppendRune(out, unicode.ToLower(r))
			}
		}
	}
	return out
}

// Alike reports whether two keys fold alike.
func Alike(a, b string) bool {
	return string(appendFolded(make([]byte, 0, 64), a)) == string(appendFolded(make([]byte, 0, 64), b))
}

// isSeparator reports whether r may stand between the words of a key.
func isSeparator(r rune) bool { return r == '-' || r == '_' || r == '.' }

// IsForeign reports whether a key that names nothing is marked as another tool's.
func IsForeign(key string) bool {
	for _, mark := range [...]string{"_", ".", "$", "x-", "X-"} {
		if strings.HasPrefix(key, mark) {
			return true
		}
	}
	return false
}

// Tags is a set of the struct tags that name a field in a file, such as yaml and json.
type Tags uint8

// TagNamed returns the tag of a name, which may also be a format's. It returns 0 for any other.
func TagNamed(name string) Tags {
	for i, known := range [...]string{"yaml", "json", "toml", "mapstructure", "ini", "koanf"} {
		if name == known {
			return 1 << i
		}
	}
	return 0
}

// A Standing is what a field's tags say of one of its names.
type Standing struct {
	Current string // what to write instead, if the name is an old one
	Spare   bool   // it counts only where no other field has it

	NamedBy   Tags // the tags that give the field this name
	OmittedBy Tags // the tags that mark the field "-"
}

// losesTo reports whether a tag that leaves out n's field gives its key to another.
// With Raw `json:"paths"` beside Paths `json:"-"`, the key paths sets Raw.
func (n *Name[T]) losesTo(other *Name[T]) bool {
	return other.Target != n.Target && n.NamedBy == 0 && n.OmittedBy&other.NamedBy != 0
}

// withoutLosers returns those of some names that lose to no other.
func withoutLosers[T comparable](names []*Name[T]) (kept []*Name[T]) {
	for _, n := range names {
		if !slices.ContainsFunc(names, n.losesTo) {
			kept = append(kept, n)
		}
	}
	return kept
}

// withRival returns the name that has won a key, noting another field whose path that key is.
func withRival[T comparable](winner *Name[T], names []*Name[T]) *Name[T] {
	for _, other := range names {
		if other.Target != winner.Target && other.Path && !other.Spare {
			noted := *winner
			noted.rival = other
			return &noted
		}
	}
	return winner
}

// Doubt returns a warning to follow the key that has been found as n in a file of the
// given format, or "". Label names a field. The format is "" for a source that is no file.
func (n *Name[T]) Doubt(format string, label func(T) string) string {
	switch {
	case n.Current != "":
		path := append(slices.Clip(n.Commands), n.Current)
		return "is deprecated: use " + strconv.Quote(strings.Join(path, "."))
	case n.OmittedBy&TagNamed(format) != 0:
		return "sets " + label(n.Target) + ", though that is tagged " + format + `:"-"`
	case n.rival != nil && format != "":
		return "sets " + label(n.Target) + ", though " + label(n.rival.Target) + " has that key too"
	}
	return ""
}
