package flagbind

import (
	"flag"
	"reflect"
	"slices"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"

	"github.com/flagbind/flagbind/internal/codec"
	"github.com/flagbind/flagbind/internal/door"
	"github.com/flagbind/flagbind/internal/model"
	"github.com/flagbind/flagbind/internal/tag"
	"github.com/flagbind/flagbind/internal/verify"
)

// Define registers a flag on fs for each exported field of the struct that config points to, and
// does nothing else. It stands for a column of calls such as fs.IntVar: the program calls fs.Parse
// itself, and keeps its own Usage.
//
// A bool, int, int64, uint, uint64, float64, string or [time.Duration] gets the flag package's own
// Value, and a [flag.Value] is registered as itself. So their help, errors and spellings are those
// of hand-written code. Other types, and all names and defaults, are read as by [Bind].
// So a pre-filled pointer to a plain type is a default, and its variable is not written to.
//
// Define takes the tags flag (with inline, count and whole), short, aliases, usage, placeholder,
// default, enum and sep, and the options [Prefix], [Separators], [Parser], [Vars] and [TaggedOnly].
// Any other tag or option needs Bind, as do URLs, and lists or maps of more than single values.
//
// If anything is wrong, Define changes neither fs nor the struct, and panics as [MustBind] does.
func Define(fs *flag.FlagSet, config any, opts ...Option) {
	v, err := checkArguments(fs, config)
	if err != nil {
		panic(err)
	}
	d := newDefiner(fs, opts, v.NumField())
	top := model.NewStruct(v.Type(), d.opts.scope())

	d.report(top.Path(), d.opts.faults...)
	d.walk(top, &definedStruct{start: v})
	d.faults = append(d.faults, d.nameFaults...)
	if err := d.finish(); err != nil {
		panic(err)
	}

	for i := range d.flags {
		d.flags[i].register(fs)
	}
}

// A definition is one name of a flag that Define is about to register.
type definition struct {
	name, usage string
	target      any // a pointer to a type that package flag knows, or a flag.Value

	// These say where the field is, for a later one with the same name.
	owner *model.Struct
	index int32
}

// register makes the call that a program would make by hand.
func (d *definition) register(fs *flag.FlagSet) {
	switch p := d.target.(type) {
	case *bool:
		fs.BoolVar(p, d.name, *p, d.usage)
	case *int:
		fs.IntVar(p, d.name, *p, d.usage)
	case *int64:
		fs.Int64Var(p, d.name, *p, d.usage)
	case *uint:
		fs.UintVar(p, d.name, *p, d.usage)
	case *uint64:
		fs.Uint64Var(p, d.name, *p, d.usage)
	case *float64:
		fs.Float64Var(p, d.name, *p, d.usage)
	case *string:
		fs.StringVar(p, d.name, *p, d.usage)
	case *time.Duration:
		fs.DurationVar(p, d.name, *p, d.usage)
	case *definedValue:
		text := p.defValue()
		fs.Var(p.withQuietZero(text), d.name, d.usage)
		fs.Lookup(d.name).DefValue = text
	case flag.Value:
		fs.Var(p, d.name, d.usage)
	}
}

// targetByHand returns what a program would hand to package flag for the field v.
// It returns nil if there is no such thing, or if that would not give the values that Bind does.
func targetByHand(f *model.Field, v reflect.Value) any {
	if f.Codec.Choices != nil || f.Has(tag.Count) {
		return nil
	}
	if v.Kind() == reflect.Pointer {
		if f.Codec.InPlace && f.Preset != nil { // It is a flag.Value that the program has made.
			return unlessStringPanics(v.Interface())
		}
		return nil
	}

	p := v.Addr().Interface()
	mustDropDefault := f.UsesDefaultTag() && mayGather(v.Kind())
	switch {
	case hasStandardValue(p):
		return p
	case f.Codec.InPlace && !mustDropDefault:
		return unlessStringPanics(p)
	}
	return nil
}

// unlessStringPanics returns p, or nil if that is a flag.Value that package flag could not register.
func unlessStringPanics(p any) any {
	return codec.OrZero(func() any {
		_ = p.(flag.Value).String()
		return p
	})
}

