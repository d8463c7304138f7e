package flagbindvet_test

import (
	"fmt"

	"golang.org/x/tools/go/analysis"

	"github.com/flagbind/flagbind/flagbindvet"
)

// A linter of your own passes such a list to multichecker.Main.
func Example() {
	analyzers := []*analysis.Analyzer{flagbindvet.Analyzer}
	fmt.Println(analyzers, analysis.Validate(analyzers))
	// Output: [flagbindvet] <nil>
}
