package dialect

import (
	"fmt"
	"reflect"
	"slices"
	"strings"
	"unsafe"

	"github.com/flagbind/flagbind/internal/codec"
	"github.com/flagbind/flagbind/internal/format"
	"github.com/flagbind/flagbind/internal/model"
	"github.com/flagbind/flagbind/internal/overlay"
	"github.com/flagbind/flagbind/internal/tag"
	"github.com/flagbind/flagbind/internal/tree"
)

// An Encoder turns Go values into what the decoder reads back as the same.
type Encoder struct {
	*Dialect
	Path       func(string) string // returns a path as a file is to have it
	IsSample   bool                // a struct has the help of its fields, and none that help leaves out
	ShowsZeros bool                // a struct has the fields that are zero too

	// done has the pointers, lists and maps in the field at hand. A struct with a method may be tried
	// in several ways, and this keeps the work on those inside it from doubling with each level.
	done map[reference]node
}

// Notes for a field that is turned off.
const (
	SecretNote     = "a secret, whose value is left out"
	UnwritableNote = "left out, since it cannot be written so that the program's decoder reads it back"
)

// A place is where a value stands: in a field, which may have a tag such as json:",string".
type place struct {
	goName     string
	tag        reflect.StructTag
	key        string
	showsZeros bool
}

// inside returns the place of an item of a list or a map.
func (at place) inside() place {
	return place{probeField.Name, probeField.Tag, probeKey, at.showsZeros}
}

type reference struct {
	address unsafe.Pointer
	length  int
	typ     reflect.Type
	at      place
}

// Field encodes v, the value of a field, which messages call by the given name.
// The result is Off if no spelling is read back.
func (e *Encoder) Field(sf reflect.StructField, v reflect.Value, name string) (format.Value, []Loss) {
	e.done = map[reference]node{}
	n := e.field(sf, v, e.ShowsZeros)
	return n.finished(e.Path), n.losses(name)
}

// IsOneValue reports whether the methods of a struct have it written as
// one value, such as host:25, and do not read it back field by field.
func (e *Encoder) IsOneValue(sf reflect.StructField, v reflect.Value) bool {
	e.done = map[reference]node{}
	at := e.placeOf(sf, false)
	if !overlay.ReadsItself(v.Type()) || !e.partsReadBack(v, at).isLost() {
		return false
	}
	spellings, _ := e.marshalled(v, at)
	isNoTable := func(n node) bool { return n.Kind != tree.Table && n.Kind != tree.Null }
	return slices.ContainsFunc(spellings, isNoTable) || !e.firstReadBack(v, at, scalars(v)...).isLost()
}

func (e *Encoder) placeOf(sf reflect.StructField, showsZeros bool) place {
	at := place{overlay.Exported(sf.Name), sf.Tag, e.KeyOf(sf).Name, showsZeros}
	if at.key == "" {
		return at.inside()
	}
	return at
}

func (e *Encoder) field(sf reflect.StructField, v reflect.Value, showsZeros bool) node {
	key := e.KeyOf(sf)
	at := e.placeOf(sf, showsZeros)
	if key.IsInline { // The decoder calls no method of its own.
		return e.parts(reflect.Indirect(v), at)
	}
	n := e.value(v, at)
	n.Key = key.Name
	n.isPath = model.TagOf(sf).Has(tag.Path)
	return n
}

func (e *Encoder) value(v reflect.Value, at place) node {
	id := reference{typ: v.Type(), at: at}
	switch kind := v.Kind(); {
	case kind == reflect.Slice && v.Len() > 0:
		id.address = v.UnsafePointer()
		id.length = v.Len()
	case kind == reflect.Pointer, kind == reflect.Map:
		id.address = v.UnsafePointer()
	}
	if id.address == nil {
		return e.newValue(v, at)
	}

	if _, isDone := e.done[id]; !isDone {
		e.done[id] = lost(v) // So it is inside itself, if it leads in a circle.
		e.done[id] = e.newValue(v, at)
	}
	return e.done[id]
}

