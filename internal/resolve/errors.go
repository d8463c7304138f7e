package resolve

import (
	"fmt"
	"strings"

	"github.com/flagbind/flagbind/internal/codec"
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
		unknown := secret.Unknown{Node: r.Node, Above: r.Above, Before: r.Detail.Before}
		unknown.LikeOurs = r.Detail.Nearest != ""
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

// missingFlag returns the error for a required flag that has no value.
func missingFlag(f *model.Field) *problem.Error {
	switch {
	case f.Has(tag.NoFlag) && f.Variable != "":
		const format = "missing required setting %s (set %s)"
		return problem.New(problem.ErrRequired, f.Name, format, f.Label(), f.Variable)
	case f.Has(tag.NoFlag):
		return problem.New(problem.ErrRequired, f.Name, "missing required key %s", f.Label())
	}
	return problem.New(problem.ErrRequired, f.Name, "missing required flag %s", labelWithVariable(f))
}

// MissingArguments returns one error for all the required arguments that have no value.
func MissingArguments(args []*model.Field) *problem.Error {
	var labels []string
	for _, f := range args {
		labels = append(labels, labelWithVariable(f))
	}
	what := "argument"
	if len(args) > 1 {
		what = "arguments"
	}
	return problem.New(problem.ErrRequired, args[0].Name, "missing %s %s", what, prose.List("and", labels...))
}

func labelWithVariable(f *model.Field) string {
	if f.Variable == "" {
		return f.Label()
	}
	return f.Label() + " (or set " + f.Variable + ")"
}

// missingKey returns the error for an element that has none of the given keys.
func missingKey(d *draft, keys string) *problem.Error {
	return problem.New(problem.ErrRequired, keys, "missing required key %s", d.from.After(keys)).From(d.from)
}

// show returns as much as a message about f may tell of a value that was refused, and of the
// cause. N may be nil. NearSecret says that the value stands where a secret may have strayed.
func show(r *problem.Reporter, f *state.Field, n *tree.Node, cause error, nearSecret bool) (string, error) {
	if n != nil && n.Kind == tree.Repeated && len(n.Items) == 1 {
		n = &n.Items[0]
	}
	switch {
	case f.Has(tag.Secret): // Redact has seen to the cause.
		return "", cause
	case nearSecret, n != nil && r.SecretNames().MayHold(n):
		return "", RedactNear(f.Codec.Name, cause)
	case n == nil:
		return "", cause
	}

	cause = codec.WithoutPasswords(cause, f.Codec.Name, appendTexts(nil, n)...)
	if !n.IsScalar() || f.HoldsSecret() || f.MayHoldSecret {
		return "", cause
	}
	return prose.Quote(n.Text), cause
}

// appendTexts appends those keys and texts of a tree that may have a URL with a password in them.
func appendTexts(texts []string, n *tree.Node) []string {
	for _, text := range [...]string{n.Key, n.Text} {
		if strings.Contains(text, "@") {
			texts = append(texts, text)
		}
	}
	for i := range n.Items {
		texts = appendTexts(texts, &n.Items[i])
	}
	return texts
}

// RedactNear keeps a value that is near a secret out of an error from parsing it as a what.
func RedactNear(what string, err error) error {
	const why = " (the value is near a secret, so no more is shown)"
	if codec.QuotesNoInput(err) {
		return err
	}
	if advice, ok := codec.Advice(err); ok {
		return codec.Mask(advice+why, err)
	}
	return codec.Mask("want a valid "+what+why, err)
}

// withoutSecrets is show for an error that is passed on as it is, with no field to word it for.
func withoutSecrets(c *codec.Codec, err error, r *problem.Reporter) error {
	if part, ok := err.(*partError); ok && (part.nearSecret || r.SecretNames().MayHold(part.node)) {
		part.err = RedactNear(c.Name, part.err)
	}
	return err
}

// hiddenName stands in a path for a name that may be a part of a secret.
const hiddenName = "(name not shown)"

// entryName returns the key of a map as a path has it.
func entryName(key string) string { return prose.Clip(prose.HidePasswords(codec.RedactKey(key)), 64) }

// entryNames decides how paths name the entries of one map, in their order.
type entryNames struct {
	secrets secret.Names
	item    *codec.Codec
	latest  *tree.Node // the last entry with a secret's name in it
}

// enter returns the name of the next entry, and tells the decoder of its value whether that is near a secret.
func (e *entryNames) enter(d *decoder, entry *tree.Node) string {
	name, nearSecret := e.next(entry)
	if d.nearSecret {
		return hiddenName
	}
	d.nearSecret = nearSecret
	return name
}

// next returns an entry's name as far as it can be vouched for, and whether its value is near a secret.
func (e *entryNames) next(entry *tree.Node) (name string, nearSecret bool) {
	name = entryName(entry.Key)
	if len(e.secrets) == 0 {
		return name, false
	}
	// Text is cut at each comma, also at one in a secret, and its parts share their line.
	afterSecret := e.latest != nil && (e.latest.Line == entry.Line || e.secrets.In(e.latest.Key))
	startsWithSecret := afterSecret && e.secrets.LacksValue(e.latest)
	if e.secrets.InTree(entry) {
		e.latest = entry
	}

	switch {
	case e.isSound(entry) && !startsWithSecret:
		return name, false
	case afterSecret, e.secrets.MayBeBase64(entry):
		return hiddenName, true
	}
	return e.secrets.CutName(name, false), e.secrets.Resembles(entry.Key)
}

// isSound reports whether an entry's value has keys of its own, which shows that its name is one.
func (e *entryNames) isSound(entry *tree.Node) bool {
	first := entry.Uses()[0]
	if first.Kind == tree.Table {
		return true
	}
	key, _, isPair := strings.Cut(strings.TrimPrefix(first.Text, `"`), "=")
	if !isPair || e.item.Element == nil {
		return false
	}
	field, _, _ := e.item.Element.CutField(key)
	return field != nil
}

// Redact keeps a secret out of an error from parsing a value of f.
func Redact(f *model.Field, err error) error {
	if err != nil && f.Has(tag.Secret) && !codec.QuotesNoInput(err) {
		return codec.Mask("want a valid "+f.Codec.Name+" (the value is secret, so no more is shown)", err)
	}
	return err
}
