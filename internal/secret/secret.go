// Package secret decides which text of the input a message may repeat.
//
// The value of a secret field is never shown. But one typing mistake can leave it in
// another place: in a key, in the value before it, or on a line of its own. So there is
// one rule. Near a secret, a message gives the place and the names that we know, and no
// text that it cannot vouch for. Text is near a secret if it
//
//   - is assigned to a secret's name inside another value, as in "80 pass=S",
//   - goes on from a secret's name, as in passS, unless it is a name with a value of its own,
//   - stands under a key with a secret's name that is not that secret's field,
//   - is an unknown key with nothing after it but the padding of base64, or
//   - is an unknown key that the syntax could have made of the end of a secret.
//
// [Names] applies the rule to values and keys, and [Redactor] to the words of a command line.
package secret

import (
	"slices"
	"strings"
	"unicode"

	"github.com/flagbind/flagbind/internal/prose"
	"github.com/flagbind/flagbind/internal/tree"
)

// Names are the words that a program's secrets go by. Keys nest, so those
// are the last words of their names: that of --db-password is password.
type Names []string

// Add adds the names of a secret: as a flag, as a key or as a variable.
func (n *Names) Add(names ...string) {
	for _, name := range names {
		name = strings.TrimRight(name, "-_.")
		word := strings.ToLower(name[strings.LastIndexAny(name, "-_.")+1:])
		if len(word) == 1 { // As in key-1. One letter alone would be found in any text.
			word = strings.ToLower(name)
		}
		if len(word) > 1 && !slices.Contains(*n, word) {
			*n = append(*n, word)
		}
	}
}

// end returns where the first name in text ends, or -1 if there is none.
func (n Names) end(text string) int {
	for start := 0; start < len(text) && len(n) > 0; start++ {
		for _, name := range n {
			if end := start + len(name); end <= len(text) && strings.EqualFold(text[start:end], name) {
				return end
			}
		}
	}
	return -1
}

// In reports whether text has a secret's name in it.
func (n Names) In(text string) bool { return n.end(text) >= 0 }

// Resembles reports whether a key has a secret's name in it, or is a typo of one.
func (n Names) Resembles(key string) bool {
	isTypo := func(name string) bool { return len(name) > 3 && prose.OneEditApart(key, name) }
	return n.In(key) || slices.ContainsFunc(n, isTypo)
}

// LacksValue reports whether a use of a node is a secret's name and an equals sign, with nothing after it.
func (n Names) LacksValue(node *tree.Node) bool {
	return slices.ContainsFunc(node.Uses(), func(use tree.Node) bool {
		return n.In(use.Text) && strings.TrimLeftFunc(use.Text[n.end(use.Text):], isInName) == "="
	})
}

// InTree reports whether any key or text of a tree has a secret's name in it.
func (n Names) InTree(node *tree.Node) bool {
	if len(n) == 0 {
		return false
	}
	for i := range node.Items {
		if n.InTree(&node.Items[i]) {
			return true
		}
	}
	return n.In(node.Key) || n.In(node.Text)
}

// Cut returns a value up to where a secret may start in it: after a word with a
// secret's name in it, and a sign that assigns, which may follow a closing quote.
func (n Names) Cut(text string) string {
	for at := 0; n.In(text[at:]); {
		at += n.end(text[at:])
		sign := strings.TrimLeft(strings.TrimLeftFunc(text[at:], isInName), `"'`)
		if len(sign) > 1 && strings.IndexByte(":= ", sign[0]) >= 0 {
			return text[:len(text)-len(sign)+1] + "..."
		}
	}
	return text
}

// CutName returns the name of an unknown flag, key or variable up to where a secret may be glued to it.
// HasValue says that it has a value of its own. More words, as in password_file, are then a part of the name.
func (n Names) CutName(name string, hasValue bool) string {
	end := n.end(name)
	isPlural := len(name)-end <= 1
	if end < 0 || isPlural || hasValue && isWords(name[end:]) {
		return name
	}
	if strings.IndexByte(":= ", name[end]) >= 0 {
		end++
	}
	return name[:end] + "..."
}

func isInName(r rune) bool { return unicode.IsLetter(r) || strings.ContainsRune("-_.", r) }

func isWords(text string) bool { return strings.TrimLeftFunc(text, isInName) == "" }

// MayHold reports whether a value may have a secret in it. The node's own key does not count.
func (n Names) MayHold(node *tree.Node) bool {
	for i := range node.Items {
		item := &node.Items[i]
		isMember := node.Kind == tree.Table
		if isMember && n.Resembles(item.Key) || n.MayHold(item) {
			return true
		}
	}
	return node.Has(tree.HasSecret) || n.Cut(node.Text) != node.Text
}

// IsMarked reports whether a reference has put a secret into a node, or into one of its items.
func IsMarked(node *tree.Node) bool {
	isMarked := node.Has(tree.HasSecret)
	for i := 0; i < len(node.Items) && !isMarked; i++ {
		isMarked = node.Items[i].Has(tree.HasSecret)
	}
	return isMarked
}

// Key quotes a key that has a value, as far as it can be vouched for. Even with no secret's name
// in it, that ends where it stops looking like a name, since not every program marks its secrets.
func (n Names) Key(key string) string { return quoteName(n.CutName(key, true)) }

func quoteName(key string) string {
	if end := strings.IndexAny(key, ":= \t\n"); end >= 0 {
		key = key[:end+1] + "..."
	}
	return prose.Quote(key)
}

// An Unknown is a key that no field has.
type Unknown struct {
	*tree.Node
	Above    []string     // the keys that it stands under
	Before   []*tree.Node // the last key that we know, and any after that
	LikeOurs bool         // it is close to a key that we know
}

// Describe returns how a message names an unknown key. If that leaves the key out, why ends the message.
func (n Names) Describe(key Unknown) (subject, why string) {
	const hasNoValue = " has no value, and is not shown since it may be a secret"
	hasValue := HasValue(key.Node)
	if !hasValue && !key.LikeOurs && slices.ContainsFunc(key.Above, n.In) { // As in token: {S}.
		return "an unknown key", hasNoValue
	}
	mayBeTail := key.Uses()[0].Has(tree.MayBeTail) && slices.ContainsFunc(key.Before, n.InTree) ||
		slices.ContainsFunc(key.Before, n.LacksValue)
	if mayBeTail && !(key.LikeOurs && hasValue) {
		return "an unknown key", " follows a secret, and may be a part of it: " +
			"keep a secret on the line of its key, and put one that holds a comma in quotes"
	}
	if n.MayBeBase64(key.Node) && !key.LikeOurs {
		return "an unknown key", hasNoValue
	}
	return "unknown key " + quoteName(n.CutName(key.Key, hasValue)), ""
}

// MayBeBase64 reports whether a key may be a secret whose padding has been taken for a value.
// One with a secret's name in it is left to CutName.
func (n Names) MayBeBase64(key *tree.Node) bool {
	isPadded := key.Uses()[0].Has(tree.Padded) || strings.HasSuffix(key.Key, "=") && !HasValue(key)
	return len(n) > 0 && isPadded && !n.In(key.Key)
}

// HasValue reports whether a key has one, other than the padding of base64.
func HasValue(n *tree.Node) bool {
	if n.Kind == tree.Repeated {
		return HasValue(&n.Items[0])
	}
	return n.Kind != tree.Null && !(n.IsScalar() && strings.Trim(n.Text, "= ") == "")
}
