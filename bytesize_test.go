package flagbind_test

import (
	"math/big"
	"strconv"
	"strings"
	"testing"

	"github.com/flagbind/flagbind"
	. "github.com/flagbind/flagbind/internal/progtest/bindtest"
)

func TestByteSize(t *testing.T) {
	for text, want := range sizes {
		var got flagbind.ByteSize
		if err := got.UnmarshalText([]byte(text)); got != want || err != nil {
			t.Errorf("%q: got %d, %v; want %d", text, got, err, want)
		}
	}
	for text, want := range map[string]string{
		"": "such as", "MB": "such as", "-1": "such as", "1iB": "such as", "1KBB": "such as", "1e3": "such as", "_1": "such as",
		"1,5MB": "comma", "1.5": "whole number", "16EiB": "below 16EiB", "18446744073709551616": "below 16EiB",
	} {
		size := flagbind.ByteSize(7)
		WantError(t, size.UnmarshalText([]byte(text)), nil, want)
		Equal(t, size, flagbind.ByteSize(7))
	}
	for size, want := range map[flagbind.ByteSize]string{0: "0B", 1001: "1001B", 10e6: "10MB", 3 << 29: "1536MiB", 1024000: "1000KiB"} {
		Equal(t, size.String(), want)
	}
}

// FuzzByteSize checks that a ByteSize agrees with exact arithmetic.
func FuzzByteSize(f *testing.F) {
	for text := range sizes {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		size := flagbind.ByteSize(7)
		if err := size.UnmarshalText([]byte(text)); err != nil {
			Equal(t, size, flagbind.ByteSize(7))
			return
		}
		CheckRoundTrip(t, size, "")

		// The result is the number times the unit, by exact arithmetic.
		unitName := strings.TrimLeft(text, "0123456789._")
		var unit flagbind.ByteSize
		if err := unit.UnmarshalText([]byte("1" + unitName)); err != nil {
			t.Fatal(err)
		}
		exact, ok := new(big.Rat).SetString("0" + strings.ReplaceAll(strings.TrimSuffix(text, unitName), "_", ""))
		if !ok {
			t.Fatalf("%q is accepted, but is no number", text)
		}
		exact.Mul(exact, new(big.Rat).SetUint64(uint64(unit)))
		Equal(t, new(big.Int).Quo(exact.Num(), exact.Denom()).String(), strconv.FormatUint(uint64(size), 10))
	})
}
