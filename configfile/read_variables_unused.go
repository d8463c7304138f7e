package configfile

import (
	"slices"
	"strings"

	"github.com/flagbind/flagbind"
	"github.com/flagbind/flagbind/internal/keys"
	"github.com/flagbind/flagbind/internal/model"
	"github.com/flagbind/flagbind/internal/prose"
	"github.com/flagbind/flagbind/internal/secret"
	"github.com/flagbind/flagbind/internal/stray"
	"github.com/flagbind/flagbind/internal/tag"
	"github.com/flagbind/flagbind/internal/tree"
)

// An unusedWarner warns of the lines of a .env file that set nothing, but seem
// meant for the program. Other programs may read the same file, so most get no warning.
type unusedWarner struct {
	*report
	root        *flagbind.CommandInfo
	envStem     string
	known       variables      // of all commands
	names       []string       // the keys of known, sorted
	collections []*model.Field // the lists and maps of all commands

	fileIsIdle bool // no line of the file has a use
}

func newUnusedWarner(r *report, root *flagbind.CommandInfo, envStem string) *unusedWarner {
	w := &unusedWarner{report: r, root: root, envStem: envStem, known: variables{}}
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
		if len(f.Name) > 1 && strings.HasSuffix(keys.Fold(name), keys.Fold(f.Name)) {
			return " (did you mean " + prose.Dashed(f.Name) + "?)"
		}
	}
	return ""
}
