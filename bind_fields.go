package flagbind

import (
	"fmt"
	"reflect"

	"github.com/flagbind/flagbind/internal/codec"
	"github.com/flagbind/flagbind/internal/model"
	"github.com/flagbind/flagbind/internal/tag"
	"github.com/flagbind/flagbind/internal/verify"
)

// This file has the steps that the walks of Bind and of Define both take over a struct's fields.

// An outcome is what a walk has found wrong, and what it has done or will do to the struct.
type outcome struct {
	faults    []verify.Fault
	defaulted []reflect.Value // the fields that have been given their default
	pending   []func()        // the changes that wait until there is known to be no fault
}

func (o *outcome) report(path string, faults ...error) {
	for _, fault := range faults {
		o.faults = append(o.faults, verify.Fault{Path: path, Err: fault})
	}
}

// finish makes the changes to the struct that have waited. If there are faults, it
// returns those instead, and takes the defaults out again. Only zero fields got one.
func (o *outcome) finish() error {
	if o.faults != nil {
		for _, v := range o.defaulted {
			v.SetZero()
		}
		return definitionErrors(o.faults)
	}
	for _, change := range o.pending {
		change()
	}
	return nil
}

func faultf(format string, args ...any) []error { return []error{fmt.Errorf(format, args...)} }

// readTag gives a field its Tag. That is not usable if it refers to what Vars does not have.
func (o *options) readTag(f *model.Field, sf *reflect.StructField) (faults []error, usable bool) {
	f.Tag, faults = tag.Parse(string(sf.Tag), sf.Name)
	if f.Struct.TaggedOnly && o.passOver(f, *sf) {
		return nil, true
	}
	if o.interpolate == nil || f.Tag.Skips() {
		return faults, true
	}
	unknown := o.interpolate(&f.Tag, o.vars)
	return append(faults, unknown...), unknown == nil
}

// passOverUntagged reports whether a field has no tag of our own. It then takes
// out of its Tag what is meant for other libraries, and has it skipped or only entered.
func passOverUntagged(f *model.Field, sf reflect.StructField) bool {
	switch {
	case tag.HasOwnKey(string(sf.Tag), sf.Name):
		return false
	case model.IsTagged(&sf):
		f.Tag.OnlyInline()
	default:
		f.Tag.Skip()
	}
	return true
}

// isOutOfReach reports whether a field is unexported, and is no embedded struct with fields to promote.
func isOutOfReach(f *model.Field, sf *reflect.StructField) bool {
	promotes := sf.Anonymous && isStruct(sf.Type) && !f.Has(tag.Cmd)
	return !sf.IsExported() && !promotes
}

// checkOutOfReach refuses any tag of ours on a field that isOutOfReach.
func checkOutOfReach(f *model.Field) []error {
	if f.Tag.Marks == 0 {
		return nil
	}
	return faultf("tag %s is on an unexported field, which cannot be set", f.Tag.Marks)
}

func unsupported(typ reflect.Type) error {
	if typ.Kind() == reflect.Interface && !codec.IsAny(typ) {
		const advice = `declare the field with its concrete type, give it a Parser, or skip it with flag:"-"`
		return fmt.Errorf("unsupported type %s: %s", typ, advice)
	}
	return fmt.Errorf("unsupported type %s: %s", typ, unsupportedAdvice)
}

// checkNotOpaque refuses a nested struct that would give no flags.
func checkNotOpaque(sf *reflect.StructField) error {
	if !sf.Anonymous && isOpaque(codec.Indirect(sf.Type)) {
		return fmt.Errorf("unsupported type %s, which has no exported field: %s", sf.Type, unsupportedAdvice)
	}
	return nil
}

// enterStruct returns the model of a field that is a struct or a pointer to one, and the struct itself.
// V is the field. If that is a nil pointer, the struct is a stand-in.
func enterStruct(
	f *model.Field, sf *reflect.StructField, v reflect.Value,
) (*model.Struct, reflect.Value, error) {
	isPointer := v.Kind() == reflect.Pointer
	isNil := isPointer && v.IsNil()
	if isPointer && f.Struct.IsWithin(sf.Type.Elem()) {
		return nil, v, fmt.Errorf(`recursive type %s: skip the field with flag:"-"`, sf.Type.Elem())
	}
	if isNil && !v.CanSet() {
		const advice = "set the pointer before Bind, or embed by value"
		return nil, v, fmt.Errorf("cannot allocate the unexported %s: %s", sf.Type, advice)
	}

	s := f.Struct.AddChild(sf, &f.Tag)
	if isNil {
		s.Optional = true
		v = reflect.New(s.Type)
	}
	return s, reflect.Indirect(v), nil
}
