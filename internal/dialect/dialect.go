// Package dialect finds out how a program's own decoder wants a file written: under which key
// it looks for a field, and in which spelling it takes a value.
//
// It knows no decoder by name. It writes a small file with a guess, has the decoder read that
// into a struct made for the purpose, and looks at what arrives. It is tested with real decoders,
// in internal/acceptance.
package dialect

import (
	"encoding"
	"encoding/base64"
	"encoding/json"
	"fmt"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/flagbind/flagbind/internal/codec"
	"github.com/flagbind/flagbind/internal/format"
	"github.com/flagbind/flagbind/internal/format/jsonfile"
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

// marshalled returns what the methods of a value's type make of it for a file.
// HasMethod is true even if they have all failed.
func (e *Encoder) marshalled(v reflect.Value, at place) (spellings []node, hasMethod bool) {
	pointer := codec.Copy(v).Addr().Interface()
	try := func(format string, marshal func() (node, error)) {
		hasMethod = true
		_ = codec.Guard("the method", func() error { // One that fails has no spelling to offer.
			spelling, err := marshal()
			spelling.isOwnText = format == e.Format && spelling.Kind == tree.Text && !spelling.isLost()
			if err == nil {
				spellings = append(spellings, spelling)
			}
			return err
		})
	}

	if m, ok := pointer.(encoding.TextMarshaler); ok {
		try("", func() (node, error) {
			data, err := m.MarshalText()
			return text(string(data)), err
		})
	}
	if m, ok := pointer.(interface{ MarshalYAML() (any, error) }); ok {
		try("yaml", func() (node, error) {
			result, err := m.MarshalYAML()
			return e.standIn(reflect.ValueOf(result), v.Type(), at), err
		})
	}
	if m, ok := pointer.(json.Marshaler); ok {
		try("json", func() (node, error) { return marshalledJSON(m) })
	}
	return spellings, hasMethod
}

// standIn encodes what a value of the given type has named to be written in its place.
func (e *Encoder) standIn(v reflect.Value, of reflect.Type, at place) node {
	if !v.IsValid() || codec.Indirect(v.Type()) == of {
		return scalar(tree.Null, "")
	}
	return e.value(v, at.inside())
}

func marshalledJSON(m json.Marshaler) (node, error) {
	data, err := m.MarshalJSON()
	if err != nil {
		return node{}, err
	}
	top, err := jsonfile.Parse(`{"key": `+string(data)+"}", format.Options{})
	if err != nil {
		return node{}, err
	}
	return nodeOf(top.Items[0]), nil
}

func nodeOf(parsed tree.Node) node {
	n := scalar(parsed.Kind, parsed.Text)
	n.Key = parsed.Key
	for _, item := range parsed.Items {
		n.add(nodeOf(item))
	}
	return n
}

// scalars returns the ways to write a value as one word or number, the most readable first.
func scalars(v reflect.Value) (spellings []node) {
	if s, ok := codec.Copy(v).Addr().Interface().(fmt.Stringer); ok {
		spellings = append(spellings, text(codec.OrZero(s.String)))
	}
	literal := func(kind tree.Kind, word string) {
		spellings = append(spellings, scalar(kind, word), text(word))
	}

	switch {
	case v.Kind() == reflect.String:
		spellings = append(spellings, text(v.String()))
	case v.Kind() == reflect.Bool:
		literal(tree.Bool, strconv.FormatBool(v.Bool()))
	case v.CanUint():
		literal(tree.Int, strconv.FormatUint(v.Uint(), 10))
	case v.CanFloat():
		literal(tree.Float, format.FloatText(v.Float(), v.Type().Bits()))
	case v.CanInt():
		literal(tree.Int, strconv.FormatInt(v.Int(), 10))
		// A type that is defined from time.Duration has lost its String method.
		asDuration := time.Duration(v.Int())
		spellings = append(spellings, text(asDuration.String()))
		literal(tree.Int, strconv.FormatInt(int64(asDuration/time.Second), 10))
	case isBytes(v.Type()):
		spellings = append(spellings, text(base64.StdEncoding.EncodeToString(v.Bytes())),
			text(string(v.Bytes())))
	case v.Type() == timeType:
		literal(tree.Time, v.Interface().(time.Time).Format(time.RFC3339Nano))
	}
	return spellings
}

var timeType = reflect.TypeOf(time.Time{})

func isBytes(typ reflect.Type) bool {
	return typ.Kind() == reflect.Slice && typ.Elem().Kind() == reflect.Uint8
}

func text(s string) node { return scalar(tree.Text, s) }
