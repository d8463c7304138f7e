package tag

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/fatih/structtag"

	"github.com/flagbind/flagbind/internal/keys"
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

// spareTags name a key only where no other field has it, since files were read before they counted.
var spareTags = keys.TagNamed("ini") | keys.TagNamed("koanf")

// noteFileTag records a pair of another package's, if that names the field in a config file.
func (t *Tag) noteFileTag(pair *structtag.Tag) {
	t.fileTags |= keys.TagNamed(pair.Key)
	if omits(pair) {
		t.OmittedBy |= keys.TagNamed(pair.Key)
	}
}

func omits(pair *structtag.Tag) bool { return pair.Name == "-" && len(pair.Options) == 0 }

// NamesFileKey reports whether the tag has a say in the field's key in a config file.
func (t *Tag) NamesFileKey() bool { return t.fileTags&^spareTags != 0 }

// NamesSpareKey reports whether the field has an ini or a koanf tag.
func (t *Tag) NamesSpareKey() bool { return t.fileTags&spareTags != 0 }

// FileKeys returns the keys that a config file may have for a field, as one step
// of its path, with the usual one first. An empty key means that the step may be
// left out. Raw is the tag that t came from, and word the separator of words.
func (t *Tag) FileKeys(raw, goName, word string, embedded bool) []string {
	var found []string
	if t.NamesFileKey() {
		var complete bool
		found, complete = keysInFileTags(raw, ^spareTags)
		if complete {
			return found
		}
	}

	if name := t.Name(Flag) + t.Name(Cmd); name != "" {
		found = appendNew(found, name)
	} else if embedded || t.Has(Inline) {
		found = appendNew(found, "")
	}
	return appendNew(found, Words(goName, word))
}

// SpareKeys is FileKeys, with the keys of ini and koanf tags before the others.
func (t *Tag) SpareKeys(raw, goName, word string, embedded bool) []string {
	found, _ := keysInFileTags(raw, spareTags)
	for _, key := range t.FileKeys(raw, goName, word, embedded) {
		found = appendNew(found, key)
	}
	return found
}

// TagsThatName returns the tags in raw whose name for the field is what key ends in.
func TagsThatName(raw, key string) (tags keys.Tags) {
	pairs, _ := Pairs(raw) // Parse has reported the faults.
	for _, pair := range pairs {
		if name := keys.Fold(pair.Name); name != "" && strings.HasSuffix(keys.Fold(key), name) {
			tags |= keys.TagNamed(pair.Key)
		}
	}
	return tags
}

// keysInFileTags returns the keys that some of a field's file tags give it. They are
// complete unless a tag such as json:",omitempty" leaves the field its own name.
func keysInFileTags(raw string, tags keys.Tags) (found []string, complete bool) {
	complete = true
	pairs, _ := Pairs(raw) // Parse has reported the faults.
	for _, pair := range pairs {
		switch {
		case keys.TagNamed(pair.Key)&tags == 0, omits(pair):
		case pair.HasOption("inline") || pair.HasOption("squash"):
			found = appendNew(found, "")
		case pair.Name == "":
			complete = false
		default:
			found = appendNew(found, pair.Name)
		}
	}
	return found, complete
}

func appendNew(list []string, key string) []string {
	if slices.Contains(list, key) {
		return list
	}
	return append(list, key)
}
