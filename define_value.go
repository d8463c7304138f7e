package flagbind

import (
	"flag"
	"reflect"
	"slices"

	"github.com/flagbind/flagbind/internal/model"
)

// A definedValue is the flag.Value that Define gives a field for which the flag package has none.
type definedValue struct {
	declared *model.Field // nil in the zero Value that PrintDefaults makes
	owner    *definedStruct
	given    bool
}

func (v *definedValue) field() reflect.Value { return v.owner.value().Field(int(v.declared.Index)) }

// Set stores one use. The first replaces the default, and later ones may add to it.
func (v *definedValue) Set(text string) error {
	use, err := v.declared.Codec.Use(text)
	switch {
	case err != nil:
	case v.given:
		err = v.declared.AddUse(v.field(), use)
	default:
		err = v.declared.SetFirstUse(v.field(), use)
	}
	if err != nil {
		return err
	}
	v.given = true
	v.owner.attach()
	return nil
}

func (v *definedValue) String() string {
	if v.declared == nil {
		return ""
	}
	return v.declared.Codec.Format(v.field())
}

// Get returns the field's value, of the field's own type.
func (v *definedValue) Get() any { return v.field().Interface() }

// IsBoolFlag reports whether the flag is given without a value.
func (v *definedValue) IsBoolFlag() bool { return v.declared != nil && v.declared.Codec.StandsAlone() }

// Type names the value in pflag's help, for a program that calls AddGoFlagSet.
func (v *definedValue) Type() string { return v.declared.PflagType() }

// defValue returns the default as a text that Set takes. It is "" for one that
// has none: a nil pointer, an enum that is not set, or the zero of most types of the program's.
func (v *definedValue) defValue() string {
	f := v.declared
	text := v.String()
	switch declared := f.DefaultText(); {
	case f.Codec.IsText && f.Codec.Choices == nil: // As from flag.TextVar.
		return text
	case declared != "", f.Codec.Item != nil:
		return declared
	case text == f.Codec.Zero, slices.Contains(f.Codec.Choices, text):
		return text
	}
	return ""
}

// PrintDefaults leaves out a default that is what a zero Value of the flag's
// type prints. So there is a type for each zero that goes without saying.
type (
	definedNumber   struct{ *definedValue }
	definedBool     struct{ *definedValue }
	definedDuration struct{ *definedValue }
)

func (v definedNumber) String() string   { return v.stringOr("0") }
func (v definedBool) String() string     { return v.stringOr("false") }
func (v definedDuration) String() string { return v.stringOr("0s") }

func (v *definedValue) stringOr(zero string) string {
	if v == nil {
		return zero
	}
	return v.String()
}

// withQuietZero returns v as the type whose zero Value prints its default, if that is a zero.
func (v *definedValue) withQuietZero(defValue string) flag.Value {
	if c := v.declared.Codec; c.QuietZero && defValue == c.Zero {
		switch defValue {
		case "0":
			return definedNumber{v}
		case "false":
			return definedBool{v}
		}
		return definedDuration{v}
	}
	return v
}

// A definedStruct finds a struct of the config. Behind a nil pointer it has to do that
// for each use, since the program may give the pointer a struct of its own at any time.
type definedStruct struct {
	start  reflect.Value  // the struct as Define found it, or else its stand-in
	parent *definedStruct // nil unless it is behind a nil pointer
	index  int            // of its field in parent
}

func (s *definedStruct) holder() reflect.Value { return s.parent.value().Field(s.index) }

// value returns the struct, or its stand-in while the pointer to it is nil.
func (s *definedStruct) value() reflect.Value {
	if s.parent != nil {
		if v := reflect.Indirect(s.holder()); v.IsValid() {
			return v
		}
	}
	return s.start
}

// attach makes the struct reachable from the config.
func (s *definedStruct) attach() {
	if s.parent == nil {
		return
	}
	s.parent.attach()
	if holder := s.holder(); holder.Kind() == reflect.Pointer && holder.IsNil() {
		holder.Set(s.start.Addr())
	}
}
