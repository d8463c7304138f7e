package codec

import (
	"strings"

	"github.com/flagbind/flagbind/internal/tree"
)

// RepeatedKey returns a key that one use gives two values, though it holds only one.
// That is name in name=a,name=b, which was most likely meant as two elements.
func (c *Codec) RepeatedKey(use string) (key string, found bool) {
	if c.Shape != Map && c.Element == nil {
		return "", false
	}
	pairs, _ := c.splitPairs(use) // Decoding reports the error.
	seen := make(map[string]bool, len(pairs))
	for i := range pairs {
		key := pairs[i].Key
		if seen[key] && c.holdsOneValueAt(key) {
			return key, true
		}
		seen[key] = true
	}
	return "", false
}

// holdsOneValueAt reports whether a later value for a dotted key replaces an earlier one.
func (c *Codec) holdsOneValueAt(key string) bool {
	inner, _, rest := c.follow(key)
	switch {
	case inner == nil:
		return false
	case rest != "":
		return inner.holdsOneValueAt(rest)
	}
	return inner.Item == nil && inner.Element == nil && !inner.InPlace && inner.Shape != Counter
}

// SplitsInQuotes reports whether a use has a separator between quotes that do not
// start its item, and so do not count. That is the comma in dn="cn=a,dc=b".
func (c *Codec) SplitsInQuotes(use string) bool {
	if c.Sep == "" || !opensQuotes(use) {
		return false
	}
	items, _ := Split(use, c.Sep) // Decoding reports the error.
	open := ""
	for _, item := range items {
		_, value, _ := strings.Cut(item.Text, "=")
		switch {
		case item.Has(tree.Verbatim):
		case open != "" && strings.HasSuffix(item.Text, open):
			return true
		case strings.IndexAny(value, `"'`) == 0 && strings.Count(value, value[:1]) == 1:
			open = value[:1]
		}
	}
	return false
}

func opensQuotes(text string) bool {
	return strings.Contains(text, `="`) || strings.Contains(text, "='")
}
