package convert

import (
	"bytes"
	"fmt"
	"go/ast"
	"go/format"
	"go/parser"
	"go/token"
	"go/types"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
)

func (c *converter) mayChange(file string) bool {
	return slices.ContainsFunc(c.dirs, func(dir string) bool {
		rel, err := filepath.Rel(dir, file)
		return err == nil && filepath.IsLocal(rel) && !strings.HasPrefix(filepath.ToSlash(rel), "vendor/")
	})
}

// rewrite returns the new content of each file that changes.
func (c *converter) rewrite() (map[string][]byte, error) {
	names := map[string]bool{}
	for where := range c.tags {
		names[where.file] = c.mayChange(where.file)
	}
	for m := range c.parsers {
		names[c.fset.Position(m.Pos()).Filename] = true
	}

	files := map[string][]byte{}
	for name, mayChange := range names {
		if !mayChange {
			continue
		}
		content, err := c.rewriteFile(name)
		if err != nil {
			return nil, fmt.Errorf("nothing was changed: %w", err)
		}
		if content != nil {
			files[name] = content
		}
	}
	return files, nil
}

// rewriteFile returns nil if the file stays as it is.
func (c *converter) rewriteFile(name string) ([]byte, error) {
	source, err := os.ReadFile(name)
	if err != nil {
		return nil, err
	}
	fset := token.NewFileSet()
	file, err := parser.ParseFile(fset, name, source, parser.SkipObjectResolution)
	if err != nil {
		return nil, err
	}
	r := rewriter{c, name, source, fset.File(file.Pos())}
	before, _ := format.Source(source) // It has been parsed.
	after, err := format.Source([]byte(r.text(file, 0, len(source))))
	if bytes.Equal(before, after) {
		return nil, nil
	}
	return after, err
}

// unmarshalText returns the method that is to follow a declaration, or "".
func (r rewriter) unmarshalText(decl *ast.FuncDecl) string {
	for m := range r.parsers {
		at := r.fset.Position(m.Pos())
		if at.Filename != r.name || at.Line != r.file.Line(decl.Name.Pos()) || decl.Recv == nil {
			continue
		}
		receiver := decl.Recv.List[0]
		name := "v"
		if len(receiver.Names) > 0 && receiver.Names[0].Name != "_" && receiver.Names[0].Name != "text" {
			name = receiver.Names[0].Name
		}
		const method = "\n\n// UnmarshalText lets flagbind read the type as go-flags did.\n" +
			"func (%s %s) UnmarshalText(text []byte) error { return %[1]s.UnmarshalFlag(string(text)) }"
		return fmt.Sprintf(method, name, types.ExprString(receiver.Type))
	}
	return ""
}

type rewriter struct {
	*converter
	name   string
	source []byte
	file   *token.File
}

// text returns the source between two offsets, with the new tags on the fields in n.
func (r rewriter) text(n ast.Node, from, to int) string {
	var out strings.Builder
	ast.Inspect(n, func(n ast.Node) bool {
		if decl, ok := n.(*ast.FuncDecl); ok && r.unmarshalText(decl) != "" {
			out.Write(r.source[from:r.file.Offset(decl.End())])
			out.WriteString(r.unmarshalText(decl))
			from = r.file.Offset(decl.End())
			return false
		}
		s, ok := n.(*ast.StructType)
		if !ok {
			return true
		}
		for _, f := range s.Fields.List {
			out.Write(r.source[from:r.file.Offset(f.Pos())])
			out.WriteString(r.field(f))
			from = r.file.Offset(f.End())
		}
		return false
	})
	return out.String() + string(r.source[from:to])
}

// field returns a declaration, or one for each of its names if their tags now differ.
func (r rewriter) field(f *ast.Field) string {
	typ := r.text(f.Type, r.file.Offset(f.Type.Pos()), r.file.Offset(f.Type.End()))
	old := ""
	if f.Tag != nil {
		old = f.Tag.Value
	}
	tagOf := func(name *ast.Ident) string {
		switch text, ok := r.tags[position{r.name, name.Name, r.file.Line(name.Pos())}]; {
		case !ok:
			return old
		case text == "":
			return ""
		case strconv.CanBackquote(text):
			return "`" + text + "`"
		default:
			return strconv.Quote(text)
		}
	}
	if f.Names == nil {
		return typ + " " + tagOf(embeddedName(f.Type))
	}
	var names, tags, lines []string
	for _, name := range f.Names {
		names = append(names, name.Name)
		tags = append(tags, tagOf(name))
		lines = append(lines, name.Name+" "+typ+" "+tagOf(name))
	}
	if len(slices.Compact(tags)) == 1 {
		return strings.Join(names, ", ") + " " + typ + " " + tags[0]
	}
	return strings.Join(lines, "\n")
}

func embeddedName(e ast.Expr) *ast.Ident {
	switch e := e.(type) {
	case *ast.StarExpr:
		return embeddedName(e.X)
	case *ast.IndexExpr:
		return embeddedName(e.X)
	case *ast.IndexListExpr:
		return embeddedName(e.X)
	case *ast.SelectorExpr:
		return e.Sel
	}
	return e.(*ast.Ident)
}
