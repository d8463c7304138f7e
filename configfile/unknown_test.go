package configfile_test

import (
	"encoding/json"
	"flag"
	"fmt"
	"strings"
	"testing"

	"github.com/flagbind/flagbind"
	"github.com/flagbind/flagbind/configfile"
	"github.com/flagbind/flagbind/internal/progtest"
	. "github.com/flagbind/flagbind/internal/progtest/bindtest"
)

type lenient struct {
	Name string `flag:",required"`
	DB   struct{ Port int }
	Ups  []struct {
		URL string `flag:",required"`
	}
	Pools map[string]struct{ Size int } `flag:",merge"`
}

func bindLenient(t *testing.T, config *lenient, name, text string) Fixture {
	path := progtest.WriteFile(t, progtest.TempDir(t), name, text)
	return Bind(t, config, configfile.Read(configfile.Files{Layers: []string{path}, WarnUnknown: true}))
}

func TestWarnUnknownSkipsAKeyAtAnyDepth(t *testing.T) {
	for name, text := range map[string]string{
		"a.yaml": "next: {x: 1}\nname: n\ndb: {prot: 1, port: 2}\nups: [{url: u, weight: 1}]\npools: {a: {idle: 1, size: 3}}",
		"a.json": `{"next": {"x": 1}, "name": "n", "db": {"prot": 1, "port": 2},
			"ups": [{"url": "u", "weight": 1}], "pools": {"a": {"idle": 1, "size": 3}}}`,
		"a.toml": "next = 1\nname = 'n'\n[db]\nprot = 1\nport = 2\n[[ups]]\nurl = 'u'\nweight = 1\n[pools.a]\nidle = 1\nsize = 3",
		"a.ini":  "next = 1\nname = n\n[db]\nprot = 1\nport = 2\n[ups]\nurl = u\nweight = 1\n[pools.a]\nidle = 1\nsize = 3",
	} {
		var config lenient
		f := bindLenient(t, &config, name, text)
		Equal(t, f.Parse(nil), nil)
		Equal(t, fmt.Sprint(config), "{n {2} [{u}] map[a:{3}]}")
		Equal(t, strings.Count(f.Out.String(), "warning: "), 4)
		Contains(t, f.Out.String(), `unknown key "next"`, `unknown key "prot" under "db" (did you mean "port"?)`,
			`unknown key "weight" in ups[0]`, `unknown key "idle" in pools.a`)
	}
}

func TestWarnUnknownExcusesNothingElse(t *testing.T) {
	for text, want := range map[string]string{
		"nmae: n":                        "missing required flag --name",
		"other: {name: n}":               "missing required flag --name",
		"{name: n, ups: [{ulr: u}]}":     "missing required key ups[0].url",
		"{name: n, db: 1}":               `key "db" is a section`,
		"{x: 1, name: n, db: {port: a}}": `invalid value "a"`,
	} {
		WantError(t, bindLenient(t, &lenient{}, "a.yaml", text).Parse(nil), nil, want)
	}

	f := bindLenient(t, &lenient{}, "a.yaml", "name: n")
	WantError(t, f.ParseLine("--ups url=u,weight=1"), flagbind.ErrUnknownFlag)

	files := configfile.Files{WarnUnknown: true, Unmarshal: json.Unmarshal}
	_, err := flagbind.Bind(flag.NewFlagSet("tool", flag.ContinueOnError), &lenient{}, configfile.Read(files))
	WantError(t, err, flagbind.ErrDefinition, "WarnUnknown cannot work")
}

func TestWarnUnknownReadsOnPastAnyNumberOfKeys(t *testing.T) {
	var others string
	for i := 0; i < 300; i++ {
		others += fmt.Sprintf("k%d: 1, ", i)
	}
	var config lenient
	f := bindLenient(t, &config, "a.yaml", "{"+others+"name: n, ups: [{"+others+"url: u}]}")
	Equal(t, f.Parse(nil), nil)
	Equal(t, config.Name+config.Ups[0].URL, "nu")
	Equal(t, strings.Count(f.Out.String(), "\n"), 21+50)
	Contains(t, f.Out.String(), "more unknown keys follow")
}
