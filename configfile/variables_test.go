package configfile_test

import (
	"fmt"
	"testing"
)

type collections struct {
	Servers []server
	Pool    map[string]server
	Tags    []string
	Ports   []int
	Whole   []string `sep:"none"`
	Labels  map[string]string
	Keys    map[string]string `flag:",secret"`
	Groups  map[string][]string
	Limits  map[string]map[string]int
	Grid    map[string][][]int
}

func env(variable string) setup { return setup{env: []string{variable}} }

func args(words ...string) setup { return setup{args: words} }

func TestAKeyRepeatedInOneUse(t *testing.T) {
	for _, tt := range []struct {
		setup
		want string
	}{
		{env("APP_SERVERS=name=a,name=b"), `key "name" is repeated in --servers (env APP_SERVERS), so only its ` +
			"last value counts; for several elements, repeat the flag or the key, or use JSON in a variable\n"},
		{args("--servers", "name=a,port=1,name=b"), `key "name" is repeated in --servers, so`},
		{args("--servers", "labels.x=1,labels.x=2"), `key "labels.x" is repeated`},
		{args("--pool", "m.port=1,m.port=2"), `key "m.port" is repeated`},
		{args("--labels", "a=1,a=2"), `key "a" is repeated in --labels, so only its last value counts` + "\n"},
		{args("--keys", "k=1,k=2"), "a key is repeated in --keys"},
		{env("APP_LIMITS=a.b=1,a.b=2"), `key "a.b" is repeated`},
		{inFile("a.yaml", "servers:\n- name=a\n- name=b,name=c"), `key "name" is repeated in --servers (file a.yaml:3)`},
		{inFile("a.ini", "labels = a=1,a=2"), `key "a" is repeated in --labels (file a.ini:1)`},

		{args("--labels", "a=1", "--labels", "a=2"), ""},
		{args("--pool", "m.port=1", "--pool", "m.port=2"), ""},
		{args("--servers", "tags=a,tags=b"), ""},
		{env("APP_GROUPS=a=1,a=2"), ""},
	} {
		o := tt.run(t, &collections{})
		if o.err != nil || !matches(o.warnings, tt.want) || len(o.warnings) > 200 {
			t.Errorf("%v: got %q, %v; want %q", tt.setup, o.warnings, o.err, tt.want)
		}
	}
}

func TestVariablesThatLookLikeJSON(t *testing.T) {
	const invalid = "is not a valid JSON"
	const doubtful = "but is not valid JSON, and is read as plain text"
	for _, tt := range []struct{ variable, want, err, warning string }{
		{"APP_TAGS=[80,443]", `["80" "443"]`, "", ""},
		{`APP_TAGS=["a", 1.50, true]`, `["a" "1.50" "true"]`, "", ""},
		{"APP_TAGS=[::1]:80,[::2]:80", `["[::1]:80" "[::2]:80"]`, "", ""},
		{`APP_TAGS=["']`, `["[\"']"]`, "", ""},
		{`APP_TAGS=["a","b",]`, "[]", invalid, ""},
		{`APP_TAGS=[ "a" "b" ]`, "[]", invalid, ""},
		{`APP_TAGS=["a","b"`, "[]", invalid, ""},
		{`APP_LABELS={"a":"b=c",}`, "[]", invalid, ""},
		{"APP_TAGS=[a,b]", `["[a" "b]"]`, "", doubtful},
		{"APP_TAGS=['a']", `["['a']"]`, "", doubtful},
		{"APP_TAGS=[[1]]", `["[[1]]"]`, "", "is JSON with more than single values"},
		{"APP_PORTS=[1,2,]", "[]", "want an integer", doubtful},
		{"APP_WHOLE=[80,443]", `["[80,443]"]`, "", ""},
		{`APP_WHOLE=["a",]`, `["[\"a\",]"]`, "", ""},
	} {
		var c collections
		o := env(tt.variable).run(t, &c)
		got := fmt.Sprintf("%q", append(c.Tags, c.Whole...))
		if got != tt.want || !matches(o.errText, tt.err) || !matches(o.warnings, tt.warning) {
			t.Errorf("%s: got %s, error %q, warning %q", tt.variable, got, o.errText, o.warnings)
		}
	}
}

func TestAnEntryWithNothingUnderItIsKept(t *testing.T) {
	var c collections
	o := inFile("a.yaml", "groups: {a: , b: [x]}\nlimits: {a: }\ngrid: {a: }").run(t, &c)
	got := fmt.Sprint(c.Groups, c.Limits, c.Grid)
	if want := "map[a:[] b:[x]] map[a:map[]] map[a:[]]"; o.err != nil || got != want {
		t.Errorf("got %s, %v; want %s", got, o.err, want)
	}
}
