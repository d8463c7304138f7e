// Package main has commands that it never runs.
package main

import (
	"context"
	"flag"
	"os"

	"github.com/flagbind/flagbind"
)

type serve struct{}

func (*serve) Run(context.Context) error { return nil }

type app struct {
	Serve serve `cmd:""`
}

func main() {
	b := flagbind.MustBind(flag.CommandLine, &app{}) // want nothing calls the Run of the commands of app
	b.Parse(os.Args[1:])
}
