// The smallest useful program on pflag, built to be weighed.
package main

import (
	"fmt"

	"github.com/spf13/pflag"
)

func main() {
	port := pflag.Int("port", 0, "port")
	name := pflag.String("name", "", "name")
	pflag.Parse()
	fmt.Println(*port, *name)
}
