// The smallest useful program on kong, built to be weighed.
package main

import (
	"fmt"

	"github.com/alecthomas/kong"
)

func main() {
	var c struct {
		Port int    `help:"port"`
		Name string `help:"name"`
	}
	kong.Parse(&c)
	fmt.Println(c.Port, c.Name)
}
