package cobrabind_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/spf13/cobra"

	"github.com/flagbind/flagbind"
	"github.com/flagbind/flagbind/cobrabind"
	"github.com/flagbind/flagbind/configfile"
	"github.com/flagbind/flagbind/internal/progtest"
)

type global struct {
	Token string `flag:",required"`
	Dir   string `short:"d" complete:"dir"`
}

type tidy struct {
	Modes []string `enum:"fast,full" requires:"dir"`
	Depth int      `default:"1" max:"9"`
}

// A tree is tool, with mod tidy, get and plain under it.
type tree struct {
	root, mod, tidy, get *cobra.Command
	global               global
	tidyConfig           tidy
	getConfig            struct {
		Depth int `flag:",required"`
	}
	out strings.Builder
}

func newTree() *tree {
	x := &tree{}
	says := func(what string) func(*cobra.Command, []string) {
		return func(*cobra.Command, []string) { fmt.Fprintf(&x.out, "%s:%s ", what, x.global.Token) }
	}
	x.root = &cobra.Command{Use: "tool", SilenceUsage: true, Run: says("root"), PersistentPreRun: says("root-hook")}
	x.mod = &cobra.Command{Use: "mod", PersistentPreRun: says("mod-hook")}
	x.tidy = &cobra.Command{Use: "tidy", PreRun: says("tidy-hook"), Run: says("tidy")}
	x.get = &cobra.Command{Use: "get", Args: cobra.ExactArgs(1), Run: says("get")}
	x.root.PersistentFlags().String("config", "", "")
	x.root.Flags().Bool("modes", false, "not inherited, so it is no clash")
	x.root.AddCommand(x.mod, x.get, &cobra.Command{Use: "plain", Run: says("plain")})
	x.mod.AddCommand(x.tidy)
	x.root.SetOut(&x.out)
	x.root.SetErr(&x.out)
	return x
}

func (x *tree) bind(t *testing.T, opts ...flagbind.Option) *tree {
	t.Helper()
	structs := map[*cobra.Command]any{x.root: &x.global, x.tidy: &x.tidyConfig, x.get: &x.getConfig}
	if err := cobrabind.Bind(x.root, structs, append(opts, flagbind.EnvPrefix("APP"), configfile.Flag("config"))...); err != nil {
		t.Fatal(err)
	}
	return x
}

func (x *tree) run(args ...string) error {
	x.out.Reset()
	x.root.SetArgs(append([]string{}, args...))
	return x.root.Execute()
}

func TestOneFileAndOnePrefixForTheTree(t *testing.T) {
	t.Setenv("APP_MOD_TIDY_DEPTH", "5")
	file := progtest.WriteFile(t, progtest.TempDir(t), "a.yaml", "token: t\nmod:\n  tidy: {modes: [full], depth: 2}\nget: {depth: 3}")
	for line, want := range map[string]string{
		"mod tidy -dx": "mod-hook:t tidy-hook:t tidy:t {[full] 5} {0}",
		"get x":        "root-hook:t get:t {[] 1} {3}",
		"plain":        "root-hook:t plain:t {[] 1} {0}",
		"":             "root-hook:t root:t {[] 1} {0}",
	} {
		x := newTree().bind(t)
		err := x.run(append(strings.Fields(line), "--config", file)...)
		if got := fmt.Sprint(x.out.String(), x.tidyConfig, x.getConfig); got != want || err != nil {
			t.Errorf("%q: got %s, %v; want %s", line, got, err, want)
		}
		if got := cobrabind.Binding(x.tidy).Origin(&x.global.Token).String(); got != "file "+file+":1" {
			t.Errorf("%q: the origin is %s", line, got)
		}
	}
}

func TestWrongSettingsStopTheHooks(t *testing.T) {
	for line, want := range map[string]string{
		"mod tidy":                         "missing required flag --token (or set APP_TOKEN)",
		"":                                 "missing required flag --token",
		"get x --token t":                  "missing required flag --depth (or set APP_GET_DEPTH)",
		"get --token t --depth 1":          "accepts 1 arg(s)",
		"mod tidy --token t --modes fast":  "--modes needs --dir as well",
		"mod tidy --token t --depth 10":    "want at most 9",
		"plain --token t --config no.yaml": "config file no.yaml",
		"plain --token t stray":            `unknown command "stray"`,
		"gte":                              "Did you mean this?",
	} {
		x := newTree().bind(t, flagbind.NoArgs())
		if err := x.run(strings.Fields(line)...); err == nil || !strings.Contains(err.Error(), want) || strings.Contains(x.out.String(), "hook") {
			t.Errorf("%q: got %v, and %s", line, err, &x.out)
		}
	}
}

