package flagbind_test

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/flagbind/flagbind"
	. "github.com/flagbind/flagbind/internal/progtest/bindtest"
)

type toolConfig struct {
	Verbose bool `short:"v" usage:"say more"`
	Sub     *struct {
		Out  string `short:"o" usage:"where to write"`
		File string `arg:"" usage:"what to read"`
	} `cmd:"" aliases:"s" usage:"convert a file"`
	Get *struct {
		N int `arg:""`
	} `cmd:"" usage:"get a number"`
	List *struct {
		Origin string `flag:",required" enum:"local,remote"`
	} `cmd:"" usage:"list versions"`
	Mod    modCommand `cmd:"" usage:"maintain modules" group:"Module commands"`
	Secret *struct{}  `cmd:",hidden"`
	Old    *struct{}  `cmd:"" deprecated:"use get"`
	Env    envTopic   `cmd:"environment,topic" usage:"variables that matter"`
}

type modCommand struct {
	File string       `default:"go.mod" usage:"module file"`
	Tidy *tidyCommand `cmd:"" usage:"drop what is unused"`
}

type tidyCommand struct {
	Diff bool   `usage:"only show the changes"`
	Saw  string `flag:"-"`
}

func (*tidyCommand) Help() string {
	return "Tidy makes the module file match the source.\n\n  tool mod tidy --diff"
}

func (c *tidyCommand) Run(ctx context.Context) error {
	c.Saw = fmt.Sprintln(flagbind.Parent[toolConfig](ctx).Verbose, flagbind.Parent[modCommand](ctx).File, flagbind.Parent[LsConfig](ctx))
	return ErrGather
}

type envTopic struct{}

func (envTopic) Help() string { return "Set TOOL_HOME." }

func TestCommands(t *testing.T) {
	var config toolConfig
	f := Bind(t, &config)
	for line, want := range map[string]string{
		"sub file -o out":       "file=file out=out",
		"s -vo out -- -file":    "verbose=true file=-file out=out",
		"sub -- help":           "file=help",
		"sub help -v":           "verbose=true file=help",
		"sub -v false":          "verbose=true file=false",
		"mod tidy -v --file f":  "verbose=true file=f",
		"-v mod -file f tidy":   "verbose=true file=f",
		"get -7":                "n=-7",
		"secret":                "",
		"list --origin=REMOTE ": "origin=remote",
	} {
		Equal(t, Summary(t, f, line), want)
	}
	f.MustParse(t, "-v get 1")
	Equal(t, f.Command() == any(config.Get), true)
	Equal(t, f.FlagSet.Args(), []string{"get", "1"})
	Equal(t, config.Sub == nil && config.List == nil && config.Mod.Tidy == nil, true)
	Equal(t, f.Out.String(), "")
	f.MustParse(t, "old")
	Equal(t, f.Out.String(), "tool: warning: command old is deprecated: use get\n")
}

func TestFailedParseForgetsTheEarlierCommand(t *testing.T) {
	var config toolConfig
	f := Bind(t, &config)
	f.MustParse(t, "get 1")
	WantError(t, f.ParseLine("-x"), flagbind.ErrUnknownFlag)
	Equal(t, config.Get == nil, true)
}

func TestCommandErrors(t *testing.T) {
	for _, tt := range []struct {
		line, command string
		kind          error
		want          string
	}{
		{"lsit", "tool", flagbind.ErrUnknownCommand, `unknown command "lsit" (did you mean "list"?)`},
		{"secre", "tool", flagbind.ErrUnknownCommand, `unknown command "secre": want sub, get, list or mod`},
		{"environment", "tool", flagbind.ErrUnknownCommand, `"environment" is a help topic, not a command: run 'tool help environment'`},
		{"help mod x", "tool", flagbind.ErrUnknownCommand, `unknown help topic "x": want tidy`},
		{"-- list", "tool", flagbind.ErrExtraArgument, `unexpected argument "list": a word after -- cannot be a command`},
		{"-v false list", "tool", flagbind.ErrSyntax, `-v does not take "false" as its value: write -v=false`},
		{"--origin local list", "tool", flagbind.ErrUnknownFlag, "unknown flag --origin (it belongs after the command list)"},
		{"mod tidy --verbos", "tool mod tidy", flagbind.ErrUnknownFlag, "unknown flag --verbos (did you mean --verbose?)"},
		{"mod tidy x", "tool mod tidy", flagbind.ErrExtraArgument, `unexpected argument "x": this command takes none`},
		{"sub", "tool sub", flagbind.ErrRequired, "missing argument <file>"},
		{"sub a b", "tool sub", flagbind.ErrExtraArgument, `unexpected argument "b": nothing comes after <file>`},
		{"get x", "tool get", flagbind.ErrInvalidValue, `invalid value "x" for <n>: want an integer`},
		{"list", "tool list", flagbind.ErrRequired, "missing required flag --origin"},
	} {
		f := Bind(t, &toolConfig{})
		err := f.ParseLine(tt.line)
		WantError(t, err, tt.kind, tt.want)
		Equal(t, f.Out.String(), fmt.Sprintf("%s: %s\nRun '%[1]s --help' for usage.\n", tt.command, tt.want))
		Equal(t, f.Run(context.Background()), err)
	}
	WantError(t, Bind(t, &toolConfig{}).ParseLine("-v"), flagbind.ErrMissingCommand, "want sub, get, list or mod")
}