// hasStandardValue reports whether package flag has a Value for what p points to.
func hasStandardValue(p any) bool {
	switch p.(type) {
	case *bool, *int, *int64, *uint, *uint64, *float64, *string, *time.Duration:
		return true
	}
	return false
}

// mayGather reports whether a flag.Value of some kind has room for several uses.
func mayGather(kind reflect.Kind) bool {
	return kind == reflect.Slice || kind == reflect.Map || kind == reflect.Struct
}

// takenByDefine has the keys and options of a tag that Define takes.
const takenByDefine = tag.Flag | tag.Inline | tag.Count | tag.Whole | tag.Short | tag.Aliases |
	tag.Usage | tag.Placeholder | tag.Default | tag.Enum | tag.Sep

// A definer is the walk of Define. Unlike that of Bind, it keeps no model of the struct.
type definer struct {
	fs     *flag.FlagSet
	opts   options
	codecs codecFinder
	outcome

	flags      []definition
	taken      map[string]bool // their names
	nameFaults []verify.Fault  // They come after the others, as from Bind.
}

// newDefiner returns a definer with room for some flags.
func newDefiner(fs *flag.FlagSet, opts []Option, size int) *definer {
	d := &definer{fs: fs, flags: make([]definition, 0, size), taken: make(map[string]bool, size)}
	d.opts.apply(opts)
	d.codecs = codecFinder{parsers: d.opts.parsers, standard: codec.LightStandard, newCollection: codec.FlatCollection}
	return d
}

// walk adds the fields of one struct.
func (d *definer) walk(s *model.Struct, owner *definedStruct) {
	v := owner.start
	f := new(model.Field) // One serves for all, since few have to be kept.
	for i := 0; i < v.NumField(); i++ {
		sf := s.Type.Field(i)
		*f = model.Field{Struct: s, Index: int32(i)}

		faults, usable := d.opts.readTag(f, &sf)
		if usable {
			faults = append(faults, d.addField(f, &sf, v.Field(i), owner)...)
		}
		if len(faults) > 0 {
			d.report(f.Path(), faults...)
		}
	}
}

// addField decides what the struct field v stands for, and adds it as that.
func (d *definer) addField(f *model.Field, sf *reflect.StructField, v reflect.Value, owner *definedStruct) []error {
	switch {
	case f.Tag.Skips():
		return nil
	case isOutOfReach(f, sf):
		return checkOutOfReach(f)
	case f.Has(^takenByDefine):
		return f.Tag.NeedBind(^takenByDefine)
	case !sf.IsExported(), f.Has(tag.Inline) && isStruct(sf.Type):
		return d.addStruct(f, sf, v, owner)
	}

	f.AssignName(sf.Name)
	// A field with no more than a name and a usage text has nothing to parse or to check.
	if !f.Has(^(tag.Flag | tag.Usage)) && d.opts.parsers == nil && owner.parent == nil {
		if p := v.Addr().Interface(); hasStandardValue(p) {
			d.addName(f, f.Name, f.Tag.Text(tag.Usage), p)
			return nil
		}
	}
	return d.addWithCodec(f, sf, v, owner)
}

// addWithCodec is addField for a field that has tags to check, or a type that package flag does not know.
func (d *definer) addWithCodec(
	f *model.Field, sf *reflect.StructField, v reflect.Value, owner *definedStruct,
) []error {
	c, err := d.codecs.forField(f, v)
	switch {
	case err == errNeedsBind:
		return faultf("type %s needs Bind", sf.Type)
	case err != nil:
		return []error{err}
	case c == nil && isStruct(sf.Type):
		return d.addStruct(f, sf, v, owner)
	case c == nil:
		return []error{unsupported(sf.Type)}
	}

	f.Codec = c
	faults := d.prepareValue(f, v)
	usage := definedUsage(f)
	target := d.targetFor(f, v, owner)
	for _, name := range f.AppendPlainNames(nil) {
		d.addName(f, name, usage, target)
	}
	return faults
}

// addStruct adds a nested or embedded struct.
func (d *definer) addStruct(f *model.Field, sf *reflect.StructField, v reflect.Value, owner *definedStruct) []error {
	if err := checkNotOpaque(sf); err != nil {
		return []error{err}
	}
	faults := f.Tag.CheckFit(tag.AsStruct, nil)
	s, inner, err := enterStruct(f, sf, v)
	if err != nil {
		return append(faults, err)
	}
	faults = append(faults, s.ApplyNameAndDefault()...)

	if s.Allocated {
		d.pending = append(d.pending, func() { v.Set(inner.Addr()) })
	}
	nested := &definedStruct{start: inner, index: s.Index}
	if s.Optional || owner.parent != nil {
		nested.parent = owner
	}
	d.walk(s, nested)
	return faults
}

