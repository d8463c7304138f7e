package resolve_test

import (
	"encoding/json"
	"errors"
	"fmt"
	"reflect"
	"strings"
	"testing"

	"github.com/flagbind/flagbind"
	"github.com/flagbind/flagbind/internal/progtest"
	. "github.com/flagbind/flagbind/internal/progtest/bindtest"
)

type upstream struct {
	Name     string `flag:",required" usage:"what logs call it"`
	Port     int    `default:"80" max:"65535"`
	Mode     string `enum:"fast,safe"`
	Password string `flag:",secret"`
	Tags     []string
	Labels   map[string]int
	TLS      *struct {
		Cert string `requires:"key"`
		Key  string
	}
	Routes []struct {
		Path string `yaml:"prefix" usage:"where it applies"`
	}
}

func (u *upstream) Validate() error {
	if u.Name == "self" {
		return errChecked
	}
	u.Name = strings.ToLower(u.Name)
	return nil
}

type proxyConfig struct {
	Upstream []upstream `short:"u" usage:"where to send requests"`
	DB       map[string]*database
	Match    map[string][]string
}

func TestNestedValuesOnTheCommandLine(t *testing.T) {
	type db struct {
		Host string
		Port int `default:"1"`
	}
	for _, tt := range []struct {
		tag, line string
		want      any
		parses    bool // its String does, back to the same
	}{
		{"", "-x host=a,port=0 -x host=b", []db{{"a", 0}, {"b", 1}}, false},
		{`default:"host=z"`, `-x "host=a,b"`, []*db{{"a,b", 1}}, true},
		{`default:"host=z"`, "", &[]db{{"z", 1}}, true},
		{`default:"host=z"`, "-x host=a -x=", []db{}, true},
		{`sep:";"`, "-x Host=a,b;PORT=2", []db{{"a,b", 2}}, true},
		{"", "-x main.host=x,main.port=2 -x a.example.host=y -x main.port=3 -x spare=", map[string]db{"main": {"x", 3}, "a.example": {"y", 1}, "spare": {"", 1}}, true},
		{"", `-x tag=a -x tag=b,k=c -x "k=d,e"`, map[string][]string{"tag": {"a", "b"}, "k": {"c", "d,e"}}, true},
		{`max:"5"`, "-x 1,2 -x 3", [][]int{{1, 2}, {3}}, false},
		{"", "-x a=1,b=2 -x a=3", []map[string]int{{"a": 1, "b": 2}, {"a": 3}}, false},
		{"", "-x a.b=1,a.c.d=2 -x a.b=3", map[string]map[string]int{"a": {"b": 3, "c.d": 2}}, true},
		{"", "-x a=1,b.c=x -x a=2", map[string]any{"a": "2", "b.c": "x"}, true},
		{"", "-x a,1", []any{"a", "1"}, true},
	} {
		config, x := Holder(reflect.TypeOf(tt.want), tt.tag)
		f := Bind(t, config)
		Equal(t, f.FlagSet.Parse(strings.Fields(tt.line)), nil)
		Equal(t, x.Interface(), tt.want)
		f.MustParse(t, tt.line)
		Equal(t, []any{f.Resolve(), x.Interface()}, []any{nil, tt.want})
		if tt.parses {
			Equal(t, f.Parse([]string{"-x", f.FlagSet.Lookup("x").Value.String()}), nil)
			Equal(t, x.Interface(), tt.want)
		}
	}
}

func TestFieldsOfAnElement(t *testing.T) {
	t.Setenv("APP_DB", "main.server=h")
	var config proxyConfig
	f := Bind(t, &config, flagbind.EnvPrefix("APP"))
	f.MustParse(t, "-u name=A,tags=a,tags=b,labels.k=1,labels=l=2,password=hunter2 -u name=b,tls.cert=c,tls-key=k")
	Equal(t, fmt.Sprint(f.Settings()[:2]), `[{upstream name=a,port=80,password=********,"tags=a,b","labels=k=1,l=2" name=b,port=80,tls.cert=c,tls.key=k flag --upstream} `+
		`{db main.host=h env APP_DB}]`)
	first := &config.Upstream[0]
	Equal(t, []any{first.Password, first.TLS == nil}, []any{"hunter2", true})
	Equal(t, fmt.Sprint(f.Origin(&first.Name), f.Origin(&first.Port), f.Origin(&config.DB["main"].Host)), "flag --upstream default env APP_DB")
}

