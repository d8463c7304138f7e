// Package argv is the grammar of a command line. It turns words into steps, and
// knows of a program only what a Command tells it. Parse acts on the steps, and
// completion follows them.
package argv

import "strings"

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

// A Shape is what a command takes besides flags.
type Shape struct {
	Args      []Arg
	Root      bool
	Topic     bool
	HasSubs   bool // commands or topics
	Branches  bool // commands
	KeepsRest bool // if it has no arguments or commands, a word ends the flags and is no mistake
	Runs      bool // it has a use even if none of them is named
}

// An Arg is a positional argument.
type Arg struct{ Required, List, Passthrough bool }

// A Flag is how a flag is typed.
type Flag struct {
	Alone bool // it never takes the next word
	// Takes reports whether a flag that stands alone could have a value after "=".
	// It is nil if nobody minds a value that has come loose.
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
	// Shadowed warns that Value, about to be an argument of a default command that
	// flag Name led into, names a command of Command too.
	Shadowed

	BadSyntax       // Value is no way to write a flag
	UnknownFlag     // there is no flag Name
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
	Kind    Kind
	Command Command
	Name    string
	Value   string
	Arg     int
	Alone   bool     // the flag was given no value, and Value is "true"
	Before  []string // the words from the name of Command up to the one that holds Value
}

// TypographicDashes are what word processors and web pages make of - and --.
const TypographicDashes = "\u2010\u2011\u2012\u2013\u2014\u2015\u2212\ufe63\uff0d"

// A FlagWord is a word of the form -name, --name or either with =value.
type FlagWord struct {
	Dashes, Name, Value string
	HasValue            bool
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