// prepareValue checks a field's tags and any pre-filled value, and stores its default in v.
func (d *definer) prepareValue(f *model.Field, v reflect.Value) []error {
	if !v.IsZero() {
		f.Preset = &model.Preset{Text: f.Codec.Format(v)}
	}
	if faults := f.CheckFit(); faults != nil {
		return append(faults, f.Tag.CheckShort()...)
	}
	if f.UsesDefaultTag() {
		d.defaulted = append(d.defaulted, v)
	}

	faults := f.Tag.CheckShort()
	err := storeDefault(f, v, f.Codec.Parse)
	if err == nil && f.Preset != nil {
		_, cause := f.Codec.CheckChoices(v)
		err = wrongPreset(f, cause)
	}
	if err != nil {
		faults = append(faults, err)
	}
	return faults
}

// targetFor returns the target of a definition for the field v.
func (d *definer) targetFor(f *model.Field, v reflect.Value, owner *definedStruct) any {
	target := targetByHand(f, v)
	if target == nil || owner.parent != nil || d.opts.parsers[v.Type()] != nil {
		declared := *f
		return &definedValue{declared: &declared, owner: owner}
	}

	if m := reflect.Indirect(v); m.Kind() == reflect.Map && m.IsNil() { // Its Set method may not expect that.
		d.pending = append(d.pending, func() { m.Set(reflect.MakeMap(m.Type())) })
	}
	return target
}

// addName adds the definition for one name of a field.
func (d *definer) addName(f *model.Field, name, usage string, target any) {
	if err := d.claimName(name); err != nil {
		d.nameFaults = append(d.nameFaults, verify.Fault{Path: f.Path(), Err: err})
	}
	d.flags = append(d.flags, definition{name, usage, target, f.Struct, f.Index})
}

// claimName returns why the next flag cannot have a name, or nil.
func (d *definer) claimName(name string) error {
	if err := tag.CheckName(name); err != nil {
		return err
	}
	before := len(d.taken)
	d.taken[name] = true
	if len(d.taken) == before {
		first := slices.IndexFunc(d.flags, func(other definition) bool { return other.name == name })
		other := model.Field{Struct: d.flags[first].owner, Index: d.flags[first].index}
		return verify.Taken(name, other.Path())
	}
	if d.fs.Lookup(name) != nil {
		return verify.OnFlagSet(name)
	}
	return nil
}

// A definedValue is the flag.Value that Define gives a field for which the flag package has none.
type definedValue struct {
	declared *model.Field // nil in the zero Value that PrintDefaults makes
	owner    *definedStruct
	given    bool
}

func (v *definedValue) field() reflect.Value { return v.owner.value().Field(int(v.declared.Index)) }

// Set stores one use. The first replaces the default, and later ones may add to it.
func (v *definedValue) Set(text string) error {
	use, err := v.declared.Codec.Use(text)
	switch {
	case err != nil:
	case v.given:
		err = v.declared.AddUse(v.field(), use)
	default:
		err = v.declared.SetFirstUse(v.field(), use)
	}
	if err != nil {
		return err
	}
	v.given = true
	v.owner.attach()
	return nil
}

func (v *definedValue) String() string {
	if v.declared == nil {
		return ""
	}
	return v.declared.Codec.Format(v.field())
}

// Get returns the field's value, of the field's own type.
func (v *definedValue) Get() any { return v.field().Interface() }

// IsBoolFlag reports whether the flag is given without a value.
func (v *definedValue) IsBoolFlag() bool { return v.declared != nil && v.declared.Codec.StandsAlone() }

// Type names the value in pflag's help, for a program that calls AddGoFlagSet.
func (v *definedValue) Type() string { return v.declared.PflagType("") }

// Variable makes it a door.FieldValue.
func (v *definedValue) Variable() door.Variable {
	return door.Variable{Value: v.field(), Given: v.given}
}

