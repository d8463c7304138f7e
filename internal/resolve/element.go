package resolve

import (
	"fmt"
	"reflect"

	"github.com/flagbind/flagbind/internal/match"
	"github.com/flagbind/flagbind/internal/model"
	"github.com/flagbind/flagbind/internal/origin"
	"github.com/flagbind/flagbind/internal/state"
	"github.com/flagbind/flagbind/internal/tag"
	"github.com/flagbind/flagbind/internal/tree"
)

// A scratch is memory that an element needs only while it is decoded, and so passes on to the next.
type scratch struct {
	changes []change
	results []match.Result[*model.Field]
}

func (s *scratch) emptyChanges(n int) []change {
	if len(s.changes) < n {
		s.changes = make([]change, n)
	}
	clear(s.changes)
	return s.changes
}

// element stores a table in a zero struct. It takes the same steps as a Run does for the whole config.
func (d *decoder) element(el *model.Element, dst reflect.Value, table *tree.Node, path string) []error {
	in, dr := d.startElement(el, dst, path, d.from.At(table.Line))
	if d.scratch != nil {
		dr.spare = d.scratch.emptyChanges(len(el.Fields))
	}
	putElementDefaults(dr)

	member := d.clone()
	member.scratch = nil // It is in use until this element is done.
	d.eachMember(dr, table, match.Rules{}, func(r match.Result[*model.Field]) {
		path := "" // Only a nested value has parts for an error to name.
		if r.Field.Codec.Nested {
			path = dr.label(r.Field)
		}
		member.from = dr.from.At(r.Node.Line)
		member.setField(dr, &dr.entries[r.Field.Position], r.Node, path)
	})

	if d.depth >= checked {
		check(dr, dr.used())
	}
	d.recordLines(dr)
	dr.write()
	return d.validateElement(in, dr)
}

// startElement returns the state and an empty draft for the struct v.
func (d *decoder) startElement(
	el *model.Element,
	v reflect.Value,
	path string,
	from origin.Origin,
) (*state.Instance, *draft) {
	in := state.OfElement(el, v)
	dr := newDraft(in, el.Fields)
	dr.reporter = d.reporter
	dr.element = el
	dr.path = path
	dr.from = from
	dr.nearSecret = d.nearSecret
	dr.gotSecret = d.gotSecret
	return in, dr
}

func putElementDefaults(dr *draft) {
	for _, e := range dr.entries {
		if e.Has(tag.Default) {
			putDefault(e.declared(), e.Value())
		}
	}
}

// validateElement calls the Validate methods of an element that has passed so far, and
// returns all its errors.
func (d *decoder) validateElement(in *state.Instance, dr *draft) []error {
	if d.depth < validated || dr.errs != nil {
		return dr.errs
	}
	for _, err := range validate(in, dr.element.Struct, dr.element.Fields) {
		dr.errs = append(dr.errs, fmt.Errorf("%s: %w", dr.from.After(dr.path), err))
	}
	return dr.errs
}

// eachMember visits the members of an element's table that are values of its fields, and reports the others.
func (d *decoder) eachMember(
	dr *draft,
	table *tree.Node,
	rules match.Rules,
	visit func(match.Result[*model.Field]),
) {
	rules.INI = table.Has(tree.Section)
	rules.MaxProblems = maxErrors
	var results []match.Result[*model.Field]
	if d.scratch == nil {
		results = match.Table[*model.Field](table, dr.element, rules)
	} else {
		results = match.TableInto[*model.Field](d.scratch.results, table, dr.element, rules)
		d.scratch.results = results
	}
	for i := 0; i < len(results) && len(dr.errs) < maxErrors; i++ {
		if r := results[i]; r.Kind == match.Value {
			d.warnOfKey(dr, r)
			visit(r)
		} else {
			dr.errs = append(dr.errs, explainKey(dr, r))
			noteUnread(dr, r)
		}
	}
}

// noteUnread notes the fields of an element that a wrong key may have been meant for.
func noteUnread(dr *draft, r match.Result[*model.Field]) {
	found, isSection := dr.element.Find(r.Above, r.Detail.Nearest)
	switch {
	case r.Kind == match.Unknown && len(found) == 1:
		dr.unread.Add(found[0].Target)
	case r.Kind == match.Unknown && !isSection, r.Kind == match.Repeated:
	default:
		dr.unread.All = true
	}
}

// recordLines notes where each field of an element was set, for Binding.Origin.
func (d *decoder) recordLines(dr *draft) {
	if d.lines == nil {
		return
	}
	lines := make([]state.Line, 0, len(dr.entries))
	for i := range dr.entries {
		if e := &dr.entries[i]; e.given() {
			lines = append(lines, state.Line{Field: e.Value().Addr().Interface(), Line: e.change.from.Line})
		}
	}
	d.lines.Lines = append(d.lines.Lines, lines)
}
