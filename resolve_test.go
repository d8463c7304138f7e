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
)

func TestResolveReportsEverythingAndPrintsNothing(t *testing.T) {
	t.Setenv("N", "abc")
	var config struct {
		N    int    `env:"N" default:"1"`
		M    int    `env:"N" flag:",required"`
		Port int    `min:"1" max:"65535"`
		Name string `flag:",required" env:"NO_SUCH_NAME"`
	}
	f := bind(t, &config)
	f.fs.Init("tool", flag.ExitOnError)
	err := errors.Join(f.fs.Parse([]string{"-port=0"}), f.Resolve())
	wantError(t, err, strconv.ErrSyntax)
	equal(t, strings.Split(err.Error(), "\n"), []string{
		`invalid value "abc" for -n (env N): want an integer`,
		`invalid value "abc" for -m (env N): want an integer`,
		`invalid value "0" for --port: want 1 to 65535`,
		"missing required flag --name (or set NO_SUCH_NAME)",
	})
	equal(t, config.N, 1)
	equal(t, f.out.String(), "")
}

func TestResolveAgain(t *testing.T) {
	var config struct {
		List []string `env:"LIST"`
		DB   *struct {
			Host string `env:"HOST"`
		}
	}
	f := bind(t, &config)
	t.Setenv("LIST", "a")
	t.Setenv("HOST", "h")
	f.mustParse(t, "")
	t.Setenv("HOST", "")
	equal(t, f.Resolve(), nil)
	equal(t, fmt.Sprint(config), "{[a] <nil>}")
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
		if err := bind(t, &config{Name: "pre-filled"}).parse(line); err != nil {
			got = err.Error()
		}
		equal(t, got, want)
	}
	t.Setenv("YAML", "1")
	wantError(t, bind(t, &config{}).parse("-json -name="), flagbind.ErrConflict, "--json and --yaml (env YAML) cannot")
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
	f := bind(t, &config)
	for _, err := range []error{f.parse("-n 6 -db-size 7"), f.Resolve()} {
		wantError(t, err, flagbind.ErrInvalidValue, `"6" for -n`, `"7" for --db-size`, `"9" for --list (env LIST)`)
		equal(t, fmt.Sprint(config), "{1 [] <nil>}")
	}
	f.mustParse(t, "-list 2")
}

func TestRequiresFlagRegisteredByHand(t *testing.T) {
	fs, _ := newFlagSet()
	fs.String("user", "", "")
	config, _ := holder(reflect.TypeOf(""), `requires:"user"`)
	b := flagbind.MustBind(fs, config)
	wantError(t, b.Parse([]string{"-x=k"}), flagbind.ErrRequired, "needs --user")
	equal(t, b.Parse([]string{"-x=k", "-user=u"}), nil)
}

// A Probe logs the calls of its Validate method.
type Probe struct {
	Fail bool
	name string
	log  *[]string
}

func (p *Probe) Validate() error {
	if *p.log = append(*p.log, p.name); p.Fail {
		return errGather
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
		err := bind(t, &c).parse(line)
		equal(t, strings.Join(log, " "), want)
		equal(t, errors.Is(err, errGather), line == "-a-fail")
	}
}

// fixed is a Source that gives the first flag one entry, or finds nothing.
type fixed struct{ entry *flagbind.Entry }

func (fixed) Check(*flagbind.CommandInfo) error { return nil }

func (s fixed) Load(c *flagbind.CommandInfo) ([]flagbind.Entry, bool, error) {
	if s.entry == nil {
		return nil, false, nil
	}
	s.entry.Flag, s.entry.Origin = c.Flags[0], flagbind.Origin{Kind: "vault", Name: "app"}
	return []flagbind.Entry{*s.entry}, true, nil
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
		f := bind(t, &config{})
		f.mustParse(t, line)
		equal(t, f.out.String(), warning)
	}
	wantError(t, bind(t, &config{}).parse("-json -no-tls=false"), flagbind.ErrRequired, "--tls needs --cert")
	wantError(t, bind(t, &config{}).parse("-json -verbose=2 -quiet=full"), flagbind.ErrConflict)
}
