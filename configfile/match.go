package configfile

import (
	"errors"
	"flag"
	"fmt"
	"reflect"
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
	*loader
	path    string
	entries []flagbind.Entry
	errs    []error

	ini        bool                       // a key may repeat, and a section be only a heading
	seen       map[*flagbind.FlagInfo]int // the index of each flag's entry
	headings   int
	secretLine int // of the latest secret
}

func (m *matcher) problem(line int, format string, args ...any) {
	switch {
	case len(m.errs) < maxProblems:
		m.errs = append(m.errs, inFile(m.path, errorAt(line, format, args...)))
	case len(m.errs) == maxProblems:
		m.errs = append(m.errs, inFile(m.path, errorAt(line, "more problems follow from here")))
	}
}

func (m *matcher) warn(line int, format string, args ...any) {
	m.host.Warn(inFile(m.path, errorAt(line, format, args...)).Error())
}

func (m *matcher) repeated(p pair, first int) {
	m.problem(p.line, "key %s is repeated: line %d has it too", keys.Quote(p.key), first)
}

func (m *matcher) origin(p pair) flagbind.Origin {
	return flagbind.Origin{Kind: flagbind.OriginFile, Name: m.path, Line: p.line}
}

// matchKeys matches nested keys to flags.
func (m *matcher) matchKeys(file *node, ini bool) {
	if file.kind == scalar && isGlued(file.text) {
		m.problem(file.line, "want keys and values at the top level, with a space after each colon")
		return
	} else if file.kind != table && file.kind != null {
		m.errs = append(m.errs, inFile(m.path, errors.New("want keys and values at the top level")))
		return
	}
	if m.index == nil {
		m.index = newIndex(m.root, m.Ignore)
	}
	size := min(len(file.pairs), len(m.root.Flags))
	m.ini, m.seen, m.entries = ini, make(map[*flagbind.FlagInfo]int, size), make([]flagbind.Entry, 0, size)
	m.walk(file, nil)
}

func (m *matcher) walk(t *node, above []string) {
	lines := map[string]int{}
	for i := 0; i < len(t.pairs) && len(m.errs) <= maxProblems; i++ {
		p := t.pairs[i]
		path := append(slices.Clip(above), p.key)
		found, isSection := m.index.find(path)
		nests := isSection && p.value.kind == table
		if m.ignores(path) || m.index.table.IsDisabled(p.key) || keys.IsForeign(p.key) && found == nil && !nests {
			continue
		}
		if first, ok := lines[p.key]; ok && !m.ini {
			m.repeated(p, first)
			continue
		}
		switch lines[p.key] = p.line; {
		case nests && !m.takesTable(found, p.value, path):
			m.walk(p.value, path)
		case m.ini && p.value.kind == table && above == nil && !m.takesTable(found, p.value, path):
			m.heading(p)
		case len(found) == 1:
			m.take(found[0].Target, p, path)
		case len(found) > 1:
			m.problem(p.line, "key %s could be %q or %q: spell it as one of them", keys.Quote(p.key), found[0].Name, found[1].Name)
		case isSection:
			m.notASection(p)
		default:
			m.unknown(p, above)
		}
	}
}

// takesTable decides between a flag and a section that have the same key. A map's
// own name wins. Its path does only if the table would make no sense as the section,
// and so does a list of structs, of which a section of an INI file is one.
func (m *matcher) takesTable(found []*name, t *node, path []string) bool {
	if len(found) != 1 {
		return false
	}
	isMap := found[0].Target.Shape == flagbind.ShapeMap
	if !isMap && !(m.ini && found[0].Target.Shape == flagbind.ShapeList && found[0].Target.Separator == "") {
		return false
	}
	return isMap && !found[0].Path || !m.index.table.IsSection(path) || slices.ContainsFunc(t.pairs, func(p pair) bool {
		found, isSection := m.index.find(append(slices.Clip(path), p.key))
		return found == nil && !isSection
	})
}

// heading reads a section of an INI file that names nothing of ours.
func (m *matcher) heading(p pair) {
	if m.headings++; m.headings <= maxProblems {
		if near := m.index.table.NearSection(p.key); near != "" {
			m.warn(p.line, "section %s is taken as a mere heading (did you mean %q?)", keys.Quote(p.key), near)
		}
	}
	m.walk(p.value, nil)
}

