package resolve

import (
	"math"
	"reflect"
	"slices"
	"strconv"

	"github.com/flagbind/flagbind/internal/codec"
	"github.com/flagbind/flagbind/internal/match"
	"github.com/flagbind/flagbind/internal/model"
	"github.com/flagbind/flagbind/internal/origin"
	"github.com/flagbind/flagbind/internal/state"
	"github.com/flagbind/flagbind/internal/tag"
	"github.com/flagbind/flagbind/internal/tree"
)

// A merger makes one value of the layers of one field. It takes them all apart a level at a
// time, so that each part has a stack of its own, and leaves the single values to a decoder.
type merger struct {
	run   *Run
	entry *entry
	depth checkDepth
	parts *state.Parts
	top   *layer // the highest that has had a say, other than the default

	floor int             // the variables of a greater rank have been dropped with all else below a "-x="
	taken map[string]bool // the variables of other fields; made when first needed
}

// A place is a part of a merged value.
type place struct {
	owner     *state.Field // the innermost field that it is in
	draft     *draft       // that owner is in
	path      string
	variables []variable // that may set it, in the order in which they are tried
	isPart    bool       // it is not the merged field itself
}

// inside returns the place of a part with the given name. It may have had other names.
func (p *place) inside(path, name string, oldNames ...string) *place {
	part := &place{owner: p.owner, draft: p.draft, path: path, isPart: true}
	for _, v := range p.variables {
		part.variables = append(part.variables, variable{tag.Variable(v.name+"_", name), v.isOld})
		for _, old := range oldNames {
			part.variables = append(part.variables, variable{tag.Variable(v.name+"_", old), true})
		}
	}
	return part
}

// explain words the errors from decoding a layer at p.
func (p *place) explain(l *layer, errs []error) []error {
	whole := l.node
	if p.isPart { // Its error has a path, and knows whether that is near a secret.
		whole = nil
	}
	return explainValue(p.draft, p.owner, whole, l.from, errs)
}

func newMerger(r *Run, e *entry, depth checkDepth) *merger {
	m := &merger{run: r, entry: e, depth: depth, parts: &state.Parts{Resolved: true}, floor: math.MaxInt}
	if layers := r.merges.layers[e]; layers != nil {
		m.top = layers[0]
	}
	return m
}

// whole returns the value of the field itself.
func (m *merger) whole(e *entry) (reflect.Value, []error) {
	p := &place{owner: e.Field, draft: m.run.draft, path: m.run.merges.paths[e]}
	p.variables = appendVariables(nil, e.declared())
	if p.path == "" {
		p.path = e.Name
	}
	v := codec.New(e.Type())
	errs := m.merge(e.Codec, v, m.run.stackOf(e), p)
	if errs != nil && m.top != nil {
		errs = explainValue(p.draft, e.Field, nil, m.top.from, errs) // This hides the paths in a secret.
	}
	return v, errs
}

// merge stores in dst what a stack of layers comes to. The last is the top one.
func (m *merger) merge(c *codec.Codec, dst reflect.Value, stack []*layer, p *place) []error {
	switch {
	case len(stack) == 0:
		return nil
	case c.Any:
		return m.mergeAny(c, dst, stack, p)
	case c.Item == nil && c.Element == nil:
		return m.takeTop(c, dst, stack, p)
	case c.Elem != nil:
		return m.mergePointer(c, dst, stack, p)
	case c.Element != nil:
		return m.mergeElement(c, dst, stack, p)
	}

	floor := m.floor
	defer func() { m.floor = floor }()
	if !c.IsExact() { // There an empty text is an item.
		stack = m.afterLastDrop(stack)
	}
	if c.Shape == codec.List {
		return m.mergeList(c, dst, stack, p)
	}
	return m.mergeMap(c, dst, stack, p)
}

// takeTop is merge for a value that has no parts. The layers below the top one are not even parsed.
func (m *merger) takeTop(c *codec.Codec, dst reflect.Value, stack []*layer, p *place) []error {
	top := stack[len(stack)-1]
	if top.node == nil {
		dst.Set(top.value)
		return nil
	}
	errs := top.decoder.value(c, dst, top.node, p.path)
	placePaths(p.owner.Field, dst, top.from)
	return p.explain(top, errs)
}

