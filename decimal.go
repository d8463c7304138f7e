package flagbind

import (
	"math/bits"
	"strconv"
	"strings"
)

// A decimal is an unsigned number as it was written. Durations and sizes keep
// the digits because a float64 cannot hold all of their 64 bits.
type decimal struct{ whole, fraction string }

// cutDecimal takes a number such as 12, 1.5, 1. or .5 off the front of s.
func cutDecimal(s string) (d decimal, rest string, ok bool) {
	d.whole, rest = cutDigits(s)
	if after, found := strings.CutPrefix(rest, "."); found {
		d.fraction, rest = cutDigits(after)
	}
	return d, rest, d != decimal{}
}

func cutDigits(s string) (digits, rest string) {
	n := 0
	for n < len(s) && isDigit(s[n]) {
		n++
	}
	return s[:n], s[n:]
}

func isDigit(c byte) bool { return '0' <= c && c <= '9' }

// times returns d*unit rounded down, and false if that overflows.
// The unit must be at most 1<<60.
func (d decimal) times(unit uint64) (uint64, bool) {
	var whole, part uint64
	if d.whole != "" {
		var err error
		if whole, err = strconv.ParseUint(d.whole, 10, 64); err != nil {
			return 0, false
		}
	}
	for i := len(d.fraction) - 1; i >= 0; i-- {
		part = (uint64(d.fraction[i]-'0')*unit + part) / 10
	}
	high, low := bits.Mul64(whole, unit)
	sum, carry := bits.Add64(low, part, 0)
	return sum, high == 0 && carry == 0
}
