package configfile_test

import (
	"flag"
	"fmt"
	"math/big"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/flagbind/flagbind"
	"github.com/flagbind/flagbind/configfile"
	"github.com/flagbind/flagbind/internal/progtest"
	. "github.com/flagbind/flagbind/internal/progtest/bindtest"
)

func TestDump(t *testing.T) {
	var c struct {
		Config  string
		Print   bool   `flag:",nofile"`
		Port    int    `default:"80"`
		Host    string `default:"h"`
		Token   string `flag:",secret"`
		Cache   string `flag:",path"`
		Skipped int    `yaml:"-"`
		Servers []server
	}
	s := setup{
		env:  []string{"APP_TOKEN=hunter2", "APP_SERVERS=name=a,pass=hunter2"},
		args: []string{"--print", "--port", "81", "--cache", "c", "--skipped", "1"},
	}
	got, err := configfile.Dump(s.runIn(t, "nowhere", &c, configfile.Files{Flag: "config"}).Binding, "yaml")
	dir, _ := os.Getwd()
	want := fmt.Sprintf(`## flag --port
port: 81

## default
# host: "h"

## env APP_TOKEN; a secret, whose value is left out
# token: ""

## flag --cache
cache: %q

## env APP_SERVERS
servers:
  - name: "a"
    # pass: ""  ## a secret, whose value is left out
`, filepath.Join(dir, "c"))
	if err != nil || got != want {
		t.Errorf("got %v and:\n%s", err, got)
	}
}

func TestADumpOfMergedFields(t *testing.T) {
	type config struct {
		Tags  []string          `flag:",merge" default:"a"`
		Pools map[string]server `flag:",merge" default:"m.name=m,m.tags=x,n.name=n"`
	}
	for _, line := range []string{"", "--tags b --pools m.port=1,m.tags=y,o.name=o", "--tags= --pools="} {
		var want config
		o := args(strings.Fields(line)...).run(t, &want)
		for _, format := range []string{"json", "yaml", "toml", "ini"} {
			dump, err := configfile.Dump(o.Binding, format)
			var got config
			if back := inFile("a."+format, dump).run(t, &got); err != nil || back.err != nil || !reflect.DeepEqual(got, want) {
				t.Errorf("%q as %s: got %v, %v, %v from:\n%s", line, format, got, err, back.err, dump)
			}
		}
	}
}

func TestDumpRefusesWhatAFormatCannotHold(t *testing.T) {
	type config struct {
		Name   string `default:"n"`
		Local  int    `env:"-"`
		Extra  map[string]any
		Labels map[string]string
		Tags   []string `flag:",merge" default:"a"`
	}
	for _, tt := range []struct {
		setup
		format, want string
	}{
		{env(`APP_LABELS={"#":"c", "a=b":"c"}`), "ini", "--labels cannot be written as ini: it would not load back as it is"},
		{inFile("a.json", `{"extra": {"n": 1}}`), "ini", "--extra cannot be written as ini"},
		{inFile("a.yaml", "extra: {n: .inf}"), "json", "--extra cannot be written as json"},
		{args("--name="), "env", "--name cannot be written as env"},
		{args("--local=1"), "env", "--local cannot be written as env: it has no variable"},
		{args("--tags=", "--tags=b"), "yaml", "it has dropped a part of its default"},
		{args(), "xml", `unknown format "xml"`},
	} {
		if _, err := configfile.Dump(tt.run(t, &config{}).Binding, tt.format); !matches(fmt.Sprint(err), tt.want) {
			t.Errorf("got %v, want %s", err, tt.want)
		}
	}

	bare := flagbind.MustBind(flag.NewFlagSet("tool", flag.ContinueOnError), &struct{ N int }{})
	if got, err := configfile.Dump(bare, "json"); err != nil || got != "{\n  \"_n\": 0\n}\n" {
		t.Errorf("got %q, %v", got, err)
	}
}

func TestAShellReadsADotenvDumpAsWeDo(t *testing.T) {
	sh := progtest.Need(t, "sh")
	sh.Dir = progtest.TempDir(t)
	for _, text := range []string{
		"a=1&b=2", "`touch ran`", "$(touch ran)", "it's `a` $b", "a>ran", "a|b", "(a)", "~", "a:~/b", "*", "two\nlines \n", "a\tb", `"\`, "[1]", "!x",
	} {
		dump, err := configfile.Dump(args("--name", text).run(t, &server{}).Binding, "env")
		Equal(t, err, nil)
		progtest.WriteFile(t, sh.Dir, "dump.env", dump)
		Equal(t, sh.Output(t, "-ec", `. ./dump.env; test ! -e ran; printf %s "$APP_NAME"`), text)

		var back server
		Equal(t, inFile("a.env", dump).run(t, &back).warnings, "")
		Equal(t, back.Name, text)
	}
}

func TestAYAMLKeyIsNoBool(t *testing.T) {
	var config struct {
		N      int
		On     struct{ Y int }
		Labels map[string]int
	}
	f := Bind(t, &config)
	f.MustParse(t, "-n 1 --on-y 2 --labels NO=3,not=4")
	text, err := configfile.Dump(f.Binding, "yaml")
	Equal(t, err, nil)
	Contains(t, text, `"n": 1`, `"on":`, `"y": 2`, `{"NO": 3, not: 4}`)
}

// A rounded prints less than it holds.
type rounded float64

func (r rounded) MarshalText() ([]byte, error) { return fmt.Appendf(nil, "%.0f", float64(r)), nil }

func (r *rounded) UnmarshalText(text []byte) error {
	_, err := fmt.Sscan(string(text), (*float64)(r))
	return err
}

// A padded holds one number in several ways.
type padded struct{ digits string }

func (p padded) String() string          { return strings.TrimLeft(p.digits, "0") }
func (p padded) Equal(other padded) bool { return p.String() == other.String() }

func (p *padded) UnmarshalText(text []byte) error {
	p.digits = string(text)
	return nil
}

func TestADumpWarnsOfAValueThatItsTextLoses(t *testing.T) {
	for line, want := range map[string]string{
		"--rate 2 --rates a=1 --id 007 --big 1e30 --hosts rate=3": "",
		"--rate 1.2":                     "--rate",
		"--rates a=1.2 --hosts rate=1.1": "--rates and --hosts",
	} {
		var config struct {
			Rate  rounded
			Rates map[string]*rounded
			Hosts []struct{ Rate rounded }
			ID    padded
			Big   *big.Float
		}
		f := Bind(t, &config)
		f.MustParse(t, line)
		text, err := configfile.Dump(f.Binding, "toml")
		_, got, _ := strings.Cut(strings.TrimSpace(f.Out.String()), "does not load back to the same value of ")
		if err != nil || got != want || !strings.Contains(text, want) {
			t.Errorf("%s: got %v, %q and\n%s", line, err, f.Out, text)
		}
	}
}
