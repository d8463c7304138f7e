package configfile

import (
	"fmt"
	"slices"
	"strings"

	"github.com/flagbind/flagbind"
	"github.com/flagbind/flagbind/internal/door"
	"github.com/flagbind/flagbind/internal/keys"
	"github.com/flagbind/flagbind/internal/model"
	"github.com/flagbind/flagbind/internal/prose"
	"github.com/flagbind/flagbind/internal/secret"
	"github.com/flagbind/flagbind/internal/stray"
	"github.com/flagbind/flagbind/internal/tag"
	"github.com/flagbind/flagbind/internal/tree"
)

// A variableMatcher matches the names of one .env file, in any case, to the
// variables that the chosen commands read.
type variableMatcher struct {
	*report
	chosen     *flagbind.CommandInfo
	envStem    string
	ignored    ignored
	references *references
	referredTo map[string]bool // by this file, or by one above it
}

// match returns an entry for each line that is ours. AskedFor says that the user named the file.
func (m variableMatcher) match(top *tree.Node, askedFor bool) (entries []door.Entry) {
	known := variables{}
	var fields []*flagbind.FlagInfo
	for c := m.chosen; c != nil; c = c.Parent {
		known.add(c)
		fields = append(fields, c.Flags...)
	}
	isReplaced := func(f *flagbind.FlagInfo) bool { return !hasOption(f, tag.Merge) }
	merged := slices.DeleteFunc(slices.Clone(fields), isReplaced)
	keptOut := slices.DeleteFunc(fields, func(f *flagbind.FlagInfo) bool { return !isKeptFromFiles(f) })

	var unused []*tree.Node
	definesReference := false
	lines := map[string]int{} // of the variables so far
	for i := range top.Items {
		n := &top.Items[i]
		name, isKnown := known.spelling(n.Key)
		isPart := !isKnown && n.Kind != tree.Invalid && readerOf(name, merged) != nil
		if isPart {
			name = strings.ToUpper(name)
		}
		switch {
		case m.ignores(name):
		case n.Kind == tree.Invalid && known.hasAny(leadingWords(n.Key)):
			m.errorf(n.Line, "invalid .env: %s", n.Text)
			m.unread.All = true // A quote that is not closed may have taken further lines.
		case !isKnown && !isPart && m.referredTo[n.Key]:
			definesReference = true
		case !isKnown && !isPart:
			unused = append(unused, n)
		case readerOf(name, keptOut) != nil:
			m.refuseNoFile(n.Line, fieldOf(readerOf(name, keptOut)))
		case lines[name] > 0:
			m.repeated(n, lines[name])
		default:
			lines[name] = n.Line
			m.checkQuotes(n, "env")
			entries = append(entries, m.entry(name, n, isPart))
		}
	}

	if unused != nil {
		w := newUnusedWarner(m.report, m.chosen, m.envStem)
		w.fileIsIdle = entries == nil && m.errs == nil && !definesReference
		w.warnOf(unused, askedFor)
	}
	return entries
}

// entry returns the entry for a line. IsPart says that its name goes on from that of a merged field.
func (m variableMatcher) entry(name string, n *tree.Node, isPart bool) door.Entry {
	e := door.Entry{
		Name:     name,
		Value:    n,
		Origin:   m.origin(n),
		Expander: m.references.expander(n.Line, true), // Its field may hold a secret.
	}
	if isPart && !m.referredTo[n.Key] {
		e.Unread = func() {
			const message = "no setting reads the variable %s: it can set a part only of an entry that exists"
			m.warnOfDoubt(n.Line, fmt.Sprintf(message, prose.Clip(m.host.Secrets().CutName(name, secret.HasValue(n)), 64)))
		}
	}
	return e
}

// readerOf returns the one of flags that reads a variable or, if it is merged, may read it as a part.
func readerOf(name string, flags []*flagbind.FlagInfo) *flagbind.FlagInfo {
	for _, f := range flags {
		isPart := hasOption(f, tag.Merge) && fieldOf(f).MayHavePart(strings.ToUpper(name))
		if isPart || slices.Contains(variablesOf(f), name) {
			return f
		}
	}
	return nil
}

// variablesOf returns all that a flag or an argument reads, those of its old names too.
func variablesOf(f *flagbind.FlagInfo) []string {
	if f.Env == "" {
		return nil
	}
	return fieldOf(f).AllVariables()
}

// ignores reports whether Ignore has the name, with or without the prefix.
func (m variableMatcher) ignores(name string) bool {
	return m.ignored.covers([]string{name}) || m.ignored.covers([]string{strings.TrimPrefix(name, m.envStem)})
}

// leadingWords returns the first few words of a line, in upper case: those that
// may be a name, as in "set NAME: 1".
func leadingWords(line string) []string {
	const longest, most = 200, 3
	start := strings.ToUpper(line[:min(len(line), longest)])
	words := strings.FieldsFunc(start, func(r rune) bool { return strings.ContainsRune(" \t:\"'$", r) })
	return words[:min(len(words), most)]
}

// variables holds the spellings of the variables that fields read, by their upper case.
type variables map[string][]string

func (known variables) add(c *flagbind.CommandInfo) {
	for _, f := range append(slices.Clip(c.Args), c.Flags...) {
		for _, name := range variablesOf(f) {
			upper := strings.ToUpper(name)
			known[upper] = append(known[upper], name)
		}
	}
}

// addAll adds those of c and of the commands below it.
func (known variables) addAll(c *flagbind.CommandInfo) {
	known.add(c.Open())
	for _, sub := range c.Commands {
		known.addAll(sub)
	}
}

