package codec

import (
	"reflect"
	"strconv"
	"strings"
)

// ForKind returns the codec that a type has by its kind alone, or nil.
func ForKind(typ reflect.Type) *Codec {
	switch typ.Kind() {
	case reflect.String:
		return &stringCodec
	case reflect.Bool:
		return &boolCodec
	case reflect.Int, reflect.Int8, reflect.Int16, reflect.Int32, reflect.Int64:
		return &intCodec
	case reflect.Uint, reflect.Uint8, reflect.Uint16, reflect.Uint32, reflect.Uint64, reflect.Uintptr:
		return &uintCodec
	case reflect.Float32, reflect.Float64:
		return &floatCodec
	case reflect.Slice:
		// A slice of a named byte type is a list: the items may be enums.
		if typ.Elem() == reflect.TypeOf(byte(0)) {
			return &bytesCodec
		}
	}
	return nil
}

var stringCodec = Codec{
	Name: "string", Plain: true, Verbatim: true,
	Format: func(v reflect.Value) string { return v.String() },
	Parse: func(dst reflect.Value, text string) error {
		dst.SetString(text)
		return nil
	},
}

var bytesCodec = Codec{
	Name: "string", Plain: true, Verbatim: true,
	Format: func(v reflect.Value) string { return string(v.Bytes()) },
	Parse: func(dst reflect.Value, text string) error {
		dst.SetBytes([]byte(text))
		return nil
	},
}

var boolCodec = Codec{
	Name: "bool", Zero: "false", Plain: true, Shape: Switch, QuietZero: true,
	Format: func(v reflect.Value) string { return strconv.FormatBool(v.Bool()) },
	Parse: func(dst reflect.Value, text string) error {
		on, err := ParseBool(text)
		if err == nil {
			dst.SetBool(on)
		}
		return err
	},
}

// ParseBool reads the words for yes and no.
func ParseBool(text string) (bool, error) {
	switch strings.ToLower(text) {
	case "true", "t", "1", "yes", "on":
		return true, nil
	case "false", "f", "0", "no", "off":
		return false, nil
	}
	return false, Refuse(strconv.ErrSyntax, "want true or false")
}

// MeansOff reports whether text is one of the words for no.
func MeansOff(text string) bool {
	on, err := ParseBool(text)
	return err == nil && !on
}

// Pointer returns the codec of *T, given that of T. A type that parses itself,
// such as slog.LevelVar, is shared on purpose and so written through. Any other
// pointer is a default, which its owner does not expect to change.
func Pointer(elem *Codec, typ reflect.Type) *Codec {
	c := *elem
	c.Elem = elem
	c.Shared = parsesItself(reflect.Zero(typ).Interface())
	c.QuietZero = false

	if !elem.Nested {
		c.Parse = c.throughPointer(elem.Parse)
		c.add = c.throughPointer(elem.Add)
	}
	c.Format = func(v reflect.Value) string {
		if v.IsNil() {
			return ""
		}
		return elem.Format(v.Elem())
	}
	return &c
}

// throughPointer turns a parser of T into one of *T.
func (c *Codec) throughPointer(parse parseFunc) parseFunc {
	return func(dst reflect.Value, text string) error {
		if c.Shared && !dst.IsNil() {
			return parse(dst.Elem(), text)
		}
		p := reflect.New(dst.Type().Elem())
		if !dst.IsNil() {
			p.Elem().Set(dst.Elem()) // A counter or a list goes on from its old value.
		}
		if err := parse(p.Elem(), text); err != nil {
			return err
		}
		dst.Set(p)
		return nil
	}
}
