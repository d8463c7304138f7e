package argv

import "strings"

// asksForHelp reports whether the next word is "help", at a point where that asks for help.
func (s *Scanner) asksForHelp(word string) bool {
	if word != "help" || s.Literal || s.Command.Sub(word) != nil {
		return false
	}
	switch c := s.shape; {
	case c.GNU && c.HasCommands:
		return !s.wantsArgument()
	case c.GNU: // A topic could not be reached in any other way.
		return c.HasSubs && len(s.positional) == 0
	case c.HasCommands:
		return true
	case c.Root && !c.HasSubs:
		return false
	case len(c.Args) == 0:
		return true
	case s.hasArg:
		return false
	case c.HasSubs:
		return true
	}

	// The word could be a subcommand's argument. It asks for help only as the
	// line's last word, in place of the first required argument.
	first := s.shape.Args[0]
	return len(s.Words) == 1 && first.Required && !first.Passthrough
}

// scanHelp reads "help" and the command names after it.
func (s *Scanner) scanHelp() error {
	s.take()
	c := s.Command
	for len(s.Words) > 0 {
		word := s.take()
		if sub := c.Sub(word); sub != nil {
			c = sub
		} else if word != "help" && !strings.HasPrefix(word, "-") {
			if err := s.emit(Step{Kind: UnknownTopic, Command: c, Value: word}); err != nil {
				return err
			}
		}
	}
	return s.emit(Step{Kind: Help, Command: c})
}

// askForHelp is for a flag such as --help. The commands after it count too, as in "--help remote add".
func (s *Scanner) askForHelp(flag string) error {
	c, _ := s.LookAhead()
	return s.emit(Step{Kind: Help, Command: c, Name: flag})
}

// LookAhead skims the words that have not been read, for a line that is not going to run. It
// returns the command that they lead to, and whether they ask for help. It passes over all mistakes.
func (s *Scanner) LookAhead() (c Command, asksForHelp bool) {
	c = s.Command
	for i := 0; i < len(s.Words) && !s.Literal && s.Words[i] != "--"; i++ {
		word := s.Words[i]
		switch {
		case IsFlag(word):
			w := Split(word)
			f, isKnown := c.Flag(w.Name)
			if isKnown && !f.Alone && !w.HasValue {
				i++ // The next word is its value.
			}
			asksForHelp = asksForHelp || !isKnown && isHelp(w.Name)
		case c.Sub(word) != nil:
			c = c.Sub(word)
		case word == "help" && c.Shape().HasCommands:
			asksForHelp = true
		}
	}
	return c, asksForHelp
}
