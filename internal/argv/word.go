package argv

import (
	"slices"
	"strings"

	"github.com/flagbind/flagbind/internal/prose"
)

// TypographicDashes are what word processors and web pages make of - and --.
const TypographicDashes = "\u2010\u2011\u2012\u2013\u2014\u2015\u2212\ufe63\uff0d"

// A FlagWord is a word of the form -name, --name or either with =value.
type FlagWord struct {
	Dashes, Name, Value string
	HasValue            bool
	Glued               bool // it is a shorthand, and no = comes before its value
}

// IsFlag reports whether a word has the form of a flag.
func IsFlag(word string) bool { return len(word) > 1 && word[0] == '-' }

// Split takes apart a word that IsFlag.
func Split(word string) FlagWord {
	w := FlagWord{Dashes: word[:1]}
	if word[1] == '-' {
		w.Dashes = word[:2]
	}
	w.Name, w.Value, w.HasValue = strings.Cut(word[len(w.Dashes):], "=")
	return w
}

func isHelp(name string) bool { return name == "h" || name == "help" }

// knowsFlag reports whether c has a flag of that name, or takes it as asking for help.
func knowsFlag(c Command, name string) bool {
	_, ok := c.Flag(name)
	return ok || isHelp(name)
}

// isCluster reports whether w is a run of shorthands of which only the last takes a value.
func isCluster(c Command, w FlagWord) bool {
	if w.Dashes != "-" || w.Name == "" {
		return false
	}
	previousTakesValue := false
	for _, letter := range w.Name {
		if previousTakesValue || !knowsFlag(c, string(letter)) {
			return false
		}
		f, ok := c.Flag(string(letter))
		previousTakesValue = ok && !f.Alone
	}
	return !isTypoOfLongFlag(c, w.Name)
}

// splitCluster returns the shorthands of a word that isCluster. The last has its value.
func splitCluster(w FlagWord) (shorthands []FlagWord) {
	for _, letter := range w.Name {
		shorthands = append(shorthands, FlagWord{Name: string(letter)})
	}
	last := &shorthands[len(shorthands)-1]
	last.Value = w.Value
	last.HasValue = w.HasValue
	return shorthands
}

// isTypoOfLongFlag is for a program with so many shorthands that -asna reads as
// a cluster when -asan was meant.
func isTypoOfLongFlag(c Command, name string) bool {
	const shortestTypo = 4
	if len(name) < shortestTypo {
		return false
	}
	return slices.ContainsFunc(c.ListedFlags(), func(long string) bool {
		return prose.OneEditApart(name, long)
	})
}
