package configfile_test

import (
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"math/rand"
	"reflect"
	"regexp"
	"runtime"
	"strings"
	"testing"

	"github.com/flagbind/flagbind"
	"github.com/flagbind/flagbind/configfile"
	"github.com/flagbind/flagbind/internal/progtest"
	. "github.com/flagbind/flagbind/internal/progtest/bindtest"
)

type pool struct {
	Host string `flag:",required"`
	Port int    `default:"80" max:"99"`
	Pass string `flag:",secret"`
	Tags []string
}

var poolsValidated int

func (p *pool) Validate() error {
	poolsValidated++
	return nil
}

type merged struct {
	Pools   map[string]pool   `flag:",merge"`
	Ups     []pool            `flag:",merge"`
	Tags    []string          `flag:",merge" default:"d"`
	Labels  map[string]string `flag:",merge" default:"d=1"`
	Extra   map[string]any    `flag:",merge"`
	Numbers *[]int            `flag:",merge" max:"9"`
	UpsOn   bool
}

func (m merged) field(name string) string {
	return fmt.Sprint(map[string]any{
		"pools": m.Pools, "ups": m.Ups, "tags": m.Tags, "labels": m.Labels, "extra": m.Extra, "numbers": m.Numbers,
	}[name])
}

// sources reads a setup from parts such as "a.yaml: …", "APP_X=…" and "--x=…".
func sources(parts ...string) (s setup) {
	for _, part := range parts {
		switch name, content, _ := strings.Cut(part, ": "); {
		case strings.HasPrefix(part, "-"):
			s.args = append(s.args, strings.Fields(part)...)
		case strings.HasPrefix(part, "APP_"), strings.HasPrefix(part, "HOME="):
			s.env = append(s.env, part)
		default:
			s.files = append(s.files, name, content)
		}
	}
	return s
}

func TestMerge(t *testing.T) {
	const base = "a.yaml: pools: {m: {host: h, tags: [x]}}\nups: [{host: u}]"
	secret := progtest.WriteFile(t, progtest.TempDir(t), "pass", "s\n")
	for _, tt := range []struct {
		setup
		field, want string
	}{
		{sources(base, "--pools m.port=2 --pools n.host=n"), "pools", "map[m:{h 2  [x]} n:{n 80  []}]"},
		{sources("a.yaml: pools: {m: {port: 1}}", "b.toml: [pools.m]\nhost = 'h'"), "pools", "map[m:{h 1  []}]"},
		{sources(base, "b.ini: [pools.m]\ntags = y", "APP_POOLS=m.tags=z"), "pools", "map[m:{h 80  [x y z]}]"},
		{sources(base, "b.json: "+`{"pools": {"m": null, "n": {"host": "n"}}}`), "pools", "map[n:{n 80  []}]"},
		{sources("a.yaml: pools: {m: {host: h, port: x}}", "b.yaml: pools: {m: {port: ~}}"), "pools", "map[m:{h 80  []}]"},
		{sources(base, "b.yaml: pools:"), "pools", "map[m:{h 80  [x]}]"},
		{sources(base, "--pools= --pools n.host=n"), "pools", "map[n:{n 80  []}]"},
		{sources(base, "--pools m.tags= --pools m.tags=y"), "pools", "map[m:{h 80  [y]}]"},

		{sources(base, "APP_POOLS_M_PORT=3"), "pools", "map[m:{h 3  [x]}]"},
		{sources(base, "APP_POOLS_M_PORT=3", "--pools m.port=4"), "pools", "map[m:{h 4  [x]}]"},
		{sources(base, ".env: app_pools_m_port=3\nAPP_POOLS_M_HOST=e", "b.yaml: pools: {m: {host: b}}"), "pools", "map[m:{b 3  [x]}]"},
		{sources(base, "APP_UPS_0_PASS_FILE="+secret, "APP_UPS_ON=1", "--ups host=v"), "ups", "[{u 80 s []} {v 80  []}]"},
		{sources(base, "APP_UPS_0_PASS=s", "--ups= --ups host=v"), "ups", "[{v 80  []}]"},

		{sources("a.yaml: tags: [a]", "b.yaml: tags: b,c", "APP_TAGS=e", "--tags f --tags g"), "tags", "[d a b c e f g]"},
		{sources("a.yaml: tags: [a]", "--tags f --tags= --tags g"), "tags", "[g]"},
		{sources("a.yaml: tags: ''", "APP_TAGS=e"), "tags", "[e]"},
		{sources("a.yaml: labels: {d: ~, a: 1, b: 1}", "--labels b=2"), "labels", "map[a:1 b:2]"},
		{sources("APP_LABELS_D=2"), "labels", "map[d:2]"},
		{sources("a.yaml: extra: {a: {b: 1, c: [1]}, d: {e: 1}}", "b.yaml: extra: {a: {b: ~, c: [2]}, d: 2}"), "extra", "map[a:map[c:[1 2]] d:2]"},
		{sources("a.yaml: numbers: [1]", "--numbers 2"), "numbers", "&[1 2]"},
	} {
		var c merged
		o := tt.run(t, &c)
		if got := c.field(tt.field); o.err != nil || o.warnings != "" || got != tt.want {
			t.Errorf("%v: got %s, %v %s; want %s", tt.setup, got, o.err, o.warnings, tt.want)
		}
		if err := o.Resolve(); err != nil || c.field(tt.field) != tt.want {
			t.Errorf("%v: a second Resolve gives %s, %v", tt.setup, c.field(tt.field), err)
		}
	}
}

