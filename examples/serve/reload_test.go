//go:build unix

package main

import (
	"bufio"
	"io"
	"net/http"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/flagbind/flagbind/internal/progtest"
)

func TestReload(t *testing.T) {
	if (progtest.Program{Path: "go"}).Output(t, "env", "CGO_ENABLED") == "1\n" {
		t.Setenv("GOFLAGS", "-race -buildvcs=false")
	}
	home, dir := t.TempDir(), t.TempDir()
	progtest.WriteFile(t, dir, "one/a.txt", "one")
	progtest.WriteFile(t, dir, "two/a.txt", "two")
	progtest.WriteFile(t, home, ".config/serve/serve.yaml", "token: t\nlisten: {port: 0}\nmounts: [{path: /m, dir: one, access: public}]")
	p := progtest.Build(t, ".").With("HOME="+home, "GORACE=halt_on_error=1")
	p.Dir = dir
	cmd := p.Command()
	out, err := cmd.StdoutPipe()
	if cmd.Stderr = cmd.Stdout; err != nil || cmd.Start() != nil {
		t.Fatal("cannot start the server", err)
	}
	defer func() { _, _ = cmd.Process.Kill(), cmd.Wait() }()
	defer time.AfterFunc(time.Minute, func() { _ = cmd.Process.Kill() }).Stop()
	lines := bufio.NewScanner(out)
	await := func(want string) string {
		var seen []string
		for lines.Scan() {
			if seen = append(seen, lines.Text()); strings.Contains(lines.Text(), want) {
				return strings.Join(seen, "\n")
			}
		}
		t.Fatalf("no %q in:\n%s", want, strings.Join(seen, "\n"))
		return ""
	}
	_, port, _ := strings.Cut(await("serving"), " on http://127.0.0.1:")
	get := func() string {
		resp, err := http.Get("http://127.0.0.1:" + port + "/m/a.txt")
		if err != nil {
			return err.Error()
		}
		defer resp.Body.Close()
		body, _ := io.ReadAll(resp.Body)
		return string(body)
	}

	for _, step := range []struct{ dropIn, log, why, want string }{
		{"mounts: [{path: /m/, dir: two, access: public}]", "reloaded", "", "two"},
		{"mounts: [{path: /m, dir: one", "keeping the old", "invalid YAML", "two"},
		{"mounts:\n- {path: /m, dir: three}", "keeping the old", "10.yaml:2): stat three", "two"},
		{"listen: {port: 1}", "keeping the old", "needs a restart", "two"},
		{"mounts: [{path: /m, dir: two}]", "reloaded", "", "a bearer token is needed\n"},
		{"", "reloaded", "", "one"},
	} {
		busy := make(chan bool)
		go func() { // requests overlap the reload
			defer close(busy)
			for i := 0; i < 20; i++ {
				get()
			}
		}()
		progtest.WriteFile(t, home, ".config/serve/serve.d/10.yaml", step.dropIn)
		if err := cmd.Process.Signal(syscall.SIGHUP); err != nil {
			t.Fatal(err)
		}
		if log, got := await(step.log), get(); !strings.Contains(log, step.why) || got != step.want {
			t.Errorf("%s: got %q, after:\n%s", step.dropIn, got, log)
		}
		<-busy
	}
}
