package configfile

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/flagbind/flagbind"
	"github.com/flagbind/flagbind/internal/prose"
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
	m.problem(p.line, "key %s is repeated: line %d has it too", quoteKey(p.key), first)
}

func (m *matcher) origin(p pair) flagbind.Origin {
	return flagbind.Origin{Kind: flagbind.OriginFile, Name: m.path, Line: p.line}
}

// matchVariables matches the names of a .env file, in any case, to the variables that fields read.
func matchVariables(path string, file *node, root *flagbind.CommandInfo) ([]flagbind.Entry, error) {
	known := map[string][]string{}
	eachCommand(root, func(c *flagbind.CommandInfo) {
		for _, f := range append(slices.Clip(c.Args), c.Flags...) {
			known[strings.ToUpper(f.Env)] = append(known[strings.ToUpper(f.Env)], f.Env)
			if name := f.Env + "_FILE"; f.Secret && f.Env != "" {
				known[strings.ToUpper(name)] = append(known[strings.ToUpper(name)], name)
			}
		}
	})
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

// A keyMatcher matches nested keys to flags, by their folded paths.
type keyMatcher struct {
	matcher
	targets    map[string][]target
	sections   map[string]bool // what a path can start with
	names      []string        // the paths that may be suggested, unfolded
	seen       map[*flagbind.FlagInfo]int
	secretLine int // of the latest secret
}

// A target is one name of a flag, with the commands that it is under.
type target struct {
	commands []string
	name     string
	flag     *flagbind.FlagInfo
}

func matchKeys(path string, file *node, root *flagbind.CommandInfo) ([]flagbind.Entry, error) {
	if file.kind != table && file.kind != null {
		return nil, inFile(path, errors.New("want keys and values at the top level"))
	}
	m := keyMatcher{
		matcher: matcher{path: path},
		targets: map[string][]target{}, sections: map[string]bool{}, seen: map[*flagbind.FlagInfo]int{},
	}
	m.index(root, nil)
	m.walk(file, nil)
	return m.entries, errors.Join(m.errs...)
}

// fold drops what spellings of one key differ in: db-host, DB_HOST, dbHost and db.host fold alike.
func fold(keys ...string) string {
	return strings.Map(func(r rune) rune {
		if isJoiner(r) {
			return -1
		}
		return unicode.ToLower(r)
	}, strings.Join(keys, ""))
}

func isJoiner(r rune) bool { return r == '-' || r == '_' || r == '.' }

func (m *keyMatcher) index(c *flagbind.CommandInfo, commands []string) {
	commands = slices.Clip(commands)
	for _, f := range c.Flags {
		for _, name := range append([]string{f.Name}, f.Aliases...) {
			full := strings.Join(append(commands, name), ".")
			m.targets[fold(full)] = append(m.targets[fold(full)], target{commands, name, f})
			listed := !f.Hidden && !c.Hidden && f.Type != nil
			if listed {
				m.names = append(m.names, full)
			}
			for i, r := range full {
				if isJoiner(r) && !m.sections[fold(full[:i])] {
					if m.sections[fold(full[:i])] = true; listed {
						m.names = append(m.names, full[:i])
					}
				}
			}
		}
	}
	for _, sub := range c.Commands {
		full := strings.Join(append(commands, sub.Name), ".")
		if m.sections[fold(full)] = true; !sub.Hidden && !sub.Topic {
			m.names = append(m.names, full)
		}
		m.index(sub, append(commands, sub.Name))
	}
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
		keys := append(slices.Clip(above), p.key)
		found := m.find(keys)
		isSection := m.sections[fold(keys...)] && fold(p.key) != ""
		switch {
		case isSection && p.value.kind == table && (len(found) != 1 || found[0].flag.Shape != flagbind.ShapeMap):
			m.walk(p.value, keys)
		case len(found) == 1:
			m.take(found[0].flag, p)
		case len(found) > 1:
			m.problem(p.line, "key %s could be %q or %q: spell it as one of them", quoteKey(p.key), found[0].name, found[1].name)
		case isSection && p.value.kind == null:
		case isSection:
			m.problem(p.line, "key %s is a section: want keys under it, not a value", quoteKey(p.key))
		default:
			m.unknown(p, above)
		}
	}
}

// find returns the flags that keys could name. Where several fold alike, a
// command's flag wins if the keys nest under the command, and then exact spelling.
func (m *keyMatcher) find(keys []string) (found []target) {
	best := -1
	for _, t := range m.targets[fold(keys...)] {
		score := 2
		if n := len(t.commands); n > 0 {
			if score = 0; len(keys) > n && fold(keys[:n]...) == fold(t.commands...) {
				score = 2 + 2*n
			}
		}
		if strings.Join(keys[min(len(t.commands), len(keys)):], "-") == t.name {
			score++
		}
		if score > best {
			best, found = score, nil
		}
		if score == best && !slices.ContainsFunc(found, func(o target) bool { return o.flag == t.flag }) {
			found = append(found, t)
		}
	}
	return found
}

func (m *keyMatcher) unknown(p pair, above []string) {
	// Offer keys as they would be written at this level.
	var names []string
	prefix := fold(above...)
	for _, name := range m.names {
		for i, r := range "." + name {
			if isJoiner(r) && fold(name[:i]) == prefix {
				names = append(names, name[i:])
			}
		}
	}
	hint := prose.Suggest(p.key, names, strconv.Quote)
	if p.value.lender && hint == "" {
		return // it is there to hold an anchor
	}
	if p.line == m.secretLine && p.value.kind == null { // as in {token: a,b}
		m.problem(p.line, "%w", unknownKey("a key with no value follows a secret: put a value that holds a comma in quotes"))
		return
	}
	where := ""
	if len(above) > 0 {
		where = " under " + quoteKey(strings.Join(above, "."))
	}
	m.problem(p.line, "%w", unknownKey(fmt.Sprintf("unknown key %s%s%s", quoteKey(p.key), where, hint)))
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
				m.problem(p.line, "item %d of %s is null, a list or a table: want a single value", i+1, quoteKey(p.key))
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
			key = "key " + quoteKey(entry.key)
		}
		m.problem(entry.line, "%s of %s %s", key, quoteKey(p.key), problem)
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
