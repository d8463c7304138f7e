package codec

import (
	"errors"
	"net/url"
	"reflect"
	"strings"
)

var urlCodec = Codec{
	Name: "url",
	Parse: func(dst reflect.Value, text string) error {
		u, err := url.Parse(text)
		if err != nil {
			return RefuseQuoting(err, "want a URL: %v", errors.Unwrap(err))
		}
		*as[url.URL](dst) = *u
		return nil
	},
	Format: func(v reflect.Value) string {
		return as[url.URL](Copy(v)).String()
	},
}

// IsURL reports whether typ is url.URL, or is defined from that.
func IsURL(typ reflect.Type) bool {
	return typ.Kind() == reflect.Struct && hasFieldsOf(typ, reflect.TypeOf(url.URL{}))
}

// wrapsURL reports whether typ is a URL, a pointer to one, or a struct with nothing else in it.
func wrapsURL(typ reflect.Type) bool {
	typ = Indirect(typ)
	if typ.Kind() == reflect.Struct && typ.NumField() == 1 {
		typ = Indirect(typ.Field(0).Type)
	}
	return IsURL(typ)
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

	_, written, _ := cutPassword(text)
	_, printed, _ := cutPassword(u.String())
	meant, _ := u.User.Password()
	for cause := err; cause != nil; cause = errors.Unwrap(cause) {
		isQuoted := func(password string) bool { return strings.Contains(cause.Error(), password) }
		if isQuoted(written) || isQuoted(printed) || isQuoted(meant) {
			return Mask("want another URL (the reason has the password in it, so it is not shown)", err)
		}
	}
	return err
}

// RedactIfURL is Redact for a word that may have been meant for a URL. One that is none stays as it is.
func (c *Codec) RedactIfURL(word string) string {
	if _, err := url.Parse(word); err != nil {
		return word
	}
	return c.Redact(word)
}

// redactURL puts xxxxx in place of the password in the text of one URL, as URL.Redacted does.
func redactURL(text string) string {
	before, password, after := cutPassword(text)
	if password == "" {
		return text
	}
	return before + "xxxxx" + after
}

// cutPassword finds the password in the text of one URL. If that does not parse, a slash in
// the password is a common reason, so all from the user's colon to the last @ is taken for it.
func cutPassword(text string) (before, password, after string) {
	start := 0
	if at := strings.Index(text, "//"); at >= 0 && !strings.Contains(text[:at], "@") {
		start = at + len("//")
	}
	u, err := url.Parse(text)
	if err == nil && u.User == nil {
		return text, "", ""
	}
	end := len(text)
	if n := strings.IndexAny(text[start:], "/?#"); err == nil && n >= 0 {
		end = start + n
	}

	colon := start + strings.IndexByte(text[start:end], ':')
	at := start + strings.LastIndexByte(text[start:end], '@')
	if colon < start || at < colon {
		return text, "", ""
	}
	return text[:colon+1], text[colon+1 : at], text[at:]
}
