// Package addon holds what the root package shares with the subpackages of this
// module, and with nobody else. It has declarations and no logic.
package addon

import "flag"

// A Host is what a Binding lends to a Source of this module, which asks for it
// with a method For(Host) Source. Such a source reads the program only through its
// description, so that can be an outline, and the struct need not be written first.
type Host struct {
	LookupEnv     func(name string) (string, bool)
	BeforeResolve func(hook func())
	NoArgs        bool
	Warn          func(text string)
	EnvStem       string          // what EnvPrefix puts before each variable, as in "APP_"
	FileFlags     map[string]bool // the names of the flags that name config files; each Source adds its own
}

// LiteralTrue is how a parser that knows says --flag=true to a flag whose value is
// optional. The flag package says "true" both for that and for the flag alone. No
// word of a command line can hold this text.
const LiteralTrue = "\x00true"

// A Command is a node in a tree of commands that another library parses. Bind takes
// the top one in place of a config, and binds the whole tree as one program.
type Command struct {
	Name   string
	Config any
	Flags  *flag.FlagSet
	Subs   []*Command
	Choose func() // set by Bind; it makes this the command that Resolve is about
}
