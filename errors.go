package flagbind

import (
	"errors"
	"fmt"
)

// The kinds of [Error], for use with [errors.Is].
var (
	ErrDefinition     = errors.New("wrong definition")    // Bind cannot use a field or an option
	ErrSyntax         = errors.New("bad flag syntax")     // a word is malformed, or would be misread
	ErrUnknownFlag    = errors.New("unknown flag")        // no flag has that name
	ErrUnknownCommand = errors.New("unknown command")     // no command or help topic has that name
	ErrMissingValue   = errors.New("missing value")       // the command line ends where a flag's value should be
	ErrMissingCommand = errors.New("missing command")     // a command must be chosen
	ErrExtraArgument  = errors.New("unexpected argument") // no field takes that word
	ErrInvalidValue   = errors.New("invalid value")       // a value does not parse, or is out of bounds
	ErrRequired       = errors.New("required")            // a required flag or argument has no value
	ErrConflict       = errors.New("conflict")            // two settings exclude each other
)

// An Error is one problem with a struct or with the input given for it.
// Where there are several, Bind, Parse and Resolve join them with [errors.Join].
type Error struct {
	Kind   error  // one of this package's Err variables
	Name   string // the flag, argument or command, undecorated; from Bind, the field's path
	Origin Origin // where the value came from, if a value is at fault
	Err    error  // the cause, such as the error of a Set method; may be nil

	message string
}

// Error says what is wrong, where, and what would be right.
func (e *Error) Error() string { return e.message }

// Is reports whether target is the error's Kind.
func (e *Error) Is(target error) bool { return target == e.Kind }

// Unwrap returns the cause.
func (e *Error) Unwrap() error { return e.Err }

func newError(kind error, name, format string, args ...any) *Error {
	return &Error{Kind: kind, Name: name, message: fmt.Sprintf(format, args...)}
}

// A refusal tells a user what a value should have been. It wraps its cause
// without printing it, since strconv's messages are for programmers.
type refusal struct {
	want  string
	cause error
}

func refuse(cause error, format string, args ...any) error {
	return &refusal{fmt.Sprintf(format, args...), cause}
}

func (r *refusal) Error() string { return r.want }
func (r *refusal) Unwrap() error { return r.cause }

// A secretRefusal stands in for an error that may quote a secret. It answers
// errors.Is, but has no Unwrap that would let the text out.
type secretRefusal struct {
	kind  string
	cause error
}

func (r *secretRefusal) Error() string {
	return "want a valid " + r.kind + " (the value is secret, so no more is shown)"
}

func (r *secretRefusal) Is(target error) bool { return errors.Is(r.cause, target) }

// splitErrors undoes errors.Join.
func splitErrors(err error) []error {
	if joined, ok := err.(interface{ Unwrap() []error }); ok {
		return joined.Unwrap()
	}
	return []error{err}
}
