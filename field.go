package flagbind

import (
	"flag"
	"fmt"
	"reflect"
	"strconv"

	"github.com/flagbind/flagbind/internal/prose"
)

// secretMask stands for a secret's value, whatever its length.
const secretMask = "********"

// A field is a struct field bound as a flag or an argument. It is the
// flag.Value behind all of the flag's names. A program has one for each flag,
// so it holds only what parsing needs; the rest stays in the tags.
type field struct {
	tags
	codec       codec
	scope       *scope
	name        string
	preset      *preset // nil unless the field was filled before Bind
	source      *Origin // where the value came from, unless from the command line
	index       int32   // in the struct
	given       bool    // something other than a default has set it
	boolean     bool    // the flag takes no value
	zeroDefault bool    // the default tag gives a plain zero
	registered  bool
}

// value returns the struct field itself.
func (f *field) value() reflect.Value { return f.scope.value.Field(int(f.index)) }

// Set implements flag.Value, and counts as a use on the command line.
func (f *field) Set(text string) error {
	return f.accept(nil, f.store(text, f.onCommandLine()))
}

// onCommandLine reports whether the field's value came from the command line.
func (f *field) onCommandLine() bool { return f.given && f.source == nil }

// String implements flag.Value.
func (f *field) String() string {
	switch {
	case !f.registered:
		// FlagSet.Var is asking for DefValue, or PrintDefaults is asking a zero
		// field which DefValue it should leave out.
		return f.defaultText()
	case !f.has(optSecret):
		return f.codec.format(f.value())
	case f.value().IsZero():
		return ""
	}
	return secretMask
}

// Get implements flag.Getter.
func (f *field) Get() any { return f.value().Interface() }

// IsBoolFlag tells the flag package whether the flag stands without a value.
func (f *field) IsBoolFlag() bool { return f.boolean }

// store parses text into the field. If again is set, the text adds to an
// earlier use; otherwise it replaces what is there.
func (f *field) store(text string, again bool) error {
	if c, ok := f.codec.(*collection); ok {
		return c.add(f.value(), text, again)
	}
	if again || !f.has(tagDefault) || f.preset != nil || !f.isFlagValue() {
		return f.codec.parse(f.value(), text)
	}
	// A flag.Value that gathers its uses must not count the default as one.
	before := copyOf(f.value())
	f.value().SetZero()
	err := f.codec.parse(f.value(), text)
	if err != nil {
		f.value().Set(before)
	}
	return err
}

// accept records the outcome of storing a value that came from source.
func (f *field) accept(source *Origin, err error) error {
	if err != nil {
		return f.conceal(err)
	}
	f.given, f.source = true, source
	f.scope.attach()
	if f.has(tagDeprecated) {
		f.scope.cmd.binding.warnDeprecated(&f.tags, f.labelFrom(f.origin()))
	}
	return nil
}

// conceal keeps a secret out of a parser's error.
func (f *field) conceal(err error) error {
	if f.has(optSecret) {
		return &secretRefusal{f.codec.name(), err}
	}
	return err
}

// reset returns the field to its default.
func (f *field) reset() {
	f.given, f.source = false, nil
	if f.preset != nil {
		f.preset.restore()
		return
	}
	f.value().SetZero()
	if f.has(tagDefault) {
		_ = f.codec.parse(f.value(), f.text(tagDefault)) // Bind has seen it parse
	}
}

// invalid returns the error for a value that the field cannot take.
func (f *field) invalid(text string, from Origin, cause error) *Error {
	shown := prose.Quote(text) + " "
	if f.has(optSecret) {
		shown = ""
	}
	return invalidValue(f.name, shown+"for "+f.labelFrom(from), from, cause)
}

func invalidValue(name, what string, from Origin, cause error) *Error {
	// The cause may be a custom error that repeats all of the input.
	const maxReason = 400
	err := newError(ErrInvalidValue, name, "invalid value %s: %s", what, prose.Clip(cause.Error(), maxReason))
	err.Origin, err.Err = from, cause
	return err
}

// label returns the field as messages name it: --port, or <file>.
func (f *field) label() string {
	if f.has(tagArg) {
		return "<" + f.argName() + ">"
	}
	return prose.Dashed(f.name)
}

// labelFrom is label, with the origin if that is not the command line.
func (f *field) labelFrom(from Origin) string {
	if from.Kind == OriginFlag || from.Kind == OriginArg {
		return f.label()
	}
	return fmt.Sprintf("%s (%s)", f.label(), from)
}

func (f *field) argName() string {
	if placeholder := f.text(tagPlaceholder); placeholder != "" {
		return placeholder
	}
	return f.name
}

// path returns where the field is in the config, as in Config.DB.Port.
func (f *field) path() string {
	return f.scope.path() + "." + f.scope.value.Type().Field(int(f.index)).Name
}

// short returns the flag's shorthand, unless that is its name already.
func (f *field) short() string {
	if short := f.text(tagShort); short != f.name {
		return short
	}
	return ""
}

// aliases returns the flag's further long names.
func (f *field) aliases() []string {
	aliases := f.items(tagAliases)
	for i, alias := range aliases {
		if alias != "" {
			aliases[i] = f.scope.prefix + alias
		}
	}
	return aliases
}

// names appends every name that the flag answers to, its own first and its negation last.
func (f *field) names(names []string) []string {
	if names = append(names, f.name); !f.has(otherNames) {
		return names
	}
	if short := f.short(); short != "" {
		names = append(names, short)
	}
	names = append(names, f.aliases()...)
	if f.has(optNegatable) {
		names = append(names, "no-"+f.name)
	}
	return names
}

// A negation is the flag.Value behind --no-name.
type negation struct{ *field }

func (n negation) Set(text string) error {
	on, err := parseBool(text)
	if err != nil {
		return err
	}
	return n.field.Set(strconv.FormatBool(!on))
}

func (n negation) String() string {
	if n.field == nil || !n.registered {
		return ""
	}
	on, err := parseBool(n.field.String())
	if err != nil {
		return ""
	}
	return strconv.FormatBool(!on)
}

// fieldOf returns the field behind a flag.Value, or nil if it is not ours.
func fieldOf(v flag.Value) *field {
	switch v := v.(type) {
	case *field:
		return v
	case negation:
		return v.field
	}
	return nil
}
