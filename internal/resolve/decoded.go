package resolve

import (
	"reflect"
	"slices"
	"strconv"
	"strings"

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
	if r.kept == nil {
		r.kept = map[*model.Struct]origin.Origin{}
	}
	r.kept[s] = from
}

// AfterCommit has a function called once the struct has its new values, before any Validate.
func (r *Run) AfterCommit(call func()) { r.afterCommit = append(r.afterCommit, call) }

// Remember lets a reload that fails put back a value that is about to be replaced.
func (r *Run) Remember(v reflect.Value) {
	if r.snapshot != nil {
		r.snapshot.Save(v)
	}
}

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
		c.status = state.Status{Given: true, Source: &c.from, IsEmpty: endsEmpty(n) || isEmptyString(v)}
		c.repeatsDefault = e.Has(tag.Xor|tag.Requires) &&
			reflect.DeepEqual(v.Interface(), Default(declared).Interface())
		e.change = c
		d.warnIfDeprecated(r.draft, e)
	}
}

// isEmptyString reports whether a decoder has made an empty string, or a pointer to one.
func isEmptyString(v reflect.Value) bool {
	v = reflect.Indirect(v)
	return v.Kind() == reflect.String && v.Len() == 0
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
			e.Status = state.Status{Given: true, Source: &dr.from, IsEmpty: isEmptyString(e.Value())}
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

// A decodedPart is a value that the program's own decoder has made, or a part of one.
type decodedPart struct {
	value   reflect.Value
	old     reflect.Value // what was in its place before this file; may be invalid
	written *tree.Node    // what is in its place in the file; may be nil
	path    string
}

// eachElement visits the structs in p, and keeps what is changed in them.
func (p decodedPart) eachElement(c *codec.Codec, visit func(decodedPart)) {
	switch {
	case c.Elem != nil && p.value.IsNil():
	case c.Elem != nil:
		p.value = p.value.Elem()
		p.old = reflect.Indirect(p.old)
		p.eachElement(c.Elem, visit)
	case c.Element != nil:
		visit(p)
	case c.Shape == codec.List:
		for i := 0; i < p.value.Len(); i++ {
			p.item(i).eachElement(c.Item, visit)
		}
	default:
		p.eachElementOfMap(c, visit)
	}
}

func (p decodedPart) item(i int) decodedPart {
	item := decodedPart{value: p.value.Index(i), path: p.path + "[" + strconv.Itoa(i) + "]"}
	if p.old.IsValid() && i < p.old.Len() {
		item.old = p.old.Index(i)
	}
	item.written = writtenItem(p.written, i, p.value.Len())
	return item
}

// writtenItem returns an item of a list in a file, unless the decoder has made a list of another length.
func writtenItem(list *tree.Node, i, length int) *tree.Node {
	if list == nil || list.Kind != tree.List || len(list.Items) != length {
		return nil
	}
	return &list.Items[i]
}

// writtenEntries returns the members of a table in a file by their keys. The table may be nil.
func writtenEntries(table *tree.Node) map[string]*tree.Node {
	if table == nil {
		return nil
	}
	entries := make(map[string]*tree.Node, len(table.Items))
	for i := range table.Items {
		entries[table.Items[i].Key] = &table.Items[i]
	}
	return entries
}

func (p decodedPart) eachElementOfMap(c *codec.Codec, visit func(decodedPart)) {
	name := func(key reflect.Value) string { return c.Key.Format(codec.Copy(key)) }
	keys := p.value.MapKeys()
	slices.SortFunc(keys, func(a, b reflect.Value) int { return strings.Compare(name(a), name(b)) })

	written := writtenEntries(p.written)
	for _, key := range keys {
		entry := decodedPart{value: codec.Copy(p.value.MapIndex(key)), written: written[name(key)]}
		entry.path = below(p.path, entryName(name(key)))
		if p.old.IsValid() {
			entry.old = p.old.MapIndex(key)
		}
		entry.eachElement(c.Item, visit)
		p.value.SetMapIndex(key, entry.value)
	}
}
