package flagbind

import (
	"flag"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"

	"github.com/flagbind/flagbind/internal/prose"
)

// Parse parses a command line, which should not include the program's name, and
// then calls [Binding.Resolve]. It accepts what [flag.FlagSet.Parse] does, and
// also clusters of shorthands, arguments and commands. If the FlagSet has been
// parsed before, Parse first returns the fields to their defaults.
//
// An error is printed to the FlagSet's output. Help is printed to standard
// output, unless the FlagSet's output was redirected, and gives [flag.ErrHelp].
// The FlagSet's ErrorHandling then decides whether Parse returns the error,
// panics with it, or exits: with status 0 after help, and otherwise 2.
func (b *Binding) Parse(args []string) error {
	fs := b.root.fs
	b.chosen, b.scanned, b.withdrawn = b.root, true, nil
	if again := fs.Parsed(); again || b.resolved {
		b.forget(func(f *field) bool { return again || f.source != nil })
	}
	if fs.Parsed() {
		// The flags of other structs on the FlagSet are about to be set again too.
		onLine := func(f *field) bool { return f.onCommandLine() && !f.has(tagArg) && f.scope.cmd.fs == fs }
		fs.Visit(func(fl *flag.Flag) {
			if f := fieldOf(fl.Value); f != nil && onLine(f) {
				f.scope.cmd.binding.forget(onLine)
			}
		})
	}
	s := scanner{Binding: b, words: args}
	err := s.scan()
	setArgs(fs, s.leftover())
	if err == nil {
		err = b.Resolve()
	}
	if b.failure = err; err == nil {
		return nil
	}
	status := 0
	if err != flag.ErrHelp {
		status = 2
		b.printError(err)
	}
	switch fs.ErrorHandling() {
	case flag.ExitOnError:
		os.Exit(status)
	case flag.PanicOnError:
		panic(err)
	}
	return err
}

// forget returns the fields that match to their defaults, and the pointers that
// only they had allocated to nil.
func (b *Binding) forget(match func(*field) bool) {
	b.root.eachCommand(func(c *command) { c.scope.detach() })
	b.root.eachField(func(f *field) {
		if f.given && match(f) {
			f.reset()
		} else if f.given {
			f.scope.attach()
		}
	})
	b.chosen.scope.attach()
}

// setArgs marks fs as parsed, with args left over.
func setArgs(fs *flag.FlagSet, args []string) {
	_ = fs.Parse(append([]string{"--"}, args...)) // nothing after -- can fail
}

func (b *Binding) printError(err error) {
	var out strings.Builder
	path := b.chosen.path()
	for _, line := range strings.Split(err.Error(), "\n") {
		fmt.Fprintf(&out, "%s: %s\n", path, line)
	}
	if help := b.chosen.describeHelpFlag(); help != nil {
		fmt.Fprintf(&out, "Run '%s %s' for usage.\n", b.chosen.invocation(), prose.Dashed(help.Name))
	}
	fmt.Fprint(b.root.fs.Output(), out.String())
}

// warnDeprecated warns of a flag or a command, known by its tags, the first time it is used.
func (b *Binding) warnDeprecated(t *tags, what string) {
	if slices.Contains(b.warned, t) {
		return
	}
	b.warned = append(b.warned, t)
	advice := t.text(tagDeprecated)
	if advice != "" {
		advice = ": " + advice
	}
	fmt.Fprintf(b.root.fs.Output(), "%s: warning: %s is deprecated%s\n", b.root.path(), what, advice)
}

// stdout returns where text that the user asked for goes.
func (b *Binding) stdout() io.Writer {
	if w := b.root.fs.Output(); w != io.Writer(os.Stderr) {
		return w
	}
	return os.Stdout
}

// A helpOutput is the FlagSet's output while Parse calls fs.Usage. Of several
// Bindings on a FlagSet the last owns that function, and this tells it whose
// help was asked for.
type helpOutput struct {
	io.Writer
	asker *Binding
}

// showHelp prints the help of c and returns flag.ErrHelp.
func (b *Binding) showHelp(c *command) error {
	fs := b.root.fs
	if c != b.root || fs.Usage == nil {
		fmt.Fprint(b.stdout(), c.usage())
		return flag.ErrHelp
	}
	previous := fs.Output()
	if previous == io.Writer(os.Stderr) {
		previous = nil // go on following os.Stderr
	}
	defer fs.SetOutput(previous)
	fs.SetOutput(helpOutput{b.stdout(), b})
	fs.Usage()
	return flag.ErrHelp
}

// printUsage is the function that Bind installs as fs.Usage.
func (b *Binding) printUsage() {
	w := b.root.fs.Output()
	if help, ok := w.(helpOutput); ok {
		b = help.asker
	}
	fmt.Fprint(w, b.root.usage())
}
