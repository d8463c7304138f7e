package flagbind

import (
	"flag"
	"fmt"
	"io"
	"os"
	"runtime/debug"
	"slices"
	"strings"

	"github.com/flagbind/flagbind/internal/codec"
	"github.com/flagbind/flagbind/internal/prose"
)

// Action adds a flag that, like --help, prints something and ends parsing before
// anything is checked. The flag takes one of choices, or no value if there are none.
//
// Run is given that choice and the words after it on the command line, and
// returns the text to print. The outcome is then the same as for help: status 0,
// or [flag.ErrHelp], which a plain fs.Parse flattens to text. An error from run counts as
// the flag's value being refused.
func Action(
	name, usage string,
	choices []string,
	run func(b *Binding, choice string, rest []string) (string, error),
) Option {
	return bindOption("the option that adds "+prose.Dashed(name), func(o *bindOptions) {
		if run == nil {
			o.faults = append(o.faults, fmt.Errorf("the Action %q has no function", name))
		}
		a := &action{name: name, usage: usage, choices: slices.Clone(choices), run: run}
		o.actions = append(o.actions, a)
	})
}

// An action is the flag.Value behind an Action. It does its work in Set, the
// only place that a plain fs.Parse passes through as well.
type action struct {
	name, usage string
	choices     []string
	run         func(*Binding, string, []string) (string, error)
	inParse     bool // Binding.Parse is setting it, and knows what to make of flag.ErrHelp
	binding     *Binding
}

func (a *action) String() string   { return "" }
func (a *action) IsBoolFlag() bool { return len(a.choices) == 0 }

// Type names the value in pflag's help, for a program that calls AddGoFlagSet.
func (a *action) Type() string {
	if a.IsBoolFlag() {
		return "bool"
	}
	return "string"
}

func (a *action) Set(text string) error {
	if !a.IsBoolFlag() {
		choice, err := pick(a.choices, text)
		if err != nil {
			return err
		}
		return a.perform(choice)
	}
	if on, err := codec.ParseBool(text); !on {
		return err
	}
	return a.perform("")
}

// perform runs the action, prints what it has to say, and ends parsing.
func (a *action) perform(choice string) error {
	b := a.binding
	fs := b.root.fs
	text, err := a.run(b, choice, fs.Args())
	if err != nil {
		return err
	}
	_, err = io.WriteString(b.stdout(), text)
	outcome := afterPrinting(err)
	if a.inParse {
		return outcome
	}

	// A plain fs.Parse would call either outcome an invalid value.
	if err != nil {
		b.printError(outcome)
	}
	if fs.ErrorHandling() == flag.ExitOnError {
		os.Exit(parseStatus(outcome))
	}
	silenceNextError(fs, outcome)
	return outcome
}

func actionNames(actions []*action) (names []string) {
	for _, a := range actions {
		names = append(names, a.name)
	}
	return names
}

// A silencer stands in for a FlagSet's output until the next write.
//
// The only way for a flag such as --version to stop a plain fs.Parse is to return an
// error, which that then prints, followed by the usage. A silencer keeps back those
// two, and nothing else.
type silencer struct {
	fs     *flag.FlagSet
	output io.Writer
	err    error // what the flag has returned
}

// silenceNextError puts a silencer for err on fs, in place of any that it has.
func silenceNextError(fs *flag.FlagSet, err error) { fs.SetOutput(&silencer{fs, realOutput(fs), err}) }

// realOutput looks through a silencer. One stays on fs if fs.Set, which prints nothing, has led to it.
func realOutput(fs *flag.FlagSet) io.Writer {
	if s, ok := fs.Output().(*silencer); ok {
		return s.output
	}
	return fs.Output()
}

func (s *silencer) Write(p []byte) (int, error) {
	s.fs.SetOutput(s.output)
	if !strings.HasSuffix(string(p), ": "+s.err.Error()+"\n") {
		return s.output.Write(p)
	}

	// The next call of Usage does nothing but put the real function back.
	usage := s.fs.Usage
	s.fs.Usage = func() { s.fs.Usage = usage }
	return len(p), nil
}

// Version adds the flag --version, which prints the program's name and v.
// If v is "", the version is taken from the program's build information.
func Version(v string) Option {
	show := func(b *Binding, _ string, _ []string) (string, error) {
		version := v
		if version == "" {
			version = buildVersion()
		}
		return b.root.path() + " " + version + "\n", nil
	}
	return Action("version", "show the version", nil, show)
}

func buildVersion() string {
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" {
		return info.Main.Version
	}
	return "(devel)"
}
