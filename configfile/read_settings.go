package configfile

import (
	"errors"
	"reflect"
	"strings"

	"github.com/flagbind/flagbind"
	"github.com/flagbind/flagbind/internal/door"
	"github.com/flagbind/flagbind/internal/format"
	"github.com/flagbind/flagbind/internal/keys"
	"github.com/flagbind/flagbind/internal/match"
	"github.com/flagbind/flagbind/internal/prose"
	"github.com/flagbind/flagbind/internal/secret"
	"github.com/flagbind/flagbind/internal/tree"
)

type matchResult = match.Result[*flagbind.FlagInfo]

// A settingMatcher has the keys of one file matched to flags, and words the problems.
type settingMatcher struct {
	*report
	index      *index
	ignored    ignored
	references *references
	methods    methodWarner
}

func (m *settingMatcher) match(top *tree.Node, ff fileFormat) []door.Entry {
	if top.IsScalar() && format.LacksSpaceAfterColon(top.Text) {
		m.errorf(top.Line, "want keys and values at the top level, with a space after each colon")
		return nil
	}
	if top.Kind != tree.Table && top.Kind != tree.Null {
		m.errs = append(m.errs, fileError(m.name, errors.New("want keys and values at the top level")))
		return nil
	}

	rules := match.Rules{File: true, INI: ff.name == "ini", MaxProblems: maxProblems + 1}
	if rules.INI {
		rules.WasHeading = m.index.table.IsSpareSection
	}
	if len(m.ignored) > 0 {
		rules.Ignores = m.ignored.covers
	}
	results := match.Table[*flagbind.FlagInfo](top, m.index, rules)

	entries := make([]door.Entry, 0, len(results))
	m.methods = methodWarner{report: m.report, format: ff.name, seen: map[reflect.Type]bool{}}
	headings := headingWarner{report: m.report, table: m.index.table}
	for _, r := range results {
		headings.check(r)
		switch r.Kind {
		case match.Value:
			if m.allows(r, ff) {
				entries = append(entries, m.entry(r, ff))
			}
		case match.Heading, match.Joined:
		default:
			m.explain(r)
		}
	}
	return entries
}

// allows reports whether a file may set a field, and warns if it may be doing so by mistake.
func (m *settingMatcher) allows(r matchResult, ff fileFormat) bool {
	if isKeptFromFiles(r.Field) && r.Node.Kind != tree.Null {
		m.refuseNoFile(r.Node.Line, r.Field.Name)
		return false
	}
	label := func(f *flagbind.FlagInfo) string { return prose.Dashed(f.Name) }
	if doubt := r.Name.Doubt(ff.name, label); doubt != "" {
		warning := format.Errorf(r.Node.Line, "key %s %s", m.quote(r.KeyInDoubt()), doubt)
		m.host.WarnOnce(fileError(m.name, warning).Error())
	}
	if f := fieldOf(r.Field); f != nil {
		m.methods.checkField(f, r.Node)
	}
	m.checkQuotes(r.Node, ff.name)
	return true
}

func (m *settingMatcher) entry(r matchResult, ff fileFormat) door.Entry {
	// Errors inside the value start their paths with the key as the file has it.
	r.Node.Key = prose.Clip(strings.Join(r.Path(), "."), 200)
	return door.Entry{
		Name:     r.Field.Name,
		Flag:     r.Field.Value,
		Value:    r.Node,
		Origin:   m.origin(r.Node),
		Format:   ff.name,
		Expander: m.references.expander(r.Node.Line, holdsSecret(r.Field)),
	}
}

func holdsSecret(f *flagbind.FlagInfo) bool {
	return fieldOf(f) != nil && fieldOf(f).HoldsSecret()
}

func (m *settingMatcher) explain(r matchResult) {
	switch n := r.Node; r.Kind {
	case match.Unknown:
		m.errorf(n.Line, "%w", m.unknownKey(r))
	case match.Ambiguous:
		names := r.Detail.Names
		m.errorf(n.Line, "key %s could be %q or %q: spell it as one of them",
			m.quote(n.Key), names[0], names[1])
	case match.NotATable:
		m.explainSection(n)
	case match.Repeated:
		m.repeated(n, r.Detail.First.Line)
	case match.RepeatedInside:
		key := "key " + m.quote(r.Detail.Second.Key)
		if r.Field.Secret {
			key = "a key"
		}
		m.errorf(r.Detail.Second.Line, "%s of %s is repeated: line %d has it too",
			key, m.quote(r.Detail.Within), r.Detail.First.Line)
	}
}

// explainSection is for a section's key that has something else than keys under it.
func (m *settingMatcher) explainSection(n *tree.Node) {
	const message = "key %s is a section: want keys under it, %s"
	switch key := m.quote(n.Key); {
	case n.Kind == tree.List:
		m.errorf(n.Line, message, key, "not a list of tables or values")
	case format.LacksSpaceAfterColon(n.Text):
		m.errorf(max(int(n.ValueLine), n.Line), message, key, "with a space after each colon")
	default:
		m.errorf(n.Line, message, key, "not a value")
	}
}

func (m *settingMatcher) unknownKey(r matchResult) unknownKey {
	n := r.Node
	hint := r.Detail.Suggestion
	if place := m.index.table.SuggestPlace(n.Key); place != "" {
		hint = place
	}
	if advice := m.secretFileHint(r); advice != "" {
		return unknownKey("unknown key " + prose.Quote(strings.Join(r.Path(), ".")) + advice)
	}

	unknown := secret.Unknown{Node: n, Before: r.Detail.Before, LikeOurs: hint != ""}
	text, why := m.host.Secrets().Describe(unknown)
	if len(r.Above) > 0 {
		text += " under " + m.quote(strings.Join(r.Above, "."))
	}
	if n.Kind == tree.Null && format.LacksSpaceAfterColon(n.Key) {
		hint = " (put a space after the colon)"
	} else if why != "" {
		hint = ""
	}
	return unknownKey(text + why + hint)
}

// secretFileHint is for a key such as password_file. It returns "" for any other.
func (m *settingMatcher) secretFileHint(r matchResult) string {
	key, namesFile := strings.CutSuffix(keys.Fold(r.Node.Key), "file")
	found, _ := m.index.Find(r.Above, key)
	if !namesFile || len(found) != 1 || fieldOf(found[0].Target) == nil {
		return ""
	}
	return fieldOf(found[0].Target).SecretFileHint()
}
