// Package problem holds the errors and the warnings of a Binding. The root
// package has the same Error type for its users, and converts at the boundary.
package problem

import (
	"errors"
	"fmt"

	"github.com/flagbind/flagbind/internal/origin"
	"github.com/flagbind/flagbind/internal/prose"
)

// The kinds of Error. The root package documents and exports them.
var (
	ErrDefinition     = errors.New("wrong definition")
	ErrSyntax         = errors.New("bad flag syntax")
	ErrUnknownFlag    = errors.New("unknown flag")
	ErrUnknownCommand = errors.New("unknown command")
	ErrMissingValue   = errors.New("missing value")
	ErrMissingCommand = errors.New("missing command")
	ErrExtraArgument  = errors.New("unexpected argument")
	ErrInvalidValue   = errors.New("invalid value")
	ErrRequired       = errors.New("required")
	ErrConflict       = errors.New("conflict")
)

// An Error is one problem with a struct or with the input given for it.
type Error struct {
	Kind    error
	Name    string
	Origin  origin.Origin
	Err     error
	Message string
}

// New returns an Error about the flag, argument, command or field with the given name.
func New(kind error, name, format string, args ...any) *Error {
	return &Error{Kind: kind, Name: name, Message: fmt.Sprintf(format, args...)}
}

// From records where the value at fault came from, and returns e.
func (e *Error) From(o origin.Origin) *Error {
	e.Origin = o
	return e
}

func (e *Error) Error() string        { return e.Message }
func (e *Error) Is(target error) bool { return target == e.Kind }
func (e *Error) Unwrap() error        { return e.Err }

// InvalidValue returns the error for a value that was refused. Shown is the value as a
// message may show it, or "". Label is what the value was for.
func InvalidValue(name, shown, label string, from origin.Origin, cause error) *Error {
	const maxReason = 400 // A parser of the program's may repeat all of the input.
	if shown != "" {
		shown += " "
	}
	reason := prose.Clip(cause.Error(), maxReason)
	err := New(ErrInvalidValue, name, "invalid value %sfor %s: %s", shown, label, reason)
	err.Err = cause
	return err.From(from)
}

// Split undoes errors.Join.
func Split(err error) []error {
	if err == nil {
		return nil
	}
	if joined, ok := err.(interface{ Unwrap() []error }); ok {
		return joined.Unwrap()
	}
	return []error{err}
}
