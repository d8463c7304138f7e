package flagbind_test

import (
	"errors"
	"flag"
	"fmt"
	"net/http"
	"reflect"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/flagbind/flagbind"
	. "github.com/flagbind/flagbind/internal/progtest/bindtest"
)

type dottedConfig struct {
	Server struct {
		HTTPPort int    `aliases:"web-port"`
		CertFile string `flag:"cert" requires:"key"`
		Key      string
	}
}

func TestSeparators(t *testing.T) {
	for want, opts := range map[string][]flagbind.Option{
		"server.cert server.http-port server.key server.web-port":         {flagbind.Separators(".", "-")},
		"a_server_cert a_server_http_port a_server_key a_server_web-port": {flagbind.Prefix("a"), flagbind.Separators("_", "_")},
		"server-cert server-httpport server-key server-web-port":          {flagbind.Separators("-", "")},
	} {
		Equal(t, strings.Join(FlagNames(Bind(t, &dottedConfig{}, opts...).FlagSet.VisitAll), " "), want)
	}

	t.Setenv("APP_SERVER_HTTP_PORT", "1")
	t.Setenv("APP_SERVER_CERT", "c")
	f := Bind(t, &dottedConfig{}, flagbind.Separators(".", "-"), flagbind.EnvPrefix("APP"))
	Equal(t, Summary(t, f, "--server.key k"), "server.http-port=1 server.cert=c server.key=k")
	WantError(t, f.ParseLine(""), flagbind.ErrRequired, "needs --server.key")

	for _, seps := range [][2]string{{"=", "-"}, {".", " "}, {"", "-"}, {"x", "-"}, {".", ","}} {
		fs, _ := NewFlagSet()
		_, err := flagbind.Bind(fs, &dottedConfig{}, flagbind.Separators(seps[0], seps[1]))
		WantError(t, err, flagbind.ErrDefinition, fmt.Sprintf("illegal Separators(%q, %q)", seps[0], seps[1]))
		Equal(t, FlagNames(fs.VisitAll), []string(nil))
	}
}

func TestNoArgs(t *testing.T) {
	for _, line := range []string{"-n 1 stray --port 2", "-- stray", "stray"} {
		f := Bind(t, &LsConfig{}, flagbind.NoArgs())
		WantError(t, f.ParseLine(line), flagbind.ErrExtraArgument, `unexpected argument "stray": this command takes none`)

		f = Bind(t, &LsConfig{}, flagbind.NoArgs())
		WantError(t, errors.Join(f.FlagSet.Parse(strings.Fields(line)), f.Resolve()), flagbind.ErrExtraArgument, `"stray"`)
	}
	Bind(t, &LsConfig{}, flagbind.NoArgs()).MustParse(t, "-n 1 --")
	Bind(t, &serveConfig{}, flagbind.NoArgs()).MustParse(t, "dir")
	WantError(t, Bind(t, &LsConfig{}, flagbind.NoArgs()).ParseLine("--all no"), flagbind.ErrSyntax, "write --all=no")
}

func TestOutput(t *testing.T) {
	t.Parallel()
	for line, want := range map[string][2]string{
		"-h": {"Usage: tool", ""}, "--version": {"tool 1\n", ""}, "-x": {"", "tool: unknown flag"}, "--old a": {"", "tool: warning"},
	} {
		var stdout, stderr strings.Builder
		f := Bind(t, &LsConfig{}, flagbind.Version("1"), flagbind.Output(&stdout, &stderr))
		_ = f.ParseLine(line)
		for i, got := range []string{stdout.String(), stderr.String()} {
			if !strings.HasPrefix(got, want[i]) || (got == "") != (want[i] == "") || f.Out.Len() > 0 {
				t.Errorf("%s: stream %d has %q, want %q", line, i+1, got, want[i])
			}
		}
	}
}

func TestLookupEnv(t *testing.T) {
	t.Setenv("APP_LEVEL", "process")
	env := Environment("APP_N=1", "APP_PORT=2", "COLUMNS=40")
	f := Bind(t, &LsConfig{}, flagbind.Width(0), flagbind.EnvPrefix("APP"), env)
	Equal(t, Summary(t, f, ""), "port=2 n=1")
	Equal(t, f.Usage(), Bind(t, &LsConfig{}, flagbind.Width(40), flagbind.EnvPrefix("APP")).Usage())

	_, err := flagbind.Bind(f.FlagSet, &struct{ X int }{}, flagbind.LookupEnv(nil))
	WantError(t, err, flagbind.ErrDefinition, "LookupEnv is nil")
}

