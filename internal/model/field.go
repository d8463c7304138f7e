package model

import (
	"reflect"
	"slices"
	"strings"

	"github.com/flagbind/flagbind/internal/codec"
	"github.com/flagbind/flagbind/internal/prose"
	"github.com/flagbind/flagbind/internal/secret"
	"github.com/flagbind/flagbind/internal/tag"
	"github.com/flagbind/flagbind/internal/tree"
)

// A Field is a struct field that is bound as a flag or an argument.
type Field struct {
	Tag      tag.Tag
	Codec    *codec.Codec
	Struct   *Struct
	Name     string
	Variable string        // the first that it reads; "" if there is none
	Bounds   *codec.Bounds // nil if it has none
	Preset   *Preset       // nil unless it was filled before Bind

	Index    int32 // in the Go struct
	Position int32 // in the Fields of its Command or its Element
	Rank     int32 // among the flags of the FlagSet, for help

	ZeroDefault bool // the default tag gives a zero, which help need not show
	NamesFiles  bool // it is a flag whose value is the config files to read

	DefaultHasPassword bool // its default has a URL with one, and so cannot be shown as it is
}

// A Preset is the value that a field had before Bind, which is its default.
type Preset struct {
	Text  string
	Value func() reflect.Value

	PrintsSecret bool // so its Text is not to be shown
}

// Has reports whether the field's tag has any of the given keys and options.
func (f *Field) Has(m tag.Mark) bool { return f.Tag.Has(m) }

// Path returns where the field is in the config, as in Config.DB.Port.
func (f *Field) Path() string {
	return f.Struct.Path() + "." + f.Struct.Type.Field(int(f.Index)).Name
}

// Type returns the field's Go type.
func (f *Field) Type() reflect.Type { return f.Struct.Type.Field(int(f.Index)).Type }

// In finds the field in top, a value of the outermost Struct.
// The result is invalid if a nil pointer is in the way.
func (f *Field) In(top reflect.Value) reflect.Value {
	if v := f.Struct.In(top); v.IsValid() {
		return v.Field(int(f.Index))
	}
	return reflect.Value{}
}

// Element returns the struct type that the field holds in lists or maps, or nil.
func (f *Field) Element() *Element {
	c := f.Codec
	if !c.Nested {
		return nil
	}
	for c.Item != nil {
		c = c.Item
	}
	return ElementOf(c)
}

// InAnyElement reports whether a field of any element in v, a value of f, matches.
func (f *Field) InAnyElement(v reflect.Value, matches func(*Field, reflect.Value) bool) bool {
	if f.Element() == nil {
		return false
	}
	for _, element := range f.Codec.Values(v) {
		for _, inner := range f.Element().Fields {
			if value := inner.In(element); value.IsValid() && matches(inner, value) {
				return true
			}
		}
	}
	return false
}

// Unlisted reports whether help, completion and suggestions leave the flag out.
func (f *Field) Unlisted() bool { return f.Has(tag.Hidden|tag.Deprecated) || f.Struct.Hidden }

// Required reports whether the field is declared as one that must have a value.
func (f *Field) Required() bool {
	if f.Has(tag.Arg) {
		return !f.Has(tag.Optional|tag.Default) && f.Preset == nil
	}
	return f.Has(tag.Required)
}

// UsesDefaultTag reports whether the field's default is that of its tag.
func (f *Field) UsesDefaultTag() bool { return f.Has(tag.Default) && f.Preset == nil }

// DefaultText returns the default of a field that holds no elements, as it was declared.
// It returns "" for a secret, and for a zero that goes without saying.
func (f *Field) DefaultText() string {
	switch {
	case f.Has(tag.Secret), f.Preset != nil && f.Preset.PrintsSecret:
		return ""
	case f.Preset != nil:
		return f.Preset.Text
	case f.ZeroDefault:
		return ""
	}
	return f.Tag.Text(tag.Default)
}

// Label returns the field as messages name it: --port, <file> or, if it has no flag, db.password.
func (f *Field) Label() string {
	switch {
	case f.Has(tag.Arg):
		return "<" + f.ArgName() + ">"
	case f.Has(tag.NoFlag):
		return f.Struct.Command.keyPrefix() + f.Key()
	}
	return prose.Dashed(f.Name)
}

// Handle returns what a user is told to give. It is the Label, or the variable of a field that has no flag.
func (f *Field) Handle() string {
	if f.Has(tag.NoFlag) && f.Variable != "" {
		return f.Variable
	}
	return f.Label()
}

