package flagbind

import (
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/flagbind/flagbind/internal/prose"
)

type chooser interface{ Choices() []string }

// An enumCodec narrows another codec to a list of choices.
type enumCodec struct {
	codec
	choices []string
	// forms holds each choice as the inner codec formats it, which leads from
	// a value back to its declared spelling: from "1m" to "60s".
	forms []string
}

// withChoices narrows c to the choices of v's type, and then to those of the enum tag.
func withChoices(c codec, v reflect.Value, t tags) (codec, error) {
	if typed, ok := v.Addr().Interface().(chooser); ok {
		choices := slices.Clone(orZero(typed.Choices))
		if isInteger(c) {
			c = &indexCodec{c, v.Type(), slices.Clone(choices)}
		}
		// An empty choice stands for a value that users cannot pick.
		choices = slices.DeleteFunc(choices, func(s string) bool { return s == "" })
		var err error
		if c, err = newEnumCodec(c, v.Type(), choices); err != nil {
			return nil, fmt.Errorf("the Choices of %s: %w", v.Type(), err)
		}
	}
	if !t.has(tagEnum) {
		return c, nil
	}
	c, err := newEnumCodec(c, v.Type(), t.items(tagEnum))
	if err != nil {
		return nil, fmt.Errorf("enum: %w", err)
	}
	return c, nil
}

func newEnumCodec(c codec, typ reflect.Type, choices []string) (codec, error) {
	if len(choices) == 0 {
		return nil, errors.New("there is no choice")
	}
	e := &enumCodec{c, choices, slices.Clone(choices)}
	seen := make(map[string]bool, len(choices))
	for i, choice := range choices {
		switch {
		case choice == "":
			return nil, errors.New("a choice is empty")
		case seen[choice]:
			return nil, fmt.Errorf("choice %q is repeated", choice)
		}
		seen[choice] = true
		if _, ok := c.(valueCodec); ok {
			continue // Set may have effects, so it is not tried out
		}
		v := newValue(typ)
		if err := c.parse(v, choice); err != nil {
			return nil, fmt.Errorf("choice %q: %w", choice, err)
		}
		e.forms[i] = c.format(v)
	}
	return e, nil
}

func (e *enumCodec) parse(dst reflect.Value, text string) error {
	choice, err := pick(e.choices, text)
	if err != nil {
		return err
	}
	return e.codec.parse(dst, choice)
}

// pick returns the choice that text names, in any case, preferring an exact match.
func pick(choices []string, text string) (string, error) {
	if slices.Contains(choices, text) {
		return text, nil
	}
	for _, choice := range choices {
		if strings.EqualFold(choice, text) {
			return choice, nil
		}
	}
	return "", refuse(nil, "want %s%s", prose.List("or", choices...), prose.Suggest(text, choices, strconv.Quote))
}

func (e *enumCodec) format(v reflect.Value) string {
	text := e.codec.format(v)
	if i := slices.Index(e.forms, text); i >= 0 {
		return e.choices[i]
	}
	return text
}

// An indexCodec stores a name as its position in a list.
type indexCodec struct {
	integer codec
	typ     reflect.Type
	names   []string
}

func (c *indexCodec) name() string { return typeName(c.typ) }

func (c *indexCodec) parse(dst reflect.Value, text string) error {
	return c.integer.parse(dst, strconv.Itoa(slices.Index(c.names, text)))
}

func (c *indexCodec) format(v reflect.Value) string {
	number := c.integer.format(v)
	if i, err := strconv.Atoi(number); err == nil && 0 <= i && i < len(c.names) {
		return c.names[i]
	}
	return number
}
