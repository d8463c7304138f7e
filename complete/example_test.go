package complete_test

import (
	"flag"
	"fmt"

	"github.com/flagbind/flagbind"
	"github.com/flagbind/flagbind/complete"
)

// Users then add "source <(app --completion bash)" to their shell's start-up file.
func ExampleFlag() {
	var cfg struct {
		Level string `enum:"debug,info"`
	}
	b := flagbind.MustBind(flag.NewFlagSet("app", flag.ExitOnError), &cfg, complete.Flag(), flagbind.Width(100))
	fmt.Print(b.Usage())
	// Output:
	// Usage: app [flags]
	//
	// Flags:
	//       --level string        (one of debug, info)
	//       --completion string   print a script for tab completion (one of bash, zsh, fish, powershell)
	//   -h, --help                show this help
}
