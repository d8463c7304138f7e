package argv

import (
	"strings"
	"unicode/utf8"
)

// A Scanner reads one command line. It hands each step to a function, and stops
// if that returns an error. Otherwise it goes on, even after a mistake.
type Scanner struct {
	Command Command  // the one that the next word belongs to
	NextArg int      // the index of the argument that the next word would fill
	Literal bool     // no more flags or commands follow
	Words   []string // not read yet

	visit     func(Step) error
	shape     Shape    // of Command
	line      []string // from the name of Command on
	remaining int      // how many words are left, counting the one that is being read

	lastSwitch string // the previous word, if it was a flag with no value

	hasArg      bool   // Command has been given an argument
	sliceFilled bool   // its slice argument has been given a word
	held        []Step // the last words for a slice, which may yet be for the arguments after it
	swallowed   Swallowed

	// A flag that a command does not know leads into its default command.
	bypassed   []Command // those left in this way since the last word that was no flag
	bypassedBy string    // the flag

	positional  []string // the words that were not flags
	fromCommand []string // the line from the first command's name on
}

// NewScanner returns a Scanner at the start of a line for root.
func NewScanner(root Command, words []string, visit func(Step) error) *Scanner {
	return &Scanner{Command: root, Words: words, line: words, visit: visit, shape: root.Shape()}
}

// Scan reads all the words.
func (s *Scanner) Scan() error {
	for len(s.Words) > 0 {
		if err := s.scanWord(); err != nil {
			return err
		}
	}
	return nil
}

func (s *Scanner) scanWord() error {
	word := s.Words[0]
	lastSwitch := s.lastSwitch
	s.lastSwitch = ""
	s.remaining = len(s.Words)

	switch {
	case s.Literal:
		return s.scanPositional()
	case word == "--":
		s.Literal = true
		s.take()
		return nil
	case IsFlag(word) && s.shape.GNU:
		return s.scanGNUFlag()
	case IsFlag(word):
		return s.scanFlag()
	}
	if mistake, ok := s.misreading(word, lastSwitch); ok {
		if err := s.emit(mistake); err != nil {
			return err
		}
	}
	return s.scanPositional()
}