// defValue returns the default as a text that Set takes. It is "" for one that
// has none: a nil pointer, an enum that is not set, or the zero of most types of the program's.
func (v *definedValue) defValue() string {
	f := v.declared
	text := v.String()
	switch declared := f.DefaultText(); {
	case f.Codec.IsText && f.Codec.Choices == nil: // As from flag.TextVar.
		return text
	case declared != "", f.Codec.Item != nil:
		return declared
	case text == f.Codec.Zero, slices.Contains(f.Codec.Choices, text):
		return text
	}
	return ""
}

// PrintDefaults leaves out a default that is what a zero Value of the flag's
// type prints. So there is a type for each zero that goes without saying.
type (
	definedNumber   struct{ *definedValue }
	definedBool     struct{ *definedValue }
	definedDuration struct{ *definedValue }
)

func (v definedNumber) String() string   { return v.stringOr("0") }
func (v definedBool) String() string     { return v.stringOr("false") }
func (v definedDuration) String() string { return v.stringOr("0s") }

func (v *definedValue) stringOr(zero string) string {
	if v == nil {
		return zero
	}
	return v.String()
}

// withQuietZero returns v as the type whose zero Value prints its default, if that is a zero.
func (v *definedValue) withQuietZero(defValue string) flag.Value {
	if c := v.declared.Codec; c.QuietZero && defValue == c.Zero {
		switch defValue {
		case "0":
			return definedNumber{v}
		case "false":
			return definedBool{v}
		}
		return definedDuration{v}
	}
	return v
}

// A definedStruct finds a struct of the config. Behind a nil pointer it has to do that
// for each use, since the program may give the pointer a struct of its own at any time.
type definedStruct struct {
	start  reflect.Value  // the struct as Define found it, or else its stand-in
	parent *definedStruct // nil unless it is behind a nil pointer
	index  int            // of its field in parent
}

func (s *definedStruct) holder() reflect.Value { return s.parent.value().Field(s.index) }

// value returns the struct, or its stand-in while the pointer to it is nil.
func (s *definedStruct) value() reflect.Value {
	if s.parent != nil {
		if v := reflect.Indirect(s.holder()); v.IsValid() {
			return v
		}
	}
	return s.start
}

// attach makes the struct reachable from the config.
func (s *definedStruct) attach() {
	if s.parent == nil {
		return
	}
	s.parent.attach()
	if holder := s.holder(); holder.Kind() == reflect.Pointer && holder.IsNil() {
		holder.Set(s.start.Addr())
	}
}

// definedUsage returns the usage text of a flag from Define, which is all the help that it has.
func definedUsage(f *model.Field) string {
	usage := f.Tag.Text(tag.Usage)
	if placeholder := f.Tag.Text(tag.Placeholder); placeholder != "" {
		usage = withPlaceholder(usage, placeholder)
	}
	if f.Codec.Choices != nil {
		usage = joinWords(usage, "("+choicesNote(f.Codec.Choices, shapes[f.Codec.Shape])+")")
	}
	return usage
}

// withPlaceholder puts the name of a value in backquotes, where PrintDefaults looks for it.
func withPlaceholder(usage, placeholder string) string {
	quoted := "`" + placeholder + "`"
	usage = strings.Replace(usage, quoted, placeholder, 1)
	usage = strings.ReplaceAll(usage, "`", "'") // Only the first backquotes would count.

	at := indexOfWord(usage, placeholder)
	if at < 0 {
		return joinWords(usage, quoted)
	}
	return usage[:at] + quoted + usage[at+len(placeholder):]
}

// indexOfWord returns where text first has word with no letter or digit beside it, or -1.
// Scripts that have no case have no spaces either, so their letters do not count.
func indexOfWord(text, word string) int {
	isInWord := func(r rune) bool { return unicode.IsLower(r) || unicode.IsUpper(r) || '0' <= r && r <= '9' }
	for at := range text {
		rest, found := strings.CutPrefix(text[at:], word)
		before, _ := utf8.DecodeLastRuneInString(text[:at])
		after, _ := utf8.DecodeRuneInString(rest)
		if found && !isInWord(before) && !isInWord(after) {
			return at
		}
	}
	return -1
}

func joinWords(text, more string) string {
	if text == "" {
		return more
	}
	return text + " " + more
}
