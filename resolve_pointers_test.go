package flagbind_test

import (
	"errors"
	"fmt"
	"log/slog"
	"testing"

	"github.com/flagbind/flagbind"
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
		err := bind(t, &c, flagbind.EnvPrefix("APP"), environment(tt.env...)).parse(tt.line)
		if c.Level != live || live.Level() != tt.want {
			t.Errorf("%q %q: got %v after %v", tt.line, tt.env, live.Level(), err)
		}
	}
	close(stop)
	equal(t, <-sawRefused, false)
}

func TestASharedPointerGetsItsFlagOnceResolveSucceeds(t *testing.T) {
	live := new(slog.LevelVar)
	port := "x"
	lookup := func(name string) (string, bool) { return port, name == "APP_PORT" }
	b := bind(t, &logged{Level: live}, flagbind.EnvPrefix("APP"), flagbind.LookupEnv(lookup))
	wantError(t, b.parse("--level debug"), flagbind.ErrInvalidValue, "APP_PORT")

	port = "1"
	equal(t, b.Resolve(), nil)
	equal(t, live.Level(), slog.LevelDebug)

	b.mustParse(t, "")
	equal(t, live.Level(), slog.LevelInfo)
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
	b := bind(t, &c, flagbind.EnvPrefix("APP"), flagbind.LookupEnv(lookup))
	b.mustParse(t, "")
	fail = "true"
	equal(t, fmt.Sprint(b.Resolve()), "refused")
	equal(t, fmt.Sprint(c), before)
}
