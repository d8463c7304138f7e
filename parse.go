package flagbind

import (
	"flag"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/flagbind/flagbind/internal/argv"
	"github.com/flagbind/flagbind/internal/door"
	"github.com/flagbind/flagbind/internal/prose"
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
// panics with it, or exits: with status 0 after help, and otherwise 2.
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
	leftover, err := b.scan(args, false)
	if setArgs(b.root.fs, leftover); err == nil {
		err = b.Resolve()
	}
	if b.failure = err; err != nil && err != flag.ErrHelp {
		text := b.errorText(err)
		if help := describeHelpFlag(b.chosen); help != nil {
			text += "Run '" + b.chosen.invocation() + " " + prose.Dashed(help.Name) + "' for usage.\n"
		}
		fmt.Fprint(b.root.fs.Output(), text)
	}
	return err
}

func parseStatus(err error) int {
	if err == flag.ErrHelp {
		return 0
	}
	return 2
}

// restart takes back what earlier command lines, variables and files have set.
// What fs.Set gave before the first line stays.
func (b *Binding) restart() {
	fs, used := b.root.fs, b.settled || b.failure != nil
	b.chosen, b.scanned, b.settled = b.root, true, false
	if fs.Parsed() || used {
		b.root.restart(func(f *field) bool { return fs.Parsed() || f.source != nil })
	}
	if !fs.Parsed() {
		return
	}
	// The flags of other structs on the FlagSet are about to be set again too.
	onLine := func(f *field) bool { return f.onCommandLine() && !f.has(tag.Arg) && f.site.cmd.fs == fs }
	fs.Visit(func(fl *flag.Flag) {
		if f := fieldOf(fl.Value); f != nil && onLine(f) {
			f.site.cmd.restart(onLine)
		}
	})
}

// setArgs marks fs as parsed, with args left over.
func setArgs(fs *flag.FlagSet, args []string) {
	_ = fs.Parse(append([]string{"--"}, args...)) // nothing after -- can fail
}

// scan acts on the steps of a command line, up to its first mistake.
// If literal is set, all the words are arguments.
func (b *Binding) scan(words []string, literal bool) (leftover []string, err error) {
	var s *argv.Scanner
	s = argv.NewScanner(b.root, words, func(step argv.Step) error {
		switch c := step.Command.(*command); step.Kind {
		case argv.SetFlag:
			return setFlag(c, step, s.Words)
		case argv.SetArg:
			if err := c.args[step.Arg].use(step.Value); err != nil {
				return mistake{step, c}.refusedArg(err)
			}
			mistake{step, c}.veil(c.args[step.Arg])
			return nil
		case argv.Enter:
			b.choose(c)
			return nil
		case argv.Help:
			return b.showHelp(c)
		case argv.CommandAsArg:
			b.warn(mistake{step, c}.shadowed(b.chosen))
			return nil
		default:
			return mistake{step, c}.explain()
		}
	})
	s.Literal = literal
	if err = s.Scan(); err == nil {
		err = s.Finish()
	}
	return s.Leftover(), err
}

func setFlag(c *command, step argv.Step, rest []string) error {
	fl, fs := c.lookup(step.Name)
	a, isAction := fl.Value.(*action)
	if isAction {
		a.inParse = true
		defer func() { a.inParse = false }()
		setArgs(fs, rest) // as fs.Parse has them while it sets a flag
	}
	text := step.Value
	if f := fieldOf(fl.Value); f != nil && f.has(tag.Bare) && !step.Alone && text == "true" {
		text = door.LiteralTrue
	}
	// Going through the FlagSet is what makes Visit and NFlag work.
	err := fs.Set(step.Name, text)
	if err == nil || isAction && err == flag.ErrHelp {
		return err
	}
	return mistake{step, c}.refusedFlag(fl, err)
}

// choose makes c the command that is resolved and run.
func (b *Binding) choose(c *command) {
	b.chosen = c
	c.register()
	c.site.Attach()
	if c.tag.Has(tag.Deprecated) {
		b.warnDeprecated(c.site.Path(), "command "+c.names[0], c.tag.Text(tag.Deprecated))
	}
}

// perform runs an Action, and prints what it has to say.
func (b *Binding) perform(a *action, choice string) error {
	out, err := a.run(b, choice, b.root.fs.Args())
	if err != nil {
		return err
	}
	if _, err := io.WriteString(b.stdout(), out); err != nil {
		return err
	}
	switch _, hushed := b.root.fs.Output().(*hush); {
	case a.inParse:
	case b.root.fs.ErrorHandling() == flag.ExitOnError:
		os.Exit(0)
	case !hushed:
		b.root.fs.SetOutput(&hush{b.root.fs, b.root.fs.Output()})
	}
	return flag.ErrHelp
}

// A hush stands in for a FlagSet's output until the next write. The only way for
// an Action to stop a plain fs.Parse is with an error, which that then prints, with
// the usage. A hush keeps back those two, and nothing else.
type hush struct {
	fs *flag.FlagSet
	io.Writer
}

func (h *hush) Write(p []byte) (int, error) {
	if h.fs.SetOutput(h.Writer); !strings.HasSuffix(string(p), ": "+flag.ErrHelp.Error()+"\n") {
		return h.Writer.Write(p)
	}
	usage := h.fs.Usage
	h.fs.Usage = func() { h.fs.Usage = usage }
	return len(p), nil
}

// errorText puts the chosen command's name before each line of an error.
func (b *Binding) errorText(err error) string {
	path := b.chosen.path()
	return path + ": " + strings.ReplaceAll(err.Error(), "\n", "\n"+path+": ") + "\n"
}

// warnDeprecated warns of a flag or a command, known by its path, the first time it is used.
func (b *Binding) warnDeprecated(path, what, advice string) {
	if b.warned[path] {
		return
	} else if b.warned == nil {
		b.warned = map[string]bool{}
	}
	if b.warned[path] = true; advice != "" {
		advice = ": " + advice
	}
	b.warn(what + " is deprecated" + advice)
}

// warn tells of input that may not do what was meant, but has to be accepted.
func (b *Binding) warn(text string) {
	fmt.Fprintf(b.root.fs.Output(), "%s: warning: %s\n", b.root.path(), text)
}

// stdout returns where text that the user asked for goes.
func (b *Binding) stdout() io.Writer {
	w := b.root.fs.Output()
	if h, ok := w.(*hush); ok { // fs.Set ran an Action, and nothing was written since
		w = h.Writer
	}
	if b.opts.stdout != nil {
		return b.opts.stdout
	} else if w != io.Writer(os.Stderr) && b.opts.stderr == nil {
		return w
	}
	return os.Stdout
}
