package argv

import (
	"slices"
	"strings"

	"github.com/flagbind/flagbind/internal/prose"
)

// A Veil keeps out of messages the words that may be a secret gone astray.
type Veil struct {
	Command Command
	Secrets []string // the names of secret flags, and of their variables
}

// A Risk is how likely a word is to be a secret.
type Risk uint8

// The risks.
const (
	Safe     Risk = iota
	Possible      // it follows a secret, which may have held a space
	Likely        // it follows a secret's name, which an empty variable may have made a value
)

// Risk judges a word by those before it.
func (v Veil) Risk(before []string) Risk {
	for i := len(before) - 1; i >= 0; i-- {
		name, value, _ := strings.Cut(before[i], "=")
		between := before[i+1:]
		switch {
		case v.isSecret(name) && value == "" && (len(between) == 0 || len(between) == 1 && between[0] == "="):
			return Likely
		case v.isSecret(name):
			return Possible
		case IsFlag(name) && (i == 0 || !v.isSecret(before[i-1])):
			return Safe
		}
	}
	return Safe
}

// isSecret reports whether a word is a secret's name, or a slip away from one.
func (v Veil) isSecret(word string) bool {
	name := undash(word)
	if name != word && slices.Contains(v.Secrets, name[v.switches(word):]) {
		return true
	}
	if _, ok := v.Command.Flag(name); ok && !slices.Contains(v.Secrets, name) {
		return false
	}
	return slices.ContainsFunc(v.Secrets, func(secret string) bool {
		return len(secret) > 1 && strings.EqualFold(name, secret) || len(secret) > 3 && name != word && prose.OneEditApart(name, secret)
	})
}

// switches counts the shorthands that need no value at the start of a word, as in -vtVALUE.
func (v Veil) switches(word string) (n int) {
	const longestCluster = 16
	for name := undash(word); n < min(len(name)-1, longestCluster) && !strings.HasPrefix(word, "--"); n++ {
		if f, _ := v.Command.Flag(name[n : n+1]); !f.Alone || v.secretAt(name[n:]) != "" {
			break
		}
	}
	return n
}

// Redact cuts text off where a secret may start in it: after the name in -tVALUE,
// --token=VALUE or TOKEN=VALUE, even if other words were quoted together with it.
func (v Veil) Redact(text string) string {
	for start := 0; start < len(text) && len(v.Secrets) > 0; {
		word, _, _ := strings.Cut(text[start:], " ")
		if n := v.nameLength(word); n > 0 && start+n < len(text) {
			return text[:start+n] + "..."
		}
		start += len(word) + 1
	}
	return text
}

// nameLength returns how much of a word is the name of a secret, or 0.
func (v Veil) nameLength(word string) int {
	typed, value, hasValue := strings.Cut(word, "=")
	if hasValue && v.isSecret(typed) {
		return len(typed)
	}
	name := undash(typed)
	if name == typed {
		return 0
	}
	// A flag that is known, or nearly so, is not a secret glued to a name.
	if near := prose.Nearest(name, v.Command.ListedFlags()); near != "" && !slices.Contains(v.Secrets, near) && len(name) > 3 {
		return 0
	}
	skipped := v.switches(typed)
	secret, long := v.secretAt(name[skipped:]), strings.HasPrefix(word, "--")
	// Nor is a word that merely starts with the letter of a shorthand, as --proxy=x does with -p.
	assigns, lower := strings.Trim(value, "=") != "", strings.Trim(name, "abcdefghijklmnopqrstuvwxyz-_.") == ""
	if secret == "" || len(secret) == 1 && (long && assigns || lower && (long || assigns)) {
		return 0
	}
	return len(typed) - len(name) + skipped + len(secret)
}

// secretAt returns the longest secret name that text starts with.
func (v Veil) secretAt(text string) (found string) {
	for _, name := range v.Secrets {
		if len(name) > len(found) && strings.HasPrefix(text, name) {
			found = name
		}
	}
	return found
}

func undash(word string) string { return strings.TrimLeft(word, "-"+TypographicDashes) }
