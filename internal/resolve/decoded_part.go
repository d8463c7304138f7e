package resolve

import (
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/flagbind/flagbind/internal/codec"
	"github.com/flagbind/flagbind/internal/prose"
	"github.com/flagbind/flagbind/internal/tree"
)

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
		entry.path = below(p.path, prose.Clip(name(key), 64))
		if p.old.IsValid() {
			entry.old = p.old.MapIndex(key)
		}
		entry.eachElement(c.Item, visit)
		p.value.SetMapIndex(key, entry.value)
	}
}
