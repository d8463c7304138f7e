package convert

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"github.com/flagbind/flagbind/flagbindvet/internal/bound"
)

// This file reads how a program sets up the parser of go-flags.

// An iniFile is one that the program has go-flags read.
type iniFile struct {
	at     token.Position
	source string    // of its name; "" if it is read from a stream
	field  *position // that holds its name, if any does
}

// readINICall notes the file of a call, if that reads one.
func (c *converter) readINICall(p bound.Package, call *ast.CallExpr) {
	file := iniFile{at: c.fset.Position(call.Pos())}
	switch p.Callee(call) {
	case "(*" + goFlagsPath + ".IniParser).Parse":
	case "(*" + goFlagsPath + ".IniParser).ParseFile", goFlagsPath + ".IniParse":
		name := p.Origin(call.Args[0])
		file.source = c.source(name)
		if v := fieldIn(p, name); v != nil {
			at := c.positionOf(v)
			file.field = &at
		}
	default:
		return
	}
	c.iniFiles = append(c.iniFiles, file)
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

// flagOf returns the name of the flag that names a file, or "".
func (c *converter) flagOf(file iniFile) string {
	if file.field == nil {
		return ""
	}
	return c.flagNames[*file.field]
}

// iniOptions returns the option that reads the program's INI files, if it has any.
func (c *converter) iniOptions() []option {
	var layers []string
	flag := ""
	for _, file := range c.iniFiles {
		switch name := c.flagOf(file); {
		case name != "":
			flag = fmt.Sprintf("Flag: %q, ", name)
		case file.source != "":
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

// noteINI adds the ways in which package configfile reads the program's files otherwise.
func (c *converter) noteINI() {
	for _, file := range c.iniFiles {
		at := func(e effect, text string) {
			c.add(note{effect: e, text: text, at: file.at, field: "the file"})
		}
		at(changesValue,
			"in an INI file, a ; or a # after a space now starts a comment, single quotes around "+
				`a value are dropped, and in double quotes \x41 and \u0041 stay as they are`)
		at(changesValue, "a flag or a variable now beats the INI file, whichever the program read last")
		at(needsWork, "in an INI file, a repeated key is now refused unless it is a list's or a map's, "+
			"where the last one won")
		at(needsWork, "in an INI file, on= with no value is now refused for a bool, where it meant true")
		at(needsWork, "in an INI file, a shorthand is no longer a key")

		switch {
		case file.source == "":
			at(changesValue, "an INI file that is read from a stream is no longer read: "+
				"give its path to configfile.Read")
		case c.flagOf(file) != "":
			at(needsWork,
				"a missing INI file is now an error if the user has named it, and is skipped otherwise")
		default:
			at(changesValue, "a missing INI file is now skipped, where go-flags returned an error")
		}
	}
}

// readDelimiters notes what a statement makes go-flags put after a namespace.
func (c *converter) readDelimiters(p bound.Package, statement *ast.AssignStmt) {
	for i, left := range statement.Lhs {
		v := fieldIn(p, left)
		if v == nil || v.Pkg().Path() != goFlagsPath || !strings.HasSuffix(v.Name(), "NamespaceDelimiter") {
			continue
		}
		text, isConstant := p.Constant(p.Origin(statement.Rhs[min(i, len(statement.Rhs)-1)]))
		if isConstant {
			c.delimiters[v.Name()] = text
		} else {
			c.unknownDelimiters = append(c.unknownDelimiters,
				note{at: c.fset.Position(left.Pos()), field: v.Name()})
		}
	}
}
