package flagbind

import (
	"os"
	"strings"

	"github.com/flagbind/flagbind/internal/model"
	"github.com/flagbind/flagbind/internal/resolve"
	"github.com/flagbind/flagbind/internal/stray"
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

// warnOfStrayVariables warns of those with the EnvPrefix that set nothing, but seem meant to.
func (b *Binding) warnOfStrayVariables(run *resolve.Run) {
	var unread []stray.Variable
	for _, pair := range os.Environ() {
		name, _, _ := strings.Cut(pair, "=")
		if strings.HasPrefix(name, b.opts.envStem) && !b.variablesRead[name] {
			unread = append(unread, stray.Variable{Name: name, Text: b.opts.getenv(name)})
		}
	}
	if unread == nil {
		return
	}

	program := stray.Program{
		Stem:      b.opts.envStem,
		Chosen:    b.chosen.model.Fields(),
		HasFailed: run.HasFailed(),
	}
	eachField(b.root, func(f *model.Field) { program.Known = append(program.Known, f.AllVariables()...) })
	for _, warning := range program.Warnings(unread) {
		b.reporter.WarnOnce(warning, warning)
	}
}