// ArgName returns what help calls the field, if it is an argument.
func (f *Field) ArgName() string {
	if placeholder := f.Tag.Text(tag.Placeholder); placeholder != "" {
		return placeholder
	}
	return f.Name
}

// PflagType returns what the Type method of a pflag.Value says of the field.
// Own is what the field says of itself, or "" if it is no pflag.Value.
func (f *Field) PflagType(own string) string {
	name := f.Tag.Text(tag.Placeholder)
	switch {
	case name == "" && own != "":
		name = own
	case f.Codec.Shape == codec.Switch:
		return "bool"
	case f.Codec.Shape == codec.Counter:
		return "count"
	case name == "":
		name = f.Codec.Name
	}

	// A getter would take the asterisks for the value.
	if f.Has(tag.Secret) && (name == "string" || name == "duration") {
		return "secret"
	}
	return name
}

// Short returns the flag's shorthand, unless that is its name already.
func (f *Field) Short() string {
	if short := f.Tag.Text(tag.Short); short != f.Name {
		return short
	}
	return ""
}

// Aliases returns the flag's further long names.
func (f *Field) Aliases() []string {
	aliases := f.Tag.Items(tag.Aliases)
	for i, alias := range aliases {
		if alias != "" { // An empty one stays so, for Bind to refuse.
			aliases[i] = f.Struct.Prefix + alias
		}
	}
	return aliases
}

// AppendNames appends every name that the flag answers to, its own first.
func (f *Field) AppendNames(names []string) []string {
	if !f.Has(tag.Short | tag.Aliases | tag.Negatable | tag.Was) {
		return append(names, f.Name)
	}
	names = f.AppendPlainNames(names)
	if f.Has(tag.Negatable) {
		names = append(names, "no-"+f.Name)
	}
	for _, old := range f.OldNames() {
		names = append(names, old)
		if f.Has(tag.Negatable) {
			names = append(names, "no-"+old)
		}
	}
	return names
}

// AppendPlainNames appends the flag's name, shorthand and aliases, which are all that Define gives it.
func (f *Field) AppendPlainNames(names []string) []string {
	names = append(names, f.Name)
	if short := f.Short(); short != "" {
		names = append(names, short)
	}
	return append(names, f.Aliases()...)
}

// OldNames returns the names that the flag has had.
func (f *Field) OldNames() (names []string) {
	for _, name := range f.Tag.Values(tag.Was) {
		if name != "" { // Bind refuses that.
			names = append(names, f.Struct.Prefix+name)
		}
	}
	return names
}

// IsOldName reports whether name is one of the OldNames, or the negation of one.
func (f *Field) IsOldName(name string) bool {
	if f.IsNegation(name) {
		name = strings.TrimPrefix(name, "no-")
	}
	return f.Has(tag.Was) && slices.Contains(f.OldNames(), name)
}

// OldVariables returns those that the OldNames have under an EnvPrefix.
func (f *Field) OldVariables() (names []string) {
	if !f.Struct.AutoEnv || f.Variable == "" {
		return nil
	}
	for _, old := range f.OldNames() {
		if name := tag.Variable(f.Struct.EnvStem, old); name != f.Variable { // was=a_b for a-b
			names = append(names, name)
		}
	}
	return names
}

// AnswersTo reports whether name is one of the flag's.
func (f *Field) AnswersTo(name string) bool {
	return slices.Contains(f.AppendNames(make([]string, 0, 4)), name)
}

// IsNegation reports whether name is the one that turns the flag off.
func (f *Field) IsNegation(name string) bool {
	if !f.Has(tag.Negatable) {
		return false
	}
	positive, isNegative := strings.CutPrefix(name, "no-")
	return isNegative && (positive == f.Name || slices.Contains(f.OldNames(), positive))
}

// Requires returns the full names of the flags that must come with f. A name is
// looked for beside f first, so that a struct works under any prefix.
func (f *Field) Requires(exists func(name string) bool) []string {
	names := f.Tag.Items(tag.Requires)
	for i, name := range names {
		names[i] = strings.TrimLeft(name, "-")
		for s := f.Struct; s != nil; s = s.Parent {
			if full := s.Prefix + names[i]; exists(full) {
				names[i] = full
				break
			}
		}
	}
	return names
}

// AppendVariables appends the variables that the field declares, in the order in which they are tried.
func (f *Field) AppendVariables(names []string) []string {
	if f.Variable == "" {
		return names
	}
	names = append(names, f.Variable)
	if strings.Contains(f.Tag.Text(tag.Env), ",") {
		for _, name := range f.Tag.Items(tag.Env)[1:] {
			names = append(names, f.Struct.EnvTagStem+name)
		}
	}
	return append(names, f.OldVariables()...)
}

