package codec

import (
	"math/bits"
	"strconv"
	"strings"
)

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
