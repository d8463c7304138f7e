// The smallest useful program on go-flags, built to be weighed.
package main

import (
	"fmt"
	"os"

	"github.com/jessevdk/go-flags"
)

func main() {
	var c struct {
		Port int    `long:"port" description:"port"`
		Name string `long:"name" description:"name"`
	}
	if _, err := flags.Parse(&c); err != nil {
		os.Exit(2)
	}
	fmt.Println(c.Port, c.Name)
}
