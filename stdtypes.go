package flagbind

import (
	"errors"
	"net/url"
	"reflect"
	"strings"
	"time"
)

// A timeCodec handles time.Time and the types named after it.
type timeCodec struct{ layout string }

func (timeCodec) name() string { return "time" }

func (c timeCodec) parse(dst reflect.Value, text string) error {
	layout, want := c.layout, "a time written like "+c.layout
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
		return refuse(err, "want %s", want)
	}
	dst.Set(reflect.ValueOf(t).Convert(dst.Type()))
	return nil
}

func (c timeCodec) format(v reflect.Value) string {
	t := v.Convert(reflect.TypeOf(time.Time{})).Interface().(time.Time)
	if c.layout == "" {
		return t.Format(time.RFC3339Nano)
	}
	return t.Format(c.layout)
}

// A urlCodec handles url.URL and the types named after it.
type urlCodec struct{}

func (urlCodec) name() string { return "url" }

func (urlCodec) parse(dst reflect.Value, text string) error {
	u, err := url.Parse(text)
	if err != nil {
		return refuse(err, "want a URL: %v", errors.Unwrap(err))
	}
	dst.Set(reflect.ValueOf(*u).Convert(dst.Type()))
	return nil
}

func (urlCodec) format(v reflect.Value) string {
	u := v.Convert(reflect.TypeOf(url.URL{})).Interface().(url.URL)
	return u.String()
}
