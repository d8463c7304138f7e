package acceptance

import (
	"encoding/json"
	"flag"
	"log/slog"
	"net/url"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	yaml3 "go.yaml.in/yaml/v3"

	"github.com/flagbind/flagbind"
	"github.com/flagbind/flagbind/configfile"
	"github.com/flagbind/flagbind/internal/progtest"
)

// A documented has a field of each sort that a sample or a schema treats in its own way.
type documented struct {
	Common `yaml:",inline"`

	Port    int           `yaml:"listen_port" default:"80" max:"9000" usage:"port to listen on"`
	Workers int           `min:"2"`
	Mode    string        `enum:"fast,safe"`
	Modes   []string      `enum:"fast,safe"`
	Wait    time.Duration `default:"1m"`
	Level   slog.Level
	Limit   *int
	Sizes   map[string]int
	Token   string   `flag:",secret" usage:"for the API"`
	Proxy   *url.URL `default:"http://u:hunter2@h" yaml:"-"`
	Old     string   `deprecated:"use mode"`
	Private string   `flag:",hidden"`
	Force   bool     `flag:",nofile"`
	Skipped string   `flag:"-"`

	TLS *struct {
		Cert string `flag:",required"`
	}
	Debug struct {
		Trace bool
		Probe selfMade
	} `flag:",hidden"`
	Routes []struct {
		Prefix string `usage:"where it applies"`
		Inner  string `flag:",hidden"`
	}

	// These are for the decoder alone.
	Store    selfMade `usage:"where to keep it"`
	Key      selfMade `flag:",secret"`
	Internal selfMade `flag:",hidden"`

	Serve *struct {
		Dir  string `default:"."`
		Root string `arg:",optional"`
	} `cmd:"" usage:"serve a folder"`
}

// Common is exported, so that every decoder sees it.
type Common struct{ Name string }

type selfMade string

func (s *selfMade) UnmarshalYAML(n *yaml3.Node) error { return n.Decode((*string)(s)) }

func TestADecodersSampleAndSchema(t *testing.T) {
	for format, unmarshal := range map[string]func([]byte, any) error{"yaml": yaml3.Unmarshal, "json": json.Unmarshal} {
		files := configfile.Files{Unmarshal: unmarshal}
		b := flagbind.MustBind(flag.NewFlagSet("tool", flag.ContinueOnError), &documented{}, configfile.Read(files))

		sample, err := configfile.Sample(b.Describe(), format)
		if err != nil {
			t.Fatal(err)
		}
		progtest.Golden(t, "testdata/decoder-sample."+format+".golden", sample)
	}

	files := configfile.Files{Unmarshal: yaml3.Unmarshal}
	b := flagbind.MustBind(flag.NewFlagSet("tool", flag.ContinueOnError), &documented{}, configfile.Read(files))
	schema, err := configfile.Schema(b.Describe())
	if err != nil {
		t.Fatal(err)
	}
	progtest.Golden(t, "testdata/decoder-schema.golden", string(schema))
}

// A presetting gives its fields defaults that only a file can take away.
type presetting struct {
	Name    string
	Wait    time.Duration `flag:"-"`
	Tries   int           `flag:",hidden"`
	Derived string        `flag:"-"`
	Port    int           `flag:"-"`
	Extra   map[string]any
	TLS     *struct{ Cert string }
}

func (c *presetting) UnmarshalYAML(n *yaml3.Node) error {
	type plain presetting
	c.Wait = time.Minute
	c.TLS = &struct{ Cert string }{}
	return n.Decode((*plain)(c))
}

func (c *presetting) Validate() error {
	c.Derived = "of " + c.Name
	return nil
}

func TestADecodersDumpNamesWhatDoesNotComeBack(t *testing.T) {
	for _, test := range []struct{ line, file, want string }{
		{"", "{name: a, wait: 1s, tries: 2, extra: {n: 1, s: x}}", ""},
		{"", "{name: a, wait: 0s}", "wait"},
		{"", "{name: a, tls: null}", "tls"},
		{"", "{name: a, extra: {since: 2020-01-02}}", "extra"},
		{"-port 2", "{name: a}", "port"},
	} {
		var config presetting
		var out strings.Builder
		fs := flag.NewFlagSet("tool", flag.ContinueOnError)
		fs.IntVar(&config.Port, "port", 0, "")
		path := progtest.WriteFile(t, progtest.TempDir(t), "a.yaml", test.file)
		b := flagbind.MustBind(fs, &config, flagbind.Output(&out, &out),
			configfile.Read(configfile.Files{Layers: []string{path}, Unmarshal: yaml3.Unmarshal}))
		if err := b.Parse(strings.Fields(test.line)); err != nil {
			t.Fatal(err)
		}

		text, err := configfile.Dump(b, "yaml")
		const warning = "tool: warning: the dump does not load back to the same value of "
		if got := strings.TrimPrefix(strings.TrimSpace(out.String()), warning); err != nil || got != test.want {
			t.Errorf("%s %s: got %v, %q and\n%s", test.line, test.file, err, got, text)
		}
	}
}

// A stamped notes when it was loaded.
type stamped struct {
	Name   string
	Loaded int64 `flag:"-" yaml:"-"`
}

var loadClock atomic.Int64

func (s *stamped) UnmarshalYAML(node *yaml3.Node) error {
	type plain stamped
	s.Loaded = loadClock.Add(1)
	return node.Decode((*plain)(s))
}

func TestADumpDoesNotWarnOfWhatDiffersAtEachLoad(t *testing.T) {
	var out strings.Builder
	path := progtest.WriteFile(t, progtest.TempDir(t), "a.yaml", "name: a")
	b := flagbind.MustBind(flag.NewFlagSet("tool", flag.ContinueOnError), &stamped{}, flagbind.Output(&out, &out),
		configfile.Read(configfile.Files{Layers: []string{path}, Unmarshal: yaml3.Unmarshal}))
	if err := b.Parse(nil); err != nil {
		t.Fatal(err)
	}
	if _, err := configfile.Dump(b, "yaml"); err != nil || out.Len() > 0 {
		t.Errorf("got %v, %q", err, out.String())
	}
}
