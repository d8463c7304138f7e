package flagbind

import (
	"flag"
	"reflect"
	"strconv"
	"strings"

	"github.com/flagbind/flagbind/internal/codec"
	"github.com/flagbind/flagbind/internal/model"
	"github.com/flagbind/flagbind/internal/prose"
	"github.com/flagbind/flagbind/internal/tag"
)

// A CommandInfo describes the program, a command or a help topic.
type CommandInfo struct {
	Name     string
	Aliases  []string
	Keys     []string // in config files, as for a flag
	Path     string   // as in "go mod tidy"
	Synopsis string   // as in "vc remote add --kind string [flags] <name>", with what must be given
	Usage    string   // one line, from the usage tag
	Help     string   // the long description, from the struct's Help method
	Notes    []Note   // from its Notes method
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

	program      *command
	model        *model.Command
	unopened     bool
	tiedSynopsis string // for a page that must not part a flag from its value
	listedUnder  string // in an expanded list, the words before its name
}

// A Note is a titled text that follows the flags, in help and in manuals. The struct
// of the program, of a command or of a topic gives its own with the method
//
//	Notes() []flagbind.Note
//
// Text is laid out as that of a Help method is. A Note with no text is not shown.
type Note struct{ Title, Text string }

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
	NoFlag      bool // it is on no FlagSet: only a variable or a source can set it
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

// Label returns the left column of the flag's row in help, such as
// "-p, --port int", "--[no-]cache" or, for an argument, "<file>" or "[file...]".
// For one of a flag's Fields, it is such as "port=int", and with NoFlag such as "APP_TOKEN string".
func (f *FlagInfo) Label() string {
	name, value := f.labelParts()
	return name + value
}

// labelParts returns the label as its names, and what stands for the value.
func (f *FlagInfo) labelParts() (name, value string) {
	switch {
	case f.within != nil:
		return f.fieldLabel()
	case f.Arg:
		return f.argLabel(), ""
	case f.NoFlag && f.field != nil && f.Shape == ShapeSwitch:
		return f.field.Handle(), " bool"
	case f.NoFlag && f.field != nil:
		return f.field.Handle(), " " + f.Placeholder
	case f.Placeholder == "" || f.Shape == ShapeSwitch || f.Shape == ShapeCounter:
		return f.dashedNames(), ""
	case f.Bare != nil:
		return f.dashedNames(), "[=" + f.Placeholder + "]"
	}
	return f.dashedNames(), " " + f.Placeholder
}

func (f *FlagInfo) argLabel() string {
	more := ""
	if f.Shape == ShapeList {
		more = "..."
	}
	if f.Required {
		return "<" + f.Placeholder + ">" + more
	}
	return "[" + f.Placeholder + more + "]"
}

func (f *FlagInfo) dashedNames() string {
	var names []string
	if f.Short != "" {
		names = append(names, "-"+f.Short)
	}
	switch {
	case f.Negatable && tag.IsShort(f.Name):
		names = append(names, "-"+f.Name, "--no-"+f.Name)
	case f.Negatable:
		names = append(names, "--[no-]"+f.Name)
	default:
		names = append(names, prose.Dashed(f.Name))
	}
	return strings.Join(append(names, dashAll(f.Aliases)...), ", ")
}

// fieldLabel is labelParts for a field of an element.
func (f *FlagInfo) fieldLabel() (key, value string) {
	key = f.usualKey()
	for outer := f.within; outer.within != nil; outer = outer.within {
		step := "[]."
		if outer.Shape == ShapeMap {
			step = ".<name>."
		}
		key = outer.usualKey() + step + key
	}
	switch {
	case f.Fields != nil:
		return key, ""
	case f.Shape == ShapeSwitch:
		return key + "=bool", ""
	case f.Shape == ShapeCounter:
		return key + "=int", ""
	}
	return key, "=" + f.Placeholder
}

func (f *FlagInfo) usualKey() string {
	if len(f.Keys) > 0 {
		return f.Keys[0]
	}
	return f.Name
}

