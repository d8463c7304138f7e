package resolve

import (
	"reflect"
	"slices"

	"github.com/flagbind/flagbind/internal/codec"
	"github.com/flagbind/flagbind/internal/tree"
)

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
			entries.add(key, c.Key.Format(key), entry)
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