func (m *merger) mergePointer(c *codec.Codec, dst reflect.Value, stack []*layer, p *place) []error {
	var inner []*layer
	for _, l := range stack {
		if l.node != nil {
			inner = append(inner, l)
		} else if !l.value.IsNil() {
			target := l.holding(l.value.Elem())
			target.written = l.written
			inner = append(inner, target)
		}
	}
	if inner == nil {
		return nil
	}
	dst.Set(reflect.New(dst.Type().Elem()))
	return m.merge(c.Elem, dst.Elem(), inner, p)
}

// mergeAny merges the top layers as long as they are all maps, or all lists.
func (m *merger) mergeAny(c *codec.Codec, dst reflect.Value, stack []*layer, p *place) []error {
	top := len(stack) - 1
	collection, typ := anyCollectionOf(stack[top])
	if collection == nil {
		return m.takeTop(c, dst, stack, p)
	}

	var alike []*layer
	for i := top; i >= 0; i-- {
		l := stack[i]
		if _, other := anyCollectionOf(l); other != typ {
			break
		}
		if l.node == nil {
			l = l.holding(l.value.Elem())
		}
		alike = append(alike, l)
	}
	slices.Reverse(alike)

	v := codec.New(typ)
	errs := m.merge(collection, v, alike, p)
	dst.Set(v)
	return errs
}

// anyCollectionOf returns the codec and the type for a layer of an empty interface, or nil
// if it is a single value.
func anyCollectionOf(l *layer) (*codec.Codec, reflect.Type) {
	n := l.node
	if n == nil {
		n = &tree.Node{}
		switch l.value.Interface().(type) {
		case map[string]any:
			n.Kind = tree.Table
		case []any:
			n.Kind = tree.List
		}
	}
	if n = codec.AnyUse(n); n.Kind != tree.Table && n.Kind != tree.List && n.Kind != tree.Repeated {
		return nil, nil
	}
	return codec.AnyCollection(n)
}

// afterLastDrop leaves out all that is below an empty text, as in -x=.
func (m *merger) afterLastDrop(stack []*layer) []*layer {
	for i := len(stack) - 1; i >= 0; i-- {
		if stack[i].node == nil {
			continue
		}
		uses := stack[i].node.Uses()
		for at := len(uses) - 1; at >= 0; at-- {
			if isEmptyText(uses[at]) {
				m.floor = min(m.floor, stack[i].rank)
				rest := *stack[i]
				rest.node = &tree.Node{Kind: tree.Repeated, Items: uses[at+1:], Line: rest.node.Line}
				return append([]*layer{&rest}, stack[i+1:]...)
			}
		}
	}
	return stack
}

// open takes a layer of a list or a map apart. One that is Nested gives a node
// with the parts in it. Any other is decoded at once, and so gives a value.
func (m *merger) open(c *codec.Codec, typ reflect.Type, l *layer, p *place) (*layer, []error) {
	if l.node == nil {
		return l, nil
	}
	if l.node.Kind == tree.Repeated && len(l.node.Items) == 0 {
		return l.holding(codec.New(typ)), nil
	}
	if !c.Nested {
		v := codec.New(typ)
		errs := l.decoder.value(c, v, l.node, p.path)
		placePaths(p.owner.Field, v, l.from)
		return l.holding(v), p.explain(l, errs)
	}

	parts, errs := l.parts(c, l.node, p.path)
	if errs != nil {
		return l.holding(codec.New(typ)), p.explain(l, errs)
	}
	return l.at(parts), nil
}

func (m *merger) mergeList(c *codec.Codec, dst reflect.Value, stack []*layer, p *place) (errs []error) {
	opened := make([]*layer, len(stack))
	length := 0
	for i, l := range stack {
		var more []error
		opened[i], more = m.open(c, dst.Type(), l, p)
		errs = append(errs, more...)
		if length > 0 {
			m.warnIfEmpty(c, l, p)
		}
		length += opened[i].length()
	}
	if m.run.budget.Exceeded() {
		return errs
	}

	dst.Set(reflect.MakeSlice(dst.Type(), length, length))
	next := 0
	for _, l := range opened {
		for i := 0; i < l.length() && l.goesOn(errs); i++ {
			errs = append(errs, m.mergeItem(c.Item, dst.Index(next), l.item(i), p, next)...)
			next++
		}
	}
	return errs
}

