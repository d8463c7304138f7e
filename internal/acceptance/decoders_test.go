package acceptance

import (
	"bytes"
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"log/slog"
	"math"
	"math/rand"
	"net/http"
	"path/filepath"
	"reflect"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/go-viper/mapstructure/v2"
	"github.com/pelletier/go-toml/v2"
	yaml2 "go.yaml.in/yaml/v2"
	yaml3 "go.yaml.in/yaml/v3"

	"github.com/flagbind/flagbind"
	"github.com/flagbind/flagbind/configfile"
	"github.com/flagbind/flagbind/internal/progtest"
)

// A service has the styles of config struct that rely on their decoder.
type service struct {
	Name     string
	Port     int `max:"9000"`
	Tags     []string
	Section  *checkedSection
	Pools    map[string]*checkedSection
	Target   textOrTable
	Store    storeChoice
	Raw      json.RawMessage
	Anything any
	Set      map[string]struct{}
	Tree     *branch
	Rest     map[string]any `yaml:",inline" mapstructure:",remain"`
	Skipped  string         `yaml:"-" json:"-" toml:"-" mapstructure:"-"`

	loads int
}

func (s *service) UnmarshalYAML(n *yaml3.Node) error {
	type plain service
	s.loads++
	if s.Name == "" {
		s.Name = "unnamed"
	}
	return n.Decode((*plain)(s))
}

type checkedSection struct {
	Host    string
	Retries int

	address string
}

func (c *checkedSection) UnmarshalYAML(n *yaml3.Node) error {
	type plain checkedSection
	*c = checkedSection{Retries: 3}
	if err := n.Decode((*plain)(c)); err != nil {
		return err
	}
	if c.Retries < 0 {
		return errors.New("retries is negative")
	}
	c.address = c.Host + ":1"
	return nil
}

type textOrTable struct{ URL string }

func (v *textOrTable) UnmarshalYAML(n *yaml3.Node) error {
	type plain textOrTable
	if n.Kind == yaml3.ScalarNode {
		return n.Decode(&v.URL)
	}
	return n.Decode((*plain)(v))
}

type storeChoice struct{ Impl fmt.Stringer }
type diskStore struct{ Dir string }

func (d *diskStore) String() string { return d.Dir }

func (s *storeChoice) UnmarshalJSON(data []byte) error {
	s.Impl = new(diskStore)
	return json.Unmarshal(data, s.Impl)
}

type branch struct {
	Label    string
	Children []branch
}

func throughMapstructure(data []byte, v any) error {
	var raw map[string]any
	if err := yaml3.Unmarshal(data, &raw); err != nil {
		return err
	}
	return mapstructure.Decode(raw, v)
}

// loaded binds a config with a decoder, and parses a line. Files are names and contents in turn.
func loaded(t *testing.T, config any, decode func([]byte, any) error, line string, files ...string) (*flagbind.Binding, error) {
	t.Helper()
	b, _, err := loadedWithOutput(t, config, decode, line, files...)
	return b, err
}

// loadedWithOutput also returns where the Binding prints.
func loadedWithOutput(
	t *testing.T, config any, decode func([]byte, any) error, line string, files ...string,
) (*flagbind.Binding, *strings.Builder, error) {
	t.Helper()
	dir := progtest.TempDir(t)
	var layers []string
	for i := 0; i < len(files); i += 2 {
		layers = append(layers, progtest.WriteFile(t, dir, files[i], files[i+1]))
	}
	out := new(strings.Builder)
	b, err := flagbind.Bind(flag.NewFlagSet("tool", flag.ContinueOnError), config, flagbind.EnvPrefix("APP"),
		flagbind.Output(out, out), configfile.Read(configfile.Files{Layers: layers, Unmarshal: decode}))
	if err != nil {
		t.Fatal(err)
	}
	return b, out, b.Parse(strings.Fields(line))
}

