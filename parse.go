package flagbind

import (
	"flag"
	"fmt"
	"os"

	"github.com/flagbind/flagbind/internal/argv"
	"github.com/flagbind/flagbind/internal/codec"
	"github.com/flagbind/flagbind/internal/door"
	"github.com/flagbind/flagbind/internal/model"
	"github.com/flagbind/flagbind/internal/prose"
	"github.com/flagbind/flagbind/internal/resolve"
	"github.com/flagbind/flagbind/internal/secret"
	"github.com/flagbind/flagbind/internal/state"
	"github.com/flagbind/flagbind/internal/tag"
)

// Parse parses a command line, which should not include the program's name, and
// then calls [Binding.Resolve]. It accepts what [flag.FlagSet.Parse] does, and
// also clusters of shorthands, arguments and commands. If the FlagSet has been
// parsed before, Parse first returns the fields to their defaults.
//
// An error is printed to the FlagSet's output, after a page of help if the line
// lacks a command or asks for help too late. Otherwise help is printed to standard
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
	line := newLineReader(b, args)
	err := b.config.Load(func() error { return b.readAndResolve(line) })
	b.failure = err
	if err != nil && err != flag.ErrHelp {
		b.printFailure(err, line.needsHelp)
	}
	return err
}

// printFailure prints an error after the help of needsHelp, or says where help is if that is nil.
func (b *Binding) printFailure(err error, needsHelp *command) {
	w := b.root.fs.Output()
	switch helpFlag := describeHelpFlag(b.chosen); {
	case isOutputError(err):
		b.printError(err)
	case needsHelp != nil && !hasOwnUsage(b.root.fs):
		fmt.Fprintln(w, b.helpText(needsHelp, w))
		b.printError(err)
	case helpFlag != nil:
		b.printError(err)
		fmt.Fprintf(w, "Run '%s %s' for usage.\n", b.chosen.invocation(), prose.Dashed(helpFlag.Name))
	default:
		b.printError(err)
	}
}

