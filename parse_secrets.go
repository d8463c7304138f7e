package flagbind

import (
	"flag"

	"github.com/flagbind/flagbind/internal/model"
	"github.com/flagbind/flagbind/internal/secret"
)

// eachField visits the fields of the program, and those of the other structs on its FlagSet.
func eachField(root *command, visit func(*model.Field)) {
	root.model.EachField(visit)
	root.fs.VisitAll(func(fl *flag.Flag) {
		if f := fieldOf(fl.Value); f != nil && f.Instance != root.config {
			visit(f.Field)
		}
	})
}

// secretNames returns the words that the secrets go by, those in elements included.
func secretNames(root *command) (names secret.Names) {
	eachField(root, func(f *model.Field) { f.AddSecretNames(&names) })
	return names
}

// redactorFor returns the Redactor for the words that c reads.
func redactorFor(c *command) secret.Redactor {
	r := secret.Redactor{Command: grammar{c}, Names: c.reporter.SecretNames()}
	eachField(c.root(), func(f *model.Field) {
		if f.HoldsSecret() {
			r.Secrets = f.AppendNames(r.Secrets)
			r.Secrets = f.AppendVariables(r.Secrets)
		}
	})
	return r
}
