package flagbind

import (
	"errors"
	"fmt"
	"reflect"
	"slices"

	"github.com/flagbind/flagbind/internal/codec"
	"github.com/flagbind/flagbind/internal/model"
	"github.com/flagbind/flagbind/internal/problem"
	"github.com/flagbind/flagbind/internal/prose"
	"github.com/flagbind/flagbind/internal/resolve"
	"github.com/flagbind/flagbind/internal/state"
	"github.com/flagbind/flagbind/internal/tag"
	"github.com/flagbind/flagbind/internal/verify"
)

// A walker builds the model of a config, or of one element, and gathers the faults on the way.
type walker struct {
	opts     *bindOptions
	config   *state.Instance
	reporter *problem.Reporter
	codecs   codecFinder
	rank     int32 // of the next flag
	outcome

	elementFields []*model.Field // the fields so far, if the struct is an element
}

func newWalker(opts *bindOptions, config *state.Instance, reporter *problem.Reporter) *walker {
	w := &walker{opts: opts, config: config, reporter: reporter}
	w.codecs = codecFinder{
		parsers:       opts.parsers,
		standard:      codec.Standard,
		newCollection: codec.Collection,
		path:          opts.pathCodec,
		element:       w.addElement,
		hidePasswords: codec.HidePasswords,
		equal:         reflect.DeepEqual,
	}
	return w
}

// addTop returns the model of a struct that is not a field of another.
func (w *walker) addTop(v reflect.Value, scope model.Scope) *model.Struct {
	s := model.NewStruct(v.Type(), scope)
	s.ID = w.config.Add(v)
	return s
}

// walk adds the fields of one struct to the model.
func (w *walker) walk(s *model.Struct) {
	fields := make([]model.Field, s.Type.NumField()) // one allocation for all
	if c := s.Command; c != nil {
		c.Flags = slices.Grow(c.Flags, len(fields))
	}
	for i := range fields {
		sf := s.Type.Field(i)
		f := &fields[i]
		f.Struct = s
		f.Index = int32(i)

		faults, usable := w.opts.readTag(f, &sf)
		if usable {
			faults = append(faults, w.addField(f, &sf)...)
		}
		if len(faults) > 0 {
			w.report(f.Path(), faults...)
		}
	}
}

// addField decides what a struct field stands for, and adds it as that.
func (w *walker) addField(f *model.Field, sf *reflect.StructField) []error {
	const onlyForFlags = tag.Merge | tag.NoFile | tag.Whole | tag.Shadow | tag.NoFlag
	inElement := f.Struct.Command == nil
	namesVariable := f.Has(tag.Env) && f.Tag.Text(tag.Env) != "-"

	switch {
	case f.Tag.Skips():
		return nil
	case inElement && f.Has(onlyForFlags):
		unfit := f.Tag.Marks & onlyForFlags
		return faultf("option %s does not fit a field of a struct in a list or a map: "+
			"put it on that list or map", unfit)
	case inElement && (f.Has(tag.Arg|tag.Cmd) || namesVariable):
		unfit := f.Tag.Marks & (tag.Arg | tag.Cmd | tag.Env)
		return faultf("tag %s does not fit a field of a struct in a list or a map", unfit)
	case isOutOfReach(f, sf):
		return checkOutOfReach(f)
	case !sf.IsExported():
		return w.addStruct(f, sf)
	case f.Has(tag.Cmd) && isStruct(sf.Type):
		return w.addCommand(f, sf)
	case f.Has(tag.Cmd):
		return faultf("a command must be a struct or a pointer to one, not %s", sf.Type)
	// This holds even if it has a parser, perhaps from an embedded field.
	case f.Has(tag.Inline) && isStruct(sf.Type):
		return w.addStruct(f, sf)
	case w.opts.decoder != nil && !f.Has(tag.Arg) && w.opts.decoder.keeps(w, f):
		return w.opts.decoder.addFilesOnly(f)
	}

	v := w.config.Struct(f.Struct).Field(int(f.Index))
	c, err := w.codecs.forField(f, v)
	switch {
	case err != nil:
		return []error{err}
	case c == nil && isStruct(sf.Type):
		return w.addStruct(f, sf)
	case c == nil:
		return w.addUnsupported(f, unsupported(sf.Type))
	case c.Nested && f.Has(tag.Arg):
		return faultf("unsupported type %s: only a flag can nest its values", sf.Type)
	}
	f.Codec = c
	return w.addValue(f, v, sf.Name)
}

