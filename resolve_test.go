package flagbind_test

import (
	"errors"
	"flag"
	"fmt"
	"reflect"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/flagbind/flagbind"
	. "github.com/flagbind/flagbind/internal/progtest/bindtest"
)

func TestResolveReportsEverythingAndPrintsNothing(t *testing.T) {
	t.Setenv("N", "abc")
	var config struct {
		N    int    `env:"N" default:"1"`
		M    int    `env:"N" flag:",required"`
		Port int    `min:"1" max:"65535"`
		Name string `flag:",required" env:"NO_SUCH_NAME"`
	}
	f := Bind(t, &config)
	f.FlagSet.Init("tool", flag.ExitOnError)
	err := errors.Join(f.FlagSet.Parse([]string{"-port=0"}), f.Resolve())
	WantError(t, err, strconv.ErrSyntax)
	Equal(t, strings.Split(err.Error(), "\n"), []string{
		`invalid value "abc" for -n (env N): want an integer`,
		`invalid value "abc" for -m (env N): want an integer`,
		`invalid value "0" for --port: want 1 to 65535`,
		"missing required flag --name (or set NO_SUCH_NAME)",
	})
	Equal(t, config.N, 1)
	Equal(t, f.Out.String(), "")
}

func TestResolveAgain(t *testing.T) {
	var config struct {
		List []string `env:"LIST"`
		DB   *struct {
			Host string `env:"HOST"`
		}
	}
	f := Bind(t, &config)
	t.Setenv("LIST", "a")
	t.Setenv("HOST", "h")
	f.MustParse(t, "")
	t.Setenv("HOST", "")
	Equal(t, f.Resolve(), nil)
	Equal(t, fmt.Sprint(config), "{[a] <nil>}")
}

type login struct {
	Password string `xor:"auth"`
	Key      string `xor:"auth" requires:"user"`
	User     string `default:"root"`
}

func TestChecks(t *testing.T) {
	t.Setenv("YAML", "")
	type config struct {
		JSON    bool `flag:",required" xor:"format"`
		YAML    bool `xor:"format" env:"YAML"`
		Main    login
		Replica login
		Waits   []time.Duration `min:"1s" max:"1d"`
		Ratio   *float64        `min:"0" max:"1"`
		Workers int             `min:"1"`
		Name    string          `flag:",required"`
	}
	for line, want := range map[string]string{
		"-json": "",
		"-yaml -main-password p -replica-key k -replica-user u": "",
		"-json -waits 1s,24h -ratio 0":                          "",
		"":                                                      "missing required flag: want --json or --yaml",
		"-json -yaml=false":                                     "",
		"-json -yaml":                                           "--json and --yaml cannot be used together",
		"-json -main-key k":                                     "--main-key needs --main-user as well",
		"-json -main-key k -main-user u -main-password p": "--main-password and --main-key cannot be used together",
		"-json -waits 1s,2d":                              `invalid value "2d" for --waits: want 1s to 1d`,
		"-json -ratio NaN":                                `invalid value "NaN" for --ratio: want 0 to 1`,
		"-json -workers 0":                                `invalid value "0" for --workers: want at least 1`,
	} {
		got := ""
		if err := Bind(t, &config{Name: "pre-filled"}).ParseLine(line); err != nil {
			got = err.Error()
		}
		Equal(t, got, want)
	}
	t.Setenv("YAML", "1")
	WantError(t, Bind(t, &config{}).ParseLine("-json -name="), flagbind.ErrConflict, "--json and --yaml (env YAML) cannot")
}

func TestOutOfBoundsValueDoesNotStay(t *testing.T) {
	t.Setenv("LIST", "1,9")
	var config struct {
		N    int   `default:"1" max:"5"`
		List []int `env:"LIST" max:"5"`
		DB   *struct {
			Size int `max:"5"`
		}
	}
	f := Bind(t, &config)
	for _, err := range []error{f.ParseLine("-n 6 -db-size 7"), f.Resolve()} {
		WantError(t, err, flagbind.ErrInvalidValue, `"6" for -n`, `"7" for --db-size`, `"9" for --list (env LIST)`)
		Equal(t, fmt.Sprint(config), "{1 [] <nil>}")
	}
	f.MustParse(t, "-list 2")
}

