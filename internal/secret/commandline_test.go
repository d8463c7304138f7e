package secret_test

import (
	"strings"
	"testing"

	"github.com/flagbind/flagbind/internal/argv"
	"github.com/flagbind/flagbind/internal/secret"
)

// A command has the flags -v and -a, which stand alone, and -p and -port.
type command struct{ argv.Command }

func (command) ListedFlags() []string { return []string{"v", "a", "p", "port"} }

func (command) Flag(name string) (argv.Flag, bool) {
	alone := name == "v" || name == "a"
	return argv.Flag{Alone: alone}, alone || name == "p" || name == "port"
}

var redactor = secret.Redactor{Command: command{}, Secrets: []string{"t", "token", "APP_TOKEN"}}

func TestRedact(t *testing.T) {
	for word, want := range map[string]string{
		"-vtS": "-vt...", "--token=S": "--token...", "--tokenS": "--token...", "--tokn=S": "--tokn...", "--tS3": "--t...",
		"app_token=S": "app_token...", "80 --token S": "80 --token...",
		"--token": "--token", "token": "token", "-xt1": "-xt1", "--timeout=1": "--timeout=1", "t=1": "t=1",
		"-timeout=1": "-timeout=1", "--tls13=on": "--tls13=on", "-tabc==": "-t...",
	} {
		if got := redactor.Redact(word); got != want {
			t.Errorf("%q: got %q, want %q", word, got, want)
		}
	}
}

func TestRisk(t *testing.T) {
	for before, want := range map[string]secret.Risk{
		"-p --token": secret.Likely, "-p -vt": secret.Likely, "--token=": secret.Likely, "--token =": secret.Likely, "-p –tokn": secret.Likely,
		"--token a": secret.Possible, "--token=a b": secret.Possible, "--token -a": secret.Possible,
		"": secret.Safe, "t": secret.Safe, "--token a -v": secret.Safe, "--token a -p 1": secret.Safe,
	} {
		if got := redactor.Risk(strings.Fields(before)); got != want {
			t.Errorf("%q: got %d, want %d", before, got, want)
		}
	}
}
