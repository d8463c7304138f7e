package pflags

import (
	"flag"
	"strings"

	"github.com/spf13/pflag"

	"github.com/flagbind/flagbind"
	"github.com/flagbind/flagbind/internal/addon"
)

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
func (s *Set) add(f *flagbind.FlagInfo, b *flagbind.Binding, output *Output) {
	var main *pflag.Flag
	for i, name := range longNames(f) {
		v := &value{Getter: s.Std.Lookup(name).Value.(flag.Getter), output: output, binding: b, info: f, main: main}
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
		s.Target.AddFlag(pf)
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
	output  *Output
	binding *flagbind.Binding
	info    *flagbind.FlagInfo
	main    *pflag.Flag // the flag that this is another name of, or nil
}

func (v *value) Set(text string) error {
	if v.info.Shape == flagbind.ShapeCounter && text == increment {
		text = "true"
	} else if v.info.Bare != nil && text == alone(v.info) {
		text = "true"
	} else if v.info.Bare != nil && text == "true" {
		text = addon.LiteralTrue
	}
	v.output.muted = true
	defer func() { v.output.muted = false }()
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

func (v *value) own() *value { return v }

// A repeatable is a value that cobra goes on completing after its first use.
type repeatable struct{ *value }

// GetSlice is the method that cobra looks for. It returns the whole value as one
// item, since cobra does not read it.
func (r repeatable) GetSlice() []string { return []string{r.String()} }
