// The smallest useful program on flag, built to be weighed.
package main

import (
	"flag"
	"fmt"
)

func main() {
	port := flag.Int("port", 0, "port")
	name := flag.String("name", "", "name")
	flag.Parse()
	fmt.Println(*port, *name)
}
