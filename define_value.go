package flagbind

import (
	"reflect"

	"github.com/flagbind/flagbind/internal/model"
)

// A definedValue is the flag.Value that Define gives a field for which the flag package has none.
type definedValue struct {
	declared *model.Field // nil in the zero Value that PrintDefaults makes
	field    reflect.Value
	attach   func() // makes the field reachable from the config; nil if it always is
	given    bool
}

// Set stores one use. The first replaces the default, and later ones may add to it.
func (v *definedValue) Set(text string) error {
	use, err := v.declared.Codec.Use(text)
	switch {
	case err != nil:
	case v.given:
		err = v.declared.AddUse(v.field, use)
	default:
		err = v.declared.SetFirstUse(v.field, use)
	}
	if err != nil {
		return err
	}
	v.given = true
	if v.attach != nil {
		v.attach()
	}
	return nil
}

func (v *definedValue) String() string {
	if v.declared == nil {
		return ""
	}
	return v.declared.Codec.Format(v.field)
}

// Get returns the field's value, of the field's own type.
func (v *definedValue) Get() any { return v.field.Interface() }

// IsBoolFlag reports whether the flag is given without a value.
func (v *definedValue) IsBoolFlag() bool { return v.declared != nil && v.declared.Codec.StandsAlone() }

// Type names the value in pflag's help, for a program that calls AddGoFlagSet.
func (v *definedValue) Type() string { return v.declared.PflagType() }
