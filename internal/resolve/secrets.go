package resolve

import (
	"strings"

	"github.com/flagbind/flagbind/internal/codec"
	"github.com/flagbind/flagbind/internal/model"
	"github.com/flagbind/flagbind/internal/problem"
	"github.com/flagbind/flagbind/internal/prose"
	"github.com/flagbind/flagbind/internal/secret"
	"github.com/flagbind/flagbind/internal/state"
	"github.com/flagbind/flagbind/internal/tag"
	"github.com/flagbind/flagbind/internal/tree"
)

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
	case n == nil || !n.IsScalar() || f.HoldsSecret() || f.MayHoldSecret:
		return "", cause
	}
	return f.Quote(n.Text), cause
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
	name = prose.Clip(entry.Key, 64)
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
	case afterSecret:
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
