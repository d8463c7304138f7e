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

// referenceLength returns the length of the reference that s starts with, or 0 if it starts with none.
// One that is not closed runs to the end.
func referenceLength(s string) int {
	if !strings.HasPrefix(s, "${") {
		return 0
	}
	depth := 0
	for i := 0; i < len(s); i++ {
		switch {
		case strings.HasPrefix(s[i:], "$$"):
			i++
		case strings.HasPrefix(s[i:], "${"):
			depth++
		case s[i] == '}':
			depth--
			if depth == 0 {
				return i + 1
			}
		}
	}
	return len(s)
}

// isOneReference reports whether s is a reference and no more, but for spaces.
func isOneReference(s string) bool {
	s = strings.TrimSpace(s)
	return s != "" && referenceLength(s) == len(s)
}

// isOnlyReferences reports whether s is one reference or several, but for spaces.
// It then has no text of its own that says how many items it is.
func isOnlyReferences(s string) bool {
	s = strings.TrimSpace(s)
	for referenceLength(s) > 0 {
		s = s[referenceLength(s):]
		if s == "" {
			return true
		}
	}
	return false
}

// pieceLength returns how much of the start of s goes together: a reference, $$, or else one byte.
func pieceLength(s string) int {
	if strings.HasPrefix(s, "$$") {
		return 2
	}
	return max(referenceLength(s), 1)
}

// cutOutsideReferences is strings.Cut for a separator that is not inside a reference.
func cutOutsideReferences(s, sep string) (before, after string, found bool) {
	for i := 0; i < len(s); i += pieceLength(s[i:]) {
		if referenceLength(s[i:]) == 0 && strings.HasPrefix(s[i:], sep) {
			return s[:i], s[i+len(sep):], true
		}
	}
	return s, "", false
}

// escape returns text that expands to s.
func escape(s string) string { return strings.ReplaceAll(s, "$", "$$") }

// EachName visits the name of each variable that text refers to, in a fallback too.
func EachName(text string, visit func(name string)) {
	for i := strings.IndexByte(text, '$'); i >= 0; i = strings.IndexByte(text, '$') {
		text = text[i+1:]
		if rest, isReference := strings.CutPrefix(text, "{"); isReference {
			visit(strings.TrimSuffix(rest, strings.TrimLeftFunc(rest, isNameRune)))
		}
		text = strings.TrimPrefix(text, "$")
	}
}
