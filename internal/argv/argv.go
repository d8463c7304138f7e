// Package argv is the grammar of a command line. It turns words into steps, and
// knows of a program only what a Command tells it. Parse acts on the steps, and
// completion follows them.
package argv

import (
	"slices"
	"strings"

	"github.com/flagbind/flagbind/internal/prose"
)

// A Command is the program, one of its commands, or a help topic.
type Command interface {
	Shape() Shape
	// Flag finds a flag of the command or of one around it.
	Flag(name string) (f Flag, ok bool)
	// ListedFlags returns the names of those flags that help shows.
	ListedFlags() []string
	// Sub finds a subcommand or a topic by any of its names, or returns nil.
	Sub(name string) Command
	// Default returns the default subcommand, or nil.
	Default() Command
}

// isCommand reports whether c is neither nil nor a topic.
func isCommand(c Command) bool { return c != nil && !c.Shape().Topic }

// takesWord reports whether c, which may be nil, has a use for a word that is not a flag.
func takesWord(c Command, word string) bool {
	if c == nil {
		return false
	}
	return len(c.Shape().Args) > 0 || c.Sub(word) != nil || takesWord(c.Default(), word)
}

// A Shape is what a command takes besides flags.
type Shape struct {
	Args        []Arg
	Root        bool
	Topic       bool
	HasSubs     bool // commands or topics
	HasCommands bool // not only topics
	KeepsRest   bool // if it has no arguments or commands, a word ends the flags and is no mistake
	Runs        bool // it has a use even if none of its commands is named
	GNU         bool // the program has the grammar of getopt_long

	// Withholds reports whether a name is that of a setting with no flag. It may be nil.
	Withholds func(name string) bool
}

// leavesWords reports whether a word that is no flag is left for the program to read.
func (s Shape) leavesWords() bool { return s.KeepsRest && !s.HasCommands && len(s.Args) == 0 }

// An Arg is a positional argument.
type Arg struct{ Required, List, Passthrough bool }

// A Flag is how a flag is typed.
type Flag struct {
	Alone bool // it never takes the next word
	// OnlyShort says that the name is the shorthand of a flag with another name.
	OnlyShort bool
	// Takes reports whether a flag that stands alone could have a value after "=".
	// It is nil if a value that lacks the "=" need not be reported.
	Takes func(value string) bool
}

// A Kind is a sort of Step.
type Kind uint8

// The steps, and then the mistakes.
const (
	SetFlag Kind = iota // flag Name gets Value
	SetArg              // argument Arg gets Value
	Enter               // the words from here on belong to Command
	Help                // the help of Command is asked for, by flag Name or else by the word help
	// CommandAsArg is a warning. Flag Name led into a default command, which is
	// about to take Value as an argument, though Value also names a command of Command.
	CommandAsArg

	BadSyntax       // Value is no way to write a flag
	UnknownFlag     // there is no flag Name
	OneDash         // the long flag Name has one dash, which starts shorthands in this grammar
	MissingValue    // the line ends after flag Name
	DetachedValue   // Value seems meant for flag Name, which stands alone
	TypographicDash // Value is flag Name, as a word processor writes it
	UnknownCommand  // Value is no command of Command
	UnknownTopic    // Value, after help, is neither that nor a topic
	ExtraArgument   // nothing takes Value
	MissingArgument // argument Arg must come before a command
	MissingCommand
)

// A Step is one thing that a command line says, or one mistake in it.
type Step struct {
	Kind     Kind
	Command  Command
	Name     string
	Value    string
	Word     string // all of the word, for an UnknownFlag
	Arg      int
	Alone    bool     // the flag was given no value, and Value is "true"
	HasValue bool     // an UnknownFlag has one, after an equals sign or as the next word
	TookFlag bool     // Value is the next word, though that is a flag itself
	Glued    bool     // Value follows the shorthand in its word, with no equals sign
	Before   []string // the words from the name of Command up to the one that holds Value

	Swallowed Swallowed
}

// Swallowed is the name of a subcommand that an argument before the subcommands has taken. It is zero for none.
type Swallowed struct {
	Word string
	Arg  int
}

// TypographicDashes are what word processors and web pages make of - and --.
const TypographicDashes = "\u2010\u2011\u2012\u2013\u2014\u2015\u2212\ufe63\uff0d"

// A FlagWord is a word of the form -name, --name or either with =value.
type FlagWord struct {
	Dashes, Name, Value string
	HasValue            bool
	Glued               bool // it is a shorthand, and no = comes before its value
}

// IsFlag reports whether a word has the form of a flag.
func IsFlag(word string) bool { return len(word) > 1 && word[0] == '-' }

// Split takes apart a word that IsFlag.
func Split(word string) FlagWord {
	w := FlagWord{Dashes: word[:1]}
	if word[1] == '-' {
		w.Dashes = word[:2]
	}
	w.Name, w.Value, w.HasValue = strings.Cut(word[len(w.Dashes):], "=")
	return w
}

func isHelp(name string) bool { return name == "h" || name == "help" }

// knowsFlag reports whether c has a flag of that name, or takes it as asking for help.
func knowsFlag(c Command, name string) bool {
	_, ok := c.Flag(name)
	return ok || isHelp(name)
}

// isCluster reports whether w is a run of shorthands of which only the last takes a value.
func isCluster(c Command, w FlagWord) bool {
	if w.Dashes != "-" || w.Name == "" {
		return false
	}
	previousTakesValue := false
	for _, letter := range w.Name {
		if previousTakesValue || !knowsFlag(c, string(letter)) {
			return false
		}
		f, ok := c.Flag(string(letter))
		previousTakesValue = ok && !f.Alone
	}
	return !isTypoOfLongFlag(c, w.Name)
}

// splitCluster returns the shorthands of a word that isCluster. The last has its value.
func splitCluster(w FlagWord) (shorthands []FlagWord) {
	for _, letter := range w.Name {
		shorthands = append(shorthands, FlagWord{Name: string(letter)})
	}
	last := &shorthands[len(shorthands)-1]
	last.Value = w.Value
	last.HasValue = w.HasValue
	return shorthands
}

// isTypoOfLongFlag is for a program with so many shorthands that -asna reads as
// a cluster when -asan was meant.
func isTypoOfLongFlag(c Command, name string) bool {
	const shortestTypo = 4
	if len(name) < shortestTypo {
		return false
	}
	return slices.ContainsFunc(c.ListedFlags(), func(long string) bool {
		return prose.OneEditApart(name, long)
	})
}
