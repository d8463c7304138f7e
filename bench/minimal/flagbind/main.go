// The smallest useful program on flagbind, built to be weighed.
package main

import (
	"flag"
	"fmt"
	"os"

	"github.com/flagbind/flagbind"
)

func main() {
	var c struct {
		Port int    `usage:"port"`
		Name string `usage:"name"`
	}
	flagbind.MustBind(flag.CommandLine, &c).Parse(os.Args[1:])
	fmt.Println(c.Port, c.Name)
}
