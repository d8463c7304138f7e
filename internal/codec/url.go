package codec

import (
	"errors"
	"net/url"
	"reflect"

	"github.com/flagbind/flagbind/internal/prose"
)

var urlCodec = Codec{
	Name: "url",
	Parse: func(dst reflect.Value, text string) error {
		u, err := url.Parse(text)
		if err != nil {
			return refuseURL(text, err)
		}
		*as[url.URL](dst) = *u
		return nil
	},
	Format: func(v reflect.Value) string {
		return as[url.URL](Copy(v)).String()
	},
}

func refuseURL(text string, err error) error {
	if prose.RedactWrongURLs(text) != text { // The error would quote the password, or a part of it.
		return Refuse(nil, "want a URL; in its password, write %%2F for /, %%23 for # and so on")
	}
	return RefuseQuoting(err, "want a URL: %v", errors.Unwrap(err))
}

// IsURL reports whether typ is url.URL, or is defined from that.
func IsURL(typ reflect.Type) bool {
	return typ.Kind() == reflect.Struct && hasFieldsOf(typ, reflect.TypeOf(url.URL{}))
}
