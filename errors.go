package flagbind

import (
	"errors"
	"flag"
	"strings"

	"github.com/flagbind/flagbind/internal/problem"
	"github.com/flagbind/flagbind/internal/verify"
)

// The kinds of [Error], for use with [errors.Is].
var (
	ErrDefinition     = problem.ErrDefinition     // Bind cannot use a field or an option
	ErrSyntax         = problem.ErrSyntax         // a word is malformed, or would be misread
	ErrUnknownFlag    = problem.ErrUnknownFlag    // no flag has that name
	ErrUnknownCommand = problem.ErrUnknownCommand // no command or help topic has that name
	ErrMissingValue   = problem.ErrMissingValue   // the command line ends where a flag's value should be
	ErrMissingCommand = problem.ErrMissingCommand // a command must be chosen
	ErrExtraArgument  = problem.ErrExtraArgument  // no field takes that word
	ErrInvalidValue   = problem.ErrInvalidValue   // a value does not parse, or is out of bounds
	ErrRequired       = problem.ErrRequired       // a required flag or argument has no value
	ErrConflict       = problem.ErrConflict       // two settings exclude each other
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

// Error says what is wrong, where, and what would be right. For an Error that
// the program has made, as in Validate, it joins those of the fields that are set.
func (e *Error) Error() string {
	if e.message != "" {
		return e.message
	}

	subject := e.Name
	if e.Origin.Kind != "" {
		subject = e.Origin.internal().After(subject)
	}
	text := strings.TrimSpace(subject)
	for _, part := range [...]error{e.Kind, e.Err} {
		if part != nil {
			text += ": " + part.Error()
		}
	}
	return strings.TrimPrefix(text, ": ")
}

// Is reports whether target is the error's Kind.
func (e *Error) Is(target error) bool { return target == e.Kind }

// Unwrap returns the cause.
func (e *Error) Unwrap() error { return e.Err }

// publicError converts a problem from the inner packages. Any other error stays as it is.
func publicError(err error) error {
	p, ok := err.(*problem.Error)
	if !ok {
		return err
	}
	return &Error{
		Kind:    p.Kind,
		Name:    p.Name,
		Origin:  publicOrigin(p.Origin),
		Err:     publicError(p.Err),
		message: p.Message,
	}
}

// publicErrors converts problems, and joins them.
func publicErrors(errs []error) error {
	converted := make([]error, len(errs))
	for i, err := range errs {
		converted[i] = publicError(err)
	}
	return errors.Join(converted...)
}

// wrongArgument returns the error for an argument that Bind cannot start with.
func wrongArgument(cause error) error {
	return &Error{Kind: ErrDefinition, message: "flagbind: " + cause.Error()}
}

func definitionErrors(faults []verify.Fault) error {
	errs := make([]error, len(faults))
	for i, f := range faults {
		message := "flagbind: " + f.Path + ": " + f.Err.Error()
		errs[i] = &Error{Kind: ErrDefinition, Name: f.Path, Err: f.Err, message: message}
	}
	return errors.Join(errs...)
}

// An outputError says that help, or the text of an Action, could not be written.
type outputError struct{ cause error }

func (e outputError) Error() string { return "cannot write the output: " + e.cause.Error() }
func (e outputError) Unwrap() error { return e.cause }

func isOutputError(err error) bool {
	_, ok := err.(outputError)
	return ok
}

// afterPrinting returns how parsing ends once help or an Action's text has been written, or has failed to be.
func afterPrinting(writeErr error) error {
	if writeErr != nil {
		return outputError{writeErr}
	}
	return flag.ErrHelp
}
