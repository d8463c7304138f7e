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
		equal(t, strings.Join(flagNames(bind(t, &dottedConfig{}, opts...).fs.VisitAll), " "), want)
	}

	t.Setenv("APP_SERVER_HTTP_PORT", "1")
	t.Setenv("APP_SERVER_CERT", "c")
	f := bind(t, &dottedConfig{}, flagbind.Separators(".", "-"), flagbind.EnvPrefix("APP"))
	equal(t, summary(t, f, "--server.key k"), "server.http-port=1 server.cert=c server.key=k")
	wantError(t, f.parse(""), flagbind.ErrRequired, "needs --server.key")

	for _, seps := range [][2]string{{"=", "-"}, {".", " "}, {"", "-"}, {"x", "-"}, {".", ","}} {
		fs, _ := newFlagSet()
		_, err := flagbind.Bind(fs, &dottedConfig{}, flagbind.Separators(seps[0], seps[1]))
		wantError(t, err, flagbind.ErrDefinition, fmt.Sprintf("illegal Separators(%q, %q)", seps[0], seps[1]))
		equal(t, flagNames(fs.VisitAll), []string(nil))
	}
}

func TestNoArgs(t *testing.T) {
	for _, line := range []string{"-n 1 stray --port 2", "-- stray", "stray"} {
		f := bind(t, &lsConfig{}, flagbind.NoArgs())
		wantError(t, f.parse(line), flagbind.ErrExtraArgument, `unexpected argument "stray": this command takes none`)

		f = bind(t, &lsConfig{}, flagbind.NoArgs())
		wantError(t, errors.Join(f.fs.Parse(strings.Fields(line)), f.Resolve()), flagbind.ErrExtraArgument, `"stray"`)
	}
	bind(t, &lsConfig{}, flagbind.NoArgs()).mustParse(t, "-n 1 --")
	bind(t, &serveConfig{}, flagbind.NoArgs()).mustParse(t, "dir")
	wantError(t, bind(t, &lsConfig{}, flagbind.NoArgs()).parse("--all no"), flagbind.ErrSyntax, "write --all=no")
}

func TestOutput(t *testing.T) {
	t.Parallel()
	for line, want := range map[string][2]string{
		"-h": {"Usage: tool", ""}, "--version": {"tool 1\n", ""}, "-x": {"", "tool: unknown flag"}, "--old a": {"", "tool: warning"},
	} {
		var stdout, stderr strings.Builder
		f := bind(t, &lsConfig{}, flagbind.Version("1"), flagbind.Output(&stdout, &stderr))
		_ = f.parse(line)
		for i, got := range []string{stdout.String(), stderr.String()} {
			if !strings.HasPrefix(got, want[i]) || (got == "") != (want[i] == "") || f.out.Len() > 0 {
				t.Errorf("%s: stream %d has %q, want %q", line, i+1, got, want[i])
			}
		}
	}
}

func TestLookupEnv(t *testing.T) {
	t.Setenv("APP_LEVEL", "process")
	env := environment("APP_N=1", "APP_PORT=2", "COLUMNS=40")
	f := bind(t, &lsConfig{}, flagbind.Width(0), flagbind.EnvPrefix("APP"), env)
	equal(t, summary(t, f, ""), "port=2 n=1")
	equal(t, f.Usage(), bind(t, &lsConfig{}, flagbind.Width(40), flagbind.EnvPrefix("APP")).Usage())

	_, err := flagbind.Bind(f.fs, &struct{ X int }{}, flagbind.LookupEnv(nil))
	wantError(t, err, flagbind.ErrDefinition, "LookupEnv is nil")
}

func TestVars(t *testing.T) {
	vars := flagbind.Vars(map[string]string{"cache": "/c", "modes": "a,b", "top": "9", "again": "${top}"})
	var c struct {
		Dir  string `default:"${cache}/x" usage:"under ${cache}, not $${cache} or ${again}" placeholder:"${top}"`
		Mode string `enum:"${modes},c"`
		N    int    `max:"${top}"`
		Skip string `flag:"-" default:"${other}"`
	}
	b := bind(t, &c, vars)
	equal(t, c.Dir, "/c/x")
	contains(t, b.Usage(), "--dir 9", "under /c, not ${cache} or ${top}", "one of a, b, c", "at most 9")

	var wrong struct {
		A int `default:"${tpo}"`
		B int `usage:"${"`
	}
	fs, _ := newFlagSet()
	_, err := flagbind.Bind(fs, &wrong, vars)
	wantError(t, err, flagbind.ErrDefinition,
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
	definedSet, _ := mustDefine(t, &defined, opts...)
	for config, fs := range map[*partlyTagged]*flag.FlagSet{&bound: bind(t, &bound, opts...).fs, &defined: definedSet} {
		equal(t, flagNames(fs.VisitAll), []string{"d", "db-host", "debug", "name", "port"})
		equal(t, fs.Parse([]string{"-d", "-name=n"}), nil)
		equal(t, fmt.Sprintln(config.Debug, config.Name, config.DB, config.Server == nil, config.secret), "true n {localhost 0 <nil>} true \n")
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
	bind(t, &config, flagbind.TaggedOnly()).mustParse(t, "--ups host=h serve d")
	equal(t, config.Ups[0].Host+config.Serve.Dir, "hd")
}

func TestTaggedOnlyStillRefusesAMalformedTagOfOurs(t *testing.T) {
	for tag, isRefused := range map[string]bool{
		`usage:hello`: true, `json:"a",short:"s"`: true, `default:x short:"s"`: true, `default:"1",usage:"u"`: true,
		`default:x`: false, `env:"A" env:"B"`: false, `json:a`: false, `bare:"-"`: false,
	} {
		config, _ := holder(reflect.TypeOf(""), tag)
		fs, _ := newFlagSet()
		if _, err := flagbind.Bind(fs, config, flagbind.TaggedOnly()); (err != nil) != isRefused || flagNames(fs.VisitAll) != nil {
			t.Errorf("%s: got %v, and the flags %q", tag, err, flagNames(fs.VisitAll))
		}
	}
}
