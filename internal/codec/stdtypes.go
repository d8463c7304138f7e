package codec

import (
	"errors"
	"net/url"
	"reflect"
	"strings"
	"time"
)

// Standard returns the codec of a standard type that has no fit parser of its own,
// or nil. A time is written in the layout, unless that is "".
func Standard(typ reflect.Type, layout string) *Codec {
	switch {
	case typ.Kind() != reflect.Struct:
		return netCodec(typ)
	case typ.ConvertibleTo(reflect.TypeOf(time.Time{})):
		return timeCodec(layout)
	case typ.ConvertibleTo(reflect.TypeOf(url.URL{})):
		return &urlCodec
	}
	return nil
}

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
				dst.Set(reflect.ValueOf(t).Convert(dst.Type()))
			}
			return err
		},
		Format: func(v reflect.Value) string {
			t := v.Convert(reflect.TypeOf(time.Time{})).Interface().(time.Time)
			if layout == "" {
				return t.Format(time.RFC3339Nano)
			}
			return t.Format(layout)
		},
	}
}

func parseTime(layout, text string) (time.Time, error) {
	want := "a time written like " + layout
	if layout == "" {
		want = "a date or time such as 2006-01-02 or 2006-01-02T15:04:05Z"
		layout = "2006-1-2T15:04:05Z07:00"
		text = regularTime(text)
	}

	t, err := time.Parse(layout, text)
	if err != nil {
		if detail, ok := err.(*time.ParseError); ok && strings.HasSuffix(detail.Message, "out of range") {
			want += detail.Message
		}
		return t, Refuse(err, "want %s", want)
	}
	return t, nil
}

// regularTime fills in what TOML, YAML and people leave out of RFC 3339: the
// clock, its seconds, the zone, or the colon and minutes of that.
func regularTime(text string) string {
	text = strings.Replace(strings.ToUpper(text), " ", "T", 1)
	date, rest, hasClock := strings.Cut(text, "T")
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

var urlCodec = Codec{
	Name: "url",
	Parse: func(dst reflect.Value, text string) error {
		u, err := url.Parse(text)
		if err != nil {
			return RefuseQuoting(err, "want a URL: %v", errors.Unwrap(err))
		}
		dst.Set(reflect.ValueOf(*u).Convert(dst.Type()))
		return nil
	},
	Format: func(v reflect.Value) string {
		u := v.Convert(reflect.TypeOf(url.URL{})).Interface().(url.URL)
		return u.String()
	},
}
