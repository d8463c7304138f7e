package acceptance

import (
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"strconv"
	"strings"
	"sync"
	"testing"

	"github.com/spf13/cobra"
	spf13 "github.com/spf13/pflag"

	"github.com/flagbind/flagbind"
	"github.com/flagbind/flagbind/cobrabind"
	"github.com/flagbind/flagbind/configfile"
	"github.com/flagbind/flagbind/internal/progtest"
	"github.com/flagbind/flagbind/pflagbind"
)

// A library is the settings of a package that has not moved to the program's Binding.
type library struct {
	Port int    `default:"80"`
	Host string `default:"here"`
	Zone string
}

// A hosting has a library in each of the ways that a decoder can reach one.
type hosting struct {
	Name    string
	Lib     library  `flag:"-"`
	Pointer *library `flag:"-"`
	Any     any      `flag:"-"`
	Inner   struct {
		Depth int
		Lib   library `flag:"-"`
	}
}

func (h *hosting) Validate() error {
	if h.Name == "bad" {
		return errors.New("the name is bad")
	}
	return nil
}

// A portValue is a flag.Value that wraps its variable.
type portValue struct{ port *int }

func (v portValue) Set(text string) (err error) {
	*v.port, err = strconv.Atoi(text)
	return err
}

func (v portValue) String() string { return "" }

// A reloader is a program with one JSON file, which a test can rewrite.
type reloader struct {
	t   *testing.T
	dir string
	fs  *flag.FlagSet
	out strings.Builder
}

func newReloader(t *testing.T) *reloader {
	return &reloader{t: t, dir: progtest.TempDir(t), fs: flag.NewFlagSet("tool", flag.ContinueOnError)}
}

func (s *reloader) write(text string) string { return progtest.WriteFile(s.t, s.dir, "a.json", text) }

func (s *reloader) options() []flagbind.Option {
	files := configfile.Files{Layers: []string{s.write("{}")}, Unmarshal: json.Unmarshal}
	return []flagbind.Option{flagbind.Output(&s.out, &s.out), configfile.Read(files)}
}

func TestAFileDoesNotBeatAnotherFlag(t *testing.T) {
	places := map[string]func(*hosting) *library{
		`{"Lib": %s}`:            func(h *hosting) *library { return &h.Lib },
		`{"Pointer": %s}`:        func(h *hosting) *library { return h.Pointer },
		`{"Any": %s}`:            func(h *hosting) *library { return h.Any.(*library) },
		`{"Inner": {"Lib": %s}}`: func(h *hosting) *library { return &h.Inner.Lib },
	}
	ways := map[string]func(*flag.FlagSet, *library){
		"Define":  func(fs *flag.FlagSet, lib *library) { flagbind.Define(fs, lib) },
		"Binding": func(fs *flag.FlagSet, lib *library) { flagbind.MustBind(fs, lib) },
		"IntVar": func(fs *flag.FlagSet, lib *library) {
			fs.IntVar(&lib.Port, "port", 80, "")
			fs.StringVar(&lib.Host, "host", "here", "")
		},
		"Var": func(fs *flag.FlagSet, lib *library) {
			fs.Var(&portValue{&lib.Port}, "port", "")
			fs.StringVar(&lib.Host, "host", "here", "")
		},
	}
	for file, find := range places {
		for way, define := range ways {
			for _, order := range []string{"before Bind", "after Bind"} {
				t.Run(file+way+order, func(t *testing.T) {
					s := newReloader(t)
					cfg := hosting{Pointer: &library{}, Any: &library{}}
					if order == "before Bind" {
						define(s.fs, find(&cfg))
					}
					b := flagbind.MustBind(s.fs, &cfg, s.options()...)
					if order == "after Bind" {
						define(s.fs, find(&cfg))
					}
					check := func(err error, want library) {
						t.Helper()
						if got := *find(&cfg); err != nil || got != want || s.out.Len() > 0 {
							t.Errorf("got %+v, %v, %q; want %+v", got, err, s.out.String(), want)
						}
					}

					s.write(fmt.Sprintf(file, `{"Port": 1, "Zone": "a"}`))
					check(b.Parse([]string{"-port", "2"}), library{2, "here", "a"})
					s.write(fmt.Sprintf(file, `{"Port": 3, "Host": "there"}`))
					check(b.Resolve(), library{2, "there", ""})

					s.write(`{"Name": "bad", ` + fmt.Sprintf(file, `{"Zone": "b"}`)[1:])
					if b.Resolve() == nil {
						t.Error("the reload has not failed")
					}
					check(nil, library{2, "there", ""})
					s.write(`{}`)
					check(b.Resolve(), library{2, "here", ""})
				})
			}
		}
	}
}