func (b *Binding) readAndResolve(line *lineReader) error {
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

// A lineReader acts on the steps that the scanner makes of one command line.
type lineReader struct {
	b       *Binding
	scanner *argv.Scanner

	needsHelp *command // the one whose page should come with the line's mistake, or nil
}

func newLineReader(b *Binding, words []string) *lineReader {
	r := &lineReader{b: b}
	r.scanner = argv.NewScanner(grammar{b.root}, words, r.take)
	return r
}

// read reads the line, up to its first mistake.
func (r *lineReader) read() error {
	err := r.scanner.Scan()
	if err == nil {
		return publicError(r.scanner.Finish())
	}
	if c, asksForHelp := r.scanner.LookAhead(); asksForHelp {
		r.needsHelp = c.(grammar).command
	}
	return publicError(err)
}

// take acts on one step.
func (r *lineReader) take(scanned argv.Step) error {
	s := &step{scanned, scanned.Command.(grammar).command}
	switch s.Kind {
	case argv.SetFlag:
		return r.setFlag(s)
	case argv.SetArg:
		return r.setArg(s)
	case argv.Enter:
		r.b.choose(s.cmd)
		return nil
	case argv.Help:
		return r.b.showHelp(s.cmd)
	case argv.CommandAsArg:
		r.b.reporter.Warn(s.commandAsArg(r.b.chosen))
		return nil
	case argv.MissingArgument, argv.MissingCommand:
		if s.Swallowed.Word == "" { // Otherwise the user knows the command.
			r.needsHelp = s.cmd
		}
	}
	return s.mistake()
}

func (r *lineReader) setFlag(s *step) error {
	fl, fs := s.cmd.lookup(s.Name)
	if s.TookFlag && r.b.opts.strict {
		return s.flagInPlaceOfValue(fl)
	}

	a, isAction := fl.Value.(*action)
	if isAction {
		a.inParse = true
		defer func() { a.inParse = false }()
		setArgs(fs, r.scanner.Words) // While fs.Parse sets a flag, Args has the rest of the line.
	}

	text := s.Value
	if f := fieldOf(fl.Value); f != nil && f.Has(tag.Bare) && !s.Alone && text == "true" {
		text = door.LiteralTrue
	}

	// Going through the FlagSet is what makes Visit and NFlag work.
	err := fs.Set(s.Name, text)
	if err == nil && s.TookFlag {
		r.b.reporter.Warn(s.flagAsValue(fl))
	}
	if err == nil || isAction && (err == flag.ErrHelp || isOutputError(err)) {
		return err
	}
	return s.refusedFlag(fl, err)
}

func (r *lineReader) setArg(s *step) error {
	f := r.b.config.Field(s.cmd.model.Args[s.Arg])
	if err := resolve.Use(f, s.Value, &r.b.reporter); err != nil {
		return s.refusedArg(f, err)
	}
	// A later message about the argument's bounds would repeat the word.
	if f.Bounds != nil && !f.MayHoldSecret && len(s.Before) > 0 {
		word, _ := s.word(secret.Possible)
		f.MayHoldSecret = word != s.Value
	}
	return nil
}

// setArgs marks fs as parsed, with args left over. The flag package has no other way to set them.
func setArgs(fs *flag.FlagSet, args []string) {
	_ = fs.Parse(append([]string{"--"}, args...)) // Nothing after -- can fail.
}

// A grammar is a command as an argv.Command: it answers what the scanner asks.
type grammar struct{ *command }

func (g grammar) Shape() argv.Shape {
	m := g.model
	_, runs := g.pointer().(runner)
	s := argv.Shape{
		Root:        m.Parent == nil,
		Topic:       m.IsTopic(),
		HasSubs:     m.Subs != nil,
		HasCommands: m.HasCommands,
		KeepsRest:   g.leavesWords,
		Runs:        runs,
		GNU:         g.root().model.GNU,
		Withholds:   func(name string) bool { return m.FlaglessNamed(name) != nil },
	}
	for _, f := range m.Args {
		s.Args = append(s.Args, argv.Arg{
			Required:    f.Required(),
			List:        f.Codec.Shape == codec.List,
			Passthrough: f.Has(tag.Passthrough),
		})
	}
	return s
}

func (g grammar) Flag(name string) (argv.Flag, bool) {
	g.register() // The scanner may be looking ahead, into a command that has not been chosen.
	fl, _ := g.lookup(name)
	if fl == nil {
		return argv.Flag{}, false
	}
	field := g.fieldBehind(fl)
	f := argv.Flag{Alone: codec.IsBoolFlag(fl.Value), OnlyShort: field != nil && field.Short() == name}
	if f.Alone {
		f.Takes = func(value string) bool { return wouldTake(field, value) }
	}
	return f, true
}

// wouldTake reports whether a flag that stands alone could be given a value.
// F is its field, or nil. A Set method of the program's is not tried out.
func wouldTake(f *state.Field, value string) bool {
	_, err := codec.ParseBool(value)
	isBool := err == nil
	switch {
	case f == nil:
		return isBool
	case f.Codec.InPlace:
		return isBool || f.Has(tag.Bare)
	case isBool && !f.Has(tag.Bare):
		return true
	}
	return resolve.Parse(f.Codec, codec.New(f.Value().Type()), value, nil) == nil
}

func (g grammar) ListedFlags() (names []string) {
	if g.parent != nil {
		names = grammar{g.parent}.ListedFlags()
	}
	if g.fs == nil { // The line has only named the command, after the word help.
		return names
	}
	g.fs.VisitAll(func(fl *flag.Flag) {
		if f := g.fieldBehind(fl); f == nil || !f.Unlisted() && !f.IsOldName(fl.Name) {
			names = append(names, fl.Name)
		}
	})
	return names
}

func (g grammar) Sub(name string) argv.Command { return g.subOrNil(g.model.Sub(name)) }
func (g grammar) Default() argv.Command        { return g.subOrNil(g.model.Default) }

func (g grammar) subOrNil(m *model.Command) argv.Command {
	if m == nil {
		return nil
	}
	return grammar{g.sub(m)}
}
