package overlay

import (
	"reflect"
	"slices"

	"github.com/flagbind/flagbind/internal/codec"
	"github.com/flagbind/flagbind/internal/keys"
	"github.com/flagbind/flagbind/internal/model"
	"github.com/flagbind/flagbind/internal/tag"
)

// A Doubt is a field that a file has either set to zero or left out. The decoder does not show which.
type Doubt struct {
	Field      *model.Field
	HasDefault bool // it is taken to be left out
}

// addSections allocates the nil sections that the decoder is about to, since it would make them zero.
// It returns them, and the others that have defaults.
func (r *Result) addSections(t *target, fc *forecast) (added, absent []*model.Struct) {
	t.eachStruct(func(s *model.Struct) {
		switch {
		case s.In(t.value).IsValid(), !r.hasDefaults(s):
		case s.Parent.In(t.value).IsValid() && fc.allocates(s):
			field(s.Parent.In(t.value), s.Index).Set(r.copyOf(r.defaults[s]).Addr())
			added = append(added, s)
		default:
			absent = append(absent, s)
		}
	})
	return added, absent
}

// hasDefaults reports whether s, or a struct in it, has a default tag.
func (r *Result) hasDefaults(s *model.Struct) (found bool) {
	s.Each(func(inner *model.Struct) {
		r.EachFieldOf(inner, func(f *model.Field) { found = found || f.Has(tag.Default) })
	})
	return found
}

// dropIfPassedOver takes out a section that has been added, if the decoder has not read its keys after all.
func (r *Result) dropIfPassedOver(t *target, s *model.Struct, fc *forecast) {
	if fc.isSure(s.Parent) || !equal(s.In(t.value), r.defaults[s]) {
		return
	}
	isPassedOver := false
	r.EachFieldOf(s, func(f *model.Field) {
		isPassedOver = isPassedOver || fc.keys.Fields[f] != nil && !fc.writes(f, valueIn(f, t.value))
	})
	if isPassedOver {
		field(s.Parent.In(t.value), s.Index).SetZero()
	}
}

// complete gives a section that was not foreseen the defaults of the fields that the file leaves out.
func (r *Result) complete(t *target, s *model.Struct, fc *forecast) {
	section := s.In(t.value)
	var zeros []*model.Field
	r.EachFieldOf(s, func(f *model.Field) {
		hasLostDefault := field(section, int(f.Index)).IsZero() && !r.Default(s, int(f.Index)).IsZero()
		if f.Has(tag.Default) && hasLostDefault && fc.keys.Fields[f] == nil {
			zeros = append(zeros, f)
		}
	})
	if zeros == nil {
		return
	}

	// A method that has made the section from other keys may have meant its zeros.
	mayMeanZeros := isBehindMethod(s.Parent) && !(section.IsZero() && fc.knowsAllKeys())
	isBlind := fc.keys.Fields == nil && !fc.hasTrial()
	isInDoubt := mayMeanZeros || isBlind
	from := r.defaults[s]
	if isInDoubt {
		again := fc.inSecondRun(s)
		switch {
		case again.IsValid() && r.agreesWhereSet(s, section, again):
			from = again
			isInDoubt = false
		case mayMeanZeros:
			from = section
		}
	}

	for _, f := range zeros {
		field(section, int(f.Index)).Set(r.copyOf(field(from, int(f.Index))))
		if isInDoubt {
			r.Doubts = append(r.Doubts, Doubt{f, !mayMeanZeros})
		}
	}
}

// agreesWhereSet reports whether a second run has given s all the values that the first has.
// A method that fills a section only if it is nil has not, and so that run shows nothing.
func (r *Result) agreesWhereSet(s *model.Struct, first, second reflect.Value) bool {
	agrees := true
	r.EachFieldOf(s, func(f *model.Field) {
		v := field(first, int(f.Index))
		agrees = agrees && (v.IsZero() || equal(v, field(second, int(f.Index))))
	})
	return agrees
}

// A forecast tells which sections and fields of a target the decoder takes from one file.
//
// A decoder does not say, and the program's methods should run only once. So the decoder gets the file
// on trial with a plain struct of ours that has the same keys. If it refuses that, our own reader's keys tell.
type forecast struct {
	*Overlay
	target *target
	data   []byte
	keys   Keys

	tried bool
	plain reflect.Value // what the trial has filled; invalid if it was refused

	// These are for a second run, which is made only for a section that the forecast has missed.
	before     reflect.Value // a copy of the target from before the file
	unforeseen []*model.Struct
	second     map[*model.Struct]reflect.Value // nil until that run has been made
}

func (fc *forecast) knowsAllKeys() bool { return fc.keys.Fields != nil && !fc.keys.HasUnknown }

// mayMiss reports whether the decoder may fill a nil section from keys that the forecast does not see.
func (fc *forecast) mayMiss(s *model.Struct) bool {
	return isBehindMethod(s.Parent) || !fc.knowsAllKeys()
}

// inSecondRun returns what the decoder makes of an unforeseen section if that holds its defaults.
// The result is invalid if the decoder then fails, or replaces the section.
func (fc *forecast) inSecondRun(s *model.Struct) reflect.Value {
	if fc.second == nil {
		fc.runAgain()
	}
	given, left := fc.second[s], s.In(fc.before)
	if given.IsValid() && left.IsValid() && given.UnsafeAddr() == left.UnsafeAddr() {
		return left
	}
	return reflect.Value{}
}

