package flagbind_test

import (
	"flag"
	"fmt"
	"strings"
	"testing"

	"github.com/flagbind/flagbind"
)

type lsConfig struct {
	All     bool   `short:"a"`
	Long    bool   `short:"l"`
	Verbose int    `flag:",count" short:"v"`
	Port    int    `short:"p"`
	Level   string `enum:"debug,info,warn"`
	B       bool
	N       int
	Old     string `deprecated:"use --level"`
	Private bool   `flag:",hidden"`
}

func TestParse(t *testing.T) {
	for line, tt := range map[string]struct {
		want lsConfig
		rest string
	}{
		"-al":               {lsConfig{All: true, Long: true}, ""},
		"-vvv":              {lsConfig{Verbose: 3}, ""},
		"-vp 80":            {lsConfig{Verbose: 1, Port: 80}, ""},
		"-ap=80 x":          {lsConfig{All: true, Port: 80}, "x"},
		"-n -3 x -a":        {lsConfig{N: -3}, "x -a"},
		"-b -- false":       {lsConfig{B: true}, "false"},
		"-b=true false":     {lsConfig{B: true}, "false"},
		"-- –port":          {lsConfig{}, "–port"},
		"–nothing":          {lsConfig{}, "–nothing"},
		"help":              {lsConfig{}, "help"},
		"--private - -- -a": {lsConfig{Private: true}, "- -- -a"},
	} {
		var got lsConfig
		f := bind(t, &got)
		f.mustParse(t, line)
		equal(t, got, tt.want)
		equal(t, strings.Join(f.fs.Args(), " "), tt.rest)
		equal(t, f.out.String(), "")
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
		f := bind(t, &lsConfig{})
		wantError(t, f.parse(tt.line), tt.kind, tt.want)
		equal(t, f.out.String(), "tool: "+tt.want+"\nRun 'tool --help' for usage.\n")
	}
}

func TestHugeWordsGiveShortErrors(t *testing.T) {
	huge := strings.Repeat("port", 1<<18)
	for _, line := range []string{"--" + huge, "-" + huge, "---" + huge, "--level " + huge, "-p " + huge, "-" + strings.Repeat("v", 1<<20) + "x"} {
		if f := bind(t, &lsConfig{}); f.parse(line) == nil || f.out.Len() > 300 {
			t.Errorf("%.20s: printed %d bytes", line, f.out.Len())
		}
	}
	for _, line := range []string{huge, "help " + huge, "get 1 " + huge} {
		if f := bind(t, &toolConfig{}); f.parse(line) == nil || f.out.Len() > 300 {
			t.Errorf("%.20s: printed %d bytes", line, f.out.Len())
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
		f := bind(t, &config{})
		equal(t, f.parse(line), flag.ErrHelp)
		equal(t, f.out.String(), f.Usage())
	}
	f := bind(t, &config{}, flagbind.Version("1.2.3"))
	equal(t, f.parse("--version"), flag.ErrHelp)
	equal(t, f.out.String(), "tool 1.2.3\n")
	wantError(t, f.parse("--version=false"), flagbind.ErrRequired)

	f = bind(t, &config{}, flagbind.Version(""))
	wantError(t, f.fs.Parse([]string{"--version"}), nil, "help requested")
	contains(t, f.out.String(), "tool (devel)\n")
}

func TestStructTakesHelpNames(t *testing.T) {
	var config struct {
		Host string `short:"h"`
	}
	f := bind(t, &config)
	f.mustParse(t, "-h db")
	equal(t, config.Host, "db")
	equal(t, f.parse("--help"), flag.ErrHelp)
	contains(t, f.out.String(), "-h, --host string", "      --help")

	f = bind(t, &struct{ Help bool }{})
	wantError(t, f.parse("-x"), flagbind.ErrUnknownFlag)
	contains(t, f.out.String(), "Run 'tool -h' for usage.")
}

func TestPanicOnError(t *testing.T) {
	f := bind(t, &lsConfig{})
	f.fs.Init("tool", flag.PanicOnError)
	defer func() { wantError(t, recover().(error), flagbind.ErrUnknownFlag) }()
	_ = f.parse("-x")
}

func TestDeprecatedWarnsOnce(t *testing.T) {
	var config lsConfig
	f := bind(t, &config)
	f.mustParse(t, "--old a --old b")
	equal(t, config.Old, "b")
	equal(t, f.out.String(), "tool: warning: --old is deprecated: use --level\n")
}

func TestLaterParseStartsFromDefaults(t *testing.T) {
	config := lsConfig{Port: 80}
	f := bind(t, &config)
	if err := f.fs.Set("n", "1"); err != nil {
		t.Fatal(err)
	}
	f.mustParse(t, "-p 1 -vv -a")
	equal(t, config, lsConfig{Port: 1, Verbose: 2, All: true, N: 1})
	f.mustParse(t, "-v")
	equal(t, config, lsConfig{Port: 80, Verbose: 1})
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
		f := bind(t, &config{})
		f.fs.Bool("hand", false, "")
		if err := f.parse(line); want != "" {
			wantError(t, err, flagbind.ErrSyntax, "write "+want)
		} else if err != nil || f.fs.NArg() == 0 {
			t.Errorf("%q: error %v, arguments %q", line, err, f.fs.Args())
		}
	}
	wantError(t, bind(t, &toolConfig{}).parse("-v no list"), flagbind.ErrSyntax, "write -v=no")
	wantError(t, bind(t, &toolConfig{}).parse("mod tidy --diff off"), flagbind.ErrSyntax, "write --diff=off")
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
		equal(t, summary(t, bind(t, &config{}), line), want)
	}
	equal(t, summary(t, bind(t, &config{}, environment("COLOR=true")), ""), "color=true")

	var c config
	f := bind(t, &c)
	equal(t, []any{f.fs.Parse([]string{"-color", "x"}), c.Color, f.fs.Arg(0)}, []any{nil, "always", "x"})
	wantError(t, f.parse("--color never -v"), flagbind.ErrSyntax, "write --color=never")
	wantError(t, f.parse("--color=x"), flagbind.ErrInvalidValue)
	contains(t, strings.Join(strings.Fields(f.Usage()), " "), "-c, --color[=string] (one of auto, always, never, true; always if given alone; default auto)")
}

func TestOneConflictGivesOneError(t *testing.T) {
	var c struct {
		A, B bool `xor:"x,y"`
	}
	equal(t, fmt.Sprint(bind(t, &c).parse("-a -b")), "-a and -b cannot be used together")
}
