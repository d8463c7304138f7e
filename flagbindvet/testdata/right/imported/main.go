// Package main gets its Parsers from another package.
package main

import (
	"flag"

	"github.com/flagbind/flagbind"
	"github.com/flagbind/flagbind/flagbindvet/testdata/shared"
)

func main() { flagbind.MustBind(flag.CommandLine, &shared.Network{}, shared.Options()...).Parse(nil) }
