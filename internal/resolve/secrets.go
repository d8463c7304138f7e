package resolve

import (
	"github.com/flagbind/flagbind/internal/codec"
	"github.com/flagbind/flagbind/internal/model"
	"github.com/flagbind/flagbind/internal/problem"
	"github.com/flagbind/flagbind/internal/prose"
	"github.com/flagbind/flagbind/internal/state"
	"github.com/flagbind/flagbind/internal/tag"
	"github.com/flagbind/flagbind/internal/tree"
)

// shown returns n, which may be nil, as a message about f may show it. That is
// in quotes, or not at all if it has parts or may be a secret.
func shown(f *state.Field, n *tree.Node) string {
	if n != nil && n.Kind == tree.Repeated && len(n.Items) == 1 {
		n = &n.Items[0]
	}
	if n == nil || !n.IsScalar() || f.HoldsSecret() || f.MayHoldSecret {
		return ""
	}
	return prose.Quote(n.Text)
}

// Redact keeps a secret out of an error from parsing a value of f.
func Redact(f *model.Field, err error) error {
	if err != nil && f.Has(tag.Secret) && !codec.QuotesNoInput(err) {
		return problem.Redact(f.Codec.Name, err)
	}
	return err
}