func TestAFlagThatRepeatsItsDefaultBeatsAFile(t *testing.T) {
	s := newReloader(t)
	var cfg struct {
		Name string `flag:"name"`
		Lib  struct {
			library
			Tags []string
			TLS  *struct{ Cert, Key string }
		}
	}
	flagbind.Define(s.fs, &cfg.Lib)
	b := flagbind.MustBind(s.fs, &cfg, append(s.options(), flagbind.TaggedOnly())...)

	s.write(`{"Lib": {"Port": 1, "Tags": ["x"], "TLS": {"Cert": "f", "Key": "k"}}}`)
	err := b.Parse(strings.Fields("-port 80 -tags a,b -tls-cert c"))
	if got := fmt.Sprint(cfg.Lib.Port, cfg.Lib.Tags, *cfg.Lib.TLS); err != nil || got != "80 [a b] {c k}" {
		t.Errorf("got %s, %v", got, err)
	}
}

func TestAFileDoesNotBeatAPflag(t *testing.T) {
	s := newReloader(t)
	var cfg struct {
		Lib struct {
			Port, Size int
			Tags       []string
		} `flag:"-"`
	}
	fs := spf13.NewFlagSet("tool", spf13.ContinueOnError)
	fs.IntVar(&cfg.Lib.Port, "port", 80, "")
	fs.StringSliceVar(&cfg.Lib.Tags, "tags", nil, "")
	b, err := pflagbind.Bind(fs, &cfg, s.options()...)
	if err != nil {
		t.Fatal(err)
	}

	s.write(`{"Lib": {"Port": 1, "Size": 5, "Tags": ["x"]}}`)
	err = errors.Join(fs.Parse([]string{"--port=2", "--tags=a,b"}), b.Resolve())
	if got := fmt.Sprint(cfg.Lib); err != nil || got != "{2 5 [a b]}" {
		t.Errorf("got %s, %v", got, err)
	}
}

func TestAFlagThatAFileMayBeatGetsAWarning(t *testing.T) {
	type guarded struct {
		sync.Mutex
		Addr string
	}
	for _, test := range []struct{ line, file, want, warning string }{
		{"-port 2", `{"Lib": {"Zone": "a"}}`, "{2  a}  [0]", ""},
		{"", `{"Lib": {"Port": 1}}`, "{1  }  [0]", ""},
		{"-port 2", `{"Lib": {"Port": 1}}`, "{1  }  [0]", "replaced config.Lib.Port, which --port may have set"},
		{"-addr a", `{"Server": {"Addr": "b"}}`, "{0  } b [0]", "replaced the value of --addr"},
		{"-first 2", `{"Sizes": [1]}`, "{0  }  [1]", "replaced config.Sizes, which --first may have set"},
	} {
		type config struct {
			Lib    library  `flag:"-"`
			Server *guarded `flag:"-"`
			Sizes  []int    `flag:"-"`
		}
		s := newReloader(t)
		cfg := config{Server: &guarded{}, Sizes: []int{0}}
		s.fs.Func("port", "", portValue{&cfg.Lib.Port}.Set)
		s.fs.StringVar(&cfg.Server.Addr, "addr", "", "")
		s.fs.IntVar(&cfg.Sizes[0], "first", 0, "")
		b := flagbind.MustBind(s.fs, &cfg, s.options()...)

		s.write(test.file)
		err := b.Parse(strings.Fields(test.line))
		got := fmt.Sprintf("%v %s %v", cfg.Lib, cfg.Server.Addr, cfg.Sizes)
		warning := strings.TrimPrefix(strings.TrimSpace(s.out.String()), "tool: warning: a config file has ")
		if err != nil || got != test.want || warning != test.warning {
			t.Errorf("%s with %s: got %s, %v, %q", test.line, test.file, got, err, warning)
		}
	}
}