func (fc *forecast) runAgain() {
	fc.second = map[*model.Struct]reflect.Value{}
	for _, s := range fc.unforeseen {
		if !s.In(fc.before).IsValid() { // The struct around it has come earlier in the list.
			field(s.Parent.In(fc.before), s.Index).Set(fc.copyOf(fc.defaults[s]).Addr())
		}
		fc.second[s] = s.In(fc.before)
	}
	if fc.decode(fc.target.command, fc.before, fc.data) != nil {
		clear(fc.second)
	}
}

// hasTrial makes the trial when it is first needed, and reports whether the decoder has taken it.
func (fc *forecast) hasTrial() bool {
	if !fc.tried {
		fc.tried = true
		_ = codec.Guard("the trial", func() error { // The real call reports what is wrong.
			plain := codec.New(fc.plainType(fc.target.value.Type()))
			err := fc.decode(fc.target.command, plain, fc.data)
			if err == nil {
				fc.plain = plain
			}
			return err
		})
	}
	return fc.plain.IsValid()
}

// inTrial returns what the trial has made of a field of s. It is invalid if that has not been filled.
func (fc *forecast) inTrial(s *model.Struct, index int) reflect.Value {
	holder := fc.plain
	if s.Parent != nil {
		holder = reflect.Indirect(fc.inTrial(s.Parent, s.Index))
	}
	if holder.Kind() != reflect.Struct {
		return reflect.Value{}
	}
	v := holder.FieldByName(Exported(s.Type.Field(index).Name))
	if !v.IsValid() || v.IsZero() {
		return reflect.Value{}
	}
	return v
}

// allocates reports whether the decoder is going to allocate a nil section.
func (fc *forecast) allocates(s *model.Struct) (found bool) {
	if fc.hasTrial() {
		return fc.inTrial(s.Parent, s.Index).IsValid()
	}
	s.Each(func(inner *model.Struct) {
		fc.EachFieldOf(inner, func(f *model.Field) { found = found || fc.keys.Fields[f] != nil })
	})
	isWord := func(path string) bool { return fc.keys.Words[keys.Fold(path)] }
	return found || DecodesItself(s.Type) && slices.ContainsFunc(s.FilePaths(), isWord)
}

// isSure reports whether the trial tells what becomes of the keys in s.
// It does not if a method decodes s or a struct around it, which may read other keys.
func (fc *forecast) isSure(s *model.Struct) bool { return !isBehindMethod(s) && fc.hasTrial() }

// writes reports whether the decoder has written the value v, which a field had before.
// Our reader has found its key, but the decoder may spell that otherwise.
func (fc *forecast) writes(f *model.Field, v reflect.Value) bool {
	if fc.isSure(f.Struct) {
		return fc.inTrial(f.Struct, int(f.Index)).IsValid()
	}

	// A key that says something else than the field holds has been passed over.
	n := fc.keys.Fields[f]
	written := codec.New(v.Type())
	hasOurParser := f.Codec.Plain || f.Codec.Zero != ""
	isParsed := hasOurParser && n.IsScalar() && f.Codec.Parse(written, n.Text) == nil
	return !isParsed || equal(written, v)
}

func isBehindMethod(s *model.Struct) bool {
	return s != nil && (DecodesItself(s.Type) || isBehindMethod(s.Parent))
}

// plainType returns a type that a decoder reads from the same keys as typ, but that has nothing of
// the program's in it. What a type reads in a way of its own is left to an empty interface.
func (o *Overlay) plainType(typ reflect.Type) reflect.Type {
	if o.plainTypes[typ] == nil {
		o.plainTypes[typ] = anyType // It may contain itself.
		o.plainTypes[typ] = o.newPlainType(typ)
	}
	return o.plainTypes[typ]
}

func (o *Overlay) newPlainType(typ reflect.Type) reflect.Type {
	switch kind := typ.Kind(); {
	case o.bound[typ]:
		return o.plainStruct(typ)
	case ReadsItself(typ):
		return anyType
	case kind == reflect.Struct && HasVisibleFields(typ):
		return o.plainStruct(typ)
	case kind == reflect.Pointer:
		return o.plainType(typ.Elem())
	case kind == reflect.Slice:
		return reflect.SliceOf(o.plainType(typ.Elem()))
	case kind == reflect.Map && o.plainType(typ.Key()) == typ.Key():
		return reflect.MapOf(typ.Key(), o.plainType(typ.Elem()))
	case isScalar(typ) && typ.PkgPath() == "":
		return typ
	}
	return anyType
}

// plainStruct has each single value behind a pointer, so that a zero from the file shows.
func (o *Overlay) plainStruct(typ reflect.Type) reflect.Type {
	fields := visibleFields(typ)
	for i, sf := range fields {
		plain := o.plainType(sf.Type)
		isStruct := plain.Kind() == reflect.Struct
		if isScalar(plain) || isStruct && sf.Type.Kind() == reflect.Pointer {
			plain = reflect.PointerTo(plain)
		}
		fields[i].Type = plain
		fields[i].Anonymous = sf.Anonymous && isStruct
	}
	return reflect.StructOf(fields)
}

func isScalar(typ reflect.Type) bool {
	return typ.Kind() == reflect.Bool || typ.Kind() == reflect.String || codec.IsNumber(typ)
}
