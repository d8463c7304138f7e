package flagbind_test

import (
	"flag"
	"fmt"
	"strings"
	"testing"

	"github.com/flagbind/flagbind"
	. "github.com/flagbind/flagbind/internal/progtest/bindtest"
)

func TestParse(t *testing.T) {
	for line, tt := range map[string]struct {
		want LsConfig
		rest string
	}{
		"-al":               {LsConfig{All: true, Long: true}, ""},
		"-vvv":              {LsConfig{Verbose: 3}, ""},
		"-vp 80":            {LsConfig{Verbose: 1, Port: 80}, ""},
		"-ap=80 x":          {LsConfig{All: true, Port: 80}, "x"},
		"-n -3 x -a":        {LsConfig{N: -3}, "x -a"},
		"-b -- false":       {LsConfig{B: true}, "false"},
		"-b=true false":     {LsConfig{B: true}, "false"},
		"-- –port":          {LsConfig{}, "–port"},
		"–nothing":          {LsConfig{}, "–nothing"},
		"help":              {LsConfig{}, "help"},
		"--private - -- -a": {LsConfig{Private: true}, "- -- -a"},
	} {
		var got LsConfig
		f := Bind(t, &got)
		f.MustParse(t, line)
		Equal(t, got, tt.want)
		Equal(t, strings.Join(f.FlagSet.Args(), " "), tt.rest)
		Equal(t, f.Out.String(), "")
	}
}

func TestParseErrors(t *testing.T) {
	for _, tt := range []struct {
		line string
		kind error
		want string
	}{
		{"--level wran", flagbind.ErrInvalidValue, `invalid value "wran" for --level: want debug, info or warn (did you mean "warn"?)`},
		{"-p x", flagbind.ErrInvalidValue, `invalid value "x" for -p (--port): want an integer`},
		{"--prot=1", flagbind.ErrUnknownFlag, "unknown flag --prot (did you mean --port?)"},
		{"--privat", flagbind.ErrUnknownFlag, "unknown flag --privat"},
		{"--hlep", flagbind.ErrUnknownFlag, "unknown flag --hlep (did you mean --help?)"},
		{"--al", flagbind.ErrUnknownFlag, "unknown flag --al (did you mean --all?)"},
		{"-p80", flagbind.ErrUnknownFlag, "unknown flag -p80 (to give -p a value, put a space or = before the value)"},
		{"-vpa 1", flagbind.ErrUnknownFlag, "unknown flag -vpa (-p takes a value, so it ends the word: put a space or = before its value)"},
		{"-\x1b[2J", flagbind.ErrUnknownFlag, `unknown flag -\x1b[2J`},
		{"--port", flagbind.ErrMissingValue, "flag --port needs a value (int)"},
		{"--level", flagbind.ErrMissingValue, "flag --level needs a value: want debug, info or warn"},
		{"---port", flagbind.ErrSyntax, `bad flag syntax "---port": want -name, --name or --name=value`},
		{"-b false -n 3", flagbind.ErrSyntax, `-b does not take "false" as its value: write -b=false`},
		{"–port 1", flagbind.ErrSyntax, `"–port" starts with a typographic dash: write --port`},
		{"—all=true", flagbind.ErrSyntax, `"—all" starts with a typographic dash: write --all`},
	} {
		f := Bind(t, &LsConfig{})
		WantError(t, f.ParseLine(tt.line), tt.kind, tt.want)
		Equal(t, f.Out.String(), "tool: "+tt.want+"\nRun 'tool --help' for usage.\n")
	}
}

func TestHugeWordsGiveShortErrors(t *testing.T) {
	huge := strings.Repeat("port", 1<<18)
	for _, line := range []string{"--" + huge, "-" + huge, "---" + huge, "--level " + huge, "-p " + huge, "-" + strings.Repeat("v", 1<<20) + "x"} {
		if f := Bind(t, &LsConfig{}); f.ParseLine(line) == nil || f.Out.Len() > 300 {
			t.Errorf("%.20s: printed %d bytes", line, f.Out.Len())
		}
	}
	for _, line := range []string{huge, "help " + huge, "get 1 " + huge} {
		if f := Bind(t, &toolConfig{}); f.ParseLine(line) == nil || f.Out.Len() > 300 {
			t.Errorf("%.20s: printed %d bytes", line, f.Out.Len())
		}
	}
}

func TestHelpAndVersion(t *testing.T) {
	t.Setenv("N", "abc")
	type config struct {
		Token string `flag:",required"`
		N     int    `env:"N"`
		V     bool
	}
	for _, line := range []string{"-h", "-help", "--help", "-vh"} {
		f := Bind(t, &config{})
		Equal(t, f.ParseLine(line), flag.ErrHelp)
		Equal(t, f.Out.String(), f.Usage())
	}
	f := Bind(t, &config{}, flagbind.Version("1.2.3"))
	Equal(t, f.ParseLine("--version"), flag.ErrHelp)
	Equal(t, f.Out.String(), "tool 1.2.3\n")
	WantError(t, f.ParseLine("--version=false"), flagbind.ErrRequired)

	f = Bind(t, &config{}, flagbind.Version(""))
	WantError(t, f.FlagSet.Parse([]string{"--version"}), nil, "help requested")
	Contains(t, f.Out.String(), "tool (devel)\n")
}

