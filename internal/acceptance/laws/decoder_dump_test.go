package laws

import (
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"io"
	"reflect"
	"strings"
	"testing"

	"github.com/pelletier/go-toml/v2"

	"github.com/flagbind/flagbind"
	"github.com/flagbind/flagbind/configfile"
)

// These are the dumps and samples of types that have methods of their own.

type credentials struct {
	User string
	Pass string `flag:",secret"`
}

// A boxed has its secret behind an interface, and a sealed in an unexported field.
type (
	boxed  struct{ Impl any }
	sealed struct{ inner *credentials }
)

func (b boxed) MarshalJSON() ([]byte, error)  { return json.Marshal(b.Impl) }
func (s sealed) MarshalJSON() ([]byte, error) { return json.Marshal(s.inner) }

func (b *boxed) UnmarshalJSON(data []byte) error {
	b.Impl = new(credentials)
	return json.Unmarshal(data, b.Impl)
}

func (s *sealed) UnmarshalJSON(data []byte) error { return json.Unmarshal(data, &s.inner) }

// A login is one flag, as user:pass.
type login struct{ inner credentials }

func (l login) MarshalText() ([]byte, error) { return []byte(l.inner.User + ":" + l.inner.Pass), nil }

func (l *login) UnmarshalText(text []byte) error {
	l.inner.User, l.inner.Pass, _ = strings.Cut(string(text), ":")
	return nil
}

// A hostPort has two flags, but is one word in a file.
type hostPort struct {
	Host string
	Port int `default:"25"`
}

func (h hostPort) MarshalYAML() (any, error) { return fmt.Sprint(h.Host, ":", h.Port), nil }

func (h *hostPort) UnmarshalYAML(unmarshal func(any) error) error {
	var text string
	if err := unmarshal(&text); err != nil {
		return err
	}
	host, port, _ := strings.Cut(text, ":")
	h.Host = host
	_, err := fmt.Sscan(port, &h.Port)
	return err
}

// An oneWay is read from one word, and has no method that writes it.
type oneWay struct{ Host string }

func (o *oneWay) UnmarshalYAML(unmarshal func(any) error) error { return unmarshal(&o.Host) }

// A guardedRoot fills in what no file can say, and needs its secret.
type guardedRoot struct {
	Name   string
	Token  string                `flag:",secret"`
	Global struct{ Salt masked } `flag:"-"`
	Jobs   []account             `flag:"-"`
}

func (g *guardedRoot) UnmarshalYAML(unmarshal func(any) error) error {
	type plain guardedRoot
	g.Global.Salt = "usual"
	if err := unmarshal((*plain)(g)); err != nil || g.Name == "strict" && g.Token == "" {
		return errors.Join(err, errors.New("there is no token"))
	}
	for i := range g.Jobs {
		if g.Jobs[i].Password == "" {
			g.Jobs[i].Password = "usual"
		}
	}
	return nil
}

// dumpOf returns the dump of a config that has been loaded from a file.
func dumpOf(t *testing.T, l library, config any, file string, args ...string) (*decoded, string) {
	t.Helper()
	d, err := l.load(reflect.TypeOf(config), []byte(file), args...)
	if err != nil {
		t.Fatalf("%s: %v", file, err)
	}
	dump, err := configfile.Dump(d.Binding, l.format)
	if err != nil {
		t.Fatalf("%s: %v", file, err)
	}
	return d, dump
}

func TestAMethodWritesNoSecret(t *testing.T) {
	enterSandbox(t)
	type config struct {
		Boxes  []boxed
		Sealed sealed
		Login  login
	}
	const secret, plain = `{"User": "bob", "Pass": "hunter2"}`, `{"User": "ann"}`
	file := `{"Boxes": [` + plain + `, ` + secret + `], "Sealed": ` + secret + `, "Login": "bob:hunter2"}`
	d, dump := dumpOf(t, libraryNamed("encoding/json"), config{}, file)
	if shown := fmt.Sprint(dump, d.Settings()); strings.Contains(shown, "hunter2") || !strings.Contains(dump, "ann") {
		t.Errorf("got %s", shown)
	}
	if !strings.HasSuffix(d.warnings(), "reads it back: Boxes[1], Sealed, Login") {
		t.Errorf("the warnings are %q", d.warnings())
	}
}

