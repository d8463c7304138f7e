package flagbind_test

import (
	"flag"
	"fmt"
	"os"

	"github.com/flagbind/flagbind"
)

type commit struct {
	All bool `short:"a" usage:"record every change"`
}

func (*commit) Notes() []flagbind.Note {
	return []flagbind.Note{{Title: "Examples", Text: "$ commit -a"}}
}

func ExampleNote() {
	fmt.Print(flagbind.MustBind(flag.NewFlagSet("commit", flag.ExitOnError), &commit{}, flagbind.Width(80)).Usage())
	// Output:
	// Usage: commit [flags]
	//
	// Flags:
	//   -a, --all    record every change
	//   -h, --help   show this help
	//
	// Examples:
	//   $ commit -a
}

func ExampleCustomHelp() {
	var cfg struct{ Quiet bool }
	brief := func(cmd *flagbind.CommandInfo, page string) string {
		return cmd.Synopsis + "\nSee the manual for more.\n"
	}
	fs := flag.NewFlagSet("app", flag.ContinueOnError)
	flagbind.MustBind(fs, &cfg, flagbind.CustomHelp(brief), flagbind.Output(os.Stdout, nil)).Parse([]string{"-h"})
	// Output:
	// app [flags]
	// See the manual for more.
}

func ExampleCommandInfo_Sections() {
	var cfg struct {
		Token  string `flag:",noflag" env:"TOKEN"`
		Remote struct {
			Add struct{} `cmd:""`
		} `cmd:",expand"`
	}
	for _, s := range flagbind.MustBind(flag.NewFlagSet("vc", flag.ExitOnError), &cfg).Describe().Sections() {
		for _, c := range s.Commands {
			fmt.Printf("%s: %s\n", s.Title, c.Label())
		}
		for _, f := range s.Flags {
			fmt.Printf("%s: %s\n", s.Title, f.Label())
		}
	}
	// Output:
	// Commands: remote
	// Commands: remote add
	// Flags: -h, --help
	// Settings with no flag: TOKEN string
}
