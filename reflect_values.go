package flagbind

import (
	"encoding"
	"errors"
	"flag"
	"math"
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

type intCodec struct{}

func (intCodec) name() string                  { return "int" }
func (intCodec) format(v reflect.Value) string { return strconv.FormatInt(v.Int(), 10) }

func (intCodec) parse(dst reflect.Value, text string) error {
	n, err := strconv.ParseInt(text, 0, dst.Type().Bits())
	if err != nil {
		return refuseInteger(dst, text, err)
	}
	dst.SetInt(n)
	return nil
}

type uintCodec struct{}

func (uintCodec) name() string                  { return "uint" }
func (uintCodec) format(v reflect.Value) string { return strconv.FormatUint(v.Uint(), 10) }

func (uintCodec) parse(dst reflect.Value, text string) error {
	n, err := strconv.ParseUint(text, 0, dst.Type().Bits())
	if err != nil {
		return refuseInteger(dst, text, err)
	}
	dst.SetUint(n)
	return nil
}

func refuseInteger(dst reflect.Value, text string, cause error) error {
	digits, rest := cutDigits(strings.TrimLeft(text, "+-"))
	switch signed, err := strconv.ParseInt(text, 0, 64); {
	case errors.Is(cause, strconv.ErrRange):
		return refuseRange(dst, cause)
	case signed < 0:
		return refuseRange(dst, strconv.ErrRange)
	case err == nil:
		return refuse(cause, "want an integer with no sign")
	case rest == "" && strings.HasPrefix(digits, "0") && strings.ContainsAny(digits, "89"):
		return refuse(cause, "a leading zero means octal, which has no 8 or 9; drop the zero")
	}
	return refuse(cause, "want an integer")
}

func refuseRange(dst reflect.Value, cause error) error {
	top := uint64(math.MaxUint64) >> (64 - dst.Type().Bits())
	if dst.CanUint() {
		return refuse(cause, "want an integer from 0 to %d", top)
	}
	return refuse(cause, "want an integer from -%d to %d", top/2+1, top/2)
}

// A counterCodec is an integer that "true", the text of a bare flag, adds one to.
type counterCodec struct{ codec }

func (c counterCodec) parse(dst reflect.Value, text string) error {
	switch {
	case text == "false":
		dst.SetZero()
	case text != "true":
		return c.codec.parse(dst, text)
	case dst.CanInt() && dst.Int() < math.MaxInt64 && !dst.OverflowInt(dst.Int()+1):
		dst.SetInt(dst.Int() + 1)
	case dst.CanUint() && dst.Uint() < math.MaxUint64 && !dst.OverflowUint(dst.Uint()+1):
		dst.SetUint(dst.Uint() + 1)
	default:
		return refuseRange(dst, strconv.ErrRange)
	}
	return nil
}

type floatCodec struct{}

func (floatCodec) name() string { return "float" }

func (floatCodec) format(v reflect.Value) string {
	return strconv.FormatFloat(v.Float(), 'g', -1, v.Type().Bits())
}

func (floatCodec) parse(dst reflect.Value, text string) error {
	x, err := strconv.ParseFloat(text, dst.Type().Bits())
	switch {
	case err == nil:
		dst.SetFloat(x)
		return nil
	case errors.Is(err, strconv.ErrRange):
		return refuse(err, "want a number that fits a %d-bit float", dst.Type().Bits())
	case strings.Contains(text, ","):
		return refuse(err, "want a number with a point and no comma, such as 0.5")
	}
	return refuse(err, "want a number")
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
