package state_test

import (
	"encoding/json"
	"errors"
	"fmt"
	"log/slog"
	"strings"
	"testing"

	"github.com/flagbind/flagbind"
	. "github.com/flagbind/flagbind/internal/progtest/bindtest"
)

type logged struct {
	Level *slog.LevelVar
	Port  int
}

func (l *logged) Validate() error {
	if l.Level.Level() == slog.LevelError {
		return errors.New("too quiet")
	}
	return nil
}

// The reader is for the race detector as well.
func TestASharedPointerIsWrittenOnlyOnSuccess(t *testing.T) {
	live := new(slog.LevelVar)
	stop, sawRefused := make(chan struct{}), make(chan bool)
	go func() {
		for saw := false; ; {
			level := live.Level()
			saw = saw || level != slog.LevelInfo && level != slog.LevelWarn
			select {
			case <-stop:
				sawRefused <- saw
				return
			default:
			}
		}
	}()

	for _, tt := range []struct {
		line string
		env  []string
		want slog.Level
	}{
		{"", []string{"APP_LEVEL=debug", "APP_PORT=x"}, slog.LevelInfo},
		{"--level debug --port x", nil, slog.LevelInfo},
		{"", []string{"APP_LEVEL=error"}, slog.LevelInfo},
		{"", []string{"APP_LEVEL=warn"}, slog.LevelWarn},
		{"--level debug --level info", nil, slog.LevelInfo},
	} {
		c := logged{Level: live}
		err := Bind(t, &c, flagbind.EnvPrefix("APP"), Environment(tt.env...)).ParseLine(tt.line)
		if c.Level != live || live.Level() != tt.want {
			t.Errorf("%q %q: got %v after %v", tt.line, tt.env, live.Level(), err)
		}
	}
	close(stop)
	Equal(t, <-sawRefused, false)
}

func TestASharedPointerGetsItsFlagOnceResolveSucceeds(t *testing.T) {
	live := new(slog.LevelVar)
	port := "x"
	lookup := func(name string) (string, bool) { return port, name == "APP_PORT" }
	b := Bind(t, &logged{Level: live}, flagbind.EnvPrefix("APP"), flagbind.LookupEnv(lookup))
	WantError(t, b.ParseLine("--level debug"), flagbind.ErrInvalidValue, "APP_PORT")

	port = "1"
	Equal(t, b.Resolve(), nil)
	Equal(t, live.Level(), slog.LevelDebug)

	b.MustParse(t, "")
	Equal(t, live.Level(), slog.LevelInfo)
}

type meddler struct {
	Rules []struct {
		Labels map[string]string
		Tags   []string
	}
	Extra map[string]any
	Fail  bool
}

func (m *meddler) Validate() error {
	if !m.Fail {
		return nil
	}
	m.Rules[0].Labels["k"] = "changed"
	m.Rules[0].Tags[0] = "changed"
	m.Extra["list"].([]any)[0].(map[string]any)["k"] = "changed"
	return errors.New("refused")
}

func TestAFailedReloadUndoesChangesInsideElements(t *testing.T) {
	c := meddler{Extra: map[string]any{"list": []any{map[string]any{"k": "v"}}}}
	c.Rules = append(c.Rules, struct {
		Labels map[string]string
		Tags   []string
	}{map[string]string{"k": "v"}, []string{"a"}})
	before := fmt.Sprint(c)

	fail := "false"
	lookup := func(name string) (string, bool) { return fail, name == "APP_FAIL" }
	b := Bind(t, &c, flagbind.EnvPrefix("APP"), flagbind.LookupEnv(lookup))
	b.MustParse(t, "")
	fail = "true"
	Equal(t, fmt.Sprint(b.Resolve()), "refused")
	Equal(t, fmt.Sprint(c), before)
}

type lateTLS struct {
	Cert, Key string
	Verify    bool `default:"true"`
	Limits    struct{ Low, High int }
	Client    *struct {
		Name, Host string
		Port       int `default:"80"`
	}
	Pool *struct{ Size, Idle int } `default:"{}"`
}

// eachWayToParse calls test with a way to register a config's flags, which returns a way to parse a line.
func eachWayToParse(t *testing.T, test func(t *testing.T, register func(config any) func(line string))) {
	for _, way := range []string{"Define", "fs.Parse", "Parse"} {
		way := way
		t.Run(way, func(t *testing.T) {
			test(t, func(config any) func(string) {
				if way == "Define" {
					fs, _ := MustDefine(t, config)
					return func(line string) { Equal(t, fs.Parse(strings.Fields(line)), nil) }
				}
				f := Bind(t, config)
				if way == "Parse" {
					return func(line string) { f.MustParse(t, line) }
				}
				return func(line string) { Equal(t, f.FlagSet.Parse(strings.Fields(line)), nil) }
			})
		})
	}
}

