package argv

import (
	"slices"
	"strings"

	"github.com/flagbind/flagbind/internal/prose"
)

// A Scanner reads one command line. It hands each step to a function, and stops
// if that returns an error. Otherwise it goes on, even after a mistake.
type Scanner struct {
	Command Command  // the one that the next word belongs to
	NextArg int      // the index of the argument that the next word would fill
	Literal bool     // no more flags or commands follow
	Words   []string // not read yet

	visit       func(Step) error
	line        []string  // from the name of Command on
	last        int       // how many words were left, with the one that is being read
	shape       Shape     // of Command
	hasArg      bool      // Command has been given an argument
	sliceFilled bool      // so has its slice
	alone       string    // the previous word, if it was a flag with no value
	bypassed    []Command // those left for their default since a command or argument was last given
	bypassedBy  string    // the flag that did it
	held        []Step    // the last words for a slice, which may yet be for the arguments after it
	positional  []string  // the words that were not flags
	fromCommand []string  // the line from the first command's name on
}

// NewScanner returns a Scanner at the start of a line for root.
func NewScanner(root Command, words []string, visit func(Step) error) *Scanner {
	return &Scanner{Command: root, Words: words, line: words, visit: visit, shape: root.Shape()}
}

// Scan reads all the words.
func (s *Scanner) Scan() (err error) {
	for err == nil && len(s.Words) > 0 {
		word, alone := s.Words[0], s.alone
		s.alone, s.last = "", len(s.Words)
		switch {
		case s.Literal:
			err = s.scanPositional()
		case word == "--":
			s.Literal = true
			s.take()
		case IsFlag(word):
			err = s.scanFlag()
		default:
			if err = s.checkMisreading(word, alone); err == nil {
				err = s.scanPositional()
			}
		}
	}
	return err
}

// Finish checks, at the end of the line, that the command it reached can run.
// Missing arguments of that command are no mistake here: a variable may supply them.
func (s *Scanner) Finish() error {
	if err := s.release(); err != nil {
		return err
	}
	for s.shape.Branches {
		switch next := s.Command.Default(); {
		case s.NextArg < len(s.shape.Args):
			return s.emit(Step{Kind: MissingArgument, Arg: s.NextArg})
		case next != nil:
			if err := s.enter(next); err != nil {
				return err
			}
		case s.shape.Runs:
			return nil
		default:
			return s.emit(Step{Kind: MissingCommand})
		}
	}
	return nil
}

// Leftover returns what the Args of a FlagSet should hold.
func (s *Scanner) Leftover() []string {
	if s.fromCommand != nil {
		return s.fromCommand
	}
	return append(s.positional, s.Words...)
}

func (s *Scanner) take() string {
	word := s.Words[0]
	s.last, s.Words = len(s.Words), s.Words[1:]
	return word
}

func (s *Scanner) emit(step Step) error { return s.visit(s.complete(step)) }

// complete adds to a step where the line stands.
func (s *Scanner) complete(step Step) Step {
	if step.Command == nil {
		step.Command = s.Command
	}
	step.Before = s.line[:max(len(s.line)-s.last, 0)]
	return step
}

// reject reports a mistake in the next word, which it steps over only if the line goes on.
func (s *Scanner) reject(kind Kind, value string) error {
	err := s.emit(Step{Kind: kind, Value: value})
	if err == nil {
		s.take()
	}
	return err
}

// scanFlag reads a word that starts with a dash.
func (s *Scanner) scanFlag() error {
	w := Split(s.Words[0])
	if f, ok := s.Command.Flag(w.Name); ok && w.Name != "" {
		s.take()
		return s.setFlag(f, w)
	}
	switch next := s.Command.Default(); {
	case isHelp(w.Name):
		s.take()
		return s.emit(Step{Kind: Help, Name: w.Name})
	case w.Dashes == "-" && isCluster(s.Command, w.Name):
		s.take()
		return s.setCluster(w)
	case s.isArgument(s.Words[0]):
		return s.scanArgument()
	case next != nil && s.NextArg == len(s.shape.Args):
		s.bypassed, s.bypassedBy = append(s.bypassed, s.Command), w.Name
		return s.enter(next) // it may know the word
	case w.Name == "" || w.Name[0] == '-':
		return s.reject(BadSyntax, w.Dashes+w.Name)
	}
	s.take()
	return s.emit(Step{Kind: UnknownFlag, Name: w.Name, Value: w.Dashes + w.Name})
}

