// Package keys finds the name that a key of a config file stands for, however the
// key is spelt or nested: db-host, DB_HOST, dbHost, db.host and db: {host} are one key.
package keys

import (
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
