// The smallest useful program on flagbind.Define, built to be weighed.
package main

import (
	"flag"
	"fmt"

	"github.com/flagbind/flagbind"
)

func main() {
	var c struct {
		Port int    `usage:"port"`
		Name string `usage:"name"`
	}
	flagbind.Define(flag.CommandLine, &c)
	flag.Parse()
	fmt.Println(c.Port, c.Name)
}
