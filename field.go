package flagbind

import (
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strings"

	"github.com/flagbind/flagbind/internal/codec"
	"github.com/flagbind/flagbind/internal/prose"
	"github.com/flagbind/flagbind/internal/tag"
	"github.com/flagbind/flagbind/internal/tree"
)

// A field is a struct field bound as a flag or an argument. This file has what
// it declares and holds; reflect_values.go makes a flag.Value of it.
type field struct {
	tag      tag.Tag
	codec    *codec.Codec
	site     *site
	name     string
	variable string        // the first that it reads; "" if there is none
	bounds   *codec.Bounds // nil if it has none
	preset   *preset       // nil unless it was filled before Bind
	index    int32         // in the struct
	rank     int32         // among the flags of the FlagSet, for help
	state
	zeroDefault bool // the default tag gives a zero that goes without saying
	registering bool // FlagSet.Var is asking for its DefValue
}

// A state is what has happened to a field since Bind.
type state struct {
	source *Origin // where the value came from, unless from the command line
	// rejected is why the value from the command line is no longer in the
	// struct. Every Resolve reports it, until the flag is given again.
	rejected error
	nesting  *nesting // nil unless its codec is Nested
	given    bool     // something other than a default has set it
	veiled   bool     // it may have been given a secret by a slip
}

// A nesting is what is known of the parts of a nested value.
type nesting struct {
	uses  codec.Uses  // from the command line
	lines map[any]int // of the fields of its elements that were set, by their addresses
}

// A preset is the value that a field had before Bind, which is its default.
type preset struct {
	text  string
	value func() reflect.Value
}

func (f *field) has(m tag.Mark) bool { return f.tag.Has(m) }

// value returns the struct field itself.
func (f *field) value() reflect.Value { return f.site.Value.Field(int(f.index)) }

// in returns the field of another struct than its own, or an invalid Value if a nil pointer is in the way.
func (f *field) in(top reflect.Value) reflect.Value {
	if v := f.site.In(top); v.IsValid() {
		return v.Field(int(f.index))
	}
	return reflect.Value{}
}

// element returns the struct type that the field holds in lists or maps, or nil.
func (f *field) element() *element {
	c := f.codec
	for c.Item != nil {
		c = c.Item
	}
	e, _ := c.Element.(*element)
	return e
}

func (f *field) holdsSecret() bool {
	return f.has(tag.Secret) || f.element() != nil && f.element().secret
}

// path returns where the field is in the config, as in Config.DB.Port.
func (f *field) path() string {
	return f.site.Path() + "." + f.site.Value.Type().Field(int(f.index)).Name
}

func (f *field) traits() tag.Traits {
	c, typ := f.codec, f.value().Type()
	_, leaf := c.Leaf(typ)
	return tag.Traits{
		Type: typ.String(), TakesValue: !c.StandsAlone() || f.has(tag.Arg), Times: c.Time,
		Collection: c.Item != nil, List: c.Shape == codec.List,
		Counter: c.Shape == codec.Counter, Switch: c.Shape == codec.Switch,
		Numbers: reflect.Int <= leaf.Kind() && leaf.Kind() <= reflect.Float64,
	}
}

func (f *field) unlisted() bool { return f.has(tag.Hidden|tag.Deprecated) || f.site.hidden }

func (f *field) required() bool {
	if f.has(tag.Arg) {
		return !f.has(tag.Optional|tag.Default) && f.preset == nil
	}
	return f.has(tag.Required)
}

// Names.

// label returns the field as messages name it: --port, or <file>.
func (f *field) label() string {
	if f.has(tag.Arg) {
		return "<" + f.argName() + ">"
	}
	return prose.Dashed(f.name)
}

// withOrigin adds an origin to a label, unless that is the command line.
func withOrigin(label string, from Origin) string {
	if from.Kind == OriginFlag || from.Kind == OriginArg {
		return label
	}
	return label + " (" + from.String() + ")"
}

func (f *field) argName() string {
	if placeholder := f.tag.Text(tag.Placeholder); placeholder != "" {
		return placeholder
	}
	return f.name
}

// short returns the flag's shorthand, unless that is its name already.
func (f *field) short() string {
	if short := f.tag.Text(tag.Short); short != f.name {
		return short
	}
	return ""
}

// aliases returns the flag's further long names.
func (f *field) aliases() []string {
	aliases := f.tag.Items(tag.Aliases)
	for i, alias := range aliases {
		if alias != "" {
			aliases[i] = f.site.prefix + alias
		}
	}
	return aliases
}

