// Package pflagbind binds flagbind's structs to a FlagSet of
// github.com/spf13/pflag, and so to the commands of cobra.
package pflagbind

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"strings"

	"github.com/spf13/pflag"

	"github.com/flagbind/flagbind"
	"github.com/flagbind/flagbind/internal/addon"
)

// Bind is [flagbind.Bind] for a pflag FlagSet. Parse the command line with pflag
// or cobra, not with the Binding, and then call [flagbind.Binding.Resolve] for
// variables, files and checks.
//
// Besides the faults that flagbind.Bind finds, it refuses a name that is already
// on fs, a shorthand that is not ASCII, and what cobra does itself: cmd and arg
// fields, and [flagbind.Version] and other actions. It then changes nothing.
//
// Pflag repeats a refused value in its own error, even that of a secret.
func Bind(fs *pflag.FlagSet, config any, opts ...flagbind.Option) (*flagbind.Binding, error) {
	if fs == nil {
		return flagbind.Bind(nil, config)
	}
	// The fields are bound to a standard FlagSet that nobody parses, and their Values shared with fs.
	t := &target{fs: fs}
	std := flag.NewFlagSet("", flag.ContinueOnError)
	std.SetOutput(t)
	b, err := flagbind.Bind(std, config, append([]flagbind.Option{flagbind.From(t)}, opts...)...)
	if err != nil {
		return nil, err
	}
	if std.Output() != io.Writer(t) { // flagbind.Output has put its own there
		t.out = std.Output()
		std.SetOutput(t)
	}
	for _, f := range b.Describe().Flags {
		t.add(f, std)
	}
	return b, nil
}

// A target is the pflag FlagSet. It poses as a Source with no values, whose
// Check lets it object while Bind can still undo its work.
type target struct {
	fs      *pflag.FlagSet
	out     io.Writer // for warnings; nil for that of fs
	setting bool      // pflag is setting a flag, and gives its own warning if that is deprecated
}

func (t *target) Write(p []byte) (int, error) {
	if t.setting {
		return len(p), nil
	} else if t.out != nil {
		return t.out.Write(p)
	}
	return t.fs.Output().Write(p)
}

func (t *target) For(addon.Host) flagbind.Source { return t }

func (*target) Load(*flagbind.CommandInfo) ([]flagbind.Entry, bool, error) { return nil, false, nil }

func (t *target) Check(root *flagbind.CommandInfo) error {
	var errs []error
	fault := func(format string, args ...any) { errs = append(errs, fmt.Errorf(format, args...)) }
	for _, c := range root.Open().Commands {
		fault("command %s: with pflag, commands are cobra's job", c.Name)
	}
	for _, arg := range root.Args {
		fault("argument %s: with pflag, arguments are cobra's job", arg.Label())
	}
	taken := map[pflag.NormalizedName]string{}
	for _, f := range root.Flags {
		if f.Type == nil {
			fault("flag --%s comes from an option: with pflag, version and completion are cobra's job", f.Name)
		}
		for _, name := range longNames(f) {
			normal := t.fs.GetNormalizeFunc()(t.fs, name)
			if t.fs.Lookup(name) != nil {
				fault("flag --%s is already on the FlagSet", name)
			} else if other, ok := taken[normal]; ok {
				fault("flags --%s and --%s are one name to this FlagSet", other, name)
			}
			taken[normal] = name
		}
		if short := shorthand(f); len(short) > 1 {
			fault("shorthand -%s of --%s is not ASCII, as pflag needs", short, f.Name)
		} else if other := t.fs.ShorthandLookup(short); other != nil {
			fault("shorthand -%s of --%s is already taken by --%s", short, f.Name, other.Name)
		}
	}
	return errors.Join(errs...)
}

func longNames(f *flagbind.FlagInfo) []string {
	names := append([]string{f.Name}, f.Aliases...)
	if f.Negatable {
		names = append(names, "no-"+f.Name)
	}
	return names
}

// shorthand lets a flag with a one-letter name be typed with one dash, as it is without pflag.
func shorthand(f *flagbind.FlagInfo) string {
	if f.Short == "" && len(f.Name) == 1 {
		return f.Name
	}
	return f.Short
}

// add registers a flag. Pflag has no aliases, so each further name is a flag of its own.
func (t *target) add(f *flagbind.FlagInfo, std *flag.FlagSet) {
	var main *pflag.Flag
	for i, name := range longNames(f) {
		v := &value{Getter: std.Lookup(name).Value.(flag.Getter), target: t, info: f, main: main}
		pf := &pflag.Flag{Name: name, Value: v, Deprecated: f.Deprecated, Hidden: f.Hidden}
		switch {
		case i == 0:
			main = pf
			plain := *f
			plain.Default, plain.Bare = "", nil // pflag adds them
			pf.Shorthand, pf.Usage, pf.DefValue = shorthand(f), plain.Detail()+keysOf(f), f.Default
		case i <= len(f.Aliases):
			pf.Usage = "the same as --" + f.Name
		default:
			pf.Usage = "the opposite of --" + f.Name
		}
		switch f.Shape {
		case flagbind.ShapeSwitch:
			pf.NoOptDefVal = "true"
		case flagbind.ShapeCounter:
			pf.NoOptDefVal = increment
		case flagbind.ShapeList, flagbind.ShapeMap:
			pf.Value = repeatable{v}
		}
		if f.Bare != nil {
			pf.NoOptDefVal = alone(f)
		}
		t.fs.AddFlag(pf)
	}
}

// keysOf lists the fields of a struct in a list or a map, a line each.
func keysOf(f *flagbind.FlagInfo) (text string) {
	for _, field := range f.Fields {
		if !field.Hidden {
			text += strings.TrimRight("\n  "+field.Label()+"  "+field.Detail(), " ") + keysOf(field)
		}
	}
	return text
}

// alone returns what pflag is to give a flag whose value is optional, and to show for it.
func alone(f *flagbind.FlagInfo) string {
	if *f.Bare == "" { // which to pflag would mean that the value is needed
		return "<default>"
	}
	return *f.Bare
}

// increment is the value of a bare counter that pflag's help takes for granted.
const increment = "+1"

// A value is a field's flag.Value as a pflag.Value.
type value struct {
	flag.Getter
	target *target
	info   *flagbind.FlagInfo
	main   *pflag.Flag // the flag that this is another name of, or nil
}

func (v *value) Set(text string) error {
	if v.info.Shape == flagbind.ShapeCounter && text == increment {
		text = "true"
	} else if v.info.Bare != nil && text == alone(v.info) {
		text = "true"
	} else if v.info.Bare != nil && text == "true" {
		text = addon.LiteralTrue
	}
	v.target.setting = true
	defer func() { v.target.setting = false }()
	err := v.Getter.Set(text)
	if err == nil && v.main != nil {
		v.main.Changed = true // pflag marks only the name that was typed
	}
	return err
}

// Type names the value in help.
func (v *value) Type() string {
	switch v.info.Shape {
	case flagbind.ShapeSwitch:
		return "bool"
	case flagbind.ShapeCounter:
		return "count"
	}
	if v.info.Secret && v.info.Placeholder == "string" {
		return "secret" // or GetString would hand out the mask as the value
	}
	return v.info.Placeholder
}

// A repeatable is a value that cobra goes on completing after its first use.
type repeatable struct{ *value }

// GetSlice is the method that cobra looks for. It returns the whole value as one
// item, since cobra does not read it.
func (r repeatable) GetSlice() []string { return []string{r.String()} }
