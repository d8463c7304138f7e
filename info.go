package flagbind

import (
	"flag"
	"reflect"
)

// A CommandInfo describes the program, a command or a help topic.
type CommandInfo struct {
	Name     string
	Aliases  []string
	Path     string // as in "go mod tidy"
	Synopsis string // as in "go mod tidy [flags] <dir>"
	Usage    string // one line, from the usage tag
	Help     string // the long description, from the struct's Help method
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
	Name        string
	Short       string
	Aliases     []string
	Usage       string
	Group       string
	Placeholder string // what help calls the value
	Shape       Shape
	Separator   string // of a list or a map; "" if its text is not split
	Default     string // as declared; "" if there is none worth showing
	Choices     []string
	Min, Max    string
	Env         string
	Complete    string   // "file", "dir" or ""
	Requires    []string // flags that must come with it
	Excludes    []string // flags of the same command that must not
	Deprecated  string   // the advice; "" if it is not deprecated

	Arg         bool // it is an argument
	Required    bool // it must be given; with Excludes, it or one of those
	Hidden      bool // help leaves it out: it is hidden or deprecated
	Secret      bool
	Negatable   bool
	Passthrough bool

	// Type is the field's type, less any pointer, list or map around it.
	// It is nil if the flag is not a field.
	Type reflect.Type
	// Value is the flag's live value, and nil for a HelpFlag.
	Value flag.Value
	// Origin is where that value came from, at the time of the description.
	Origin Origin
}
