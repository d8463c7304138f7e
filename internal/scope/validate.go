package scope

import (
	"runtime"
	"slices"
)

type validator interface{ Validate() error }

// Validate calls the Validate methods of the structs in s, but not of its
// commands, and then that of s if those passed: a struct may rely on its parts.
//
// Embedded structs follow Go's rule: the method of the outer struct, which is
// either promoted from them or overrides theirs, speaks for them.
func (s *Scope) Validate() []error { return s.validate(false) }

func (s *Scope) validate(spokenFor bool) (errs []error) {
	v, validates := s.Pointer().(validator)
	for _, child := range s.children {
		if !child.command && child.Present() {
			errs = append(errs, child.validate(child.embedded && (validates || spokenFor))...)
		}
	}
	if errs == nil && validates && !spokenFor {
		if err := callValidate(v, slices.ContainsFunc(s.children, (*Scope).embedsNilValidator)); err != nil {
			return []error{err}
		}
	}
	return errs
}

// embedsNilValidator reports whether s could lend its outer struct a Validate
// method that is reached through a nil pointer.
func (s *Scope) embedsNilValidator() bool {
	_, validates := s.Pointer().(validator)
	return s.embedded && (validates && !s.Present() || slices.ContainsFunc(s.children, (*Scope).embedsNilValidator))
}

// callValidate calls v.Validate. Reflection cannot tell a method that is promoted
// from a nil pointer, and has nothing to check, except by calling it.
func callValidate(v validator, mayBeNil bool) error {
	if mayBeNil {
		defer func() {
			p := recover()
			if _, isRuntime := p.(runtime.Error); p != nil && !isRuntime {
				panic(p)
			}
		}()
	}
	return v.Validate()
}
