package main

import (
	"bufio"
	"io"
	"net/http"
	"strings"
	"testing"

	"github.com/flagbind/flagbind/internal/progtest"
)

func TestSettings(t *testing.T) {
	p := progtest.Build(t, ".")
	got := p.With("SERVE_CONFIG=serve.yaml", "SERVE_TOKEN=hunter2").Output(t, "--print-config", "-p", "81")
	want := `root            "."                                 default
config          "serve.yaml"                        env SERVE_CONFIG
print-config    "true"                              flag --print-config
token           "********"                          env SERVE_TOKEN
header          "Cache-Control=no-cache, no-store"  file serve.yaml:5
listen-addr     "127.0.0.1"                         default
listen-port     "81"                                flag --listen-port
listen-timeout  "1m"                                file serve.yaml:4
`
	if got != want {
		t.Errorf("got\n%swant\n%s", got, want)
	}
	for line, want := range map[string]string{
		"-p 70000":                "want 0 to 65535",
		"--listen-addr 192.0.2.1": "SERVE_TOKEN is needed",
		"--token=t":               "set SERVE_TOKEN",
		"main.go":                 "main.go is not a directory",
		"-c nothing.toml":         "config file nothing.toml: ",
	} {
		p.Expect(t, "--print-config "+line, progtest.Result{Status: 2, Stderr: want})
	}
	empty := progtest.WriteFile(t, t.TempDir(), "a.yaml", `token: ""`)
	p.With("SERVE_CONFIG="+empty).Expect(t, "--print-config", progtest.Result{Status: 2, Stderr: "the token is empty"})
}

func TestServes(t *testing.T) {
	dir := t.TempDir()
	progtest.WriteFile(t, dir, "a.txt", "hello")
	env := progtest.WriteFile(t, dir, ".env", "SERVE_TOKEN='pa$$'\nSERVE_HEADER=X-Test=1\n")
	cmd := progtest.Build(t, ".").Command("-p", "0", "-c", env, dir)
	out, err := cmd.StdoutPipe()
	if err != nil || cmd.Start() != nil {
		t.Fatal("cannot start the server", err)
	}
	defer func() { _, _ = cmd.Process.Kill(), cmd.Wait() }()
	line, _ := bufio.NewReader(out).ReadString('\n')
	_, port, ok := strings.Cut(strings.TrimSpace(line), " on http://127.0.0.1:")
	if !ok {
		t.Fatalf("the server said %q", line)
	}
	for _, tt := range []struct{ path, token, want string }{
		{"/a.txt", "pa$$", "hello"},
		{"/a.txt", "wrong", "a bearer token is needed\n"},
		{"/.env", "pa$$", "404 page not found\n"},
	} {
		req, _ := http.NewRequest("GET", "http://127.0.0.1:"+port+tt.path, nil)
		req.Header.Set("Authorization", "Bearer "+tt.token)
		resp, err := http.DefaultClient.Do(req)
		if err != nil {
			t.Fatal(err)
		}
		body, _ := io.ReadAll(resp.Body)
		resp.Body.Close()
		if string(body) != tt.want || resp.Header.Get("X-Test") != "1" {
			t.Errorf("%+v: got %q with %v", tt, body, resp.Header)
		}
	}
}

func TestSampleLoadsBack(t *testing.T) {
	p := progtest.Build(t, ".")
	for _, format := range []string{"yaml", "toml", "json", "ini", "env"} {
		path := progtest.WriteFile(t, t.TempDir(), "serve."+format, p.Output(t, "--print-sample", format))
		if got := p.Output(t, "--print-config", "-c", path); strings.Contains(got, " file ") || !strings.Contains(got, `"8080"`) {
			t.Errorf("%s changes a setting:\n%s", format, got)
		}
	}
}

func TestDumpOfMergedHeaders(t *testing.T) {
	got := progtest.Build(t, ".").With("HOME="+t.TempDir()).Output(t, "-c", "serve.yaml", "--header", "X=1", "--dump-config", "toml")
	if want := `header = {Cache-Control = "no-cache, no-store", X = "1"}`; !strings.Contains(got, want) {
		t.Errorf("got:\n%s", got)
	}
}