func TestTheResultIsTheDecodersOwn(t *testing.T) {
	type table = map[string]any
	choices := map[string][]any{
		"name":     {"a", ""},
		"port":     {1, 0},
		"tags":     {[]string{"x"}, []string{}},
		"section":  {table{}, table{"host": "h"}, table{"retries": 0}, nil},
		"pools":    {table{"a": table{"host": "h"}}, table{"b": table{}}},
		"target":   {table{"url": "u"}, "text"},
		"store":    {table{"type": "disk", "dir": "d"}},
		"raw":      {[]int{1, 2}},
		"anything": {1, table{"k": []string{"v"}}},
		"set":      {table{"k": table{}}},
		"tree":     {table{"label": "l", "children": []any{table{"label": "m"}}}},
		"other":    {"inline"},
		"skipped":  {"no"},
	}
	keys := strings.Fields("name port tags section pools target store raw anything set tree other skipped")
	fresh := func() *service {
		return &service{Port: 80, Tags: []string{"d", "e"}, Pools: map[string]*checkedSection{"a": {Retries: 9}}}
	}

	for name, codec := range map[string]struct {
		encode func(any) ([]byte, error)
		decode func([]byte, any) error
	}{
		"json":         {json.Marshal, json.Unmarshal},
		"yaml":         {yaml3.Marshal, yaml3.Unmarshal},
		"toml":         {toml.Marshal, toml.Unmarshal},
		"mapstructure": {yaml3.Marshal, throughMapstructure},
	} {
		r := rand.New(rand.NewSource(1))
		compared := 0
		for round := 0; round < 150; round++ {
			want, got := fresh(), fresh()
			var files []string
			var refusal error
			for layer := 0; layer <= round%2; layer++ {
				doc := table{}
				for _, key := range keys {
					if r.Intn(3) == 0 {
						doc[key] = choices[key][r.Intn(len(choices[key]))]
					}
				}
				data, _ := codec.encode(doc)
				files = append(files, fmt.Sprint(layer, ".conf"), string(data))
				refusal = errors.Join(refusal, codec.decode(data, want))
			}

			b, err := loaded(t, got, codec.decode, "", files...)
			if (err == nil) != (refusal == nil) {
				t.Fatalf("%s: %q: got %v, want %v", name, files, err, refusal)
			}
			for pass := 0; pass < 2 && err == nil; pass++ {
				if !reflect.DeepEqual(got, want) {
					t.Fatalf("%s, pass %d: %q:\ngot  %+v\nwant %+v", name, pass, files, got, want)
				}
				err = b.Resolve()
				compared++
			}
		}
		if compared < 100 {
			t.Errorf("%s: only %d comparisons", name, compared)
		}
	}
}

func TestFlagsAndVariablesOnTopOfADecoder(t *testing.T) {
	t.Setenv("APP_NAME", "variable")
	var c service
	b, err := loaded(t, &c, yaml3.Unmarshal, "--section-retries 7",
		"a", "name: a\nport: 1\ntags: [a]\nsection: {host: h}", ".env", "APP_PORT=2\nAPP_TAGS=e", "b", "tags: [b]")

	got := fmt.Sprintln(c.Name, c.Port, c.Tags, *c.Section, b.Origin(&c.Section.Host).Kind, b.Origin(&c.Skipped), err)
	if want := "variable 2 [b] {h 7 h:1} file default <nil>\n"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	for _, name := range []string{"--pools", "--raw", "--anything", "--set", "--tree", "--store"} {
		if strings.Contains(b.Usage(), name) {
			t.Errorf("%s is a flag", name)
		}
	}
}

type checked struct {
	Mode  string `enum:"a,b"`
	Token string `flag:",required,secret" json:"token"`
	Print bool   `flag:",nofile"`
	Dir   string `flag:",path"`
	Level *slog.LevelVar
	TLS   *struct {
		Cert string `flag:",required"`
		Key  string `default:"k"`
	}
	Ups []struct {
		Name string `flag:",required"`
		Port int    `max:"9"`
		Pass string `flag:",secret"`
	} `flag:",merge"`
	Extra any
	Run   *struct{ Dry bool } `cmd:",default"`
	Other *struct{ Dry bool } `cmd:""`
}

func TestChecksOnTopOfADecoder(t *testing.T) {
	for members, want := range map[string]string{
		`"mode": "c"`:                        `invalid value "c" for --mode (file`,
		`"print": true`:                      "--print cannot be set in a file",
		`"tls": {}`:                          "missing required flag --tls-cert",
		`"ups": [{"port": 1}]`:               "missing required key ups[0].name",
		`"ups": [{"name": "a", "port": 10}]`: "want at most 9",
		`"mode": 1`:                          "a.json: json: cannot unmarshal number",
	} {
		_, err := loaded(t, &checked{}, json.Unmarshal, "", "a.json", `{"token": "t", `+members+`}`)
		if !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("%s: got %v, want %s", members, err, want)
		}
	}
}

