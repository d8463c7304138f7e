package cobrabind_test

import (
	"fmt"
	"log"

	"github.com/spf13/cobra"

	"github.com/flagbind/flagbind/cobrabind"
)

func ExampleBind() {
	var global struct{ Verbose bool }
	var own struct {
		Port int `short:"p" default:"8080"`
	}
	root := &cobra.Command{Use: "app"}
	serve := &cobra.Command{Use: "serve", Run: func(*cobra.Command, []string) {
		fmt.Println(global.Verbose, own.Port)
	}}
	root.AddCommand(serve)
	if err := cobrabind.Bind(root, map[*cobra.Command]any{root: &global, serve: &own}); err != nil {
		log.Fatal(err)
	}

	root.SetArgs([]string{"serve", "--verbose", "-p81"})
	root.Execute()
	// Output: true 81
}

func ExampleBinding() {
	var cfg struct{ Port int }
	root := &cobra.Command{Use: "app", Run: func(cmd *cobra.Command, _ []string) {
		fmt.Println(cobrabind.Binding(cmd).Origin(&cfg.Port))
	}}
	if err := cobrabind.Bind(root, map[*cobra.Command]any{root: &cfg}); err != nil {
		log.Fatal(err)
	}

	root.SetArgs([]string{"--port", "81"})
	root.Execute()
	// Output: flag --port
}
