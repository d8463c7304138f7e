// Cobra shows flagbind's structs as the flags of a tree of cobra commands, with
// one config file for all of them.
//
//	cobra greet -vvn2 --style loud Ada
//	cobra --config greet.yaml greet Ada
package main

import (
	"fmt"
	"log"
	"os"
	"strings"

	"github.com/spf13/cobra"

	"github.com/flagbind/flagbind"
	"github.com/flagbind/flagbind/cobrabind"
	"github.com/flagbind/flagbind/configfile"
)

type rootConfig struct {
	Verbose int    `flag:",count" short:"v" env:"GREET_VERBOSE" usage:"say more"`
	Config  string `env:"GREET_CONFIG" complete:"file" usage:"file of settings"`
}

type greetConfig struct {
	Times int    `short:"n" default:"1" min:"1" usage:"how often to greet"`
	Style string `enum:"plain,loud,formal" default:"plain" usage:"tone of voice"`
	Mark  bool   `flag:",negatable" default:"true" usage:"end with an exclamation mark"`
}

type partConfig struct {
	Until string `flag:",required" usage:"when you will meet again"`
}

func main() {
	var (
		global rootConfig
		g      greetConfig
		p      partConfig
	)
	greet := &cobra.Command{Use: "greet <name>", Short: "Greet somebody", Args: cobra.ExactArgs(1)}
	greet.Run = func(cmd *cobra.Command, args []string) {
		if global.Verbose > 0 {
			origin := cobrabind.Binding(cmd).Origin(&g.Style)
			fmt.Fprintf(os.Stderr, "verbosity %d, style from %s\n", global.Verbose, origin)
		}
		for i := 0; i < g.Times; i++ {
			fmt.Println(g.greeting(args[0]))
		}
	}
	part := &cobra.Command{Use: "part", Short: "Say goodbye"}
	part.Run = func(*cobra.Command, []string) { fmt.Println("See you", p.Until) }

	root := &cobra.Command{Use: "cobra", SilenceUsage: true}
	root.AddCommand(greet, part)

	// With an empty prefix, the variables start with their command's name: GREET_STYLE.
	structs := map[*cobra.Command]any{root: &global, greet: &g, part: &p}
	if err := cobrabind.Bind(root, structs, flagbind.EnvPrefix(""), configfile.Flag("config")); err != nil {
		log.Fatal(err)
	}
	if root.Execute() != nil {
		os.Exit(2)
	}
}

func (c greetConfig) greeting(name string) string {
	text := "Hello, " + name
	switch c.Style {
	case "loud":
		text = strings.ToUpper(text)
	case "formal":
		text = "Good day, " + name
	}
	if c.Mark {
		text += "!"
	}
	return text
}