func TestStructTakesHelpNames(t *testing.T) {
	var config struct {
		Host string `short:"h"`
	}
	f := Bind(t, &config)
	f.MustParse(t, "-h db")
	Equal(t, config.Host, "db")
	Equal(t, f.ParseLine("--help"), flag.ErrHelp)
	Contains(t, f.Out.String(), "-h, --host string", "      --help")

	f = Bind(t, &struct{ Help bool }{})
	WantError(t, f.ParseLine("-x"), flagbind.ErrUnknownFlag)
	Contains(t, f.Out.String(), "Run 'tool -h' for usage.")
}

func TestPanicOnError(t *testing.T) {
	f := Bind(t, &LsConfig{})
	f.FlagSet.Init("tool", flag.PanicOnError)
	defer func() { WantError(t, recover().(error), flagbind.ErrUnknownFlag) }()
	_ = f.ParseLine("-x")
}

func TestDeprecatedWarnsOnce(t *testing.T) {
	var config LsConfig
	f := Bind(t, &config)
	f.MustParse(t, "--old a --old b")
	Equal(t, config.Old, "b")
	Equal(t, f.Out.String(), "tool: warning: --old is deprecated: use --level\n")
}

func TestLaterParseStartsFromDefaults(t *testing.T) {
	config := LsConfig{Port: 80}
	f := Bind(t, &config)
	if err := f.FlagSet.Set("n", "1"); err != nil {
		t.Fatal(err)
	}
	f.MustParse(t, "-p 1 -vv -a")
	Equal(t, config, LsConfig{Port: 1, Verbose: 2, All: true, N: 1})
	f.MustParse(t, "-v")
	Equal(t, config, LsConfig{Port: 80, Verbose: 1})
}

func TestValueThatCameLoose(t *testing.T) {
	type config struct {
		Force   bool `short:"f" aliases:"yes" flag:",negatable"`
		Verbose int  `flag:",count" short:"v"`
		Mode    toggle
		DryRun  bool `short:"n"`
	}
	for line, want := range map[string]string{
		"--force no --dry-run": "--force=no", "--yes OFF file -n": "--yes=OFF", "-vf 0 -nv": "-f=0", "--no-force on --dry-run=1": "--no-force=on",
		"-v 3 -n": "-v=3", "--mode off -h": "--mode=off", "--hand 1 -n": "--hand=1",
		"--force 1": "", "--force no -- -n": "", "--force no -x -2": "", "--force file -n": "", "--force=1 no -n": "", "-v x -n": "",
	} {
		f := Bind(t, &config{})
		f.FlagSet.Bool("hand", false, "")
		if err := f.ParseLine(line); want != "" {
			WantError(t, err, flagbind.ErrSyntax, "write "+want)
		} else if err != nil || f.FlagSet.NArg() == 0 {
			t.Errorf("%q: error %v, arguments %q", line, err, f.FlagSet.Args())
		}
	}
	WantError(t, Bind(t, &toolConfig{}).ParseLine("-v no list"), flagbind.ErrSyntax, "write -v=no")
	WantError(t, Bind(t, &toolConfig{}).ParseLine("mod tidy --diff off"), flagbind.ErrSyntax, "write --diff=off")
}

func TestOptionalValue(t *testing.T) {
	type config struct {
		Color string `short:"c" bare:"always" default:"auto" enum:"auto,always,never,true" env:"COLOR"`
		Jobs  *int   `short:"j" bare:"4"`
		V     bool
	}
	for line, want := range map[string]string{
		"--color": "color=always", "--color=never": "color=never", "--color=true": "color=true", "-cj": "color=always jobs=4", "-vj=2": "jobs=2 v=true",
		"--color never": "color=always", // the next word is an argument
	} {
		Equal(t, Summary(t, Bind(t, &config{}), line), want)
	}
	Equal(t, Summary(t, Bind(t, &config{}, Environment("COLOR=true")), ""), "color=true")

	var c config
	f := Bind(t, &c)
	Equal(t, []any{f.FlagSet.Parse([]string{"-color", "x"}), c.Color, f.FlagSet.Arg(0)}, []any{nil, "always", "x"})
	WantError(t, f.ParseLine("--color never -v"), flagbind.ErrSyntax, "write --color=never")
	WantError(t, f.ParseLine("--color=x"), flagbind.ErrInvalidValue)
	Contains(t, strings.Join(strings.Fields(f.Usage()), " "), "-c, --color[=string] (one of auto, always, never, true; always if given alone; default auto)")
}

func TestOneConflictGivesOneError(t *testing.T) {
	var c struct {
		A, B bool `xor:"x,y"`
	}
	Equal(t, fmt.Sprint(Bind(t, &c).ParseLine("-a -b")), "-a and -b cannot be used together")
}

func TestASecondParseResetsOnlyTheFlagsOfAnotherStruct(t *testing.T) {
	var other struct {
		Given    string
		Variable string               `env:"VARIABLE"`
		Word     string               `arg:""`
		Sub      struct{ Own string } `cmd:""`
	}
	first := Bind(t, &other, Environment("VARIABLE=v"))
	first.MustParse(t, "-given g word sub -own o")

	second := flagbind.MustBind(first.FlagSet, &struct{ Port int }{})
	Equal(t, second.Parse(nil), nil)
	Equal(t, fmt.Sprintf("%q", other), `{"" "v" "word" {"o"}}`)
}
