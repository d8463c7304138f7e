package configfile

import (
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/flagbind/flagbind/internal/tree"
)

func parseJSON(text string) (*node, error) {
	if strings.TrimSpace(text) == "" {
		return &node{kind: table}, nil
	}
	// Decoder.Token reports the offsets of errors unreliably, so check first.
	if data := []byte(text); !json.Valid(data) {
		return nil, jsonError(text, json.Unmarshal(data, new(json.RawMessage)))
	}
	if err := surveyTOML(text); err != nil {
		return nil, err
	}
	p := jsonParser{Decoder: json.NewDecoder(strings.NewReader(text)), lines: newLines(text)}
	p.UseNumber()
	return p.value(0)
}

type jsonParser struct {
	*json.Decoder
	budget
	lines *lines
}

func (p *jsonParser) value(depth int) (*node, error) {
	if err := p.spend(depth); err != nil {
		return nil, err
	}
	token, err := p.Token()
	if err != nil {
		return nil, err
	}
	n := &node{line: p.lines.at(int(p.InputOffset()))}
	switch token {
	case nil:
		return n, nil
	case json.Delim('['):
		n.kind = list
	case json.Delim('{'):
		n.kind = table
	default: // a string, a bool, or a number as it was written
		n.kind, n.text = scalar, fmt.Sprint(token)
		switch token.(type) {
		case bool:
			n.typed = tree.Bool
		case json.Number:
			n.typed = tree.NumberKind(n.text)
		}
		return n, nil
	}
	for p.More() {
		var member pair
		if n.kind == table {
			key, err := p.Token()
			if err != nil {
				return nil, err
			}
			member.key, member.line = fmt.Sprint(key), p.lines.at(int(p.InputOffset()))
		}
		if member.value, err = p.value(depth + 1); err != nil {
			return nil, err
		}
		if n.kind == table {
			n.pairs = append(n.pairs, member)
		} else {
			n.items = append(n.items, member.value)
		}
	}
	_, err = p.Token() // the closing bracket
	return n, err
}

// jsonError words a syntax error without the character that encoding/json quotes.
func jsonError(text string, err error) error {
	var syntax *json.SyntaxError
	if !errors.As(err, &syntax) {
		return errors.New("invalid JSON")
	}
	at := min(max(int(syntax.Offset)-1, 0), len(text)-1)
	before, message := strings.TrimRight(text[:at], " \t\n"), syntax.Error()
	const marks = " \t\n,:[]{}\""
	word := text[strings.LastIndexAny(text[:at], marks)+1:]
	word = word[:strings.IndexAny(word+" ", marks)]
	cause, isKey := "unexpected character", strings.Contains(message, "object key string")
	switch c := text[at]; {
	case strings.Contains(message, "max depth"):
		return errTooDeep
	case strings.Contains(message, "unexpected end"):
		cause = "the file ends before a bracket or a quote is closed"
	case strings.Contains(message, "escape"):
		cause = `bad escape in a string; write a backslash as \\`
	case strings.Contains(message, "string literal"):
		cause = "a string is not closed on its line, or holds a tab"
	case c == '#', strings.HasPrefix(text[at:], "//"), strings.HasPrefix(text[at:], "/*"):
		cause = "JSON has no comments; YAML and TOML do"
	case (c == '}' || c == ']') && strings.HasSuffix(before, ","):
		cause = "a comma comes before the closing bracket"
	case slices.Contains([]string{"true", "false", "null", "none"}, strings.ToLower(word)) && !isKey:
		cause = "write true, false and null in lower case"
	case slices.Contains([]string{"nan", "inf", "infinity"}, strings.ToLower(strings.TrimLeft(word, "+-"))) && !isKey:
		cause = "JSON has no NaN or infinity; for a float, put it in quotes"
	case looksLikeNumber(word) && !isKey && !json.Valid([]byte(word)):
		cause = "a number needs digits on both sides of its point, and takes no plus, leading zero, underscore or 0x; put it in quotes"
	case strings.Contains(message, "beginning of"), strings.Contains(message, "in literal"):
		cause = "keys and text need straight double quotes"
	case strings.Contains(message, "after top-level"):
		cause = "the file goes on after the closing bracket"
	case strings.Contains(message, "after"):
		cause = "a comma, a colon or a quote is missing, or a number is malformed"
	}
	return errorAt(newLines(text).at(at), "invalid JSON: %s", cause)
}

func looksLikeNumber(word string) bool {
	_, floatErr := strconv.ParseFloat(word, 64)
	_, intErr := strconv.ParseInt(word, 0, 64)
	return floatErr == nil || intErr == nil
}
