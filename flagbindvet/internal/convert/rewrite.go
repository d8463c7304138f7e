package convert

import (
	"fmt"
	"go/ast"
	"go/format"
	"go/parser"
	"go/token"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
)

func (c *converter) mayChange(file string) bool {
	return slices.ContainsFunc(c.roots, func(root string) bool {
		rel, err := filepath.Rel(root, file)
		return err == nil && filepath.IsLocal(rel) && !strings.HasPrefix(filepath.ToSlash(rel), "vendor/")
	})
}

// rewrite returns the new content of each file that has a new tag.
func (c *converter) rewrite() (map[string][]byte, error) {
	files := map[string][]byte{}
	for where := range c.tags {
		if files[where.file] == nil {
			content, err := c.rewriteFile(where.file)
			if err != nil {
				return nil, fmt.Errorf("nothing was changed: %w", err)
			}
			files[where.file] = content
		}
	}
	return files, nil
}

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
	return format.Source([]byte(r.text(file, 0, len(source))))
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