// addUnsupported is for a field that no flag can hold. That is a fault, unless the
// program's decoder can set it.
func (w *walker) addUnsupported(f *model.Field, fault error) []error {
	if w.opts.decoder == nil || f.Has(tag.Arg|tag.Cmd) {
		return []error{fault}
	}
	return w.opts.decoder.addFilesOnly(f)
}

// addValue adds a field that has a codec as a flag or an argument. V is the field itself.
func (w *walker) addValue(f *model.Field, v reflect.Value, goName string) []error {
	f.AssignName(goName)
	f.AssignVariable()
	if f.Struct.NoFlag {
		f.Tag.Marks |= tag.NoFlag
	}
	if !f.Has(tag.Arg) {
		f.Rank = w.rank
		w.rank++
		f.Tag.Inherit(tag.Deprecated, f.Struct.Deprecation)
	}
	if !v.IsZero() {
		f.Preset = &model.Preset{Text: f.Codec.Format(v), Value: f.Codec.Keep(v)}
		f.Preset.PrintsSecret = f.PrintsSecret(v)
	}
	if c := f.Struct.Command; c != nil {
		c.AddField(f)
	} else {
		w.elementFields = append(w.elementFields, f)
	}

	if faults := f.CheckFit(); faults != nil {
		return append(faults, f.Tag.CheckValues()...)
	}
	if f.UsesDefaultTag() {
		w.defaulted = append(w.defaulted, v)
	}
	faults := f.Tag.CheckValues()
	if f.Has(tag.NoFlag) {
		faults = append(faults, w.checkNoFlag(f)...)
	}
	if err := w.prepareValue(f, v); err != nil {
		faults = append(faults, err)
	}
	return faults
}

// checkNoFlag returns the faults of a field with the option noflag.
func (w *walker) checkNoFlag(f *model.Field) []error {
	const onlyForFlags = tag.Short | tag.Bare | tag.Count | tag.Negatable | tag.Shadow | tag.Complete
	canSet := func(p plugin) bool { return p.isProgramsOwn || p.load != nil && !f.Has(tag.NoFile) }

	switch {
	case f.Has(onlyForFlags):
		unfit := f.Tag.Marks & onlyForFlags
		return faultf("%s is for a flag, which noflag takes away: drop one of the two", unfit)
	case f.Variable == "" && !slices.ContainsFunc(w.opts.plugins, canSet):
		return faultf("with noflag, nothing can set it: give it a variable, or a source such as a config file")
	}
	return nil
}

// enter returns the model of a field that is a struct or a pointer to one.
func (w *walker) enter(f *model.Field, sf *reflect.StructField) (*model.Struct, error) {
	s, v, err := enterStruct(f, sf, w.config.Struct(f.Struct).Field(int(f.Index)))
	if err == nil {
		s.ID = w.config.Add(v)
	}
	return s, err
}

// addStruct adds a nested or embedded struct.
func (w *walker) addStruct(f *model.Field, sf *reflect.StructField) []error {
	if err := checkNotOpaque(sf); err != nil {
		return w.addUnsupported(f, err)
	}
	faults := f.Tag.CheckFit(tag.AsStruct, nil)
	s, err := w.enter(f, sf)
	if err != nil {
		return append(faults, w.addUnsupported(f, err)...)
	}

	faults = append(faults, s.ApplyTag()...)
	if s.Allocated {
		w.pending = append(w.pending, func() { w.config.Allocate(s) })
	}
	w.walk(s)
	return faults
}

// addCommand adds a cmd field.
func (w *walker) addCommand(f *model.Field, sf *reflect.StructField) []error {
	faults := f.Tag.CheckFit(tag.AsCommand, nil)
	s, err := w.enter(f, sf)
	if err != nil {
		return append(faults, err)
	}
	name := f.Tag.Name(tag.Cmd)
	if name == "" {
		name = tag.Words(sf.Name, "-")
	}
	c := f.Struct.Command.AddSub(name, &f.Tag, s)
	w.walk(s)

	isEmpty := len(c.Flags)+len(c.Args)+len(c.Subs) == 0
	if c.IsTopic() && (f.Has(tag.DefaultCmd) || !isEmpty) {
		faults = append(faults, errors.New("a topic is only a help page: "+
			"it cannot be the default, or have flags, arguments or commands"))
	}
	return faults
}

