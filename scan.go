package flagbind

import (
	"flag"
	"slices"
	"strings"

	"github.com/flagbind/flagbind/internal/prose"
)

// A scanner reads one command line. This file holds the grammar of flags;
// positional.go has that of arguments and commands.
type scanner struct {
	*Binding
	words       []string // not read yet
	positional  []string // the words that were not flags
	fromCommand []string // the line from the first command's name on
	nextArg     int      // index in chosen.args
	literal     bool     // no more flags or commands follow
	bareBool    string   // the previous word, if it was a bool flag with no value
}

func (s *scanner) scan() error {
	for len(s.words) > 0 {
		word, bareBool := s.words[0], s.bareBool
		s.bareBool = ""
		var err error
		switch {
		case s.literal:
			err = s.scanPositional()
		case word == "--":
			s.literal = true
			s.take()
		case len(word) > 1 && word[0] == '-':
			err = s.scanFlag()
		default:
			if err = s.refuseMisreading(word, bareBool); err == nil {
				err = s.scanPositional()
			}
		}
		if err != nil {
			return err
		}
	}
	return s.finish()
}

func (s *scanner) take() string {
	word := s.words[0]
	s.words = s.words[1:]
	return word
}

// leftover returns what fs.Args should hold.
func (s *scanner) leftover() []string {
	if s.fromCommand != nil {
		return s.fromCommand
	}
	return append(s.positional, s.words...)
}

// A flagWord is a word of the form -name, --name or either with =value.
type flagWord struct {
	dashes, name, value string
	hasValue            bool
}

func splitFlag(word string) flagWord {
	w := flagWord{dashes: word[:1]}
	if word[1] == '-' {
		w.dashes = word[:2]
	}
	w.name, w.value, w.hasValue = strings.Cut(word[len(w.dashes):], "=")
	return w
}

func isHelp(name string) bool { return name == "h" || name == "help" }

// scanFlag reads a word that starts with a dash.
func (s *scanner) scanFlag() error {
	word := s.words[0]
	w := splitFlag(word)
	if fl, fs := s.chosen.lookup(w.name); fl != nil && w.name != "" {
		s.take()
		return s.setFlag(fs, fl, w)
	}
	switch {
	case isHelp(w.name):
		s.take()
		return s.showHelp(s.chosen)
	case w.dashes == "-" && s.isCluster(w.name):
		s.take()
		return s.setCluster(w)
	case s.isArgument(word):
		return s.scanArgument()
	case s.chosen.fallback != nil && s.nextArg == len(s.chosen.args):
		s.choose(s.chosen.fallback) // it may know the word
		return nil
	case w.name == "" || w.name[0] == '-':
		return newError(ErrSyntax, "", "bad flag syntax %s: want -name, --name or --name=value", prose.Quote(s.redact(w.dashes+w.name)))
	}
	s.take()
	return s.unknownFlag(w)
}

// isCluster reports whether name is a run of shorthands of which only the last takes a value.
func (s *scanner) isCluster(name string) bool {
	takesValue := false
	for _, r := range name {
		fl, _ := s.chosen.lookup(string(r))
		if takesValue || fl == nil && r != 'h' {
			return false
		}
		takesValue = fl != nil && !isBoolFlag(fl.Value)
	}
	// With enough shorthands, -asna reads as a cluster when -asan was meant.
	const shortestTypo = 4
	return name != "" && (len(name) < shortestTypo ||
		!slices.ContainsFunc(s.chosen.listedFlags(), func(long string) bool { return prose.OneEditApart(name, long) }))
}

func (s *scanner) setCluster(w flagWord) error {
	letters := []rune(w.name)
	for i, r := range letters {
		fl, fs := s.chosen.lookup(string(r))
		if fl == nil {
			return s.showHelp(s.chosen)
		}
		one := flagWord{dashes: "-", name: fl.Name}
		if i == len(letters)-1 {
			one.value, one.hasValue = w.value, w.hasValue
		}
		if err := s.setFlag(fs, fl, one); err != nil {
			return err
		}
	}
	return nil
}

// setFlag sets fl, taking the next word as its value if it needs one.
func (s *scanner) setFlag(fs *flag.FlagSet, fl *flag.Flag, w flagWord) error {
	switch {
	case w.hasValue:
	case isBoolFlag(fl.Value):
		w.value, s.bareBool = "true", fl.Name
	case len(s.words) > 0:
		w.value = s.take()
	default:
		return missingValue(fl)
	}
	_, isAction := fl.Value.(*action)
	if isAction {
		setArgs(fs, s.words) // as fs.Parse has them while it sets a flag
	}
	// Going through the FlagSet is what makes Visit and NFlag work.
	err := fs.Set(fl.Name, w.value)
	if err == nil || isAction && err == flag.ErrHelp {
		return err
	}
	return s.refusedValue(fl, w.value, err)
}
