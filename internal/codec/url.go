package codec

import (
	"errors"
	"net/url"
	"reflect"
	"slices"
	"strings"
	"unicode"

	"github.com/flagbind/flagbind/internal/prose"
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

// IsURL reports whether typ is url.URL, or is defined from that.
func IsURL(typ reflect.Type) bool {
	return typ.Kind() == reflect.Struct && typ.ConvertibleTo(reflect.TypeOf(url.URL{}))
}

// wrapsURL reports whether typ is a URL, a pointer to one, or a slice or a struct with nothing else in it.
func wrapsURL(typ reflect.Type) bool {
	typ = Indirect(typ)
	switch {
	case typ.Kind() == reflect.Struct && typ.NumField() == 1:
		typ = typ.Field(0).Type
	case typ.Kind() == reflect.Slice:
		typ = typ.Elem()
	}
	return IsURL(Indirect(typ))
}

// HidePasswords returns c, the codec of a single value of type typ. If that is a URL,
// whoever parses it, the codec it returns knows where the password is, and keeps it out of errors.
func HidePasswords(c *Codec, typ reflect.Type) *Codec {
	if !wrapsURL(typ) {
		return c
	}
	hiding := *c
	hiding.Redact = redactURL
	hiding.HoldsURL = true
	hiding.Parse = func(dst reflect.Value, text string) error {
		err := c.Parse(dst, text)
		if err == nil || redactURL(text) == text {
			return err
		}
		return refuseURL(err, text)
	}
	return &hiding
}

// refuseURL returns the error for a URL that has a password, unless it may repeat that.
func refuseURL(err error, text string) error {
	u, parseErr := url.Parse(text)
	if parseErr != nil { // Its password may be anywhere, and so may be quoted in parts.
		return Mask("want a URL; in its password, write %2F for /, %23 for # and so on", err)
	}

	meant, _ := u.User.Password()
	if wrapsPassword(err, append(passwordsIn(text, u.String()), meant)) {
		return Mask("want another URL"+reasonHasPassword, err)
	}
	return err
}

const reasonHasPassword = " (the reason has the password in it, so it is not shown)"

// WithoutPasswords returns why some input was refused as a what, whatever its type. A parser's
// error stays as it is, unless it repeats the password of a URL in that input.
func WithoutPasswords(cause error, what string, input ...string) error {
	passwords := passwordsIn(input...)
	if !wrapsPassword(cause, passwords) {
		return cause
	}

	text := cause.Error()
	for _, password := range passwords {
		text = strings.ReplaceAll(text, ":"+password+"@", ":xxxxx@")
	}
	if hasPassword(text, passwords) {
		text = "want a valid " + what + reasonHasPassword
	}
	return &reworded{masked{text, cause}}
}

// A reworded is a masked error in which the program can still find one of its own types.
type reworded struct{ masked }

func (r *reworded) As(target any) bool { return errors.As(r.cause, target) }

// passwordsIn returns those of the URLs in some input. It leaves out a port and a path, as in h:80/a@v1.
func passwordsIn(input ...string) (passwords []string) {
	for _, text := range input {
		_, found := prose.CutPasswords(text)
		passwords = append(passwords, found...)
	}
	return slices.DeleteFunc(passwords, func(password string) bool {
		port, _, hasPath := strings.Cut(password, "/")
		return hasPath && port != "" && strings.Trim(port, "0123456789") == ""
	})
}

// wrapsPassword reports whether an error, or one that it wraps, has one of some passwords.
func wrapsPassword(err error, passwords []string) bool {
	for ; err != nil && passwords != nil; err = errors.Unwrap(err) {
		if hasPassword(err.Error(), passwords) {
			return true
		}
	}
	return false
}

// hasPassword reports whether text has one of some passwords, or a word of one, since a parser may split or
// escape its input. A word of a few letters counts only where it stands alone.
func hasPassword(text string, passwords []string) bool {
	isMark := func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) }
	words := strings.FieldsFunc(text, isMark)
	isRepeated := func(word string) bool {
		return slices.Contains(words, word) || len(word) > 3 && strings.Contains(text, word)
	}
	return slices.ContainsFunc(passwords, func(password string) bool {
		pieces := strings.FieldsFunc(password, isMark)
		return strings.Contains(text, ":"+password+"@") || slices.ContainsFunc(pieces, isRepeated)
	})
}

// redactURL puts xxxxx in place of the password in the text of a URL, as URL.Redacted does. It may
// have several, or one further in: nats://u:p@a,nats://u:p@b and jdbc:mysql://u:p@h are each one URL.
func redactURL(text string) string {
	if _, err := url.Parse(text); err != nil {
		return prose.HidePasswords(text)
	}

	parts := strings.SplitAfter(text, "//")
	for i := 1; i < len(parts); i++ {
		authority := parts[i]
		if end := strings.IndexAny(authority, "/?#"); end >= 0 {
			authority = authority[:end]
		}
		parts[i] = prose.HidePasswords("//" + authority)[len("//"):] + parts[i][len(authority):]
	}
	return strings.Join(parts, "")
}

// RedactKey hides the password in the key of a map. A URL whose key has been
// forgotten becomes one, up to its first equals sign, which may be in the password.
func RedactKey(key string) string {
	if _, err := url.Parse(key); err != nil && !strings.Contains(key, "@") {
		return strings.TrimSuffix(prose.HidePasswords(key+"@"), "@")
	}
	return redactURL(key)
}
