package codec

import (
	"errors"
	"fmt"

	"github.com/flagbind/flagbind/internal/tree"
)

// A refusal tells a user what a value should have been. It wraps its cause
// without printing it, since strconv's messages are for programmers.
type refusal struct {
	want   string
	cause  error
	quotes bool // want repeats some of the input
}

// Refuse returns an error with the given text, which wraps cause in silence.
func Refuse(cause error, format string, args ...any) error {
	return &refusal{want: fmt.Sprintf(format, args...), cause: cause}
}

// RefuseQuoting is Refuse for a text that repeats some of the input.
func RefuseQuoting(cause error, format string, args ...any) error {
	return &refusal{want: fmt.Sprintf(format, args...), cause: cause, quotes: true}
}

// Advice returns what an error says would be right, if that is sure to hold nothing of the input.
func Advice(err error) (advice string, ok bool) {
	r, ok := err.(*refusal)
	if !ok || r.quotes {
		return "", false
	}
	return r.want, true
}

func (r *refusal) Error() string { return r.want }
func (r *refusal) Unwrap() error { return r.cause }

// Mask returns a stand-in for a parser's error that may quote a secret. It answers
// errors.Is, but has no Unwrap that would let the text out.
func Mask(message string, cause error) error { return &masked{message, cause} }

type masked struct {
	message string
	cause   error
}

func (m *masked) Error() string        { return m.message }
func (m *masked) Is(target error) bool { return errors.Is(m.cause, target) }

// A ShapeError is about the form of a value, and repeats none of it.
type ShapeError string

func (e ShapeError) Error() string { return string(e) }

// ErrSameKey is for a map with keys such as 1 and 01, which parse alike.
const ErrSameKey = ShapeError("two of its keys are spellings of the same key")

// QuotesNoInput reports whether an error is sure to hold nothing of the input.
func QuotesNoInput(err error) bool {
	_, ok := err.(ShapeError)
	return ok || err == tree.ErrTooMany
}

// WrongShape returns the error for a node that is not of the kind that c takes.
func (c *Codec) WrongShape(n *tree.Node) error {
	want := "a single " + c.Name
	switch {
	case c.Shape == List:
		want = "a list"
	case c.Element != nil:
		want = "keys and values"
	case c.Shape == Map:
		want = "a map of keys and values"
	}
	return ShapeError("want " + want + ", not " + n.Noun())
}