func TestWrongElements(t *testing.T) {
	for _, tt := range []struct {
		line string
		kind error
		want string
	}{
		{"-u name=a -u port=1", flagbind.ErrRequired, "missing required key --upstream[1].name"},
		{"-u nmae=a", flagbind.ErrUnknownFlag, `invalid value for -u (--upstream): unknown key "nmae" (did you mean "name"?)`},
		{"-u name=a,port=x", flagbind.ErrInvalidValue, `invalid value "x" for port: want an integer`},
		{"-u name=a,port=70000", flagbind.ErrInvalidValue, `invalid value "70000" for --upstream[0].port: want at most 65535`},
		{"-u name=a,tls.cert=c", flagbind.ErrRequired, "--upstream[0].tls.cert needs tls.key as well"},
		{"-u name=self", errChecked, "--upstream[0]: checked"},
		{"-u name=a,routes.prefix=x", flagbind.ErrUnknownFlag, `unknown key "routes.prefix"`},
		{"--db main.hots=x", flagbind.ErrUnknownFlag, `unknown key "hots" in main (did you mean "host"?)`},
		{"--match tag", flagbind.ErrInvalidValue, "item 1 is not key=value"},

		{"-u password=hunter2,port=x", flagbind.ErrInvalidValue, "for port"},
		{"-u password=a,hunter2", flagbind.ErrInvalidValue, "item 2 is not key=value"},
		{"-u password=a,hunter2=", flagbind.ErrUnknownFlag, "follows a secret"},
		{"-u pasword=hunter2", flagbind.ErrUnknownFlag, `(did you mean "password"?)`},
		{"-u password:hunter2=", flagbind.ErrUnknownFlag, `"password:..."`},
		{`-u "password=hunter2`, flagbind.ErrInvalidValue, "no closing quote"},
	} {
		var config proxyConfig
		f := Bind(t, &config)
		err := f.ParseLine(tt.line)
		WantError(t, err, tt.kind, tt.want)
		if strings.Contains(Everything(f, err), Password) || config.Upstream != nil {
			t.Errorf("%s: the secret got out, or the struct has %v: %v", tt.line, config.Upstream, err)
		}
	}
}

func TestDefaultElementsAreChecked(t *testing.T) {
	WantError(t, Bind(t, &proxyConfig{Upstream: []upstream{{Name: "self"}}}).ParseLine(""), errChecked, "upstream (default): checked")
	config, _ := Holder(reflect.TypeOf([]upstream{}), `default:"name=a,password=hunter2"`)
	Contains(t, strings.Join(strings.Fields(Bind(t, config).Usage()), " "), "default name=a,port=80,password=********")
}

type route struct{ Routes []route }

func TestWrongElementTypes(t *testing.T) {
	for _, tt := range []struct {
		value     any
		tag, want string
	}{
		{route{}, "", "X.Routes[].Routes: unsupported type []resolve_test.route, which contains itself"},
		{[]upstream{}, `default:"port=1"`, "missing required key x[0].name"},
		{[]upstream{}, `enum:"a"`, "does not fit items"},
		{[]upstream{}, `min:"1"`, "needs a number"},
		{[]upstream{}, `arg:""`, "only a flag can nest"},
		{[]struct{ C chan int }{}, "", "X[].C: unsupported type chan int"},
		{[]struct {
			A int `env:"A"`
		}{}, "", "X[].A: tag env does not fit"},
	} {
		config, _ := Holder(reflect.TypeOf(tt.value), tt.tag)
		fs, _ := NewFlagSet()
		_, err := flagbind.Bind(fs, config)
		WantError(t, err, flagbind.ErrDefinition, tt.want)
	}
}

