package configfile_test

import (
	"fmt"
	"reflect"
	"strings"
	"testing"

	. "github.com/flagbind/flagbind/internal/progtest/bindtest"
)

type expanded struct {
	URL     string
	Tags    []string
	Ports   []int
	Labels  map[string]string
	Groups  map[string][]string
	Extra   map[string]any
	Servers []server
	Pool    map[string]server
}

func TestAVariableCannotChangeTheStructure(t *testing.T) {
	awkward := []string{
		"x,port=1", "x,admin=true", `"`, `a","b`, " padded ", "a=b", "${OTHER}", "$$", `x"}],[{"port":1`, "a\nb", "a.b", "é,",
	}
	for _, v := range awkward {
		one := []server{{Name: "a", Pass: v}}
		for _, tt := range []struct {
			name, content string
			want          expanded
		}{
			{".env", "APP_SERVERS=name=a,pass=${P}", expanded{Servers: one}},
			{".env", `APP_SERVERS=[{"name":"a","pass":"${P}"}]`, expanded{Servers: one}},
			{".env", "APP_POOL=m.pass=${P},m.name=a", expanded{Pool: map[string]server{"m": one[0]}}},
			{".env", `APP_TAGS=["${P}","b"]`, expanded{Tags: []string{v, "b"}}},
			{"a.yaml", "labels: owner=${P}", expanded{Labels: map[string]string{"owner": v}}},
			{"a.yaml", "labels: a = <${P}>, b=c", expanded{Labels: map[string]string{"a": "<" + v + ">", "b": "c"}}},
			{"a.yaml", "tags: x${P},b", expanded{Tags: []string{"x" + v, "b"}}},
			{"a.yaml", `tags: '"${P}",b'`, expanded{Tags: []string{v, "b"}}},
			{"a.yaml", "tags: ['${P}']", expanded{Tags: []string{v}}},
			{"a.yaml", "groups: g=x${P}", expanded{Groups: map[string][]string{"g": {"x" + v}}}},
			{"a.yaml", "extra: k=${P}", expanded{Extra: map[string]any{"k": v}}},
			{"a.yaml", "extra: {k: ['${P}']}", expanded{Extra: map[string]any{"k": []any{v}}}},
			{"a.toml", "servers = ['name=a,pass=${P}']", expanded{Servers: one}},
			{"a.ini", "servers = pass=${P},name=a", expanded{Servers: one}},
			{"a.json", `{"servers": [{"labels": "k=${P}"}]}`, expanded{Servers: []server{{Labels: map[string]string{"k": v}}}}},
			{"a.ini", "servers = labels=k=${P}", expanded{Servers: []server{{Labels: map[string]string{"k": v}}}}},
		} {
			var got expanded
			if o := inFile(tt.name, tt.content, "P="+v).run(t, &got); o.err != nil || !reflect.DeepEqual(got, tt.want) {
				t.Errorf("%s with %q: got %#v, %v", tt.content, v, got, o.err)
			}
		}
	}
}