func TestRequiresFlagRegisteredByHand(t *testing.T) {
	fs, _ := NewFlagSet()
	fs.String("user", "", "")
	config, _ := Holder(reflect.TypeOf(""), `requires:"user"`)
	b := flagbind.MustBind(fs, config)
	WantError(t, b.Parse([]string{"-x=k"}), flagbind.ErrRequired, "needs --user")
	Equal(t, b.Parse([]string{"-x=k", "-user=u"}), nil)
}

// A Probe logs the calls of its Validate method.
type Probe struct {
	Fail bool
	name string
	log  *[]string
}

func (p *Probe) Validate() error {
	if *p.log = append(*p.log, p.name); p.Fail {
		return ErrGather
	}
	return nil
}

func TestValidate(t *testing.T) {
	type config struct {
		Probe
		A, B   Probe
		Absent *Probe
		Lazy   struct{ *Probe }
		N      int                   `max:"1"`
		Go     struct{ Inner Probe } `cmd:",default"`
		Stop   struct{ Inner Probe } `cmd:""`
	}
	for line, want := range map[string]string{"": "go a b root", "-a-fail": "go a b", "-n 2": ""} {
		var log []string
		c := config{Probe: Probe{name: "root", log: &log}, A: Probe{name: "a", log: &log}, B: Probe{name: "b", log: &log}}
		c.Go.Inner = Probe{name: "go", log: &log}
		err := Bind(t, &c).ParseLine(line)
		Equal(t, strings.Join(log, " "), want)
		Equal(t, errors.Is(err, ErrGather), line == "-a-fail")
	}
}

func TestWhatIsOffNeedsNothingAndExcludesNothing(t *testing.T) {
	type config struct {
		TLS     *bool  `flag:",negatable" requires:"cert"`
		Verbose int    `flag:",count" xor:"noise"`
		Quiet   toggle `xor:"noise"`
		Cert    string
		Pin     string `requires:"tls"`
		Plain   bool   `requires:"no-tls"`
		JSON    bool   `flag:",required" xor:"format"`
		YAML    bool   `xor:"format" env:"YAML"`
	}
	t.Setenv("YAML", "off")
	for line, warning := range map[string]string{
		"-json -no-tls": "", "-json -tls=0": "", "-json=false -yaml": "", "-json -verbose=0 -quiet": "", "-json -verbose -quiet=false": "",
		"-json -plain -no-tls":    "",
		"-json -pin p -no-tls":    "tool: warning: --pin needs --tls, which is switched off\n",
		"-json=false -yaml=false": "tool: warning: --json or --yaml is required, but none is switched on\n",
	} {
		f := Bind(t, &config{})
		f.MustParse(t, line)
		Equal(t, f.Out.String(), warning)
	}
	WantError(t, Bind(t, &config{}).ParseLine("-json -no-tls=false"), flagbind.ErrRequired, "--tls needs --cert")
	WantError(t, Bind(t, &config{}).ParseLine("-json -verbose=2 -quiet=full"), flagbind.ErrConflict)
}

// A labelled changes its own map before it finds fault.
type labelled struct {
	Labels map[string]string `default:"team=a"`
	Ratio  float64           `default:"NaN"` // It differs from its copy, and is no map.
	Broken bool              `env:"BROKEN"`
}

func (l *labelled) Validate() error {
	if !l.Broken {
		return nil
	}
	delete(l.Labels, "team")
	l.Labels["stray"] = "x"
	return errors.New("broken")
}

func TestAFailedReloadPutsBackTheEntriesOfAMap(t *testing.T) {
	broken := "false"
	var config labelled
	f := Bind(t, &config, flagbind.LookupEnv(func(name string) (string, bool) { return broken, name == "BROKEN" }))
	f.MustParse(t, "")
	held := config.Labels

	broken = "true"
	WantError(t, f.Resolve(), nil, "broken")
	Equal(t, config.Labels, map[string]string{"team": "a"})
	Equal(t, held, config.Labels)
}