func TestMistakesInAMerge(t *testing.T) {
	const base = "a.yaml: pools:\n  m: {host: h}"
	for _, tt := range []struct {
		setup
		err, warning string
	}{
		{sources(base, "--pools n.port=1"), "missing required key pools.n.host", ""},
		{sources(base, "APP_POOLS_M_PORT=x"), `invalid value "x" for pools.m.port (env APP_POOLS_M_PORT): want an integer`, ""},
		{sources(base, "b.yaml: pools: {m: {port: 100}}"), "pools.m.port (file b.yaml:1): want at most 99", ""},
		{sources("a.yaml: pools: {m: {hots: h}}", "--pools m.host=h"), `unknown key "hots" in pools.m (file a.yaml:1)`, ""},
		{sources("a.yaml: ups: [~]"), "want keys and values, not null", ""},
		{sources("a.yaml: numbers: [10]", "--numbers 1"), "want at most 9", ""},
		{sources("a.yaml: tags: []"), "", `an empty value for --tags (file a.yaml:1) adds nothing, and keeps what is set elsewhere: to drop that, write "" instead`},
		{sources("APP_LABELS={}"), "", "to drop that, give --labels= on the command line"},
		{sources("a.yaml: pools: {m: {host: h, tags: [x]}}", "b.yaml: pools: {m: {tags: []}}"), "", "for pools.m.tags (file b.yaml:1) adds nothing"},
		{sources("a.yaml: extra: {a: [1]}", "b.yaml: extra: {a: []}"), "", "to drop that, write null"},
		{sources("a.yaml: ups: []\npools: {}", "b.yaml: pools: {m: {host: h}}", "c.yaml: pools: {m: {}}"), "", ""},
		{sources("a.yaml: labels: {a-b: 1, a_b: 2}", "APP_LABELS_A_B=3"), "", "the variable APP_LABELS_A_B sets both labels.a"},
		{sources(base, ".env: APP_POOLS_X_PORT=1"), "", ".env:1: no setting reads the variable APP_POOLS_X_PORT: it can set a part only"},
	} {
		if o := tt.run(t, &merged{}); !matches(o.errText, tt.err) || !matches(o.warnings, tt.warning) {
			t.Errorf("%v: got %q and %q", tt.setup, o.errText, o.warnings)
		}
	}
}

