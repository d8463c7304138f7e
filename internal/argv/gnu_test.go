package argv_test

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

func TestGNUTakesTheFlagsOfATestBinary(t *testing.T) {
	f := Bind(t, &LsConfig{}, flagbind.GNU())
	verbose, run := f.FlagSet.Bool("test.v", false, ""), f.FlagSet.String("test.run", "", "")
	f.MustParse(t, "-test.v -test.run X")
	Equal(t, []any{*verbose, *run}, []any{true, "X"})
	WantError(t, f.ParseLine("-test.count=1"), flagbind.ErrUnknownFlag, "-test.count")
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

func TestAWrongLetterInAClusterLetsNoSecretOut(t *testing.T) {
	for _, opts := range [][]flagbind.Option{nil, {flagbind.GNU()}} {
		for _, word := range []string{"-Vkhunter2", "-VWkhunter2", "-lVkhunter2", "-Vlkhunter2", "-Vk=hunter2", "-ékhunter2"} {
			err := Bind(t, &gnuTool{}, opts...).ParseLine(word)
			WantError(t, err, flagbind.ErrUnknownFlag, "unknown flag -")
			Equal(t, strings.Contains(err.Error(), "hunter"), false)
		}
	}
}
