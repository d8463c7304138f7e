package resolve

import (
	"fmt"
	"strings"

	"github.com/flagbind/flagbind/internal/keys"
	"github.com/flagbind/flagbind/internal/match"
	"github.com/flagbind/flagbind/internal/model"
	"github.com/flagbind/flagbind/internal/origin"
	"github.com/flagbind/flagbind/internal/problem"
	"github.com/flagbind/flagbind/internal/prose"
	"github.com/flagbind/flagbind/internal/state"
	"github.com/flagbind/flagbind/internal/tag"
	"github.com/flagbind/flagbind/internal/tree"
)

// A partError is a value, or a part of one, that its type cannot take.
type partError struct {
	path string
	node *tree.Node
	err  error
}

func partErrors(path string, n *tree.Node, err error) []error {
	if err == nil {
		return nil
	}
	return []error{&partError{path, n, err}}
}

func (e *partError) Unwrap() error { return e.err }

func (e *partError) Error() string {
	if e.path == "" {
		return e.err.Error()
	}
	return e.path + ": " + e.err.Error()
}

// explainValue words the errors from decoding n into f. Those of its elements are worded already.
func explainValue(d *draft, f *state.Field, n *tree.Node, from origin.Origin, errs []error) []error {
	for i, err := range errs {
		part, isPart := err.(*partError)
		switch {
		case isPart && part.node == n:
			errs[i] = d.invalid(f, n, from, Redact(f.Field, part.err))
		case f.Has(tag.Secret): // Even the keys in its paths may be secret.
			return []error{d.invalid(f, nil, from, Redact(f.Field, err))}
		case isPart:
			at := from.At(part.node.Line)
			errs[i] = problem.InvalidValue(part.path, shown(f, part.node), at.After(part.path), at, part.err)
		}
	}
	return errs
}

// explainKey words a problem with a key of the element that d is for.
// AfterSecret says that a secret comes before the key on its line.
func explainKey(d *draft, r match.Result[*model.Field], afterSecret bool) error {
	subject := "key " + keys.Quote(r.Node.Key)
	var rest string
	switch {
	case r.Kind == match.Ambiguous:
		rest = fmt.Sprintf(" could be %q or %q: spell it as one of them",
			r.Detail.Names[0], r.Detail.Names[1])
	case r.Kind == match.Repeated:
		rest = " is repeated"
	case r.Kind == match.NotATable:
		rest = " is a section: want keys under it"
	case r.Detail.Suggestion != "":
		subject = "unknown " + subject
		rest = r.Detail.Suggestion
	case afterSecret: // as in password=a,b=c
		subject = "an unknown key"
		rest = " follows a secret: put a value that holds a comma in quotes"
	default:
		subject = "unknown " + subject
		rest = prose.WantOneOf(d.element.ListedKeys())
	}

	from := d.from.At(r.Node.Line)
	path := strings.Trim(d.path+"."+strings.Join(r.Above, "."), ".")
	if where := from.After(path); where != "" {
		subject += " in " + where
	}
	return problem.New(problem.ErrUnknownFlag, d.path, "%s%s", subject, rest).From(from)
}

// Missing returns the error for a required flag or argument that has no value.
func Missing(f *model.Field) *problem.Error {
	what := "required flag"
	if f.Has(tag.Arg) {
		what = "argument"
	}
	alternative := ""
	if f.Variable != "" {
		alternative = " (or set " + f.Variable + ")"
	}
	return problem.New(problem.ErrRequired, f.Name, "missing %s %s%s", what, f.Label(), alternative)
}

// missingKey returns the error for an element that has none of the given keys.
func missingKey(d *draft, keys string) *problem.Error {
	return problem.New(problem.ErrRequired, keys, "missing required key %s", d.from.After(keys)).From(d.from)
}