func TestWhatAReferenceMayStandFor(t *testing.T) {
	env := []string{"LIST=a,b", "PAIRS=name=a$$,port=1", `JSON=["a","$b"]`, "N= 80\n", "NS=80,443", "K=key", "E=", "V6=::1"}
	for _, tt := range []struct{ name, content, flag, want string }{
		{"a.yaml", "tags: ${LIST}", "tags", "a,b"},
		{"a.yaml", "tags: x, ${LIST}, y", "tags", "x,a,b,y"},
		{"a.yaml", "tags: ${UNSET:-a,b}", "tags", "a,b"},
		{"a.yaml", "tags: x${UNSET:-a,b}", "tags", `"xa,b"`},
		{"a.yaml", "tags: $${a,b}", "tags", "${a,b}"},
		{"a.yaml", "tags: a,${E}", "tags", "a"},
		{"a.yaml", "tags: ${E}${E}", "tags", ""},
		{"a.yaml", "ports: 1${E},${N}", "ports", "1,80"},
		{"a.yaml", "labels: ${K}=v,${PAIRS}", "labels", "key=v,name=a$$,port=1"},
		{"a.yaml", "servers: ['${PAIRS}']", "servers", "name=a$$,port=1"},
		{"a.yaml", "servers: ${E}", "servers", ""},
		{"a.yaml", "servers: port=${N},tags=${LIST},name=${UNSET:-x,y}", "servers", `"name=x,y",port=80,"tags=a,b"`},
		{"a.yaml", "pool: ${K}.port=1,${K}.name=a", "pool", "key.name=a,key.port=1"},
		{".env", "APP_TAGS=${JSON}", "tags", "a,$b"},
		{".env", "APP_TAGS=[${V6}]:80", "tags", "[::1]:80"},
		{".env", "APP_PORTS=[${NS}, 1]", "ports", "80,443,1"},
		{".env", `APP_SERVERS=[{"port": ${N}, "name": ${PAIRS}}]`, "servers", `"name=name=a$$,port=1"` + ",port=80"},
	} {
		o := inFile(tt.name, tt.content, env...).run(t, &expanded{})
		if got := o.setting(tt.flag); got != tt.want || o.err != nil {
			t.Errorf("%s: got %s, %v; want %s", tt.content, got, o.err, tt.want)
		}
	}
}

func TestAnEscapedDollarIsNoReference(t *testing.T) {
	for value, want := range map[string]string{
		`"a\${B}c"`: "a${B}c", `"\$\$"`: "$$", `"\$${B}"`: "$b", `"$\${B}"`: "$${B}", `"\\${B}"`: `\b`, `'\${B}'`: `\b`,
	} {
		for name, key := range map[string]string{".env": "APP_URL=", "a.ini": "url = "} {
			var got expanded
			if o := inFile(name, key+value, "B=b").run(t, &got); got.URL != want || o.err != nil {
				t.Errorf("%s%s: got %s, %v; want %s", key, value, got.URL, o.err, want)
			}
		}
	}

	var got expanded
	if o := (setup{files: []string{".env", `APP_URL="\$\${B}"`}}).run(t, &got); got.URL != "$${B}" {
		t.Errorf("without Expand: got %s, %v", got.URL, o.err)
	}
}

func TestWhatAReferenceSees(t *testing.T) {
	const url = "APP_URL=${H:-localhost}\n"
	bomb := "A=xx\n" + strings.Repeat("A=${A}${A}\n", 60)
	for _, tt := range []struct {
		setup
		want, err string
	}{
		{setup{files: []string{".env", "H=prod\n" + url}}, "prod", ""},
		{setup{files: []string{".env", "H=prod\n" + url}, env: []string{"H=real"}}, "real", ""},
		{setup{files: []string{".env", url + "H=prod"}}, "localhost", ""},
		{setup{files: []string{".env", "H=a\nH=${H}b\n" + url + "H=c"}}, "ab", ""},
		{setup{files: []string{".env", "H=$${X}\n" + url}}, "${X}", ""},
		{setup{files: []string{".env", "H=low\nI=1", "b.yaml", "", ".env.local", "H=${H}${I}\n" + url}}, "low1", ""},
		{setup{files: []string{".env", url, ".env.local", "H=high"}}, "localhost", ""},
		{setup{files: []string{".env", "H=prod", "a.ini", "url = ${H}"}}, "prod", ""},
		{setup{files: []string{".env", "APP_URL=${APP_URL}"}}, "", "the variable APP_URL is not set"},
		{setup{files: []string{".env", "H=${NOPE}\n" + url}}, "", "the variable NOPE is not set"},

		// What nothing uses is no error.
		{setup{files: []string{".env", "OTHER=${NOPE}\n" + url}}, "localhost", ""},
		{setup{files: []string{".env", "APP_URL=${NOPE}"}, args: []string{"--url=flag"}}, "flag", ""},
		{setup{files: []string{".env", "APP_URL=${NOPE}"}, env: []string{"APP_URL=real"}}, "real", ""},
		{setup{files: []string{".env", "APP_URL=${NOPE}", "a.yaml", "url: high"}}, "high", ""},
		{setup{files: []string{".env", bomb + url}}, "localhost", ""},
		{setup{files: []string{".env", bomb + "APP_URL=${A}"}}, "", "the limit of 16 MiB"},
	} {
		var got expanded
		tt.expand = true
		if o := tt.run(t, &got); got.URL != tt.want || !matches(o.errText, tt.err) {
			t.Errorf("%.80q: got %q, %v", tt.files, got.URL, o.err)
		}
	}
}

