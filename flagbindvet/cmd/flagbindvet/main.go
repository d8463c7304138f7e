// Flagbindvet checks the structs that a program binds with flagbind.
//
//	flagbindvet ./...
//	go vet -vettool=$(which flagbindvet) ./...
//	flagbindvet -fix -from go-arg|kong|go-flags ./...
//
// The last form rewrites another library's tags into flagbind's, and reports what
// has no equivalent. Without -fix, it only says what it would do.
package main

import (
	"flag"
	"os"
	"slices"
	"strings"

	"golang.org/x/tools/go/analysis/singlechecker"

	"github.com/flagbind/flagbind"
	"github.com/flagbind/flagbind/flagbindvet"
	"github.com/flagbind/flagbind/flagbindvet/internal/convert"
)

func main() {
	// The usual driver can neither edit other packages' files nor report while it fixes.
	converts := slices.ContainsFunc(os.Args[1:], func(arg string) bool {
		name, _, _ := strings.Cut(arg, "=")
		return name == "-from" || name == "--from"
	})
	if converts {
		b := flagbind.MustBind(flag.CommandLine, &convert.Command{Out: os.Stderr})
		os.Exit(b.Main(os.Args[1:]))
	}
	singlechecker.Main(flagbindvet.Analyzer)
}
