package docgen_test

import (
	"flag"
	"fmt"

	"github.com/flagbind/flagbind"
	"github.com/flagbind/flagbind/docgen"
)

func ExampleMarkdown() {
	var cfg struct {
		Port int `usage:"port to listen on"`
	}
	b := flagbind.MustBind(flag.NewFlagSet("app", flag.ExitOnError), &cfg)
	fmt.Print(docgen.Markdown(b.Describe()))
	// Output:
	// # app
	//
	// ```text
	// app [flags]
	// ```
	//
	// | Flags | Description |
	// |---|---|
	// | `--port int` | port to listen on |
	// | `-h, --help` | show this help |
}

func ExampleMan() {
	var cfg struct {
		Port int `usage:"port to listen on"`
	}
	b := flagbind.MustBind(flag.NewFlagSet("app", flag.ExitOnError), &cfg)
	fmt.Print(docgen.Man(b.Describe(), docgen.Header{Source: "app 1.2"}))
	// Output:
	// .TH "APP" 1 1970-01-01 "app 1.2"
	// .nh
	// .ad l
	// .SH "NAME"
	// app \- command reference
	// .SH "SYNOPSIS"
	// .B "app [flags]"
	// .SH "FLAGS"
	// .TP
	// .B "\-\-port int"
	// port to listen on
	// .TP
	// .B "\-h, \-\-help"
	// show this help
}
