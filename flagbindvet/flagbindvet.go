// Package flagbindvet finds mistakes in the structs that a program gives to
// flagbind, before the program runs.
//
// It reports what Bind would refuse, by asking Bind itself about a struct of the
// same shape and tags. It also reports what Bind must let pass but is surely a
// mistake. Where the source leaves room for doubt, it says nothing.
package flagbindvet

import (
	"fmt"
	"go/token"
	"go/types"

	"golang.org/x/tools/go/analysis"

	"github.com/flagbind/flagbind/flagbindvet/internal/bound"
	"github.com/flagbind/flagbind/flagbindvet/internal/replica"
)

// Analyzer checks the structs that are bound with flagbind, pflagbind or cobrabind.
var Analyzer = &analysis.Analyzer{
	Name: "flagbindvet",
	Doc: `check the structs that are bound with flagbind

It reports what Bind or Define would refuse, misspelt tags, options written as tags,
other flag libraries' tags, methods with the wrong signature, parsers that hide fields,
standard structs that would become flags, pointers that are not written through,
Bindings that are never resolved, and a Usage function that does not fit Bind.

With -fix -from go-arg|kong|go-flags, the command flagbindvet rewrites that
library's tags into flagbind's.`,
	Run: run,
}

// A checker looks at one package.
type checker struct {
	bound.Package
	pass     *analysis.Pass
	calls    []bound.Call
	reported map[finding]bool
}

type finding struct {
	pos     token.Pos
	message string
}

// A binding is one struct that is bound, and what is known of it.
type binding struct {
	bound.Call
	opts    *options
	replica *replica.Replica
}

func run(pass *analysis.Pass) (any, error) {
	c := &checker{
		Package:  bound.Package{Files: pass.Files, Info: pass.TypesInfo},
		pass:     pass,
		reported: map[finding]bool{},
	}
	for call := range c.AllCalls() {
		if at, binds := bound.Ours[c.Callee(call)]; binds && at < len(call.Args) {
			c.calls = append(c.calls, c.CallsOf(call, at)...)
		}
	}

	for _, call := range c.calls {
		opts := c.optionsOf(call)
		b := &binding{call, opts, c.newReplica(call.Type, opts, opts.surelyParsed)}
		if !b.replica.Unknown {
			c.checkRefusals(b)
			c.checkMistakes(b)
			c.checkPointers(b)
		}
		if !b.replica.Unknown && !call.IsDefine() {
			c.checkDropped(b)
		}
		if call.Func == "flagbind.Bind" || call.Func == "flagbind.MustBind" {
			c.checkUsage(b)
		}
	}
	return nil, nil
}

// report says a thing once, though a struct may be bound many times.
func (c *checker) report(pos token.Pos, format string, args ...any) {
	if f := (finding{pos, fmt.Sprintf(format, args...)}); !c.reported[f] {
		c.reported[f] = true
		c.pass.Report(analysis.Diagnostic{Pos: pos, Message: f.message})
	}
}

func (c *checker) typeString(t types.Type) string {
	return types.TypeString(t, func(p *types.Package) string {
		if p == c.pass.Pkg {
			return ""
		}
		return p.Name()
	})
}