// spelling returns a name as a field declares it, if one does.
func (known variables) spelling(name string) (string, bool) {
	spellings := known[strings.ToUpper(name)]
	if spellings == nil || slices.Contains(spellings, name) {
		return name, spellings != nil
	}
	return spellings[0], true
}

func (known variables) hasAny(upperNames []string) bool {
	return slices.ContainsFunc(upperNames, func(name string) bool { return known[name] != nil })
}

// An unusedWarner warns of the lines of a .env file that set nothing, but seem
// meant for the program. Other programs may read the same file, so most get no warning.
type unusedWarner struct {
	*report
	root        *flagbind.CommandInfo
	program     stray.Program
	envStem     string
	known       variables      // of all commands
	names       []string       // the keys of known, sorted
	collections []*model.Field // the lists and maps of all commands

	fileIsIdle bool // no line of the file has a use
}

func newUnusedWarner(r *report, chosen *flagbind.CommandInfo, envStem string) *unusedWarner {
	root := rootOf(chosen)
	w := &unusedWarner{report: r, root: root, envStem: envStem, known: variables{}}
	w.program = stray.Program{Stem: envStem, Chosen: commandOf(chosen).Fields()}
	w.known.addAll(root)
	for name := range w.known {
		w.names = append(w.names, name)
	}
	slices.Sort(w.names)
	commandOf(root).EachField(func(f *model.Field) {
		if f.Codec.Item != nil {
			w.collections = append(w.collections, f)
		}
	})
	return w
}

// warnOf goes through the unused lines. AskedFor says that the user named the file.
func (w *unusedWarner) warnOf(lines []*tree.Node, askedFor bool) {
	warnings := 0
	for i := 0; i < len(lines) && warnings < maxProblems; i++ {
		name := nameOn(lines[i])
		if w.known[name] != nil || w.isPartForAnother(name) { // The line is for another command.
			w.fileIsIdle = false
			continue
		}
		if meant, isOurs := w.guess(name, lines[i], i); isOurs {
			hint := w.hint(name, meant)
			if !prose.OneEditApart(name, meant) {
				name = w.host.Secrets().CutName(name, lines[i].Kind != tree.Invalid && secret.HasValue(lines[i]))
			}
			w.warnf(lines[i].Line, "no setting reads the variable %s%s", prose.Clip(name, 64), hint)
			warnings++
		}
	}
	if warnings > 0 {
		return
	}

	const nothing = "this line sets nothing, nor does any other"
	if first := lines[0]; len(w.known) == 0 {
		w.warnf(first.Line, "%s: the program reads no variables%s", nothing, w.flagHint(first.Key))
	} else if w.fileIsIdle && askedFor {
		w.warnf(first.Line, "%s: want variables such as %s", nothing, w.known[w.names[0]][0])
	}
}

// isPartForAnother reports whether a variable may be for a part of a merged field of any command.
func (w *unusedWarner) isPartForAnother(name string) bool {
	return slices.ContainsFunc(w.collections, func(f *model.Field) bool { return f.Has(tag.Merge) && f.MayHavePart(name) })
}

// nameOn returns a line's name in upper case. Of an Invalid line, that is its first word.
func nameOn(line *tree.Node) string {
	if line.Kind != tree.Invalid {
		return strings.ToUpper(line.Key)
	}
	if words := leadingWords(line.Key); len(words) > 0 {
		return words[0]
	}
	return ""
}

// guess reports whether the name on the unused line with the given index seems meant
// for the program, and returns the variable that it is likely to stand for, or "".
func (w *unusedWarner) guess(name string, line *tree.Node, index int) (meant string, isOurs bool) {
	const mostCompared = 1000 // lines, each with every name
	switch {
	case w.envStem != "" && strings.HasPrefix(name, w.envStem):
		return w.nearest(name), true
	case line.Kind == tree.Invalid: // Without the prefix, its first word could be a secret.
		return "", false
	case w.fileIsIdle && w.known[w.envStem+name] != nil:
		return w.envStem + name, true
	case index >= mostCompared || len(name) <= 3:
		return "", false
	}
	for _, ours := range w.names {
		if prose.OneEditApart(name, ours) {
			return ours, true
		}
	}
	return "", false
}

// nearest compares names without the prefix, which would make any two look alike.
func (w *unusedWarner) nearest(name string) string {
	var endings []string
	for _, ours := range w.names {
		if ending, ok := strings.CutPrefix(ours, w.envStem); ok {
			endings = append(endings, ending)
		}
	}
	if ending := prose.Nearest(strings.TrimPrefix(name, w.envStem), endings); ending != "" {
		return w.envStem + ending
	}
	return ""
}

func (w *unusedWarner) hint(name, meant string) string {
	if hint := w.program.SureHint(name); hint != "" {
		return hint
	}
	for _, f := range w.collections {
		if f.MayHavePart(name) && !prose.OneEditApart(name, meant) {
			return stray.NeedsMerge(f)
		}
	}
	if meant == "" {
		return ""
	}
	return " (did you mean " + w.known[meant][0] + "?)"
}

// flagHint offers the flag that a variable's name ends like.
func (w *unusedWarner) flagHint(name string) string {
	for _, f := range w.root.Flags {
		if len(f.Name) > 1 && !f.NoFlag && strings.HasSuffix(keys.Fold(name), keys.Fold(f.Name)) {
			return " (did you mean " + prose.Dashed(f.Name) + "?)"
		}
	}
	return ""
}
