// Package charset turns the bytes of a text file into UTF-8, however an editor has saved it.
package charset

import (
	"errors"
	"strings"
	"unicode/utf16"
	"unicode/utf8"
)

// Decode returns data as UTF-8 with no byte-order mark. Without a mark,
// UTF-16 shows in the zero half of a first ASCII character.
func Decode(data string) (string, error) {
	var err error
	switch {
	case strings.HasPrefix(data, "\xff\xfe\x00\x00"), strings.HasPrefix(data, "\x00\x00\xfe\xff"):
		err = errors.New("it is saved as UTF-32: save it as UTF-8")
	case strings.HasPrefix(data, "\xff\xfe"), len(data) > 1 && data[1] == 0:
		data, err = fromUTF16(data, littleEndian)
	case strings.HasPrefix(data, "\xfe\xff"), len(data) > 1 && data[0] == 0:
		data, err = fromUTF16(data, bigEndian)
	}
	return strings.TrimLeft(data, "\ufeff"), err
}

// DecodeIfText is Decode for data that may be no text at all, and then stays as it is.
func DecodeIfText(data string) string {
	hasMark := strings.HasPrefix(data, "\ufeff") || strings.HasPrefix(data, "\xff\xfe") ||
		strings.HasPrefix(data, "\xfe\xff")
	text, err := Decode(data)
	isASCIIInUTF16 := 2*len(text) == len(data) && !strings.Contains(text, "\x00")
	if err == nil && (hasMark || isASCIIInUTF16) {
		return text
	}
	return data
}

func littleEndian(pair string) rune { return rune(pair[0]) | rune(pair[1])<<8 }
func bigEndian(pair string) rune    { return rune(pair[1]) | rune(pair[0])<<8 }

var errNotUTF16 = errors.New("it starts as UTF-16 but is not valid as that: save it as UTF-8")

func fromUTF16(data string, unit func(pair string) rune) (string, error) {
	if len(data)%2 != 0 {
		return "", errNotUTF16
	}
	var text strings.Builder
	for i := 0; i < len(data); i += 2 {
		r := unit(data[i:])
		if utf16.IsSurrogate(r) {
			i += 2
			if i == len(data) {
				return "", errNotUTF16
			}
			r = utf16.DecodeRune(r, unit(data[i:]))
			if r == utf8.RuneError {
				return "", errNotUTF16
			}
		}
		text.WriteRune(r)
	}
	return text.String(), nil
}
