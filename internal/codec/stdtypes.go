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
	return &Codec{
		Name: "time", Time: true,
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
		layout, want = time.DateOnly, "a date or time such as 2006-01-02 or 2006-01-02T15:04:05Z"
		if len(text) > len(layout) {
			// RFC 3339 allows lower case, and a space for the T. The time package does not.
			layout, text = time.RFC3339, strings.Replace(strings.ToUpper(text), " ", "T", 1)
		}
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

var urlCodec = Codec{
	Name: "url",
	Parse: func(dst reflect.Value, text string) error {
		u, err := url.Parse(text)
		if err != nil {
			return Refuse(err, "want a URL: %v", errors.Unwrap(err))
		}
		dst.Set(reflect.ValueOf(*u).Convert(dst.Type()))
		return nil
	},
	Format: func(v reflect.Value) string {
		u := v.Convert(reflect.TypeOf(url.URL{})).Interface().(url.URL)
		return u.String()
	},
}
