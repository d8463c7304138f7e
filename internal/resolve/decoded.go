package resolve

import (
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/flagbind/flagbind/internal/codec"
	"github.com/flagbind/flagbind/internal/model"
	"github.com/flagbind/flagbind/internal/origin"
	"github.com/flagbind/flagbind/internal/prose"
	"github.com/flagbind/flagbind/internal/state"
	"github.com/flagbind/flagbind/internal/tag"
	"github.com/flagbind/flagbind/internal/tree"
)

// This file takes the values that the program's own decoder has made.
// They have not come through a codec, and so are checked afterwards.

// Keep says that a struct is to be there, though nothing in it may be set.
func (r *Run) Keep(s *model.Struct) { r.kept = append(r.kept, s) }

// AfterCommit has a function called once the struct has its new values, before any Validate.
func (r *Run) AfterCommit(call func()) { r.afterCommit = append(r.afterCommit, call) }

// SetDecoded is Set for a value of the field's own type.
func (r *Run) SetDecoded(declared *model.Field, v reflect.Value, from origin.Origin) {
	e := r.draft.entryOf(r.job.Config.Field(declared))
	if e == nil || !e.takesMore() {
		return
	}
	in := Input{Origin: from, decoded: v}
	d := r.decoderFor(e, in)
	if e.Has(tag.Merge) { // Its elements are checked once they have been merged.
		d.depth = parsed
	}

	switch errs := d.checkDecoded(r.draft, e, v, e.Key()); {
	case errs != nil:
		r.draft.refuse(e, errs...)
	case e.Has(tag.Merge):
		r.addLayer(e, in, e.Key())
	default:
		c := &change{value: v, from: from, decoded: true}
		c.status = state.Status{Given: true, Source: &c.from}
		e.change = c
		d.warnIfDeprecated(r.draft, e)
	}
}

// checkDecoded holds v, a value of a field of dr, to its enum, and the elements in it to their tags.
func (d decoder) checkDecoded(dr *draft, e *entry, v reflect.Value, path string) (errs []error) {
	if culprit, err := e.Codec.CheckChoices(v); err != nil {
		n := &tree.Node{Kind: tree.Text, Text: culprit}
		return []error{dr.invalid(e.Field, n, d.from, Redact(e.declared(), err))}
	}
	if e.Element() == nil {
		return nil
	}
	eachElement(e.Codec, reflect.Value{}, v, path, func(_, element reflect.Value, path string) {
		if len(errs) < maxErrors {
			errs = append(errs, d.checkDecodedElement(e.Element(), element, path)...)
		}
	})
	return explainValue(dr, e.Field, nil, d.from, errs)
}

// checkDecodedElement cannot tell a zero that was written from a missing key, and takes it for that.
func (d decoder) checkDecodedElement(el *model.Element, v reflect.Value, path string) []error {
	in, dr := d.startElement(el, v, path, d.from)
	used := state.Used{}
	for i := range dr.entries {
		e := &dr.entries[i]
		if e.Present() {
			used.Add(e.Struct)
		}
		if !e.Value().IsZero() {
			e.Status = state.Status{Given: true, Source: &dr.from}
			dr.errs = append(dr.errs, d.checkDecoded(dr, e, e.Value(), dr.label(e.declared()))...)
		}
	}
	if d.depth >= checked {
		check(dr, used)
	}
	return d.validateElement(in, dr)
}

// FinishDecoded does to v, a value of f, what our own decoding would have done: it gives each choice its
// declared spelling, and places the paths. Old is what the field held before this file, or invalid.
// What has not changed is left alone.
func FinishDecoded(f *model.Field, old, v reflect.Value, from origin.Origin) {
	if !needsFinishing(f) || old.IsValid() && reflect.DeepEqual(old.Interface(), v.Interface()) {
		return
	}
	if f.Codec.Choices != nil {
		f.Codec.RespellChoices(v)
	}
	if f.Has(tag.Path) {
		leaf, _ := f.Codec.Leaf(f.Type())
		v.Set(codec.ChangePaths(v, func(path string) string { return codec.ExpandHome(path, leaf.Home) }))
		placePaths(f, v, from)
	}
	if f.Element() == nil {
		return
	}
	eachElement(f.Codec, old, v, "", func(old, element reflect.Value, _ string) {
		for _, inner := range f.Element().Fields {
			var before reflect.Value
			if old.IsValid() {
				before = inner.In(old)
			}
			if value := inner.In(element); value.IsValid() {
				FinishDecoded(inner, before, value, from)
			}
		}
	})
}

func needsFinishing(f *model.Field) bool {
	if e := f.Element(); e != nil {
		return slices.ContainsFunc(e.Fields, needsFinishing)
	}
	return f.Has(tag.Path) || f.Codec.Choices != nil
}

// eachElement visits the structs in v, and keeps what is changed in them. With each comes
// the one in the same place of old, which is invalid if there is none.
func eachElement(
	c *codec.Codec,
	old, v reflect.Value,
	path string,
	visit func(old, v reflect.Value, path string),
) {
	switch {
	case c.Elem != nil && v.IsNil():
	case c.Elem != nil:
		eachElement(c.Elem, reflect.Indirect(old), v.Elem(), path, visit)
	case c.Element != nil:
		visit(old, v, path)
	case c.Shape == codec.List:
		for i := 0; i < v.Len(); i++ {
			var before reflect.Value
			if old.IsValid() && i < old.Len() {
				before = old.Index(i)
			}
			eachElement(c.Item, before, v.Index(i), path+"["+strconv.Itoa(i)+"]", visit)
		}
	default:
		name := func(key reflect.Value) string { return c.Key.Format(codec.Copy(key)) }
		keys := v.MapKeys()
		slices.SortFunc(keys, func(a, b reflect.Value) int { return strings.Compare(name(a), name(b)) })
		for _, key := range keys {
			var before reflect.Value
			if old.IsValid() {
				before = old.MapIndex(key)
			}
			value := codec.Copy(v.MapIndex(key))
			eachElement(c.Item, before, value, below(path, prose.Clip(name(key), 64)), visit)
			v.SetMapIndex(key, value)
		}
	}
}