// addElement returns the codec of the struct type, or the empty interface, that the field f holds in lists or maps.
// Within has those lists and maps, and the ones around the field.
func (w *walker) addElement(f *model.Field, typ reflect.Type, within []reflect.Type) *codec.Codec {
	if codec.IsAny(typ) {
		return codec.Any()
	}
	inner := newWalker(w.opts, new(state.Instance), w.reporter)
	inner.codecs.within = within
	s := inner.addTop(codec.New(typ), model.Scope{Nest: ".", Word: w.opts.word})
	s.Name = f.Path() + "[]"
	inner.walk(s)

	w.faults = append(w.faults, inner.faults...)
	w.faults = append(w.faults, verify.Element(inner.elementFields)...)

	c := codec.Struct(model.NewElement(s, inner.elementFields), separator(&f.Tag))
	holdsURL := func(f *model.Field) bool { return f.Codec.HoldsURL }
	c.HoldsURL = slices.ContainsFunc(inner.elementFields, holdsURL)
	return c
}

// prepareValue parses the values in a field's tags, and checks them and any that was
// pre-filled against each other. It stores the default in v, the field, if that is zero.
func (w *walker) prepareValue(f *model.Field, v reflect.Value) error {
	if err := f.Tag.CheckLayout(); err != nil {
		return err
	}
	if f.Has(tag.Path) && f.Preset != nil {
		w.expandPreset(f, v)
	}

	if f.Has(tag.Min | tag.Max) {
		bounds, err := f.Codec.Bounds(v.Type(), f.Tag.Lookup(tag.Min), f.Tag.Lookup(tag.Max))
		if err != nil {
			return err
		}
		f.Bounds = bounds
	}

	parse := func(dst reflect.Value, text string) error { return w.parseValue(f, dst, text) }
	if f.Has(tag.Bare) && mayTryBare(f) {
		if err := parse(codec.New(v.Type()), f.Tag.Text(tag.Bare)); err != nil {
			return wrongValue(f, "bare", f.Tag.Text(tag.Bare), err)
		}
	}

	if err := storeDefault(f, v, parse); err != nil {
		return err
	}
	if f.Codec.HoldsURL && f.DefaultText() != "" {
		f.DefaultHasPassword = f.FormatWith(codec.Redacted, v) != f.Format(v)
	}
	if f.Preset == nil {
		return nil
	}
	_, err := f.Bounds.Check(v)
	if err == nil {
		_, err = f.Codec.CheckChoices(v)
		err = resolve.Redact(f, err)
	}
	return wrongPreset(f, err)
}

// expandPreset puts the home directory into a pre-filled path. The field gets it once Bind has succeeded.
func (w *walker) expandPreset(f *model.Field, v reflect.Value) {
	home := w.opts.home()
	expanded := codec.ChangePaths(v, func(path string) string { return codec.ExpandHome(path, home) })
	f.Preset.Value = f.Codec.Keep(expanded)
	w.pending = append(w.pending, func() { v.Set(expanded) })
}

// mayTryBare reports whether Bind may parse the bare tag to check it. The Set of a
// flag.Value may have effects, so there it only tries a text that Set would never get.
func mayTryBare(f *model.Field) bool {
	if !f.Codec.InPlace {
		return true
	}
	return f.Codec.Choices != nil && !isChoice(f.Codec.Choices, f.Tag.Text(tag.Bare))
}

// parseValue parses the value that a tag gives into dst, and checks it.
func (w *walker) parseValue(f *model.Field, dst reflect.Value, text string) error {
	err := resolve.Redact(f, publicError(resolve.Parse(f.Codec, dst, text, w.reporter)))
	if err == nil {
		_, err = f.Bounds.Check(dst)
	}
	if err == nil && f.Element() != nil {
		err = resolve.Redact(f, publicErrors(resolve.CheckElements(f, text)))
	}
	return codec.WithoutPasswords(err, f.Codec.Name, text)
}

// The steps from here on are shared with the walk of Define.

// An outcome is what a walk has found wrong, and what it has done or will do to the struct.
type outcome struct {
	faults    []verify.Fault
	defaulted []reflect.Value // the fields that have been given their default
	pending   []func()        // the changes that wait until there is known to be no fault
}

func (o *outcome) report(path string, faults ...error) {
	for _, fault := range faults {
		o.faults = append(o.faults, verify.Fault{Path: path, Err: fault})
	}
}

// finish makes the changes to the struct that have waited. If there are faults, it
// returns those instead, and takes the defaults out again. Only zero fields got one.
func (o *outcome) finish() error {
	if o.faults != nil {
		for _, v := range o.defaulted {
			v.SetZero()
		}
		return definitionErrors(o.faults)
	}
	for _, change := range o.pending {
		change()
	}
	return nil
}

func faultf(format string, args ...any) []error { return []error{fmt.Errorf(format, args...)} }

