package resolve

import (
	"fmt"
	"reflect"

	"github.com/flagbind/flagbind/internal/model"
	"github.com/flagbind/flagbind/internal/state"
)

type validator interface{ Validate() error }

// validate calls the Validate methods of a command's or an element's struct, which has the
// given flags. The elements that a source gave have had theirs called, so only those of a default are left.
func validate(in *state.Instance, top *model.Struct, flags []*model.Field) (errs []error) {
	for _, declared := range flags {
		if declared.Element() == nil {
			continue
		}
		if f := in.Field(declared); !f.Given && f.Present() {
			errs = append(errs, validateDefaultElements(f)...)
		}
	}
	if errs != nil {
		return errs
	}
	return validateStruct(in, top)
}

func validateDefaultElements(f *state.Field) (errs []error) {
	e := f.Element()
	_ = f.Codec.Each(f.Value(), func(v reflect.Value) error { // It never stops early.
		for _, err := range validate(state.OfElement(e, v), e.Struct, e.Fields) {
			errs = append(errs, fmt.Errorf("%s (default): %w", f.Key(), err))
		}
		return nil
	})
	return errs
}

// validateStruct calls the methods of the structs in s, but not of its commands,
// and then that of s if those passed: a struct may rely on its parts.
func validateStruct(in *state.Instance, s *model.Struct) []error {
	v, validates := in.Pointer(s).(validator)
	var errs []error
	for _, child := range s.Children {
		if !child.IsCommand && in.Present(child) {
			errs = append(errs, validateStruct(in, child)...)
		}
	}
	if errs != nil || !validates || isSpokenFor(in, s) {
		return errs
	}

	call := state.Call{Struct: s, Method: "Validate", Do: func() error { return v.Validate() }}
	if _, err := in.Call(call); err != nil {
		return []error{err}
	}
	return nil
}

// isSpokenFor follows Go's rule for embedded structs. If the outer struct has the
// method, that is either promoted from s or overrides the one of s.
func isSpokenFor(in *state.Instance, s *model.Struct) bool {
	for ; s.Embedded && !s.IsCommand; s = s.Parent {
		if _, validates := in.Pointer(s.Parent).(validator); validates {
			return true
		}
	}
	return false
}
