package main

import (
	"errors"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"

	"github.com/alexflint/go-arg"
	"github.com/spf13/cobra"

	"github.com/flagbind/flagbind"
	"github.com/flagbind/flagbind/complete"
	"github.com/flagbind/flagbind/configfile"
)

// A tree is many commands, each with flags and a struct type of its own.
type tree []work

func newTree(commands, flags int) tree {
	t := make(tree, commands)
	for i := range t {
		t[i] = newWork(flags)
		for j := range t[i].specs {
			t[i].specs[j].usage += fmt.Sprint(" in command ", i)
		}
	}
	return t
}

func commandName(i int) string { return fmt.Sprint("command-", i) }

// args runs the last command.
func (t tree) args() []string { return append([]string{commandName(len(t) - 1)}, t[len(t)-1].args...) }

// structType is work.structType with a pointer field for each command.
func (t tree) structType(commandFormat, flagFormat string) reflect.Type {
	fields := make([]reflect.StructField, len(t))
	for i, w := range t {
		fields[i] = reflect.StructField{
			Name: fmt.Sprint("Command", i), Type: reflect.PointerTo(w.structType(flagFormat)),
			Tag: reflect.StructTag(fmt.Sprintf(commandFormat, commandName(i), "what it does")),
		}
	}
	return reflect.StructOf(fields)
}

// verify checks the last command of a struct of structType.
func (t tree) verify(config reflect.Value, err error) error {
	if err != nil {
		return err
	}
	last := len(t) - 1
	return t[last].verifyStruct(config.Elem().Field(last))
}

// commandTrials returns ways to run one of 500 commands. Files are written to dir.
func commandTrials(dir string) ([]trial, error) {
	t := newTree(500, 20)
	args := t.args()
	ours := t.structType(`cmd:"%s" usage:"%s"`, ourTags)
	theirs := t.structType(`arg:"subcommand:%s" help:"%s"`, `arg:"--%s" help:"%s"`)
	parse := func(args []string, opts ...flagbind.Option) (config reflect.Value, output string, err error) {
		var out strings.Builder
		fs := newFlagSet()
		fs.SetOutput(&out)
		config = reflect.New(ours)
		err = flagbind.MustBind(fs, config.Interface(), opts...).Parse(args)
		return config, out.String(), err
	}
	runs := func(args []string, opts ...flagbind.Option) func() error {
		return func() error {
			config, _, err := parse(args, opts...)
			return t.verify(config, err)
		}
	}
	prints := func(want string, args []string, opts ...flagbind.Option) func() error {
		return func() error {
			if _, out, err := parse(args, opts...); err != flag.ErrHelp || !strings.Contains(out, want) {
				return fmt.Errorf("error %v, and no %q in %q", err, want, out)
			}
			return nil
		}
	}

	// The file has the value that the line then leaves out.
	file := filepath.Join(dir, "commands.yaml")
	err := os.WriteFile(file, []byte(args[0]+": {option-0: hello}\n"), 0o600)
	fewerArgs := slices.Delete(slices.Clone(args), 1, 2)
	withFile := runs(fewerArgs, flagbind.EnvPrefix("BENCH"), configfile.Search(file))
	tab := []string{"--completion=bash", "--", "bench " + args[0] + " --", "--"}

	return []trial{
		{"flagbind", runs(args)},
		{"flagbind, with `EnvPrefix` and a one-line file", withFile},
		{"flagbind, the command's `-h`", prints("--option-19", []string{args[0], "-h"})},
		{"flagbind, one Tab", prints("--option-19", tab, complete.Flag())},
		{"go-arg", func() error {
			config := reflect.New(theirs)
			p, err := arg.NewParser(arg.Config{Program: "bench"}, config.Interface())
			if err == nil {
				err = p.Parse(args)
			}
			return t.verify(config, err)
		}},
		{"cobra, by hand", func() error { return t.runCobra(args) }},
	}, err
}

func (t tree) runCobra(args []string) error {
	root := &cobra.Command{Use: "bench"}
	err := errors.New("no command ran")
	for i, w := range t {
		cmd := &cobra.Command{Use: commandName(i), Short: "what it does"}
		value := w.define(cmd.Flags())
		cmd.Run = func(*cobra.Command, []string) { err = w.verify(value) }
		root.AddCommand(cmd)
	}
	root.SetArgs(args)
	failed := root.Execute()
	return errors.Join(failed, err)
}
