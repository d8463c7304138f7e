// Package main has commands that another package runs.
package main

import (
	"context"
	"flag"
	"os"

	"github.com/flagbind/flagbind"
	"github.com/flagbind/flagbind/flagbindvet/testdata/right/handed/jobs"
)

type serve struct{}

func (*serve) Run(context.Context) error { return nil }

type app struct {
	jobs.All
	Serve serve `cmd:",default"`
}

func main() {
	var a app
	flagbind.MustBind(flag.CommandLine, &a).Parse(os.Args[1:])
	a.Start(&a.Serve)
}
