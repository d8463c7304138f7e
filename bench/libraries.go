package main

import (
	"errors"
	"flag"
	"reflect"
	"time"

	"github.com/alecthomas/kong"
	"github.com/alexflint/go-arg"
	"github.com/jessevdk/go-flags"
	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
	"github.com/spf13/viper"

	"github.com/flagbind/flagbind"
	"github.com/flagbind/flagbind/bench/bare"
)

// A job defines the flags and parses the command line, from nothing. It returns
// a way to read the value of flag i.
type job func() (value func(i int) any, err error)

type library struct {
	name    string
	dir     string // of its program under minimal
	prepare func(work) job
}

// libraries starts with the one that the others are measured against.
var libraries = []library{
	{"flag, by hand", "flag", byHand(func() definer { return newFlagSet() })},
	{"pflag, by hand", "pflag", byHand(func() definer { return newPflagSet() })},
	{"bare structtag binder", "bare", byTags(ourTags, func(config any, args []string) error {
		fs := newFlagSet()
		if err := bare.Bind(fs, config); err != nil {
			return err
		}
		return fs.Parse(args)
	})},
	{"flagbind, Define", "define", byTags(ourTags, func(config any, args []string) error {
		fs := newFlagSet()
		flagbind.Define(fs, config)
		return fs.Parse(args)
	})},
	{"flagbind, Bind", "flagbind", byTags(ourTags, bindAndParse)},
	{"go-arg", "goarg", byTags(`arg:"--%s" help:"%s"`, func(config any, args []string) error {
		p, err := arg.NewParser(arg.Config{Program: "bench"}, config)
		if err != nil {
			return err
		}
		return p.Parse(args)
	})},
	{"go-flags", "goflags", byTags(`long:"%s" description:"%s"`, func(config any, args []string) error {
		_, err := flags.NewParser(config, flags.HelpFlag).ParseArgs(args)
		return err
	})},
	{"kong", "kong", byTags(`name:"%s" help:"%s"`, func(config any, args []string) error {
		p, err := kong.New(config)
		if err != nil {
			return err
		}
		_, err = p.Parse(args)
		return err
	})},
	{"cobra with viper, by hand", "cobra", withCobraAndViper},
}

// withCobraAndViper reads each value back through viper, as a program on the two does.
func withCobraAndViper(w work) job {
	return func() (func(int) any, error) {
		settings := viper.New()
		cmd := &cobra.Command{Use: "bench", Run: func(*cobra.Command, []string) {
			for _, s := range w.specs {
				settings.Get(s.name)
			}
		}}
		value := w.define(cmd.Flags())
		cmd.SetArgs(w.args)
		return value, errors.Join(settings.BindPFlags(cmd.Flags()), cmd.Execute())
	}
}

// ourTags makes flagbind's tag of a flag's name and usage.
const ourTags = `flag:"%s" usage:"%s"`

func newFlagSet() *flag.FlagSet   { return flag.NewFlagSet("bench", flag.ContinueOnError) }
func newPflagSet() *pflag.FlagSet { return pflag.NewFlagSet("bench", pflag.ContinueOnError) }

func bindAndParse(config any, args []string) error {
	b, err := flagbind.Bind(newFlagSet(), config)
	if err != nil {
		return err
	}
	return b.Parse(args)
}

func byTags(format string, parse func(config any, args []string) error) func(work) job {
	return func(w work) job {
		typ := w.structType(format)
		return func() (func(int) any, error) {
			config := reflect.New(typ)
			err := parse(config.Interface(), w.args)
			return func(i int) any { return config.Elem().Field(i).Interface() }, err
		}
	}
}

// A definer is what the FlagSets of flag and pflag have in common.
type definer interface {
	StringVar(p *string, name, value, usage string)
	IntVar(p *int, name string, value int, usage string)
	BoolVar(p *bool, name string, value bool, usage string)
	DurationVar(p *time.Duration, name string, value time.Duration, usage string)
	Float64Var(p *float64, name string, value float64, usage string)
	Parse(args []string) error
}

// A row is five fields of a hand-written config, in the order of kinds.
type row struct {
	s string
	i int
	b bool
	d time.Duration
	f float64
}

func byHand(newSet func() definer) func(work) job {
	return func(w work) job {
		return func() (func(int) any, error) {
			fs := newSet()
			return w.define(fs), fs.Parse(w.args)
		}
	}
}

// define defines the flags as hand-written code would, and returns a way to read flag i.
func (w work) define(fs definer) (value func(i int) any) {
	rows := make([]row, len(w.specs)/5)
	for i := range rows {
		r := &rows[i]
		s := w.specs[5*i:]
		fs.StringVar(&r.s, s[0].name, "", s[0].usage)
		fs.IntVar(&r.i, s[1].name, 0, s[1].usage)
		fs.BoolVar(&r.b, s[2].name, false, s[2].usage)
		fs.DurationVar(&r.d, s[3].name, 0, s[3].usage)
		fs.Float64Var(&r.f, s[4].name, 0, s[4].usage)
	}
	return func(i int) any {
		r := rows[i/5]
		return []any{r.s, r.i, r.b, r.d, r.f}[i%5]
	}
}