// names appends every name that the flag answers to, its own first and its negation last.
func (f *field) names(names []string) []string {
	if names = append(names, f.name); !f.has(tag.Short | tag.Aliases | tag.Negatable) {
		return names
	}
	if short := f.short(); short != "" {
		names = append(names, short)
	}
	names = append(names, f.aliases()...)
	if f.has(tag.Negatable) {
		names = append(names, "no-"+f.name)
	}
	return names
}

func (f *field) keys() []string {
	if f.has(tag.Arg) {
		return nil
	}
	return f.site.keys(&f.tag, f.site.Value.Type().Field(int(f.index)), f.name)
}

// key returns the field's usual key in a file.
func (f *field) key() string { return append(f.keys(), f.name)[0] }

// requires returns the full names of the flags that must come with f. A name is
// looked for beside f first, so that a struct works under any prefix.
func (f *field) requires(exists func(name string) bool) []string {
	names := f.tag.Items(tag.Requires)
	for i, name := range names {
		names[i] = strings.TrimLeft(name, "-")
		for s := f.site; s != nil; s = s.outer {
			if full := s.prefix + names[i]; exists(full) {
				names[i] = full
				break
			}
		}
	}
	return names
}

// fileSuffix makes the variable that names a file with a secret in it: TOKEN_FILE.
const fileSuffix = "_FILE"

func (f *field) nameVariable() {
	switch name := f.tag.Name(tag.Env); {
	case name == "-" || f.site.noEnv:
	case name != "":
		f.variable = f.site.envTagStem + strings.TrimSpace(name)
	case f.site.autoEnv && !f.has(tag.Arg):
		f.variable = tag.Variable(f.site.envStem, f.name)
	}
}

// variables appends the variables that the field declares, in the order in which they are tried.
func (f *field) variables(names []string) []string {
	if f.variable == "" {
		return names
	}
	if names = append(names, f.variable); strings.Contains(f.tag.Text(tag.Env), ",") {
		for _, name := range f.tag.Items(tag.Env)[1:] {
			names = append(names, f.site.envTagStem+name)
		}
	}
	return names
}

// fileVariable returns the variable that may name a file with the value of one of
// a secret's variables. It returns "" if one of the other fields declares that name.
func (f *field) fileVariable(name string, others []*field) string {
	if !f.has(tag.Secret) {
		return ""
	}
	name, names := name+fileSuffix, make([]string, 0, 2)
	if slices.ContainsFunc(others, func(other *field) bool { return slices.Contains(other.variables(names), name) }) {
		return ""
	}
	return name
}

// Defaults.

func (f *field) keepPreset() {
	if v := f.value(); !v.IsZero() {
		f.preset = &preset{f.codec.Format(v), f.codec.Keep(v)}
	}
}

// prepare parses the field's bounds, and gives it its default if it is zero. The
// default tag is checked even where a pre-filled value takes its place.
func (f *field) prepare() error {
	if f.has(tag.Min | tag.Max) {
		var err error
		if f.bounds, err = f.codec.Bounds(f.value().Type(), f.tag.Lookup(tag.Min), f.tag.Lookup(tag.Max)); err != nil {
			return err
		}
	}
	// The Set of a flag.Value may have effects, so only a choice that it would not get is tried out.
	if f.has(tag.Bare) && (!f.codec.InPlace || f.codec.Choices != nil && !isChoice(f.codec.Choices, f.tag.Text(tag.Bare))) {
		if err := f.tryTag(tag.Bare, codec.New(f.value().Type())); err != nil {
			return err
		}
	}
	if f.has(tag.Default) {
		dst := f.value()
		if f.preset != nil {
			dst = codec.New(dst.Type())
		}
		if err := f.tryTag(tag.Default, dst); err != nil {
			return err
		}
		f.zeroDefault = f.codec.QuietZero && dst.IsZero()
	}
	if f.preset != nil {
		_, err := f.bounds.Check(f.value())
		if err == nil {
			err = f.conceal(checkChoices(f.codec, f.value()))
		}
		if err != nil {
			return fmt.Errorf("pre-filled value%s: %w", f.shown(f.preset.text), err)
		}
	}
	return nil
}

// tryTag parses the value that a tag gives into dst, and checks it.
func (f *field) tryTag(key tag.Mark, dst reflect.Value) error {
	text := f.tag.Text(key)
	err := f.conceal(f.codec.Parse(dst, text))
	if err == nil {
		_, err = f.bounds.Check(dst)
	}
	if err == nil && f.element() != nil {
		rd := reading{from: Origin{Kind: OriginDefault}, check: true, warn: func(string) {}}
		err = f.conceal(errors.Join(rd.decode(f, codec.New(dst.Type()), &tree.Node{Kind: tree.Text, Text: text}, f.name)...))
	}
	if err != nil {
		return fmt.Errorf("%s%s: %w", key, f.shown(text), err)
	}
	return nil
}

