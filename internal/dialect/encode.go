package dialect

import (
	"fmt"
	"reflect"
	"slices"
	"strings"

	"github.com/flagbind/flagbind/internal/codec"
	"github.com/flagbind/flagbind/internal/format"
	"github.com/flagbind/flagbind/internal/overlay"
	"github.com/flagbind/flagbind/internal/tag"
	"github.com/flagbind/flagbind/internal/tree"
)

// An Encoder turns Go values into what the decoder reads back as the same.
type Encoder struct {
	*Dialect
	Path        func(string) string // returns a path as a file is to have it
	ShowsZeros  bool                // a struct has all its fields, with their help
	Unwritable  []string            // the parts of values that have been left out, as in hosts[2].port
	secretCount int                 // of those that have been left out

	entered []uintptr // the pointers and maps around the value at hand, which may lead in a circle
}

// Notes for a field that is turned off.
const (
	SecretNote     = "a secret, whose value is left out"
	UnwritableNote = "left out, since it cannot be written so that the program's decoder reads it back"
)

// A place is where a value stands: in a field, which may have a tag such as json:",string".
type place struct {
	field reflect.StructField
	key   string
	name  string // for messages
}

// Field encodes v, the value of a field. It returns false if no spelling is read back.
// Messages call the field by the given name.
func (e *Encoder) Field(sf reflect.StructField, v reflect.Value, name string) (format.Value, bool) {
	key := e.KeyOf(sf)
	at := place{reflect.StructField{Name: overlay.Exported(sf.Name), Tag: sf.Tag}, key.Name, name}
	if key.IsInline {
		at = place{probeField, probeKey, name}
	}
	encoded, ok := e.value(v, at)
	if t, _ := tag.Parse(string(sf.Tag), sf.Name); t.Has(tag.Path) {
		encoded = encoded.WithText(e.Path)
	}
	encoded.Key = key.Name
	return encoded, ok
}

func (e *Encoder) item(v reflect.Value, name string) (format.Value, bool) {
	return e.value(v, place{probeField, probeKey, name})
}

func (e *Encoder) value(v reflect.Value, at place) (format.Value, bool) {
	if kind := v.Kind(); (kind == reflect.Pointer || kind == reflect.Map) && !v.IsNil() {
		if slices.Contains(e.entered, v.Pointer()) {
			return format.Value{}, false
		}
		e.entered = append(e.entered, v.Pointer())
		defer func() { e.entered = e.entered[:len(e.entered)-1] }()
	}

	switch kind := v.Kind(); {
	case (kind == reflect.Pointer || kind == reflect.Interface) && v.IsNil():
		return e.firstReadBack(v, at, format.Value{Kind: tree.Null})
	case kind == reflect.Pointer, kind == reflect.Interface:
		return e.value(v.Elem(), at)
	case hasParts(v.Type()) && !overlay.ReadsItself(v.Type()) && !isBytes(v.Type()):
		return e.parts(v, at.name)
	}
	return e.whole(v, at)
}

// whole encodes a value that the decoder must be asked about as a whole.
func (e *Encoder) whole(v reflect.Value, at place) (format.Value, bool) {
	var spellings []format.Value
	if !holdsSecret(v.Type(), nil) { // A method would show it.
		var hasMethod bool
		spellings, hasMethod = e.marshalled(v)
		// Text that its own method does not give back is masked on purpose.
		if !hasMethod || v.Kind() != reflect.String {
			spellings = append(spellings, scalars(v)...)
		}
	}
	if encoded, ok := e.firstReadBack(v, at, spellings...); ok || !hasParts(v.Type()) {
		return encoded, ok
	}

	// A type's method may give a default to each field that a file leaves out.
	for _, showsZeros := range []bool{e.ShowsZeros, true} {
		trial := Encoder{
			Dialect: e.Dialect,
			Path:    func(path string) string { return path },
			entered: e.entered,
		}
		trial.ShowsZeros = showsZeros
		encoded, ok := trial.parts(v, at.name)
		got, isRead := e.readAs(v.Type(), at, encoded)
		isPartial := trial.Unwritable != nil || trial.secretCount > 0
		if ok && isRead && (isPartial || overlay.Alike(got, v)) {
			defer func(outer bool) { e.ShowsZeros = outer }(e.ShowsZeros)
			e.ShowsZeros = showsZeros
			return e.parts(v, at.name)
		}
	}
	return format.Value{}, false
}

