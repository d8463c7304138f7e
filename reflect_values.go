package flagbind

import (
	"flag"
	"reflect"
	"strconv"

	"github.com/flagbind/flagbind/internal/codec"
	"github.com/flagbind/flagbind/internal/door"
	"github.com/flagbind/flagbind/internal/problem"
	"github.com/flagbind/flagbind/internal/prose"
	"github.com/flagbind/flagbind/internal/resolve"
	"github.com/flagbind/flagbind/internal/state"
	"github.com/flagbind/flagbind/internal/tag"
)

// A flagValue is a struct field as the flag.Value behind all of its names.
// It reads and writes the field by reflection, through the field's codec.
type flagValue struct {
	field *state.Field // nil in the zero Value that PrintDefaults makes
	set   *valueSet
}

// A valueSet holds the flagValues of one command.
type valueSet struct {
	fs       *flag.FlagSet // a subcommand gets one only when a line reaches it
	reporter *problem.Reporter
	// registering is set while FlagSet.Var is being called. That takes what String
	// returns as the flag's DefValue, which is to be the default as it was declared.
	registering bool
}

// define puts the flag on its FlagSet, under all its names.
// The flag package panics if fs.Set has been called for one of them before.
func (v *flagValue) define() {
	f := v.field
	v.set.registering = true
	for _, name := range f.AppendNames(make([]string, 0, 4)) {
		var value flag.Getter = v
		usage := f.Tag.Text(tag.Usage)
		if f.IsNegation(name) {
			value = negation{v}
			usage = "the opposite of -" + f.Name
		}
		if f.Has(tag.Was) && f.IsOldName(name) {
			value = oldName{value, name}
			usage = "deprecated: use -" + f.Name
		}
		v.set.fs.Var(value, name, usage)
	}
	v.set.registering = false
}

// Set counts as a use on the command line.
func (v *flagValue) Set(text string) error {
	if text == door.Reset {
		resolve.RestartField(v.field)
		return nil
	}
	if f := v.field; f.DefaultHasPassword && text == resolve.DefaultText(f.Field) {
		text = f.DefaultText() // It is the flag's DefValue, in which the password is hidden.
	}
	if f := v.field; f.Has(tag.Bare) {
		switch text {
		case "true": // The flag stands alone. A plain fs.Parse says the same for --flag=true.
			text = f.Tag.Text(tag.Bare)
		case door.LiteralTrue:
			text = "true"
		}
	}
	return publicError(resolve.Use(v.field, text, v.set.reporter))
}

// String returns text that parses back to the value. These have none: a secret, an unset pointer or enum,
// several items that each need a flag of their own, an empty inner list, a zero struct, a map key with =
// (or with a dot, if the map nests), the types in an any, and a type that prints what it cannot parse.
func (v *flagValue) String() string {
	switch f := v.field; {
	case f == nil:
		return ""
	case v.set.registering:
		return resolve.DefaultText(f.Field)
	default:
		return f.Text(codec.Exactly)
	}
}

// Get returns the field's value, of the field's own type.
func (v *flagValue) Get() any { return v.field.Value().Interface() }

// IsBoolFlag reports whether the flag is given without a value.
func (v *flagValue) IsBoolFlag() bool {
	return v.field != nil && (v.field.Has(tag.Bare) || v.field.Codec.StandsAlone())
}

// Type names the value in pflag's help, and tells pflag's getters how to read it.
func (v *flagValue) Type() string { return v.field.PflagType(pflagTypeOf(v.field.Value())) }

// pflagTypeOf returns what a field says of itself, if it is a pflag.Value, and otherwise "".
func pflagTypeOf(field reflect.Value) string {
	switch {
	case field.Kind() == reflect.Pointer && field.IsNil():
		field = reflect.New(field.Type().Elem())
	case field.Kind() != reflect.Pointer && field.Kind() != reflect.Interface:
		field = field.Addr()
	}
	typed, ok := field.Interface().(interface {
		flag.Value
		Type() string
	})
	if !ok {
		return ""
	}
	return codec.OrZero(typed.Type)
}

// Variable makes it a door.FieldValue.
func (v *flagValue) Variable() door.Variable {
	return door.Variable{Value: v.field.Value(), Given: v.field.Given}
}

// A negation is the flag.Value behind --no-name.
type negation struct{ *flagValue }

func (n negation) Set(text string) error {
	on, err := codec.ParseBool(text)
	if err != nil {
		return err
	}
	return n.flagValue.Set(strconv.FormatBool(!on))
}

func (n negation) String() string {
	if n.flagValue == nil || n.set.registering {
		return ""
	}
	on, err := codec.ParseBool(n.flagValue.String())
	if err != nil {
		return ""
	}
	return strconv.FormatBool(!on)
}

// An oldName is a flag under a name that it has had. Using it gives a warning.
type oldName struct {
	flag.Getter // nil in the zero Value that PrintDefaults makes
	name        string
}

func (o oldName) Set(text string) error {
	v := ourValue(o)
	current := v.field.Name
	if v.field.IsNegation(o.name) {
		current = "no-" + current
	}
	v.set.reporter.Deprecated(v.field.Path()+" "+o.name, prose.Dashed(o.name), "use "+prose.Dashed(current))
	return o.Getter.Set(text)
}

func (o oldName) String() string {
	if o.Getter == nil {
		return ""
	}
	return o.Getter.String()
}

func (o oldName) IsBoolFlag() bool { return codec.IsBoolFlag(o.Getter) }

func (o oldName) Type() string { return ourValue(o).Type() }

// ourValue returns the flagValue behind a flag, of whichever Binding, or nil if that is not a field.
func ourValue(v flag.Value) *flagValue {
	switch v := v.(type) {
	case *flagValue:
		return v
	case negation:
		return v.flagValue
	case oldName:
		return ourValue(v.Getter)
	}
	return nil
}

// fieldOf returns the field behind a flag, of whichever Binding, or nil.
func fieldOf(v flag.Value) *state.Field {
	if ours := ourValue(v); ours != nil {
		return ours.field
	}
	return nil
}
