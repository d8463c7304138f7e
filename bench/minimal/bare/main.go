// The smallest useful program on the bare binder, built to be weighed.
package main

import (
	"flag"
	"fmt"

	"github.com/flagbind/flagbind/bench/bare"
)

func main() {
	var c struct {
		Port int    `flag:"port" usage:"port"`
		Name string `flag:"name" usage:"name"`
	}
	if err := bare.Bind(flag.CommandLine, &c); err != nil {
		panic(err)
	}
	flag.Parse()
	fmt.Println(c.Port, c.Name)
}
