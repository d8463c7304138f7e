package codec

import (
	"errors"
	"math"
	"reflect"
	"strconv"
	"strings"
)

// IsNumber reports whether typ is an integer or a float by its kind.
func IsNumber(typ reflect.Type) bool {
	return reflect.Int <= typ.Kind() && typ.Kind() <= reflect.Float64
}

var intCodec = Codec{
	Name: "int", Zero: "0", Plain: true, Integer: true, QuietZero: true,
	Format: func(v reflect.Value) string { return strconv.FormatInt(v.Int(), 10) },
	Parse: func(dst reflect.Value, text string) error {
		n, err := strconv.ParseInt(text, 0, dst.Type().Bits())
		if err != nil {
			return refuseInteger(dst, text, err)
		}
		dst.SetInt(n)
		return nil
	},
}

var uintCodec = Codec{
	Name: "uint", Zero: "0", Plain: true, Integer: true, QuietZero: true,
	Format: func(v reflect.Value) string { return strconv.FormatUint(v.Uint(), 10) },
	Parse: func(dst reflect.Value, text string) error {
		n, err := strconv.ParseUint(text, 0, dst.Type().Bits())
		if err != nil {
			return refuseInteger(dst, text, err)
		}
		dst.SetUint(n)
		return nil
	},
}

func refuseInteger(dst reflect.Value, text string, cause error) error {
	signed, signedErr := strconv.ParseInt(text, 0, 64)
	switch {
	case errors.Is(cause, strconv.ErrRange):
		return refuseRange(dst, cause)
	case signed < 0:
		return refuseRange(dst, strconv.ErrRange)
	case signedErr == nil:
		return Refuse(cause, "want an integer with no sign")
	case isBadOctal(text):
		return Refuse(cause, "a leading zero means octal, which has no 8 or 9; drop the zero")
	}
	return Refuse(cause, "want an integer")
}

func isBadOctal(text string) bool {
	digits, rest := cutDigits(strings.TrimLeft(text, "+-"))
	return rest == "" && strings.HasPrefix(digits, "0") && strings.ContainsAny(digits, "89")
}

func refuseRange(dst reflect.Value, cause error) error {
	top := uint64(math.MaxUint64) >> (64 - dst.Type().Bits())
	if dst.CanUint() {
		return Refuse(cause, "want an integer from 0 to %d", top)
	}
	return Refuse(cause, "want an integer from -%d to %d", top/2+1, top/2)
}

// Counting makes an integer that "true", the text of a bare flag, adds one to.
func Counting(integer *Codec) *Codec {
	c := *integer
	c.Shape = Counter
	c.Parse = func(dst reflect.Value, text string) error {
		switch {
		case text == "false":
			dst.SetZero()
		case text != "true":
			return integer.Parse(dst, text)
		case dst.CanInt() && dst.Int() < math.MaxInt64 && !dst.OverflowInt(dst.Int()+1):
			dst.SetInt(dst.Int() + 1)
		case dst.CanUint() && dst.Uint() < math.MaxUint64 && !dst.OverflowUint(dst.Uint()+1):
			dst.SetUint(dst.Uint() + 1)
		default:
			return refuseRange(dst, strconv.ErrRange)
		}
		return nil
	}
	return &c
}

var floatCodec = Codec{
	Name: "float", Zero: "0", Plain: true, QuietZero: true,
	Format: func(v reflect.Value) string { return strconv.FormatFloat(v.Float(), 'g', -1, v.Type().Bits()) },
	Parse: func(dst reflect.Value, text string) error {
		x, err := strconv.ParseFloat(text, dst.Type().Bits())
		switch {
		case err == nil:
			dst.SetFloat(x)
			return nil
		case errors.Is(err, strconv.ErrRange):
			return Refuse(err, "want a number that fits a %d-bit float", dst.Type().Bits())
		case strings.Contains(text, ","):
			return Refuse(err, "want a number with a point and no comma, such as 0.5")
		}
		return Refuse(err, "want a number")
	},
}
