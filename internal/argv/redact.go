package argv

import "strings"

// Redact prepares a word of c's line for a message. A word that starts like one of
// the secret flags, such as -tVALUE or a misplaced --token=VALUE, is cut off after the name.
func Redact(c Command, secrets []string, word string) string {
	bare := strings.TrimLeft(word, "-"+TypographicDashes)
	if bare == word {
		return word
	}
	// Step over shorthands that need no value, as in -vtVALUE.
	for rest := bare; ; rest = rest[1:] {
		if name := longestPrefix(rest, secrets); name != "" && name != rest {
			return word[:len(word)-len(rest)] + name + "..."
		}
		const longestCluster = 16
		if f, ok := c.Flag(rest[:min(1, len(rest))]); rest == "" || !ok || !f.Alone || len(bare)-len(rest) == longestCluster {
			return word
		}
	}
}

func longestPrefix(text string, names []string) (found string) {
	for _, name := range names {
		if len(name) > len(found) && strings.HasPrefix(text, name) {
			found = name
		}
	}
	return found
}
