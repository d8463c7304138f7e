package flagbind

import (
	"flag"
	"fmt"
	"io"
	"os"
	"runtime/debug"
	"slices"
)

// Version adds the flag --version, which prints the program's name and v.
// If v is "", the version is taken from the program's build information.
func Version(v string) Option {
	return Action("version", "show the version", nil, func(b *Binding, _ string, _ []string) (string, error) {
		if v == "" {
			return b.root.path() + " " + buildVersion() + "\n", nil
		}
		return b.root.path() + " " + v + "\n", nil
	})
}

func buildVersion() string {
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" {
		return info.Main.Version
	}
	return "(devel)"
}

// Action adds a flag that, like --help, prints something and ends parsing before
// anything is checked. The flag takes one of choices, or no value if there are none.
//
// Run is given that choice and the words after it on the command line, and
// returns the text to print. The outcome is then the same as for help: status 0,
// or [flag.ErrHelp]. An error from run counts as the flag's value being refused.
func Action(name, usage string, choices []string, run func(b *Binding, choice string, rest []string) (string, error)) Option {
	return func(o *options) {
		if run == nil {
			o.faults = append(o.faults, fmt.Errorf("the Action %q has no function", name))
		}
		o.actions = append(o.actions, &action{name: name, usage: usage, choices: slices.Clone(choices), run: run})
	}
}

// An action is the flag.Value behind an Action. It does its work in Set, the
// only place that a plain fs.Parse passes through as well.
type action struct {
	binding     *Binding
	name, usage string
	choices     []string
	run         func(*Binding, string, []string) (string, error)
}

func (a *action) String() string   { return "" }
func (a *action) IsBoolFlag() bool { return len(a.choices) == 0 }

func (a *action) Set(text string) error {
	choice, err := "", error(nil)
	if a.IsBoolFlag() {
		if on, err := parseBool(text); !on {
			return err
		}
	} else if choice, err = pick(a.choices, text); err != nil {
		return err
	}
	fs := a.binding.root.fs
	out, err := a.run(a.binding, choice, fs.Args())
	if err != nil {
		return err
	}
	if _, err := io.WriteString(a.binding.stdout(), out); err != nil {
		return err
	}
	if fs.ErrorHandling() == flag.ExitOnError {
		os.Exit(0)
	}
	return flag.ErrHelp
}

// action finds the first action with the given name.
func (o *options) action(name string) *action {
	for _, a := range o.actions {
		if a.name == name {
			return a
		}
	}
	return nil
}
