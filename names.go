package flagbind

import (
	"errors"
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"
)

// kebab turns a Go name into a flag name: HTTPPort into http-port.
func kebab(name string) string {
	var (
		runeSpace [32]rune
		byteSpace [48]byte
	)
	runes, out := runeSpace[:0], byteSpace[:0]
	for _, r := range strings.Trim(name, "_") {
		runes = append(runes, r)
	}
	for i, r := range runes {
		if r == '_' {
			r = '-'
		} else if i > 0 && unicode.IsUpper(r) && startsWord(runes[i-1], runes[i+1:]) {
			out = append(out, '-')
		}
		out = utf8.AppendRune(out, unicode.ToLower(r))
	}
	return string(out)
}

// startsWord reports whether a capital between prev and after begins a word.
func startsWord(prev rune, after []rune) bool {
	var next [2]rune
	copy(next[:], after)
	switch {
	case prev == '_':
		return false
	case unicode.IsUpper(prev):
		// The last capital of a run begins the next word, but IDs and IPv6 are whole.
		plural := next[0] == 's' && !unicode.IsLower(next[1])
		version := next[0] == 'v' && unicode.IsDigit(next[1])
		return unicode.IsLower(next[0]) && !plural && !version
	case unicode.IsDigit(prev):
		// Base64URL is two words, and P2P is one.
		return unicode.IsLower(next[0]) || unicode.IsUpper(next[0]) && !unicode.IsLower(next[1])
	}
	return true
}

// checkName says why name cannot be typed as a flag, argument or command.
func checkName(name string) error {
	switch {
	case name == "":
		return errors.New("a name is empty")
	case name[0] == '-':
		return fmt.Errorf("name %q starts with a dash", name)
	}
	for _, r := range name {
		if r <= ' ' || r == '=' || r == ',' || r > '~' && (r == utf8.RuneError || !unicode.IsPrint(r)) {
			return fmt.Errorf("name %q contains %q", name, r)
		}
	}
	return nil
}

func isShort(name string) bool { return utf8.RuneCountInString(name) == 1 }
