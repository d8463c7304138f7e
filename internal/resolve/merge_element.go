package resolve

import (
	"reflect"

	"github.com/flagbind/flagbind/internal/codec"
	"github.com/flagbind/flagbind/internal/match"
	"github.com/flagbind/flagbind/internal/model"
	"github.com/flagbind/flagbind/internal/origin"
	"github.com/flagbind/flagbind/internal/state"
	"github.com/flagbind/flagbind/internal/tag"
)

// mergeElement merges a struct field by field, and then checks it once.
func (m *merger) mergeElement(c *codec.Codec, dst reflect.Value, stack []*layer, p *place) []error {
	el := model.ElementOf(c)
	base, top := stack[0], stack[len(stack)-1]
	if base.node == nil { // Only the bottom layer can be a struct already.
		copyElement(el.Struct, dst, base.value)
	}
	d := top.decoder
	d.reporter = m.run.job.Reporter
	d.depth = m.depth
	in, dr := d.startElement(el, dst, p.path, top.from)
	if base.node != nil {
		putElementDefaults(dr)
	}

	stacks := make([][]*layer, len(el.Fields))
	for _, l := range stack {
		if l.node == nil {
			addFieldValues(stacks, dr, l)
		} else {
			addFieldNodes(stacks, c, dr, l, p)
		}
	}
	dr.unread.All = dr.unread.All || m.run.draft.unread.All // Another source may have the rest of it.
	isPreset := len(stack) == 1 && base.node == nil && base.from.Kind == origin.Default
	for i := range dr.entries {
		hasNews := m.mergeInnerField(dr, &dr.entries[i], stacks[i], p)
		isPreset = isPreset && !hasNews
	}

	dr.from = top.from
	if m.depth != parsed && !isPreset { // One that is as it was pre-filled gets only its Validate.
		check(dr, dr.used())
	}
	m.recordOrigins(dr)
	dr.write()
	return d.validateElement(in, dr)
}

// copyElement copies a struct, and the structs of fields that it points to.
func copyElement(s *model.Struct, dst, src reflect.Value) {
	dst.Set(src)
	s.Each(func(inner *model.Struct) {
		if inner.Parent == nil || !inner.Parent.In(dst).IsValid() {
			return
		}
		holder := inner.Parent.In(dst).Field(inner.Index)
		if holder.Kind() == reflect.Pointer && !holder.IsNil() && holder.CanSet() {
			holder.Set(codec.Copy(holder.Elem()).Addr())
		}
	})
}

// addFieldValues is for a layer that the element is a copy of. A field counts as set
// unless it is a zero that is not seen in a file.
func addFieldValues(stacks [][]*layer, dr *draft, l *layer) {
	written := writtenFields(dr.element, l.written)
	for i := range dr.entries {
		e := &dr.entries[i]
		if n := written[e.declared()]; !e.Value().IsZero() || n != nil && countsIfZero(e.declared()) {
			member := l.holding(codec.Copy(e.Value()))
			member.written = n
			stacks[i] = append(stacks[i], member)
		}
	}
}

// addFieldNodes gives the keys of a layer to the stacks of their fields. A null returns one to its default.
func addFieldNodes(stacks [][]*layer, c *codec.Codec, dr *draft, l *layer, p *place) {
	table, errs := l.parts(c, l.node, p.path)
	if errs != nil {
		dr.errs = append(dr.errs, p.explain(l, errs)...)
		return
	}
	dr.from = l.from
	dr.nearSecret = l.nearSecret
	l.eachMember(dr, table, match.Rules{KeepsNull: true}, func(r match.Result[*model.Field]) {
		at := r.Field.Position
		if member := l.at(r.Node); member.isNull() {
			stacks[at] = nil
			putDefault(r.Field, dr.entries[at].Value())
		} else {
			stacks[at] = append(stacks[at], member)
		}
	})
}

// mergeInnerField gives a field of an element its value, and reports whether any is from a source.
func (m *merger) mergeInnerField(dr *draft, e *entry, stack []*layer, outer *place) (hasNews bool) {
	p := outer.inside(dr.label(e.declared()), e.Name, e.OldNames()...)
	p.owner = e.Field
	p.draft = dr
	if e.Tag.Text(tag.Env) == "-" || e.Struct.NoEnv {
		p.variables = nil
	}
	stack, errs := m.withVariables(e.Codec, stack, p)
	if errs != nil {
		dr.refuse(e, errs...)
		return true
	}
	if stack == nil {
		return false
	}

	top := stack[len(stack)-1]
	if top.node != nil && e.Codec.Item == nil && !e.Codec.Any {
		top.setField(dr, e, top.node, "")
		return true
	}
	c := &change{value: codec.New(e.Type()), from: top.from}
	c.status = state.Status{Given: true, Source: &c.from}
	if errs := m.merge(e.Codec, c.value, stack, p); errs != nil {
		dr.refuse(e, explainValue(dr, e.Field, nil, top.from, errs)...)
	} else {
		e.change = c
	}
	return top.node != nil
}

// recordOrigins notes where each field of an element was set, for Binding.Origin.
func (m *merger) recordOrigins(dr *draft) {
	var lines []state.Line
	for i := range dr.entries {
		if e := &dr.entries[i]; e.given() {
			lines = append(lines, state.Line{Field: e.Value().Addr().Interface(), From: &e.change.from})
		}
	}
	if lines != nil {
		m.parts.Lines = append(m.parts.Lines, lines)
	}
}
