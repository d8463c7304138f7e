package convert

import (
	"fmt"
	"go/ast"
	"go/types"
	"slices"
	"strings"

	"github.com/flagbind/flagbind/flagbindvet/internal/bound"
)

// This file reads how a program sets up the parser of go-flags.

// An iniFile is one that the program has go-flags read.
type iniFile struct {
	source string   // of its name
	field  position // that holds its name, if any does
}

// readINICall notes the file of a call, if that reads one.
func (c *converter) readINICall(p bound.Package, call *ast.CallExpr) {
	switch p.Callee(call) {
	case "(*" + goFlagsPath + ".IniParser).Parse":
		c.noteCode(call.Fun, "an INI file cannot be read from a stream: give its path to configfile.Read")
	case "(*" + goFlagsPath + ".IniParser).ParseFile", goFlagsPath + ".IniParse":
		name := p.Origin(call.Args[0])
		file := iniFile{source: c.source(name)}
		if v := fieldIn(p, name); v != nil {
			file.field = c.positionOf(v)
		}
		c.iniFiles = append(c.iniFiles, file)
		c.noteCode(call.Fun, "the code below reads this INI file, so delete the call")
	}
}

// fieldIn returns the field that an expression selects, perhaps through a function such as filepath.Clean.
func fieldIn(p bound.Package, e ast.Expr) *types.Var {
	if call, ok := e.(*ast.CallExpr); ok && len(call.Args) == 1 {
		return fieldIn(p, p.Origin(call.Args[0]))
	}
	if selector, ok := e.(*ast.SelectorExpr); ok {
		if v, ok := p.Info.Uses[selector.Sel].(*types.Var); ok && v.IsField() {
			return v
		}
	}
	return nil
}

// iniOptions returns the option that reads the program's INI files, if it has any.
func (c *converter) iniOptions() []option {
	var layers []string
	flag := ""
	for _, file := range c.iniFiles {
		if name := c.flagNames[file.field]; name != "" {
			flag = fmt.Sprintf("Flag: %q, ", name)
		} else {
			layers = append(layers, file.source)
		}
	}
	if layers != nil {
		flag = "Layers: []string{" + strings.Join(slices.Compact(layers), ", ") + "}, " + flag
	}
	if flag == "" {
		return nil
	}
	return []option{{source: "configfile.Read(configfile.Files{" + flag + `Format: "ini"})`}}
}

// readParserFields notes what a statement assigns to the fields of go-flags' Parser.
func (c *converter) readParserFields(p bound.Package, statement *ast.AssignStmt) {
	for i, left := range statement.Lhs {
		v := fieldIn(p, left)
		if v == nil || v.Pkg().Path() != goFlagsPath {
			continue
		}
		right := statement.Rhs[min(i, len(statement.Rhs)-1)]
		text, isConstant := p.Constant(p.Origin(right))
		owner := bound.Deref(p.Info.TypeOf(ast.Unparen(left).(*ast.SelectorExpr).X))

		switch name := v.Name(); {
		case name == "LongDescription" && bound.Name(owner) == goFlagsPath+".Parser":
			c.describe(p, nil, right)
		case name == "LongDescription" || name == "Usage":
			c.noteCode(left, helpStops)
		case strings.HasSuffix(name, "NamespaceDelimiter") && isConstant:
			c.delimiters[name] = text
		case strings.HasSuffix(name, "NamespaceDelimiter"):
			c.noteCode(left, "this is no constant, so the names in namespaces have go-flags' usual one")
		}
	}
}
