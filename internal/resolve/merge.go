package resolve

import (
	"math"
	"reflect"
	"slices"
	"strconv"

	"github.com/flagbind/flagbind/internal/codec"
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