// mergeItem stores the item with the given index in the list at p.
func (m *merger) mergeItem(c *codec.Codec, dst reflect.Value, item *layer, p *place, index int) []error {
	name := strconv.Itoa(index)
	at := p.inside(p.path+"["+name+"]", name)
	if item.isNull() && !c.Any {
		return at.explain(item, item.refuse(at.path, item.node, c.WrongShape(item.node)))
	}
	return m.mergePart(c, dst, []*layer{item}, at)
}

// A mapEntry is a key, and what the layers have for it.
type mapEntry struct {
	key   reflect.Value
	name  string // as a path may show it
	stack []*layer
}

// mapEntries gathers the entries of a map, in the order in which their keys first come.
type mapEntries struct {
	list  []*mapEntry
	byKey map[any]*mapEntry
}

// add puts a layer on top of an entry. A null removes all that the entry has.
func (es *mapEntries) add(key reflect.Value, name string, l *layer) {
	e := es.byKey[key.Interface()]
	if e == nil {
		e = &mapEntry{key: key, name: name}
		es.byKey[key.Interface()] = e
		es.list = append(es.list, e)
	}
	e.stack = append(e.stack, l)
	if l.isNull() {
		e.stack = nil
	}
}

func (m *merger) mergeMap(c *codec.Codec, dst reflect.Value, stack []*layer, p *place) (errs []error) {
	entries := mapEntries{byKey: map[any]*mapEntry{}}
	for _, l := range stack {
		opened, more := m.open(c, dst.Type(), l, p)
		errs = append(errs, more...)
		if m.run.budget.Exceeded() {
			return errs
		}
		if len(entries.list) > 0 {
			m.warnIfEmpty(c, l, p)
		}
		if opened.node != nil {
			errs = append(errs, addMembers(&entries, c, dst.Type(), opened, p)...)
			continue
		}
		written := writtenEntries(l.written)
		for it := opened.value.MapRange(); it.Next(); {
			key := codec.Copy(it.Key())
			entry := l.holding(codec.Copy(it.Value()))
			entry.written = written[c.Key.Format(key)]
			entries.add(key, entryName(c.Key.Format(key)), entry)
		}
		if l.node != nil && l.node.Kind == tree.Table { // Decoding has passed over its nulls.
			errs = append(errs, addMembers(&entries, c, dst.Type(), l.at(nullsOf(l.node)), p)...)
		}
	}

	dst.Set(reflect.MakeMapWithSize(dst.Type(), len(entries.list)))
	for _, e := range entries.list {
		if e.stack == nil || !e.stack[0].goesOn(errs) {
			continue
		}
		value := codec.New(dst.Type().Elem())
		at := p.inside(below(p.path, e.name), c.Key.Format(e.key))
		errs = append(errs, m.mergePart(c.Item, value, e.stack, at)...)
		dst.SetMapIndex(e.key, value)
	}
	return errs
}

func nullsOf(table *tree.Node) *tree.Node {
	isSet := func(member tree.Node) bool { return member.Kind != tree.Null }
	nulls := slices.DeleteFunc(slices.Clone(table.Items), isSet)
	return &tree.Node{Kind: tree.Table, Line: table.Line, Items: nulls}
}

// addMembers adds those of a layer's table to the entries of a map of type typ.
func addMembers(entries *mapEntries, c *codec.Codec, typ reflect.Type, l *layer, p *place) (errs []error) {
	names := entryNames{secrets: l.reporter.SecretNames(), item: c.Item}
	for i := 0; i < len(l.node.Items) && l.goesOn(errs); i++ {
		member := l.at(&l.node.Items[i])
		name := names.enter(&member.decoder, member.node)
		key, more := member.entryKey(c, typ, member.node, below(p.path, name))
		if more == nil {
			entries.add(key, name, member)
		}
		errs = append(errs, p.explain(member, more)...)
	}
	return errs
}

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
	dr.excusesAll = dr.excusesAll || m.run.draft.excusesAll // Another source may have the rest of it.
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
