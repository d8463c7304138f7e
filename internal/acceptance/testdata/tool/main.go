// Tool is the program that the tests complete.
package main

import (
	"flag"
	"fmt"
	"os"

	"github.com/flagbind/flagbind"
	"github.com/flagbind/flagbind/complete"
)

type odd string

func (odd) Complete(string) []string {
	return []string{
		`a it's`, `b "hi"`, `c $(touch pwned)`, "d `touch pwned`", `e back\slash`, `f *;&!x`, `g:h=i`, "j ü世", "k\nl",
		"m’; touch pwned; ‘",
	}
}

type config struct {
	Verbose bool     `short:"v" usage:"say more"`
	Color   string   `short:"c" enum:"red,green,dark blue"`
	Colors  []string `enum:"red,green,dark blue"`
	Odd     odd
	In      string   `complete:"file"`
	Ins     []string `complete:"file"`
	Out     string   `complete:"dir"`
	Key     int      `flag:",required" env:"KEY"`
	Mod     struct {
		Tidy struct{ Diff bool } `cmd:""`
	} `cmd:"" usage:"maintain $(touch pwned) modules"`
	Move struct{} `cmd:""`
}

func main() {
	if len(os.Args) > 1 && os.Args[len(os.Args)-1] == "END" { // the shell ran the completed line
		fmt.Printf("GOT%q\n", os.Args[1:len(os.Args)-1])
		return
	}
	var grammar flagbind.Option
	if os.Getenv("GNU") != "" {
		grammar = flagbind.GNU()
	}
	flagbind.MustBind(flag.CommandLine, &config{}, complete.Flag(), grammar).Parse(os.Args[1:])
}