func TestWhatIsAddedAfterBind(t *testing.T) {
	t.Setenv("APP_TOKEN", "t")
	x := newTree().bind(t)
	x.root.AddCommand(&cobra.Command{Use: "late", Run: func(*cobra.Command, []string) {}})
	if err := x.run("late"); err != nil || x.out.String() != "root-hook:t " {
		t.Errorf("a command: got %v, %s", err, &x.out)
	}
	t.Setenv("APP_TOKEN", "u")
	x.tidy.PersistentPreRun = x.root.PersistentPreRun
	if err := x.run("mod", "tidy"); err != nil || x.out.String() != "root-hook:u tidy-hook:u tidy:u " {
		t.Errorf("a hook: got %v, %s", err, &x.out)
	}
}

func TestHelpAndCompletionResolveNothing(t *testing.T) {
	for line, want := range map[string]string{
		"help mod tidy":                       "[$APP_MOD_TIDY_DEPTH]",
		"get -h":                              "--token string",
		"mod":                                 "Available Commands",
		"completion bash":                     "bash completion",
		"__complete mod tidy --modes fast,":   "fast,full\n:4\n",
		"__complete mod tidy --dir=":          ":16\n",
		"__complete get --config no.yaml --d": "--depth",
	} {
		x := newTree().bind(t)
		if err := x.run(strings.Fields(line)...); err != nil || !strings.Contains(x.out.String(), want) {
			t.Errorf("%q: got %v, and no %q in:\n%.500s", line, err, want, &x.out)
		}
	}
}

func TestFailedRunKeepsTheEarlierValues(t *testing.T) {
	t.Setenv("APP_TOKEN", "t")
	var c checked
	x := newTree()
	if err := errors.Join(cobrabind.Bind(x.root, map[*cobra.Command]any{x.tidy: &c}, flagbind.EnvPrefix("APP")), x.run("mod", "tidy")); err != nil {
		t.Fatal(err)
	}
	t.Setenv("APP_MOD_TIDY_FAIL", "true")
	if err := x.run("mod", "tidy"); err == nil || c.Fail || c.runs != 1 {
		t.Errorf("got %+v, %v", c, err)
	}
}

type checked struct {
	Fail bool
	runs int
}

func (c *checked) Validate() error {
	if c.runs++; c.Fail {
		return errors.New("told to fail")
	}
	return nil
}

func TestRefusals(t *testing.T) {
	type clashes struct {
		Config string
		Depth  int    `short:"q" default:"1"`
		Host   string `short:"h"`
		Dir    string
	}
	x, c := newTree(), clashes{}
	x.root.PersistentFlags().BoolP("quiet", "q", false, "")
	x.get.Flags().String("token", "", "")
	for want, structs := range map[string]map[*cobra.Command]any{
		`command "other" is not under "tool"`:                           {x.root: &x.global, {Use: "other"}: &c},
		"a nil command":                                                 {nil: &c},
		"want a pointer to a struct, not int":                           {x.tidy: 1},
		"clashes.Config: flag --config is already on the FlagSet":       {x.tidy: &c},
		"shorthand -q of --depth is already taken by --quiet of tool":   {x.tidy: &c},
		"shorthand -h of --host is taken by cobra's --help":             {x.tidy: &c},
		"clashes.Dir: flag --dir is already taken by global.Dir":        {x.root: &x.global, x.tidy: &c},
		`command "tool": flag --token is already on the FlagSet of get`: {x.root: &x.global},
		"arguments are cobra's job": {x.get: &struct {
			A int `arg:""`
		}{}},
		"command sub: with pflag": {x.tidy: &x.tidyConfig, x.mod: &struct {
			Dir string
			Sub struct{} `cmd:""`
		}{}},
	} {
		if err := cobrabind.Bind(x.root, structs); !errors.Is(err, flagbind.ErrDefinition) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
	if c.Depth != 0 || x.tidy.Flags().HasFlags() || x.tidy.Args != nil || x.root.PersistentPreRunE != nil || x.root.PersistentFlags().Lookup("dir") != nil {
		t.Error("a failed Bind changed something")
	}
}
