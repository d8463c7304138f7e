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

// reset returns a field to its default.
func reset(f *state.Field) {
	f.Status = state.Status{}
	if f.Preset != nil {
		f.Store(f.Preset.Value())
	} else {
		putDefault(f.Field, f.Value())
	}
}
