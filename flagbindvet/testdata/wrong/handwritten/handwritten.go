// Package main has the mistakes of a program that has come from hand-written flags.
package main

import (
	"flag"
	"fmt"
	"net/url"
	"os"
	"time"

	"github.com/flagbind/flagbind"
	"github.com/flagbind/flagbind/configfile"
)

type deadline time.Time

type defined struct {
	Wait  time.Duration        `default:"5"`      // want Define refuses defined.Wait: default "5": want a unit
	User  string               `flag:",required"` // want Define refuses defined.User: option required needs Bind
	Port  int                  `defualt:"1"`      // want (did you mean default?)
	Proxy *url.URL             // want type *url.URL needs Bind
	Until deadline             // want type deadline needs Bind
	Ups   []struct{ Name int } // want type []struct{Name int} needs Bind
	Since time.Time
}

func (*defined) Validate() error { return nil } // want Define never calls Validate
func (*defined) Run() error      { return nil }

type embedded struct {
	Wait time.Duration `usage:"u" default:"5"` // want default "5": want a unit
}

type partly struct {
	embedded
	time.Time
	Done  chan bool                `help:"another library's"`
	Other struct{ Proxy *url.URL } `env:", prefix=DB_"`
	Port  int                      `usgae:"port"` // want tag usgae does nothing, so the field is no flag
	Stop  chan bool                `flag:""`      // want unsupported type chan bool
}

func init() {
	flag.Usage = usage // want Bind replaces this flag.Usage: assign it after Bind
}

func usage() {
	fmt.Fprintln(os.Stderr, "my manual") // want this Usage writes to os.Stderr
	flag.PrintDefaults()                 // want flag.PrintDefaults says "value" for each bound flag
}

func bind() *flagbind.Binding { return flagbind.MustBind(flag.CommandLine, &struct{ N int }{}) }

func main() {
	bind().Parse(os.Args[1:])

	fs := flag.NewFlagSet("", flag.ExitOnError)
	fs.Usage = func() {} // want Bind replaces this fs.Usage
	flagbind.MustBind(fs, &struct{ N int }{})
	fs.PrintDefaults() // want fs.PrintDefaults says

	light := flag.NewFlagSet("", flag.ExitOnError)
	flagbind.Define(light, &defined{})
	flagbind.Define(light, &partly{}, flagbind.TaggedOnly())
	flagbind.Define(light, &struct{ A int }{}, flagbind.GNU())              // want the option GNU needs Bind
	flagbind.Define(light, &struct{ B int }{}, configfile.Search("a.yaml")) // want the option configfile.Search needs Bind
}

var dryRun bool

func pointers() {
	var name string
	retries := 3
	config := struct {
		Dry     *bool
		Name    *string
		Retries *int
		Args    *[]string
	}{
		Dry:     &dryRun, // want Dry: the flag will not set dryRun, since it replaces the pointer: keep that flag by hand
		Retries: &retries,
	}
	config.Name = &name // want the flag will not set name
	flagbind.Define(flag.CommandLine, &config)
	flagbind.Define(flag.CommandLine, &struct{ Words *[]string }{&os.Args}) // want the flag will not set os.Args
	if config.Args == nil {
		config.Args = &os.Args
	}
	fmt.Println(dryRun, name)
}

type server struct {
	flags, kept, other *flag.FlagSet
	flag.FlagSet
}

func newServer() *server {
	fs := flag.NewFlagSet("", flag.ExitOnError)
	flagbind.MustBind(fs, &struct{ N int }{})
	s := &server{kept: fs}
	flagbind.MustBind(s.flags, &struct{ N int }{})
	flagbind.MustBind(&s.FlagSet, &struct{ N int }{})
	return s
}

func (s *server) help() {
	s.flags.PrintDefaults() // want s.flags.PrintDefaults says
	s.kept.PrintDefaults()  // want s.kept.PrintDefaults says
	s.PrintDefaults()       // want s.PrintDefaults says
	s.other.PrintDefaults()
}

type command struct{ Flag flag.FlagSet }

var moved, byHand command

func commands() {
	flagbind.MustBind(&moved.Flag, &struct{ N int }{})
	moved.Flag.PrintDefaults() // want moved.Flag.PrintDefaults says
	byHand.Flag.PrintDefaults()
}
