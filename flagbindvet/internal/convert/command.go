// Package convert rewrites the tags of go-arg, kong and go-flags into flagbind's.
package convert

import (
	"context"
	"errors"
	"fmt"
	"go/token"
	"io"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/tools/go/packages"

	"github.com/flagbind/flagbind/flagbindvet/internal/bound"
)

// A Command is one conversion.
type Command struct {
	From     string   `flag:",required" enum:"go-arg,kong,go-flags" usage:"the library whose tags to rewrite"`
	Fix      bool     `usage:"write the files, and do not only report"`
	Packages []string `arg:"" default:"." usage:"where the structs are bound, by flagbind or by that library"`

	Dir string    `flag:"-"`
	Out io.Writer `flag:"-"`
}

// A library knows one dialect of tags.
type library struct {
	calls   map[string]int // its functions that take a config, as for bound.Ours
	convert func(*field)
	general []string // differences that no tag can make up for
}

var libraries = map[string]library{"go-arg": goArg, "kong": kong, "go-flags": goFlags}

// Run converts the packages. It changes no file unless it can change all.
func (cmd *Command) Run(ctx context.Context) error {
	c := &converter{library: libraries[cmd.From], fset: token.NewFileSet()}
	calls, err := cmd.load(ctx, c)
	if err != nil {
		return err
	}
	c.run(calls)

	files, err := c.rewrite()
	if err != nil {
		return err
	}
	if err := cmd.write(files); err != nil {
		return err
	}

	for _, n := range c.notes {
		fmt.Fprintf(cmd.Out, "%s:%d: %s\n", shortPath(n.at.Filename), n.at.Line, n.text)
	}
	general := strings.Join(c.general, "\n  - ")
	_, err = fmt.Fprintf(cmd.Out, "Unlike %s, whatever the tags:\n  - %s\n", cmd.From, general)
	return err
}

// load returns the calls that bind a struct, and tells c which files it may change.
func (cmd *Command) load(ctx context.Context, c *converter) (calls []bound.Call, err error) {
	const mode = packages.NeedName | packages.NeedFiles | packages.NeedModule |
		packages.NeedSyntax | packages.NeedTypes | packages.NeedTypesInfo
	config := &packages.Config{Context: ctx, Dir: cmd.Dir, Mode: mode, Fset: c.fset}
	pkgs, err := packages.Load(config, cmd.Packages...)
	if err != nil {
		return nil, err
	}

	funcs := maps.Clone(bound.Ours)
	maps.Copy(funcs, c.calls)
	for _, pkg := range pkgs {
		if len(pkg.Errors) > 0 {
			last := pkg.Errors[len(pkg.Errors)-1]
			return nil, fmt.Errorf("package %s does not compile, so nothing was changed: %w", pkg.ID, last)
		}
		root := pkg.Dir
		if pkg.Module != nil && pkg.Module.Main {
			root = pkg.Module.Dir
		}
		c.roots = append(c.roots, root)
		calls = append(calls, bound.Package{Files: pkg.Syntax, Info: pkg.TypesInfo}.Calls(funcs)...)
	}
	if calls == nil {
		return nil, errors.New("found no struct that is bound by flagbind or by " + cmd.From)
	}
	return calls, nil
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
