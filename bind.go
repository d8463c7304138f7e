package flagbind

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"reflect"
	"strings"

	"github.com/flagbind/flagbind/internal/door"
	"github.com/flagbind/flagbind/internal/model"
	"github.com/flagbind/flagbind/internal/problem"
	"github.com/flagbind/flagbind/internal/resolve"
	"github.com/flagbind/flagbind/internal/secret"
	"github.com/flagbind/flagbind/internal/state"
	"github.com/flagbind/flagbind/internal/tag"
	"github.com/flagbind/flagbind/internal/verify"
)

// A Binding ties a config struct to a FlagSet. Like a FlagSet, it is not safe
// for concurrent use while it is parsing or resolving.
type Binding struct {
	opts     bindOptions
	config   state.Instance
	reporter problem.Reporter
	root     *command
	chosen   *command
	foreign  map[*door.Command]*command // those that another library parses

	secretFiles   resolve.SecretFiles
	filesRead     []door.FileRead
	variablesRead map[string]bool // those with the EnvPrefix that are set, and that something has asked for

	failure  error // of the last Parse or Resolve
	scanned  bool  // Parse, or another library, has dealt with arguments and commands
	resolved bool  // a Resolve has succeeded since the last Parse began
}

// setRoot makes the command for the program itself, whose flags go on the caller's FlagSet.
func (b *Binding) setRoot(program *model.Command, fs *flag.FlagSet) {
	b.root = &command{
		valueSet:    valueSet{fs: fs, reporter: &b.reporter},
		model:       program,
		config:      &b.config,
		actions:     b.opts.actions,
		leavesWords: !b.opts.noArgs,
	}
	b.chosen = b.root
}

// choose makes c the command that is resolved and run.
func (b *Binding) choose(c *command) {
	b.chosen = c
	c.register()
	b.config.Follow(c.model.Struct)
	b.config.Attach(c.model.Struct)
	if t := &c.model.Tag; t.Has(tag.Deprecated) {
		b.reporter.Deprecated(c.model.Struct.Path(), "command "+c.model.Name(), t.Text(tag.Deprecated))
	}
}

// printError puts the chosen command's name before each line of an error.
func (b *Binding) printError(err error) {
	prefix := b.chosen.path() + ": "
	fmt.Fprintln(b.root.fs.Output(), prefix+strings.ReplaceAll(err.Error(), "\n", "\n"+prefix))
}

func (b *Binding) printWarning(text string) {
	fmt.Fprintf(b.root.fs.Output(), "%s: warning: %s\n", b.root.path(), text)
}

// stdout returns where text that the user asked for goes.
func (b *Binding) stdout() io.Writer {
	if b.opts.stdout != nil {
		return b.opts.stdout
	}
	// A program that has redirected its FlagSet expects help there, as the flag package has it.
	if w := realOutput(b.root.fs); w != io.Writer(os.Stderr) && b.opts.stderr == nil {
		return w
	}
	return os.Stdout
}

// Bind registers a flag on fs for each exported field of the struct that config
// points to, and stores the defaults in the struct. It makes its help text
// fs.Usage or, for [flag.CommandLine], [flag.Usage]; a function that is assigned
// there afterwards is used instead.
//
// If anything is wrong, Bind changes neither fs nor the struct, and returns all
// the faults at once, each an [*Error] of kind [ErrDefinition].
func Bind(fs *flag.FlagSet, config any, opts ...Option) (*Binding, error) {
	v, err := checkArguments(fs, config)
	if err != nil {
		return nil, err
	}
	b := new(Binding)
	b.opts.apply(opts)
	b.reporter.Print = b.printWarning
	b.reporter.Strict = b.opts.strict

	// Build the model.
	w := newWalker(&b.opts, &b.config, &b.reporter)
	w.rank = countFlags(fs)
	program := model.NewProgram(w.addTop(v, b.opts.scope()))
	b.setRoot(program, fs)
	w.report(program.Struct.Path(), b.opts.faults...)
	w.walk(program.Struct)
	if b.opts.addForeign != nil {
		b.opts.addForeign(b, w)
	}
	program.AssignPositions()
	program.GNU = b.opts.gnu

	// Check it as a whole.
	flagSets := map[*model.Command]*flag.FlagSet{program: fs}
	for _, c := range b.foreign {
		flagSets[c.model] = c.fs
	}
	w.faults = append(w.faults, verify.Program(program, flagSets, actionNames(b.opts.actions))...)
	w.report(program.Struct.Path(), b.checkPlugins(w.faults)...)
	if err := w.finish(); err != nil {
		return nil, err
	}

	b.install()
	if b.opts.decoder != nil {
		b.opts.decoder.bound(b)
	}
	return b, nil
}

// MustBind is like [Bind], but panics if the definition is wrong.
func MustBind(fs *flag.FlagSet, config any, opts ...Option) *Binding {
	b, err := Bind(fs, config, opts...)
	if err != nil {
		panic(err)
	}
	return b
}

// checkArguments checks those of Bind or Define, and returns the struct.
func checkArguments(fs *flag.FlagSet, config any) (reflect.Value, error) {
	if fs == nil {
		return reflect.Value{}, wrongArgument(errors.New("the FlagSet is nil"))
	}
	v, err := structOf(config)
	if err != nil {
		return v, wrongArgument(err)
	}
	return v, nil
}

func structOf(config any) (reflect.Value, error) {
	v := reflect.ValueOf(config)
	if v.Kind() != reflect.Pointer || v.Type().Elem().Kind() != reflect.Struct {
		return v, fmt.Errorf("want a pointer to a struct, not %T", config)
	}
	if v.IsNil() {
		return v, fmt.Errorf("want a pointer to a struct, not a nil %T", config)
	}
	return v.Elem(), nil
}

func countFlags(fs *flag.FlagSet) (n int32) {
	fs.VisitAll(func(*flag.Flag) { n++ })
	return n
}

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
	fs.Usage = callFlagUsage
}