// isCluster reports whether name is a run of shorthands of which only the last takes a value.
func isCluster(c Command, name string) bool {
	takesValue := false
	for _, r := range name {
		f, ok := c.Flag(string(r))
		if takesValue || !ok && r != 'h' {
			return false
		}
		takesValue = ok && !f.Alone
	}
	// With enough shorthands, -asna reads as a cluster when -asan was meant.
	const shortestTypo = 4
	return name != "" && (len(name) < shortestTypo ||
		!slices.ContainsFunc(c.ListedFlags(), func(long string) bool { return prose.OneEditApart(name, long) }))
}

func (s *Scanner) setCluster(w FlagWord) (err error) {
	letters := []rune(w.Name)
	for i := 0; i < len(letters) && err == nil; i++ {
		one := FlagWord{Name: string(letters[i])}
		if i == len(letters)-1 {
			one.Value, one.HasValue = w.Value, w.HasValue
		}
		if f, ok := s.Command.Flag(one.Name); ok {
			err = s.setFlag(f, one)
		} else {
			err = s.emit(Step{Kind: Help, Name: one.Name})
		}
	}
	return err
}

// setFlag takes the next word as the flag's value, if it needs one.
func (s *Scanner) setFlag(f Flag, w FlagWord) error {
	switch s.alone = ""; {
	case w.HasValue:
	case f.Alone:
		w.Value, s.alone = "true", w.Name
	case len(s.Words) > 0:
		w.Value = s.take()
	default:
		return s.emit(Step{Kind: MissingValue, Name: w.Name})
	}
	return s.emit(Step{Kind: SetFlag, Name: w.Name, Value: w.Value, Alone: s.alone != ""})
}

// checkMisreading stops at a word that the flag package would take for the
// first argument, and so silently drop the flags after it.
func (s *Scanner) checkMisreading(word, alone string) error {
	if takesWord(s.Command, word) {
		return nil
	}
	if alone != "" && s.isDetached(word, alone) {
		return s.emit(Step{Kind: DetachedValue, Name: alone, Value: word})
	}
	if bare := strings.TrimLeft(word, TypographicDashes); bare != word {
		name, _, _ := strings.Cut(strings.TrimLeft(bare, "-"), "=")
		if _, ok := s.Command.Flag(name); ok || isHelp(name) {
			typed, _, _ := strings.Cut(word, "=")
			return s.emit(Step{Kind: TypographicDash, Name: name, Value: typed})
		}
	}
	return nil
}

// isDetached reports whether word seems meant as the value of the flag before it.
// Short of true or false, it is given the benefit of the doubt unless flags follow.
func (s *Scanner) isDetached(word, name string) bool {
	if strings.EqualFold(word, "true") || strings.EqualFold(word, "false") {
		return true
	}
	if f, _ := s.Command.Flag(name); f.Takes == nil || !f.Takes(word) {
		return false
	}
	for _, later := range s.Words[1:] {
		if later == "--" {
			break
		} else if !IsFlag(later) {
			continue
		}
		w := Split(later)
		if _, ok := s.Command.Flag(w.Name); ok || isHelp(w.Name) || w.Dashes == "-" && isCluster(s.Command, w.Name) {
			return true
		}
	}
	return !s.shape.KeepsRest || s.shape.Branches // it would be refused anyway, in vaguer words
}