func TestMergeOverAPrefilledValue(t *testing.T) {
	preset := []pool{{Host: "p", Tags: []string{"x"}}, {}}
	c := merged{Ups: preset}
	poolsValidated = 0
	o := sources("a.yaml: ups:\n- host: u", "APP_UPS_0_PASS=s").run(t, &c)

	got := fmt.Sprint(c.Ups, preset, poolsValidated)
	if want := "[{p 0 s [x]} { 0  []} {u 80  []}] [{p 0  [x]} { 0  []}] 3"; o.err != nil || got != want {
		t.Errorf("got %s, %v; want %s", got, o.err, want)
	}
	got = fmt.Sprintln(o.Origin(&c.Ups[0].Host), o.Origin(&c.Ups[0].Pass), o.Origin(&c.Ups[2].Host).Line, o.Origin(&c.Tags))
	if want := "default env APP_UPS_0_PASS 2 default\n"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestMergeUnderAPlainParse(t *testing.T) {
	var c merged
	fs := flag.NewFlagSet("tool", flag.ContinueOnError)
	flagbind.MustBind(fs, &c)
	if err := fs.Parse([]string{"--tags=a", "--tags=b", "--labels=k=v"}); err != nil || fmt.Sprint(c.Tags, c.Labels) != "[d a b] map[d:1 k:v]" {
		t.Errorf("got %v, %v", c, err)
	}
}

func TestAFailedReloadOfAMerge(t *testing.T) {
	var c merged
	dir := progtest.TempDir(t)
	o := sources("a.yaml: pools: {m: {host: h}}", "--pools m.port=1").runIn(t, dir, &c, configfile.Files{})

	progtest.WriteFile(t, dir, "a.yaml", "pools: {}")
	if err := o.Resolve(); !errors.Is(err, flagbind.ErrRequired) || c.field("pools") != "map[m:{h 1  []}]" {
		t.Errorf("got %v, %v", c.Pools, err)
	}
	progtest.WriteFile(t, dir, "a.yaml", "pools: {m: {host: i}}")
	if err := o.Resolve(); err != nil || c.field("pools") != "map[m:{i 1  []}]" {
		t.Errorf("got %v, %v", c.Pools, err)
	}
}

// With one source and no default, there is nothing to merge. The inputs are those of the test for secrets.
func TestMergingOneSourceChangesNothing(t *testing.T) {
	var fields []reflect.StructField
	for _, f := range reflect.VisibleFields(reflect.TypeOf(guarded{})) {
		if kind := f.Type.Kind(); kind == reflect.Slice || kind == reflect.Map {
			f.Tag = `flag:",merge"`
		}
		fields = append(fields, f)
	}
	withMerge := reflect.StructOf(fields)

	r := rand.New(rand.NewSource(1))
	dir := progtest.TempDir(t)
	for _, input := range wellFormed {
		for round := 0; round < 60; round++ {
			text := strings.ReplaceAll(misType(r, input.text), "@", marker)
			s := setupFor(input.source, text)
			want := s.runIn(t, dir, &guarded{}, configfile.Files{})
			got := s.runIn(t, dir, reflect.New(withMerge).Interface(), configfile.Files{})

			if strings.Contains(strings.ToLower(told(got)), marker) {
				t.Errorf("%q lets the secret out:\n%s", text, got.errText+got.warnings)
			}
			// A null is the one thing that differs: it removes a key, and does not make an entry of defaults.
			hasNull := regexp.MustCompile(`(?m):\s*([,}#]|$)`).MatchString(text)
			isSame := (got.err == nil) == (want.err == nil) &&
				(got.err != nil || fmt.Sprint(got.Settings()) == fmt.Sprint(want.Settings()))
			if !isSame && !hasNull {
				t.Errorf("%q:\ngot  %v %v\nwant %v %v", text, got.Settings(), got.err, want.Settings(), want.err)
			}
		}
	}
}

// The work is counted in bytes, which do not depend on the machine's speed.
func TestMergedLayersOverTheLimitCostNoMoreThanOthers(t *testing.T) {
	items := strings.Repeat("1,", 399_999) + "1"
	for _, content := range []string{`{"tags": [` + items + `]}`, `{"tags": "` + items + `"}`} {
		s := setup{files: []string{"a.json", content, "b.json", content, "c.json", content}}
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		o := s.run(t, &merged{})
		runtime.ReadMemStats(&after)

		if spent := (after.TotalAlloc - before.TotalAlloc) >> 20; !matches(o.errText, "limit of a million") || spent > 150 {
			t.Errorf("got %v after %d MiB", o.err, spent)
		}
	}
}

type limits struct{ Most int }

func TestWhichMergedElementsAreChecked(t *testing.T) {
	type plain struct {
		Host   string `flag:",required"`
		Weight int    `min:"1"`
		Tags   []string
	}
	for _, tt := range []struct {
		file      string
		byDecoder bool
		want      string
	}{
		{`{"members": {"new": {"host": "h"}}}`, false, ""}, // The pre-filled one lacks its host, but is left as it is.
		{`{"members": {"old": {"tags": ["b"]}}}`, false, "missing"},
		{`{"members": {"new": {}}}`, false, "missing"},
		{`{"members": {"new": {"tags": ["b"]}}}`, true, "missing"},
		{`{"members": {"old": {"host": "h"}}}`, true, ""},
		{`{"members": {"old": {"host": "h", "weight": 0}}}`, true, "want at least 1"},
	} {
		var files configfile.Files
		if tt.byDecoder {
			files.Unmarshal = json.Unmarshal
		}
		config := struct {
			Members map[string]plain `flag:",merge"`
		}{map[string]plain{"old": {Tags: []string{"a"}}}}
		if tt.byDecoder {
			config.Members = nil
		}
		o := setup{files: []string{"a.json", tt.file}}.runIn(t, progtest.TempDir(t), &config, files)
		if !matches(o.errText, tt.want) {
			t.Errorf("%s, by a decoder: %t: got %q, want %q", tt.file, tt.byDecoder, o.errText, tt.want)
		}
	}
}

func TestAMergeLeavesThePrefilledStructsAlone(t *testing.T) {
	type tls struct {
		Cert   string
		Limits *limits
	}
	type node struct {
		TLS, Spare *tls
		Local      struct{ Path string }
	}
	original := &tls{"old", &limits{1}}
	config := struct {
		Nodes map[string]node `flag:",merge"`
	}{map[string]node{"a": {TLS: original}}}

	o := sources("a.yaml: nodes: {a: {tls: {cert: new, limits: {most: 2}}}}").run(t, &config)
	Equal(t, o.errText, "")
	Equal(t, config.Nodes["a"], node{TLS: &tls{"new", &limits{2}}})
	Equal(t, original, &tls{"old", &limits{1}})
}

func TestTheFieldsOfAMergedElement(t *testing.T) {
	type node struct {
		Host  string
		Port  int
		Extra any
		Fixed string                `env:"-"`
		Local struct{ Path string } `env:"-"`
	}
	var config struct {
		Nodes []node          `flag:",merge"`
		Named map[string]node `flag:",merge"`
	}
	o := sources("a.yaml: named: {a: {extra: {x: 1}}}\nnodes: [{host: h}]", "b.yaml: named: {a: {extra: {y: 2}}}",
		"APP_NODES_0_FIXED=no", "APP_NODES_0_LOCAL_PATH=no").run(t, &config)
	Equal(t, o.errText, "")
	Equal(t, fmt.Sprint(config.Named["a"].Extra), "map[x:1 y:2]")
	Equal(t, config.Nodes, []node{{Host: "h"}})
	Equal(t, o.Origin(&config.Nodes[0].Host).Line, 2)
	Equal(t, o.Origin(&config.Nodes[0].Port).String(), "default")
}