func TestAMethodWritesNoSecretWithoutADecoder(t *testing.T) {
	filled := login{credentials{"bob", "hunter2"}}
	config := struct {
		Given, Filled, Open login
		Ups                 []struct{ Login login }
	}{Filled: filled, Ups: []struct{ Login login }{{filled}}}
	b := flagbind.MustBind(flag.NewFlagSet("app", flag.ContinueOnError), &config, flagbind.Output(io.Discard, io.Discard))
	err := b.Parse([]string{"--given=bob:hunter2", "--open=ann:"})
	dump, dumpErr := configfile.Dump(b, "yaml")
	sample, sampleErr := configfile.Sample(b.Describe(), "yaml")

	shown := fmt.Sprint(dump, sample, b.Usage(), b.Settings())
	if err = errors.Join(err, dumpErr, sampleErr); err != nil || strings.Contains(shown, "hunter2") || !strings.Contains(dump, "ann:") {
		t.Errorf("got %v and %s", err, shown)
	}
}

func TestASectionThatIsOneValue(t *testing.T) {
	enterSandbox(t)
	type config struct {
		SMTP   hostPort
		Backup *hostPort
	}
	for _, name := range []string{"yaml v2", "yaml v3"} {
		l := libraryNamed(name)
		for _, file := range []string{"", "smtp: h:26", "backup: b:25"} {
			d, dump := dumpOf(t, l, config{}, file, "--smtp-host=flag")
			if err := l.gives(d.config, dump); err != nil || d.warnings() != "" || !strings.Contains(dump, `smtp: "flag:2`) {
				t.Errorf("%s: got %v, %q and\n%s", name, err, d.warnings(), dump)
			}
			sample, _ := configfile.Sample(d.Describe(), "yaml")
			if want := "# smtp: \":25\"\n\n# backup: \":25\"\n"; sample != want {
				t.Errorf("%s: got the sample %q, want %q", name, sample, want)
			}
		}
	}
}

func TestKeysThatAreNoText(t *testing.T) {
	enterSandbox(t)
	type config struct {
		Pages map[int]string
		Modes map[bool]backend
		Texts map[string]int
	}
	input := config{map[int]string{404: "a", -1: "b"}, map[bool]backend{true: {HostName: "h"}}, map[string]int{"1": 1}}
	for _, name := range []string{"yaml v2", "yaml v3"} {
		l := libraryNamed(name)
		file, _ := l.marshal(input)
		d, dump := dumpOf(t, l, config{}, string(file))
		again, err := l.load(reflect.TypeOf(input), []byte(dump))
		if err != nil || d.warnings() != "" || !reflect.DeepEqual(again.config, &input) {
			t.Errorf("%s: got %v, %q and\n%s", name, err, d.warnings(), dump)
		}
	}
}

func TestANullCostsOnlyItselfInTOML(t *testing.T) {
	enterSandbox(t)
	type config struct{ Rules []map[string]any }
	either := library{format: "toml", unmarshal: func(data []byte, v any) error {
		if json.Valid(data) {
			return json.Unmarshal(data, v)
		}
		return toml.Unmarshal(data, v)
	}}
	d, dump := dumpOf(t, either, config{}, `{"Rules": [{"a": "x", "b": null}, {"c": ["y", null]}]}`)
	if !strings.Contains(dump, `Rules = [{a = "x"}, {c = ["y"]}]`) || !strings.HasSuffix(d.warnings(), ": Rules[0].b, Rules[1].c[1]") {
		t.Errorf("got %q and\n%s", d.warnings(), dump)
	}
}

var nestedCalls int

// A nested has the usual methods, and a default that makes its zeros count.
type nested struct {
	Tries    int
	Password masked
	Kids     []*nested
}

func (n nested) MarshalYAML() (any, error) {
	type plain nested
	return plain(n), nil
}

func (n *nested) UnmarshalYAML(unmarshal func(any) error) error {
	type plain nested
	nestedCalls++
	n.Tries = 3
	return unmarshal((*plain)(n))
}

