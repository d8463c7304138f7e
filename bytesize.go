package flagbind

import (
	"strconv"
	"strings"

	"github.com/flagbind/flagbind/internal/codec"
)

// A ByteSize is a number of bytes, written as 512, 10MB, 1.5GiB, 10 mb or 4k.
// K, M, G, T, P and E are powers of 1000, and Ki, Mi, Gi, Ti, Pi and Ei are
// powers of 1024. Case and the final B do not matter.
type ByteSize uint64

const sizePrefixes = "KMGTPE"

// String returns the exact size, in the unit that makes the number smallest.
func (s ByteSize) String() string {
	count := uint64(s)
	best := "B"
	for _, prefix := range sizePrefixes {
		for _, name := range [...]string{string(prefix) + "B", string(prefix) + "iB"} {
			if unit := sizeUnit(name); uint64(s)%unit == 0 && uint64(s)/unit < count {
				count = uint64(s) / unit
				best = name
			}
		}
	}
	return strconv.FormatUint(count, 10) + best
}

// MarshalText returns the same text as String.
func (s ByteSize) MarshalText() ([]byte, error) { return []byte(s.String()), nil }

// UnmarshalText parses a size. A part of a byte, as in 0.1KiB, is dropped.
// On an error, which wraps [strconv.ErrSyntax] or [strconv.ErrRange], s is unchanged.
func (s *ByteSize) UnmarshalText(text []byte) error {
	number, rest, ok := codec.CutDecimal(dropDigitSeparators(text))
	unit := sizeUnit(strings.TrimLeft(rest, " "))
	switch {
	case ok && strings.HasPrefix(rest, ","):
		return codec.Refuse(strconv.ErrSyntax, "want a size with no comma, such as 1500 or 1.5MB")
	case !ok || unit == 0:
		return codec.Refuse(strconv.ErrSyntax, "want a size such as 512, 10MB or 1.5GiB")
	case unit == 1 && strings.Trim(number.Fraction, "0") != "":
		return codec.Refuse(strconv.ErrSyntax, "want a whole number of bytes, or a unit as in 1.5MB")
	}
	n, ok := number.Times(unit)
	if !ok {
		return codec.Refuse(strconv.ErrRange, "want a size below 16EiB")
	}
	*s = ByteSize(n)
	return nil
}

// dropDigitSeparators turns 1_000 into 1000, as integer flags and TOML do.
func dropDigitSeparators(text []byte) string {
	kept := make([]byte, 0, len(text))
	for i, c := range text {
		betweenDigits := i > 0 && i < len(text)-1 && codec.IsDigit(text[i-1]) && codec.IsDigit(text[i+1])
		if c != '_' || !betweenDigits {
			kept = append(kept, c)
		}
	}
	return string(kept)
}

// sizeUnit returns the number of bytes in the named unit, or 0 if there is no such unit.
func sizeUnit(name string) uint64 {
	name = strings.TrimSuffix(strings.ToUpper(name), "B")
	if name == "" {
		return 1
	}
	base := uint64(1000)
	name, binary := strings.CutSuffix(name, "I")
	if binary {
		base = 1024
	}
	unit := uint64(1)
	for _, prefix := range sizePrefixes {
		unit *= base
		if name == string(prefix) {
			return unit
		}
	}
	return 0
}