func TestReloadingWithADecoder(t *testing.T) {
	t.Setenv("APP_UPS_0_PASS", "s")
	live := new(slog.LevelVar)
	c := checked{Level: live}
	b, err := loaded(t, &c, json.Unmarshal, "", "a.json", `{"token": "t", "dir": "d", "level": "warn", "tls": {"cert": "c"},
		"ups": [{"name": "u"}], "extra": 1, "run": {"dry": true}, "other": {}}`)
	path := b.Origin(&c.Token).Name
	dir := strings.TrimSuffix(path, "a.json")
	state := func() string {
		return fmt.Sprintln(strings.ReplaceAll(c.Dir, dir, "~"), c.Level == live, live, c.TLS, c.Ups, c.Extra, c.Run, c.Other)
	}
	first := "~d true LevelVar(WARN) &{c k} [{u 0 s}] 1 &{true} <nil>\n"
	if err != nil || state() != first {
		t.Fatalf("got %s, %v", state(), err)
	}

	progtest.WriteFile(t, dir, "a.json", `{"level": "error", "extra": 2}`)
	if err := b.Resolve(); err == nil || state() != first {
		t.Errorf("got %s, %v", state(), err)
	}
	progtest.WriteFile(t, dir, "a.json", `{"token": "t"}`)
	if err := b.Resolve(); err != nil || state() != " true LevelVar(INFO) <nil> [] <nil> &{false} <nil>\n" {
		t.Errorf("got %s, %v", state(), err)
	}
}

func TestWhatADecoderCannotHonour(t *testing.T) {
	var c struct {
		Ups []struct {
			Port int `default:"1"`
		}
	}
	var needed struct {
		Impl fmt.Stringer `flag:",required"`
	}
	files := configfile.Read(configfile.Files{Unmarshal: json.Unmarshal, Expand: true, Ignore: []string{"x"}})
	_, first := flagbind.Bind(flag.NewFlagSet("tool", flag.ContinueOnError), &c, files)
	_, second := flagbind.Bind(flag.NewFlagSet("tool", flag.ContinueOnError), &needed, files, files)
	for _, want := range []string{
		"Expand cannot work", "Ignore cannot work", "Ups[].Port has a default", "required has no effect", "only one source",
	} {
		if got := fmt.Sprint(first, second); !strings.Contains(got, want) {
			t.Errorf("no %q in:\n%s", want, got)
		}
	}
}

func TestADecoderLeavesOtherFieldsAlone(t *testing.T) {
	type config struct {
		Port   int
		Client *http.Client `flag:"-" json:"-"`
		hooks  map[string][]func()
		ratio  float64
	}
	stop := func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse }
	for _, files := range [][]string{nil, {"a.json", `{"port": 1}`}} {
		c := config{Client: &http.Client{CheckRedirect: stop}, hooks: map[string][]func(){"a": {func() {}}}, ratio: math.NaN()}
		client := c.Client
		b, err := loaded(t, &c, json.Unmarshal, "", files...)
		c.hooks, c.ratio = nil, 1
		if err := errors.Join(err, b.Resolve()); err != nil || c.Client != client || c.hooks != nil || c.ratio != 1 {
			t.Errorf("got %+v, %v", c, err)
		}
	}
}

func TestADecoderAcceptsWhatIsOrdinary(t *testing.T) {
	const text = `{"level": "INFO", "levels": {"a": "Debug"}, "ups": [{"mode": "RO"}], "old": 1}`
	var inUTF16 []byte
	for _, c := range []byte(text) {
		inUTF16 = append(inUTF16, c, 0)
	}
	for _, saved := range []string{text, "\ufeff" + text, "\xff\xfe" + string(inUTF16)} {
		var c struct {
			Level  string            `enum:"debug,info"`
			Levels map[string]string `enum:"debug,info"`
			Ups    []struct {
				Mode string `enum:"ro,rw"`
			}
			Old any `deprecated:"true"`
		}
		if _, err := loaded(t, &c, json.Unmarshal, "", "a.json", saved); err != nil || fmt.Sprint(c) != "{info map[a:debug] [{ro}] 1}" {
			t.Errorf("%q: got %v, %v", saved, c, err)
		}
	}
}

func strictYAML(data []byte, v any) error {
	d := yaml3.NewDecoder(bytes.NewReader(data))
	d.KnownFields(true)
	return d.Decode(v)
}

func strictJSON(data []byte, v any) error {
	d := json.NewDecoder(bytes.NewReader(data))
	d.DisallowUnknownFields()
	return d.Decode(v)
}

