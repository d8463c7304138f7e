// Package codec turns text into values and back. Flags, defaults, list items,
// arguments, variables and files all go through it.
package codec

import (
	"errors"
	"fmt"
	"reflect"
	"slices"

	"github.com/flagbind/flagbind/internal/prose"
	"github.com/flagbind/flagbind/internal/tree"
)

// A Shape says how a value is given.
type Shape uint8

// The shapes.
const (
	Single  Shape = iota
	Switch        // the flag alone means "true"
	Counter       // the flag alone adds one
	List
	Map
)

// A Codec handles one type, and says what there is to know about it. One that
// narrows another starts as its copy. None changes once it has been handed out.
type Codec struct {
	// Parse stores the value of text in dst. On an error, which says what
	// would be right, dst is unchanged. It is nil for a Nested codec: its
	// text is taken apart by Parts, and package resolve decodes what comes of that.
	Parse parseFunc
	// Format returns text that parses to v, which is addressable.
	Format func(v reflect.Value) string
	// add is Parse for a use that adds to earlier ones; nil if that is no different.
	add parseFunc
	// Redact hides the password in the text of one value. It is nil unless that is a URL.
	Redact func(text string) string

	Name    string // what help calls a value
	Zero    string // the text of the zero value, if that is known to parse
	Home    string // of a path, what ~ stands for
	Shape   Shape
	Choices []string // nil if there is no such list

	Plain     bool // it goes by the kind of the type alone
	Verbatim  bool // spaces around the text are part of the value
	Integer   bool // it is a plain integer
	Time      bool
	HoldsURL  bool // it is a URL, or has one at any depth
	IsCustom  bool // a Parser or an UnmarshalText method makes its values
	IsText    bool // it goes by UnmarshalText and MarshalText
	QuietZero bool // help need not show a zero default; that of an enum is worth showing
	InPlace   bool // Parse calls a Set method, which may gather its uses or have effects
	Shared    bool // it is a pointer that Parse writes through, unless it is nil
	Nested    bool // it is or holds a struct, an empty interface, or a list or a map inside another
	Whole     bool // each use of the list or the map is one item, exactly as typed
	Any       bool // it is an empty interface

	Element   Element // of a struct inside a list or a map
	Elem      *Codec  // of a pointer, what it points to
	Key, Item *Codec  // of a map, and of a list or a map
	Sep       string  // of a list, a map or a struct; "" if its text is never split
}

type parseFunc = func(dst reflect.Value, text string) error

// Add is Parse for a use that follows another on the command line.
func (c *Codec) Add(dst reflect.Value, text string) error {
	if c.add != nil {
		return c.add(dst, text)
	}
	return c.Parse(dst, text)
}

// A Formatter returns the text of v, a value of c. It is Exactly or Redacted.
type Formatter func(c *Codec, v reflect.Value) string

// Exactly returns what c.Format does.
func Exactly(c *Codec, v reflect.Value) string { return c.Format(v) }

// Redacted is Exactly, but hides the password of each URL in v.
func Redacted(c *Codec, v reflect.Value) string {
	switch {
	case c.Elem != nil && !v.IsNil():
		return Redacted(c.Elem, v.Elem())
	case c.Elem != nil:
		return ""
	case c.Nested:
		return c.formatNested(v, Redacted)
	case c.Item != nil:
		return c.formatItems(v, Redacted)
	case c.Redact != nil:
		return c.Redact(c.Format(v))
	}
	return c.Format(v)
}

// StandsAlone reports whether a flag of the type is given without a value.
func (c *Codec) StandsAlone() bool { return c.Shape == Switch || c.Shape == Counter }

// Leaf looks through pointers, lists and maps, and returns the codec and the
// type of the single values that c handles in a value of type typ.
func (c *Codec) Leaf(typ reflect.Type) (*Codec, reflect.Type) {
	switch {
	case c.Elem != nil:
		return c.Elem.Leaf(typ.Elem())
	case c.Item != nil:
		return c.Item.Leaf(typ.Elem())
	}
	return c, typ
}

// Each calls visit on every single value in v, and stops at the first error.
func (c *Codec) Each(v reflect.Value, visit func(reflect.Value) error) (err error) {
	switch {
	case c.Elem != nil:
		if !v.IsNil() {
			err = c.Elem.Each(v.Elem(), visit)
		}
	case c.Shape == List:
		for i := 0; i < v.Len() && err == nil; i++ {
			err = c.Item.Each(v.Index(i), visit)
		}
	case c.Shape == Map:
		for it := v.MapRange(); err == nil && it.Next(); {
			err = c.Item.Each(Copy(it.Value()), visit)
		}
	default:
		err = visit(v)
	}
	return err
}

// Values returns the single values in v.
func (c *Codec) Values(v reflect.Value) (values []reflect.Value) {
	_ = c.Each(v, func(v reflect.Value) error { // It never stops early.
		values = append(values, v)
		return nil
	})
	return values
}

// CheckChoices checks a value that did not come through its codec. Culprit is the text of what is no choice.
func (c *Codec) CheckChoices(v reflect.Value) (culprit string, err error) {
	// A flag.Value may have been pre-filled with nothing but the list that its Choices returns.
	if c.Choices == nil || c.InPlace {
		return "", nil
	}
	leaf, _ := c.Leaf(v.Type())
	err = c.Each(v, func(v reflect.Value) error {
		culprit = leaf.Format(v)
		if slices.Contains(c.Choices, culprit) {
			return nil
		}
		return Refuse(nil, "want %s", prose.List("or", c.Choices...))
	})
	return culprit, err
}

// RespellChoices gives each string in v that is a choice in another case its declared spelling.
func (c *Codec) RespellChoices(v reflect.Value) {
	switch {
	case c.Elem != nil:
		if !v.IsNil() {
			c.Elem.RespellChoices(v.Elem())
		}
	case c.Shape == List:
		for i := 0; i < v.Len(); i++ {
			c.Item.RespellChoices(v.Index(i))
		}
	case c.Shape == Map:
		for it := v.MapRange(); it.Next(); {
			value := Copy(it.Value())
			c.Item.RespellChoices(value)
			v.SetMapIndex(it.Key(), value)
		}
	case c.Plain && v.Kind() == reflect.String:
		_ = c.Parse(v, v.String()) // What is no choice stays, for CheckChoices to refuse.
	}
}

// An Expander replaces the references to variables in a value from a file.
// It needs the codec, since only that knows where one item ends and the next begins.
type Expander interface {
	// Expand readies n, in place, for c. It is called again for each part of a Nested value.
	Expand(c *Codec, n *tree.Node)
	// Variable readies the text of a variable for Codec.Variable, after which Expand has its turn.
	Variable(c *Codec, text string) (string, error)
	// RefersToSecret reports whether replacing the references in text would put a secret in it.
	RefersToSecret(text string) bool
	// Preview returns text with all its references replaced.
	Preview(text string) (string, error)
}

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