// readTag gives a field its Tag. That is not usable if it refers to what Vars does not have.
func (o *options) readTag(f *model.Field, sf *reflect.StructField) (faults []error, usable bool) {
	f.Tag, faults = tag.Parse(string(sf.Tag), sf.Name)
	if f.Struct.TaggedOnly && o.passOver(f, *sf) {
		return nil, true
	}
	if o.interpolate == nil || f.Tag.Skips() {
		return faults, true
	}
	unknown := o.interpolate(&f.Tag, o.vars)
	return append(faults, unknown...), unknown == nil
}

// passOverUntagged reports whether a field has no tag of our own. It then takes
// out of its Tag what is meant for other libraries, and has it skipped or only entered.
func passOverUntagged(f *model.Field, sf reflect.StructField) bool {
	switch {
	case tag.HasOwnKey(string(sf.Tag), sf.Name):
		return false
	case model.IsTagged(&sf):
		f.Tag.OnlyInline()
	default:
		f.Tag.Skip()
	}
	return true
}

// isOutOfReach reports whether a field is unexported, and is no embedded struct with fields to promote.
func isOutOfReach(f *model.Field, sf *reflect.StructField) bool {
	promotes := sf.Anonymous && isStruct(sf.Type) && !f.Has(tag.Cmd)
	return !sf.IsExported() && !promotes
}

// checkOutOfReach refuses any tag of ours on a field that isOutOfReach.
func checkOutOfReach(f *model.Field) []error {
	if f.Tag.Marks == 0 {
		return nil
	}
	return faultf("tag %s is on an unexported field, which cannot be set", f.Tag.Marks)
}

func unsupported(typ reflect.Type) error {
	if typ.Kind() == reflect.Interface && !codec.IsAny(typ) {
		const advice = `declare the field with its concrete type, give it a Parser, or skip it with flag:"-"`
		return fmt.Errorf("unsupported type %s: %s", typ, advice)
	}
	return fmt.Errorf("unsupported type %s: %s", typ, unsupportedAdvice)
}

// checkNotOpaque refuses a nested struct that would give no flags.
func checkNotOpaque(sf *reflect.StructField) error {
	if !sf.Anonymous && isOpaque(codec.Indirect(sf.Type)) {
		return fmt.Errorf("unsupported type %s, which has no exported field: %s", sf.Type, unsupportedAdvice)
	}
	return nil
}

// enterStruct returns the model of a field that is a struct or a pointer to one, and the struct itself.
// V is the field. If that is a nil pointer, the struct is a stand-in.
func enterStruct(
	f *model.Field, sf *reflect.StructField, v reflect.Value,
) (*model.Struct, reflect.Value, error) {
	isPointer := v.Kind() == reflect.Pointer
	isNil := isPointer && v.IsNil()
	if isPointer && f.Struct.IsWithin(sf.Type.Elem()) {
		return nil, v, fmt.Errorf(`recursive type %s: skip the field with flag:"-"`, sf.Type.Elem())
	}
	if isNil && !v.CanSet() {
		const advice = "set the pointer before Bind, or embed by value"
		return nil, v, fmt.Errorf("cannot allocate the unexported %s: %s", sf.Type, advice)
	}

	s := f.Struct.AddChild(sf, &f.Tag)
	if isNil {
		s.Optional = true
		v = reflect.New(s.Type)
	}
	return s, reflect.Indirect(v), nil
}

// storeDefault parses a field's default tag, if it has one, into v, unless that was pre-filled.
func storeDefault(f *model.Field, v reflect.Value, parse func(dst reflect.Value, text string) error) error {
	if !f.Has(tag.Default) {
		return nil
	}
	if f.Preset != nil { // The tag is checked even though it is not used.
		v = codec.New(v.Type())
	}
	text := f.Tag.Text(tag.Default)
	if err := parse(v, text); err != nil {
		if f.Preset != nil && f.Codec.InPlace {
			const format = "%w (the tag is tried on a zero value, and is not used on a filled field: " +
				"drop it, and fill in the default too)"
			err = fmt.Errorf(format, err)
		}
		return wrongValue(f, "default", text, err)
	}
	f.ZeroDefault = f.Codec.QuietZero && v.IsZero()
	return nil
}

// wrongPreset returns the fault of a pre-filled value, if there is a cause.
func wrongPreset(f *model.Field, cause error) error {
	if cause == nil {
		return nil
	}
	return wrongValue(f, "pre-filled value", f.Preset.Text, cause)
}

// wrongValue returns the fault of a value of f. It quotes the value after what that is, unless it
// may hold a secret.
func wrongValue(f *model.Field, what, text string, cause error) error {
	if !f.HoldsSecret() {
		what += " " + prose.Quote(text)
	}
	return fmt.Errorf("%s: %w", what, cause)
}
