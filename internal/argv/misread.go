package argv

import "strings"

// misreading returns the mistake in a word that the flag package would take for
// the first argument, and so silently drop the flags after it. LastSwitch is
// the word before, if that was a flag with no value.
func (s *Scanner) misreading(word, lastSwitch string) (mistake Step, ok bool) {
	if takesWord(s.Command, word) {
		return Step{}, false
	}
	dropsNoFlags := s.shape.GNU && s.shape.leavesWords()
	if lastSwitch != "" && !dropsNoFlags && s.isDetachedValue(word, lastSwitch) {
		return Step{Kind: DetachedValue, Name: lastSwitch, Value: word}, true
	}

	typed, _, _ := strings.Cut(word, "=")
	rest := strings.TrimLeft(typed, TypographicDashes)
	name := strings.TrimLeft(rest, "-")
	if rest != typed && knowsFlag(s.Command, name) {
		return Step{Kind: TypographicDash, Name: name, Value: typed}, true
	}
	return Step{}, false
}

// isDetachedValue reports whether word seems meant as the value of the flag before it.
// Short of true or false, it is given the benefit of the doubt unless flags follow.
func (s *Scanner) isDetachedValue(word, name string) bool {
	if strings.EqualFold(word, "true") || strings.EqualFold(word, "false") {
		return true
	}
	if f, _ := s.Command.Flag(name); f.Takes == nil || !f.Takes(word) {
		return false
	}
	// Where no word may be left over, it would be refused anyway, with a vaguer message.
	return s.flagFollows() || !s.shape.leavesWords()
}

// flagFollows reports whether a known flag comes after the next word.
func (s *Scanner) flagFollows() bool {
	for _, word := range s.Words[1:] {
		if word == "--" {
			return false
		}
		if !IsFlag(word) {
			continue
		}
		if w := Split(word); knowsFlag(s.Command, w.Name) || isCluster(s.Command, w) {
			return true
		}
	}
	return false
}
