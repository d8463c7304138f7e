package tomlfile

import (
	"errors"
	"strings"

	"github.com/pelletier/go-toml/v2/unstable"

	"github.com/flagbind/flagbind/internal/format"
	"github.com/flagbind/flagbind/internal/tree"
)

// explain words the library's error without the character that it quotes.
func (p *parser) explain(err error) error {
	var e *unstable.ParserError
	if !errors.As(err, &e) {
		return errors.New("invalid TOML")
	}
	if strings.Contains(e.Message, "nested more than") {
		return tree.ErrTooDeep
	}

	// The highlight is a part of the data, so what is left of its capacity says where.
	offset := len(p.Data())
	if len(e.Highlight) > 0 {
		offset = cap(p.Data()) - cap(e.Highlight)
	}
	return format.Errorf(p.lines.At(offset), "invalid TOML: %s", cause(e.Message))
}

func cause(message string) string {
	says := func(part string) bool { return strings.Contains(message, part) }
	switch {
	case says("start of value"), says(`expected "`), says("keyword"):
		return "want a value; text needs straight quotes, and a number a digit before its point; " +
			"write true and false in lower case"
	case says("expected newline"):
		return "the line goes on after its value; text, such as a duration, needs quotes"
	case says("escape"):
		return "bad escape in double quotes; in single quotes a backslash is text"
	}
	beforeCharacter, _, _ := strings.Cut(message, "U+")
	return strings.TrimSuffix(strings.TrimRight(beforeCharacter, ": "), " but got")
}
