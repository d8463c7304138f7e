package cobrabind_test

import (
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/flagbind/flagbind"
	"github.com/flagbind/flagbind/cobrabind"
	"github.com/flagbind/flagbind/configfile"
	"github.com/flagbind/flagbind/internal/progtest"
)

type counted struct {
	Config   string
	Name     string `flag:",required"`
	resolves int
}

func (c *counted) Validate() error {
	c.resolves++
	return nil
}

// A pair is a runnable root and one subcommand, each with a struct.
type pair struct {
	root, sub *cobra.Command
	global    counted
	own       struct{ Port int }
}

func newPair(t *testing.T, opts ...flagbind.Option) *pair {
	p := &pair{root: runnable("app"), sub: runnable("sub")}
	p.root.AddCommand(p.sub)
	p.root.SetOut(io.Discard)
	p.root.SetErr(io.Discard)
	opts = append(opts, flagbind.EnvPrefix("APP"), configfile.Flag("config"))
	if err := cobrabind.Bind(p.root, map[*cobra.Command]any{p.root: &p.global, p.sub: &p.own}, opts...); err != nil {
		t.Fatal(err)
	}
	return p
}

func runnable(name string) *cobra.Command {
	return &cobra.Command{Use: name, Run: func(*cobra.Command, []string) {}}
}

func (p *pair) execute(line string) error {
	p.root.SetArgs(append([]string{}, strings.Fields(line)...))
	return p.root.Execute()
}

func TestHooksThatAreSetAfterBind(t *testing.T) {
	nothing := func(*cobra.Command, []string) error { return nil }
	for name, change := range map[string]func(p *pair){
		"none":        func(*pair) {},
		"root's hook": func(p *pair) { p.root.PersistentPreRunE = nothing },
		"all": func(p *pair) {
			p.root.PersistentPreRunE, p.sub.PersistentPreRunE = nothing, nothing
			p.root.Args, p.sub.Args = nothing, nothing
		},
		"no Args": func(p *pair) { p.sub.Args, p.sub.PersistentPreRunE = nil, nothing },
		"wrapped": func(p *pair) {
			args, hook := p.sub.Args, p.root.PersistentPreRunE
			p.sub.Args = func(c *cobra.Command, words []string) error { return args(c, words) }
			p.root.PersistentPreRunE = func(c *cobra.Command, words []string) error { return hook(c, words) }
		},
		"child calls parent": func(p *pair) {
			p.sub.PersistentPreRunE = func(_ *cobra.Command, words []string) error {
				return p.root.PersistentPreRunE(p.root, words)
			}
		},
	} {
		t.Run(name, func(t *testing.T) {
			p := newPair(t)
			late := runnable("late")
			late.PersistentPreRunE = nothing
			p.root.AddCommand(late)
			change(p)

			lines := []string{"sub", "", "late", "sub", "sub", ""}
			for _, line := range lines {
				if err := p.execute(line); !errors.Is(err, flagbind.ErrRequired) {
					t.Errorf("%q: got %v", line, err)
				}
			}
			t.Setenv("APP_NAME", "x")
			for i, line := range lines {
				if err := p.execute(line); err != nil || p.global.resolves != i+1 {
					t.Fatalf("run %d: %d resolves, %v", i+1, p.global.resolves, err)
				}
			}
		})
	}
}

func TestNoArgsReachesARootWithSubcommands(t *testing.T) {
	if err := newPair(t, flagbind.NoArgs()).execute("--name x -- extra"); err == nil {
		t.Error("the argument was accepted")
	}
	err := newPair(t, flagbind.NoArgs()).execute("sob")
	if err == nil || !strings.Contains(err.Error(), "Did you mean") {
		t.Errorf("got %v", err)
	}
}

func TestAnInheritedFlagCountsOnce(t *testing.T) {
	p := newPair(t)
	path := progtest.WriteFile(t, progtest.TempDir(t), "a.yaml", "name: x\nnokey: 1")
	err := p.execute("sub --config " + path)
	if err == nil || strings.Count(err.Error(), "nokey") != 1 {
		t.Errorf("got %v", err)
	}

	sample, err := configfile.Sample(cobrabind.Binding(p.sub).Describe(), "yaml")
	if err != nil || strings.Count(sample, "name:") != 1 {
		t.Errorf("got %v and:\n%s", err, sample)
	}
}

func TestBindingASubcommandLeavesItsParentsHookOn(t *testing.T) {
	for _, when := range []string{"before AddCommand", "after AddCommand", "before a normalize function"} {
		for _, line := range []string{"db --port 1", "db dump --port 1"} {
			var config struct{ Port int }
			var calls []string
			run := func(*cobra.Command, []string) { calls = append(calls, fmt.Sprint("run ", config.Port)) }
			root := &cobra.Command{Use: "app", PersistentPreRun: func(*cobra.Command, []string) { calls = append(calls, "log in") }}
			db := &cobra.Command{Use: "db", Run: run}
			db.AddCommand(&cobra.Command{Use: "dump", Run: run})

			if when == "after AddCommand" {
				root.AddCommand(db)
			}
			err := cobrabind.Bind(db, map[*cobra.Command]any{db: &config})
			if when != "after AddCommand" {
				root.AddCommand(db)
			}
			if when == "before a normalize function" {
				root.SetGlobalNormalizationFunc(func(_ *pflag.FlagSet, name string) pflag.NormalizedName { return pflag.NormalizedName(name) })
			}

			root.SetArgs(strings.Fields(line))
			err = errors.Join(err, root.Execute(), root.Execute())
			if got := strings.Join(calls, ", "); err != nil || got != "log in, run 1, log in, run 1" {
				t.Errorf("%s, %s: got %q, %v", when, line, got, err)
			}
		}
	}
}
