package format

import (
	"encoding/binary"
	"errors"
	"strings"
	"unicode/utf16"
	"unicode/utf8"
)

// Text returns a file as UTF-8 with \n for line ends, however it was saved.
func Text(data []byte) (string, error) {
	text, err := toUTF8(data)
	if err != nil {
		return "", err
	}
	text = strings.TrimLeft(text, "\ufeff")
	text = strings.ReplaceAll(text, "\r\n", "\n")
	text = strings.ReplaceAll(text, "\r", "\n")

	for i, r := range text {
		malformed := r == utf8.RuneError && !strings.HasPrefix(text[i:], "\ufffd")
		if malformed || r == 0 {
			line := NewLines(text).At(i)
			return "", Errorf(line, "not UTF-8 text, perhaps a legacy code page: save the file as UTF-8")
		}
	}
	return text, nil
}

// toUTF8 goes by the byte-order mark. Without one, UTF-16 shows in the zero
// half of a first ASCII character.
func toUTF8(data []byte) (string, error) {
	switch text := string(data); {
	case strings.HasPrefix(text, "\xff\xfe\x00\x00"), strings.HasPrefix(text, "\x00\x00\xfe\xff"):
		return "", errors.New("it is saved as UTF-32: save it as UTF-8")
	case strings.HasPrefix(text, "\xff\xfe"), len(text) > 1 && text[1] == 0:
		return fromUTF16(data, binary.LittleEndian)
	case strings.HasPrefix(text, "\xfe\xff"), len(text) > 1 && text[0] == 0:
		return fromUTF16(data, binary.BigEndian)
	default:
		return text, nil
	}
}

var errNotUTF16 = errors.New("it starts as UTF-16 but is not valid as that: save it as UTF-8")

func fromUTF16(data []byte, order binary.ByteOrder) (string, error) {
	if len(data)%2 != 0 {
		return "", errNotUTF16
	}
	var text strings.Builder
	for i := 0; i < len(data); i += 2 {
		r := rune(order.Uint16(data[i:]))
		if utf16.IsSurrogate(r) {
			i += 2
			if i == len(data) {
				return "", errNotUTF16
			}
			r = utf16.DecodeRune(r, rune(order.Uint16(data[i:])))
			if r == utf8.RuneError {
				return "", errNotUTF16
			}
		}
		text.WriteRune(r)
	}
	return text.String(), nil
}