// Detail returns the right column of the flag's row in help: its usage, then its choices, limits
// and default in parentheses, then its variable. If the usage goes on with a list, they come before that.
func (f *FlagInfo) Detail() string {
	var remark string
	if notes := f.notes(); notes != nil {
		remark += " (" + strings.Join(notes, "; ") + ")"
	}
	if variables := f.variablesToList(); len(variables) > 0 {
		remark += " [$" + strings.Join(variables, ", $") + "]"
	}
	return strings.TrimSpace(prose.WithRemark(f.Usage, remark))
}

// variablesToList returns those that the Label does not show.
func (f *FlagInfo) variablesToList() []string {
	variables := f.Variables
	if len(variables) == 0 {
		variables = []string{f.Env}
	}
	switch {
	case f.Env == "":
		return nil
	case f.NoFlag:
		return variables[1:]
	}
	return variables
}

// notes returns what help says of the flag in parentheses.
func (f *FlagInfo) notes() (notes []string) {
	note := func(text string) { notes = append(notes, text) }
	excluded := f.listOthers("or", f.Excludes)
	takesSeveral := f.Shape == ShapeList || f.Shape == ShapeMap

	required := "required"
	if f.field != nil && f.field.Struct.NilSection() != nil {
		required += " only with other " + f.field.Struct.NilSection().Label() + " settings"
	}
	if f.Required && excluded != "" {
		note(required + ", or else " + excluded)
	} else if f.Required && !f.Arg {
		note(required)
	}

	if f.Choices != nil {
		note(choicesNote(f.Choices, f.Shape))
	}
	if f.Min != "" || f.Max != "" {
		note(codec.DescribeBounds(f.Min, f.Max))
	}

	if f.within != nil && f.Fields != nil && f.Shape == ShapeList {
		note("a list, for config files")
	} else if f.Shape == ShapeCounter || takesSeveral && f.Separator == "" && !f.Arg && !f.NoFlag {
		note("repeatable")
	}

	if f.field != nil && f.field.Has(tag.Merge) {
		note("adds to what is set elsewhere")
	}
	if f.Requires != nil {
		note("needs " + f.listOthers("and", f.Requires))
	}
	if !f.Required && excluded != "" {
		note("not with " + excluded)
	}
	if f.Bare != nil && *f.Bare != "" && f.within == nil {
		note(quoteIfOdd(*f.Bare) + " if given alone")
	}
	if f.editedDefault != nil && *f.editedDefault != "" {
		note("default " + *f.editedDefault)
	} else if f.editedDefault == nil && f.Default != "" {
		note("default " + quoteIfOdd(f.Default))
	}
	return notes
}

func choicesNote(choices []string, shape Shape) string {
	if shape == ShapeList || shape == ShapeMap {
		return "any of " + strings.Join(choices, ", ")
	}
	return "one of " + strings.Join(choices, ", ")
}

// listOthers lists flags beside f. The fields of an element have no dashes.
func (f *FlagInfo) listOthers(conjunction string, names []string) string {
	if f.within != nil {
		return prose.List(conjunction, names...)
	}
	labels := dashAll(names)
	for i := 0; i < len(names) && f.field != nil && f.field.Struct.Command != nil; i++ {
		if other := f.field.Struct.Command.FlaglessNamed(names[i]); other != nil {
			labels[i] = other.Handle()
		}
	}
	return prose.List(conjunction, labels...)
}

// Label returns the left column of the command's row in help: its names. In the
// Sections of a command further up, it is the words that lead to it, as in "remote add".
func (c *CommandInfo) Label() string {
	if c.listedUnder != "" {
		return c.listedUnder + " " + c.Name
	}
	return strings.Join(append([]string{c.Name}, c.Aliases...), ", ")
}

// Detail returns the right column of the command's row in help.
func (c *CommandInfo) Detail() string {
	if !c.Default {
		return c.Usage
	}
	remark := " (default)"
	if c.listedUnder != "" {
		remark = " (default for " + c.Parent.Name + ")"
	}
	return strings.TrimSpace(prose.WithRemark(c.Usage, remark))
}

func dashAll(names []string) (dashed []string) {
	for _, name := range names {
		dashed = append(dashed, prose.Dashed(name))
	}
	return dashed
}

// quoteIfOdd quotes text whose ends or contents would be unclear without.
func quoteIfOdd(text string) string {
	if strings.ContainsAny(text, " ;()") || !strconv.CanBackquote(text) || strings.TrimSpace(text) != text {
		return strconv.Quote(text)
	}
	return text
}