// Finish checks, at the end of the line, that the command it reached can run.
// Missing arguments of that command are no mistake here: a variable may supply them.
func (s *Scanner) Finish() error {
	if err := s.releaseHeld(); err != nil {
		return err
	}
	for s.shape.HasCommands {
		switch next := s.Command.Default(); {
		case s.wantsArgument():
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
// Once a command has been chosen, that is the line from the first command's name on.
func (s *Scanner) Leftover() []string {
	if s.fromCommand != nil {
		return s.fromCommand
	}
	return append(s.positional, s.Words...)
}

// wantsArgument reports whether the command has an argument left to fill.
func (s *Scanner) wantsArgument() bool { return s.NextArg < len(s.shape.Args) }

// take steps over the next word, and returns it.
func (s *Scanner) take() string {
	word := s.Words[0]
	s.remaining = len(s.Words)
	s.Words = s.Words[1:]
	return word
}

func (s *Scanner) emit(step Step) error { return s.visit(s.locate(step)) }

// locate adds to a step where the line stands.
func (s *Scanner) locate(step Step) Step {
	if step.Command == nil {
		step.Command = s.Command
	}
	step.Swallowed = s.swallowed
	step.Before = s.line[:max(len(s.line)-s.remaining, 0)]
	return step
}

// reject reports a mistake in the next word, which it steps over only if the line goes on.
func (s *Scanner) reject(kind Kind, value string) error {
	if err := s.emit(Step{Kind: kind, Value: value}); err != nil {
		return err
	}
	s.take()
	return nil
}

func (s *Scanner) enter(c Command) error {
	s.Command = c
	s.shape = c.Shape()
	s.NextArg = 0
	s.hasArg = false
	s.swallowed = Swallowed{}
	return s.emit(Step{Kind: Enter})
}

// scanFlag reads a word that starts with a dash.
func (s *Scanner) scanFlag() error {
	w := Split(s.Words[0])
	if f, ok := s.Command.Flag(w.Name); ok && w.Name != "" {
		s.take()
		return s.setFlag(f, w)
	}

	switch {
	case isHelp(w.Name):
		s.take()
		return s.askForHelp(w.Name)
	case isCluster(s.Command, w) && !s.isWithheld(w.Name):
		s.take()
		return s.setShorthands(splitCluster(w))
	}
	return s.scanUnknownFlag(w)
}

// scanUnknownFlag reads a word that starts with a dash, but is no flag of the command.
func (s *Scanner) scanUnknownFlag(w FlagWord) error {
	switch next := s.Command.Default(); {
	case s.isArgument(s.Words[0]):
		return s.scanArgument()
	case next != nil && !s.wantsArgument():
		// The default command may know the flag, so it gets to read the word.
		s.bypassed = append(s.bypassed, s.Command)
		s.bypassedBy = w.Name
		return s.enter(next)
	case w.Name == "" || w.Name[0] == '-':
		return s.reject(BadSyntax, w.Dashes+w.Name)
	}

	step := Step{Kind: UnknownFlag, Name: w.Name, Value: w.Dashes + w.Name, Word: s.take()}
	isValueNext := !w.HasValue && len(s.Words) > 0 && !IsFlag(s.Words[0]) && s.Command.Sub(s.Words[0]) == nil
	step.HasValue = isValueNext || strings.Trim(w.Value, "=") != "" // Base64 ends in equals signs too.
	return s.emit(step)
}

func (s *Scanner) setShorthands(shorthands []FlagWord) (err error) {
	for i := 0; i < len(shorthands) && err == nil; i++ {
		if f, ok := s.Command.Flag(shorthands[i].Name); ok {
			err = s.setFlag(f, shorthands[i])
		} else {
			err = s.askForHelp(shorthands[i].Name)
		}
	}
	return err
}

// setFlag takes the next word as the flag's value, if it needs one.
func (s *Scanner) setFlag(f Flag, w FlagWord) error {
	step := Step{Kind: SetFlag, Name: w.Name}
	s.lastSwitch = ""
	switch {
	case w.HasValue:
		step.Value = w.Value
		step.Glued = w.Glued
	case f.Alone:
		step.Value = "true"
		step.Alone = true
		s.lastSwitch = w.Name
	case len(s.Words) > 0:
		step.Value = s.take()
		step.TookFlag = s.namesFlag(step.Value)
	default:
		step.Kind = MissingValue
	}
	return s.emit(step)
}

// namesFlag reports whether a word is one flag of the command, with or without a value.
func (s *Scanner) namesFlag(word string) bool {
	if !IsFlag(word) {
		return false
	}
	w := Split(word)
	isShort := utf8.RuneCountInString(w.Name) == 1
	isKnown := knowsFlag(s.Command, w.Name) || s.isWithheld(w.Name)
	return isKnown && (!s.shape.GNU || isShort == (w.Dashes == "-"))
}

// isWithheld reports whether a name is no flag, but that of a setting of the command or of a default one below it.
func (s *Scanner) isWithheld(name string) bool {
	if knowsFlag(s.Command, name) {
		return false
	}
	for c := s.Command; c != nil; c = c.Default() {
		if withholds := c.Shape().Withholds; withholds != nil && withholds(name) {
			return true
		}
	}
	return false
}

// scanPositional reads a word that is not a flag.
func (s *Scanner) scanPositional() error {
	word := s.Words[0]
	if err := s.checkBypassed(word); err != nil {
		return err
	}

	switch {
	case s.asksForHelp(word):
		return s.scanHelp()
	case s.wantsArgument():
		return s.scanArgument()
	case !s.Literal && isCommand(s.Command.Sub(word)):
		return s.scanCommand()
	case takesWord(s.Command.Default(), word):
		return s.enter(s.Command.Default())
	case s.shape.HasCommands && !s.Literal:
		return s.reject(UnknownCommand, word)
	case !s.shape.leavesWords():
		return s.reject(ExtraArgument, word)
	case s.shape.GNU: // Flags may follow.
		s.positional = append(s.positional, s.take())
		return nil
	}

	// There are flags and nothing else: stop where the flag package does.
	s.positional = s.Words
	s.Words = nil
	s.Literal = true
	return nil
}

// scanCommand reads the name of a subcommand.
func (s *Scanner) scanCommand() error {
	if s.fromCommand == nil {
		s.fromCommand = s.Words
	}
	sub := s.Command.Sub(s.take())
	s.line = s.Words
	return s.enter(sub)
}

// checkBypassed looks at the first word after a flag that chose a default command.
// If the word names one of that command's siblings, the user may have meant the sibling.
func (s *Scanner) checkBypassed(word string) error {
	bypassed := s.bypassed
	s.bypassed = nil

	isOwnCommand := s.Command.Sub(word) != nil && len(s.shape.Args) == 0
	if s.Literal || isOwnCommand {
		return nil
	}
	for _, c := range bypassed {
		if isCommand(c.Sub(word)) {
			return s.emit(Step{Kind: CommandAsArg, Command: c, Name: s.bypassedBy, Value: word})
		}
	}
	return nil
}

// isArgument reports whether a word that looks like an unknown flag is the next argument.
func (s *Scanner) isArgument(word string) bool {
	return s.wantsArgument() && isNegativeNumber(word) || s.passesThrough()
}

// passesThrough reports whether the next argument takes any word that is no flag of ours.
func (s *Scanner) passesThrough() bool {
	return s.wantsArgument() && s.shape.Args[s.NextArg].Passthrough
}

func isNegativeNumber(word string) bool {
	digits := strings.TrimPrefix(word[1:], ".")
	return digits != "" && '0' <= digits[0] && digits[0] <= '9'
}

// scanArgument gives the next word to the next argument.
func (s *Scanner) scanArgument() error {
	arg := s.shape.Args[s.NextArg]
	step := Step{Kind: SetArg, Arg: s.NextArg, Value: s.take()}
	s.positional = append(s.positional, step.Value)
	s.hasArg = true
	if !s.Literal && isCommand(s.Command.Sub(step.Value)) {
		s.swallowed = Swallowed{step.Value, step.Arg}
	}
	if arg.Passthrough {
		s.Literal = true
	}

	if !arg.List {
		s.NextArg++
		return s.emit(step)
	}

	// In "cp SRC... DEST", a word is for SRC only once another follows it.
	s.held = append(s.held, s.locate(step))
	argsAfterSlice := len(s.shape.Args) - s.NextArg - 1
	if len(s.held) <= argsAfterSlice {
		return nil
	}
	oldest := s.held[0]
	s.held = s.held[1:]
	s.sliceFilled = true
	return s.visit(oldest)
}

// releaseHeld gives the words that were held back to the arguments after a slice. If
// there are too few, a slice that needs one comes first, so that the last is missed.
func (s *Scanner) releaseHeld() error {
	if len(s.held) == 0 {
		return nil
	}
	if s.sliceFilled || !s.shape.Args[s.NextArg].Required {
		s.NextArg++
	}
	for _, step := range s.held {
		step.Arg = s.NextArg
		s.NextArg++
		if err := s.visit(step); err != nil {
			return err
		}
	}
	s.held = nil
	return nil
}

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
