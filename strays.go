package flagbind

import (
	"flag"
	"os"
	"slices"
	"strings"

	"github.com/flagbind/flagbind/internal/keys"
	"github.com/flagbind/flagbind/internal/model"
	"github.com/flagbind/flagbind/internal/prose"
	"github.com/flagbind/flagbind/internal/tag"
)

// lookupEnv reads a variable, and notes that it is no stray.
func (b *Binding) lookupEnv(name string) (string, bool) {
	text, set := b.opts.lookupEnv(name)
	if set && b.opts.envStem != "" && strings.HasPrefix(name, b.opts.envStem) {
		if b.variablesRead == nil {
			b.variablesRead = map[string]bool{}
		}
		b.variablesRead[name] = true
	}
	return text, set
}

// warnOfStrayVariables warns of those with the EnvPrefix that set nothing, but seem meant
// to. Any others may be a platform's, such as the APP_SERVICE_HOST of Kubernetes.
func (b *Binding) warnOfStrayVariables() {
	if b.opts.envStem == "" {
		return
	}
	var known []string
	for _, pair := range os.Environ() {
		name, _, _ := strings.Cut(pair, "=")
		if !strings.HasPrefix(name, b.opts.envStem) || b.variablesRead[name] || b.opts.getenv(name) == "" {
			continue
		}
		if known == nil {
			known = b.knownVariables()
		}
		if slices.Contains(known, name) {
			continue
		}
		if hint := b.hintForStray(name); hint != "" {
			b.reporter.WarnOnce("$"+name, "no setting reads the variable "+prose.Clip(name, 64)+hint)
		}
	}
}

// knownVariables returns those of all commands, and of the other structs on the FlagSet.
func (b *Binding) knownVariables() (names []string) {
	add := func(f *model.Field) { names = append(names, f.AllVariables()...) }
	b.root.model.EachField(add)
	b.root.fs.VisitAll(func(fl *flag.Flag) {
		if f := fieldOf(fl.Value); f != nil && f.Instance != &b.config {
			add(f.Field)
		}
	})
	return names
}

// hintForStray returns the end of the warning for a variable that sets nothing, or "" if it gets none.
func (b *Binding) hintForStray(name string) (hint string) {
	stem := b.opts.envStem
	for _, f := range b.chosen.model.Fields() {
		switch {
		case !strings.HasPrefix(f.Variable, stem):
		case isSlipOf(name[len(stem):], f.Variable[len(stem):]):
			return " (did you mean " + f.Variable + "?)"
		case !f.MayHavePart(name):
		case f.Has(tag.Merge):
			hint = ": it can set a part only of an entry that " + f.Label() + " has"
		default:
			hint = ": " + f.Variable + " sets " + f.Label() + " as a whole"
		}
	}
	return hint
}

// isSlipOf reports whether a name is one typing mistake from another. Short names all are.
func isSlipOf(name, ours string) bool {
	return keys.Alike(name, ours) || len(ours) > 3 && prose.OneEditApart(name, ours)
}