func TestTheWorkOfADumpGrowsGentlyWithDepth(t *testing.T) {
	enterSandbox(t)
	l := libraryNamed("yaml v2")
	for _, innermost := range []string{"{}", "{password: p}"} {
		cost := func(depth int) int {
			file := "top: " + strings.Repeat("{tries: 0, kids: [", depth) + innermost + strings.Repeat("]}", depth)
			nestedCalls = 0
			d, dump := dumpOf(t, l, struct{ Top nested }{}, file)
			calls := nestedCalls
			if strings.Count(dump, "tries: 0") != depth {
				t.Errorf("got %q and\n%s", d.warnings(), dump)
			}
			return calls
		}
		if few, many := cost(10), cost(20); many > 5*few {
			t.Errorf("%s: 10 levels take %d calls, and 20 take %d", innermost, few, many)
		}
	}
}

func TestTheWarningsOfADumpNameTheLosses(t *testing.T) {
	enterSandbox(t)
	type refused struct {
		Port int
		Mail struct{ From, To oneWay }
	}
	for _, tt := range []struct {
		config     any
		file, want string
	}{
		{guardedRoot{}, "jobs: [{name: a}]", ""},
		{guardedRoot{}, "jobs: [{name: a}, {name: b, password: p}]", "reads it back: jobs[1].password"},
		{guardedRoot{}, "global: {salt: s}", "reads it back: global.salt"},
		{guardedRoot{}, "{name: strict, token: t}", "refuses the dump as it is, because of name"},
		{needy{}, "{host: h, user: u, token: t}", "perhaps for want of token"},
		{refused{}, "{port: 1, mail: {to: h}}", "because of mail.to"},
		{refused{}, "{port: 1, mail: {from: h, to: h}}", "because of mail.from and mail.to"},
	} {
		d, dump := dumpOf(t, libraryNamed("yaml v2"), tt.config, tt.file)
		if got := d.warnings(); !strings.HasSuffix(got, tt.want) || (got == "") != (tt.want == "") {
			t.Errorf("%s: got %q, want %q, and\n%s", tt.file, got, tt.want, dump)
		}
	}
}

func TestASampleForADecoderLeavesOutWhatIsHidden(t *testing.T) {
	enterSandbox(t)
	type element struct {
		Name  string
		Debug bool `flag:",hidden"`
		Old   int  `deprecated:"use name"`
	}
	d, dump := dumpOf(t, libraryNamed("yaml v3"), struct{ Ups []element }{}, "ups: [{debug: true}]")
	sample, _ := configfile.Sample(d.Describe(), "yaml")
	if sample != "# ups:\n#   - name: \"\"\n" || !strings.Contains(dump, "debug: true") {
		t.Errorf("got the sample\n%s\nand the dump\n%s", sample, dump)
	}
}

// A needy is refused without its secret, whatever else a file has.
type needy struct {
	Host, User string
	Token      string `flag:",secret"`
}

func (n *needy) UnmarshalYAML(unmarshal func(any) error) error {
	type plain needy
	if err := unmarshal((*plain)(n)); err != nil || n.Token != "" {
		return err
	}
	return errors.New("there is no token")
}

// A proxy prints its password, but masks it in YAML.
type proxy struct{ address string }

func (p proxy) String() string                                 { return p.address }
func (p *proxy) UnmarshalYAML(unmarshal func(any) error) error { return unmarshal(&p.address) }

func (p proxy) MarshalYAML() (any, error) {
	return strings.ReplaceAll(p.address, "hunter2", "xxx"), nil
}

func TestWhatAStructMasksStaysOutOfADump(t *testing.T) {
	enterSandbox(t)
	d, dump := dumpOf(t, libraryNamed("yaml v3"), struct{ A, B proxy }{}, "{a: 'u:hunter2@h', b: h}")
	if strings.Contains(dump, "hunter2") || !strings.Contains(dump, `b: "h"`) || !strings.HasSuffix(d.warnings(), "back: a") {
		t.Errorf("got %q and\n%s", d.warnings(), dump)
	}
}
