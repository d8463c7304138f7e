package flagbind

import (
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/flagbind/flagbind/internal/codec"
	"github.com/flagbind/flagbind/internal/prose"
	"github.com/flagbind/flagbind/internal/tag"
)

type chooser interface{ Choices() []string }

// withChoices narrows c to the choices of v's type, and then to those of the enum tag.
func withChoices(c *codec.Codec, v reflect.Value, t *tag.Tag) (_ *codec.Codec, err error) {
	if typed, ok := v.Addr().Interface().(chooser); ok {
		c, err = withChoicesOfType(c, typed, v.Type())
		if err != nil {
			return nil, err
		}
	}
	if t.Has(tag.Enum) {
		c, err = enumCodec(c, v.Type(), t.Items(tag.Enum))
		if err != nil {
			return nil, fmt.Errorf("enum: %w", err)
		}
	}
	return c, nil
}

func withChoicesOfType(c *codec.Codec, typed chooser, typ reflect.Type) (*codec.Codec, error) {
	method := "the Choices of " + typ.String()
	choices, err := codec.Guarded(method, typed.Choices)
	if err != nil {
		return nil, err
	}
	if c.Integer {
		c = indexCodec(c, typeName(typ), slices.Clone(choices))
	}

	// An empty choice stands for a value that users cannot pick.
	choices = slices.DeleteFunc(slices.Clone(choices), func(s string) bool { return s == "" })
	c, err = enumCodec(c, typ, choices)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", method, err)
	}
	return c, nil
}

// enumCodec narrows another codec to a list of choices.
func enumCodec(inner *codec.Codec, typ reflect.Type, choices []string) (*codec.Codec, error) {
	forms, err := formsOf(inner, typ, choices)
	if err != nil {
		return nil, err
	}
	return &codec.Codec{
		Name:     inner.Name,
		Shape:    inner.Shape,
		Plain:    inner.Plain,
		Time:     inner.Time,
		InPlace:  inner.InPlace,
		Redact:   inner.Redact,
		HoldsURL: inner.HoldsURL,
		Choices:  choices,
		Parse: func(dst reflect.Value, text string) error {
			choice, err := pick(choices, text)
			if err != nil {
				return err
			}
			return inner.Parse(dst, choice)
		},
		Format: func(v reflect.Value) string {
			text := inner.Format(v)
			if i := slices.Index(forms, text); i >= 0 {
				return choices[i]
			}
			return text
		},
	}, nil
}

// formsOf checks the choices, and returns each as c formats it. That leads from
// a value back to its declared spelling: from "1m" to "60s".
func formsOf(c *codec.Codec, typ reflect.Type, choices []string) ([]string, error) {
	if len(choices) == 0 {
		return nil, errors.New("there is no choice")
	}
	forms := slices.Clone(choices)
	seen := make(map[string]bool, len(choices))
	for i, choice := range choices {
		switch {
		case choice == "":
			return nil, errors.New("a choice is empty")
		case seen[choice]:
			return nil, fmt.Errorf("choice %q is repeated", choice)
		}
		seen[choice] = true

		if c.InPlace && c.Choices == nil {
			continue // The choice would reach a Set method, which may have effects.
		}
		v := codec.New(typ)
		if err := c.Parse(v, choice); err != nil {
			return nil, fmt.Errorf("choice %q: %w", choice, err)
		}
		forms[i] = c.Format(v)
	}
	return forms, nil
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
	hint := prose.Suggest(text, choices, strconv.Quote)
	return "", codec.Refuse(nil, "want %s%s", prose.List("or", choices...), hint)
}

func isChoice(choices []string, text string) bool {
	_, err := pick(choices, text)
	return err == nil
}

// indexCodec stores a name as its position in a list.
func indexCodec(integer *codec.Codec, name string, names []string) *codec.Codec {
	return &codec.Codec{
		Name: name,
		Parse: func(dst reflect.Value, text string) error {
			return integer.Parse(dst, strconv.Itoa(slices.Index(names, text)))
		},
		Format: func(v reflect.Value) string {
			number := integer.Format(v)
			if i, err := strconv.Atoi(number); err == nil && 0 <= i && i < len(names) {
				return names[i]
			}
			return number
		},
	}
}
