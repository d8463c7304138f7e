package codec

import (
	"errors"
	"net/url"
	"reflect"
)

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
