package flagbindvet_test

// The programs that fix_test.go builds import these, so they must be in go.mod and go.sum.
import (
	_ "github.com/alecthomas/kong"
	_ "github.com/alexflint/go-arg"
	_ "github.com/jessevdk/go-flags"

	_ "github.com/flagbind/flagbind/configfile"
)
