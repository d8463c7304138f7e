// Package problem holds the errors and the warnings of a Binding. The root
// package has the same Error type for its users, and converts at the boundary.
package problem

import (
	"errors"
	"fmt"

	"github.com/flagbind/flagbind/internal/origin"
	"github.com/flagbind/flagbind/internal/prose"
	"github.com/flagbind/flagbind/internal/secret"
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

// Split undoes errors.Join. Any other error that wraps several stays whole,
// since it may have words of its own, or be of a type that the program looks for.
func Split(err error) []error {
	if err == nil {
		return nil
	}
	if fmt.Sprintf("%T", err) == fmt.Sprintf("%T", errors.Join(err)) {
		return err.(interface{ Unwrap() []error }).Unwrap()
	}
	return []error{err}
}

// A Reporter has what a Binding's messages need. It gives the warnings, which are for input that
// may not do what was meant but has to be accepted. A nil Reporter says and knows nothing.
type Reporter struct {
	Print       func(text string)
	FindSecrets func() secret.Names // may be nil
	Strict      bool                // the program wants errors for the slips that the option of that name lists

	warned       map[string]bool // the subjects of WarnOnce
	secrets      secret.Names
	secretsFound bool
}

// SecretNames returns the names of the program's secrets. Most runs never ask.
func (r *Reporter) SecretNames() secret.Names {
	if r == nil || r.FindSecrets == nil {
		return nil
	}
	if !r.secretsFound {
		r.secrets = r.FindSecrets()
		r.secretsFound = true
	}
	return r.secrets
}

// Forget has the secrets found anew, since another struct may have joined the FlagSet.
func (r *Reporter) Forget() { r.secretsFound = false }

// Warn gives a warning.
func (r *Reporter) Warn(text string) {
	if r != nil {
		r.Print(text)
	}
}

// WarnOnce gives a warning, unless one has been given about the same subject.
func (r *Reporter) WarnOnce(subject, text string) {
	if r == nil || r.warned[subject] {
		return
	}
	if r.warned == nil {
		r.warned = map[string]bool{}
	}
	r.warned[subject] = true
	r.Warn(text)
}

// Deprecated warns of a flag or a command the first time it is used. Path is
// its field's place in the config, and label is what the user knows it as.
func (r *Reporter) Deprecated(path, label, advice string) {
	if advice != "" {
		advice = ": " + advice
	}
	r.WarnOnce(path, label+" is deprecated"+advice)
}