func TestVars(t *testing.T) {
	vars := flagbind.Vars(map[string]string{"cache": "/c", "modes": "a,b", "top": "9", "again": "${top}"})
	var c struct {
		Dir  string `default:"${cache}/x" usage:"under ${cache}, not $${cache} or ${again}" placeholder:"${top}"`
		Mode string `enum:"${modes},c"`
		N    int    `max:"${top}"`
		Skip string `flag:"-" default:"${other}"`
	}
	b := Bind(t, &c, vars)
	Equal(t, c.Dir, "/c/x")
	Contains(t, b.Usage(), "--dir 9", "under /c, not ${cache} or ${top}", "one of a, b, c", "at most 9")

	var wrong struct {
		A int `default:"${tpo}"`
		B int `usage:"${"`
	}
	fs, _ := NewFlagSet()
	_, err := flagbind.Bind(fs, &wrong, vars)
	WantError(t, err, flagbind.ErrDefinition,
		`A: default: there is no variable "tpo" in Vars (did you mean "top"?)`, "B: usage: a ${ is not closed")
}

type ringConfig struct {
	Size int `usage:"how many"`
}

type taggedDatabase struct {
	Host   string `usage:"where it runs" default:"localhost"`
	Pool   int    `default:"4" env:"POOL"`
	Parent *taggedDatabase
}

// A partlyTagged has fields and tags that would be refused without TaggedOnly.
type partlyTagged struct {
	sync.Mutex
	time.Time
	*http.Server
	*ringHolder
	Logging `env:", prefix=LOG_"`

	Port   int            `yaml:"port" usage:"port to listen on"`
	Name   string         `flag:""`
	Off    string         `flag:"-" usage:"not taken"`
	Client *http.Client   `yaml:"-"`
	Done   chan bool      `default:"${none}"`
	Ring   ringConfig     `yaml:"ring"`
	Other  ringConfig     `env:", prefix=DB_"`
	DB     taggedDatabase `flag:"db"`
	secret string         `env:"SECRET"`
}

type ringHolder struct{ Ring ringConfig }

type Logging struct {
	Debug bool `short:"d"`
	Trace bool
}

func TestTaggedOnly(t *testing.T) {
	var bound, defined partlyTagged
	opts := []flagbind.Option{flagbind.TaggedOnly(), flagbind.Vars(nil)}
	definedSet, _ := MustDefine(t, &defined, opts...)
	for config, fs := range map[*partlyTagged]*flag.FlagSet{&bound: Bind(t, &bound, opts...).FlagSet, &defined: definedSet} {
		Equal(t, FlagNames(fs.VisitAll), []string{"d", "db-host", "debug", "name", "port"})
		Equal(t, fs.Parse([]string{"-d", "-name=n"}), nil)
		Equal(t, fmt.Sprintln(config.Debug, config.Name, config.DB, config.Server == nil, config.secret), "true n {localhost 0 <nil>} true \n")
	}
}

func TestTaggedOnlyAndElementsAndCommands(t *testing.T) {
	var config struct {
		Ups   []database `flag:""`
		Serve *struct {
			Dir  string `arg:""`
			Done chan bool
		} `cmd:""`
	}
	Bind(t, &config, flagbind.TaggedOnly()).MustParse(t, "--ups host=h serve d")
	Equal(t, config.Ups[0].Host+config.Serve.Dir, "hd")
}

func TestTaggedOnlyStillRefusesAMalformedTagOfOurs(t *testing.T) {
	for tag, isRefused := range map[string]bool{
		`usage:hello`: true, `json:"a",short:"s"`: true, `default:x short:"s"`: true, `default:"1",usage:"u"`: true,
		`default:x`: false, `env:"A" env:"B"`: false, `json:a`: false, `bare:"-"`: false,
	} {
		config, _ := Holder(reflect.TypeOf(""), tag)
		fs, _ := NewFlagSet()
		if _, err := flagbind.Bind(fs, config, flagbind.TaggedOnly()); (err != nil) != isRefused || FlagNames(fs.VisitAll) != nil {
			t.Errorf("%s: got %v, and the flags %q", tag, err, FlagNames(fs.VisitAll))
		}
	}
}