// A database is a flag.Value that sets two of its fields.
type database struct {
	Host, Port string
	Pool       int
}

func (d *database) Set(text string) error {
	d.Host, d.Port, _ = strings.Cut(text, ":")
	return nil
}

func (d *database) String() string { return d.Host + ":" + d.Port }

// A widePortValue reaches a variable that it does not set.
type widePortValue struct {
	portValue
	host *string
}

func TestAFileFillsWhatAValueDoesNotSet(t *testing.T) {
	s := newReloader(t)
	var cfg struct {
		DB  database `flag:"-"`
		Lib library  `flag:"-"`
	}
	s.fs.Var(&cfg.DB, "db", "")
	s.fs.Var(widePortValue{portValue{&cfg.Lib.Port}, &cfg.Lib.Host}, "port", "")
	b := flagbind.MustBind(s.fs, &cfg, s.options()...)

	s.write(`{"DB": {"Host": "f", "Pool": 8}, "Lib": {"Host": "f", "Port": 1}}`)
	err := b.Parse(strings.Fields("-db h:1 -port 2"))
	if got := fmt.Sprint(cfg); err != nil || got != "{{h 1 8} {2 f }}" || s.out.Len() > 0 {
		t.Errorf("got %s, %v, %q", got, err, s.out.String())
	}

	s.write(`{"DB": {"Port": "3", "Pool": 9}, "Lib": {"Host": "g", "Port": 1}}`)
	err = b.Resolve()
	if got := fmt.Sprint(cfg); err != nil || got != "{{h 1 9} {2 g }}" || s.out.Len() > 0 {
		t.Errorf("after a reload: got %s, %v, %q", got, err, s.out.String())
	}
}

func TestAFileDoesNotBeatAFlagOfACobraCommandWithNoStruct(t *testing.T) {
	s := newReloader(t)
	var cfg struct {
		Lib library `flag:"-"`
	}
	root := &cobra.Command{Use: "tool"}
	serve := &cobra.Command{Use: "serve", Run: func(*cobra.Command, []string) {}}
	serve.Flags().IntVar(&cfg.Lib.Port, "port", 80, "")
	root.AddCommand(serve)
	if err := cobrabind.Bind(root, map[*cobra.Command]any{root: &cfg}, s.options()...); err != nil {
		t.Fatal(err)
	}

	s.write(`{"Lib": {"Port": 1, "Zone": "a"}}`)
	root.SetArgs([]string{"serve", "--port=2"})
	if err := root.Execute(); err != nil || cfg.Lib != (library{Port: 2, Zone: "a"}) {
		t.Errorf("got %+v, %v", cfg.Lib, err)
	}
}

func TestADumpHasTheZeroThatOverridesADefinedDefault(t *testing.T) {
	load := func(file string) (library, string) {
		s := newReloader(t)
		var cfg struct {
			Lib library `flag:"-"`
		}
		b := flagbind.MustBind(s.fs, &cfg, s.options()...)
		flagbind.Define(s.fs, &cfg.Lib)
		s.write(file)
		parseErr := b.Parse(nil)
		dump, dumpErr := configfile.Dump(b, "json")
		if err := errors.Join(parseErr, dumpErr); err != nil || s.out.Len() > 0 {
			t.Errorf("%s: got %v, %q", file, err, s.out.String())
		}
		return cfg.Lib, dump
	}

	_, dump := load(`{"Lib": {"Port": 0}}`)
	if got, _ := load(dump); got != (library{Host: "here"}) {
		t.Errorf("got %+v from %s", got, dump)
	}
}
