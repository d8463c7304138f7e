package configfile_test

import (
	"errors"
	"fmt"
	"path/filepath"
	"reflect"
	"strings"
	"testing"
	"time"

	"github.com/flagbind/flagbind"
	"github.com/flagbind/flagbind/configfile"
	"github.com/flagbind/flagbind/internal/progtest"
	. "github.com/flagbind/flagbind/internal/progtest/bindtest"
)

type (
	route struct {
		Path    string `flag:",required"`
		Headers map[string]string
	}
	upstream struct {
		Name   string `flag:",required"`
		Port   int    `default:"80" max:"65535"`
		PIN    int    `flag:",secret"`
		Routes []route
	}
	proxy struct {
		Upstream []upstream
		DB       map[string]struct {
			Pool int `default:"4"`
		}
		Match map[string][]string
		Extra map[string]any
	}
)

var proxyFiles = map[string]string{
	"a.toml": `match = {tag = ["a", "b,c"]}
[[upstream]]
name = "a"
[[upstream.routes]]
path = "/"
[upstream.routes.headers]
K = "v"
[[upstream]]
name = "b"
port = 0
[db.main]
pool = 9
[db.spare]
`,
	"a.yaml": `match: {tag: [a, "b,c"]}
upstream:
  - name: a
    _port: 1
    routes:
      - path: /
        headers: {K: v}
  - {name: b, port: 0}
db:
  main: {pool: 9}
  spare:
`,
	"a.ini": `[match]
tag = a
tag = "\"b,c\""
[upstream]
name = a
[upstream.routes]
path = /
headers = K=v
[upstream]
name = b
port = 0
[db "main"]
pool = 9
[db.spare]
`,
	"a.json": `{"match": {"tag": ["a", "b,c"]}, "db": {"main": {"pool": 9}, "spare": {}},
"upstream": [{"name": "a", "port": null, "routes": [{"path": "/", "headers": {"K": "v"}}]}, {"name": "b", "port": 0}]}`,
}

func TestTheSameDataInEveryFormat(t *testing.T) {
	for name, content := range proxyFiles {
		var got proxy
		_, _, err := parse(t, &got, nil, configfile.Search(progtest.WriteFile(t, progtest.TempDir(t), name, content)))
		if want := "{[{a 80 0 [{/ map[K:v]}]} {b 0 0 []}] map[main:{9} spare:{4}] map[tag:[a b,c]] map[]}"; err != nil || fmt.Sprint(got) != want {
			t.Errorf("%s: got %+v, %v", name, got, err)
		}
	}
}

func TestErrorsNameThePathAndTheLine(t *testing.T) {
	const two = "upstream:\n- name: a\n- name: b\n"
	for content, want := range map[string]string{
		two + "- port: 1":                      "missing required key upstream[2].name (file DIR/a.yaml:4)",
		two + "- name: c\n  prot: 1":           `unknown key "prot" in upstream[2] (file DIR/a.yaml:5) (did you mean "port"?)`,
		two + "- name: c\n  port: x":           `invalid value "x" for upstream[2].port (file DIR/a.yaml:5): want an integer`,
		two + "- name: c\n  port: 70000":       `invalid value "70000" for upstream[2].port (file DIR/a.yaml:5): want at most 65535`,
		two + "  pin: hunter2":                 "invalid value for upstream[1].pin (file DIR/a.yaml:4): want a valid int (the value is secret, so no more is shown)",
		two + "  routes:\n  - path: /\n  - {}": "missing required key upstream[1].routes[1].path (file DIR/a.yaml:6)",
		two + "  Name: c":                      `key "Name" in upstream[1] (file DIR/a.yaml:4) is repeated`,
		two + "-":                              "invalid value for upstream[2] (file DIR/a.yaml:4): want keys and values, not null",
		"upstream: {name: a}":                  "invalid value for --upstream (file DIR/a.yaml:1): want a list, not a map",
		"db:\n  main:\n    pool: [1]":          "invalid value for db.main.pool (file DIR/a.yaml:3): want a single int, not a list",
		"match:\n  tag: {a: b}":                "invalid value for match.tag (file DIR/a.yaml:2): want a list, not a map",
		"db:\n  main: {size: 1}":               `unknown key "size" in db.main (file DIR/a.yaml:2): want pool`,
	} {
		dir := progtest.TempDir(t)
		var c proxy
		_, _, err := parse(t, &c, nil, configfile.Search(progtest.WriteFile(t, dir, "a.yaml", content)))
		if want = strings.ReplaceAll(want, "DIR/", dir+string(filepath.Separator)); fmt.Sprint(err) != want || !reflect.DeepEqual(c, proxy{}) {
			t.Errorf("%s\ngot  %v, and %+v\nwant %s", content, err, c, want)
		}
	}
	expect(t, &proxy{}, "a.toml", "[[upstream]]\nname = 'a'\n\n[[upstream]]\nport = 1", "a.toml:4)")
	expect(t, &proxy{}, "a.json", "{\"upstream\": [\n{\"name\": \"a\"},\n{}]}", "a.json:3)")
	expect(t, &proxy{}, "a.toml", "[[upstream]]\nname = 'a'\n[upstream]", `table "upstream" is repeated`)
}

