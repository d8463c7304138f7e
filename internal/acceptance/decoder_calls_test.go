package acceptance

import (
	"encoding/json"
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/spf13/cobra"
	yaml3 "go.yaml.in/yaml/v3"

	"github.com/flagbind/flagbind/cobrabind"
	"github.com/flagbind/flagbind/configfile"
	"github.com/flagbind/flagbind/internal/progtest"
)

// calls counts the calls of the decoding methods in this file, by their types.
var calls map[string]int

type plugin struct{ Name string }

func (p *plugin) UnmarshalYAML(n *yaml3.Node) error {
	type plain plugin
	calls["plugin"]++
	return n.Decode((*plain)(p))
}

type word string

func (w *word) UnmarshalText(text []byte) error {
	calls["word"]++
	*w = word(text)
	return nil
}

// A toggle is a section that may also be written as one bool. Its method relies on the defaults.
type toggle struct {
	On  bool   `default:"true"`
	Min string `default:"1.2"`
}

func (s *toggle) UnmarshalYAML(n *yaml3.Node) error {
	type plain toggle
	calls["toggle"]++
	switch {
	case s.Min == "":
		return errors.New("there is no minimum")
	case n.Kind == yaml3.ScalarNode:
		return n.Decode(&s.On)
	}
	return n.Decode((*plain)(s))
}

type pluggable struct {
	Plugins []plugin
	Word    word
	Port    int `default:"80"`
	MaxIdle int
	TLS     *toggle
	Cache   *struct {
		Size int `default:"8"`
	}
}

type selfDecoding struct {
	Inner pluggable `yaml:",inline" flag:",inline"`
}

func (s *selfDecoding) UnmarshalYAML(n *yaml3.Node) error {
	calls["root"]++
	return n.Decode(&s.Inner)
}

func onlyPluggable(data []byte, v any) error { return yaml3.Unmarshal(data, v.(*pluggable)) }

func TestALoadRunsEachMethodOnce(t *testing.T) {
	for text, want := range map[string]string{
		"":                  "<nil> <nil> default default",
		"port: 80":          "<nil> <nil> file default",
		"maxidle: 0":        "<nil> <nil> default file",
		"max-idle: 5":       "<nil> <nil> default default", // The decoder does not know this spelling.
		"tls: {min: '1.3'}": "&{true 1.3} <nil> default default",
		"tls: {on: false}":  "&{false 1.2} <nil> default default",
		"tls: false":        "&{false 1.2} <nil> default default",
		"cache: {}":         "<nil> &{8} default default",
		"cache: {size: 0}":  "<nil> &{0} default default",
		"cache: null":       "<nil> <nil> default default",
	} {
		text = "plugins: [{name: a}, {name: b}]\nword: w\n" + text
		var plain, own pluggable
		var root selfDecoding
		for name, tt := range map[string]struct {
			config, alone any
			got           *pluggable
			decode        func([]byte, any) error
		}{
			"a plain root":         {&plain, &pluggable{}, &plain, yaml3.Unmarshal},
			"a root with a method": {&root, &selfDecoding{}, &root.Inner, yaml3.Unmarshal},
			"only its own type":    {&own, &pluggable{}, &own, onlyPluggable},
		} {
			calls = map[string]int{}
			_ = tt.decode([]byte(text), tt.alone) // Alone, a toggle lacks its default.
			alone := fmt.Sprint(calls)

			calls = map[string]int{}
			b, err := loaded(t, tt.config, tt.decode, "", "a.yaml", text)
			got := fmt.Sprint(tt.got.TLS, tt.got.Cache, " ", b.Origin(&tt.got.Port).Kind, " ", b.Origin(&tt.got.MaxIdle).Kind)
			if err != nil || got != want || fmt.Sprint(calls) != alone {
				t.Errorf("%s, %q: got %s, %v after %v; want %s after %s", name, text, got, err, calls, want, alone)
			}
		}
	}
}

func TestALoadUnderCobraRunsEachMethodOnce(t *testing.T) {
	for _, decode := range []func([]byte, any) error{yaml3.Unmarshal, strictYAML} {
		for _, text := range []string{"plugins: [{name: a}]", "plugins: [{name: a}]\nserve: {word: w, cache: {}}"} {
			var global, own pluggable
			root, serve := &cobra.Command{Use: "app"}, &cobra.Command{Use: "serve", Run: func(*cobra.Command, []string) {}}
			root.AddCommand(serve)
			root.SetArgs([]string{"serve"})
			structs := map[*cobra.Command]any{root: &global, serve: &struct {
				Own *pluggable `yaml:",inline"`
			}{&own}}

			calls = map[string]int{}
			path := progtest.WriteFile(t, progtest.TempDir(t), "a.yaml", text)
			err := cobrabind.Bind(root, structs, configfile.Read(configfile.Files{Layers: []string{path}, Unmarshal: decode}))
			err = errors.Join(err, root.Execute())
			if err != nil || calls["plugin"] != 1 || calls["word"] != len(own.Word) || (own.Cache != nil) != (own.Word != "") {
				t.Errorf("%q: got %+v, %v after %v", text, own, err, calls)
			}
		}
	}
}

// An eager always has its section once it has been decoded.
type eager struct {
	Cache *struct {
		Size int `default:"8"`
	}
}

