// Gvg lists, installs and runs Go toolchains that are kept in one directory.
// It never uses the network. REFERENCE.md describes its commands.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"time"

	"github.com/flagbind/flagbind"
	"github.com/flagbind/flagbind/complete"
)

type gvg struct {
	Verbose bool  `short:"v" usage:"say what is being done"`
	Dir     store `env:"GVG_DIR" default:"." placeholder:"DIR" complete:"dir" usage:"directory of toolchains"`

	List    *list    `cmd:"" aliases:"ls" usage:"list versions"`
	Install *install `cmd:"" usage:"unpack a version from its archive"`
	Mod     *mod     `cmd:",expand" usage:"maintain the current module"`
	Exec    *execute `cmd:"" usage:"run the go command of a version"`
	Layout  layout   `cmd:",topic" usage:"what the directory holds"`
}

func (*gvg) Help() string {
	return `
		Gvg manages a directory of Go toolchains. It never uses the network: put the
		archive of a version into the directory yourself, and gvg does the rest.
	`
}

func (*gvg) Notes() []flagbind.Note {
	return []flagbind.Note{
		{Title: "Examples", Text: `
			Install a version, and test the current module with it:
			  $ gvg install 1.22.3
			  $ gvg exec --go 1.22.3 test ./...
		`},
		{Title: "Exit status", Text: `
			- 0 after success.
			- 2 after a wrong command line, and 1 after any other error of gvg's own, such
			  as a version that is not installed.
			- That of the go command, if that has failed.
		`},
	}
}

// Around does what all commands share: it checks the directory, and times the work.
func (g *gvg) Around(ctx context.Context, next func(context.Context) error) error {
	if _, err := os.Stat(string(g.Dir)); err != nil {
		return err
	}
	start := time.Now()
	defer func() { g.logf("done in %s", time.Since(start).Round(time.Millisecond)) }()
	return next(ctx)
}

func (g *gvg) logf(format string, args ...any) {
	if g.Verbose {
		fmt.Fprintf(os.Stderr, "gvg: "+format+"\n", args...)
	}
}

type layout struct{}

func (layout) Help() string {
	return `The directory that --dir names has a place for each origin of a version:

  versions/<version>/bin/go   installed
  archives/<version>.zip      local: a go/ tree, ready to install
  index.txt                   remote: one version on each line`
}

type list struct {
	Origin string `short:"o" enum:"installed,local,remote" default:"installed" usage:"which versions to list:\n  installed   ready to run\n  local       in an archive, ready to install\n  remote      only named in the index"`
}

func (l *list) Run(ctx context.Context) error {
	g := flagbind.Parent[gvg](ctx)
	g.logf("listing %s versions in %s", l.Origin, g.Dir)
	versions, err := g.Dir.versions(l.Origin)
	for _, v := range versions {
		fmt.Println(v)
	}
	return err
}

type install struct {
	Version version `arg:"" usage:"such as 1.22.3"`
}

func (i *install) Run(ctx context.Context) error {
	g := flagbind.Parent[gvg](ctx)
	g.logf("unpacking %s", g.Dir.archive(i.Version))
	if err := g.Dir.install(i.Version); err != nil {
		return err
	}
	fmt.Println("installed", i.Version)
	return nil
}

type mod struct {
	Go      version  `usage:"version to use, if not the newest installed"`
	Tidy    *tidy    `cmd:"" usage:"run go mod tidy"`
	Replace *replace `cmd:"" usage:"use a directory in place of a module"`
}

type tidy struct {
	Diff bool `usage:"show the changes, and do not make them"`
}

func (t *tidy) Run(ctx context.Context) error {
	args := []string{"mod", "tidy"}
	if t.Diff {
		args = append(args, "-diff")
	}
	return runGo(ctx, flagbind.Parent[mod](ctx).Go, args)
}

type replace struct {
	With   string `flag:",required" xor:"change" placeholder:"DIR" complete:"dir" usage:"the directory to use"`
	Drop   bool   `xor:"change" usage:"go back to the module itself"`
	Module string `arg:"" usage:"such as example.com/lib"`
}

func (r *replace) Run(ctx context.Context) error {
	edit := "-replace=" + r.Module + "=" + r.With
	if r.Drop {
		edit = "-dropreplace=" + r.Module
	}
	return runGo(ctx, flagbind.Parent[mod](ctx).Go, []string{"mod", "edit", edit})
}

type execute struct {
	Go   version  `usage:"version to use, if not the newest installed"`
	Args []string `arg:",passthrough" complete:"file" usage:"passed to go as they are"`
}

func (e *execute) Run(ctx context.Context) error { return runGo(ctx, e.Go, e.Args) }

func runGo(ctx context.Context, v version, args []string) error {
	g := flagbind.Parent[gvg](ctx)
	path, err := g.Dir.goCommand(v)
	if err != nil {
		return err
	}
	g.logf("running %s %q", path, args)
	cmd := exec.CommandContext(ctx, path, args...)
	cmd.Stdin, cmd.Stdout, cmd.Stderr = os.Stdin, os.Stdout, os.Stderr
	var exit *exec.ExitError
	if err = cmd.Run(); errors.As(err, &exit) && exit.Exited() {
		return passedOn{exit}
	}
	return err
}

// A passedOn is the status of a go command that has said for itself what went wrong.
type passedOn struct{ *exec.ExitError }

func (passedOn) Error() string { return "" }

// withBanner puts a line above the top page of help.
func withBanner(cmd *flagbind.CommandInfo, page string) string {
	if cmd.Parent != nil {
		return page
	}
	return "gvg, the Go version gatherer\n\n" + page
}

func bind(fs *flag.FlagSet) *flagbind.Binding {
	return flagbind.MustBind(fs, &gvg{},
		flagbind.Strict(),
		flagbind.Version(""),
		flagbind.CustomHelp(withBanner),
		complete.Flag())
}

func main() { os.Exit(bind(flag.CommandLine).Main(os.Args[1:])) }
