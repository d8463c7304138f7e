// Quickstart binds a struct to the command line and prints it.
package main

import (
	"flag"
	"fmt"
	"os"
	"time"

	"github.com/flagbind/flagbind"
)

type Config struct {
	Port    int           `short:"p" default:"8080" usage:"port to listen on"`
	Verbose bool          `short:"v" usage:"log every request"`
	Keep    time.Duration `default:"7d" usage:"how long to keep logs"`
	Tags    []string      `usage:"labels to attach"`
	Level   string        `enum:"debug,info,warn" default:"info" usage:"log level"`
}

func main() {
	var cfg Config
	b := flagbind.MustBind(flag.CommandLine, &cfg, flagbind.Strict())
	b.Parse(os.Args[1:]) // prints help or an error and exits, as flag.Parse does
	fmt.Printf("%+v\n", cfg)
}
