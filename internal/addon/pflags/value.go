package pflags

import (
	"flag"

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
