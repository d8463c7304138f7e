package flagbind

import (
	"flag"
	"reflect"

	"github.com/flagbind/flagbind/internal/model"
)

// A CommandInfo describes the program, a command or a help topic.
type CommandInfo struct {
	Name     string
	Aliases  []string
	Keys     []string // in config files, as for a flag
	Path     string   // as in "go mod tidy"
	Synopsis string   // as in "go mod tidy [flags] <dir>"
	Usage    string   // one line, from the usage tag
	Help     string   // the long description, from the struct's Help method
	Group    string
	Hidden   bool // help leaves it out: it is hidden or deprecated
	Default  bool
	Topic    bool

	Args []*FlagInfo
	// Flags holds the command's own flags in the order of their fields, and then
	// those registered by hand or by an Action. It also accepts its ancestors'.
	Flags []*FlagInfo
	// HelpFlag has the names of -h and --help that no flag has taken, or is nil.
	HelpFlag *FlagInfo
	Commands []*CommandInfo
	Parent   *CommandInfo // nil for the program

	program  *command
	model    *model.Command
	unopened bool
}

// A Shape says how a flag or an argument takes values.
type Shape int

// The shapes of flags and arguments.
const (
	ShapeSingle  Shape = iota // one value
	ShapeSwitch               // none: giving the flag turns it on
	ShapeCounter              // none: each use adds one
	ShapeList                 // any number of items
	ShapeMap                  // any number of key=value pairs
)

// A FlagInfo describes a flag or an argument. None of its text holds a secret;
// only Value, as a [flag.Getter], leads to one.
type FlagInfo struct {
	Name    string
	Short   string
	Aliases []string
	// OldNames holds those of the option was. They still work, but are not to be listed.
	OldNames []string
	// Keys holds its paths in the command's struct, with dots between the steps and
	// the usual one first, which config files may use. It is nil if Name says it all.
	Keys        []string
	Usage       string
	Group       string
	Placeholder string // what help calls the value
	Shape       Shape
	Separator   string  // of a list or a map; "" if a word of the command line is not split
	Default     string  // as declared; "" if there is none worth showing
	Bare        *string // what the flag alone stands for, if its value is optional; "" for a secret
	Choices     []string
	Min, Max    string
	Env         string   // its first variable
	Variables   []string // all that it reads, if it is a secret, with a NAME_FILE, or has several
	Complete    string   // "file", "dir" or ""
	Requires    []string // flags that must come with it
	Excludes    []string // flags of the same command, or of one around it, that must not
	Deprecated  string   // the advice; "" if it is not deprecated

	Arg         bool // it is an argument
	Required    bool // it must be given; with Excludes, it or one of those. In a nil struct, only if that is used
	Hidden      bool // help leaves it out: it is hidden or deprecated
	Secret      bool // it is declared so, or a reference has put a secret into its present value
	Negatable   bool
	Passthrough bool
	Plain       bool // Type is read as its kind is: as a string, a bool or a number

	// Type is the field's type, less any pointer, list or map around it.
	// It is nil if the flag is not a field.
	Type reflect.Type
	// Nesting holds those lists and maps, from the outside in.
	Nesting []Shape
	// Zero is the text of a zero Type, if that is one which flagbind itself parses.
	Zero string
	// Value is the flag's live value, and nil for a HelpFlag.
	Value flag.Value
	// Origin is where that value came from, at the time of the description.
	Origin Origin
	// Fields describes Type, if that is a struct inside lists or maps. They have no Value.
	Fields []*FlagInfo

	field  *model.Field // nil if it is not one
	within *FlagInfo    // the flag that it is one of the Fields of
	// editedDefault is the flag's DefValue, if the program has changed that. It is
	// only for Detail, since it may be words such as "the number of CPUs".
	editedDefault *string
}
