package resolve

import (
	"math"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/flagbind/flagbind/internal/codec"
	"github.com/flagbind/flagbind/internal/state"
	"github.com/flagbind/flagbind/internal/tag"
	"github.com/flagbind/flagbind/internal/tree"
)

// A merger makes one value of the layers of one field. It takes them all apart a level at a
// time, so that each part has a stack of its own, and leaves the single values to a decoder.
type merger struct {
	run   *Run
	depth checkDepth
	parts *state.Parts
	top   *layer // the highest that has had a say, other than the default

	floor int             // the variables of a greater rank have been dropped with all else below a "-x="
	taken map[string]bool // the variables of other fields; made when first needed
}

// A place is a part of a merged value.
type place struct {
	owner    *state.Field // the innermost field that it is in
	draft    *draft       // that owner is in
	path     string
	variable string // that may set it; "" if there is none
}

func (p place) inside(path, name string) place {
	p.path = path
	if p.variable != "" {
		p.variable = tag.Variable(p.variable+"_", name)
	}
	return p
}

// explain words the errors from decoding a layer at p.
func (p place) explain(l layer, errs []error) []error {
	return explainValue(p.draft, p.owner, l.node, l.from, errs)
}

func newMerger(r *Run, e *entry, depth checkDepth) *merger {
	m := &merger{run: r, depth: depth, parts: &state.Parts{Resolved: true}, floor: math.MaxInt}
	if layers := r.merges.layers[e]; layers != nil {
		m.top = &layers[0]
	}
	return m
}

