// Package expand replaces ${NAME} and ${NAME:-text} in the values of config files.
// What a variable holds is never expanded again, and never parts one item from the next.
package expand

import (
	"errors"
	"strings"
	"unicode"

	"github.com/flagbind/flagbind/internal/prose"
	"github.com/flagbind/flagbind/internal/tree"
)

var errReference = errors.New("want ${NAME} or ${NAME:-text}; write a dollar before a brace as $$")

// An Expander expands the value of one field. It is a codec.Expander.
type Expander struct {
	Lookup Lookup
	Bytes  *int // the size of the files so far
	Secret bool // the field holds a secret
	// SecretVariables are those whose values are secrets.
	SecretVariables map[string]bool
}

// A Lookup returns the value of a variable. The error is for one that has references of its own.
type Lookup func(name string) (value string, set bool, err error)

// Text expands one value. An error names the variable only if that cannot be a piece of a secret.
func (x Expander) Text(value string) (string, error) {
	if !strings.Contains(value, "$") {
		return value, nil
	}
	e := expansion{Expander: x, rest: value, hideNames: x.Secret && !isOneReference(value)}
	err := e.read(0)
	return e.out.String(), err
}

// RefersToSecret reports whether text has a reference to one of the SecretVariables.
func (x Expander) RefersToSecret(text string) (found bool) {
	EachName(text, func(name string) { found = found || x.SecretVariables[name] })
	return found
}

// Preview returns the text with all its references expanded, without counting that against the limit.
func (x Expander) Preview(value string) (string, error) {
	bytes := *x.Bytes
	x.Bytes = &bytes
	return x.Text(value)
}

// An expansion is one value that is being expanded.
type expansion struct {
	Expander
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

// read reads to the end or, inside depth fallbacks, to the closing brace of the innermost.
func (e *expansion) read(depth int) error {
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

	value, set, err := e.Lookup(name)
	if !e.skipping {
		if err != nil {
			return err
		}
		if !set && !hasFallback {
			return e.unset(name)
		}
		*e.Bytes += len(value)
		if *e.Bytes > tree.MaxBytes {
			return errors.New("its variables make the files larger than the limit of 16 MiB")
		}
		e.write(value)
	}
	if !hasFallback {
		return nil
	}

	wasSkipping := e.skipping
	e.skipping = wasSkipping || value != ""
	err = e.read(depth + 1)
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