func TestOriginOfAnElementsField(t *testing.T) {
	var c proxy
	b, _, err := parse(t, &c, nil, configfile.Search(progtest.WriteFile(t, progtest.TempDir(t), "a.toml", proxyFiles["a.toml"])))
	if err != nil {
		t.Fatal(err)
	}
	a := &c.Upstream[0]
	if b.Origin(&a.Routes[0].Path).Line != 5 || b.Origin(&c.Upstream[1].Port).Line != 10 || b.Origin(&a.Port).Kind != flagbind.OriginDefault {
		t.Error(b.Origin(&a.Routes[0].Path), b.Origin(&c.Upstream[1].Port), b.Origin(&a.Port))
	}
}

func TestFreeFormValuesKeepTheirTypes(t *testing.T) {
	day := time.Date(2024, 1, 2, 0, 0, 0, 0, time.UTC)
	for name, tt := range map[string]struct {
		content string
		when    any
	}{
		"a.json": {`{"extra": {"n": 9007199254740993, "x": 1.0, "on": true, "s": "1", "when": "2024-01-02", "deep": {"_l": [1, "a"]}}}`, "2024-01-02"},
		"a.yaml": {"extra: {n: 9007199254740993, x: 1.0, on: true, s: '1', when: 2024-01-02, deep: {_l: [0x1, a]}}", day},
		"a.toml": {"[extra]\nn = 9_007_199_254_740_993\nx = 1.0\non = true\ns = '1'\nwhen = 2024-01-02\ndeep._l = [1, 'a']", day},
	} {
		var c proxy
		_, _, err := parse(t, &c, nil, configfile.Search(progtest.WriteFile(t, progtest.TempDir(t), name, tt.content)))
		want := map[string]any{"n": int64(1<<53 + 1), "x": 1.0, "on": true, "s": "1", "when": tt.when, "deep": map[string]any{"_l": []any{int64(1), "a"}}}
		if err != nil || !reflect.DeepEqual(c.Extra, want) {
			t.Errorf("%s: got %#v, %v", name, c.Extra, err)
		}
	}
}

func TestManyWrongElementsGiveAShortError(t *testing.T) {
	_, _, err := parse(t, &proxy{}, nil, configfile.Search(progtest.WriteFile(t, progtest.TempDir(t), "a.toml", strings.Repeat("[[upstream]]\n", 10000))))
	if !errors.Is(err, flagbind.ErrRequired) || strings.Count(err.Error(), "\n") > 50 {
		t.Errorf("got %.2000v", err)
	}
}

func TestANumberInAnySpelling(t *testing.T) {
	type numbers struct {
		Int   int64
		Uint  uint64
		Float float64
		Ints  []int
	}
	const refused = "refused"
	for content, want := range map[string]string{
		"int: -8080.0":                 "-8080",
		"int: +1.5e3":                  "1500",
		"int: 1500e-2":                 "15",
		"int: 0.5e1":                   "5",
		"int: 1e18":                    "1000000000000000000",
		"int: -0.0":                    "0",
		"int: 0e-3":                    "0",
		"int: 0e400":                   "0",
		"int: 0e-400":                  "0",
		"int: -0x10":                   "-16",
		"int: 1_000.0":                 "1000",
		"int: 1.5":                     refused,
		"int: 15e-1":                   refused,
		"int: 1e-9":                    refused,
		"int: 1e19":                    refused,
		"int: 08":                      refused,
		"int: .inf":                    refused,
		"int: '1e3'":                   refused,
		"uint: +7":                     "7",
		"uint: -0.0":                   "0",
		"uint: '+7'":                   refused,
		"int: 0e-401":                  refused,
		"uint: -1.0":                   refused,
		"uint: 18446744073709551615.0": "18446744073709551615",
		"float: .inf":                  "+Inf",
		"float: -.INF":                 "-Inf",
		"float: .nan":                  "NaN",
		"float: 0x10":                  "16",
		"float: 1_0.5":                 "10.5",
		"ints: 1e3":                    "1000",
		"ints: [1.0, 2e1]":             "1,20",
	} {
		name, _, _ := strings.Cut(content, ":")
		o := inFile("a.yaml", content).run(t, &numbers{})
		got := o.setting(name)
		if errors.Is(o.err, flagbind.ErrInvalidValue) {
			got = refused
		}
		if got != want {
			t.Errorf("%s: got %s (%v), want %s", content, got, o.err, want)
		}
	}

	// INI has no types, so there only the field says that a text is a number.
	o := inFile("a.ini", "int = 1e3\nfloat = -.inf\nints = 1.0, 2e1").run(t, &numbers{})
	Equal(t, []string{o.setting("int"), o.setting("float"), o.setting("ints")}, []string{"1000", "-Inf", "1,20"})
	Equal(t, inFile("a.ini", "float = .nan").run(t, &numbers{}).setting("float"), "NaN")
}
