package resolve

import (
	"fmt"
	"strings"

	"github.com/flagbind/flagbind/internal/match"
	"github.com/flagbind/flagbind/internal/model"
	"github.com/flagbind/flagbind/internal/origin"
	"github.com/flagbind/flagbind/internal/problem"
	"github.com/flagbind/flagbind/internal/prose"
	"github.com/flagbind/flagbind/internal/secret"
	"github.com/flagbind/flagbind/internal/state"
	"github.com/flagbind/flagbind/internal/tag"
	"github.com/flagbind/flagbind/internal/tree"
)

// A partError is a value, or a part of one, that its type cannot take.
type partError struct {
	path       string
	node       *tree.Node
	err        error
	nearSecret bool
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
			shown, cause := show(d.reporter, f, part.node, part.err, part.nearSecret)
			errs[i] = problem.InvalidValue(part.path, shown, at.After(part.path), at, cause)
		}
	}
	return errs
}

// explainKey words a problem with a key of the element that d is for.
func explainKey(d *draft, r match.Result[*model.Field]) error {
	secrets := d.reporter.SecretNames()
	subject := "key " + secrets.Key(r.Node.Key)
	var rest string
	switch {
	case r.Kind == match.Ambiguous:
		rest = fmt.Sprintf(" could be %q or %q: spell it as one of them",
			r.Detail.Names[0], r.Detail.Names[1])
	case r.Kind == match.Repeated:
		rest = " is repeated"
	case r.Kind == match.NotATable:
		rest = " is a section: want keys under it"
	case d.nearSecret:
		subject = "an unknown key"
		rest = " is near a secret, and so is not shown" + prose.WantOneOf(d.element.ListedKeys())
	default:
		unknown := secret.Unknown{Node: r.Node, Before: r.Detail.Before, LikeOurs: r.Detail.Nearest != ""}
		subject, rest = secrets.Describe(unknown)
		if rest == "" {
			rest = prose.DidYouMean(r.Detail.Nearest)
		}
		if rest == "" {
			rest = prose.WantOneOf(d.element.ListedKeys())
		}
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