func TestASectionThatIsFilledAfterTheCall(t *testing.T) {
	eachWayToParse(t, func(t *testing.T, register func(any) func(string)) {
		for _, tt := range []struct{ file, line, want string }{
			{`{"cert": "c", "key": "old"}`, "", "c old false {0 0} <nil> <nil>"},
			{`{"cert": "c", "key": "old"}`, "-tls-key k", "c k false {0 0} <nil> <nil>"},
			{`{"limits": {"low": 1}}`, "-tls-limits-high 2", "  false {1 2} <nil> <nil>"},
			{`{"client": {"name": "n"}}`, "-tls-client-host h", "  false {0 0} &{n h 0} <nil>"},
			{`{"cert": "c"}`, "-tls-client-host h", "c  false {0 0} &{ h 80} <nil>"},
			{`{"cert": "c"}`, "-tls-pool-size 1", "c  false {0 0} <nil> &{1 0}"},
			{`{"pool": {"idle": 2}}`, "-tls-pool-size 1", "  false {0 0} <nil> &{1 2}"},
		} {
			var config struct{ TLS *lateTLS }
			parse := register(&config)
			Equal(t, json.Unmarshal([]byte(tt.file), &config.TLS), nil)
			tls := config.TLS
			parse(tt.line)
			Equal(t, config.TLS == tls, true)
			Equal(t, fmt.Sprintln(tls.Cert, tls.Key, tls.Verify, tls.Limits, tls.Client, tls.Pool), tt.want+"\n")
		}
	})
}

func TestOneStructOnTwoFlagSets(t *testing.T) {
	eachWayToParse(t, func(t *testing.T, register func(any) func(string)) {
		var config struct{ TLS *lateTLS }
		first, second, third := register(&config), register(&config), register(&config)
		first("-tls-cert c -tls-verify=false -tls-client-name n")
		second("-tls-key k -tls-client-host h")
		third("")
		Equal(t, fmt.Sprintln(config.TLS.Cert, config.TLS.Key, config.TLS.Verify, config.TLS.Client), "c k false &{n h 80}\n")
	})
}

func TestVariablesAndCommandsKeepWhatIsFilledAfterBind(t *testing.T) {
	var config struct {
		TLS   *lateTLS
		Serve *struct{ Port, Workers int } `cmd:""`
	}
	f := Bind(t, &config, flagbind.EnvPrefix("APP"), Environment("APP_TLS_KEY=k"))
	Equal(t, json.Unmarshal([]byte(`{"tls": {"cert": "c"}, "serve": {"port": 1}}`), &config), nil)
	for i := 0; i < 2; i++ {
		f.MustParse(t, "serve -workers 2")
		Equal(t, fmt.Sprintln(config.TLS.Cert, config.TLS.Key, config.Serve), "c k &{1 2}\n")
		Equal(t, f.Origin(&config.TLS.Key).Name, "APP_TLS_KEY")
	}
}

// A mirrored uses its primary as the replica, unless it has one.
type mirrored struct{ Primary, Replica *struct{ Host string } }

func (m *mirrored) Validate() error {
	if m.Replica == nil {
		m.Replica = m.Primary
	}
	return nil
}

func TestWhatValidateAssignsGivesWay(t *testing.T) {
	var config mirrored
	f := Bind(t, &config)
	f.MustParse(t, "-primary-host a")
	f.MustParse(t, "-primary-host b -replica-host c")
	Equal(t, config.Primary.Host+config.Replica.Host, "bc")
}

type reloading struct {
	TLS  *lateTLS
	Port int
}

// afterParse returns a program that has been parsed with no input, and then has assigned its section.
func afterParse(t *testing.T, line string, tls *lateTLS) (*reloading, Fixture, map[string]string) {
	env := map[string]string{}
	lookup := func(name string) (string, bool) { return env[name], env[name] != "" }
	config := new(reloading)
	f := Bind(t, config, flagbind.EnvPrefix("APP"), flagbind.LookupEnv(lookup))
	f.MustParse(t, line)
	config.TLS = tls
	return config, f, env
}

func TestASectionThatIsAssignedAfterALoadGetsItsDefaults(t *testing.T) {
	for _, idleReloads := range []int{0, 2} {
		for _, key := range []string{"", "own"} {
			tls := &lateTLS{Key: key}
			config, f, env := afterParse(t, "", tls)
			for i := 0; i < idleReloads; i++ {
				Equal(t, f.Resolve(), nil)
				Contains(t, fmt.Sprint(f.Settings()), "{tls-verify false default}")
			}

			env["APP_TLS_CERT"] = "a"
			env["APP_PORT"] = "x"
			WantError(t, f.Resolve(), flagbind.ErrInvalidValue)
			Equal(t, *tls, lateTLS{Key: key})

			delete(env, "APP_PORT")
			Equal(t, f.Resolve(), nil)
			Equal(t, fmt.Sprintln(tls.Cert, tls.Key, tls.Verify, tls.Pool), "a "+key+" true &{0 0}\n")

			delete(env, "APP_TLS_CERT")
			Equal(t, f.Resolve(), nil)
			Equal(t, config.TLS == tls, true)
			Equal(t, fmt.Sprintln(tls.Cert, tls.Key, tls.Verify), " "+key+" true\n")
		}
	}
}

func TestASecondParseBesideAnAssignedSection(t *testing.T) {
	config, f, _ := afterParse(t, "", &lateTLS{})
	f.MustParse(t, "-tls-key= -tls-cert a")
	Equal(t, fmt.Sprintln(config.TLS.Cert, config.TLS.Verify), "a true\n")

	config, f, _ = afterParse(t, "", &lateTLS{Key: "from a file"})
	f.MustParse(t, "-tls-cert a")
	Equal(t, f.Resolve(), nil)
	Equal(t, fmt.Sprintln(config.TLS.Cert, config.TLS.Key, config.TLS.Verify), "a from a file false\n")

	config, f, env := afterParse(t, "-tls-cert a", &lateTLS{Cert: "a"}) // It is a copy.
	env["APP_TLS_KEY"] = "k"
	Equal(t, f.Resolve(), nil)
	Equal(t, config.TLS.Cert+config.TLS.Key, "ak")
}
