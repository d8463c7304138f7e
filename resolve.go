package flagbind

import (
	"flag"
	"os"
	"strings"

	"github.com/flagbind/flagbind/internal/codec"
	"github.com/flagbind/flagbind/internal/model"
	"github.com/flagbind/flagbind/internal/origin"
	"github.com/flagbind/flagbind/internal/problem"
	"github.com/flagbind/flagbind/internal/resolve"
	"github.com/flagbind/flagbind/internal/stray"
	"github.com/flagbind/flagbind/internal/tree"
)

// Resolve completes the struct after the command line has been parsed. Each
// field that no flag set is read from its environment variable, or else from a
// [Source]. Then come the checks: required, min, max, xor and requires and, if
// nothing has failed, the Validate() error method of each struct, innermost
// first. That of a struct in a list or a map is called as soon as that struct
// has passed its own checks. Only the chosen commands take part.
//
// [Binding.Parse] calls Resolve. A program that calls fs.Parse instead calls
// Resolve after it, which also fills arg fields from fs.Args; commands need
// Binding.Parse.
//
// Calling it again reads the variables and sources afresh. Once a Resolve has
// succeeded, a later one that fails leaves all values and origins as they were,
// but for any effects that a flag.Value has of its own.
//
// Resolve returns all the errors that it finds, prints only warnings, and never exits.
func (b *Binding) Resolve() error {
	b.failure = b.config.Load(b.resolve)
	if b.failure == nil {
		b.resolved = true
	}
	return b.failure
}

func (b *Binding) resolve() error {
	b.preparePlugins()
	b.reporter.Forget()
	run := resolve.Start(resolve.Job{
		Config:      &b.config,
		Chosen:      b.chosen.model,
		Reporter:    &b.reporter,
		SecretFiles: &b.secretFiles,
		Reload:      b.resolved,
		FindFlag:    b.findFlag,
	})
	defer run.RollBack()

	if err := b.readArguments(run); err != nil {
		return err
	}
	run.ReadCommandLine()
	run.ReadVariables(b.variable)
	b.loadPlugins(run)
	run.Merge()
	if b.opts.warnOfStrays != nil {
		b.opts.warnOfStrays(b, run)
	}
	run.Check()
	run.Commit()
	run.Validate()
	return publicErrors(run.Finish())
}

// readArguments does the part of Parse that a plain fs.Parse leaves undone.
func (b *Binding) readArguments(run *resolve.Run) error {
	program := b.root.model
	switch {
	case b.scanned:
		return nil
	case program.HasCommands:
		const format = "flagbind: %s has commands, so it needs Binding.Parse"
		name := program.Struct.Name
		return publicError(problem.New(ErrDefinition, name, format, name))
	case len(program.Args) == 0 && b.root.leavesWords:
		return nil
	}

	run.ResetArguments()
	line := newLineReader(b, b.root.fs.Args())
	line.scanner.Literal = true
	return line.read()
}

// variable reads the environment.
func (b *Binding) variable(name string) resolve.Input {
	text, set := b.lookupEnv(name)
	if !set {
		return resolve.Input{}
	}
	return resolve.Input{
		Value:  &tree.Node{Kind: tree.Text, Text: text},
		Origin: origin.Origin{Kind: origin.Env, Name: name},
	}
}

// findFlag finds a flag that a requires tag in the command c names.
func (b *Binding) findFlag(c *model.Command, name string) (resolve.Flag, bool) {
	if f := c.FlaglessNamed(name); f != nil {
		return resolve.Flag{Field: b.config.Field(f)}, true
	}
	cmd := b.root.find(c)
	fl, fs := cmd.lookup(name)
	if fl == nil {
		return resolve.Flag{}, false
	}
	if f := cmd.fieldBehind(fl); f != nil {
		return resolve.Flag{Field: f, Negated: f.IsNegation(name)}, true
	}

	given := wasSet(fs, fl)
	off := given && codec.IsBoolFlag(fl.Value) && codec.MeansOff(fl.Value.String())
	return resolve.Flag{Given: given, SwitchedOff: off}, true
}

// wasSet reports whether a flag that was registered by hand has been given.
func wasSet(fs *flag.FlagSet, fl *flag.Flag) (set bool) {
	fs.Visit(func(visited *flag.Flag) { set = set || visited == fl })
	return set
}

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
		IsSet:     func(variable string) bool { return b.opts.getenv(variable) != "" },
		HasFailed: run.HasFailed(),
	}
	eachField(b.root, func(f *model.Field) { program.Known = append(program.Known, f.AllVariables()...) })
	for _, warning := range program.Warnings(unread) {
		b.reporter.WarnOnce(warning, warning)
	}
}
