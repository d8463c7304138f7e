package configfile_test

import (
	"flag"
	"fmt"
	"net/netip"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/flagbind/flagbind"
	"github.com/flagbind/flagbind/configfile"
	"github.com/flagbind/flagbind/internal/progtest"
	. "github.com/flagbind/flagbind/internal/progtest/bindtest"
)

type sampled struct {
	Title   string            `default:"a \"b\" # c; d\nport: 7\\ $e\u2028é\x7f" usage:"says \"hi\" # not ]\nport = 7\rport: 7\u0085port: 7"`
	Port    uint16            `default:"0x50" min:"1" aliases:"listen-port" usage:"port to listen on"`
	Level   string            `enum:"no,info"`
	Ratio   float64           `max:"-1"`
	Cache   bool              `default:"on"`
	Keep    *time.Duration    `min:"1s"`
	Limit   flagbind.ByteSize `default:"1MiB" max:"1G"`
	Day     *time.Time        `layout:"2006"`
	Addr    netip.Addr        `yaml:"address"`
	Tags    []string          `default:"\"a,b\",c"`
	Weights map[string]int64  `default:"a.b=1" max:"9"`
	Match   map[string][]int64
	Extra   map[string]any
	Token   string `flag:",secret" default:"hunter2"`
	Debug   bool   `flag:"invisible,hidden"`
	TLS     *struct {
		Cert string `usage:"certificate"`
	}
	Mounts []struct {
		Dir  string `flag:",required" usage:"what to serve"`
		Mode string `enum:"ro,rw" default:"ro"`
		Key  string `flag:",secret" default:"hunter2"`
	} `default:"dir=d,key=hunter2"`
	Run *struct {
		Dry bool
	} `cmd:",default" usage:"do the work"`
	Old *struct{ N int } `cmd:"invisible-command,hidden"`
}

func describe(config any) *flagbind.CommandInfo {
	return flagbind.MustBind(flag.NewFlagSet("tool", flag.ContinueOnError), config, flagbind.EnvPrefix("APP")).Outline()
}

// eachSettingOn returns a sample once for each of its settings, with that one turned on.
func eachSettingOn(sample, format string) (samples []string) {
	setting := regexp.MustCompile(`(?m)(^ *# .*\n)+`)
	mark := regexp.MustCompile(`(?m)^( *)# `)
	if format == "json" { // A key that is indented further is a field of an element.
		setting = regexp.MustCompile(`(?m)^ {2,4}"_`)
		mark = regexp.MustCompile(`(")_`)
	}
	for _, at := range setting.FindAllStringIndex(sample, -1) {
		samples = append(samples, sample[:at[0]]+mark.ReplaceAllString(sample[at[0]:at[1]], "$1")+sample[at[1]:])
	}
	return samples
}

func TestSamples(t *testing.T) {
	for _, format := range []string{"json", "yaml", "toml", "ini", "env"} {
		sample, err := configfile.Sample(describe(&sampled{}), format)
		if err != nil || strings.Contains(sample, "hunter2") || strings.Contains(sample, "invisible") {
			t.Fatalf("%s: %v\n%s", format, err, sample)
		}
		progtest.Golden(t, "testdata/sample."+format+".golden", sample)
		expect(t, &sampled{}, "a."+format, sample, "")

		samples := eachSettingOn(sample, format)
		if len(samples) != 17 {
			t.Errorf("%s has %d settings", format, len(samples))
		}
		for i, text := range samples {
			var c, untouched sampled
			o := setup{files: []string{"a." + format, text}}.run(t, &c)
			describe(&untouched)
			given := 0
			for _, s := range o.Settings() {
				if s.Origin.Kind != flagbind.OriginDefault {
					given++
				}
			}
			defaults := func(c sampled) string {
				return fmt.Sprintf("%q %v %v %v %q %v %v", c.Title, c.Port, c.Cache, c.Limit, c.Tags, c.Weights, c.Mounts)
			}
			isEmptyVariable := format == "env" && regexp.MustCompile(`(?m)^APP\w+=$`).MatchString(text)
			if o.err != nil || given != 1 && !isEmptyVariable || defaults(c) != defaults(untouched) {
				t.Errorf("%s: setting %d sets %d, to %s: %v", format, i, given, defaults(c), o.err)
			}
		}
	}
}

func TestASampleShowsAnExampleElement(t *testing.T) {
	var c struct {
		Pools map[string]struct {
			Host string `flag:",required" usage:"where it is"`
			Port int    `default:"80"`
			TLS  *struct{ Cert string }
		}
	}
	for format, want := range map[string]string{
		"yaml": `
# pools:
#   example:
#     host: ""  ## where it is (required)
#     port: 80
#     # tls:
#     #   cert: ""
`,
		"toml": `
# [pools.example]
# host = ""  ## where it is (required)
# port = 80
# # [pools.example.tls]
# # cert = ""
`,
		"ini": `
# [pools.example]
# host = ""  ## where it is (required)
# port = 80
# # tls.cert = ""
`,
	} {
		if got, _ := configfile.Sample(describe(&c), format); !strings.HasSuffix(got, want) {
			t.Errorf("%s: got\n%s", format, got)
		}
	}
}

func TestSampleWhereKeysCollide(t *testing.T) {
	type config struct {
		Server struct{ Port int } `yaml:"tls"`
		TLS    bool
		Name   string `yaml:"tls"`
		Null   int
	}
	for _, format := range []string{"yaml", "toml", "ini"} {
		sample, err := configfile.Sample(describe(&config{}), format)
		if err != nil {
			t.Fatal(err)
		}
		expect(t, &config{}, "a."+format, regexp.MustCompile(`(?m)^( *)# `).ReplaceAllString(sample, "$1"), "server-port=0 tls=false name= null=0")
	}
}

func TestSampleRefuses(t *testing.T) {
	bare := flagbind.MustBind(flag.NewFlagSet("tool", flag.ContinueOnError), &struct{ N int }{}).Describe()
	for want, call := range map[string]func() (string, error){
		`unknown format "xml"`: func() (string, error) { return configfile.Sample(bare, "xml") },
		"reads no variables":   func() (string, error) { return configfile.Sample(bare, "env") },
		"is nil":               func() (string, error) { return configfile.Sample(nil, "yaml") },
	} {
		if _, err := call(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

// The golden file is given to a validator in internal/acceptance, which may depend on one.
func TestSchema(t *testing.T) {
	schema, err := configfile.Schema(describe(&sampled{}))
	if err != nil || strings.Contains(string(schema), "hunter2") || strings.Contains(string(schema), "invisible") {
		t.Fatalf("%v\n%s", err, schema)
	}
	progtest.Golden(t, "testdata/schema.golden", string(schema))
}

func TestTheFieldsOfAnEmptyElementCanBeTurnedOn(t *testing.T) {
	type config struct {
		Ups   []struct{ Host, User string }
		Pools map[string]struct{ Size int }
	}
	sample, err := configfile.Sample(describe(&config{}), "yaml")
	for round := 0; round < 2; round++ {
		sample = regexp.MustCompile(`(?m)^( *)# `).ReplaceAllString(sample, "$1")
		var c config
		if o := inFile("a.yaml", sample).run(t, &c); err != nil || o.err != nil || len(c.Ups)+len(c.Pools) != 2 {
			t.Errorf("got %v, %v, %v from:\n%s", c, err, o.err, sample)
		}
	}
	Equal(t, strings.Contains(sample, "\n    user: \"\",\n"), true)
}
