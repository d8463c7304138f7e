package flagbind

import (
	"flag"
	"fmt"
	"os"

	"github.com/flagbind/flagbind/internal/prose"
	"github.com/flagbind/flagbind/internal/resolve"
	"github.com/flagbind/flagbind/internal/state"
	"github.com/flagbind/flagbind/internal/tag"
)

// Parse parses a command line, which should not include the program's name, and
// then calls [Binding.Resolve]. It accepts what [flag.FlagSet.Parse] does, and
// also clusters of shorthands, arguments and commands. If the FlagSet has been
// parsed before, Parse first returns the fields to their defaults.
//
// An error is printed to the FlagSet's output. Help is printed to standard
// output, unless [Output] or a redirected FlagSet says otherwise, and gives [flag.ErrHelp].
// The FlagSet's ErrorHandling then decides whether Parse returns the error,
// panics with it, or exits: with status 0 after help, 1 if that could not be written, and otherwise 2.
func (b *Binding) Parse(args []string) error {
	err := b.parse(args)
	if err == nil {
		return nil
	}
	switch b.root.fs.ErrorHandling() {
	case flag.ExitOnError:
		os.Exit(parseStatus(err))
	case flag.PanicOnError:
		panic(err)
	}
	return err
}

// parse is Parse up to the point where the ErrorHandling has its say.
func (b *Binding) parse(args []string) error {
	b.restart()
	b.reporter.Forget()
	err := b.config.Load(func() error { return b.readAndResolve(args) })
	b.failure = err
	if err != nil && err != flag.ErrHelp {
		b.printError(err)
		if help := describeHelpFlag(b.chosen); help != nil && !isOutputError(err) {
			fmt.Fprintf(b.root.fs.Output(), "Run '%s %s' for usage.\n",
				b.chosen.invocation(), prose.Dashed(help.Name))
		}
	}
	return err
}

func (b *Binding) readAndResolve(args []string) error {
	line := newLineReader(b, args)
	err := line.read()
	setArgs(b.root.fs, line.scanner.Leftover())
	if err != nil {
		return err
	}
	return b.Resolve()
}

func parseStatus(err error) int {
	switch {
	case err == flag.ErrHelp:
		return 0
	case isOutputError(err):
		return 1
	}
	return 2
}

// restart takes back what earlier command lines, variables and files have set.
// What fs.Set gave before the first line stays.
func (b *Binding) restart() {
	fs := b.root.fs
	hasResolved := b.resolved || b.failure != nil
	b.chosen = b.root
	b.scanned = true
	b.resolved = false

	if fs.Parsed() {
		resolve.Restart(&b.config, b.root.model, func(*state.Field) bool { return true })
		restartOtherStructs(fs)
	} else if hasResolved {
		resolve.Restart(&b.config, b.root.model, func(f *state.Field) bool { return f.Source != nil })
	}
}

// restartOtherStructs resets the flags of the other structs on fs, which are about to be set again too.
func restartOtherStructs(fs *flag.FlagSet) {
	fs.Visit(func(fl *flag.Flag) {
		v := ourValue(fl.Value)
		if v == nil || v.set.fs != fs || !v.field.OnCommandLine() {
			return
		}
		owner := v.field.Struct.Command
		resolve.Restart(v.field.Instance, owner, func(f *state.Field) bool {
			return f.Struct.Command == owner && f.OnCommandLine() && !f.Has(tag.Arg)
		})
	})
}
