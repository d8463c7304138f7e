package flagbind

import (
	"flag"
	"strconv"
	"strings"

	"github.com/flagbind/flagbind/internal/prose"
)

// This file words the errors of a command line.

// typographicDashes are what word processors and web pages make of - and --.
const typographicDashes = "\u2010\u2011\u2012\u2013\u2014\u2015\u2212\ufe63\uff0d"

// refuseMisreading stops at a word that the flag package would take for the
// first argument, and so silently drop the flags after it.
func (s *scanner) refuseMisreading(word, bareBool string) error {
	c := s.chosen
	if len(c.args) > 0 || c.sub(word) != nil || c.fallback.takesWord(word) {
		return nil
	}
	if bareBool != "" && (strings.EqualFold(word, "true") || strings.EqualFold(word, "false")) {
		dashed := prose.Dashed(bareBool)
		return newError(ErrSyntax, bareBool, "%s does not take %q as its value: write %s=%s", dashed, word, dashed, word)
	}
	if bare := strings.TrimLeft(word, typographicDashes); bare != word {
		name, _, _ := strings.Cut(strings.TrimLeft(bare, "-"), "=")
		if c.hasFlag(name) || isHelp(name) {
			typed, _, _ := strings.Cut(word, "=")
			return newError(ErrSyntax, name, "%s starts with a typographic dash: write %s", prose.Quote(typed), prose.Dashed(name))
		}
	}
	return nil
}

func (s *scanner) unknownFlag(w flagWord) error {
	typed := prose.Clip(s.redact(w.dashes+w.name), 64)
	return newError(ErrUnknownFlag, strings.TrimPrefix(typed, w.dashes), "unknown flag %s%s", typed, s.flagHint(w))
}

// flagHint guesses what an unknown flag was meant to be.
func (s *scanner) flagHint(w flagWord) string {
	for _, sub := range s.chosen.subs {
		if fl := sub.fs.Lookup(w.name); fl != nil && !sub.unlisted() && isListed(fl) {
			return " (it belongs after the command " + sub.names[0] + ")"
		}
	}
	if hint := prose.Suggest(w.name, append(s.chosen.listedFlags(), "help"), prose.Dashed); hint != "" || w.dashes != "-" {
		return hint
	}
	for i, r := range w.name { // as in -p80
		fl, _ := s.chosen.lookup(string(r))
		if fl == nil {
			break
		}
		if !isBoolFlag(fl.Value) {
			if i > 0 {
				return " (-" + fl.Name + " takes a value, so it ends the word: put a space or = before its value)"
			}
			return " (to give -" + fl.Name + " a value, put a space or = before the value)"
		}
	}
	return ""
}

// listedFlags returns the names of the flags that the help of c shows.
func (c *command) listedFlags() (names []string) {
	for _, c := range c.chain() {
		c.fs.VisitAll(func(fl *flag.Flag) {
			if isListed(fl) {
				names = append(names, fl.Name)
			}
		})
	}
	return names
}

// isListed reports whether help shows the flag.
func isListed(fl *flag.Flag) bool {
	f := fieldOf(fl.Value)
	return f == nil || !f.unlisted()
}

func (f *field) unlisted() bool { return f.has(optHidden|tagDeprecated) || f.scope.hidden }

func missingValue(fl *flag.Flag) error {
	var want string
	if f := fieldOf(fl.Value); f != nil && (f.choices() == nil || f.has(optSecret)) {
		want = " (" + f.codec.name() + ")"
	} else if f != nil {
		want = wantOneOf(f.choices())
	} else if a, ok := fl.Value.(*action); ok {
		want = wantOneOf(a.choices)
	}
	name, label := spelling(fl)
	return newError(ErrMissingValue, name, "flag %s needs a value%s", label, want)
}

func (s *scanner) refusedValue(fl *flag.Flag, value string, cause error) error {
	name, label := spelling(fl)
	what := "for " + label
	if f := fieldOf(fl.Value); f == nil || !f.has(optSecret) {
		what = prose.Quote(s.redact(value)) + " " + what
	}
	return invalidValue(name, what, Origin{Kind: OriginFlag, Name: prose.Dashed(name)}, s.redactCause(value, cause))
}

// spelling returns a flag's own name, and a label that adds it to the name that was typed.
func spelling(fl *flag.Flag) (name, label string) {
	name, label = fl.Name, prose.Dashed(fl.Name)
	if f, ok := fl.Value.(*field); ok && f.name != name {
		return f.name, label + " (" + f.label() + ")"
	}
	return name, label
}

// unknownCommand is the error for a word that is no subcommand of c or, after help, no topic either.
func (s *scanner) unknownCommand(c *command, word string, help bool) error {
	word = s.redact(word)
	what, names := "command", c.listed(help)
	if help {
		what = "help topic"
	} else if c.sub(word) != nil {
		return newError(ErrUnknownCommand, word, "%q is a help topic, not a command: run '%s help %s'", word, c.invocation(), word)
	}
	hint := prose.Suggest(word, append(names, "help"), strconv.Quote)
	if hint == "" {
		hint = wantOneOf(names)
	}
	return newError(ErrUnknownCommand, word, "unknown %s %s%s", what, prose.Quote(word), hint)
}

func (s *scanner) extraArgument(word string) error {
	word = s.redact(word)
	why := "this command takes none"
	if args := s.chosen.args; s.chosen.branches {
		why = "a word after -- cannot be a command"
	} else if len(args) > 0 {
		why = "nothing comes after " + args[len(args)-1].label()
	}
	return newError(ErrExtraArgument, word, "unexpected argument %s: %s", prose.Quote(word), why)
}

// redact prepares a word for a message. A word that starts like a secret flag,
// such as -tVALUE or a misplaced --token=VALUE, is cut off after the name.
func (s *scanner) redact(word string) string {
	bare := strings.TrimLeft(word, "-"+typographicDashes)
	if bare == word {
		return word
	}
	// Step over shorthands that need no value, as in -vtVALUE.
	for rest := bare; ; rest = rest[1:] {
		if name := s.secretAtStart(rest); name != "" && name != rest {
			return word[:len(word)-len(rest)] + name + "..."
		}
		const longestCluster = 16
		fl, _ := s.chosen.lookup(rest[:min(1, len(rest))])
		if rest == "" || fl == nil || !isBoolFlag(fl.Value) || len(bare)-len(rest) == longestCluster {
			return word
		}
	}
}

// secretAtStart returns the longest name of a secret flag that text starts with.
func (s *scanner) secretAtStart(text string) (found string) {
	look := func(f *field) {
		if f == nil || !f.has(optSecret) {
			return
		}
		for _, name := range f.names(nil) {
			if len(name) > len(found) && strings.HasPrefix(text, name) {
				found = name
			}
		}
	}
	s.root.eachField(look)
	s.root.fs.VisitAll(func(fl *flag.Flag) { look(fieldOf(fl.Value)) })
	return found
}

// redactCause keeps a parser's error from repeating what redact cut off.
func (s *scanner) redactCause(word string, cause error) error {
	if s.redact(word) != word {
		return &secretRefusal{"value, not a flag", cause}
	}
	return cause
}
