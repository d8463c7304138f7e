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
	"github.com/flagbind/flagbind/internal/model"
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

	skipsUnknown bool
	skipped      int
}

func (m *settingMatcher) match(top *tree.Node, ff fileFormat) []door.Entry {
	if top.IsScalar() && format.LacksSpaceAfterColon(top.Text) {
		m.fail(format.Errorf(top.Line, "want keys and values at the top level, with a space after each colon"))
		return nil
	}
	if top.Kind != tree.Table && top.Kind != tree.Null {
		m.fail(errors.New("want keys and values at the top level"))
		return nil
	}

	rules := match.Rules{File: true, INI: ff.name == "ini", MaxProblems: maxProblems + 1}
	rules.SkipsUnknown = m.skipsUnknown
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
		switch {
		case r.Kind == match.Value:
			if m.allows(r, ff) {
				entries = append(entries, m.entry(r, ff))
			}
		case r.Kind == match.Heading, r.Kind == match.Joined:
		case r.Kind == match.Unknown && m.skipsUnknown:
			m.skip(r)
		default:
			m.explain(r)
			m.noteUnread(r)
		}
	}
	return entries
}

// skip warns of an unknown key.
func (m *settingMatcher) skip(r matchResult) {
	m.skipped++
	if m.skipped > maxProblems {
		m.warnf(r.Node.Line, "more unknown keys follow from here, and are skipped")
	} else {
		m.warnf(r.Node.Line, "%v", m.unknownKey(r))
	}
}

// allows reports whether a file may set a field, and warns if it may be doing so by mistake.
func (m *settingMatcher) allows(r matchResult, ff fileFormat) bool {
	if isKeptFromFiles(r.Field) && r.Node.Kind != tree.Null {
		m.refuseNoFile(r.Node.Line, fieldOf(r.Field))
		return false
	}
	if doubt := r.Name.Doubt(ff.name, handleOf); doubt != "" {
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

		SkipsUnknown: m.skipsUnknown,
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
		m.explainSection(r)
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

// noteUnread notes the fields that a wrong key may have been meant for.
func (m *settingMatcher) noteUnread(r matchResult) {
	switch {
	case r.Kind == match.Repeated && r.Node.Kind != tree.Table: // The first has been read.
	case r.Kind == match.RepeatedInside:
		m.unread.Fields = append(m.unread.Fields, fieldOf(r.Field))
	case r.Kind != match.Unknown, r.Node.Kind == tree.Table, format.LacksSpaceAfterColon(r.Node.Key):
		m.unread.All = true // It may stand for a section, or for any key.
	default:
		m.unread.Fields = append(m.unread.Fields,
			m.fieldAt(r.Above, r.Detail.Nearest),
			m.fieldAt(nil, r.Node.Key),
			m.secretOfFileKey(r))
		for _, section := range m.index.table.SectionsWith(r.Above, r.Node.Key) {
			m.unread.Fields = append(m.unread.Fields, m.fieldAt([]string{section}, r.Node.Key))
		}
	}
}

// fieldAt returns the field that a key under the keys above is for, or nil.
func (m *settingMatcher) fieldAt(above []string, key string) *model.Field {
	if found, _ := m.index.Find(above, key); len(found) == 1 {
		return fieldOf(found[0].Target)
	}
	return nil
}

// explainSection is for a section's key that has something else than keys under it.
func (m *settingMatcher) explainSection(r matchResult) {
	const message = "key %s is a section: want keys under it, %s"
	n := r.Node
	key := m.quote(n.Key)
	switch rest := m.index.table.OnlyKeyIn(r.Path()); {
	case n.Kind == tree.List:
		m.errorf(n.Line, message, key, "not a list of tables or values")
	case format.LacksSpaceAfterColon(n.Text):
		m.errorf(max(int(n.ValueLine), n.Line), message, key, "with a space after each colon")
	case rest != "":
		meant := strings.ReplaceAll(n.Key, "_", "-") + "-" + rest
		m.errorf(n.Line, message, key, "not a value"+prose.DidYouMean(meant))
	default:
		m.errorf(n.Line, message, key, "not a value")
	}
}

func (m *settingMatcher) unknownKey(r matchResult) unknownKey {
	n := r.Node
	hint := prose.DidYouMean(r.Detail.Nearest)
	if place := m.index.table.SuggestPlace(r.Above, n.Key); place != "" {
		hint = place
	}
	if f := m.secretOfFileKey(r); f != nil {
		return unknownKey{text: "unknown key " + prose.Quote(strings.Join(r.Path(), ".")) + f.SecretFileHint()}
	}

	unknown := secret.Unknown{Node: n, Above: r.Above, Before: r.Detail.Before, LikeOurs: hint != ""}
	text, why := m.host.Secrets().Describe(unknown)
	if len(r.Above) > 0 {
		text += " under " + m.quote(strings.Join(r.Above, "."))
	}
	if n.Kind == tree.Null && format.LacksSpaceAfterColon(n.Key) {
		hint = " (put a space after the colon)"
	} else if why != "" {
		hint = ""
	}
	meant := m.fieldAt(r.Above, r.Detail.Nearest)
	return unknownKey{text + why + hint, meant != nil && meant.Required()}
}

// secretOfFileKey returns the secret that a key such as password_file is meant for, or nil.
func (m *settingMatcher) secretOfFileKey(r matchResult) *model.Field {
	key, namesFile := strings.CutSuffix(keys.Fold(r.Node.Key), "file")
	if f := m.fieldAt(r.Above, key); namesFile && f != nil && f.SecretFileHint() != "" {
		return f
	}
	return nil
}
