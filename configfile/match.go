package configfile

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/flagbind/flagbind"
	"github.com/flagbind/flagbind/internal/keys"
	"github.com/flagbind/flagbind/internal/prose"
	"github.com/flagbind/flagbind/internal/tree"
)

// maxProblems is where a file's keys stop being checked: it is the wrong file.
const maxProblems = 20

// A matcher turns the keys of one file into entries.
type matcher struct {
	path    string
	entries []flagbind.Entry
	errs    []error
}

func (m *matcher) problem(line int, format string, args ...any) {
	switch {
	case len(m.errs) < maxProblems:
		m.errs = append(m.errs, inFile(m.path, errorAt(line, format, args...)))
	case len(m.errs) == maxProblems:
		m.errs = append(m.errs, inFile(m.path, errorAt(line, "more problems follow from here")))
	}
}

func (m *matcher) repeated(p pair, first int) {
	m.problem(p.line, "key %s is repeated: line %d has it too", keys.Quote(p.key), first)
}

func (m *matcher) origin(p pair) flagbind.Origin {
	return flagbind.Origin{Kind: flagbind.OriginFile, Name: m.path, Line: p.line}
}

// A keyMatcher matches nested keys to flags.
type keyMatcher struct {
	matcher
	index      *index
	seen       map[*flagbind.FlagInfo]int
	secretLine int // of the latest secret
}

func matchKeys(path string, file *node, index *index) ([]flagbind.Entry, error) {
	if file.kind == scalar && isGlued(file.text) {
		return nil, inFile(path, errorAt(file.line, "want keys and values at the top level, with a space after each colon"))
	} else if file.kind != table && file.kind != null {
		return nil, inFile(path, errors.New("want keys and values at the top level"))
	}
	m := keyMatcher{matcher: matcher{path: path}, index: index, seen: make(map[*flagbind.FlagInfo]int, min(len(file.pairs), 1000))}
	m.entries = make([]flagbind.Entry, 0, min(len(file.pairs), 1000))
	m.walk(file, nil)
	return m.entries, errors.Join(m.errs...)
}

func (m *keyMatcher) walk(t *node, above []string) {
	lines := map[string]int{}
	for _, p := range t.pairs {
		if len(m.errs) > maxProblems {
			return
		}
		path := append(slices.Clip(above), p.key)
		found, isSection := m.index.find(path)
		if m.index.table.IsDisabled(p.key) || keys.IsForeign(p.key) && found == nil && !(isSection && p.value.kind == table) {
			continue
		}
		if first, ok := lines[p.key]; ok {
			m.repeated(p, first)
			continue
		}
		lines[p.key] = p.line
		switch {
		case isSection && p.value.kind == table && !m.takesTable(found, p.value, path):
			m.walk(p.value, path)
		case len(found) == 1:
			m.take(found[0].Target, p, path)
		case len(found) > 1:
			m.problem(p.line, "key %s could be %q or %q: spell it as one of them", keys.Quote(p.key), found[0].Name, found[1].Name)
		case isSection && p.value.kind == null:
		case isSection && p.value.kind == list:
			m.problem(p.line, "key %s is a section: want keys under it, not a list of tables or values", keys.Quote(p.key))
		case isSection && isGlued(p.value.text):
			m.problem(max(p.value.line, p.line), "key %s is a section: want keys under it, with a space after each colon", keys.Quote(p.key))
		case isSection:
			m.problem(p.line, "key %s is a section: want keys under it, not a value", keys.Quote(p.key))
		default:
			m.unknown(p, above)
		}
	}
}

// takesTable decides between a flag and a section that have the same key. A map's
// own name wins. Its path does only if the table would make no sense as the section.
func (m *keyMatcher) takesTable(found []*name, t *node, path []string) bool {
	if len(found) != 1 || found[0].Target.Shape != flagbind.ShapeMap {
		return false
	}
	return !found[0].Path || slices.ContainsFunc(t.pairs, func(p pair) bool {
		found, isSection := m.index.find(append(slices.Clip(path), p.key))
		return found == nil && !isSection
	})
}

func (m *keyMatcher) unknown(p pair, above []string) {
	hint := m.index.suggest(above, p.key)
	if p.value.lender && hint == "" {
		return // it is there to hold an anchor
	}
	if p.line == m.secretLine && p.value.kind == null { // as in {token: a,b}
		m.problem(p.line, "%w", unknownKey("a key with no value follows a secret: put a value that holds a comma in quotes"))
		return
	}
	if place := m.index.table.Place(p.key); place != "" {
		hint = place
	} else if p.value.kind == null && isGlued(p.key) {
		hint = " (put a space after the colon)"
	}
	where := ""
	if len(above) > 0 {
		where = " under " + keys.Quote(strings.Join(above, "."))
	}
	m.problem(p.line, "%w", unknownKey(fmt.Sprintf("unknown key %s%s%s", keys.Quote(p.key), where, hint)))
}

type unknownKey string

func (e unknownKey) Error() string { return string(e) }
func (e unknownKey) Unwrap() error { return flagbind.ErrUnknownFlag }

// take makes an entry of a pair whose key names f.
func (m *keyMatcher) take(f *flagbind.FlagInfo, p pair, path []string) {
	if first, ok := m.seen[f]; ok {
		m.repeated(p, first)
		return
	}
	if m.seen[f] = p.line; f.Secret {
		m.secretLine = p.line
	}
	value := tree.Node{Key: prose.Clip(strings.Join(path, "."), 200)}
	if m.convert(&value, p, f) {
		m.entries = append(m.entries, flagbind.Entry{Flag: f, Value: &value, Origin: m.origin(p)})
	}
}

// convert makes dst of the value of p, which is for f. It returns false after a problem.
func (m *keyMatcher) convert(dst *tree.Node, p pair, f *flagbind.FlagInfo) bool {
	n := p.value
	switch dst.Line = p.line; n.kind {
	case scalar:
		dst.Kind, dst.Text = max(n.typed, tree.Text), n.text
	case list:
		dst.Kind, dst.Items = tree.List, make([]tree.Node, len(n.items))
		for i, item := range n.items {
			if !m.convert(&dst.Items[i], pair{p.key, max(item.line, p.line), item}, f) {
				return false
			}
		}
	case table:
		dst.Kind, dst.Items = tree.Table, make([]tree.Node, len(n.pairs))
		lines := make(map[string]int, len(n.pairs))
		for i, member := range n.pairs {
			if first, ok := lines[member.key]; ok {
				key := "a key"
				if !f.Secret {
					key = "key " + keys.Quote(member.key)
				}
				m.problem(member.line, "%s of %s is repeated: line %d has it too", key, keys.Quote(p.key), first)
				return false
			}
			if lines[member.key], dst.Items[i].Key = member.line, member.key; !m.convert(&dst.Items[i], member, f) {
				return false
			}
		}
	}
	return true
}
