// Package convert rewrites the tags of go-arg, kong and go-flags into flagbind's.
package convert

import (
	"bytes"
	"context"
	"fmt"
	"go/ast"
	"go/format"
	"go/parser"
	"go/token"
	"go/types"
	"io"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/tools/go/packages"

	"github.com/flagbind/flagbind/flagbindvet/internal/bound"
)

// A Command is one conversion.
type Command struct {
	From     string   `flag:",required" enum:"go-arg,kong,go-flags" usage:"the library whose tags to rewrite"`
	Fix      bool     `usage:"write the files, and do not only report"`
	Type     []string `placeholder:"NAME" usage:"a struct that reaches the library as an interface"`
	Packages []string `arg:"" default:"." usage:"where the structs are bound, by flagbind or by that library"`

	Dir string    `flag:"-"`
	Out io.Writer `flag:"-"`
}

// A library knows one dialect of tags.
type library struct {
	name, path string
	calls      map[string]int // its functions that take a config, as for bound.Ours
	parses     map[string]int // those that parse, and which argument has the words, or fromOS

	isGNU        bool // it has the grammar of flagbind.GNU
	refusesWords bool // a word that no field takes is an error

	parserMethods []string // by which it lets a type parse itself, the first before the others
	structMethods []change // for the config, a command's struct, and those inside them
	valueMethods  []change // for the type of a flag or an argument

	claims  func(*field) bool // reports whether a field has a tag that can only be the library's
	convert func(*field)

	// These go by nameInLibrary. A use of any other name is listed with no advice.
	carriedOver []string          // what the new tags or the printed code take the place of
	advice      map[string]string // only what is right for every program
}

// fromOS stands for the argument of a function that takes its words from os.Args.
const fromOS = -1

const chosenCommand = "b.Chosen() describes the chosen command, or the program if there is none. " +
	"Its Path is such as \"app user rm\""

func libraryNamed(name string) library {
	return map[string]func() library{"go-arg": goArg, "kong": kong, "go-flags": goFlags}[name]()
}

// Run converts the packages. It changes no file unless it can change all.
func (cmd *Command) Run(ctx context.Context) error {
	c := &converter{library: libraryNamed(cmd.From), fset: token.NewFileSet()}
	c.titles = map[string]string{}
	c.delimiters = map[string]string{"NamespaceDelimiter": ".", "EnvNamespaceDelimiter": "_"}
	if err := cmd.load(ctx, c); err != nil {
		return err
	}
	c.run()

	files, err := c.rewrite()
	if err != nil {
		return err
	}
	if err := cmd.write(files); err != nil {
		return err
	}

	c.writeReport(cmd.Out)
	return nil
}

// load finds the structs that are bound, and tells c which files it may change.
func (cmd *Command) load(ctx context.Context, c *converter) error {
	const mode = packages.NeedName | packages.NeedFiles | packages.NeedModule |
		packages.NeedSyntax | packages.NeedTypes | packages.NeedTypesInfo
	config := &packages.Config{Context: ctx, Dir: cmd.Dir, Mode: mode, Fset: c.fset}
	pkgs, err := packages.Load(config, cmd.Packages...)
	if err != nil {
		return err
	}

	for _, pkg := range pkgs {
		if len(pkg.Errors) > 0 {
			last := pkg.Errors[len(pkg.Errors)-1]
			return fmt.Errorf("package %s does not compile, so nothing was changed: %w", pkg.ID, last)
		}
		dir := pkg.Dir
		if pkg.Module != nil && pkg.Module.Main {
			dir = pkg.Module.Dir
		}
		c.dirs = append(c.dirs, dir)
		c.scan(bound.Package{Files: pkg.Syntax, Info: pkg.TypesInfo})
		c.noteUnread(pkg.Dir, pkg.GoFiles)
	}

	for _, name := range cmd.Type {
		t := structNamed(name, pkgs)
		if t == nil {
			return fmt.Errorf("-type %s: these packages have no struct of that name", name)
		}
		c.roots = append(c.roots, c.namedRoot(t, pkgs))
		c.unseen = nil
	}
	if c.roots == nil {
		const format = "found no struct that is given to %s or to %s, the only import paths that are known: " +
			"if it goes to a fork, or is passed as an interface, name it with -type"
		return fmt.Errorf(format, c.library.path, bound.Module)
	}
	return nil
}

// namedRoot returns the root for a type or a variable that -type names, with the program's own value of it.
func (c *converter) namedRoot(named types.Object, pkgs []*packages.Package) root {
	r := root{Type: named.Type(), site: site{at: c.fset.Position(named.Pos())}}
	v := variableOf(named, pkgs)
	switch {
	case c.unseen != nil: // Only the interface is sure to be in scope at the call, and Bind takes it too.
		r.site = c.unseen[0].site
		r.config = c.unseen[0].config
		r.holder = fmt.Sprintf("%s.(*%s)", r.config, typeString(r.Type))
		if v == named {
			r.holder = v.Name()
		}
	case v == nil:
		r.config = "new(" + named.Name() + ")"
	case bound.IsPointer(v.Type()):
		r.config = v.Name()
	default:
		r.config = "&" + v.Name()
	}
	return r
}

// variableOf returns the first variable that holds a named struct, or points to one. It returns
// nil if there is none.
func variableOf(named types.Object, pkgs []*packages.Package) (first types.Object) {
	if _, isVariable := named.(*types.Var); isVariable {
		return named
	}
	for _, pkg := range pkgs {
		for _, defined := range pkg.TypesInfo.Defs {
			v, ok := defined.(*types.Var)
			isDeclared := ok && (v.Kind() == types.PackageVar || v.Kind() == types.LocalVar)
			holdsIt := isDeclared && bound.Name(bound.Deref(v.Type())) == bound.Name(named.Type())
			if holdsIt && (first == nil || v.Pos() < first.Pos()) {
				first = v
			}
		}
	}
	return first
}

// structNamed finds a type, or a variable of a struct type, such as CLI or pkg.CLI.
func structNamed(name string, pkgs []*packages.Package) types.Object {
	for _, pkg := range pkgs {
		bare := strings.TrimPrefix(strings.TrimPrefix(name, pkg.Name+"."), pkg.ID+".")
		if found := pkg.Types.Scope().Lookup(bare); found != nil && bound.Struct(found.Type()) != nil {
			return found
		}
	}
	return nil
}

// write writes the files, or says that it would.
func (cmd *Command) write(files map[string][]byte) error {
	for _, name := range slices.Sorted(maps.Keys(files)) {
		if !cmd.Fix {
			fmt.Fprintln(cmd.Out, "would rewrite", shortPath(name))
			continue
		}
		if err := os.WriteFile(name, files[name], 0o666); err != nil {
			return err
		}
		fmt.Fprintln(cmd.Out, "rewrote", shortPath(name))
	}
	return nil
}

func shortPath(path string) string {
	dir, _ := os.Getwd() // without it, the path stays as it is
	if short, err := filepath.Rel(dir, path); err == nil && !strings.HasPrefix(short, "..") {
		return short
	}
	return path
}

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

// embeddedName returns the name of the field that an embedded type such as *pkg.T[int] makes.
func embeddedName(e ast.Expr) *ast.Ident {
	name, _, _ := strings.Cut(types.ExprString(e), "[")
	return &ast.Ident{NamePos: e.Pos(), Name: name[strings.LastIndexAny(name, "*.")+1:]}
}
