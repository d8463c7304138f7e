package scope_test

import (
	"reflect"
	"sync"
	"testing"

	"github.com/flagbind/flagbind/internal/scope"
)

type tls struct{ Cert string }

type config struct {
	TLS     *tls
	derived int
	mu      sync.Mutex
}

func enter(t *testing.T, config any) (root, first *scope.Scope) {
	root = scope.New(reflect.ValueOf(config).Elem())
	sf := root.Value.Type().Field(0)
	first, err := root.Enter(&sf, false)
	if err != nil {
		t.Fatal(err)
	}
	return root, first
}

func TestStandIn(t *testing.T) {
	var c config
	root, s := enter(t, &c)
	s.Value.Field(0).SetString("a")
	if c.TLS != nil || s.Present() || s.Path() != "config.TLS" {
		t.Fatalf("before Attach: %v at %s", c.TLS, s.Path())
	}
	s.Attach()
	held, used, renewed := c.TLS, scope.Set{}, scope.Set{}
	used.Add(s)
	if root.Prune(used, renewed); c.TLS != held || len(renewed) != 0 {
		t.Fatal("a struct in use was dropped")
	}
	if root.Prune(scope.Set{}, renewed); c.TLS != nil || held.Cert != "a" || !renewed[s] || !s.Value.IsZero() {
		t.Errorf("after Prune: %v, and the old struct has %v", c.TLS, held)
	}
}

func TestSave(t *testing.T) {
	c := config{derived: 1}
	root, s := enter(t, &c)
	s.Attach()
	held := c.TLS
	restore := root.Save(nil)
	c.derived, c.TLS.Cert = 2, "b"
	c.mu.Lock()
	root.Prune(scope.Set{}, scope.Set{})
	restore()
	if c.TLS != held || held.Cert != "" || c.derived != 1 || s.Pointer() != any(held) || c.mu.TryLock() {
		t.Errorf("got %+v", &c)
	}
}
