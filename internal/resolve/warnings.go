package resolve

import (
	"fmt"

	"github.com/flagbind/flagbind/internal/codec"
	"github.com/flagbind/flagbind/internal/match"
	"github.com/flagbind/flagbind/internal/model"
	"github.com/flagbind/flagbind/internal/origin"
	"github.com/flagbind/flagbind/internal/prose"
	"github.com/flagbind/flagbind/internal/tag"
	"github.com/flagbind/flagbind/internal/tree"
)

// warnOfUses warns of the text in n that is likely to be split otherwise than was meant.
func (d *decoder) warnOfUses(c *codec.Codec, n *tree.Node) {
	// The command line is decoded more than once, so Use has seen to it.
	switch {
	case d.from.Kind == origin.Flag, d.field == nil:
	case c.Plain: // It is never split.
	case n.IsScalar():
		d = d.clone()
		d.nearSecret = d.nearSecret || n.Has(tree.HasSecret)
		d.warnOfUse(c, n.Text, d.from.At(n.Line))
	case n.Kind == tree.Repeated:
		for i := range n.Items {
			d.warnOfUses(c, &n.Items[i])
		}
	}
}

func (d *decoder) warnOfUse(c *codec.Codec, use string, from origin.Origin) {
	if c.SplitsInQuotes(use) {
		const format = `%q splits the value for %s even inside quotes, which stay: ` +
			`put them around the whole item, as in "key=a%[1]sb"`
		d.reporter.Warn(fmt.Sprintf(format, c.Sep, from.After(d.field.Label())))
		return
	}

	key, found := c.RepeatedKey(use)
	if !found {
		return
	}
	subject := "key " + d.reporter.SecretNames().Key(key)
	if d.field.Has(tag.Secret) || d.nearSecret {
		subject = "a key"
	}
	advice := ""
	if c.Element != nil && d.field.Codec.Shape == codec.List {
		advice = "; for several elements, repeat the flag or the key, or use JSON in a variable"
	}
	where := from.After(d.field.Label())
	d.reporter.Warn(subject + " is repeated in " + where + ", so only its last value counts" + advice)
}

// warnOfComments warns if a comment may have cut a secret short. Nobody would see that in the value.
func (d *decoder) warnOfComments(dr *draft, f *model.Field, n *tree.Node) {
	if n.Has(tree.CutAtComment) && f.HoldsSecret() {
		where := d.from.At(n.Line).After(dr.label(f))
		d.reporter.Warn("a comment ends the value for " + where + ": put the secret in quotes")
	}
	// The fields of an element have their own turn.
	for i := 0; i < len(n.Items) && (n.Kind == tree.Repeated || f.Has(tag.Secret)); i++ {
		d.warnOfComments(dr, f, &n.Items[i])
	}
}

// warnOfKey warns, once for its field, of a key in an element that is an old one, or may be meant otherwise.
func (d *decoder) warnOfKey(dr *draft, r match.Result[*model.Field]) {
	doubt := r.Name.Doubt(d.format, (*model.Field).Key)
	if doubt == "" {
		return
	}
	subject := "key " + prose.Quote(r.KeyInDoubt())
	if where := dr.from.At(r.Node.Line).After(dr.path); where != "" {
		subject += " in " + where
	}
	d.reporter.WarnOnce(r.Field.Path()+" "+doubt, subject+" "+doubt)
}

// warnIfDeprecated is for a field that has just been given a value.
func (d *decoder) warnIfDeprecated(dr *draft, e *entry) {
	if e.Has(tag.Deprecated) {
		d.reporter.Deprecated(e.Path(), dr.labelWithOrigin(e), e.Tag.Text(tag.Deprecated))
	}
}

// warnIfEmpty warns if a layer is [] or {}, whose author most likely meant to drop the items below it.
func (m *merger) warnIfEmpty(c *codec.Codec, l *layer, p *place) {
	isEmpty := l.node != nil && (l.node.Kind == tree.List || l.node.Kind == tree.Table) &&
		len(l.node.Items) == 0
	if !isEmpty || m.depth < validated {
		return
	}
	label := p.owner.Label()
	if p.isPart {
		label = p.path
	}
	if p.owner.Has(tag.Secret) || l.nearSecret { // Even the keys in its path may be secret.
		label = p.owner.Label()
	}
	const format = "an empty value for %s adds nothing, and keeps what is set elsewhere%s"
	m.run.job.Reporter.Warn(fmt.Sprintf(format, l.from.After(label), wayToDrop(c, l, p)))
}

// wayToDrop returns the end of a warning that says how to drop what is below a layer, or "" if nothing can.
func wayToDrop(c *codec.Codec, l *layer, p *place) string {
	const start = ": to drop that, "
	isVariable := l.node.Has(tree.Untyped)
	switch {
	case p.isPart && c.Item.Any:
		return start + "write null"
	case c.IsExact():
		return ""
	case !isVariable:
		return start + `write "" instead`
	case p.owner.Has(tag.EmptyEnv):
		return start + "leave the variable empty"
	case !p.isPart && !c.Whole && !p.owner.Has(tag.NoFlag):
		return start + "give " + p.owner.Label() + "= on the command line"
	}
	return ""
}

// warnIfShared warns if a variable that is about to set a part has set another.
func (m *merger) warnIfShared(in Input, p *place) {
	merges := &m.run.merges
	if m.depth < validated {
		return
	}
	if merges.partsSet == nil {
		merges.partsSet = map[string]string{}
	}
	first, isShared := merges.partsSet[in.variable]
	if !isShared || first == p.path {
		merges.partsSet[in.variable] = p.path
		return
	}

	both := first + " and " + p.path
	if p.owner.Has(tag.Secret) && p.draft.element == nil {
		both = "two parts of " + p.owner.Label()
	}
	m.run.job.Reporter.WarnOnce("$"+in.variable+" twice",
		"the variable "+in.variable+" sets both "+both+": to set only one, use a flag or a file")
}
