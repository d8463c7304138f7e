package pflags

import (
	"flag"
	"reflect"
	"strings"
	"time"

	"github.com/spf13/pflag"

	"github.com/flagbind/flagbind"
	"github.com/flagbind/flagbind/internal/door"
)

// bareValue returns what pflag is to give a flag whose value is optional, and to show for it.
func bareValue(f *flagbind.FlagInfo) string {
	if *f.Bare == "" { // To pflag, an empty one would mean that the value is needed.
		return "<default>"
	}
	return *f.Bare
}

// increment is the value of a bare counter that pflag's help takes for granted.
const increment = "+1"

// A value is a field's flag.Value as a pflag.Value.
type value struct {
	flag.Getter
	program *Program
	info    *flagbind.FlagInfo
	main    *pflag.Flag // the flag that this is another name of, or nil

	flag       *pflag.Flag
	atDefValue bool // the last Set was given the flag's DefValue
}

func (v *value) Set(text string) error {
	v.program.warnings.muted = v.info.Deprecated != ""
	defer func() { v.program.warnings.muted = false }()

	if v.main != nil {
		valueOf(v.main).finishReset()
		valueOf(v.main).atDefValue = false
	}
	v.finishReset()
	v.atDefValue = text == v.flag.DefValue
	if v.atDefValue && v.isOnlyAReset() {
		v.reset()
		return nil
	}

	err := v.Getter.Set(v.forFlagPackage(text))
	if err != nil && v.atDefValue { // Not every default parses back from how it prints.
		v.reset()
		return nil
	}
	if err == nil && v.main != nil {
		v.main.Changed = true // Pflag marks only the name that was typed.
	}
	return err
}

// forFlagPackage returns what the flag package would pass to Set where pflag passes text.
func (v *value) forFlagPackage(text string) string {
	switch f := v.info; {
	case f.Shape == flagbind.ShapeCounter && text == increment:
		return "true"
	case f.Bare != nil && text == bareValue(f):
		return "true"
	case f.Bare != nil && text == "true":
		return door.LiteralTrue
	}
	return text
}

// String prints a duration so that GetDuration and viper can read it: as 48h0m0s, and not as 2d.
func (v *value) String() string {
	text := v.Getter.String()
	if v.Type() != "duration" {
		return text
	}
	if _, err := time.ParseDuration(text); err == nil {
		return text
	}
	if d, err := flagbind.ParseDuration(text); err == nil || text == "" { // An unset pointer has no text.
		return d.String()
	}
	return text
}

// Type names the value in help.
func (v *value) Type() string { return v.info.Value.(pflag.Value).Type() }

// A repeatable is a value that cobra goes on completing after its first use.
type repeatable struct{ *value }

// GetSlice is the method that cobra looks for. It returns the whole value as one
// item, since cobra does not read it.
func (r repeatable) GetSlice() []string { return []string{r.String()} }

// valueOf returns the value behind a flag, or nil if that is not a field.
func valueOf(f *pflag.Flag) *value {
	switch v := f.Value.(type) {
	case *value:
		return v
	case repeatable:
		return v.value
	}
	return nil
}

// BindingOf returns the Binding that a flag came from, or nil.
func BindingOf(f *pflag.Flag) *flagbind.Binding {
	if v := valueOf(f); v != nil {
		return v.program.Binding
	}
	return nil
}

// Pflag has no method that resets a flag. Programs and their tests write this:
//
//	f.Value.Set(f.DefValue)
//	f.Changed = false
//
// A list is then back at its default only by its next use, or by the next Resolve.

// noValue is the DefValue of a flag whose unset state has no text. Pflag's help leaves it out.
const noValue = "<nil>"

// defValue returns a text that Set takes, and that pflag's help shows only if it is a declared default.
func defValue(f *flagbind.FlagInfo) string {
	isText := f.Plain && f.Type.Kind() == reflect.String && f.Choices == nil
	isCollection := f.Shape == flagbind.ShapeList || f.Shape == flagbind.ShapeMap
	switch {
	case f.Default != "":
		return f.Default
	case isCollection && f.Separator == "": // An empty text may be an item, or be refused.
		return noValue
	case isCollection, isText:
		return ""
	case f.Choices == nil && (f.Zero == "0" || f.Zero == "false"):
		return f.Zero
	}
	return noValue
}

// isOnlyAReset reports whether a flag's DefValue cannot be meant as a value.
func (v *value) isOnlyAReset() bool {
	return v.flag.DefValue == noValue || door.FieldOf[flagbind.Option](v.info).DefaultHasPassword
}

func (v *value) reset() {
	v.atDefValue = false
	_ = v.info.Value.Set(door.Reset) // It cannot fail.
}

// finishReset completes a reset that Set could not tell from a use on the command line.
func (v *value) finishReset() {
	if v.atDefValue && !v.flag.Changed {
		v.reset()
	}
}

// Mirror lets the struct that is about to be bound see the flags of from. Names of
// one letter have to wait: to flag, but not to pflag, they clash with shorthands.
func (s *Set) Mirror(from *pflag.FlagSet) {
	from.VisitAll(func(f *pflag.Flag) {
		if len(f.Name) > 1 {
			s.mirror(f)
		}
	})
}

// Refresh mirrors the flags that from has now, and whether they have been given.
// It also completes the resets of fields.
func (s *Set) Refresh(from *pflag.FlagSet) {
	from.VisitAll(func(f *pflag.Flag) {
		if v := valueOf(f); v != nil {
			v.finishReset()
		}
		s.mirror(f)
	})
	s.Std.VisitAll(func(f *flag.Flag) {
		if m, ok := f.Value.(*mirror); ok && m.Changed {
			_ = s.Std.Set(f.Name, "") // A mirror takes anything.
		}
	})
}

func (s *Set) mirror(f *pflag.Flag) {
	legal := f.Name != "" && f.Name[0] != '-' && !strings.Contains(f.Name, "=")
	if !legal || s.Std.Lookup(f.Name) != nil || s.inherits(f) {
		return
	}
	var v flag.Value = &mirror{f}
	if ours := valueOf(f); ours != nil { // It is a field of another struct.
		v = ours.Getter
	}
	s.Std.Var(v, f.Name, f.Usage)
	s.Std.Lookup(f.Name).DefValue = f.DefValue
	s.mirrored[f.Name] = true
}

// inherits reports whether a flag belongs to a command around s. Cobra copies those into each one that runs.
func (s *Set) inherits(f *pflag.Flag) bool {
	for outer := s.parent; outer != nil; outer = outer.parent {
		if outer.Target.Lookup(f.Name) == f {
			return true
		}
	}
	return false
}

// A mirror shows a flag that was registered on a pflag FlagSet by hand.
type mirror struct{ *pflag.Flag }

func (m *mirror) Set(string) error { return nil }
func (m *mirror) String() string   { return m.Value.String() }
func (m *mirror) IsBoolFlag() bool { return m.NoOptDefVal != "" }

// Mirrored makes it a door.Mirror.
func (m *mirror) Mirrored() flag.Value { return m.Value }

// Get serves a flag that names config files.
func (m *mirror) Get() any {
	if m.Value.Type() == "string" {
		return m.String()
	}
	if list, ok := m.Value.(pflag.SliceValue); ok && strings.HasPrefix(m.Value.Type(), "string") {
		return list.GetSlice()
	}
	return nil
}
