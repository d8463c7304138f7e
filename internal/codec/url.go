package codec

import (
	"errors"
	"net/url"
	"reflect"
	"slices"
	"strings"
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
	hiding.Parse = func(dst reflect.Value, text string) error {
		err := c.Parse(dst, text)
		if err == nil || redactURL(text) == text {
			return err
		}
		return withoutPassword(err, text)
	}
	return &hiding
}

// withoutPassword returns the error for a URL that has a password, unless it may repeat that.
func withoutPassword(err error, text string) error {
	u, parseErr := url.Parse(text)
	if parseErr != nil { // Its password may be anywhere, and so may be quoted in parts.
		return Mask("want a URL; in its password, write %2F for /, %23 for # and so on", err)
	}

	_, passwords := cutPasswords(text)
	_, asPrinted := cutPasswords(u.String())
	passwords = append(passwords, asPrinted...)
	if meant, isSet := u.User.Password(); isSet {
		passwords = append(passwords, meant)
	}
	for cause := err; cause != nil; cause = errors.Unwrap(cause) {
		isQuoted := func(password string) bool { return strings.Contains(cause.Error(), password) }
		if slices.ContainsFunc(passwords, isQuoted) {
			return Mask("want another URL (the reason has the password in it, so it is not shown)", err)
		}
	}
	return err
}

// RedactIfURL is Redact for a word that may have been meant for a URL. One that is none stays as it is.
func (c *Codec) RedactIfURL(word string) string {
	value := word
	if strings.HasPrefix(word, "-") { // The flag for it has been taken as a value.
		_, value, _ = strings.Cut(word, "=")
	}
	if _, err := url.Parse(value); err != nil {
		return word
	}
	return strings.TrimSuffix(word, value) + c.Redact(value)
}

func redactURL(text string) string {
	redacted, _ := cutPasswords(text)
	return redacted
}

// cutPasswords puts xxxxx in place of the password in the text of a URL, as URL.Redacted does. It may
// have several, or one further in: nats://u:p@a,nats://u:p@b and jdbc:mysql://u:p@h are each one URL.
func cutPasswords(text string) (redacted string, passwords []string) {
	parts := strings.Split(text, "//")
	endMarks := "/?#"
	if _, err := url.Parse(text); err != nil {
		// Such a mark in the password is a common reason, so all up to the last @ is taken for that.
		parts = strings.SplitN(text, "//", 2)
		endMarks = ""
	}

	for i := 1; i < len(parts); i++ {
		authority := parts[i]
		if end := strings.IndexAny(authority, endMarks); end >= 0 {
			authority = authority[:end]
		}
		colon := strings.IndexByte(authority, ':')
		if at := strings.LastIndexByte(authority, '@'); 0 <= colon && colon+1 < at {
			passwords = append(passwords, authority[colon+1:at])
			parts[i] = parts[i][:colon] + ":xxxxx" + parts[i][at:]
		}
	}
	return strings.Join(parts, "//"), passwords
}