func (e *eager) UnmarshalJSON(data []byte) error {
	type plain eager
	if err := json.Unmarshal(data, (*plain)(e)); err != nil || e.Cache != nil {
		return err
	}
	return json.Unmarshal([]byte("{}"), &e.Cache)
}

func TestASectionThatAMethodAllocates(t *testing.T) {
	var c eager
	b, err := loaded(t, &c, json.Unmarshal, "", "a.json", "{}")
	if err != nil || c.Cache.Size != 8 || b.Origin(&c.Cache.Size).Kind != "default" {
		t.Errorf("got %+v, %v", c.Cache, err)
	}
}

func TestASectionInAFormatThatIsNotOurs(t *testing.T) {
	type config eager
	afterMark := func(data []byte, v any) error { return json.Unmarshal(data[1:], v) }
	onlyOwn := func(data []byte, v any) error { return afterMark(data, v.(*config)) }
	const text = `@{"cache": {"size": 0}}`

	var c eager
	if _, warnings, err := loadedWithOutput(t, &c, afterMark, "", "a.conf", text); err != nil || c.Cache.Size != 0 || warnings.Len() > 0 {
		t.Errorf("got %+v, %v, %s", c.Cache, err, warnings)
	}
	for text, want := range map[string]int{text: 0, `@{"cache": {}}`: 8} {
		var own config
		_, warnings, err := loadedWithOutput(t, &own, onlyOwn, "", "a.conf", text)
		if err != nil || own.Cache.Size != want || warnings.Len() > 0 {
			t.Errorf("%s: got %+v, %v, %s", text, own.Cache, err, warnings)
		}
	}

	onlyOnce := func(data []byte, v any) error {
		if v.(*config).Cache != nil {
			return errors.New("it has been read")
		}
		return onlyOwn(data, v)
	}
	_, warnings, err := loadedWithOutput(t, &config{}, onlyOnce, "", "a.conf", text)
	if err != nil || !strings.Contains(warnings.String(), "--cache-size has its default") {
		t.Errorf("got %v, %s", err, warnings)
	}
}

type checking struct {
	Verify bool `default:"true"`
	Name   string
}

// A translating has an old key for its section, and reads the present one only if it is switched on.
type translating struct{ TLS *checking }

func (c *translating) UnmarshalJSON(data []byte) error {
	type plain translating
	var other struct {
		On, Insecure bool
		SSL          *checking
	}
	err := json.Unmarshal(data, &other)
	switch {
	case other.SSL != nil:
		c.TLS = other.SSL
	case other.Insecure:
		c.TLS = &checking{}
	case other.On:
		return json.Unmarshal(data, (*plain)(c))
	}
	return err
}

func TestASectionThatAMethodMakesOfOtherKeys(t *testing.T) {
	for text, want := range map[string]string{
		`{"ssl": {"verify": false}}`:         "&{false }",
		`{"ssl": {"verify": true}}`:          "&{true }",
		`{"insecure": true}`:                 "&{false }",
		`{"on": true, "tls": {"name": "n"}}`: "&{true n}",
		`{"on": true, "tls": {}}`:            "&{true }",
		`{"tls": {"name": "n"}}`:             "<nil>",
	} {
		var c translating
		_, out, err := loadedWithOutput(t, &c, json.Unmarshal, "", "a.json", text)
		isTold := strings.Contains(out.String(), "--tls-verify is zero, and not its default")
		if got := fmt.Sprint(c.TLS); err != nil || got != want || isTold != (want == "&{false }") {
			t.Errorf("%s: got %s, %v, %q; want %s", text, got, err, out, want)
		}
	}
}

// A migrating has two old keys for its section. One of them counts only if there is no section.
type migrating struct {
	Host string
	TLS  *checking
}

func (c *migrating) UnmarshalJSON(data []byte) error {
	type plain migrating
	calls["migrating"]++
	var old struct {
		Cert, Fallback string
		Skip           bool
	}
	err := errors.Join(json.Unmarshal(data, (*plain)(c)), json.Unmarshal(data, &old))
	switch {
	case c.Host == "":
		return errors.New("there is no host")
	case old.Fallback != "" && c.TLS == nil:
		c.TLS = &checking{Name: old.Fallback}
	case old.Cert != "":
		if c.TLS == nil {
			c.TLS = &checking{}
		}
		c.TLS.Name = old.Cert
		c.TLS.Verify = c.TLS.Verify && !old.Skip
	}
	return err
}

func TestASectionForAnOldKeyGetsItsDefaults(t *testing.T) {
	for text, want := range map[string]string{
		`{"cert": "c"}`:               "&{true c} after 3",
		`{"cert": "c", "skip": true}`: "&{false c} after 3",
		`{"fallback": "f"}`:           "&{false f} after 3 tool: warning: --tls-verify is zero",
		`{"tls": {"name": "n"}}`:      "&{true n} after 2",
		`{"other": 1}`:                "<nil> after 2",
	} {
		var c migrating
		calls = map[string]int{}
		_, out, err := loadedWithOutput(t, &c, json.Unmarshal, "", "a.json", `{"host": "h"}`, "b.json", text)
		warning, _, _ := strings.Cut(out.String(), ",")
		if got := strings.TrimSpace(fmt.Sprintln(c.TLS, "after", calls["migrating"], warning)); err != nil || got != want {
			t.Errorf("%s: got %s, %v; want %s", text, got, err, want)
		}
	}
}
