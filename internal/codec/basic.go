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
