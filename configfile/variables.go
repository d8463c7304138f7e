package configfile

import (
	"fmt"
	"slices"
	"strings"

	"github.com/flagbind/flagbind"
	"github.com/flagbind/flagbind/internal/keys"
	"github.com/flagbind/flagbind/internal/prose"
)

// variables holds the spellings of the variables that fields read, by their upper case.
type variables map[string][]string

func (known variables) add(c *flagbind.CommandInfo) {
	for _, f := range append(slices.Clip(c.Args), c.Flags...) {
		for _, name := range append([]string{f.Env}, f.Variables...) {
			if name != "" {
				known[strings.ToUpper(name)] = append(known[strings.ToUpper(name)], name)
			}
		}
	}
}

func (known variables) addAll(c *flagbind.CommandInfo) {
	known.add(c.Open())
	for _, sub := range c.Commands {
		known.addAll(sub)
	}
}

// matchVariables matches the names of a .env file, in any case, to the variables
// that the chosen commands read. Named says that the user asked for the file.
func (m *matcher) matchVariables(file *node, named bool) {
	known, seen, unused := variables{}, map[string]int{}, []pair(nil)
	for c := m.chosen; c != nil; c = c.Parent {
		known.add(c)
	}
	for _, p := range file.pairs {
		name, spellings := p.key, known[strings.ToUpper(p.key)]
		if spellings != nil && !slices.Contains(spellings, name) {
			name = spellings[0]
		}
		switch first, repeated := seen[name]; {
		case m.ignores([]string{name}), m.ignores([]string{strings.TrimPrefix(name, m.host.EnvStem)}):
		case p.value.kind == broken && slices.ContainsFunc(wordsOf(p.key), func(word string) bool { return known[word] != nil }):
			m.problem(p.line, "invalid .env: %s", p.value.text)
		case spellings == nil:
			unused = append(unused, p)
		case repeated:
			m.repeated(p, first)
		default:
			seen[name] = p.line
			if text, err := m.expand(p.value.text, true); err != nil {
				m.problem(p.line, "%s: %w", name, err)
			} else {
				m.entries = append(m.entries, flagbind.Entry{Env: name, Text: text, Origin: m.origin(p)})
			}
		}
	}
	if unused != nil {
		m.warnOfUnused(unused, m.entries == nil && m.errs == nil, named)
	}
}

// wordsOf returns the first few words of a line, in upper case: those that may be a name, as in "set NAME: 1".
func wordsOf(line string) []string {
	const longest = 200
	words := strings.FieldsFunc(strings.ToUpper(line[:min(len(line), longest)]), func(r rune) bool { return strings.ContainsRune(" \t:\"'$", r) })
	return words[:min(len(words), 3)]
}

// warnOfUnused warns of the unused lines of a .env file that seem meant for the
// program. Idle says that no line was used, and named that the user asked for the file.
func (m *matcher) warnOfUnused(unused []pair, idle, named bool) {
	host, root := m.host, m.root
	known, warnings := variables{}, 0
	known.addAll(root)
	var names []string
	for name := range known {
		names = append(names, name)
	}
	slices.Sort(names)
	warn := func(line int, text string) {
		m.warn(line, "%s", text)
		warnings++
	}
	for i, p := range unused {
		name, meant := strings.ToUpper(p.key), ""
		if p.value.kind == broken { // only a first word with the prefix is sure to be a name, and no secret
			name = append(wordsOf(p.key), "")[0]
		}
		const mostCompared = 1000 // lines, each with every name
		switch {
		case known[name] != nil: // it is for another command
			idle = false
			continue
		case warnings == maxProblems:
			return
		case host.EnvStem != "" && strings.HasPrefix(name, host.EnvStem):
			meant = nearestVariable(host.EnvStem, name, names)
		case p.value.kind == broken:
			continue
		case idle && known[host.EnvStem+name] != nil:
			meant = host.EnvStem + name
		case i < mostCompared && len(name) > 3:
			j := slices.IndexFunc(names, func(ours string) bool { return prose.OneEditApart(name, ours) })
			if j < 0 {
				continue
			}
			meant = names[j]
		default:
			continue
		}
		if meant != "" {
			meant = " (did you mean " + known[meant][0] + "?)"
		}
		warn(p.line, fmt.Sprintf("no setting reads the variable %s%s", prose.Clip(name, 64), meant))
	}
	if warnings == 0 && len(known) == 0 {
		warn(unused[0].line, "this line sets nothing, nor does any other: the program reads no variables"+flagHint(root, unused[0]))
	} else if warnings == 0 && idle && named {
		warn(unused[0].line, "this line sets nothing, nor does any other: want variables such as "+known[names[0]][0])
	}
}

// nearestVariable compares names without the stem, which would make any two look alike.
func nearestVariable(stem, name string, names []string) string {
	var bare []string
	for _, ours := range names {
		if rest, ok := strings.CutPrefix(ours, stem); ok {
			bare = append(bare, rest)
		}
	}
	if nearest := prose.Nearest(strings.TrimPrefix(name, stem), bare); nearest != "" {
		return stem + nearest
	}
	return ""
}

// flagHint offers the flag that a variable's name ends like.
func flagHint(root *flagbind.CommandInfo, p pair) string {
	for _, f := range root.Flags {
		if len(f.Name) > 1 && strings.HasSuffix(keys.Fold(p.key), keys.Fold(f.Name)) {
			return " (did you mean " + prose.Dashed(f.Name) + "?)"
		}
	}
	return ""
}
