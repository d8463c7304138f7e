package configfile

import (
	"bytes"
	"encoding/binary"
	"errors"
	"io"
	"os"
	"strings"
	"unicode/utf16"
	"unicode/utf8"
)

// decodeText returns a file as UTF-8 with \n for line ends, however it was saved.
func decodeText(data []byte) (text string, err error) {
	text = string(data)
	switch {
	case strings.HasPrefix(text, "\xff\xfe\x00\x00"), strings.HasPrefix(text, "\x00\x00\xfe\xff"):
		return "", errors.New("it is saved as UTF-32: save it as UTF-8")
	// Without a byte-order mark, the zero half of a first ASCII character tells.
	case strings.HasPrefix(text, "\xff\xfe"), len(text) > 1 && text[1] == 0:
		text, err = decodeUTF16(data, binary.LittleEndian)
	case strings.HasPrefix(text, "\xfe\xff"), len(text) > 1 && text[0] == 0:
		text, err = decodeUTF16(data, binary.BigEndian)
	}
	if err != nil {
		return "", err
	}
	text = strings.TrimLeft(text, "\ufeff")
	text = strings.ReplaceAll(strings.ReplaceAll(text, "\r\n", "\n"), "\r", "\n")
	for i, r := range text {
		if r == 0 || r == utf8.RuneError && !strings.HasPrefix(text[i:], "\ufffd") {
			return "", errorAt(newLines(text).at(i), "not UTF-8 text, perhaps a legacy code page: save the file as UTF-8")
		}
	}
	return text, nil
}

// readLimited reads a file or, for "-", standard input. A stream may not give the same again.
func readLimited(path string, limit int) (_ []byte, stream bool, err error) {
	file := os.Stdin
	if path != "-" {
		if file, err = os.Open(path); err != nil {
			return nil, false, withoutPath(err)
		}
		defer file.Close()
	}
	var data bytes.Buffer
	info, err := file.Stat()
	if stream = err != nil || !info.Mode().IsRegular() || path == "-"; err == nil && info.Size() > int64(limit) {
		return nil, false, errTooLarge
	} else if err == nil {
		data.Grow(int(info.Size()) + bytes.MinRead)
	}
	if _, err = data.ReadFrom(io.LimitReader(file, int64(limit)+1)); data.Len() > limit { // a pipe has no size
		return nil, false, errTooLarge
	}
	return data.Bytes(), stream, withoutPath(err)
}

func decodeUTF16(data []byte, order binary.ByteOrder) (string, error) {
	errBroken := errors.New("it starts as UTF-16 but is not valid as that: save it as UTF-8")
	if len(data)%2 != 0 {
		return "", errBroken
	}
	var text strings.Builder
	for ; len(data) > 0; data = data[2:] {
		r := rune(order.Uint16(data))
		if utf16.IsSurrogate(r) {
			if data = data[2:]; len(data) == 0 {
				return "", errBroken
			}
			if r = utf16.DecodeRune(r, rune(order.Uint16(data))); r == utf8.RuneError {
				return "", errBroken
			}
		}
		text.WriteRune(r)
	}
	return text.String(), nil
}

// lines finds the line of an offset, counting on from the offset before.
type lines struct {
	text         string
	offset, line int
}

func newLines(text string) *lines { return &lines{text: text, line: 1} }

func (l *lines) at(offset int) int {
	offset = min(max(offset, 0), len(l.text))
	if offset >= l.offset {
		l.line += strings.Count(l.text[l.offset:offset], "\n")
	} else {
		l.line -= strings.Count(l.text[offset:l.offset], "\n")
	}
	l.offset = offset
	return l.line
}
