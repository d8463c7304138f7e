package configfile

import (
	"reflect"
	"slices"
	"strings"

	"github.com/flagbind/flagbind/internal/codec"
	"github.com/flagbind/flagbind/internal/model"
	"github.com/flagbind/flagbind/internal/overlay"
	"github.com/flagbind/flagbind/internal/tree"
)

// A methodWarner warns, once for each type, where a file sets a value whose own method for
// that format is not called. The defaults and checks in that method would be lost in silence.
type methodWarner struct {
	*report
	format string
	seen   map[reflect.Type]bool
}

// checkField is for a field that has been given n.
func (w *methodWarner) checkField(f *model.Field, n *tree.Node) {
	if n.Kind == tree.Null || w.format != "json" && w.format != "yaml" {
		return
	}
	for s := f.Struct; s != nil; s = s.Parent {
		w.checkType(s.Type, n)
	}
	w.checkValue(f.Codec, f.Type(), n)
}

func (w *methodWarner) checkValue(c *codec.Codec, typ reflect.Type, n *tree.Node) {
	switch {
	case c.Elem != nil:
		w.checkValue(c.Elem, typ.Elem(), n)
	case c.Element != nil:
		w.checkMembers(model.ElementOf(c), n, nil)
	case c.Item != nil:
		w.checkType(typ, n)
		w.checkItems(c, typ, n)
	case c.Plain:
		w.checkType(typ, n)
	}
}

func (w *methodWarner) checkItems(c *codec.Codec, typ reflect.Type, n *tree.Node) {
	if n.IsScalar() {
		w.checkValue(c.Item, typ.Elem(), n)
	}
	if !w.mayFind(c.Item, typ.Elem()) {
		return
	}
	for i := range n.Items {
		w.checkValue(c.Item, typ.Elem(), &n.Items[i])
	}
}

// mayFind reports whether a value could hold a type that is yet to be warned of. It saves
// a look at most lists.
func (w *methodWarner) mayFind(c *codec.Codec, typ reflect.Type) bool {
	switch {
	case c.Elem != nil:
		return w.mayFind(c.Elem, typ.Elem())
	case !c.Plain && c.Item == nil && c.Element == nil:
		return false
	case !w.seen[typ] && overlay.HasMethod(typ, w.format):
		return true
	case c.Item != nil:
		return w.mayFind(c.Item, typ.Elem())
	case c.Element == nil:
		return false
	}

	e := model.ElementOf(c)
	found := false
	e.Struct.Each(func(s *model.Struct) {
		found = found || !w.seen[s.Type] && overlay.HasMethod(s.Type, w.format)
	})
	for _, f := range e.Fields {
		found = found || w.mayFind(f.Codec, f.Type())
	}
	return found
}

func (w *methodWarner) checkMembers(e *model.Element, table *tree.Node, above []string) {
	w.checkType(e.Struct.Type, table)
	for i := 0; i < len(table.Items) && table.Kind == tree.Table; i++ {
		member := &table.Items[i]
		if found, isSection := e.Find(above, member.Key); len(found) == 1 {
			w.checkField(found[0].Target, member)
		} else if isSection {
			w.checkMembers(e, member, append(slices.Clip(above), member.Key))
		}
	}
}

func (w *methodWarner) checkType(typ reflect.Type, n *tree.Node) {
	if w.seen[typ] {
		return
	}
	w.seen[typ] = true
	if overlay.HasMethod(typ, w.format) {
		const message = "the method Unmarshal%s of %s is not called, so this may be misread: " +
			"the program can pass its own decoder as configfile.Files.Unmarshal"
		w.warnf(n.Line, message, strings.ToUpper(w.format), typ)
	}
}
