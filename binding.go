package flagbind

import (
	"flag"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/flagbind/flagbind/internal/door"
	"github.com/flagbind/flagbind/internal/model"
	"github.com/flagbind/flagbind/internal/problem"
	"github.com/flagbind/flagbind/internal/resolve"
	"github.com/flagbind/flagbind/internal/state"
	"github.com/flagbind/flagbind/internal/tag"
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