// whole returns the value of the field itself.
func (m *merger) whole(e *entry) (reflect.Value, []error) {
	p := place{owner: e.Field, draft: m.run.draft, path: m.run.merges.paths[e], variable: e.Variable}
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
func (m *merger) merge(c *codec.Codec, dst reflect.Value, stack []layer, p place) []error {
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
	stack = m.afterLastDrop(stack)
	if c.Shape == codec.List {
		return m.mergeList(c, dst, stack, p)
	}
	return m.mergeMap(c, dst, stack, p)
}

// takeTop is merge for a value that has no parts. The layers below the top one are not even parsed.
func (m *merger) takeTop(c *codec.Codec, dst reflect.Value, stack []layer, p place) []error {
	top := stack[len(stack)-1]
	if top.node == nil {
		dst.Set(top.value)
		return nil
	}
	errs := top.decoder.value(c, dst, top.node, p.path)
	placePaths(p.owner.Field, dst, top.from)
	return p.explain(top, errs)
}

func (m *merger) mergePointer(c *codec.Codec, dst reflect.Value, stack []layer, p place) []error {
	var inner []layer
	for _, l := range stack {
		if l.node != nil {
			inner = append(inner, l)
		} else if !l.value.IsNil() {
			inner = append(inner, l.holding(l.value.Elem()))
		}
	}
	if inner == nil {
		return nil
	}
	dst.Set(reflect.New(dst.Type().Elem()))
	return m.merge(c.Elem, dst.Elem(), inner, p)
}

// mergeAny merges the top layers as long as they are all maps, or all lists.
func (m *merger) mergeAny(c *codec.Codec, dst reflect.Value, stack []layer, p place) []error {
	top := len(stack) - 1
	collection, typ := anyCollectionOf(stack[top])
	if collection == nil {
		return m.takeTop(c, dst, stack, p)
	}

	var alike []layer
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

// anyCollectionOf returns the codec and the type for a layer of an empty interface, or nil if it is a single value.
func anyCollectionOf(l layer) (*codec.Codec, reflect.Type) {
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
func (m *merger) afterLastDrop(stack []layer) []layer {
	for i := len(stack) - 1; i >= 0; i-- {
		if stack[i].node == nil {
			continue
		}
		uses := stack[i].node.Uses()
		for at := len(uses) - 1; at >= 0; at-- {
			if isEmptyText(uses[at]) {
				m.floor = min(m.floor, stack[i].rank)
				rest := stack[i]
				rest.node = &tree.Node{Kind: tree.Repeated, Items: uses[at+1:], Line: rest.node.Line}
				return append([]layer{rest}, stack[i+1:]...)
			}
		}
	}
	return stack
}

// open takes a layer of a list or a map apart. One that is Nested gives a node
// with the parts in it. Any other is decoded at once, and so gives a value.
func (m *merger) open(c *codec.Codec, typ reflect.Type, l layer, p place) (layer, []error) {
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

func (m *merger) mergeList(c *codec.Codec, dst reflect.Value, stack []layer, p place) (errs []error) {
	var items []layer
	for _, l := range stack {
		opened, more := m.open(c, dst.Type(), l, p)
		errs = append(errs, more...)
		for i := 0; opened.node == nil && i < opened.value.Len(); i++ {
			items = append(items, l.holding(opened.value.Index(i)))
		}
		for i := 0; opened.node != nil && i < len(opened.node.Items); i++ {
			items = append(items, l.at(&opened.node.Items[i]))
		}
	}

	dst.Set(reflect.MakeSlice(dst.Type(), len(items), len(items)))
	for i := 0; i < len(items) && items[i].goesOn(errs); i++ {
		item := items[i]
		index := strconv.Itoa(i)
		at := p.inside(p.path+"["+index+"]", index)
		if item.isNull() && !c.Item.Any {
			errs = append(errs, at.explain(item, item.refuse(at.path, item.node, c.Item.WrongShape(item.node)))...)
		} else {
			errs = append(errs, m.mergePart(c.Item, dst.Index(i), []layer{item}, at)...)
		}
	}
	return errs
}

// A mapEntry is a key, and what the layers have for it.
type mapEntry struct {
	key   reflect.Value
	name  string // as a path may show it
	stack []layer
}

// mapEntries gathers the entries of a map, in the order in which their keys first come.
type mapEntries struct {
	list  []*mapEntry
	byKey map[any]*mapEntry
}

// add puts a layer on top of an entry. A null removes all that the entry has.
func (es *mapEntries) add(key reflect.Value, name string, l layer) {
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

func (m *merger) mergeMap(c *codec.Codec, dst reflect.Value, stack []layer, p place) (errs []error) {
	entries := mapEntries{byKey: map[any]*mapEntry{}}
	for _, l := range stack {
		opened, more := m.open(c, dst.Type(), l, p)
		errs = append(errs, more...)
		if opened.node != nil {
			errs = append(errs, addMembers(&entries, c, dst.Type(), opened, p)...)
			continue
		}
		for it := opened.value.MapRange(); it.Next(); {
			key := codec.Copy(it.Key())
			entries.add(key, c.Key.Format(key), l.holding(codec.Copy(it.Value())))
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
	return &tree.Node{Kind: tree.Table, Line: table.Line, Items: slices.DeleteFunc(slices.Clone(table.Items), isSet)}
}

// addMembers adds those of a layer's table to the entries of a map of type typ.
func addMembers(entries *mapEntries, c *codec.Codec, typ reflect.Type, l layer, p place) (errs []error) {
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

// mergePart is merge for an item or an entry, which a variable of its own may set.
func (m *merger) mergePart(c *codec.Codec, dst reflect.Value, stack []layer, p place) []error {
	stack, errs := m.withVariables(c, stack, p)
	return append(errs, m.merge(c, dst, stack, p)...)
}

// withVariables puts into a stack, each at its rank, the variables that set a part.
func (m *merger) withVariables(c *codec.Codec, stack []layer, p place) (_ []layer, errs []error) {
	if p.variable == "" || m.isTaken(p.variable) {
		return stack, nil
	}
	declared := *p.owner.Field
	declared.Codec = c
	declared.Name = strings.TrimLeft(p.path, "-") // A message then names the part.
	for _, env := range m.run.merges.environments {
		in, err := readVariable(&state.Field{Field: &declared}, p.variable, env.lookup, m.run.job)
		if err != nil {
			errs = append(errs, err)
			m.top = &layer{decoder: decoder{from: in.Origin}}
		}
		if err != nil || in.Value == nil || env.rank > m.floor {
			continue
		}

		l := layer{decoder: m.run.decoderFor(p.owner.Field, in), node: in.Value, rank: env.rank}
		if m.top == nil || l.rank < m.top.rank {
			m.top = &l
		}
		at := len(stack)
		for at > 0 && stack[at-1].rank < l.rank {
			at--
		}
		stack = slices.Insert(slices.Clip(stack), at, l)
	}
	return stack, errs
}

// isTaken reports whether a variable is a field's own, and so no part of another.
func (m *merger) isTaken(name string) bool {
	if m.taken == nil {
		m.taken = map[string]bool{}
		for _, f := range m.run.job.Chosen.Fields() {
			for _, variable := range f.AppendVariables(nil) {
				m.taken[variable] = true
			}
		}
	}
	return m.taken[name]
}