func (e *Encoder) newValue(v reflect.Value, at place) node {
	switch kind := v.Kind(); {
	case (kind == reflect.Pointer || kind == reflect.Interface) && v.IsNil():
		return e.firstReadBack(v, at, scalar(tree.Null, ""))
	case kind == reflect.Pointer, kind == reflect.Interface:
		return e.value(v.Elem(), at)
	case hasParts(v.Type()) && !overlay.ReadsItself(v.Type()) && !isBytes(v.Type()):
		return e.parts(v, at)
	}
	return e.whole(v, at)
}

// whole encodes a value that the decoder must be asked about as a whole.
func (e *Encoder) whole(v reflect.Value, at place) node {
	spellings, hasMethod := e.marshalled(v, at)
	own := slices.IndexFunc(spellings, func(n node) bool { return n.isOwnText })
	switch hasSecret := model.HasSecretInside(v); {
	case hasSecret && hasMethod: // That would show it.
		return lost(v)
	case hasSecret:
	// Text that its method does not give back is masked on purpose.
	case own >= 0 && v.Kind() == reflect.Struct && e.firstReadBack(v, at, spellings[own]).isLost():
		return lost(v)
	case hasMethod && v.Kind() == reflect.String:
	default:
		spellings = append(spellings, scalars(v)...)
	}

	if n := e.firstReadBack(v, at, spellings...); !n.isLost() || !hasParts(v.Type()) {
		return n
	}
	return e.partsReadBack(v, at)
}

func (e *Encoder) firstReadBack(v reflect.Value, at place, spellings ...node) node {
	for _, n := range spellings {
		if got, ok := e.readAs(v.Type(), at, n); ok && overlay.Alike(got, v) {
			return n
		}
	}
	return lost(v)
}

// partsReadBack is parts for a type with a method. That may give a default
// to each field that a file leaves out, and so the zeros may have to be written too.
func (e *Encoder) partsReadBack(v reflect.Value, at place) node {
	best := lost(v)
	for _, showsZeros := range []bool{at.showsZeros, true} {
		at.showsZeros = showsZeros
		n := e.parts(v, at)
		switch got, isRead := e.readAs(v.Type(), at, n); {
		case !isRead:
		case overlay.Alike(got, v), n.isPartial && overlay.AlikeButForZeros(got, v):
			return n
		case n.isPartial: // What has been left out may have a default.
			best = n
		}
	}
	return best
}

func (e *Encoder) readAs(typ reflect.Type, at place, n node) (reflect.Value, bool) {
	if n.isLost() {
		return reflect.Value{}, false
	}
	return e.read(reflect.StructField{Name: at.goName, Tag: at.tag, Type: typ}, at.key, n.finished(nil))
}

// parts encodes a struct, a list or a map, each part by itself.
func (e *Encoder) parts(v reflect.Value, at place) (n node) {
	switch v.Kind() {
	case reflect.Invalid:
		return scalar(tree.Table, "")
	case reflect.Struct:
		return e.fields(codec.Copy(v), at)
	case reflect.Map:
		n = e.entries(v, at)
	default:
		n.Kind = tree.List
		for i := 0; i < v.Len(); i++ {
			n.add(e.value(v.Index(i), at.inside()))
		}
	}

	isWritten := func(part node) bool { return !part.isLost() }
	if v.Len() > 0 && !slices.ContainsFunc(n.parts, isWritten) { // It would be read as empty.
		return lost(v)
	}
	return n
}

func (e *Encoder) entries(v reflect.Value, at place) node {
	table := scalar(tree.Table, "")
	for it := v.MapRange(); it.Next(); {
		key := e.value(it.Key(), at.inside())
		if key.isLost() || key.Kind == tree.Table || key.Kind == tree.List {
			return lost(v)
		}
		entry := e.value(it.Value(), at.inside())
		entry.Key = key.Text
		entry.IsTypedKey = key.Kind != tree.Text
		table.add(entry)
	}
	slices.SortFunc(table.parts, func(a, b node) int { return strings.Compare(a.Key, b.Key) })
	return table
}