// defaultText returns the default as it was declared, or "" for a secret and for
// a zero that goes without saying.
func (f *field) defaultText() string {
	switch {
	case f.has(tag.Secret):
		return ""
	case f.preset != nil:
		return f.preset.text
	case f.has(tag.Default) && f.holdsSecret():
		v := codec.New(f.value().Type())
		f.putDefault(v)
		return f.format(v)
	case !f.zeroDefault:
		return f.tag.Text(tag.Default)
	}
	return ""
}

// putDefault stores the default in dst, a value of the field's type.
func (f *field) putDefault(dst reflect.Value) {
	if f.preset != nil {
		dst.Set(f.preset.value())
	} else if dst.SetZero(); f.has(tag.Default) {
		_ = f.codec.Parse(dst, f.tag.Text(tag.Default)) // Bind has seen it parse
	}
}

// reset returns the field to its default.
func (f *field) reset() {
	f.state = state{}
	f.putDefault(f.value())
}

// Values.

// dropDefault keeps a flag.Value that gathers its uses from counting its default tag as one.
func (f *field) dropDefault() {
	if f.has(tag.Default) && f.preset == nil {
		f.value().SetZero()
	}
}

// use stores one word from the command line. The first replaces the default, and later ones may add to it.
func (f *field) use(text string) (err error) {
	next := state{given: true, veiled: f.veiled}
	switch dst, again := f.value(), f.onCommandLine(); {
	case f.codec.Nested:
		if next.nesting = new(nesting); again {
			next.nesting.uses = f.nesting.uses
		}
		err = next.nesting.uses.Add(f.codec, dst, text)
	case f.has(tag.Arg) && f.codec.Shape == codec.List: // a word is an item, and is not split
		store := f.codec.Replace
		if again {
			store = f.codec.Append
		}
		err = store(dst, []tree.Node{codec.Word(text)})
	case again:
		err = f.codec.Add(dst, text)
	case f.codec.InPlace:
		before := codec.Copy(dst)
		f.dropDefault()
		if err = f.codec.Parse(dst, text); err != nil && f.has(tag.Default) && f.preset == nil {
			dst.Set(before)
		}
	default:
		err = f.codec.Parse(dst, text)
	}
	if err != nil {
		return f.conceal(err)
	}
	f.state = next
	f.site.Attach()
	f.noteUse(f.label)
	return nil
}

// put stores a value that Resolve has made.
func (f *field) put(v reflect.Value, s state) {
	// Only a pointer that the program may have handed out is written through.
	if dst := f.value(); f.codec.Shared && !dst.IsNil() && (f.preset != nil || !f.given) {
		dst.Elem().Set(v.Elem())
	} else {
		dst.Set(v)
	}
	f.state = s
}

// noteUse warns if the field is deprecated.
func (f *field) noteUse(label func() string) {
	if f.has(tag.Deprecated) {
		f.site.deprecate(f.path(), label(), f.tag.Text(tag.Deprecated))
	}
}

func (f *field) onCommandLine() bool { return f.given && f.source == nil }

func (f *field) origin() Origin {
	switch {
	case !f.given:
		return Origin{Kind: OriginDefault}
	case f.source != nil:
		return *f.source
	case f.has(tag.Arg):
		return Origin{Kind: OriginArg, Name: f.label()}
	}
	return Origin{Kind: OriginFlag, Name: f.label()}
}

// Messages.

// format returns v, a value of the field's type, as it may be shown.
func (f *field) format(v reflect.Value) string {
	switch {
	case !f.has(tag.Secret):
		return f.codec.Format(v)
	case v.IsZero():
		return ""
	}
	return "********" // whatever its length
}

// shown returns text in quotes after a space, or nothing if it may be a secret.
func (f *field) shown(text string) string {
	if f.holdsSecret() || f.veiled {
		return ""
	}
	return " " + prose.Quote(text)
}

// conceal keeps a secret out of a parser's error.
func (f *field) conceal(err error) error {
	if err != nil && f.has(tag.Secret) && !codec.QuotesNoInput(err) {
		return &secretRefusal{f.codec.Name, err}
	}
	return err
}

// choices returns the values that may be offered for the field.
func (f *field) choices() []string {
	if f.has(tag.Secret) {
		return nil
	}
	return slices.Clone(f.codec.Choices)
}

func (f *field) missing() *Error {
	what, other := "required flag", ""
	if f.has(tag.Arg) {
		what = "argument"
	}
	if f.variable != "" {
		other = " (or set " + f.variable + ")"
	}
	return newError(ErrRequired, f.name, "missing %s %s%s", what, f.label(), other)
}
