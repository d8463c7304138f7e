// Package dialect finds out how a program's own decoder wants a file written: under which key
// it looks for a field, and in which spelling it takes a value.
//
// It knows no decoder by name. It writes a small file with a guess, has the decoder read that
// into a struct made for the purpose, and looks at what arrives. It is tested with real decoders,
// in internal/acceptance.
package dialect

import (
	"reflect"
	"slices"
	"strings"

	"github.com/flagbind/flagbind/internal/codec"
	"github.com/flagbind/flagbind/internal/format"
	"github.com/flagbind/flagbind/internal/overlay"
	"github.com/flagbind/flagbind/internal/tag"
	"github.com/flagbind/flagbind/internal/tree"
)

// A Dialect is that of one decoder in one format.
type Dialect struct {
	Format    string // json, yaml or toml
	Write     func(format.Section) string
	Unmarshal func(data []byte, v any) error

	keys map[declaration]Key
}

// A declaration is what a decoder goes by to find a field's key.
type declaration struct {
	name     string
	tag      reflect.StructTag
	typ      reflect.Type
	embedded bool
}

// A Key says where a decoder looks for a field. It is zero for one that the decoder passes over.
type Key struct {
	Name     string
	IsInline bool // what the field holds stands directly in the table around it
}

const probeKey = "probe"

var (
	probeField = reflect.StructField{
		Name: "Probe",
		Type: reflect.TypeOf((*any)(nil)).Elem(),
		Tag:  `json:"probe" yaml:"probe" toml:"probe" mapstructure:"probe" koanf:"probe"`,
	}
	probeText = format.Value{Kind: tree.Text, Text: "text"}
)

// IsSpoken reports whether the decoder answers at all. It does not if it reads another
// format, or takes no type but the program's own.
func (d *Dialect) IsSpoken() bool { return d.fills(probeField, probeKey) }

// AllowsUnknownKeys reports whether the decoder passes over a key that it has no field for.
func (d *Dialect) AllowsUnknownKeys() bool {
	_, ok := d.read(probeField, "_unknown", probeText)
	return ok
}

// KeyOf returns where the decoder looks for a field.
func (d *Dialect) KeyOf(sf reflect.StructField) Key {
	if d.keys == nil {
		d.keys = map[declaration]Key{}
	}
	decl := declaration{sf.Name, sf.Tag, sf.Type, sf.Anonymous}
	if _, known := d.keys[decl]; !known {
		d.keys[decl] = d.findKey(sf)
	}
	return d.keys[decl]
}

func (d *Dialect) findKey(sf reflect.StructField) Key {
	if d.isInline(sf) {
		return Key{IsInline: true}
	}
	if !sf.IsExported() && !sf.Anonymous {
		return Key{}
	}
	standIn := reflect.StructField{Name: overlay.Exported(sf.Name), Type: probeField.Type, Tag: sf.Tag}
	for _, name := range d.likelyKeys(sf) {
		if d.fills(standIn, name) {
			return Key{Name: name}
		}
	}
	return Key{}
}

// likelyKeys puts the tags first, since many decoders take a key in any case.
func (d *Dialect) likelyKeys(sf reflect.StructField) (names []string) {
	pairs, _ := tag.Pairs(string(sf.Tag))
	for _, pair := range pairs {
		switch pair.Key {
		case d.Format:
			names = slices.Insert(names, 0, pair.Name)
		case "json", "yaml", "toml", "mapstructure", "koanf":
			names = append(names, pair.Name)
		}
	}
	names = append(names, sf.Name, strings.ToLower(sf.Name), tag.Words(sf.Name, "_"), tag.Words(sf.Name, "-"))
	return slices.DeleteFunc(names, func(name string) bool { return name == "" })
}

func (d *Dialect) isInline(sf reflect.StructField) bool {
	standIn := reflect.StructField{Name: overlay.Exported(sf.Name), Tag: sf.Tag}
	switch kind := codec.Indirect(sf.Type).Kind(); {
	case !sf.IsExported() && !sf.Anonymous, strings.EqualFold(sf.Name, probeKey):
		return false
	case kind == reflect.Struct:
		standIn.Type = reflect.StructOf([]reflect.StructField{probeField})
		standIn.Anonymous = sf.Anonymous
	case kind == reflect.Map:
		standIn.Type = reflect.TypeOf(map[string]any(nil))
	default:
		return false
	}
	return d.fills(standIn, probeKey)
}

// fills reports whether text under a key arrives in a field.
func (d *Dialect) fills(sf reflect.StructField, key string) bool {
	got, ok := d.read(sf, key, probeText)
	return ok && !got.IsZero()
}

// read has the decoder read a file with one key into a struct with one field, and returns that field.
func (d *Dialect) read(sf reflect.StructField, key string, value format.Value) (got reflect.Value, ok bool) {
	value.Key = key
	text := d.Write(format.Section{Settings: []format.Setting{{Value: value, On: true}}})
	err := codec.Guard("the decoder", func() error {
		holder := reflect.New(reflect.StructOf([]reflect.StructField{sf}))
		got = holder.Elem().Field(0)
		return d.Unmarshal([]byte(text), holder.Interface())
	})
	return got, err == nil
}
