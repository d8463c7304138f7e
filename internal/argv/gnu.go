package argv

import (
	"strings"
	"unicode/utf8"
)

// scanGNUFlag is scanFlag for the grammar in which two dashes start a long name, and one dash shorthands.
func (s *Scanner) scanGNUFlag() error {
	w := Split(s.Words[0])
	if w.Dashes == "--" {
		if f, ok := s.Command.Flag(w.Name); ok && !f.OnlyShort {
			s.take()
			return s.setFlag(f, w)
		}
		if w.Name == "help" {
			s.take()
			return s.askForHelp(w.Name)
		}
		return s.scanUnknownFlag(w)
	}

	// The go command gives a test binary its flags with one dash.
	if f, ok := s.Command.Flag(w.Name); ok && strings.HasPrefix(w.Name, "test.") {
		s.take()
		return s.setFlag(f, w)
	}
	if s.spellsLongName(w.Name) && !s.passesThrough() {
		s.take()
		return s.emit(Step{Kind: OneDash, Name: w.Name})
	}
	if shorthands, ok := splitShorthands(s.Command, s.Words[0][1:]); ok && !s.isWithheld(w.Name) {
		s.take()
		return s.setShorthands(shorthands)
	}
	return s.scanUnknownFlag(w)
}

// spellsLongName reports whether name is a long one of the command's, or of the default commands below it.
func (s *Scanner) spellsLongName(name string) bool {
	for c := s.Command; c != nil && utf8.RuneCountInString(name) > 1; c = c.Default() {
		if knowsFlag(c, name) {
			return true
		}
	}
	return false
}

// splitShorthands takes apart what follows one dash. The first shorthand that needs a value takes
// the rest as that, as in vvp80. It reports whether all the letters before that are flags of c.
func splitShorthands(c Command, letters string) (shorthands []FlagWord, ok bool) {
	for letters != "" {
		_, size := utf8.DecodeRuneInString(letters)
		one := FlagWord{Name: letters[:size]}
		letters = letters[size:]
		if !knowsFlag(c, one.Name) {
			return nil, false
		}

		f, isFlag := c.Flag(one.Name)
		value, assigns := strings.CutPrefix(letters, "=")
		if assigns || isFlag && !f.Alone && letters != "" {
			one.Value = value
			one.HasValue = true
			one.Glued = !assigns
			letters = ""
		}
		shorthands = append(shorthands, one)
	}
	return shorthands, true
}

// SplitGlued parts a word such as -vp80 into its shorthands and the value of the last. It
// reports whether the word is that, in a grammar that allows it.
func SplitGlued(c Command, word string) (flags, value string, ok bool) {
	if !c.Shape().GNU || !IsFlag(word) || word[1] == '-' {
		return "", "", false
	}
	shorthands, ok := splitShorthands(c, word[1:])
	if !ok || !shorthands[len(shorthands)-1].HasValue {
		return "", "", false
	}
	value = shorthands[len(shorthands)-1].Value
	return strings.TrimSuffix(word, value), value, true
}
