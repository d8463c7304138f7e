package flagbind_test

import (
	"flag"
	"fmt"
	"strings"
	"testing"

	"github.com/flagbind/flagbind"
	. "github.com/flagbind/flagbind/internal/progtest/bindtest"
)

type gnuTool struct {
	Output  string `short:"o"`
	Timeout int    `short:"t"`
	Cache   bool   `flag:",negatable"`
	Token   string `flag:",secret" short:"k"`
	Log     struct {
		Tail  int    `flag:",shadow" short:"t"`
		Cache string `flag:",shadow"`
		Word  string `arg:""`
	} `cmd:""`
	List struct {
		Long bool `short:"l"`
	} `cmd:",default"`
}

func TestGNUWithCommands(t *testing.T) {
	for line, want := range map[string]string{
		"log help -ox":              "{x 0 false  {0  help} {false}}",
		"-t1 log -t2 w --timeout 3": "{ 3 false  {2  w} {false}}",
		"--cache log --cache c -5":  "{ 0 true  {0 c -5} {false}}",
		"-lt1":                      "{ 1 false  {0  } {true}}",
		"help log":                  flag.ErrHelp.Error(),
		"-output x":                 "-output has one dash, which starts shorthands: write --output",
		"-long":                     "-long has one dash, which starts shorthands: write --long",
		"-help":                     "-help has one dash, which starts shorthands: write --help",
		"-token=hunter2":            "-token has one dash, which starts shorthands: write --token",
		"--o x":                     "unknown flag --o (a shorthand has one dash: write -o)",
		"-tx":                       `invalid value "x" for -t (--timeout): want an integer`,
	} {
		var c gnuTool
		err := Bind(t, &c, flagbind.GNU()).ParseLine(line)
		got := fmt.Sprint(c)
		if err != nil {
			got = err.Error()
		}
		Equal(t, line+": "+got, line+": "+want)
	}
}

func TestShadow(t *testing.T) {
	b := Bind(t, &gnuTool{})
	b.MustParse(t, "log w")
	Contains(t, b.Usage(), "-t, --tail int", "      --timeout int", "      --cache string", "      --no-cache\n")

	var c struct {
		Top int `short:"t"`
		A   struct {
			X int `flag:",shadow" short:"t"`
			Y int `flag:",shadow" short:"t"`
		} `cmd:""`
		B struct {
			Z int `short:"t"`
		} `cmd:""`
	}
	fs, _ := NewFlagSet()
	_, err := flagbind.Bind(fs, &c)
	WantError(t, err, flagbind.ErrDefinition, "A.Y: flag -t is already taken by struct.A.X\n",
		"B.Z: flag -t is already taken by struct.Top: rename it, or give it the option shadow")
}

func TestWhole(t *testing.T) {
	type config struct {
		Split  []string            `flag:",whole" sep:";" default:"d;e"`
		Exact  []string            `flag:",whole,emptyenv" sep:"none"`
		Merged []string            `flag:",whole,merge" default:"d"`
		Labels map[string]string   `flag:",whole"`
		Match  map[string][]string `flag:",whole"`
	}
	for _, tt := range []struct {
		args, env []string
		want      string
	}{
		{nil, []string{"EXACT="}, `{["d" "e"] [""] ["d"] map[] map[]}`},
		{[]string{"--split=", "--merged="}, nil, `{[""] [] ["d" ""] map[] map[]}`},
		{[]string{"--split", ` "a;b`, "--split="}, nil, `{[" \"a;b" ""] [] ["d"] map[] map[]}`},
		{nil, []string{"SPLIT=a; b", `EXACT=["a"]`, "LABELS=a=1,b=2"}, `{["a" "b"] ["[\"a\"]"] ["d"] map["a":"1" "b":"2"] map[]}`},
		{[]string{"--labels", "a= 1,b=2", "--match", "k=a,b=c"}, nil, `{["d" "e"] [] ["d"] map["a":" 1,b=2"] map["k":["a,b=c"]]}`},
	} {
		var c config
		Equal(t, Bind(t, &c, flagbind.EnvPrefix(""), Environment(tt.env...)).Parse(tt.args), nil)
		Equal(t, fmt.Sprintf("%q", c), tt.want)
	}

	b := Bind(t, &config{})
	WantError(t, b.ParseLine("--labels="), flagbind.ErrInvalidValue, "want key=value")
	Contains(t, b.Usage(), "--split string ", "(repeatable; default")
}

func TestAnExactEmptyItemDropsNothingInAMerge(t *testing.T) {
	var c struct {
		Tags []string `flag:",merge,whole,emptyenv" sep:"none" default:"d" env:"TAGS"`
	}
	Bind(t, &c, Environment("TAGS=")).MustParse(t, "")
	Equal(t, c.Tags, []string{"d", ""})
}

func TestAWrongLetterInAClusterLetsNoSecretOut(t *testing.T) {
	for _, opts := range [][]flagbind.Option{nil, {flagbind.GNU()}} {
		for _, word := range []string{"-Vkhunter2", "-VWkhunter2", "-lVkhunter2", "-Vlkhunter2", "-Vk=hunter2", "-ékhunter2"} {
			err := Bind(t, &gnuTool{}, opts...).ParseLine(word)
			WantError(t, err, flagbind.ErrUnknownFlag, "unknown flag -")
			Equal(t, strings.Contains(err.Error(), "hunter"), false)
		}
	}
}

func TestGNUTakesTheFlagsOfATestBinary(t *testing.T) {
	f := Bind(t, &LsConfig{}, flagbind.GNU())
	verbose, run := f.FlagSet.Bool("test.v", false, ""), f.FlagSet.String("test.run", "", "")
	f.MustParse(t, "-test.v -test.run X")
	Equal(t, []any{*verbose, *run}, []any{true, "X"})
	WantError(t, f.ParseLine("-test.count=1"), flagbind.ErrUnknownFlag, "-test.count")
}

func TestAShadowedFlagThatIsMissingIsToldWhereItGoes(t *testing.T) {
	var c struct {
		Timeout int `flag:",required" short:"t"`
		Log     struct {
			Tail int `flag:",shadow" short:"t"`
		} `cmd:""`
	}
	f := Bind(t, &c)
	WantError(t, f.ParseLine("log -t 1"), flagbind.ErrRequired, "put --timeout before the command log")
	f.MustParse(t, "-t 1 log")
}
