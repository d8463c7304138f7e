package flagbind

import (
	"math"
	"reflect"
	"strconv"
	"strings"
	"time"

	"github.com/flagbind/flagbind/internal/codec"
	"github.com/flagbind/flagbind/internal/prose"
)

const day = 24 * time.Hour

// ParseDuration is [time.ParseDuration] with more units: "d", "day" and "days"
// are 24 hours, and "w", "week" and "weeks" are 7 days, as in "1d12h", "1.5d"
// and "-2w". Spaces may stand between numbers and units, as in "1h 30m". The
// error wraps [strconv.ErrSyntax] or, for a duration that does not fit,
// [strconv.ErrRange].
func ParseDuration(s string) (time.Duration, error) {
	rest, negative := strings.CutPrefix(s, "-")
	limit := uint64(math.MaxInt64)
	if negative {
		limit++
	} else {
		rest = strings.TrimPrefix(rest, "+")
	}
	if rest == "0" {
		return 0, nil
	}
	var total uint64
	for first := true; first || rest != ""; first = false {
		number, unit, after, err := cutDurationTerm(rest)
		if err != nil {
			return 0, err
		}
		n, ok := number.Times(uint64(unit))
		if !ok || n > limit-total {
			return 0, codec.Refuse(strconv.ErrRange, "want a duration of at most 106751d (292 years)")
		}
		total += n
		rest = after
	}

	// The standard parser rounds long fractions through a float64. Where it
	// accepts the text, its result is the one that programs already get.
	if strings.Contains(s, ".") {
		if d, err := time.ParseDuration(strings.ReplaceAll(s, " ", "")); err == nil {
			return d, nil
		}
	}
	if negative {
		total = -total
	}
	return time.Duration(total), nil
}

// cutDurationTerm takes one number and its unit off the front of s.
func cutDurationTerm(s string) (number codec.Decimal, unit time.Duration, rest string, err error) {
	number, rest, ok := codec.CutDecimal(s)
	if !ok {
		return number, 0, "", codec.Refuse(strconv.ErrSyntax, "want a duration such as 30s, 1h30m or 7d")
	}
	rest = strings.TrimLeft(rest, " ")
	n := 0
	for n < len(rest) && !codec.IsDigit(rest[n]) && rest[n] != '.' {
		n++
	}
	unit, err = durationUnit(strings.TrimRight(rest[:n], " "))
	return number, unit, rest[n:], err
}

func durationUnit(name string) (time.Duration, error) {
	switch name {
	case "ns":
		return time.Nanosecond, nil
	case "us", "\u00b5s", "\u03bcs":
		return time.Microsecond, nil
	case "ms":
		return time.Millisecond, nil
	case "s":
		return time.Second, nil
	case "m":
		return time.Minute, nil
	case "h":
		return time.Hour, nil
	case "d", "day", "days":
		return day, nil
	case "w", "week", "weeks":
		return 7 * day, nil
	case "":
		return 0, codec.Refuse(strconv.ErrSyntax, "want a unit after the number, as in 30s, 30m, 30h or 30d")
	case ",":
		return 0, codec.Refuse(strconv.ErrSyntax, "want a point, not a comma, as in 1.5h")
	}
	const format = "want the unit ns, us, ms, s, m, h, d or w, not %s"
	return 0, codec.RefuseQuoting(strconv.ErrSyntax, format, prose.Quote(name))
}

var durationCodec = codec.Codec{
	Name: "duration", Zero: "0s", QuietZero: true,
	Parse:  parseDuration,
	Format: formatDuration,
}

func parseDuration(dst reflect.Value, text string) error {
	d, err := ParseDuration(text)
	if err == nil {
		dst.SetInt(int64(d))
	}
	return err
}

// formatDuration writes 1d12h where time.Duration would write 36h0m0s.
func formatDuration(v reflect.Value) string {
	d := time.Duration(v.Int())
	text := (d % day).String()
	if strings.HasSuffix(text, "m0s") {
		text = strings.TrimSuffix(text, "0s")
	}
	if strings.HasSuffix(text, "h0m") {
		text = strings.TrimSuffix(text, "0m")
	}
	if d/day == 0 {
		return text
	}
	days := strconv.FormatInt(int64(d/day), 10) + "d"
	if d%day == 0 {
		return days
	}
	return days + strings.TrimPrefix(text, "-")
}
