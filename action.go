package flagbind

import (
	"flag"
	"fmt"
	"io"
	"os"
	"slices"

	"github.com/flagbind/flagbind/internal/codec"
	"github.com/flagbind/flagbind/internal/prose"
)

// Action adds a flag that, like --help, prints something and ends parsing before
// anything is checked. The flag takes one of choices, or no value if there are none.
//
// Run is given that choice and the words after it on the command line, and
// returns the text to print. The outcome is then the same as for help: status 0,
// or [flag.ErrHelp]. An error from run counts as the flag's value being refused.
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
