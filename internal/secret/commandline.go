package secret

import (
	"slices"
	"strings"

	"github.com/flagbind/flagbind/internal/argv"
	"github.com/flagbind/flagbind/internal/prose"
)

// A Redactor keeps out of messages the words that may be a secret in the wrong place.
type Redactor struct {
	Command argv.Command
	Secrets []string // the names of secret flags, and of their variables
	Names   Names
}

// A Risk is how likely a word is to be a secret.
type Risk uint8

// The risks.
const (
	Safe Risk = iota
	// Possible is for a word after a secret's value, which may have held a space.
	Possible
	// Likely is for a word right after a secret's name. In "--user $EMPTY --token S",
	// the name has become the value of --user, and S is left over.
	Likely
)

// Risk judges a word by those before it.
func (r Redactor) Risk(before []string) Risk {
	for i := len(before) - 1; i >= 0; i-- {
		name, value, _ := strings.Cut(before[i], "=")
		if r.isSecret(name) {
			between := before[i+1:]
			adjacent := len(between) == 0 || len(between) == 1 && between[0] == "="
			if value == "" && adjacent {
				return Likely
			}
			return Possible
		}

		if i == len(before)-1 && r.endsInName(before[i]) {
			return Possible
		}

		// Another flag ends the danger, unless it is the secret's value.
		if argv.IsFlag(name) && (i == 0 || !r.isSecret(before[i-1])) {
			return Safe
		}
	}
	return Safe
}

// endsInName reports whether a word has lost the space before a secret's name, as --user=bob--token has.
func (r Redactor) endsInName(word string) bool {
	_, isFlag := r.Command.Flag(trimDashes(word))
	last := word[strings.LastIndexAny(word, "-=,")+1:]
	return !isFlag && r.Names.In(last)
}

// isSecret reports whether a word is a secret's name, or a typo of one.
func (r Redactor) isSecret(word string) bool {
	name := trimDashes(word)
	dashed := name != word
	if dashed && slices.Contains(r.Secrets, name[r.leadingSwitches(word):]) {
		return true
	}
	if _, isFlag := r.Command.Flag(name); isFlag && !slices.Contains(r.Secrets, name) {
		return false
	}
	return slices.ContainsFunc(r.Secrets, func(secret string) bool {
		if len(secret) > 1 && strings.EqualFold(name, secret) {
			return true
		}
		return dashed && len(secret) > 3 && prose.OneEditApart(name, secret)
	})
}

// leadingSwitches counts the shorthands that need no value at the start of a
// word. In -vtVALUE, that is the v.
func (r Redactor) leadingSwitches(word string) int {
	const longestCluster = 16
	if strings.HasPrefix(word, "--") {
		return 0
	}
	name := trimDashes(word)
	n := 0
	for n < min(len(name)-1, longestCluster) {
		f, _ := r.Command.Flag(name[n : n+1])
		if !f.Alone || r.secretAt(name[n:]) != "" {
			break
		}
		n++
	}
	return n
}

// Redact cuts text off where a secret may start in it: after the name in -tVALUE,
// --token=VALUE or TOKEN=VALUE, even if other words were quoted together with it.
func (r Redactor) Redact(text string) string {
	if len(r.Secrets) == 0 {
		return text
	}
	for start := 0; start < len(text); {
		word, _, _ := strings.Cut(text[start:], " ")
		if n := r.nameLength(word); n > 0 && start+n < len(text) {
			return text[:start+n] + "..."
		}
		start += len(word) + 1
	}
	if r.resemblesOtherFlag(trimDashes(text)) {
		return text
	}
	return r.Names.Cut(text)
}

// RedactFlag is Redact for an unknown flag, in which a secret may be glued to the last word of its flag's name.
// HasValue says that it has a value, so that more words, as in --password-path=p, are a part of the name.
func (r Redactor) RedactFlag(flag string, hasValue bool) string {
	name := trimDashes(flag)
	goesOnAt := func(end int) bool {
		return hasValue && end > 0 && strings.IndexAny(name[end:], "-_.") == 0 && isWords(name[end:])
	}
	if goesOnAt(len(r.secretAt(name))) {
		return flag
	}
	if redacted := r.Redact(flag); redacted != flag || r.resemblesOtherFlag(name) {
		return redacted
	}
	return r.Names.CutName(flag, goesOnAt(r.Names.end(name)))
}

// nameLength returns how much of a word is the name of a secret, or 0.
func (r Redactor) nameLength(word string) int {
	typed, _, hasValue := strings.Cut(word, "=")
	if hasValue && r.isSecret(typed) {
		return len(typed)
	}
	name := trimDashes(typed)
	if name == typed || r.resemblesOtherFlag(name) {
		return 0
	}

	switches := r.leadingSwitches(typed)
	if !strings.HasPrefix(word, "--") {
		switches += r.unknownLetters(name[switches:])
	}
	secret := r.secretAt(name[switches:])
	if secret == "" || len(secret) == 1 && looksLikeLongFlag(word) {
		return 0
	}
	dashes := len(typed) - len(name)
	return dashes + switches + len(secret)
}

// unknownLetters returns how far it is to a secret's shorthand in a cluster that has a
// wrong letter, as -VtVALUE has. It returns 0 if there is no such shorthand, or too little after
// it for a secret.
func (r Redactor) unknownLetters(letters string) int {
	const longestCluster = 16
	for i := 0; i < min(len(letters)-2, longestCluster); i++ {
		f, isFlag := r.Command.Flag(letters[i : i+1])
		switch {
		case r.secretAt(letters[i:]) != "":
			return i
		case i == 0 && isFlag && !f.Alone: // The rest is that flag's value.
			return 0
		}
	}
	return 0
}

// resemblesOtherFlag reports whether name is, or nearly is, a flag that is no secret.
func (r Redactor) resemblesOtherFlag(name string) bool {
	near := prose.Nearest(name, r.Command.ListedFlags())
	return len(name) > 3 && near != "" && !slices.Contains(r.Secrets, near)
}

// looksLikeLongFlag tells --proxy=x from the shorthand -p with a value glued to it.
// Any two of three signs will do.
func looksLikeLongFlag(word string) bool {
	typed, value, _ := strings.Cut(word, "=")
	twoDashes := strings.HasPrefix(word, "--")
	assigns := strings.Trim(value, "=") != "" // base64 ends in equals signs too
	lowerCase := strings.Trim(trimDashes(typed), "abcdefghijklmnopqrstuvwxyz-_.") == ""
	return twoDashes && assigns || lowerCase && (twoDashes || assigns)
}

// secretAt returns the longest secret name that text starts with.
func (r Redactor) secretAt(text string) (found string) {
	for _, name := range r.Secrets {
		if len(name) > len(found) && strings.HasPrefix(text, name) {
			found = name
		}
	}
	return found
}

func trimDashes(word string) string { return strings.TrimLeft(word, "-"+argv.TypographicDashes) }
