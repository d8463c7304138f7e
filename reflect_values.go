package flagbind

import (
	"encoding"
	"flag"
	"net/url"
	"reflect"
	"strconv"
	"strings"
	"time"
)

// A codec turns text into values of one type, and back. Flags, defaults, list
// items, arguments, variables and files all go through it.
type codec interface {
	// parse stores the value of text in dst. On an error, which says what
	// would be right, dst is unchanged.
	parse(dst reflect.Value, text string) error
	// format returns text that parses to v, which is addressable.
	format(v reflect.Value) string
	// name is what help calls a value of the type.
	name() string
}

// codecFor returns the codec for the type of v, or nil if there is none.
// The tags can narrow it to an enum, or change how it is written.
func (o *options) codecFor(v reflect.Value, t tags) (codec, error) {
	// Most fields are of a type such as int, which has no methods to look for.
	if typ := v.Type(); o.parsers == nil && !t.has(tagEnum|optCount) && typ.PkgPath() == "" {
		if c := kindCodec(typ); c != nil {
			return c, nil
		}
	}
	if c, err := o.singleCodec(v, t); c != nil || err != nil {
		return c, err
	}
	return o.collectionCodec(v.Type(), t)
}

// singleCodec is codecFor for types that hold one value.
func (o *options) singleCodec(v reflect.Value, t tags) (codec, error) {
	typ := v.Type()
	if typ.Kind() == reflect.Pointer && o.parsers[typ] == nil {
		if typ.Elem().Kind() == reflect.Pointer {
			return nil, nil
		}
		if v = v.Elem(); !v.IsValid() {
			v = newValue(typ.Elem())
		}
		elem, err := o.singleCodec(v, t)
		if elem == nil {
			return nil, err
		}
		return pointerCodec{elem}, nil
	}
	c := o.baseCodec(v, t)
	if c == nil {
		return nil, nil
	}
	if t.has(optCount) && isInteger(c) {
		return counterCodec{c}, nil
	}
	return withChoices(c, v, t)
}

// baseCodec lists the supported types, in order of precedence.
func (o *options) baseCodec(v reflect.Value, t tags) codec {
	typ := v.Type()
	if parse := o.parsers[typ]; parse != nil {
		return &decoderCodec{typ: typ, decode: parse, spellings: map[string]string{}}
	}
	switch v.Addr().Interface().(type) {
	case *time.Duration:
		return durationCodec{}
	case *time.Time:
		return timeCodec{t.text(tagLayout)}
	case flag.Value:
		return valueCodec{typ}
	case encoding.TextUnmarshaler:
		return newTextCodec(v)
	}
	switch {
	case typ.Kind() != reflect.Struct:
		return kindCodec(typ)
	case typ.ConvertibleTo(reflect.TypeOf(time.Time{})):
		return timeCodec{t.text(tagLayout)}
	case typ.ConvertibleTo(reflect.TypeOf(url.URL{})):
		return urlCodec{}
	}
	return nil
}

func kindCodec(typ reflect.Type) codec {
	switch typ.Kind() {
	case reflect.String:
		return stringCodec{}
	case reflect.Bool:
		return boolCodec{}
	case reflect.Int, reflect.Int8, reflect.Int16, reflect.Int32, reflect.Int64:
		return intCodec{}
	case reflect.Uint, reflect.Uint8, reflect.Uint16, reflect.Uint32, reflect.Uint64, reflect.Uintptr:
		return uintCodec{}
	case reflect.Float32, reflect.Float64:
		return floatCodec{}
	case reflect.Slice:
		// A slice of a named byte type is a list: the items may be enums.
		if typ.Elem() == reflect.TypeOf(byte(0)) {
			return bytesCodec{}
		}
	}
	return nil
}

// innermost looks through pointers, lists and maps, and returns the codec and
// the type of the single values that c handles in a value of type typ.
func innermost(c codec, typ reflect.Type) (codec, reflect.Type) {
	if list, ok := c.(*collection); ok {
		c, typ = list.item, list.typ.Elem()
	}
	if p, ok := c.(pointerCodec); ok {
		c, typ = p.elem, typ.Elem()
	}
	return c, typ
}

func isInteger(c codec) bool { return c == intCodec{} || c == uintCodec{} }

// newValue returns an addressable zero value.
func newValue(typ reflect.Type) reflect.Value { return reflect.New(typ).Elem() }

// copyOf returns an addressable, shallow copy of v.
func copyOf(v reflect.Value) reflect.Value {
	c := newValue(v.Type())
	c.Set(v)
	return c
}

type stringCodec struct{}

func (stringCodec) name() string                  { return "string" }
func (stringCodec) format(v reflect.Value) string { return v.String() }

func (stringCodec) parse(dst reflect.Value, text string) error {
	dst.SetString(text)
	return nil
}

type bytesCodec struct{}

func (bytesCodec) name() string                  { return "string" }
func (bytesCodec) format(v reflect.Value) string { return string(v.Bytes()) }

func (bytesCodec) parse(dst reflect.Value, text string) error {
	dst.SetBytes([]byte(text))
	return nil
}

type boolCodec struct{}

func (boolCodec) name() string                  { return "bool" }
func (boolCodec) format(v reflect.Value) string { return strconv.FormatBool(v.Bool()) }

func (boolCodec) parse(dst reflect.Value, text string) error {
	on, err := parseBool(text)
	if err == nil {
		dst.SetBool(on)
	}
	return err
}

func parseBool(text string) (bool, error) {
	switch strings.ToLower(text) {
	case "true", "t", "1", "yes", "on":
		return true, nil
	case "false", "f", "0", "no", "off":
		return false, nil
	}
	return false, refuse(strconv.ErrSyntax, "want true or false")
}

// A pointerCodec handles *T with the codec of T.
type pointerCodec struct{ elem codec }

func (c pointerCodec) name() string { return c.elem.name() }

func (c pointerCodec) format(v reflect.Value) string {
	if v.IsNil() {
		return ""
	}
	return c.elem.format(v.Elem())
}

func (c pointerCodec) parse(dst reflect.Value, text string) error {
	if c.writesThrough(dst) {
		return c.elem.parse(dst.Elem(), text)
	}
	p := reflect.New(dst.Type().Elem())
	if !dst.IsNil() {
		p.Elem().Set(dst.Elem()) // a counter goes on from here
	}
	err := c.elem.parse(p.Elem(), text)
	if err == nil {
		dst.Set(p)
	}
	return err
}

// writesThrough reports whether parse changes what p points to, rather than p.
// A type that parses itself, such as slog.LevelVar, is shared on purpose. Any
// other pointer is a default, which its owner does not expect to change.
func (c pointerCodec) writesThrough(p reflect.Value) bool {
	return !p.IsNil() && parsesItself(p.Interface())
}