func TestHelpAtEveryLevel(t *testing.T) {
	for first, lines := range map[string][]string{
		"Usage: tool [flags] <command>\n":     {"help", "-h", "-v help", "help help"},
		"Usage: tool mod [flags] <command>\n": {"help mod", "mod help", "mod -h"},
		"Usage: tool mod tidy [flags]\n":      {"help mod tidy", "mod help tidy", "mod tidy -h", "mod tidy help"},
		"Usage: tool sub [flags] <file>\n":    {"help sub", "help s", "sub help", "sub -h", "sub file --help"},
		"variables that matter\n\nSet TOOL_":  {"help environment"},
	} {
		for _, line := range lines {
			f := Bind(t, &toolConfig{})
			if err := f.ParseLine(line); err != flag.ErrHelp || !strings.HasPrefix(f.Out.String(), first) {
				t.Errorf("%q: error %v, output:\n%s", line, err, f.Out)
			}
		}
	}
}

func TestRun(t *testing.T) {
	var config toolConfig
	f := Bind(t, &config)
	f.MustParse(t, "mod tidy -v")
	Equal(t, f.Run(context.Background()), ErrGather)
	Equal(t, config.Mod.Tidy.Saw, "true go.mod <nil>\n")
	f.MustParse(t, "get 1")
	WantError(t, f.Run(context.Background()), nil, `"tool get"`, "no method Run(context.Context) error")
	Equal(t, flagbind.Parent[toolConfig](context.Background()), (*toolConfig)(nil))
}

type runnable struct {
	Sub *struct{} `cmd:""`
}

func (*runnable) Run(context.Context) error { return nil }

func TestParentThatRuns(t *testing.T) {
	var config runnable
	f := Bind(t, &config)
	f.MustParse(t, "")
	Equal(t, f.Command() == any(&config), true)
	WantError(t, f.ParseLine("sbu"), flagbind.ErrUnknownCommand, `"sub"`)
}

func TestDefaultCommand(t *testing.T) {
	var config struct {
		V    bool
		Sync *struct{} `cmd:""`
		Exec *struct {
			Dir  string
			Args []string `arg:",optional,passthrough"`
		} `cmd:",default"`
	}
	f := Bind(t, &config)
	for line, want := range map[string]string{
		"":                  "",
		"-- sync":           "args=sync",
		"-v ls -v -- -h":    "v=true args=ls,-v,--,-h",
		"--dir d sync":      "args=sync dir=d",
		"exec -v --what -v": "v=true args=--what,-v",
		"---x":              "args=---x",
	} {
		Equal(t, Summary(t, f, line), want)
		Equal(t, config.Sync == nil && f.Command() == any(config.Exec), true)
	}
	f.MustParse(t, "sync")
	Equal(t, config.Exec == nil && config.Sync != nil, true)
}

func TestArguments(t *testing.T) {
	var config struct {
		V     bool
		Wait  time.Duration `arg:""`
		Level string        `arg:"" enum:"low,high" default:"low"`
		Files []string      `arg:",optional" default:"."`
	}
	f := Bind(t, &config)
	for line, want := range map[string]string{
		"-2w":                   "{false -336h0m0s low [.]}",
		"1s HIGH a,b -v c":      "{true 1s high [a,b c]}",
		"1s low - -.5 -- -v --": "{false 1s low [- -.5 -v --]}",
	} {
		f.MustParse(t, line)
		Equal(t, fmt.Sprint(config), want)
	}
	Equal(t, f.Origin(&config.Wait).String(), "argument <wait>")
	WantError(t, f.ParseLine("help"), flagbind.ErrInvalidValue) // without commands, it is a word like any other
	WantError(t, f.ParseLine("1s low -x"), flagbind.ErrUnknownFlag)
	Contains(t, f.Usage(), "Usage: tool [flags] <wait> [level] [files...]\n")
}

func TestArgumentBeforeCommand(t *testing.T) {
	var config struct {
		Host string    `arg:""`
		Ping *struct{} `cmd:""`
	}
	f := Bind(t, &config)
	Equal(t, Summary(t, f, "ping ping"), "host=ping")
	Contains(t, f.Usage(), "Usage: tool <host> ping [flags]\n")
	WantError(t, f.ParseLine(""), flagbind.ErrRequired, "<host>")
	Equal(t, f.ParseLine("help"), flag.ErrHelp)
}

