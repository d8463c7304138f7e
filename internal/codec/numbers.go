package codec

import (
	"errors"
	"fmt"
	"math"
	"math/bits"
	"reflect"
	"strconv"
	"strings"

	"github.com/flagbind/flagbind/internal/tree"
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

// Bounds are the inclusive limits of the numbers in a value.
type Bounds struct {
	codec, leaf *Codec
	low, high   reflect.Value // invalid if there is none
	want        string
}

// Bounds parses the limits for a value of type typ. A nil one does not apply.
func (c *Codec) Bounds(typ reflect.Type, low, high *string) (*Bounds, error) {
	leaf, leafType := c.Leaf(typ)
	b := &Bounds{codec: c, leaf: leaf}

	var lowText, highText string
	if low != nil {
		lowText = *low
		b.low = New(leafType)
		if err := b.parseLimit(b.low, lowText); err != nil {
			return nil, fmt.Errorf("min %q: %w", lowText, err)
		}
	}
	if high != nil {
		highText = *high
		b.high = New(leafType)
		if err := b.parseLimit(b.high, highText); err != nil {
			return nil, fmt.Errorf("max %q: %w", highText, err)
		}
	}

	if !inOrder(b.low, b.high) {
		return nil, fmt.Errorf("min %s is above max %s", lowText, highText)
	}
	b.want = DescribeBounds(lowText, highText)
	return b, nil
}

func (b *Bounds) parseLimit(dst reflect.Value, text string) error {
	if err := b.leaf.Parse(dst, text); err != nil {
		return err
	}
	if dst.CanFloat() && math.IsNaN(dst.Float()) {
		return Refuse(nil, "want a number")
	}
	return nil
}

// Check looks in v for a single value that is out of bounds, and returns it as text.
func (b *Bounds) Check(v reflect.Value) (culprit string, err error) {
	if b == nil {
		return "", nil
	}
	err = b.codec.Each(v, func(v reflect.Value) error {
		if inOrder(b.low, v) && inOrder(v, b.high) {
			return nil
		}
		culprit = b.leaf.Format(v)
		return Refuse(nil, "want %s", b.want)
	})
	return culprit, err
}

// inOrder reports whether a <= b. A missing bound is in order with anything,
// and NaN with nothing.
func inOrder(a, b reflect.Value) bool {
	switch {
	case !a.IsValid() || !b.IsValid():
		return true
	case a.CanInt():
		return a.Int() <= b.Int()
	case a.CanUint():
		return a.Uint() <= b.Uint()
	}
	return a.Float() <= b.Float()
}

// DescribeBounds words limits, of which one may be "".
func DescribeBounds(low, high string) string {
	switch {
	case low != "" && high != "":
		return low + " to " + high
	case low != "":
		return "at least " + low
	case high != "":
		return "at most " + high
	}
	return ""
}

// A Decimal is an unsigned number as it was written. Durations and sizes keep
// the digits because a float64 cannot hold all of their 64 bits.
type Decimal struct{ Whole, Fraction string }

// CutDecimal takes a number such as 12, 1.5, 1. or .5 off the front of s.
func CutDecimal(s string) (d Decimal, rest string, ok bool) {
	d.Whole, rest = cutDigits(s)
	if after, found := strings.CutPrefix(rest, "."); found {
		d.Fraction, rest = cutDigits(after)
	}
	return d, rest, d != Decimal{}
}

func cutDigits(s string) (digits, rest string) {
	n := 0
	for n < len(s) && IsDigit(s[n]) {
		n++
	}
	return s[:n], s[n:]
}

// IsDigit reports whether c is 0 to 9.
func IsDigit(c byte) bool { return '0' <= c && c <= '9' }

// Times returns d*unit rounded down, and false if that overflows.
// The unit must be at most 1<<60.
func (d Decimal) Times(unit uint64) (uint64, bool) {
	var whole, part uint64
	if d.Whole != "" {
		var err error
		whole, err = strconv.ParseUint(d.Whole, 10, 64)
		if err != nil {
			return 0, false
		}
	}
	for i := len(d.Fraction) - 1; i >= 0; i-- {
		part = (uint64(d.Fraction[i]-'0')*unit + part) / 10
	}
	high, low := bits.Mul64(whole, unit)
	sum, carry := bits.Add64(low, part, 0)
	return sum, high == 0 && carry == 0
}

// plainNumber spells a file's number as strconv would: an integer as its decimal
// digits, even if it was written 8080.0 or 1e6, and .inf as inf. Any other
// scalar stays as it is.
func plainNumber(n *tree.Node) string {
	plain := strings.ToLower(strings.ReplaceAll(strings.TrimPrefix(n.Text, "+"), "_", ""))
	digits, negative := strings.CutPrefix(plain, "-")
	signed := func(digits string) string {
		if negative && digits != "0" {
			return "-" + digits
		}
		return digits
	}

	isFloat := n.Kind == tree.Float || n.Has(tree.Untyped) && isSpeltAsFloat(digits)

	if integer, err := strconv.ParseUint(digits, 0, 64); n.Kind == tree.Int && err == nil {
		return signed(strconv.FormatUint(integer, 10))
	}
	switch {
	case !isFloat:
		return n.Text
	case strings.HasSuffix(digits, "nan"):
		return "nan"
	case strings.HasSuffix(digits, "inf"):
		return signed("inf")
	case tree.NumberKind(plain) != tree.Float: // YAML takes 08 for a float, since it is no octal number.
		return n.Text
	}
	if whole := wholeDigits(digits); whole != "" {
		return signed(whole)
	}
	return plain
}

func isSpeltAsFloat(unsigned string) bool {
	return unsigned == ".inf" || unsigned == ".nan" || wholeDigits(unsigned) != ""
}

// wholeDigits returns the digits of an unsigned number such as 1.5e3, or "" if it is not whole.
func wholeDigits(number string) string {
	const largestExponent = 400 // beyond any float
	d, rest, ok := CutDecimal(number)
	if !ok {
		return ""
	}
	exponent := 0
	if rest != "" {
		var err error
		exponent, err = strconv.Atoi(strings.TrimPrefix(rest, "e"))
		if err != nil || exponent < -largestExponent || exponent > largestExponent {
			return ""
		}
	}

	digits := d.Whole + d.Fraction + strings.Repeat("0", max(exponent, 0))
	point := max(len(d.Whole)+exponent, 0)
	if strings.Trim(digits[point:], "0") != "" {
		return ""
	}
	if whole := strings.TrimLeft(digits[:point], "0"); whole != "" {
		return whole
	}
	return "0"
}
