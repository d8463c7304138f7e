// Package door is the one way in which the other packages of this module reach
// into a Binding, beyond its public API. Each of them describes its part as an
// Extension, and wraps that in an ordinary option with [Option].
//
// The root package imports this one, so the type of its descriptions cannot be
// named here. It is the type parameter Info, and is always *flagbind.CommandInfo.
package door

import (
	"flag"
	"io/fs"
	"reflect"

	"github.com/flagbind/flagbind/internal/codec"
	"github.com/flagbind/flagbind/internal/model"
	"github.com/flagbind/flagbind/internal/origin"
	"github.com/flagbind/flagbind/internal/resolve"
	"github.com/flagbind/flagbind/internal/secret"
	"github.com/flagbind/flagbind/internal/state"
	"github.com/flagbind/flagbind/internal/tree"
)

// An Extension takes part in Bind and Resolve. Any of its fields may be left out.
// The descriptions that it gets are outlines: it opens the commands that it needs.
type Extension[Info any] struct {
	// Commands stands for a tree of commands that another library parses. Bind binds
	// their structs as subcommands, and leaves the command line to that library.
	Commands *Command

	// Check is called by Bind, unless the struct itself has a fault.
	// An error makes Bind fail, and leave all as it was.
	Check func(host Host, root Info) error

	// BeforeResolve is called at the start of each Resolve.
	BeforeResolve func()

	// Load is called by Resolve, as that of a flagbind.Source is. It returns the top
	// layer first. The struct has not been written yet, so it asks peek for values.
	Load func(chosen Info, peek Peek) (layers []Layer, found bool, err error)
	// Fallback says that Load is called only if no other source has found anything.
	Fallback bool
	// FileFlag is the name of the flag that tells Load which files to read.
	FileFlag string
	// Decoder says that Load has the program's own decoder read the files.
	Decoder *Decoder
}

// A Decoder is what Bind needs to know of the program's own. With one, Bind accepts any field.
type Decoder struct {
	// Keeps reports whether a field of a type is the decoder's alone, though a flag could hold it.
	Keeps func(typ reflect.Type, in model.Scope, hasParser func(reflect.Type) bool) bool
	// Bound is called when Bind has succeeded, and the struct holds its defaults.
	Bound func(*state.Instance, *model.Command)
}

// Option returns a flagbind.Option that adds an Extension. It calls extend for
// each Bind, so that no two Bindings share what an Extension remembers.
//
//	door.Option[flagbind.Option](func() door.Extension[*flagbind.CommandInfo] { ... })
//
// A flagbind.Option is a function of an unexported type. The compiler infers that
// type as T, which lets this package call its method Extend with no type assertion.
func Option[O ~func(T), T interface{ Extend(Extension[Info]) }, Info any](extend func() Extension[Info]) O {
	return func(options T) { options.Extend(extend()) }
}

// FieldOf returns the declaration behind a *flagbind.FlagInfo, or nil if that is not a field.
// It reaches the root as Option does.
//
//	door.FieldOf[flagbind.Option](info)
func FieldOf[O ~func(T), T interface{ FieldOf(Flag) *model.Field }, Flag any](info Flag) *model.Field {
	var none T
	return none.FieldOf(info)
}

// CommandOf is FieldOf for a *flagbind.CommandInfo.
func CommandOf[O ~func(T), T interface{ CommandOf(Info) *model.Command }, Info any](
	info Info,
) *model.Command {
	var none T
	return none.CommandOf(info)
}

// HostOf returns the Host of a *flagbind.Binding.
func HostOf[O ~func(T), T interface{ HostOf(Binding) Host }, Binding any](b Binding) Host {
	var none T
	return none.HostOf(b)
}

// A Host is what a Binding tells its Extensions of itself.
type Host struct {
	LookupEnv  func(name string) (string, bool)
	WarnOnce   func(text string) // is Warn, but not again for the same text
	Home       func() string     // the home directory, or ""
	Warn       func(text string)
	Secrets    func() secret.Names // for Load, which must keep them out of its messages
	EnvStem    string              // what EnvPrefix puts before each variable, as in "APP_"
	NoArgs     bool                // the option of that name was given
	CustomHelp bool                // so was that one
	FileFlags  []string            // the FileFlag of each Extension that has one
	FilesRead  *[]FileRead         // by all the Extensions, so far in this Resolve

	// FlagSets returns those of the chosen command and of the commands around it.
	FlagSets func() []*flag.FlagSet
	// Choose makes one of the Commands the one that Resolve is about.
	Choose func(*Command)
}

// A FieldValue is the flag.Value that Bind or Define has made for a field.
type FieldValue interface{ Variable() Variable }

// A Variable is the field behind a FieldValue.
type Variable struct {
	Value reflect.Value
	Given bool // a flag, a variable or a source has set it
}

// A Mirror is a flag.Value that stands for one of another library's.
type Mirror interface{ Mirrored() flag.Value }

// A FileRead is a config file that has had its say.
type FileRead struct {
	Path      string
	Info      fs.FileInfo // nil if it has none
	Ignored   []string    // the keys that were passed over
	ByDecoder bool
}

// A Command is a node in a tree of commands that another library parses.
// The top one is the program itself, whose config and FlagSet are given to Bind.
type Command struct {
	Name   string
	Config any
	Flags  *flag.FlagSet
	Subs   []*Command

	// Below has the flags of the running command, if that is below this one and has no struct. It may be nil.
	Below *flag.FlagSet
}

// A Peek returns what a Resolve has found for a flag so far.
// It returns false for a flag that is not a field.
type Peek func(flag.Value) (Pending, bool)

// Pending is the value that a field is about to get.
type Pending struct {
	Value any    // as flag.Getter returns it
	Text  string // as flag.Value prints it
	Given bool   // it is not the default

	Defaults []string // of a merged list, the items of the default that it starts with
}

// A Layer is the values of one file, or of one call of an outside Source.
type Layer struct {
	Flags     []Entry
	Variables []Entry // each stands in for the environment variable of its Name

	Unread resolve.Unread     // what an error has kept it from setting
	Apply  func(*resolve.Run) // is for values that are no trees; may be nil
}

// An Entry is one value.
type Entry struct {
	Name   string     // of the flag or the variable
	Flag   flag.Value // nil for a variable
	Value  *tree.Node
	Err    error // why there is no Value
	Origin origin.Origin
	Format string // of its file, or ""
	// Unread is called for a variable if all went well and no field has asked for it. It may be nil.
	Unread   func()
	Expander codec.Expander // nil unless the Value has references to replace

	SkipsUnknown bool // an unknown key of an element gets only a warning
}

// LiteralTrue is how a parser that knows the difference says --flag=true to a flag
// whose value is optional. A flag.Value has only Set to go by, and the flag package
// passes it "true" both for that and for the flag alone. No word of a command line
// can hold this text.
const LiteralTrue = "\x00true"

// Reset is what the Set method of a field's flag.Value is given to return that field to its default.
const Reset = "\x00reset"
