package resolve

import (
	"fmt"

	"github.com/flagbind/flagbind/internal/codec"
	"github.com/flagbind/flagbind/internal/tag"
	"github.com/flagbind/flagbind/internal/tree"
)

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
	case !p.isPart && !c.Whole:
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
