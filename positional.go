package flagbind

import (
	"strings"

	"github.com/flagbind/flagbind/internal/prose"
)

// scanPositional reads a word that is not a flag.
func (s *scanner) scanPositional() error {
	c, word := s.chosen, s.words[0]
	sub := c.sub(word)
	switch {
	case !s.literal && word == "help" && sub == nil && s.takesHelp():
		return s.scanHelp()
	case s.nextArg < len(c.args):
		return s.scanArgument()
	case !s.literal && sub != nil && !sub.has(optTopic):
		if s.fromCommand == nil {
			s.fromCommand = s.words
		}
		s.take()
		s.choose(sub)
	case c.fallback.takesWord(word):
		s.choose(c.fallback)
	case c.branches && !s.literal:
		return s.unknownCommand(c, word, false)
	case c.branches || c.parent != nil || len(c.args) > 0:
		return s.extraArgument(word)
	default: // flags and nothing else: stop where the flag package does
		s.positional, s.words = s.words, nil
	}
	return nil
}

// takesHelp reports whether the word "help" asks for help at this point. Where it
// could be a subcommand's argument, it does so only as the line's last word, in
// place of the first required one.
func (s *scanner) takesHelp() bool {
	switch c := s.chosen; {
	case c.branches:
		return true
	case c.parent == nil && len(c.subs) == 0:
		return false
	case len(c.args) == 0:
		return true
	default:
		first := c.args[0]
		return !first.given && (len(c.subs) > 0 || len(s.words) == 1 && first.required() && !first.has(optPassthrough))
	}
}

// scanHelp reads "help" and the command names after it.
func (s *scanner) scanHelp() error {
	s.take()
	c := s.chosen
	for len(s.words) > 0 {
		word := s.take()
		if sub := c.sub(word); sub != nil {
			c = sub
		} else if word != "help" && !strings.HasPrefix(word, "-") {
			return s.unknownCommand(c, word, true)
		}
	}
	return s.showHelp(c)
}

// takesWord reports whether c, a default command or nil, has a use for a word.
func (c *command) takesWord(word string) bool {
	return c != nil && (len(c.args) > 0 || c.sub(word) != nil || c.fallback.takesWord(word))
}

// isArgument reports whether a word that looks like an unknown flag is the next argument.
func (s *scanner) isArgument(word string) bool {
	if s.nextArg == len(s.chosen.args) {
		return false
	}
	_, _, negative := cutDecimal(word[1:])
	return negative || s.chosen.args[s.nextArg].has(optPassthrough)
}

// scanArgument gives the next word to the next arg field.
func (s *scanner) scanArgument() error {
	f, word := s.chosen.args[s.nextArg], s.take()
	s.positional = append(s.positional, word)
	var err error
	if f.isList() {
		s.literal = s.literal || f.has(optPassthrough)
		err = f.accept(nil, f.codec.(*collection).store(f.value(), []item{{text: word}}, f.onCommandLine()))
	} else {
		s.nextArg++
		err = f.Set(word)
	}
	if err != nil {
		return f.invalid(s.redact(word), Origin{Kind: OriginArg, Name: f.label()}, s.redactCause(word, err))
	}
	return nil
}

// choose makes c the command that the words from here on belong to.
func (s *scanner) choose(c *command) {
	s.chosen, s.nextArg = c, 0
	c.scope.attach()
	if c.has(tagDeprecated) {
		s.warnDeprecated(&c.tags, "command "+c.names[0])
	}
}

// finish checks, at the end of the line, that the command it reached can run.
// Missing arguments of that command are left to Resolve: a variable may supply them.
func (s *scanner) finish() error {
	for c := s.chosen; c.branches; c = s.chosen {
		_, runs := c.scope.pointer().(runner)
		switch {
		case s.nextArg < len(c.args):
			return c.args[s.nextArg].missing()
		case c.fallback != nil:
			s.choose(c.fallback)
		case runs:
			return nil
		default:
			return newError(ErrMissingCommand, "", "missing command%s", wantOneOf(c.listed(false)))
		}
	}
	return nil
}

// listed returns the names of the subcommands that help shows, with or without topics.
func (c *command) listed(topics bool) (names []string) {
	for _, sub := range c.subs {
		if !sub.unlisted() && (topics || !sub.has(optTopic)) {
			names = append(names, sub.names[0])
		}
	}
	return names
}

func wantOneOf(names []string) string {
	const most = 20
	if len(names) == 0 {
		return ""
	}
	if len(names) > most {
		names = append(names[:most:most], "another")
	}
	return ": want " + prose.List("or", names...)
}

// invocation is path, with the arguments that come between the command names.
func (c *command) invocation() string {
	if c.parent == nil {
		return c.path()
	}
	words := c.parent.invocation()
	for _, f := range c.parent.args {
		words += " " + f.label()
	}
	return words + " " + c.names[0]
}
