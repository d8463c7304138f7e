package flagbind

import (
	"flag"
	"reflect"
	"slices"

	"github.com/flagbind/flagbind/internal/codec"
	"github.com/flagbind/flagbind/internal/model"
	"github.com/flagbind/flagbind/internal/tag"
	"github.com/flagbind/flagbind/internal/verify"
)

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
	for _, name := range f.AppendNames(nil) {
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
	faults = append(faults, s.ApplyTag()...)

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
		return faults
	}
	if f.UsesDefaultTag() {
		d.defaulted = append(d.defaulted, v)
	}

	faults := f.Tag.CheckValues()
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
