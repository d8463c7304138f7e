package flagbind_test

import (
	"errors"
	"math"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/flagbind/flagbind"
	. "github.com/flagbind/flagbind/internal/progtest/bindtest"
)

const day = 24 * time.Hour

var durations = map[string]time.Duration{
	"0": 0, "-0": 0, "+5s": 5 * time.Second, "1µs": time.Microsecond, ".5m": 30 * time.Second,
	"1d12h": 36 * time.Hour, "1.5d": 36 * time.Hour, "-2w": -14 * day,
	"1h 30m": 90 * time.Minute, "2 days  1 s": 2*day + time.Second, "-1h 30m": -90 * time.Minute,
	"1day": day, "2days": 2 * day, "1week2weeks": 21 * day, "0.1d": 144 * time.Minute,
	"100000.000000000001d":        100000*day + 86,
	"106751d23h47m16.854775807s":  math.MaxInt64,
	"-106751d23h47m16.854775808s": math.MinInt64,
}

func TestParseDuration(t *testing.T) {
	for text, want := range durations {
		if got, err := flagbind.ParseDuration(text); got != want || err != nil {
			t.Errorf("ParseDuration(%q) = %v, %v; want %v", text, got, err, want)
		}
	}
	for text, want := range map[string]string{
		"": "such as", "d": "such as", "--1s": "such as", "30": "want a unit", "1h30": "want a unit",
		"1y": `not "y"`, "1D": `not "D"`, "1 2h": "want a unit", "1h -2m": `not "h -"`, "1,5h": "point",
	} {
		_, err := flagbind.ParseDuration(text)
		WantError(t, err, strconv.ErrSyntax, want)
	}
	for _, text := range []string{
		"106752d", "106751d23h47m16.854775808s", "99999999999999999999w",
		"9223372036854775808ns9223372036854775808ns", // time.ParseDuration wraps this around to 0
	} {
		_, err := flagbind.ParseDuration(text)
		WantError(t, err, strconv.ErrRange, "292 years")
	}
}

// FuzzDuration checks that ParseDuration agrees with time.ParseDuration.
func FuzzDuration(f *testing.F) {
	for text := range durations {
		f.Add(text)
	}
	f.Add("0.3333333333333333333h")
	f.Fuzz(func(t *testing.T, text string) {
		got, err := flagbind.ParseDuration(text)
		want, stdErr := time.ParseDuration(text)
		switch {
		case stdErr == nil && errors.Is(err, strconv.ErrRange) && strings.Count(text, "92233720") > 1:
			// The standard parser has wrapped around.
		case stdErr == nil && (err != nil || got != want):
			t.Fatalf("%q: got %v, %v; the time package has %v", text, got, err, want)
		case stdErr != nil && err == nil && !strings.ContainsAny(text, "dw "):
			t.Fatalf("%q: got %v; the time package says %v", text, got, stdErr)
		case err == nil:
			CheckRoundTrip(t, got, "")
		}
	})
}

var sizes = map[string]flagbind.ByteSize{
	"0": 0, "512": 512, "010": 10, "1_000": 1000, "512B": 512, "4k": 4000, "4Ki": 4096, "10MB": 10e6, "10 mb": 10e6,
	"1.5GiB": 3 << 29, "0.1KiB": 102, "1.0": 1, "15EiB": 15 << 60,
	"18446744073709551615": math.MaxUint64, "18.446744073709551615EB": math.MaxUint64,
}
