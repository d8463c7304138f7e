package configfile

import (
	"errors"
	"strings"
	"unicode"

	"github.com/flagbind/flagbind/internal/prose"
	"github.com/flagbind/flagbind/internal/tree"
)

var errReference = errors.New("want ${NAME} or ${NAME:-text}; write a dollar before a brace as $$")

// An expander replaces the references to variables in values. What a variable
// holds is only ever text: it is neither parsed nor expanded again.
type expander struct {
	enabled   bool
	lookupEnv func(name string) (string, bool)
	bytes     *int // the size of the files so far
}

// expandTree expands the scalars in n. One that fails becomes Invalid,
// since that matters only if the value is used.
func (x expander) expandTree(n *tree.Node, secret bool) {
	if !x.enabled {
		return
	}
	for i := range n.Items {
		x.expandTree(&n.Items[i], secret)
	}
	text, err := x.expand(n.Text, secret)
	if err != nil {
		n.Kind = tree.Invalid
		text = err.Error()
	}
	n.Text = text
}

// expand expands one value. An error names the variable only if that cannot be a piece of a secret.
func (x expander) expand(value string, secret bool) (string, error) {
	if !x.enabled || !strings.Contains(value, "$") {
		return value, nil
	}
	isOneReference := strings.HasPrefix(value, "${") && strings.Index(value, "}") == len(value)-1
	e := expansion{expander: x, rest: value, hideNames: secret && !isOneReference}
	err := e.text(0)
	return e.out.String(), err
}

// An expansion is one value that is being expanded.
type expansion struct {
	expander
	rest      string
	out       strings.Builder
	hideNames bool
	skipping  bool // it is in a fallback that is not needed
}

func (e *expansion) write(text string) {
	if !e.skipping {
		e.out.WriteString(text)
	}
}

// accept steps over token, and reports whether it was next.
func (e *expansion) accept(token string) (ok bool) {
	e.rest, ok = strings.CutPrefix(e.rest, token)
	return ok
}

// text reads to the end or, inside depth fallbacks, to the closing brace of the innermost.
func (e *expansion) text(depth int) error {
	if depth > tree.MaxDepth {
		return errReference
	}
	for e.rest != "" {
		switch {
		case depth > 0 && e.accept("}"):
			return nil
		case e.accept("${"):
			if err := e.reference(depth); err != nil {
				return err
			}
		case e.accept("$$"):
			e.write("$")
		default:
			e.write(e.rest[:1])
			e.rest = e.rest[1:]
		}
	}
	if depth > 0 {
		return errReference
	}
	return nil
}

// reference reads what follows "${".
func (e *expansion) reference(depth int) error {
	afterName := strings.TrimLeftFunc(e.rest, isNameRune)
	name := strings.TrimSuffix(e.rest, afterName)
	e.rest = afterName
	hasFallback := e.accept(":-")
	if name == "" || !hasFallback && !e.accept("}") {
		return errReference
	}

	value, set := e.lookupEnv(name)
	if !e.skipping {
		if !set && !hasFallback {
			return e.unset(name)
		}
		*e.bytes += len(value)
		if *e.bytes > tree.MaxBytes {
			return errors.New("its variables make the files larger than the limit of 16 MiB")
		}
		e.write(value)
	}
	if !hasFallback {
		return nil
	}

	wasSkipping := e.skipping
	e.skipping = wasSkipping || value != ""
	err := e.text(depth + 1)
	e.skipping = wasSkipping
	return err
}

func isNameRune(r rune) bool { return r == '_' || unicode.IsLetter(r) || unicode.IsDigit(r) }

func (e *expansion) unset(name string) error {
	if e.hideNames {
		return errors.New("it refers to a variable that is not set; write a dollar before a brace as $$")
	}
	return errors.New("the variable " + prose.Clip(name, 64) + " is not set")
}
