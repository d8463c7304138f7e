package resolve

import (
	"reflect"
	"slices"

	"github.com/flagbind/flagbind/internal/codec"
	"github.com/flagbind/flagbind/internal/match"
	"github.com/flagbind/flagbind/internal/model"
	"github.com/flagbind/flagbind/internal/origin"
	"github.com/flagbind/flagbind/internal/state"
	"github.com/flagbind/flagbind/internal/tag"
	"github.com/flagbind/flagbind/internal/tree"
)

// This file takes the values that the program's own decoder has made.
// They have not come through a codec, and so are checked afterwards.

// Keep says that a struct is to be there, though nothing in it may be set. From is the file that has it, or zero.
func (r *Run) Keep(s *model.Struct, from origin.Origin) {
	if r.draft.kept == nil {
		r.draft.kept = map[*model.Struct]origin.Origin{}
	}
	r.draft.kept[s] = from
}

// AfterCommit has a function called once the struct has its new values, before any Validate.
func (r *Run) AfterCommit(call func()) { r.afterCommit = append(r.afterCommit, call) }

// SetDecoded is Set for a value of the field's own type. N is how that is written in its file, or nil.
func (r *Run) SetDecoded(declared *model.Field, v reflect.Value, n *tree.Node, from origin.Origin) {
	e := r.draft.entryOf(r.job.Config.Field(declared))
	if e == nil || !e.takesMore() {
		return
	}
	in := Input{Origin: from, decoded: v, written: n}
	d := r.decoderFor(e, in)
	if e.Has(tag.Merge) { // Its elements are checked once they have been merged.
		d.depth = parsed
	}

	switch errs := d.checkDecoded(r.draft, e, v, n, e.Key()); {
	case errs != nil:
		r.draft.refuse(e, errs...)
	case e.Has(tag.Merge):
		r.addLayer(e, in, e.Key())
	default:
		c := &change{value: v, from: from, decoded: true}
		c.status = state.Status{Given: true, Source: &c.from}
		c.repeatsDefault = e.Has(tag.Xor|tag.Requires) &&
			reflect.DeepEqual(v.Interface(), Default(declared).Interface())
		e.change = c
		d.warnIfDeprecated(r.draft, e)
	}
}

// checkDecoded holds v, a value of a field of dr, to its enum, and the elements in it to their tags.
func (d *decoder) checkDecoded(
	dr *draft, e *entry, v reflect.Value, n *tree.Node, path string,
) (errs []error) {
	if culprit, err := e.Codec.CheckChoices(v); err != nil {
		n := &tree.Node{Kind: tree.Text, Text: culprit}
		return []error{dr.invalid(e.Field, n, d.from, Redact(e.declared(), err))}
	}
	if e.Element() == nil {
		return nil
	}
	decodedPart{value: v, written: n, path: path}.eachElement(e.Codec, func(element decodedPart) {
		if len(errs) < maxErrors {
			errs = append(errs, d.checkDecodedElement(e.Element(), element)...)
		}
	})
	return explainValue(dr, e.Field, nil, d.from, errs)
}

// checkDecodedElement takes a zero for a missing key, unless it is seen in the file.
func (d *decoder) checkDecodedElement(el *model.Element, element decodedPart) []error {
	if element.written != nil {
		d = d.clone()
		d.from = d.from.At(element.written.Line)
	}
	in, dr := d.startElement(el, element.value, element.path, d.from)
	written := writtenFields(el, element.written)
	used := state.Used{}
	for i := range dr.entries {
		e := &dr.entries[i]
		if e.Present() {
			used.Add(e.Struct)
		}
		if n := written[e.declared()]; !e.Value().IsZero() || n != nil && countsIfZero(e.declared()) {
			e.Status = state.Status{Given: true, Source: &dr.from}
			dr.errs = append(dr.errs, d.checkDecoded(dr, e, e.Value(), n, dr.label(e.declared()))...)
		}
	}
	if d.depth >= checked {
		check(dr, used)
	}
	return d.validateElement(in, dr)
}

// writtenFields returns what the table of an element has for each of its fields. The table may be nil.
func writtenFields(el *model.Element, table *tree.Node) map[*model.Field]*tree.Node {
	if table == nil || table.Kind != tree.Table || len(table.Items) == 0 {
		return nil
	}
	written := map[*model.Field]*tree.Node{}
	for _, r := range match.Table[*model.Field](table, el, match.Rules{MaxProblems: maxErrors}) {
		if r.Kind == match.Value {
			written[r.Field] = r.Node
		}
	}
	return written
}

// countsIfZero reports whether a zero that is written for a field of an element counts as set. For
// an enum, xor or requires it does not, since a file that a program has marshalled has every key.
func countsIfZero(f *model.Field) bool { return f.Codec.Choices == nil && !f.Has(tag.Xor|tag.Requires) }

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
	decodedPart{value: v, old: old}.eachElement(f.Codec, func(element decodedPart) {
		for _, inner := range f.Element().Fields {
			var before reflect.Value
			if element.old.IsValid() {
				before = inner.In(element.old)
			}
			if value := inner.In(element.value); value.IsValid() {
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