func (e *Encoder) fields(v reflect.Value, at place) node {
	table := node{Value: format.Value{Kind: tree.Table, IsStruct: true}}
	for i := 0; i < v.NumField(); i++ {
		e.addField(&table, v.Type().Field(i), codec.Settable(v.Field(i)), at.showsZeros)
	}
	return table
}

// addField adds to a struct's table nothing, one member or, if the field is inline, several.
func (e *Encoder) addField(table *node, sf reflect.StructField, v reflect.Value, showsZeros bool) {
	key := e.KeyOf(sf)
	t := model.TagOf(sf)
	canBeShown := v.Kind() != reflect.Pointer && v.Kind() != reflect.Interface
	switch isShown := !v.IsZero() || canBeShown && (showsZeros || t.Has(tag.Required)); {
	case key == Key{}, !isShown:
		return
	case e.IsSample && t.Has(tag.Hidden|tag.Deprecated):
		table.isPartial = true
		return
	case t.Has(tag.Secret):
		table.add(node{Value: LeftOut(key, SecretNote)})
		return
	}

	member := e.field(sf, v, showsZeros)
	switch {
	case member.isLost() && v.IsZero():
	case key.IsInline && member.isLost():
		member.Key = sf.Name
		table.add(member)
	case key.IsInline:
		table.isPartial = table.isPartial || member.isPartial
		table.add(member.parts...)
	case e.IsSample && !member.isLost():
		member.Help = t.Text(tag.Usage)
		table.add(member)
	default:
		table.add(member)
	}
}

// LeftOut returns a member that is turned off, with a note in place of its value.
func LeftOut(key Key, note string) format.Value {
	return format.Value{Kind: tree.Text, Key: key.Name, Off: true, Help: note}
}

// hasParts reports whether a type is a list, a map, or a struct with fields for a decoder to see.
func hasParts(typ reflect.Type) bool {
	if typ.Kind() == reflect.Struct {
		return typ.NumField() == 0 || overlay.HasVisibleFields(typ)
	}
	return typ.Kind() == reflect.Map || typ.Kind() == reflect.Slice || typ.Kind() == reflect.Array
}

// A node is a value that has been encoded. It still knows what has been left out of it.
type node struct {
	format.Value // with no Items
	parts        []node

	isPath    bool
	isOwnText bool          // it is the text that a method for this very format has written
	isPartial bool          // something in it has been left out
	standsFor reflect.Value // valid if it is itself left out, since it cannot be written
}

// A Loss is a value, or a part of one, that cannot be written.
type Loss struct {
	Name  string // as in hosts[2].port
	Value reflect.Value
}

func scalar(kind tree.Kind, text string) node {
	return node{Value: format.Value{Kind: kind, Text: text}}
}

// lost returns the node for a value that cannot be written.
func lost(v reflect.Value) node { return node{Value: LeftOut(Key{}, UnwritableNote), standsFor: v} }

func (n node) isLost() bool { return n.standsFor.IsValid() }

func (n *node) add(parts ...node) {
	for _, part := range parts {
		n.isPartial = n.isPartial || part.isPartial || part.Off
		n.parts = append(n.parts, part)
	}
}

// finished returns what a file has for n. Unless it is nil, place is called for each path.
func (n node) finished(place func(path string) string) format.Value {
	v := n.Value
	for _, part := range n.parts {
		if n.IsStruct || !part.isLost() { // Only a field can be shown turned off.
			v.Items = append(v.Items, part.finished(place))
		}
	}
	if n.isPath && place != nil {
		return v.WithText(place)
	}
	return v
}

// losses returns those in n, which has the given name.
func (n node) losses(name string) (found []Loss) {
	if n.isLost() {
		return []Loss{{name, n.standsFor}}
	}
	for i, part := range n.parts {
		partName := strings.TrimPrefix(name+"."+part.Key, ".")
		if n.Kind == tree.List {
			partName = fmt.Sprintf("%s[%d]", name, i)
		}
		found = append(found, part.losses(partName)...)
	}
	return found
}