// AllVariables returns those of AppendVariables, each followed by its NAME_FILE if the field is a secret.
func (f *Field) AllVariables() (names []string) {
	for _, name := range f.AppendVariables(nil) {
		names = append(names, name)
		if f.Has(tag.Secret) && f.Struct.Command.FileVariable(name) != "" {
			names = append(names, name+FileSuffix)
		}
	}
	return names
}

// ListedVariables is AllVariables without those of old names.
func (f *Field) ListedVariables() []string {
	old := f.OldVariables()
	return slices.DeleteFunc(f.AllVariables(), func(name string) bool {
		return slices.Contains(old, name) || slices.Contains(old, strings.TrimSuffix(name, FileSuffix))
	})
}

// SecretFileHint returns the end of a message for a user who has tried to give the field as the
// name of a file. It returns "" unless the field is a secret that has a variable for that.
func (f *Field) SecretFileHint() string {
	if !f.Has(tag.Secret) || f.Variable == "" || f.Struct.Command.FileVariable(f.Variable) == "" {
		return ""
	}
	return " (to read the secret from a file, set " + f.Variable + FileSuffix + ")"
}

// MayHavePart reports whether a variable's name goes on from one of the field's, as that for a part does.
func (f *Field) MayHavePart(name string) bool {
	isStart := func(own string) bool { return strings.HasPrefix(name, own+"_") }
	return f.Codec.Item != nil && slices.ContainsFunc(f.AppendVariables(make([]string, 0, 2)), isStart)
}

// HoldsSecret reports whether the field is a secret, or has one in its elements.
func (f *Field) HoldsSecret() bool {
	e := f.Element()
	return f.Has(tag.Secret) || e != nil && e.HoldsSecret
}

// HoldsPaths reports whether the field has the option path, or one in its elements has.
func (f *Field) HoldsPaths() bool {
	e := f.Element()
	return f.Has(tag.Path) || e != nil && slices.ContainsFunc(e.Fields, (*Field).HoldsPaths)
}

// AddSecretNames adds the names of the field, if it is a secret, and of the secrets in its elements.
func (f *Field) AddSecretNames(names *secret.Names) {
	if f.Has(tag.Secret) {
		names.Add(f.AppendNames(nil)...)
		names.Add(f.AppendVariables(nil)...)
		names.Add(f.Keys()...)
	}
	if e := f.Element(); e != nil {
		for _, inner := range e.Fields {
			inner.AddSecretNames(names)
		}
	}
}

// Asterisks stand for a secret of any length.
const Asterisks = "********"

// Format returns v, a value of the field's type, with no secret in it.
func (f *Field) Format(v reflect.Value) string { return f.FormatWith(codec.Exactly, v) }

// FormatWith is Format, with another function for what is no secret.
func (f *Field) FormatWith(format codec.Formatter, v reflect.Value) string {
	switch {
	case !f.Has(tag.Secret):
		return format(f.Codec, v)
	case v.IsZero():
		return ""
	}
	return Asterisks
}

// Choices returns the values that may be offered for the field.
func (f *Field) Choices() []string {
	if f.Has(tag.Secret) {
		return nil
	}
	return slices.Clone(f.Codec.Choices)
}

// SetFirstUse stores a word of the command line in dst, the field, in place of its default.
// The field's codec is not Nested, and use comes from its Use. On an error, dst is unchanged.
func (f *Field) SetFirstUse(dst reflect.Value, use tree.Node) error {
	switch c := f.Codec; {
	case use.Items != nil:
		return c.Replace(dst, use.Items)
	case !c.InPlace:
		return c.Parse(dst, use.Text)
	}

	before := codec.Copy(dst)
	f.DropDefault(dst)
	err := f.Codec.Parse(dst, use.Text)
	if err != nil {
		dst.Set(before)
	}
	return err
}

// AddUse is SetFirstUse for a later word, which may add to the earlier ones.
func (f *Field) AddUse(dst reflect.Value, use tree.Node) error {
	if use.Items != nil {
		return f.Codec.Append(dst, use.Items)
	}
	return f.Codec.Add(dst, use.Text)
}

// DropDefault keeps a flag.Value that gathers its uses from counting its default tag as one.
func (f *Field) DropDefault(dst reflect.Value) {
	if f.UsesDefaultTag() {
		dst.SetZero()
	}
}
