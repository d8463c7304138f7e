package flagbind

import (
	"errors"
	"reflect"
	"slices"

	"github.com/flagbind/flagbind/internal/codec"
	"github.com/flagbind/flagbind/internal/model"
	"github.com/flagbind/flagbind/internal/problem"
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
	const onlyForFlags = tag.Merge | tag.NoFile | tag.Whole | tag.Shadow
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
		return faults
	}
	if f.UsesDefaultTag() {
		w.defaulted = append(w.defaulted, v)
	}
	faults := f.Tag.CheckValues()
	if err := w.prepareValue(f, v); err != nil {
		faults = append(faults, err)
	}
	return faults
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
	return codec.Struct(model.NewElement(s, inner.elementFields), separator(&f.Tag))
}
