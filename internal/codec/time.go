package codec

import (
	"encoding"
	"reflect"
	"strings"
	"time"
)

func timeCodec(layout string) *Codec {
	zero := time.Time{}.Format(time.RFC3339)
	if layout != "" {
		zero = time.Time{}.Format(layout)
	}
	return &Codec{
		Name: "time", Zero: zero, Time: true,
		Parse: func(dst reflect.Value, text string) error {
			t, err := parseTime(layout, text)
			if err == nil {
				*as[time.Time](dst) = t
			}
			return err
		},
		Format: func(v reflect.Value) string {
			t := as[time.Time](Copy(v))
			if layout == "" {
				return t.Format(time.RFC3339Nano)
			}
			return t.Format(layout)
		},
	}
}

// timeByItsMethods is timeCodec("") for time.Time itself. It reaches package time
// through interfaces, so only a program that has such a field links that code.
var timeByItsMethods = Codec{
	Name: "time", Time: true, IsText: true,
	Parse: func(dst reflect.Value, text string) error {
		t := reflect.New(dst.Type())
		err := t.Interface().(encoding.TextUnmarshaler).UnmarshalText([]byte(regularTime(text)))
		if err == nil {
			dst.Set(t.Elem())
		}
		return refuseTime(anyTime, err)
	},
	Format: func(v reflect.Value) string {
		return v.Interface().(interface{ Format(layout string) string }).Format(time.RFC3339Nano)
	},
}

const anyTime = "a date or time such as 2006-01-02 or 2006-01-02T15:04:05Z"

func parseTime(layout, text string) (time.Time, error) {
	if layout == "" {
		t, err := time.Parse(time.RFC3339, regularTime(text))
		return t, refuseTime(anyTime, err)
	}
	t, err := time.Parse(layout, text)
	return t, refuseTime("a time written like "+layout, err)
}

// refuseTime words the error from parsing a time, if there is one.
func refuseTime(want string, err error) error {
	if err == nil {
		return nil
	}
	if detail, ok := err.(*time.ParseError); ok && strings.HasSuffix(detail.Message, "out of range") {
		want += detail.Message
	}
	return Refuse(err, "want %s", want)
}

// regularTime fills in what TOML, YAML and people leave out of RFC 3339: a date's
// zeros, the clock, its seconds, the zone, or the colon and minutes of that.
func regularTime(text string) string {
	text = strings.Replace(strings.ToUpper(text), " ", "T", 1)
	date, rest, hasClock := strings.Cut(text, "T")
	date = regularDate(date)
	if !hasClock {
		return date + "T00:00:00Z"
	}

	rest = strings.TrimLeft(rest, " ")
	zone := strings.TrimLeft(rest, "0123456789:.,")
	clock := strings.TrimSuffix(rest, zone)
	if strings.Count(clock, ":") == 1 {
		clock += ":00"
	}
	return date + "T" + clock + regularZone(strings.TrimLeft(zone, " "))
}

// regularDate writes 2024-3-5 as 2024-03-05.
func regularDate(date string) string {
	parts := strings.Split(date, "-")
	for i, part := range parts {
		if len(part) == 1 {
			parts[i] = "0" + part
		}
	}
	return strings.Join(parts, "-")
}

// regularZone writes a zone as Z, or in the form +01:00.
func regularZone(zone string) string {
	switch {
	case zone == "" || zone == "UTC":
		return "Z"
	case len(zone) == len("+1"):
		return zone[:1] + "0" + zone[1:] + ":00"
	case len(zone) == len("+01"):
		return zone + ":00"
	case len(zone) == len("+1:00") && zone[2] == ':':
		return zone[:1] + "0" + zone[1:]
	case len(zone) == len("+0100"):
		return zone[:3] + ":" + zone[3:]
	}
	return zone
}
