package configfile

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/flagbind/flagbind"
	"github.com/flagbind/flagbind/internal/keys"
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

// matchVariables matches the names of a .env file, in any case, to the variables
// that the chosen commands read.
func matchVariables(path string, file *node, chosen *flagbind.CommandInfo) ([]flagbind.Entry, error) {
	known := map[string][]string{}
	for c := chosen; c != nil; c = c.Parent {
		for _, f := range append(slices.Clip(c.Args), c.Flags...) {
			known[strings.ToUpper(f.Env)] = append(known[strings.ToUpper(f.Env)], f.Env)
			if name := f.Env + "_FILE"; f.Secret && f.Env != "" {
				known[strings.ToUpper(name)] = append(known[strings.ToUpper(name)], name)
			}
		}
	}
	m := matcher{path: path}
	seen := map[string]int{}
	for _, p := range file.pairs {
		name, spellings := p.key, known[strings.ToUpper(p.key)]
		if len(spellings) == 0 {
			continue
		}
		if !slices.Contains(spellings, name) {
			name = spellings[0]
		}
		if first, ok := seen[name]; ok {
			m.repeated(p, first)
			continue
		}
		seen[name] = p.line
		m.entries = append(m.entries, flagbind.Entry{Env: name, Text: p.value.text, Origin: m.origin(p)})
	}
	return m.entries, errors.Join(m.errs...)
}

// A keyMatcher matches nested keys to flags.
type keyMatcher struct {
	matcher
	index      *index
	seen       map[*flagbind.FlagInfo]int
	secretLine int // of the latest secret
}

func matchKeys(path string, file *node, index *index) ([]flagbind.Entry, error) {
	if file.kind != table && file.kind != null {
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
		if first, ok := lines[p.key]; ok {
			m.repeated(p, first)
			continue
		}
		lines[p.key] = p.line
		path := append(slices.Clip(above), p.key)
		found, isSection := m.index.find(path)
		switch {
		case isSection && p.value.kind == table && (len(found) != 1 || found[0].Target.Shape != flagbind.ShapeMap):
			m.walk(p.value, path)
		case len(found) == 1:
			m.take(found[0].Target, p)
		case len(found) > 1:
			m.problem(p.line, "key %s could be %q or %q: spell it as one of them", keys.Quote(p.key), found[0].Name, found[1].Name)
		case isSection && p.value.kind == null:
		case isSection:
			m.problem(p.line, "key %s is a section: want keys under it, not a value", keys.Quote(p.key))
		default:
			m.unknown(p, above)
		}
	}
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
func (m *keyMatcher) take(f *flagbind.FlagInfo, p pair) {
	if first, ok := m.seen[f]; ok {
		m.repeated(p, first)
		return
	}
	if m.seen[f] = p.line; f.Secret {
		m.secretLine = p.line
	}
	e := flagbind.Entry{Flag: f, Text: p.value.text, Origin: m.origin(p)}
	switch p.value.kind {
	case null:
		return
	case list:
		e.List = make([]string, len(p.value.items))
		for i, item := range p.value.items {
			if item.kind != scalar {
				m.problem(p.line, "item %d of %s is null, a list or a table: want a single value", i+1, keys.Quote(p.key))
				return
			}
			e.List[i] = item.text
		}
	case table:
		if e.Map = m.readMap(f, p); e.Map == nil {
			return
		}
	}
	m.entries = append(m.entries, e)
}

// readMap returns the table that p holds, or nil after reporting a problem.
func (m *keyMatcher) readMap(f *flagbind.FlagInfo, p pair) map[string]string {
	pairs := p.value.pairs
	refuse := func(entry pair, problem string) map[string]string {
		key := "a key"
		if !f.Secret {
			key = "key " + keys.Quote(entry.key)
		}
		m.problem(entry.line, "%s of %s %s", key, keys.Quote(p.key), problem)
		return nil
	}
	values := make(map[string]string, len(pairs))
	for i, entry := range pairs {
		if values[entry.key] = entry.value.text; len(values) <= i {
			first := slices.IndexFunc(pairs, func(o pair) bool { return o.key == entry.key })
			return refuse(entry, fmt.Sprintf("is repeated: line %d has it too", pairs[first].line))
		}
		if k := entry.value.kind; k == list || k == table {
			return refuse(entry, "holds a list or a table: want a single value, and quotes around a key with a dot")
		}
	}
	for _, entry := range pairs {
		if entry.value.kind == null {
			delete(values, entry.key)
		}
	}
	return values
}