func (m *matcher) notASection(p pair) {
	switch key := keys.Quote(p.key); {
	case p.value.kind == null:
	case p.value.kind == list:
		m.problem(p.line, "key %s is a section: want keys under it, not a list of tables or values", key)
	case isGlued(p.value.text):
		m.problem(max(p.value.line, p.line), "key %s is a section: want keys under it, with a space after each colon", key)
	default:
		m.problem(p.line, "key %s is a section: want keys under it, not a value", key)
	}
}

func (m *matcher) unknown(p pair, above []string) {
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
func (m *matcher) take(f *flagbind.FlagInfo, p pair, path []string) {
	at, seen := m.seen[f]
	if seen && !(m.ini && repeats(f)) {
		m.repeated(p, m.entries[at].Origin.Line)
		return
	}
	if f.Secret {
		m.secretLine = p.line
	}
	value := &tree.Node{Key: prose.Clip(strings.Join(path, "."), 200)}
	if !m.convert(value, p, path, f) {
		value.Kind = tree.Null
	}
	if !seen {
		m.seen[f], m.entries = len(m.entries), append(m.entries, flagbind.Entry{Flag: f, Value: value, Origin: m.origin(p)})
		return
	}
	first := m.entries[at].Value.(*tree.Node)
	*first = tree.Node{Kind: tree.Repeated, Key: first.Key, Line: first.Line, Items: append(first.Uses(), value.Uses()...)}
}

// repeats reports whether a flag gathers its uses, as a flag.Value that is a slice or a map is taken to.
func repeats(f *flagbind.FlagInfo) bool {
	if f.Shape == flagbind.ShapeList || f.Shape == flagbind.ShapeMap {
		return true
	}
	return f.Type != nil && (f.Type.Kind() == reflect.Slice || f.Type.Kind() == reflect.Map) &&
		reflect.PointerTo(f.Type).Implements(reflect.TypeOf((*flag.Value)(nil)).Elem())
}

// convert makes dst of the value of p, which is for f. It returns false after a problem.
func (m *matcher) convert(dst *tree.Node, p pair, path []string, f *flagbind.FlagInfo) bool {
	n := p.value
	switch dst.Line = p.line; n.kind {
	case scalar:
		var err error
		dst.Kind = max(n.typed, tree.Text)
		if dst.Text, err = m.expand(n.text, holdsSecret(f)); err != nil { // it matters only if the value is used
			dst.Kind, dst.Text = tree.Invalid, err.Error()
		}
	case list:
		dst.Kind, dst.Items = tree.List, make([]tree.Node, len(n.items))
		for i, item := range n.items {
			if !m.convert(&dst.Items[i], pair{p.key, max(item.line, p.line), item}, path, f) {
				return false
			}
		}
	case table:
		if m.ini {
			dst.Kind, dst.Items = tree.Repeated, []tree.Node{{Line: p.line}}
			dst = &dst.Items[0]
		}
		return m.convertTable(dst, p, path, f)
	}
	return true
}

func (m *matcher) convertTable(dst *tree.Node, p pair, path []string, f *flagbind.FlagInfo) bool {
	dst.Kind, dst.Items = tree.Table, make([]tree.Node, 0, len(p.value.pairs))
	lines := make(map[string]int, len(p.value.pairs))
	for _, member := range p.value.pairs {
		below := path
		if len(m.ignored) > 0 {
			if below = append(slices.Clip(path), member.key); m.ignores(below) {
				continue
			}
		}
		if first, ok := lines[member.key]; ok && !m.ini {
			key := "a key"
			if !f.Secret {
				key = "key " + keys.Quote(member.key)
			}
			m.problem(member.line, "%s of %s is repeated: line %d has it too", key, keys.Quote(p.key), first)
			return false
		}
		lines[member.key], dst.Items = member.line, append(dst.Items, tree.Node{Key: member.key})
		if !m.convert(&dst.Items[len(dst.Items)-1], member, below, f) {
			return false
		}
	}
	return true
}

func holdsSecret(f *flagbind.FlagInfo) bool {
	return f.Secret || slices.ContainsFunc(f.Fields, holdsSecret)
}
