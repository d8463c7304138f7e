package state_test

import (
	"reflect"
	"sync"
	"testing"

	"github.com/flagbind/flagbind/internal/model"
	"github.com/flagbind/flagbind/internal/state"
)

type tls struct{ Cert string }

type config struct {
	TLS     *tls
	derived int
	mu      sync.Mutex
}

// instance returns an Instance of c, and the models of c and of its TLS.
func instance(c *config) (in *state.Instance, root, inner *model.Struct) {
	v := reflect.ValueOf(c).Elem()
	root = model.NewStruct(v.Type(), model.Scope{})
	model.NewProgram(root)
	sf := v.Type().Field(0)
	inner = root.AddChild(&sf, nil)
	inner.Optional = true

	in = new(state.Instance)
	root.ID = in.Add(v)
	inner.ID = in.Add(reflect.ValueOf(new(tls)).Elem())
	return in, root, inner
}

func TestStandIn(t *testing.T) {
	var c config
	in, root, s := instance(&c)
	in.Struct(s).Field(0).SetString("a")
	if c.TLS != nil || in.Present(s) || s.Path() != "config.TLS" {
		t.Fatalf("before Attach: %v at %s", c.TLS, s.Path())
	}

	in.Attach(s)
	held := c.TLS
	used := state.Used{}
	used.Add(s)
	if renewed := in.Prune(root, used); renewed != nil || c.TLS != held {
		t.Fatal("a struct in use was dropped")
	}

	renewed := in.Prune(root, state.Used{})
	if c.TLS != nil || held.Cert != "a" || len(renewed) != 1 || renewed[0] != s || !in.Struct(s).IsZero() {
		t.Errorf("after Prune: %v, and the old struct has %v", c.TLS, held)
	}
}

func TestSnapshot(t *testing.T) {
	c := config{derived: 1}
	in, root, s := instance(&c)
	in.Attach(s)
	held := c.TLS
	snapshot := in.Snapshot(root.Command)

	c.derived = 2
	c.TLS.Cert = "b"
	c.mu.Lock()
	in.Prune(root, state.Used{})
	snapshot.Restore()

	if c.TLS != held || held.Cert != "" || c.derived != 1 || in.Pointer(s) != any(held) || c.mu.TryLock() {
		t.Errorf("got %+v", &c)
	}
}
