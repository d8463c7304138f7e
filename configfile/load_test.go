package configfile_test

import (
	"errors"
	"fmt"
	"log/slog"
	"math/rand"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/flagbind/flagbind"
	"github.com/flagbind/flagbind/configfile"
	"github.com/flagbind/flagbind/internal/progtest"
	. "github.com/flagbind/flagbind/internal/progtest/bindtest"
)

// gather is a flag.Value that keeps every use, and spoils itself before it fails.
type gather []string

func (g *gather) String() string { return strings.Join(*g, "+") }

func (g *gather) Set(s string) error {
	*g = append(*g, strings.Split(s, "+")...)
	if strings.Contains(s, "!") {
		return errors.New("no exclamation marks")
	}
	return nil
}

type service struct {
	Workers int `default:"2" max:"9"`
	Auth    bool
	Verbose int `flag:",count" default:"1"`
	Tags    []string
	Labels  map[string]int
	Limit   *int
	Seen    *gather
	Own     gather `default:"d"`
	Level   *slog.LevelVar
	TLS     *struct {
		Cert   string
		Key    string `default:"k"`
		Client *struct{ CA string }
	}
	Fail bool

	mu      sync.Mutex
	derived string
}

// Validate changes all it can reach before it decides.
func (s *service) Validate() error {
	s.derived = fmt.Sprint(s.Workers)
	if !s.Fail {
		return nil
	}
	slices.Reverse(s.Tags)
	clear(s.Labels)
	if s.Limit != nil {
		*s.Limit = -1
	}
	return errors.New("told to fail")
}

// A running service has the pointers that it was given before Bind.
type running struct {
	*flagbind.Binding
	config *service
	seen   *gather
	level  *slog.LevelVar
}

func start(t *testing.T, opts ...flagbind.Option) running {
	seen, level := &gather{"pre"}, new(slog.LevelVar)
	config := &service{Seen: seen, Level: level}
	return running{bindQuietly(t, config, append(opts, flagbind.EnvPrefix("SVC"))...), config, seen, level}
}

func (r running) values() string {
	return fmt.Sprint(r.Settings(), *r.seen, r.level, r.config.Seen == r.seen, r.config.Level == r.level, r.config.TLS == nil)
}

// everything adds to values what only an untouched struct has the same.
func (r running) everything() string {
	c := r.config
	return fmt.Sprintf("%s %s %p %p %p %p %v", r.values(), c.derived, c.TLS, c.Limit, c.Tags, c.Labels, c.TLS)
}

// A reload ends up as a fresh start does, or else changes nothing. A second Parse always does the former.
func TestReloadsAndSecondParses(t *testing.T) {
	rng, dir := rand.New(rand.NewSource(1)), progtest.TempDir(t)
	some := func(oneIn int, from ...string) (picked []string) {
		for _, choices := range from {
			if all := strings.Split(choices, "|"); rng.Intn(oneIn) == 0 {
				picked = append(picked, all[rng.Intn(len(all))])
			}
		}
		return picked
	}
	change := func() {
		lines := some(2, "workers: 8|workers: 3", "auth: true", "verbose: true", "tags: [x, y]", "labels: {a: 1}|labels: {b: 2}", "limit: 5",
			"seen: [a, b]|seen: c", "own: [e]|own: f", "level: warn|level: error", "tls: {cert: a}|tls: {key: b}|tls: {client: {ca: c}}")
		lines = append(lines, some(2, "fail: true|fail: true|: [|nokey: 1|fail: maybe")...)
		progtest.WriteFile(t, dir, "svc.yaml", strings.Join(lines, "\n"))
		t.Setenv("SVC_WORKERS", strings.Join(some(4, "4|4|10|x"), ""))
		t.Setenv("SVC_SEEN", strings.Join(some(5, "env|env!"), ""))
	}
	line := func() []string {
		return some(4, "-tags=a,b", "-labels=z=1", "-limit=1", "-seen=s", "-own=o", "-level=debug", "-tls-cert=f", "-verbose")
	}
	failed, succeeded := 0, 0
	for round := 0; round < 150; round++ {
		opts := []flagbind.Option{configfile.Search(dir + "/svc.yaml")}
		if round%3 == 0 {
			opts = append(opts, flagbind.From(peek(func() {})))
		}
		r := start(t, opts...)
		for parses := 0; parses < 3; parses++ {
			change()
			args, fresh := line(), start(t, opts...)
			err := r.Parse(args)
			Equal(t, fmt.Sprint(err, r.values()), fmt.Sprint(fresh.Parse(args), fresh.values()))
			for reloads := 0; err == nil && reloads < 4; reloads++ {
				change()
				before, fresh := r.everything(), start(t, opts...)
				err := r.Resolve()
				Equal(t, fmt.Sprint(err), fmt.Sprint(fresh.Parse(args)))
				if err != nil {
					failed++
					Equal(t, r.everything(), before)
				} else {
					succeeded++
					Equal(t, r.values(), fresh.values())
				}
			}
			if t.Failed() {
				t.Fatalf("round %d, line %q", round, args)
			}
		}
	}
	if failed < 200 || succeeded < 200 {
		t.Errorf("%d reloads failed and %d succeeded: the generator no longer tests much", failed, succeeded)
	}
}

func TestReloadLeavesADroppedStructToItsHolder(t *testing.T) {
	dir := progtest.TempDir(t)
	r := start(t, configfile.Search(progtest.WriteFile(t, dir, "svc.yaml", "tls: {cert: a}")))
	Equal(t, r.Parse(nil), nil)
	held := r.config.TLS
	progtest.WriteFile(t, dir, "svc.yaml", "")
	Equal(t, []any{r.Resolve(), r.config.TLS == nil, held.Cert}, []any{nil, true, "a"})
	progtest.WriteFile(t, dir, "svc.yaml", "tls: {cert: b}")
	Equal(t, []any{r.Resolve(), r.config.TLS.Key, held.Cert}, []any{nil, "k", "a"})
	Equal(t, r.Origin(&r.config.TLS.Cert).Line, 1)
}

func TestFailedReloadLeavesALockAlone(t *testing.T) {
	r := start(t, flagbind.From(peek(func() {})))
	Equal(t, r.Parse(nil), nil)
	r.config.mu.Lock()
	t.Setenv("SVC_FAIL", "true")
	Equal(t, fmt.Sprint(r.Resolve()), "told to fail")
	Equal(t, r.config.mu.TryLock(), false)
}

// peek is a Source that only looks around.
type peek func()

func (peek) Check(*flagbind.CommandInfo) error { return nil }

func (p peek) Load(*flagbind.CommandInfo) ([]flagbind.Entry, bool, error) {
	p()
	return nil, false, nil
}

func TestSourceSeesTheEnvironmentInTheStruct(t *testing.T) {
	var r running
	var saw []int
	r = start(t, flagbind.From(peek(func() { saw = append(saw, r.config.Workers) })))
	t.Setenv("SVC_WORKERS", "3")
	Equal(t, r.Parse(nil), nil)
	t.Setenv("SVC_WORKERS", "10")
	Equal(t, errors.Is(r.Resolve(), flagbind.ErrInvalidValue), true)
	Equal(t, append(saw, r.config.Workers), []int{3, 10, 3})
}
