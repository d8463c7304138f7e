package acceptance

import (
	"encoding/json"
	"flag"
	"fmt"
	"io"
	"math/rand"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/pelletier/go-toml/v2"
	"github.com/santhosh-tekuri/jsonschema/v6"
	"go.yaml.in/yaml/v4"

	"github.com/flagbind/flagbind"
	"github.com/flagbind/flagbind/configfile"
	"github.com/flagbind/flagbind/internal/progtest"
)

// validator returns a function that holds YAML, JSON or TOML to a schema.
func validator(t *testing.T, schema string) func(format, text string) error {
	doc, err := jsonschema.UnmarshalJSON(strings.NewReader(schema))
	compiler := jsonschema.NewCompiler()
	if err == nil {
		err = compiler.AddResource("urn:schema", doc)
	}
	if err != nil {
		t.Fatal(err)
	}
	compiled := compiler.MustCompile("urn:schema")
	return func(format, text string) error {
		var value any
		decode := map[string]func([]byte, any) error{"json": json.Unmarshal, "yaml": yaml.Unmarshal, "toml": toml.Unmarshal}[format]
		if err := decode([]byte(text), &value); err != nil {
			t.Fatalf("%v in:\n%s", err, text)
		}
		return compiled.Validate(value)
	}
}

func TestSchemaWithARealValidator(t *testing.T) {
	validate := validator(t, read(t, "configfile/testdata/schema.golden"))
	for _, format := range []string{"json", "yaml", "toml"} {
		sample := read(t, "configfile/testdata/sample."+format+".golden")
		for _, text := range []string{sample, regexp.MustCompile(`(?m)^( *)# |(")_`).ReplaceAllString(sample, "$1$2")} {
			if err := validate(format, text); err != nil {
				t.Errorf("%s: %v", format, err)
			}
		}
	}
	for text, valid := range map[string]bool{
		"$schema: s\nx-a: 1\nlisten-port: 1\naddr: a\ntls-cert: c\nlimit: 5\nextra: {a: [1]}\nmatch: {a: [1]}": true,

		"prot: 1": false, "tls: {crt: c}": false, "run: {dri: true}": false, "mounts: [{dir: d, mod: ro}]": false, "mounts: [{mode: ro}]": false,
		"level: warn": false, "mounts: [{dir: d, mode: x}]": false,
		"port: 0": false, "port: 65536": false, "ratio: 0": false, "weights: {a: 10}": false, "limit: 2000000000": false,
		"port: a": false, "match: {a: [b]}": false,
	} {
		if err := validate("yaml", text); (err == nil) != valid {
			t.Errorf("%s: got %v", text, err)
		}
	}
}

func TestSchemaOfServe(t *testing.T) {
	serve := progtest.Build(t, root+"/examples/serve")
	validate := validator(t, serve.Output(t, "--print-schema"))
	for _, text := range []string{read(t, "examples/serve/serve.yaml"), read(t, "examples/serve/mounts.yaml"), serve.Output(t, "--print-sample", "yaml")} {
		if err := validate("yaml", text); err != nil {
			t.Error(err)
		}
	}
}

type ordinary struct {
	MinVersion string `enum:"1.2,1.3,Any"`
	Name       string `flag:",was=title"`
	Old        int    `deprecated:"do without"`
	Port       uint16 `min:"1"`
	Debug      bool
	Ratio      float64
	Wait       time.Duration
	Limit      flagbind.ByteSize
	Since      time.Time
	Ports      []int
	Labels     map[string]string
	Print      bool `flag:",nofile"`
	HTTPServer struct {
		TLS struct{ CAFile string }
	}
	Upstreams []struct {
		Address string `flag:",required" yaml:"base_url"`
		Retry   struct {
			MaxWait time.Duration `flag:",required"`
		}
	}
	Pools map[string]struct{ Size int }
}

func TestSchemaAndLoaderAgree(t *testing.T) {
	bind := func(opts ...flagbind.Option) *flagbind.Binding {
		opts = append(opts, flagbind.Output(io.Discard, io.Discard))
		return flagbind.MustBind(flag.NewFlagSet("tool", flag.ContinueOnError), &ordinary{}, opts...)
	}
	schema, _ := configfile.Schema(bind().Describe())
	validate := validator(t, string(schema))

	r := rand.New(rand.NewSource(1))
	pick := func(choices string) string {
		all := strings.Split(choices, "|")
		return all[r.Intn(len(all))]
	}
	scalar := func() string {
		return pick(`null|0|1|80|1.2|8080.0|-1|70000|true|"yes"|"80"|"any"|"soon"|"1h 30m"|"1.5d"|"10MB"|"4 KiB"|` +
			`"2024-03-05"|"2024-03-05 10:30"|"1,2"|"a=b"|""|[]|[1]|["a"]|[null]|{}|{"a": 1}|{"a": null}`)
	}
	upstream := func() string {
		address := pick(`"base_url": "a", |"baseURL": 1, |"address": "a", |"base-url": null, |`)
		retry := pick(`"retry": {"max_wait": "1s"}|"retry-max-wait": "1s"|"retryMaxWait": "soon"|"retry": {}|"x-a": 1`)
		return pick("{" + address + retry + "}|{" + address + retry + "}|null")
	}
	member := func() string {
		switch r.Intn(6) {
		case 0:
			return `"upstreams": [` + upstream() + "]"
		case 1:
			nesting := pick(`"httpServer": {"tls": {"caFile": %s}}|"http_server": {"tls_ca_file": %s}|` +
				`"http-server-tls": {"ca-file": %s}|"http-server": {"tls": {"cert": %s}}|"pools": {"a": {"size": %s}}`)
			return fmt.Sprintf(nesting, scalar())
		}
		key := pick("min-version|minVersion|min_version|name|title|old|port|Port|debug|ratio|wait|limit|since|ports|labels|prot")
		return fmt.Sprintf("%q: %s", key, scalar())
	}

	dir := progtest.TempDir(t)
	accepted := 0
	for round := 0; round < 1500; round++ {
		text := "{" + member() + "}"
		loadErr := bind(configfile.Search(progtest.WriteFile(t, dir, "a.json", text))).Parse(nil)
		if schemaErr := validate("json", text); (loadErr == nil) != (schemaErr == nil) {
			t.Errorf("%s: loading says %v, and the schema %v", text, loadErr, schemaErr)
		}
		if loadErr == nil {
			accepted++
		}
	}
	if accepted < 250 || accepted > 1250 || validate("json", `{"print": true}`) == nil {
		t.Errorf("%d files were accepted, or print was", accepted)
	}
}