func TestAReferenceInAKeyOfAVariablesJSON(t *testing.T) {
	var c server
	o := inFile(".env", `APP_LABELS={"${K}": "${K}", "$$": "x"}`, `K=a":"b`).run(t, &c)
	if got, want := fmt.Sprint(c.Labels), `map[$:x a":"b:a":"b]`; o.err != nil || got != want {
		t.Errorf("got %s, %v", got, o.err)
	}
}

func TestReferencesInAMap(t *testing.T) {
	type config struct {
		Labels map[string]string
		Sizes  map[string]int
		Whole  map[string]string `sep:"none"`
		Groups map[string][]string
		Pool   map[string]server
		Lines  [][]string
		Waits  []int
	}
	env := []string{"K=key", "N= 80 ", "S= a ", "PAIRS=a=1,b=2", "EQ=a= b", "LIST=a,b"}
	for content, want := range map[string]config{
		"labels: ${PAIRS}":            {Labels: map[string]string{"a": "1", "b": "2"}},
		"labels: ${K} = ${S}, b=c":    {Labels: map[string]string{"key": " a ", "b": "c"}},
		"labels: {a: '${S}'}":         {Labels: map[string]string{"a": " a "}},
		"labels: {'${K}': b}":         {Labels: map[string]string{"${K}": "b"}},
		"sizes: a=${N},${K}=${N}":     {Sizes: map[string]int{"a": 80, "key": 80}},
		"sizes: c=3,${PAIRS}":         {Sizes: map[string]int{"a": 1, "b": 2, "c": 3}},
		"whole: a=${LIST}":            {Whole: map[string]string{"a": "a,b"}},
		"groups: ${K}=x,${K}=y":       {Groups: map[string][]string{"key": {"x", "y"}}},
		"groups: {a: '${LIST}'}":      {Groups: map[string][]string{"a": {"a", "b"}}},
		"pool: ${K}.port=${N}":        {Pool: map[string]server{"key": {Port: 80}}},
		"pool: a.port=1,${K}.port=2":  {Pool: map[string]server{"a": {Port: 1}, "key": {Port: 2}}},
		"pool: ${K}.port=1,a.port=2":  {Pool: map[string]server{"key": {Port: 1}, "a": {Port: 2}}},
		"pool: {a: 'tags=x = ${EQ}'}": {Pool: map[string]server{"a": {Tags: []string{"x = a= b"}}}},
		"lines: x,${LIST}":            {Lines: [][]string{{"x", "a", "b"}}},
		"groups: {a: 'x,,${K}'}":      {Groups: map[string][]string{"a": {"x", "", "key"}}},
		"waits: 1${N},2":              {},
	} {
		var got config
		o := inFile("a.yaml", content, env...).run(t, &got)
		if isRefused := reflect.ValueOf(want).IsZero(); (o.err != nil) != isRefused || !reflect.DeepEqual(got, want) {
			t.Errorf("%s: got %+v, %v", content, got, o.err)
		}
	}

	o := inFile("a.yaml", "pool: ${UNSET}.port=1").run(t, &config{})
	Contains(t, o.errText, "--pool (file a.yaml:1)", "UNSET")
}
