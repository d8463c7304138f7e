package configfile_test

import (
	"encoding/json"
	"flag"
	"fmt"
	"math/rand"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"
	"time"

	"github.com/flagbind/flagbind"
	"github.com/flagbind/flagbind/configfile"
	"github.com/flagbind/flagbind/internal/progtest"
)

var allFormats = []string{"json", "yaml", "toml", "ini", "env"}

type dumpedRule struct {
	Name   string
	Weight int `default:"5"`
	Tags   []string
	Labels map[string]string
	TLS    *struct{ Cert string }
	Steps  []struct{ Run string }
}

type dumped struct {
	Title  string
	Ratio  float64
	Big    uint64
	On     bool `default:"true"`
	Wait   time.Duration
	Tags   []string `sep:";"`
	Whole  []string `sep:"none"`
	Labels map[string]string
	Match  map[string][]string
	Grid   [][]int
	Rules  []dumpedRule
	Pools  map[string]struct {
		Host string
		Port int `default:"80"`
	}
	DB     struct{ User string }
	Hidden string `flag:",hidden"`
}

var awkward = []string{
	"a", "a b", " a ", "a,b", "a;b", `"`, `a"b`, "'", `\`, "#x", "a #b", "a: b", "$X", "${X}", "[1]", "{", "null",
	"no", "007", "1e3", "a\nb", "\t", "é世", "a.b", "~", "<<", "-", "\u2028",
}

// randomDumped returns a config with awkward text wherever there is text.
func randomDumped(r *rand.Rand) (c dumped) {
	text := func() string { return awkward[r.Intn(len(awkward))] }
	texts := func() (list []string) {
		for n := r.Intn(3); n > 0; n-- {
			list = append(list, text())
		}
		return list
	}
	key := func() string {
		return []string{"a", "a b", "a.b", "x#1", "null", "1", "é", "$K", "a:b", "a=b"}[r.Intn(10)]
	}

	c = dumped{Title: text(), Ratio: r.NormFloat64(), Big: r.Uint64(), On: r.Intn(2) == 0, Hidden: text()}
	c.Wait = time.Duration(r.Int63())
	c.Tags, c.Whole = texts(), texts()
	c.Labels = map[string]string{key(): text(), key(): ""}
	c.Match = map[string][]string{key(): texts(), key(): {text()}}
	c.Grid = [][]int{{1, 2}, {r.Int()}}
	c.DB.User = text()
	for n := r.Intn(3); n > 0; n-- {
		rule := dumpedRule{Name: text(), Weight: 5 * r.Intn(2), Tags: texts(), Labels: map[string]string{key(): text()}}
		if r.Intn(2) == 0 {
			rule.TLS = &struct{ Cert string }{[]string{"", text()}[r.Intn(2)]}
			rule.Steps = []struct{ Run string }{{text()}, {}}
		}
		c.Rules = append(c.Rules, rule)
	}
	_ = json.Unmarshal([]byte(fmt.Sprintf(`{%q: {"Host": "h"}, "z": {"Port": 80}}`, key())), &c.Pools)
	return c
}

// asText returns a config with no difference between nil and empty.
func asText(config any) string {
	data, _ := json.Marshal(config)
	return strings.NewReplacer("[]", "null", "{}", "null").Replace(string(data))
}

func TestADumpLoadsBack(t *testing.T) {
	r := rand.New(rand.NewSource(1))
	for round := 0; round < 60; round++ {
		want := randomDumped(r)
		data, _ := json.Marshal(want)
		text := strings.Replace(string(data), `"Wait":`+fmt.Sprint(int64(want.Wait)), `"Wait":"`+want.Wait.String()+`"`, 1)
		expand := round%2 == 0
		if expand {
			text = strings.NewReplacer(`"$K"`, `"$K"`, "$", "$$").Replace(text)
		}
		var first dumped
		o := setup{files: []string{"a.json", text}, expand: expand}.run(t, &first)
		if o.err != nil || asText(first) != asText(want) {
			t.Fatalf("%v: got %s from %s", o.err, asText(first), text)
		}

		for _, format := range allFormats {
			dump, err := configfile.Dump(o.Binding, format)
			var again dumped
			back := setup{files: []string{"b." + format, dump}, expand: expand}.run(t, &again)
			if err != nil || back.err != nil || back.warnings != "" || asText(again) != asText(want) {
				t.Fatalf("%s: %v, %v %s\ngot  %s\nwant %s\n%s", format, err, back.err, back.warnings,
					asText(again), asText(want), dump)
			}
		}
	}
}

func TestTurningOnADefaultChangesNothing(t *testing.T) {
	r := rand.New(rand.NewSource(2))
	for round := 0; round < 4; round++ {
		seed := r.Int63()
		fresh := func() *dumped {
			c := randomDumped(rand.New(rand.NewSource(seed)))
			c.On = true
			c.Tags, c.Rules = append(c.Tags, "t"), append(c.Rules, dumpedRule{})
			return &c
		}
		for _, format := range allFormats {
			sample, _ := configfile.Sample(describe(fresh()), format)
			for i, text := range eachSettingOn(sample, format) {
				c := fresh()
				if o := (setup{files: []string{"a." + format, text}}).run(t, c); o.err != nil || asText(c) != asText(fresh()) {
					t.Fatalf("%s, setting %d: %v\ngot  %s\nwant %s\n%s", format, i, o.err, asText(c), asText(fresh()), text)
				}
			}
		}
	}
}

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
		equal(t, err, nil)
		progtest.WriteFile(t, sh.Dir, "dump.env", dump)
		equal(t, sh.Output(t, "-ec", `. ./dump.env; test ! -e ran; printf %s "$APP_NAME"`), text)

		var back server
		equal(t, inFile("a.env", dump).run(t, &back).warnings, "")
		equal(t, back.Name, text)
	}
}
