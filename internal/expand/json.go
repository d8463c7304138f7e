package expand

import (
	"strings"

	"github.com/flagbind/flagbind/internal/codec"
	"github.com/flagbind/flagbind/internal/format"
	"github.com/flagbind/flagbind/internal/tree"
)

// Variable readies the text of a variable for c. That of a list or a map may be JSON. It replaces
// the references that stand for the whole, or for a value of the JSON, and leaves the others.
func (x Expander) Variable(c *codec.Codec, text string) (string, error) {
	if c.Item == nil || isOnlyReferences(text) {
		value, err := x.Text(text)
		return escape(value), err
	}
	start := strings.TrimSpace(text)
	if !strings.HasPrefix(start, "[") && !strings.HasPrefix(start, "{") {
		return text, nil
	}

	filled, err := x.fillJSON(text)
	if err != nil || !isJSON(filled) {
		return text, err
	}
	return filled, nil
}

// fillJSON replaces the references outside the strings of JSON, as in {"port": ${PORT}}.
func (x Expander) fillJSON(text string) (string, error) {
	var out strings.Builder
	afterColon := false
	for rest := text; rest != ""; {
		n := pieceLength(rest)
		if rest[0] == '"' {
			n = format.QuotedLength(rest, `"`)
		}
		piece := rest[:n]
		rest = rest[n:]

		if isOneReference(piece) {
			value, err := x.Text(piece)
			if err != nil {
				return "", err
			}
			piece = asJSON(escape(value), afterColon)
		}
		if strings.HasPrefix(piece, `"`) && strings.HasPrefix(strings.TrimSpace(rest), ":") {
			var err error
			if piece, err = x.jsonKey(piece); err != nil {
				return "", err
			}
		}
		if strings.TrimSpace(piece) != "" {
			afterColon = piece == ":"
		}
		out.WriteString(piece)
	}
	return out.String(), nil
}

// jsonKey replaces the references in a key. Expand will see only the values.
func (x Expander) jsonKey(quoted string) (string, error) {
	key, err := tree.ParseJSON(quoted, 0)
	if err != nil || !strings.Contains(key.Text, "$") {
		return quoted, nil
	}
	text, err := x.Text(key.Text)
	return format.Quote(text), err
}

// asJSON returns what may stand in JSON for a variable's value. A member's value is always
// one. In an array it may be several items, and if it is not JSON, then neither is the whole.
func asJSON(value string, isMember bool) string {
	switch {
	case isMember && !isJSON(value):
		return format.Quote(value)
	case isMember, isJSON("[" + value + "]"):
		return value
	}
	return "?"
}

func isJSON(text string) bool {
	_, err := tree.ParseJSON(text, 0)
	return err == nil
}