func TestSourceGivesNestedValues(t *testing.T) {
	var value any
	if err := json.Unmarshal([]byte(`[{"name": "a", "port": 1e3, "routes": [{"prefix": "/"}], "tls": null}]`), &value); err != nil {
		t.Fatal(err)
	}
	var config proxyConfig
	Bind(t, &config, flagbind.From(Fixed(&flagbind.Entry{Value: value}))).MustParse(t, "")
	Equal(t, fmt.Sprint(config.Upstream), "[{a 1000   [] map[] <nil> [{/}]}]")

	err := Bind(t, &proxyConfig{}, flagbind.From(Fixed(&flagbind.Entry{Value: []map[string]int{{"prot": 1}}}))).ParseLine("")
	WantError(t, err, flagbind.ErrUnknownFlag, `"prot" in upstream[0] (vault app)`, "missing required key upstream[0].name (vault app)")
	var e *flagbind.Error
	Equal(t, errors.As(err, &e) && e.Origin.Kind == "vault", true)
}

func TestNestedJSONInAVariable(t *testing.T) {
	var config struct {
		Upstream []upstream
		Match    map[string][]string
		Extra    map[string]any
	}
	parse := func(variables ...string) error {
		return Bind(t, &config, flagbind.EnvPrefix(""), Environment(variables...)).ParseLine("")
	}
	Equal(t, parse(`UPSTREAM=[{"name": "a", "routes": [{"prefix": "/"}], "tls": null}, {"name": "b", "port": 0}]`,
		`MATCH={"k": ["a,b", "c"]}`, `EXTRA={"n": 1, "list": [true, "1"]}`), nil)
	Equal(t, fmt.Sprint(config.Upstream), "[{a 80   [] map[] <nil> [{/}]} {b 0   [] map[] <nil> []}]")
	Equal(t, config.Match, map[string][]string{"k": {"a,b", "c"}})
	Equal(t, config.Extra, map[string]any{"n": int64(1), "list": []any{true, "1"}})

	for text, want := range map[string]string{
		`[{"name": "a", "port": "x"}]`:           `invalid value "x" for upstream[0].port (env UPSTREAM)`,
		`[{"name": "a", "name": "b"}]`:           "repeated",
		`[{"password": "` + Password + `",}]`:    "(env UPSTREAM): it starts like JSON, but is not a valid JSON array",
		`{"name": "a"}`:                          "not a valid JSON array",
		strings.Repeat(`[{"a":`, 1e6):            "not a valid JSON array",
		"[" + strings.Repeat("{},", 2e6) + "{}]": "limit of a million",
	} {
		err := parse("UPSTREAM=" + text)
		WantError(t, err, nil, want)
		Equal(t, strings.Contains(err.Error(), Password), false)
	}
}

func TestUsageOfNestedValues(t *testing.T) {
	progtest.Golden(t, "testdata/proxy.golden", Bind(t, &proxyConfig{}).Usage())
}

// FuzzElements checks that a refusal changes nothing.
func FuzzElements(f *testing.F) {
	f.Add("name=a,labels.k=1", "main.host=x", `"k=a,b"`)
	f.Fuzz(func(t *testing.T, a, b, c string) {
		f := Bind(t, &proxyConfig{})
		for _, name := range []string{"upstream", "db", "match"} {
			for _, text := range []string{a, b, c} {
				before := fmt.Sprint(f.Settings())
				if err := f.FlagSet.Set(name, text); err != nil && fmt.Sprint(f.Settings()) != before {
					t.Fatalf("refusing --%s=%q changed %s", name, text, before)
				}
			}
		}
		// All the uses at once give what they gave one by one.
		if before := fmt.Sprint(f.Settings()[1:]); f.Resolve() == nil && fmt.Sprint(f.Settings()[1:]) != before {
			t.Fatalf("Resolve changed %s to %s", before, f.Settings()[1:])
		}
		if err := f.Parse([]string{"-u", a + ",password=" + Password + b}); !strings.Contains(a+b, "hunter") && !strings.Contains(a, `"`) && strings.Contains(Everything(f, err), Password) {
			t.Fatal(err)
		}
	})
}

var errChecked = errors.New("checked")
