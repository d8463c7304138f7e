package resolve

import (
	"reflect"

	"github.com/flagbind/flagbind/internal/codec"
	"github.com/flagbind/flagbind/internal/model"
	"github.com/flagbind/flagbind/internal/origin"
	"github.com/flagbind/flagbind/internal/state"
	"github.com/flagbind/flagbind/internal/tag"
	"github.com/flagbind/flagbind/internal/tree"
)

// DefaultText is [model.Field.DefaultText] for any field. It hides
// the secrets in the elements of a default tag, and the passwords of URLs.
func DefaultText(f *model.Field) string {
	switch {
	case f.DefaultHasPassword && f.Codec.Item == nil:
		return f.Codec.Redact(f.DefaultText())
	case f.DefaultHasPassword, f.UsesDefaultTag() && f.HoldsSecret() && !f.Has(tag.Secret):
		return f.FormatWith(codec.Redacted, Default(f))
	}
	return f.DefaultText()
}

// CheckElements holds the elements in the text of one of a field's tags to what their own tags ask.
func CheckElements(f *model.Field, text string) []error {
	d := decoder{from: origin.Origin{Kind: origin.Default}, depth: checked}
	return d.value(f.Codec, codec.New(f.Type()), &tree.Node{Kind: tree.Text, Text: text}, f.Name)
}

// putDefault stores a field's default in dst, a value of its type. A default
// tag is parsed anew each time, so that no two values share their storage.
func putDefault(f *model.Field, dst reflect.Value) {
	if f.Preset != nil {
		dst.Set(f.Preset.Value())
		return
	}
	dst.SetZero()
	if f.Has(tag.Default) {
		_ = Parse(f.Codec, dst, f.Tag.Text(tag.Default), nil) // Bind has seen it parse.
	}
}

// valueOrDefault returns the value that a field is to have.
func valueOrDefault(e *entry) reflect.Value {
	switch {
	case e.given():
		return e.value()
	case !e.Given:
		return e.Value()
	}
	return Default(e.declared())
}

// Default returns a field's default. It may share storage with a pre-filled value.
func Default(f *model.Field) reflect.Value {
	v := codec.New(f.Type())
	putDefault(f, v)
	return v
}

// defaultStrings returns the items of the default of a list of strings.
func defaultStrings(f *model.Field) (items []string) {
	for _, v := range f.Codec.Values(Default(f)) {
		items = append(items, v.String())
	}
	return items
}

// reset returns a field to its default.
func reset(f *state.Field) {
	f.Status = state.Status{}
	if f.Preset != nil {
		f.Store(f.Preset.Value())
	} else {
		putDefault(f.Field, f.Value())
	}
}

// Restart returns the fields that match to their defaults, in c and below it,
// and the pointers that only they or a chosen command had allocated to nil.
func Restart(in *state.Instance, c *model.Command, match func(*state.Field) bool) {
	used := state.Used{}
	c.EachField(func(declared *model.Field) {
		if f := in.Field(declared); f.Given && !match(f) {
			used.Add(f.Struct)
		}
	})
	c.Each(func(c *model.Command) { prune(in, c, used) })

	c.EachField(func(declared *model.Field) {
		f := in.Field(declared)
		f.Rejected = nil
		if f.Given && match(f) {
			reset(f)
		}
	})
}

// RestartField is Restart for one field.
func RestartField(f *state.Field) {
	Restart(f.Instance, f.Struct.Command, func(other *state.Field) bool { return other == f })
}

// prune returns to nil the pointers to the structs of c that are not in use, and
// gives defaults to the stand-ins that take their place.
func prune(in *state.Instance, c *model.Command, used state.Used) {
	tops := in.Prune(c.Struct, used)
	if tops == nil {
		return
	}
	renewed := map[*model.Struct]bool{}
	for _, top := range tops {
		top.Each(func(s *model.Struct) { renewed[s] = true })
	}
	c.EachField(func(f *model.Field) {
		if renewed[f.Struct] {
			reset(in.Field(f))
		}
	})
}

// fillZeros gives their defaults to the fields in s that neither a source nor the program has set.
func fillZeros(in *state.Instance, s *model.Struct) {
	s.Command.EachField(func(declared *model.Field) {
		if f := in.Field(declared); s.Contains(f.Struct) && !f.Given && f.Value().IsZero() {
			reset(f)
		}
	})
	s.Each(func(inner *model.Struct) {
		if inner.Allocated && inner.Command == s.Command && in.Present(inner) {
			in.Attach(inner)
		}
	})
}

// Preview returns the value that a field would get from n alone, and whether it would take that.
// It touches no config, and checks no element. IsVariable says that n is the text of one.
func Preview(f *model.Field, n *tree.Node, isVariable bool) (reflect.Value, bool) {
	e := &entry{Field: &state.Field{Field: f}}
	in := Input{Value: n}
	if isVariable {
		in = valueFor(e.Field, in)
	}
	if in.Value == nil {
		return Default(f), true
	}

	r := &Run{draft: &draft{}}
	if f.Has(tag.Merge) {
		r.job.Chosen = &model.Command{}
		r.addLayer(e, in, f.Name)
		v, errs := newMerger(r, e, parsed).whole(e)
		return v, errs == nil
	}
	v := codec.New(f.Type())
	d := decoder{depth: parsed}
	return v, d.value(f.Codec, v, in.Value, f.Name) == nil
}
