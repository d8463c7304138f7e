package convert

import (
	"cmp"
	"fmt"
	"go/ast"
	"go/types"
	"maps"
	"slices"
	"strings"

	"github.com/flagbind/flagbind/flagbindvet/internal/bound"
)

// This file keeps the texts that users see, and that the old library got from outside the tags.

// A description is the text of a help page.
type description struct {
	of     types.Type // the struct; nil for the config
	name   string     // of its field, if it is a command's
	source string
}

// describe adds a description that the program gives in an expression, unless that is empty.
func (c *converter) describe(p bound.Package, of types.Type, e ast.Expr) {
	if text, isConstant := p.Constant(e); text != "" || !isConstant {
		c.descriptions = append(c.descriptions, description{of: of, source: c.source(p.Origin(e))})
	}
}

// helpMethods returns a method for each description.
func (c *converter) helpMethods() (code string) {
	for _, d := range c.descriptions {
		of := bound.Deref(cmp.Or(d.of, c.mainRoot().Type))
		name := c.typeString(of)
		if bound.Name(of) == "" {
			name = cmp.Or(d.name, "Root") + "Command"
			code += "\t// Give this name to the struct of " + cmp.Or(d.name, "the config") + ".\n"
		}
		if m, isPromoted := bound.Method(of, "Help"); m != nil && !isPromoted {
			code += "\t// Join this with the Help that it has.\n"
		}
		code += fmt.Sprintf("\tfunc (*%s) Help() string { return %s }\n", name, d.source)
	}
	return code
}

// readTitles notes the title of each key in a literal of kong's Groups, or of one Group.
func (c *converter) readTitles(p bound.Package, literal *ast.CompositeLit) {
	entries := c.entriesOf(p, literal)
	if key, isOne := p.Constant(entries["Key"]); isOne && entries["Title"] != nil {
		entries = map[string]ast.Expr{key: entries["Title"], "": entries["Description"]}
	}
	for _, key := range slices.Sorted(maps.Keys(entries)) {
		text, isConstant := p.Constant(entries[key])
		title, more, _ := strings.Cut(strings.TrimSpace(text), "\n")
		c.titles[key] = strings.TrimRight(title, ": ")
		if entries[key] != nil && (key == "" || more != "" || !isConstant) {
			c.noteCode(entries[key], "a group has only the title in its tags, so move this text to the method Help")
		}
	}
}

// entriesOf returns the values of a literal by their keys, which are strings or the names of fields.
func (c *converter) entriesOf(p bound.Package, literal *ast.CompositeLit) map[string]ast.Expr {
	entries := map[string]ast.Expr{}
	for _, element := range literal.Elts {
		if pair, ok := element.(*ast.KeyValueExpr); ok {
			key, _ := p.Constant(pair.Key)
			entries[cmp.Or(key, c.source(pair.Key))] = pair.Value
		}
	}
	return entries
}

// addVersionFlag has the printed code add a flag that prints an expression. The option Version would
// put the program's name before that.
func (c *converter) addVersionFlag(name, usage, version string) {
	const action = "flagbind.Action(%q, %q, nil, func(*flagbind.Binding, string, []string) (string, error) {\n" +
		"\treturn %s + \"\\n\", nil\n})"
	c.actions = append(c.actions, option{source: fmt.Sprintf(action, name, usage, version)})
}

// keepVersionMethod keeps the --version that go-arg gives a config with a method Version.
func (c *converter) keepVersionMethod() {
	main := c.mainRoot()
	hasMethod := c.library.path == goArgPath && bound.Has(main.Type, "Version", "() string")
	if hasMethod && !slices.Contains(c.names[""], "version") {
		c.addVersionFlag("version", "show the version", cmp.Or(main.holder, "("+main.config+")")+".Version()")
	}
}
