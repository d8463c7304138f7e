// Package convert rewrites the tags of go-arg, kong and go-flags into flagbind's.
package convert

import (
	"context"
	"errors"
	"fmt"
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
	convert func(*converter, *field)
	general []string // differences that no tag can make up for
}

var libraries = map[string]library{"go-arg": goArg, "kong": kong, "go-flags": goFlags}

// Run converts the packages. It changes no file unless it can change all.
func (cmd *Command) Run(ctx context.Context) error {
	mode := packages.NeedName | packages.NeedFiles | packages.NeedSyntax | packages.NeedTypes | packages.NeedTypesInfo | packages.NeedModule
	pkgs, err := packages.Load(&packages.Config{Context: ctx, Dir: cmd.Dir, Mode: mode}, cmd.Packages...)
	if err != nil {
		return err
	}
	lib := libraries[cmd.From]
	funcs, c := maps.Clone(bound.Ours), newConverter(lib)
	maps.Copy(funcs, lib.calls)
	var calls []bound.Call
	for _, pkg := range pkgs {
		if len(pkg.Errors) > 0 {
			return fmt.Errorf("package %s does not compile, so nothing was changed: %w", pkg.ID, pkg.Errors[len(pkg.Errors)-1])
		}
		if c.fset = pkg.Fset; pkg.Module != nil && pkg.Module.Main {
			c.roots = append(c.roots, pkg.Module.Dir)
		} else {
			c.roots = append(c.roots, pkg.Dir)
		}
		calls = append(calls, bound.Package{Files: pkg.Syntax, Info: pkg.TypesInfo}.Calls(funcs)...)
	}
	if calls == nil {
		return errors.New("found no struct that is bound by flagbind or by " + cmd.From)
	}
	c.run(calls)
	files, err := c.rewrite()
	if err != nil {
		return err
	}
	verb := "would rewrite"
	for _, name := range slices.Sorted(maps.Keys(files)) {
		if cmd.Fix {
			if verb, err = "rewrote", os.WriteFile(name, files[name], 0o666); err != nil {
				return err
			}
		}
		fmt.Fprintln(cmd.Out, verb, shortPath(name))
	}
	for _, n := range c.notes {
		fmt.Fprintf(cmd.Out, "%s:%d: %s\n", shortPath(n.at.Filename), n.at.Line, n.text)
	}
	_, err = fmt.Fprintf(cmd.Out, "Unlike %s, whatever the tags:\n  - %s\n", cmd.From, strings.Join(lib.general, "\n  - "))
	return err
}

func shortPath(path string) string {
	dir, _ := os.Getwd() // without it, the path stays as it is
	if short, err := filepath.Rel(dir, path); err == nil && !strings.HasPrefix(short, "..") {
		return short
	}
	return path
}
