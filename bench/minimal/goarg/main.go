// The smallest useful program on go-arg, built to be weighed.
package main

import (
	"fmt"

	"github.com/alexflint/go-arg"
)

func main() {
	var c struct {
		Port int    `help:"port"`
		Name string `help:"name"`
	}
	arg.MustParse(&c)
	fmt.Println(c.Port, c.Name)
}
