package complete_test

import (
	"flag"
	"fmt"
	"os"

	"github.com/flagbind/flagbind"
	"github.com/flagbind/flagbind/complete"
)

// Users then add "source <(app --completion bash)" to their shell's start-up file.
func ExampleFlag() {
	var cfg struct {
		Level string `enum:"debug,info"`
	}
	b := flagbind.MustBind(flag.NewFlagSet("app", flag.ExitOnError), &cfg, complete.Flag(), flagbind.Width(100))
	fmt.Print(b.Usage())
	// Output:
	// Usage: app [flags]
	//
	// Flags:
	//       --level string        (one of debug, info)
	//       --completion string   print a script for tab completion (one of bash, zsh, fish, powershell)
	//   -h, --help                show this help
}

// A Region is a Completer.
type Region string

func (Region) Complete(prefix string) []string { return []string{"eu-north", "eu-west", "us-east"} }

func ExampleCompleter() {
	var cfg struct{ Region Region }
	fs := flag.NewFlagSet("app", flag.ContinueOnError)
	b := flagbind.MustBind(fs, &cfg, complete.Flag(), flagbind.Output(os.Stdout, nil))

	// The script for bash asks this when Tab is pressed.
	b.Parse([]string{"--completion=bash", "--", "app --region eu", "eu"})
	// Output:
	// words
	// eu-north
	// eu-west
}
