// Search prints the name in the first of the config files that it is given.
package main

import (
	"flag"
	"fmt"
	"os"

	"github.com/flagbind/flagbind"
	"github.com/flagbind/flagbind/configfile"
)

func main() {
	var c struct{ Name string }
	flagbind.MustBind(flag.CommandLine, &c, configfile.Search(os.Args[1:]...)).Parse(nil)
	fmt.Println(c.Name)
}
