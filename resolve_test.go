package flagbind_test

import (
	"errors"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/flagbind/flagbind"
	"github.com/flagbind/flagbind/internal/progtest"
)

func TestEnvironment(t *testing.T) {
	for _, tt := range []struct {
		tag, env, line string
		want           any
	}{
		{"", "a", "-x b", []string{"b"}},
		{`default:"z"`, "a, b", "", []string{"a", "b"}},
		{"", ` ["a,b", "\u00e9\/"] `, "", []string{"a,b", "é/"}},
		{`sep:"none"`, `["a","b"]`, "", []string{"a", "b"}},
		{`default:"z"`, "[]", "", []string{}},
		{"", `[1, "2"]`, "", []int{1, 2}},
		{"", `{"a": "b=c"}`, "", map[string]string{"a": "b=c"}},
		{"", "[::1]:80,[a-z]", "", []string{"[::1]:80", "[a-z]"}},
		{"", "[1]", "", []string{"1"}},
		{"", `["a"]`, "", `["a"]`},
		{`flag:",required"`, "a", "", "a"},
		{`default:"1"`, "abc", "-x 2", 2},
		{`default:"1"`, "", "", 1},
		{`default:"1"`, " 0\r\n", "", 0},
		{`default:"1"`, "5", "-x 0", 0},
		{`default:"true"`, "false", "", false},
		{"", " a ", "", " a "},
		{`enum:"a,b"`, " a ", "", "a"},
		{`flag:",count"`, "2", "-x", 1},
		{`env:"-"`, "a", "", ""},
		{`arg:"" env:"APP_X"`, "a", "", "a"},
		{`arg:",optional"`, "a", "", ""},
	} {
		t.Setenv("APP_X", tt.env)
		config, x := holder(reflect.TypeOf(tt.want), tt.tag)
		bind(t, config, flagbind.EnvPrefix("APP")).mustParse(t, tt.line)
		equal(t, x.Interface(), tt.want)
	}
}

func TestVariableNames(t *testing.T) {
	for _, name := range []string{"USER", "APP_DB_HOST", "EXACT", "APP_EXACT", "APP_LIST_ORIGIN", "APP_ORIGIN", "APP_GET_N"} {
		t.Setenv(name, name)
	}
	var config struct {
		User  string
		DB    *database
		Exact string                   `env:"EXACT"`
		List  *struct{ Origin string } `cmd:""`
		Get   *struct{ N int }         `cmd:""`
	}
	f := bind(t, &config, flagbind.EnvPrefix("APP"))
	equal(t, summary(t, f, "list"), "db-host=APP_DB_HOST exact=EXACT origin=APP_LIST_ORIGIN")
	equal(t, config.Get == nil, true)
	equal(t, summary(t, bind(t, &struct{ User string }{}), ""), "")
}

func TestVariableClash(t *testing.T) {
	type Config struct {
		Token     string `flag:",secret"`
		TokenFile string
		DBHost    string
		DB        struct{ Host string } `cmd:""`
	}
	fs, _ := newFlagSet()
	_, err := flagbind.Bind(fs, &Config{}, flagbind.EnvPrefix("APP"))
	wantError(t, err, flagbind.ErrDefinition, "APP_DB_HOST is already read by Config.DBHost")
	equal(t, strings.Contains(err.Error(), "APP_TOKEN_FILE"), false)
}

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

func TestOriginAndSettings(t *testing.T) {
	t.Setenv("APP_DB_HOST", "h")
	var config struct {
		DB    database
		Port  int    `short:"p"`
		Level string `default:"info"`
		Token string `flag:",secret"`
		TLS   *struct{ Cert string }
	}
	f := bind(t, &config, flagbind.EnvPrefix("APP_"))
	f.mustParse(t, "-p 1 -token t")
	equal(t, fmt.Sprint(f.Settings()), "[{db-host h env APP_DB_HOST} {port 1 flag --port} {level info default} {token ******** flag --token}]")
	equal(t, f.Origin(&config.DB.Host), flagbind.Origin{Kind: flagbind.OriginEnv, Name: "APP_DB_HOST"})
	for _, notAField := range []any{nil, config.Port, &config.DB, new(int), (*int)(nil)} {
		equal(t, f.Origin(notAField).String(), "unknown")
	}
}

