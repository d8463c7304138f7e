package configfile

import (
	"bytes"
	"encoding/binary"
	"errors"
	"io"
	"io/fs"
	"os"
	"strings"
	"unicode/utf16"
	"unicode/utf8"
)

// readText returns a file as UTF-8 with \n for line ends, however it was saved.
func readText(path string) (string, error) {
	data, err := readLimited(path)
	var pathErr *fs.PathError
	if errors.As(err, &pathErr) {
		return "", pathErr.Err // the caller adds the path
	} else if err != nil {
		return "", err
	}
	text := string(data)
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

func readLimited(path string) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	var data bytes.Buffer
	if info, err := file.Stat(); err == nil && info.Size() > maxBytes {
		return nil, errTooLarge
	} else if err == nil {
		data.Grow(int(info.Size()) + bytes.MinRead)
	}
	_, err = data.ReadFrom(io.LimitReader(file, maxBytes+1)) // a pipe has no size
	if data.Len() > maxBytes {
		return nil, errTooLarge
	}
	return data.Bytes(), err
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