// scanPositional reads a word that is not a flag.
func (s *Scanner) scanPositional() error {
	word := s.Words[0]
	if err := s.checkShadowed(word); err != nil {
		return err
	}
	switch sub, next := s.Command.Sub(word), s.Command.Default(); {
	case !s.Literal && word == "help" && sub == nil && s.takesHelp():
		return s.scanHelp()
	case s.NextArg < len(s.shape.Args):
		return s.scanArgument()
	case !s.Literal && sub != nil && !sub.Shape().Topic:
		if s.fromCommand == nil {
			s.fromCommand = s.Words
		}
		s.take()
		s.line = s.Words
		return s.enter(sub)
	case takesWord(next, word):
		return s.enter(next)
	case s.shape.Branches && !s.Literal:
		return s.reject(UnknownCommand, word)
	case s.shape.Branches || !s.shape.KeepsRest || len(s.shape.Args) > 0:
		return s.reject(ExtraArgument, word)
	}
	// There are flags and nothing else: stop where the flag package does.
	s.positional, s.Words, s.Literal = s.Words, nil, true
	return nil
}

// checkShadowed looks at the first word after a flag that chose a default command.
func (s *Scanner) checkShadowed(word string) error {
	bypassed := s.bypassed
	if s.bypassed = nil; s.Literal || s.Command.Sub(word) != nil && len(s.shape.Args) == 0 {
		return nil
	}
	for _, c := range bypassed {
		if sub := c.Sub(word); sub != nil && !sub.Shape().Topic {
			return s.emit(Step{Kind: Shadowed, Command: c, Name: s.bypassedBy, Value: word})
		}
	}
	return nil
}

// takesWord reports whether c, which may be nil, has a use for a word that is not a flag.
func takesWord(c Command, word string) bool {
	return c != nil && (len(c.Shape().Args) > 0 || c.Sub(word) != nil || takesWord(c.Default(), word))
}

// takesHelp reports whether the word "help" asks for help at this point. Where it
// could be a subcommand's argument, it does so only as the line's last word, in
// place of the first required one.
func (s *Scanner) takesHelp() bool {
	switch c := s.shape; {
	case c.Branches:
		return true
	case c.Root && !c.HasSubs:
		return false
	case len(c.Args) == 0:
		return true
	default:
		return !s.hasArg && (c.HasSubs || len(s.Words) == 1 && c.Args[0].Required && !c.Args[0].Passthrough)
	}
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

// isArgument reports whether a word that looks like an unknown flag is the next argument.
func (s *Scanner) isArgument(word string) bool {
	if s.NextArg == len(s.shape.Args) {
		return false
	}
	number := strings.TrimPrefix(word[1:], ".")
	return number != "" && '0' <= number[0] && number[0] <= '9' || s.shape.Args[s.NextArg].Passthrough
}

// scanArgument gives the next word to the next argument.
func (s *Scanner) scanArgument() error {
	step, arg := Step{Kind: SetArg, Arg: s.NextArg, Value: s.take()}, s.shape.Args[s.NextArg]
	s.positional, s.hasArg = append(s.positional, step.Value), true
	if s.Literal = s.Literal || arg.Passthrough; !arg.List {
		s.NextArg++
		return s.emit(step)
	}
	if s.held = append(s.held, s.complete(step)); len(s.held) < len(s.shape.Args)-s.NextArg {
		return nil
	}
	step, s.held = s.held[0], s.held[1:]
	s.sliceFilled = true
	return s.visit(step)
}

// release gives the words that were held back to the arguments after a slice. If
// there are too few, a slice that needs one comes first, so that the last is missed.
func (s *Scanner) release() (err error) {
	if len(s.held) > 0 && (s.sliceFilled || !s.shape.Args[s.NextArg].Required) {
		s.NextArg++
	}
	for ; len(s.held) > 0 && err == nil; s.held, s.NextArg = s.held[1:], s.NextArg+1 {
		s.held[0].Arg = s.NextArg
		err = s.visit(s.held[0])
	}
	return err
}

func (s *Scanner) enter(c Command) error {
	s.Command, s.shape, s.NextArg, s.hasArg = c, c.Shape(), 0, false
	return s.emit(Step{Kind: Enter})
}
