package acceptance

import (
	"encoding/json"
	"regexp"
	"strings"
	"testing"

	"github.com/pelletier/go-toml/v2"
	"github.com/santhosh-tekuri/jsonschema/v6"
	"go.yaml.in/yaml/v4"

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