func TestADecodersValueThatEqualsTheOneBefore(t *testing.T) {
	type element struct {
		Name string `flag:",required"`
		Port int    `min:"1"`
	}
	type config struct {
		Debug   bool
		MaxIdle int
		Wait    time.Duration `default:"1s"`
		Workers int           `min:"1"`
		Count   int           `flag:",required"`
		Mode    string        `enum:"a,b"`
		Left    string        `xor:"side"`
		Right   string        `xor:"side"`
		Ups     []element
		Pools   map[string]element `flag:",merge"`
	}
	const below = "APP_DEBUG=true\nAPP_MAX_IDLE=5\nAPP_WAIT=2s"
	for members, want := range map[string]string{
		`"debug": false`:                           "false 5 2s",
		`"wait": 1000000000`:                       "true 5 1s",
		`"maxIdle": 0`:                             "true 0 2s",
		`"max-idle": 0, "debug": null`:             "true 5 2s", // The decoder does not know this spelling.
		`"mode": "", "left": "", "right": "r"`:     "true 5 2s",
		`"ups": [{"name": ""}]`:                    "true 5 2s",
		`"pools": {"a": {"name": ""}}`:             "true 5 2s",
		`"workers": 0`:                             "a.conf:2): want at least 1",
		`"ups": [{"name": "a", "port": 0}]`:        "want at least 1",
		`"pools": {"a": {"name": "a", "port": 0}}`: "want at least 1",
	} {
		var c config
		_, err := loaded(t, &c, json.Unmarshal, "", ".env", below, "a.conf", "{\"count\": 0,\n"+members+"}")
		got := fmt.Sprint(c.Debug, c.MaxIdle, c.Wait)
		if err != nil {
			got = err.Error()
		}
		if !strings.HasSuffix(got, want) {
			t.Errorf("%s: got %s, want %s", members, got, want)
		}
	}
}

// The work is counted in bytes, which do not depend on the machine's speed.
func TestADecodersLayersCostLinearly(t *testing.T) {
	cost := func(layers int) float64 {
		var files []string
		for i := 0; i < layers; i++ {
			entries := map[string]any{}
			for n := 0; n < 20; n++ {
				entries[fmt.Sprint(i, "-", n)] = map[string]int{"port": n}
			}
			data, _ := json.Marshal(map[string]any{"pools": entries, "debug": false})
			files = append(files, fmt.Sprint(i, ".json"), string(data))
		}
		var c struct {
			Debug bool
			Pools map[string]struct{ Port int }
			TLS   *struct {
				Port int `default:"443"`
			}
		}
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		b, err := loaded(t, &c, json.Unmarshal, "", files...)
		runtime.ReadMemStats(&after)
		if err != nil || len(c.Pools) != 20*layers || filepath.Base(b.Origin(&c.Pools).Name) != files[len(files)-2] {
			t.Fatalf("got %d entries from %v, and %v", len(c.Pools), b.Origin(&c.Pools), err)
		}
		return float64(after.TotalAlloc - before.TotalAlloc)
	}
	if ratio := cost(300) / cost(30); ratio > 13 {
		t.Errorf("ten times the layers take %.0f times the bytes", ratio)
	}
}

func TestAnEmptyFileForADecoder(t *testing.T) {
	type config struct {
		Port int `default:"80" usage:"where to listen"`
		DB   struct{ Host string }
	}
	b, _ := loaded(t, &config{}, strictYAML, "")
	sample, _ := configfile.Sample(b.Describe(), "yaml")
	for _, decode := range []func([]byte, any) error{json.Unmarshal, strictJSON, strictYAML, toml.Unmarshal, yaml2.Unmarshal} {
		for _, text := range []string{"", " \r\n", "\ufeff", sample, "---\n" + sample} {
			var c config
			if b, err := loaded(t, &c, decode, "", "a.conf", text); err != nil || c.Port != 80 || b.Origin(&c.Port).Kind != "default" {
				t.Errorf("%q: got %v, %v", text, c, err)
			}
		}
	}

	needsHost := func(data []byte, v any) error {
		if c, ok := v.(*config); ok && c.DB.Host == "" {
			return errors.New("there is no host")
		}
		return nil
	}
	_, cutShort := loaded(t, &config{}, strictJSON, "", "a.json", "{")
	_, refused := loaded(t, &config{}, needsHost, "", "a.json", "")
	if cutShort == nil || refused == nil {
		t.Errorf("got %v and %v, want two errors", cutShort, refused)
	}
}

func TestALegacyCodePageForADecoder(t *testing.T) {
	var c struct{ Name string }
	for _, name := range []string{"a.json", "a.conf"} {
		_, out, err := loadedWithOutput(t, &c, json.Unmarshal, "", name, "{\n\"name\": \"caf\xe9\"}")
		if err != nil || c.Name != "caf\ufffd" || !strings.Contains(out.String(), name+":2: not UTF-8 text") {
			t.Errorf("got %q, %v, %s", c.Name, err, out)
		}
	}
	binary := func([]byte, any) error { return nil }
	if _, out, err := loadedWithOutput(t, &c, binary, "", "a.bin", "\x81\xa4name\xa1x"); err != nil || out.Len() > 0 {
		t.Errorf("a binary file: got %v, %s", err, out)
	}
}
