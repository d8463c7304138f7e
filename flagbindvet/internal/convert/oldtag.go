package convert

import (
	"slices"
	"strconv"
	"strings"

	"github.com/flagbind/flagbind/internal/tag"
)

type pair struct{ key, value string }

func (p pair) String() string { return p.key + ":" + strconv.Quote(p.value) }

// An oldTag is another library's tag, from which pairs are taken as they are converted.
type oldTag struct{ pairs []pair }

func parseOldTag(raw string) (t oldTag) {
	pairs, _ := tag.Pairs(raw) // The walk leaves a malformed tag alone.
	for _, p := range pairs {
		value := strings.Join(append([]string{p.Name}, p.Options...), ",")
		t.pairs = append(t.pairs, pair{p.Key, value})
	}
	return t
}

func (t *oldTag) has(keys ...string) bool {
	return slices.ContainsFunc(t.pairs, func(p pair) bool { return slices.Contains(keys, p.key) })
}

// peek returns a key's first value, or "".
func (t *oldTag) peek(key string) string {
	for _, p := range t.pairs {
		if p.key == key {
			return p.value
		}
	}
	return ""
}

// takeAll removes a key, and returns its values.
func (t *oldTag) takeAll(key string) (values []string) {
	var kept []pair
	for _, p := range t.pairs {
		if p.key == key {
			values = append(values, p.value)
		} else {
			kept = append(kept, p)
		}
	}
	t.pairs = kept
	return values
}

// take removes a key, and returns its first value, or "".
func (t *oldTag) take(key string) string {
	value := t.peek(key)
	t.takeAll(key)
	return value
}

// drop removes a key, and reports whether it was there.
func (t *oldTag) drop(key string) bool { return t.takeAll(key) != nil }

// takeFirst is take, but leaves the repeats of the key.
func (t *oldTag) takeFirst(key string) string {
	value := t.peek(key)
	at := slices.Index(t.pairs, pair{key, value})
	t.pairs = slices.Delete(t.pairs, at, at+1)
	return value
}
