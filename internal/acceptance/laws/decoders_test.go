package laws

import (
	"bytes"
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"math/rand"
	"net/netip"
	"os"
	"reflect"
	"strings"
	"testing"
	"time"

	"github.com/pelletier/go-toml/v2"
	"github.com/santhosh-tekuri/jsonschema/v6"
	yaml2 "go.yaml.in/yaml/v2"
	yaml3 "go.yaml.in/yaml/v3"

	"github.com/flagbind/flagbind"
	"github.com/flagbind/flagbind/configfile"
)

// This file holds the laws for a program that has a decoder of its own. The library's own
// encoder writes the input, so the decoder alone shows what a config should be.

type library struct {
	name, format string
	marshal      func(any) ([]byte, error)
	unmarshal    func([]byte, any) error
}

var libraries = []library{
	{"encoding/json", "json", json.Marshal, json.Unmarshal},
	{"strict encoding/json", "json", json.Marshal, strictJSON},
	{"yaml v2", "yaml", yaml2.Marshal, yaml2.Unmarshal},
	{"strict yaml v2", "yaml", yaml2.Marshal, yaml2.UnmarshalStrict},
	{"yaml v3", "yaml", yaml3.Marshal, yaml3.Unmarshal},
	{"go-toml", "toml", toml.Marshal, toml.Unmarshal},
}

func strictJSON(data []byte, v any) error {
	decoder := json.NewDecoder(bytes.NewReader(data))
	decoder.DisallowUnknownFields()
	return decoder.Decode(v)
}

// A minutes is a number in a file, and has no flag.
type minutes struct{ Length time.Duration }

// minutesRead counts the calls of its methods for decoding.
var minutesRead int

func (m minutes) MarshalJSON() ([]byte, error) { return json.Marshal(int(m.Length.Minutes())) }
func (m minutes) MarshalYAML() (any, error)    { return int(m.Length.Minutes()), nil }

func (m *minutes) UnmarshalJSON(data []byte) error {
	return m.UnmarshalYAML(func(v any) error { return json.Unmarshal(data, v) })
}

func (m *minutes) UnmarshalYAML(unmarshal func(any) error) error {
	minutesRead++
	var n int
	err := unmarshal(&n)
	m.Length = time.Duration(n) * time.Minute
	return err
}

// A route contains itself, so only a decoder can set it.
type route struct {
	Match  string
	Routes []route `json:",omitempty" yaml:",omitempty" toml:",omitempty"`
}

type backend struct {
	HostName string
	Wait     time.Duration `json:"waitFor" yaml:"wait_for"`
}

// A decodedKind is a type for a field, with a default tag that fits, and some values.
type decodedKind struct {
	def    string
	values []any
}

var decodedKinds = []decodedKind{
	{"8", []any{0, 8, -3}},
	{"true", []any{false, true}},
	{"word", []any{"", "yes", "a: #b", "007"}},
	{"1.5", []any{0.0, 2.0, 0.1}},
	{"48h", []any{time.Duration(0), 48 * time.Hour, 1500 * time.Millisecond}},
	{"a,b", []any{[]string{"x"}, []string{"a,b", ""}}},
	{"", []any{map[string]int{"a b": 1}, map[string]int{"x": 0, "y": 2}}},
	{"10.0.0.1", []any{netip.MustParseAddr("::1")}},
	{"", []any{time.Date(2020, 1, 2, 3, 4, 5, 0, time.UTC)}},
	{"", []any{[]backend{{}, {"a", time.Second}}}},
	{"", []any{map[string]backend{"one": {HostName: "b"}}}},
	{"", []any{[]minutes{{time.Hour}}}},
	{"", []any{route{"a", []route{{Match: "b"}}}}},
}

// randomDecoded returns a struct with random tags and values, and with sections to the given depth.
func randomDecoded(r *rand.Rand, depth int, names *int) reflect.Value {
	var fields []reflect.StructField
	var values []reflect.Value
	for n := 1 + r.Intn(4); n > 0; n-- {
		*names++
		sf := reflect.StructField{Name: fmt.Sprint("MaxIdle", *names)}
		tags := []string{"", `json:"minIdle%[1]d" yaml:"min_idle%[1]d"`, `toml:"idle-%[1]d"`, `json:"j%[1]d"`}
		if chosen := tags[r.Intn(len(tags))]; chosen != "" {
			sf.Tag = reflect.StructTag(fmt.Sprintf(chosen, *names))
		}

		kind := decodedKinds[r.Intn(len(decodedKinds))]
		v := reflect.ValueOf(kind.values[r.Intn(len(kind.values))])
		switch shape := r.Intn(8); {
		case shape == 0 && depth > 0:
			v = randomDecoded(r, depth-1, names)
		case shape == 1 && depth > 0:
			v = randomDecoded(r, depth-1, names).Addr()
		case shape == 2 && depth > 0:
			v = randomDecoded(r, depth-1, names)
			sf.Anonymous = true
			sf.Tag = `yaml:",inline"`
		case shape > 5 && kind.def != "":
			sf.Tag += reflect.StructTag(` default:"` + kind.def + `"`)
		}
		sf.Type = v.Type()
		fields = append(fields, sf)
		values = append(values, v)
	}

	out := reflect.New(reflect.StructOf(fields)).Elem()
	for i, v := range values {
		out.Field(i).Set(v)
	}
	return out
}