func (e *Encoder) firstReadBack(v reflect.Value, at place, spellings ...format.Value) (format.Value, bool) {
	for _, spelling := range spellings {
		if got, ok := e.readAs(v.Type(), at, spelling); ok && overlay.Alike(got, v) {
			return spelling, true
		}
	}
	return format.Value{}, false
}

func (e *Encoder) readAs(typ reflect.Type, at place, value format.Value) (reflect.Value, bool) {
	at.field.Type = typ
	return e.read(at.field, at.key, value)
}

// parts encodes a struct, a list or a map, each part by itself.
func (e *Encoder) parts(v reflect.Value, name string) (format.Value, bool) {
	switch v.Kind() {
	case reflect.Struct:
		return e.fields(codec.Copy(v), name), true
	case reflect.Map:
		return e.entries(v, name)
	}
	list := format.Value{Kind: tree.List}
	for i := 0; i < v.Len(); i++ {
		item, ok := e.item(v.Index(i), fmt.Sprintf("%s[%d]", name, i))
		if !ok {
			return list, false
		}
		list.Items = append(list.Items, item)
	}
	return list, true
}

func (e *Encoder) entries(v reflect.Value, name string) (format.Value, bool) {
	table := format.Value{Kind: tree.Table}
	for it := v.MapRange(); it.Next(); {
		key, isKeyWritten := e.item(it.Key(), name)
		entry, ok := e.item(it.Value(), name+"."+key.Text)
		if !ok || !isKeyWritten {
			return table, false
		}
		entry.Key = key.Text
		table.Items = append(table.Items, entry)
	}
	format.SortByKey(table.Items)
	return table, true
}

func (e *Encoder) fields(v reflect.Value, name string) format.Value {
	table := format.Value{Kind: tree.Table, IsStruct: true}
	for i := 0; i < v.NumField(); i++ {
		table.Items = append(table.Items, e.members(v.Type().Field(i), codec.Settable(v.Field(i)), name)...)
	}
	return table
}

// members returns what a field adds to its struct's table: nothing, one member or, if it is inline, several.
func (e *Encoder) members(sf reflect.StructField, v reflect.Value, name string) []format.Value {
	key := e.KeyOf(sf)
	t, _ := tag.Parse(string(sf.Tag), sf.Name)
	canBeShown := v.Kind() != reflect.Pointer && v.Kind() != reflect.Interface
	isShown := !v.IsZero() || canBeShown && (e.ShowsZeros || t.Has(tag.Required))
	if key == (Key{}) || !isShown {
		return nil
	}
	if t.Has(tag.Secret) {
		e.secretCount++
		return []format.Value{LeftOut(key, SecretNote)}
	}
	if key.IsInline {
		return e.Inline(sf, v, name)
	}

	name += "." + key.Name
	member, ok := e.Field(sf, v, name)
	switch {
	case !ok && v.IsZero():
		return nil
	case !ok:
		e.Unwritable = append(e.Unwritable, name)
		return []format.Value{LeftOut(key, UnwritableNote)}
	case e.ShowsZeros:
		member.Help = t.Text(tag.Usage)
	}
	return []format.Value{member}
}

// Inline returns the members that an inline field adds to the table with the given name.
func (e *Encoder) Inline(sf reflect.StructField, v reflect.Value, name string) []format.Value {
	if v = reflect.Indirect(v); !v.IsValid() {
		return nil
	}
	inner, ok := e.parts(v, name)
	if !ok {
		e.Unwritable = append(e.Unwritable, strings.TrimPrefix(name+"."+sf.Name, "."))
		return nil
	}
	return inner.Items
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

// holdsSecret reports whether a field at any depth of a type is tagged as a secret.
func holdsSecret(typ reflect.Type, around []reflect.Type) bool {
	if slices.Contains(around, typ) {
		return false
	}
	around = append(around, typ)
	switch typ.Kind() {
	case reflect.Pointer, reflect.Slice, reflect.Array, reflect.Map:
		return holdsSecret(typ.Elem(), around)
	case reflect.Struct:
		for i := 0; i < typ.NumField(); i++ {
			sf := typ.Field(i)
			t, _ := tag.Parse(string(sf.Tag), sf.Name)
			if t.Has(tag.Secret) || (sf.IsExported() || sf.Anonymous) && holdsSecret(sf.Type, around) {
				return true
			}
		}
	}
	return false
}
