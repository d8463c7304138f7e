package flagbind

import (
	"flag"

	"github.com/flagbind/flagbind/internal/secret"
)

// install puts the program's own flags, and its help, on the FlagSet.
func (b *Binding) install() {
	fs := b.root.fs
	if b.opts.stderr != nil {
		fs.SetOutput(b.opts.stderr)
	}

	b.reporter.FindSecrets = func() secret.Names { return secretNames(b.root) }
	b.root.register()
	for _, a := range b.opts.actions {
		a.binding = b
		fs.Var(a, a.name, a.usage)
	}
	for _, c := range b.foreign { // The other library needs all their flags at once.
		c.register()
	}

	if fs != flag.CommandLine {
		fs.Usage = b.printUsage
		return
	}
	flag.Usage = b.printUsage
	// The program may have replaced CommandLine with a FlagSet that does not call flag.Usage.
	fs.Usage = func() { flag.Usage() }
}
