// Cobratool is the program that the tests complete with cobra's scripts.
package main

import (
	"fmt"
	"log"
	"os"

	"github.com/spf13/cobra"

	"github.com/flagbind/flagbind/cobrabind"
)

type config struct {
	Color  string   `enum:"red,green"`
	Colors []string `enum:"red,green"`
	Up     []struct {
		Name string
		Mode string `enum:"fast,slow,so so"`
	}
	Key int `flag:",required"`
}

func main() {
	if len(os.Args) > 1 && os.Args[len(os.Args)-1] == "END" { // The shell ran the completed line.
		fmt.Printf("GOT%q\n", os.Args[1:len(os.Args)-1])
		return
	}
	root := &cobra.Command{Use: "cobratool"}
	root.AddCommand(&cobra.Command{Use: "serve", Run: func(*cobra.Command, []string) {}})
	if err := cobrabind.Bind(root, map[*cobra.Command]any{root: &config{}}); err != nil {
		log.Fatal(err)
	}
	if root.Execute() != nil {
		os.Exit(1)
	}
}
