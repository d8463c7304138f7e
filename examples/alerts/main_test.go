package main

import (
	"testing"

	"github.com/flagbind/flagbind/internal/progtest"
)

func TestAlerts(t *testing.T) {
	got := progtest.Build(t, ".").Output(t, "--config", "alerts.json", "--level", "warn")
	want := "every 30s, from level warn (flag --level):\n  mail to ops@example.com\n  post to https://example.com/hook\n"
	if got != want {
		t.Errorf("got:\n%s", got)
	}
}