func TestSecretFile(t *testing.T) {
	path := filepath.Join(progtest.TempDir(t), "token")
	var config struct {
		Token string `flag:",secret" env:"TOKEN"`
	}
	f := bind(t, &config)
	t.Setenv("TOKEN", "")
	t.Setenv("TOKEN_FILE", path)
	wantError(t, f.parse(""), os.ErrNotExist, "env TOKEN_FILE", path)
	for content, want := range map[string]string{"a b\n": "a b", " a\r\n": " a", "a\n\n": "a\n", "a": "a"} {
		equal(t, os.WriteFile(path, []byte(content), 0o600), nil)
		f.mustParse(t, "")
		equal(t, config.Token, want)
	}
	equal(t, f.Origin(&config.Token).String(), "env TOKEN_FILE")
	equal(t, os.Truncate(path, 1<<20+1), nil)
	wantError(t, f.parse(""), flagbind.ErrInvalidValue, "larger than 1 MiB")
	t.Setenv("TOKEN", "t")
	wantError(t, f.parse(""), flagbind.ErrConflict, "both TOKEN and TOKEN_FILE")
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

func TestSourceGivesAListToAValueThatGathers(t *testing.T) {
	var config struct {
		X gather `default:"d"`
	}
	bind(t, &config, flagbind.From(fixed{&flagbind.Entry{List: []string{"a", "b"}}})).mustParse(t, "")
	equal(t, config.X, gather{"a", "b"})

	config.X = nil
	wantError(t, bind(t, &config, flagbind.From(fixed{&flagbind.Entry{List: []string{"a", "b!"}}})).parse(""), errGather)
	equal(t, config.X, gather{"d"})
}

func TestSourceOrder(t *testing.T) {
	a, b, none := fixed{&flagbind.Entry{Text: "a"}}, fixed{&flagbind.Entry{Text: "b"}}, fixed{}
	for i, opts := range [][]flagbind.Option{
		{flagbind.From(a), flagbind.From(b)},
		{flagbind.Fallback(b), flagbind.From(a)},
		{flagbind.From(none), flagbind.Fallback(none), flagbind.Fallback(a), flagbind.Fallback(b)},
	} {
		var config database
		f := bind(t, &config, opts...)
		f.mustParse(t, "")
		equal(t, fmt.Sprint(i, f.Settings()), fmt.Sprint(i, " [{host a vault app}]"))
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
		f := bind(t, &config{})
		f.mustParse(t, line)
		equal(t, f.out.String(), warning)
	}
	wantError(t, bind(t, &config{}).parse("-json -no-tls=false"), flagbind.ErrRequired, "--tls needs --cert")
	wantError(t, bind(t, &config{}).parse("-json -verbose=2 -quiet=full"), flagbind.ErrConflict)
}

func TestEmptySecretFileIsUnset(t *testing.T) {
	var config struct {
		Token string `flag:",secret,required"`
		PIN   int    `flag:",secret" default:"7"`
	}
	for token, pin := range map[string]string{"": "\n", "\n": " \n", "\r\n": ""} {
		t.Setenv("APP_TOKEN_FILE", progtest.WriteFile(t, progtest.TempDir(t), "token", token))
		t.Setenv("APP_PIN_FILE", progtest.WriteFile(t, progtest.TempDir(t), "pin", pin))
		config.PIN = 0
		err := bind(t, &config, flagbind.EnvPrefix("APP")).parse("")
		equal(t, fmt.Sprint(err, config.PIN), "missing required flag --token (or set APP_TOKEN) 7")
	}
}

func TestASecretFileHoweverItIsSaved(t *testing.T) {
	for saved, want := range map[string]string{
		"\ufeffsé\r\n":                      "sé",
		"\xff\xfes\x00\xe9\x00\r\x00\n\x00": "sé",
		"\xfe\xff\x00s\x00\xe9":             "sé",
		"s\x00t\x00\n\x00":                  "st",
		"s\x00\xe9\x9c":                     "s\x00\xe9\x9c", // It is no text.
		"\xff\xfe\x01":                      "\xff\xfe\x01",
	} {
		var config struct {
			Text  string `flag:",secret" env:"A"`
			Bytes []byte `flag:",secret" env:"B"`
		}
		path := progtest.WriteFile(t, progtest.TempDir(t), "secret", saved)
		bind(t, &config, environment("A_FILE="+path, "B_FILE="+path)).mustParse(t, "")
		equal(t, config.Text, want)
		equal(t, string(config.Bytes), strings.TrimSuffix(saved, "\r\n"))
	}
}
