// Package main has Usage functions that suit what they are used with.
package main

import (
	"flag"
	"fmt"
	"os"

	"github.com/flagbind/flagbind"
)

var early = flagbind.MustBind(flag.CommandLine, &struct{ N int }{})

func init() {
	flag.Usage = func() {
		fmt.Fprintln(flag.CommandLine.Output(), "my manual")
		early.PrintDefaults()
	}
}

func main() {
	early.Parse(os.Args[1:])

	defined := flag.NewFlagSet("", flag.ExitOnError)
	defined.Usage = func() {
		fmt.Fprintln(os.Stderr, "my manual")
		defined.PrintDefaults()
	}
	flagbind.Define(defined, &struct{ N int }{}, flagbind.Prefix("a"))

	kept := flag.NewFlagSet("", flag.ExitOnError)
	kept.Usage = func() { fmt.Fprintln(os.Stderr, "my manual") }
	usage := kept.Usage
	flagbind.MustBind(kept, &struct{ N int }{}, flagbind.Output(os.Stderr, nil))
	kept.Usage = usage
}
