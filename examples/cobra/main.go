// Cobra shows flagbind's structs as the flags of cobra commands.
//
//	cobra greet -vvn2 --style loud Ada
package main

import (
	"fmt"
	"log"
	"os"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/flagbind/flagbind"
	"github.com/flagbind/flagbind/pflagbind"
)

type rootConfig struct {
	Verbose int `flag:",count" short:"v" usage:"say more"`
}

type greetConfig struct {
	Times int    `short:"n" default:"1" min:"1" usage:"how often to greet"`
	Style string `enum:"plain,loud,formal" default:"plain" usage:"tone of voice"`
	Mark  bool   `flag:",negatable" default:"true" usage:"end with an exclamation mark"`
}

// bind puts config on one of cmd's FlagSets, and has cobra complete its enums.
func bind(cmd *cobra.Command, fs *pflag.FlagSet, config any) *flagbind.Binding {
	b, err := pflagbind.Bind(fs, config, flagbind.EnvPrefix("GREET"))
	if err != nil {
		log.Fatal(err)
	}
	for _, f := range b.Describe().Flags {
		if f.Choices == nil {
			continue
		}
		choices := f.Choices
		offer := func(*cobra.Command, []string, string) ([]string, cobra.ShellCompDirective) {
			return choices, cobra.ShellCompDirectiveNoFileComp
		}
		if err := cmd.RegisterFlagCompletionFunc(f.Name, offer); err != nil {
			log.Fatal(err)
		}
	}
	return b
}

func main() {
	var (
		global rootConfig
		c      greetConfig
	)
	root := &cobra.Command{Use: "cobra", SilenceUsage: true}
	greet := &cobra.Command{Use: "greet <name>", Short: "Greet somebody", Args: cobra.ExactArgs(1)}
	root.AddCommand(greet)
	rootFlags, greetFlags := bind(root, root.PersistentFlags(), &global), bind(greet, greet.Flags(), &c)

	// Cobra parses the command line. Resolve then reads variables, and checks.
	root.PersistentPreRunE = func(*cobra.Command, []string) error { return rootFlags.Resolve() }
	greet.PreRunE = func(*cobra.Command, []string) error { return greetFlags.Resolve() }
	greet.Run = func(_ *cobra.Command, args []string) {
		if global.Verbose > 0 {
			fmt.Fprintf(os.Stderr, "verbosity %d, style from %s\n", global.Verbose, greetFlags.Origin(&c.Style))
		}
		for i := 0; i < c.Times; i++ {
			fmt.Println(c.greeting(args[0]))
		}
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
