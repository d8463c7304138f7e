package configfile

import (
	"errors"
	"strings"
	"unicode"

	"github.com/flagbind/flagbind/internal/prose"
)

var errReference = errors.New("want ${NAME} or ${NAME:-text}; write a dollar before a brace as $$")

// expand replaces the references to variables in a value, if that is asked for.
// What a variable holds is only ever text: it is neither parsed nor expanded again.
// An error names the variable only if that cannot be a piece of a secret.
func (l *loader) expand(value string, secret bool) (string, error) {
	if !l.Expand || !strings.Contains(value, "$") {
		return value, nil
	}
	e := expansion{loader: l, rest: value, discreet: secret && !(strings.HasPrefix(value, "${") && strings.Index(value, "}") == len(value)-1)}
	err := e.run(0, true)
	return e.out.String(), err
}

type expansion struct {
	*loader
	rest     string
	out      strings.Builder
	discreet bool
}

// run reads to the end or, inside a reference, to its closing brace. Unless keep
// is set, it is in a fallback that is not needed.
func (e *expansion) run(depth int, keep bool) error {
	for {
		n := strings.IndexAny(e.rest, "$}")
		if n < 0 && depth > 0 || depth > maxDepth {
			return errReference
		} else if n < 0 {
			e.write(e.rest, keep)
			return nil
		}
		e.write(e.rest[:n], keep)
		switch e.rest = e.rest[n:]; {
		case e.rest[0] == '}' && depth > 0:
			e.rest = e.rest[1:]
			return nil
		case strings.HasPrefix(e.rest, "${"):
			if err := e.reference(depth, keep); err != nil {
				return err
			}
		case strings.HasPrefix(e.rest, "$$"):
			e.write("$", keep)
			e.rest = e.rest[2:]
		default:
			e.write(e.rest[:1], keep)
			e.rest = e.rest[1:]
		}
	}
}

func (e *expansion) reference(depth int, keep bool) error {
	after := strings.TrimLeftFunc(e.rest[2:], func(r rune) bool { return r == '_' || unicode.IsLetter(r) || unicode.IsDigit(r) })
	name := e.rest[2 : len(e.rest)-len(after)]
	var plain, fallback bool
	if e.rest, plain = strings.CutPrefix(after, "}"); !plain {
		e.rest, fallback = strings.CutPrefix(after, ":-")
	}
	if name == "" || !plain && !fallback {
		return errReference
	}
	value, set := e.host.LookupEnv(name)
	switch {
	case !keep:
	case plain && !set && e.discreet:
		return errors.New("it refers to a variable that is not set; write a dollar before a brace as $$")
	case plain && !set:
		return errors.New("the variable " + prose.Clip(name, 64) + " is not set")
	default:
		if e.bytes += len(value); e.bytes > maxBytes {
			return errors.New("its variables make the files larger than the limit of 16 MiB")
		}
		e.write(value, true)
	}
	if fallback {
		return e.run(depth+1, keep && value == "")
	}
	return nil
}

func (e *expansion) write(text string, keep bool) {
	if keep {
		e.out.WriteString(text)
	}
}