func TestResolveAfterPlainParse(t *testing.T) {
	var config struct {
		V     bool
		Files []string `arg:""`
	}
	f := Bind(t, &config)
	Equal(t, errors.Join(f.FlagSet.Parse([]string{"-v", "a", "-b"}), f.Resolve(), f.Resolve()), nil)
	Equal(t, fmt.Sprint(config), "{true [a -b]}")

	f = Bind(t, &toolConfig{})
	WantError(t, errors.Join(f.FlagSet.Parse([]string{"list"}), f.Resolve()), flagbind.ErrDefinition, "needs Binding.Parse")
}

func TestWrongTrees(t *testing.T) {
	type Config struct {
		A struct {
			First  string `arg:",optional"`
			Second string `arg:""`
		} `cmd:",default"`
		B struct {
			Rest []string `arg:""`
			Last string   `arg:"rest,optional"`
		} `cmd:",default"`
		C struct {
			Name string `arg:",optional"`
			D    struct {
				Version bool `short:"v"`
			} `cmd:""`
		} `cmd:"" aliases:"a"`
		Verbose bool `short:"v"`
	}
	fs, _ := NewFlagSet()
	_, err := flagbind.Bind(fs, &Config{})
	WantError(t, err, flagbind.ErrDefinition,
		"Config.A.Second: required argument <second> follows the optional <first>",
		"Config.B.Last: argument <rest> follows the slice",
		`Config.B.Last: argument name "rest" is already taken`,
		"Config.B: Config.A is already the default command",
		"Config.C.Name: argument <name> is optional or a slice",
		`Config.C: command name "a" is already taken by Config.A`,
		"Config.C.D.Version: flag -v is already taken by Config.Verbose")
}

func TestDefaultCommandThatTakesASiblingsName(t *testing.T) {
	var config struct {
		Clean *struct{} `cmd:"" aliases:"rm"`
		Run   *struct {
			Fast  bool `short:"f"`
			Dir   string
			Files []string `arg:",optional"`
		} `cmd:",default"`
	}
	for line, want := range map[string]string{
		"--fast clean":  `"clean" is taken as an argument, since --fast chose the default command: write 'tool run --fast clean' for that, or 'tool clean' for the command`,
		"--dir d -f rm": "write 'tool run --dir=... rm' for that, or 'tool rm' for the command",
		"-ff clean":     "write 'tool run -ff clean'",

		"run --fast clean": "", "-- clean": "", "--fast -- clean": "", "--fast a clean": "",
	} {
		f := Bind(t, &config)
		f.MustParse(t, line)
		Contains(t, f.Out.String(), want)
		Equal(t, []any{f.Out.Len() > 0, config.Run.Files[len(config.Run.Files)-1]}, []any{want != "", line[strings.LastIndex(line, " ")+1:]})
		config.Run = nil
	}
}

func TestGroupThatSpansCommands(t *testing.T) {
	var config struct {
		All  bool `flag:",required" xor:"which"`
		Stop *struct {
			Name string `xor:"which"`
		} `cmd:""`
		List *struct{} `cmd:""`
	}
	f := Bind(t, &config)
	WantError(t, f.ParseLine("--all stop --name n"), flagbind.ErrConflict, "--all and --name cannot")
	WantError(t, f.ParseLine("list"), flagbind.ErrRequired, "want --all")
	WantError(t, f.ParseLine("stop"), flagbind.ErrRequired, "want --all or --name")
	Contains(t, strings.Join(strings.Fields(f.Usage()), " "), "--name string (required, or else --all)", "--all (required, or else --name)")
}

func TestArgumentsAfterASlice(t *testing.T) {
	var cp struct {
		V    bool
		Mode int      `arg:""`
		Src  []string `arg:""`
		Dest string   `arg:""`
	}
	f := Bind(t, &cp)
	for line, want := range map[string]string{"1 a b": "{false 1 [a] b}", "1 a -v b -- -c": "{true 1 [a b] -c}"} {
		f.MustParse(t, line)
		Equal(t, fmt.Sprint(cp), want)
	}
	Equal(t, f.ParseLine("1 a").Error(), "missing argument <dest>")
	Equal(t, f.ParseLine("1").Error(), "missing arguments <src> and <dest>")
	Contains(t, f.Usage(), "<mode> <src>... <dest>")

	var last struct {
		Rest []int `arg:",optional"`
		A, B int   `arg:""`
	}
	f = Bind(t, &last)
	Equal(t, []any{f.FlagSet.Parse([]string{"1", "2"}), f.Resolve(), fmt.Sprint(last)}, []any{nil, nil, "{[] 1 2}"})
	WantError(t, f.ParseLine("1 2 3 x"), flagbind.ErrInvalidValue, `"x" for <b>`)
	Equal(t, f.ParseLine("1").Error(), "missing argument <b>")
}