// A decoded is a program that has read some files.
type decoded struct {
	*flagbind.Binding
	config any
	output strings.Builder
}

func (d *decoded) warnings() string { return strings.TrimSpace(d.output.String()) }

// load runs a program with a config of the given type on a file, or on none if text is nil.
func (l library) load(typ reflect.Type, text []byte, args ...string) (*decoded, error) {
	name := "decoded." + l.format
	if text != nil {
		if err := os.WriteFile(name, text, 0o600); err != nil {
			return nil, err
		}
		defer os.Remove(name)
	}
	d := &decoded{config: reflect.New(typ).Interface()}
	fs := flag.NewFlagSet("app", flag.ContinueOnError)
	fs.SetOutput(&d.output)

	var err error
	d.Binding, err = flagbind.Bind(fs, d.config,
		configfile.Read(configfile.Files{Layers: []string{name}, Unmarshal: l.unmarshal}))
	if err != nil {
		return nil, err
	}
	return d, d.Parse(args)
}

// gives returns an error unless a file loads to the same config as want.
func (l library) gives(want any, text string) error {
	got, err := l.load(reflect.TypeOf(want).Elem(), []byte(text))
	if err != nil {
		return fmt.Errorf("%w, in\n%s", err, text)
	}
	wanted, _ := json.Marshal(want)
	if loaded, _ := json.Marshal(got.config); !bytes.Equal(loaded, wanted) {
		return fmt.Errorf("got %s\nwant %s\nfrom\n%s", loaded, wanted, text)
	}
	return nil
}

func (l library) checkDecoded(intended reflect.Value) error {
	input, err := l.marshal(intended.Interface())
	if err != nil {
		return err
	}
	if err := l.gives(intended.Addr().Interface(), string(input)); err != nil {
		return fmt.Errorf("a file does not load as with the decoder alone: %w", err)
	}

	minutesRead = 0
	_ = l.unmarshal(input, reflect.New(intended.Type()).Interface()) // It has just taken this file.
	alone := minutesRead
	full, _ := l.load(intended.Type(), input)
	if minutesRead != 2*alone {
		return fmt.Errorf("a load calls a method %d times, and the decoder alone %d", minutesRead-alone, alone)
	}

	bare, _ := l.load(intended.Type(), nil)
	for _, d := range []*decoded{full, bare} {
		dump, err := configfile.Dump(d.Binding, l.format)
		if err = errors.Join(err, l.gives(d.config, dump)); err != nil || d.warnings() != "" {
			return fmt.Errorf("a dump does not load back: %v %q", err, d.warnings())
		}
	}
	sample, err := configfile.Sample(bare.Describe(), l.format)
	if err = errors.Join(err, l.gives(bare.config, sample)); err != nil {
		return fmt.Errorf("a sample changes something: %w", err)
	}
	if l.format == "json" {
		return allows(bare.Describe(), string(input))
	}
	return nil
}

// allows returns an error unless the schema of a program allows a JSON file.
func allows(root *flagbind.CommandInfo, text string) error {
	data, err := configfile.Schema(root)
	if err != nil {
		return err
	}
	document, _ := jsonschema.UnmarshalJSON(bytes.NewReader(data))
	compiler := jsonschema.NewCompiler()
	if err := compiler.AddResource("schema.json", document); err != nil {
		return err
	}
	schema, err := compiler.Compile("schema.json")
	if err != nil {
		return err
	}
	instance, _ := jsonschema.UnmarshalJSON(strings.NewReader(text))
	return schema.Validate(instance)
}

func TestLawsWithADecoder(t *testing.T) {
	enterSandbox(t)
	for _, l := range libraries {
		for round := 0; round < *rounds/10; round++ {
			intended := randomDecoded(rand.New(rand.NewSource(*seed<<32+int64(round))), 2, new(int))
			if err := l.checkDecoded(intended); err != nil {
				t.Errorf("%s, round %d, %s: %v", l.name, round, intended.Type(), err)
				break
			}
		}
	}
}
