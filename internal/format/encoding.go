package format

import (
	"strings"
	"unicode/utf8"

	"github.com/flagbind/flagbind/internal/charset"
)

// Text returns a file as UTF-8 with \n for line ends, however it was saved.
func Text(data []byte) (string, error) {
	text, err := charset.Decode(string(data))
	if err != nil {
		return "", err
	}
	text = strings.ReplaceAll(text, "\r\n", "\n")
	text = strings.ReplaceAll(text, "\r", "\n")

	if utf8.ValidString(text) && !strings.Contains(text, "\x00") {
		return text, nil
	}
	at := 0
	for i, r := range text {
		malformed := r == utf8.RuneError && !strings.HasPrefix(text[i:], "\ufffd")
		if malformed || r == 0 {
			at = i
			break
		}
	}
	return "", Errorf(NewLines(text).At(at),
		"not UTF-8 text, perhaps a legacy code page: save the file as UTF-8")
}
