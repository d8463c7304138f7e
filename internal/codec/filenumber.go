package codec

import (
	"strconv"
	"strings"

	"github.com/flagbind/flagbind/internal/tree"
)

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
