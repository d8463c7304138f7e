package tag

import (
	"errors"
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Words turns a Go name into lower-case words with sep between them: HTTPPort into http-port.
func Words(name, sep string) string {
	runes := []rune(strings.Trim(name, "_"))
	out := make([]byte, 0, 32)
	for i, r := range runes {
		if r == '_' || i > 0 && unicode.IsUpper(r) && startsWord(runes[i-1], runes[i+1:]) {
			out = append(out, sep...)
		}
		if r != '_' {
			out = utf8.AppendRune(out, unicode.ToLower(r))
		}
	}
	return string(out)
}

// Variable turns a flag's name into a variable's, after a stem: db-host into APP_DB_HOST.
func Variable(stem, name string) string {
	out := append(make([]byte, 0, 64), stem...)
	for _, r := range name {
		if !unicode.IsLetter(r) && !unicode.IsDigit(r) {
			r = '_'
		}
		out = utf8.AppendRune(out, unicode.ToUpper(r))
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

// CheckName says why name cannot be typed as a flag, argument or command.
func CheckName(name string) error {
	switch {
	case name == "":
		return errors.New("a name is empty")
	case name[0] == '-':
		return fmt.Errorf("name %q starts with a dash", name)
	}
	for _, r := range name {
		if !isNameRune(r) {
			return fmt.Errorf("name %q contains %q", name, r)
		}
	}
	return nil
}

func isNameRune(r rune) bool {
	if r <= '~' {
		return r > ' ' && r != '=' && r != ','
	}
	return r != utf8.RuneError && strconv.IsPrint(r)
}

// IsShort reports whether name is one character.
func IsShort(name string) bool { return utf8.RuneCountInString(name) == 1 }
