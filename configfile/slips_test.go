package configfile_test

import (
	"flag"
	"strings"
	"testing"

	"github.com/flagbind/flagbind"
	"github.com/flagbind/flagbind/configfile"
	"github.com/flagbind/flagbind/internal/progtest"
	. "github.com/flagbind/flagbind/internal/progtest/bindtest"
)

type operated struct {
	Color   bool `flag:",negatable"`
	Workers int
	TLS     struct {
		Cert   string
		Verify bool
		Resume bool `flag:",negatable"`
	}
	Metrics struct{ Enabled bool }
	Web     struct{ Host string } `flag:"http"`
	DB      struct {
		Host string
		Pool struct{ Size int }
	}
	Ups   []struct{ Name, URL string }
	Pools map[string]struct{ Size int }
	Serve *struct {
		Port  int
		Token string `flag:",secret"`
	} `cmd:",default"`
}

// firstMessage returns the first line that a program prints, less its name and the directory of its file.
func firstMessage(t *testing.T, line, fileName, file string) string {
	dir := progtest.TempDir(t)
	var out strings.Builder
	fs := flag.NewFlagSet("tool", flag.ContinueOnError)
	b := flagbind.MustBind(fs, &operated{}, flagbind.EnvPrefix("APP"), flagbind.Output(&out, &out),
		configfile.Search(progtest.WriteFile(t, dir, fileName, file)))
	_ = b.Parse(strings.Fields(line))

	first, _, _ := strings.Cut(out.String(), "\n")
	_, message, _ := strings.Cut(first, ": ")
	return strings.Replace(strings.Replace(message, dir, "", 1), `\`+fileName, "/"+fileName, 1)
}

func TestAFlagWithNoInsideIsToldHowToTurnOff(t *testing.T) {
	for line, want := range map[string]string{
		"--tls-no-verify": "unknown flag --tls-no-verify (to turn --tls-verify off, write --tls-verify=false)",
		"--tls-no-resume": "unknown flag --tls-no-resume (to turn --tls-resume off, write --no-tls-resume)",
		"--tls-noverify":  "unknown flag --tls-noverify",
		"--tls-no-cert":   "unknown flag --tls-no-cert",
	} {
		Equal(t, firstMessage(t, line, "a.yaml", ""), want)
	}
	Equal(t, firstMessage(t, "", "a.yaml", "tls-no-verify: true"), `/a.yaml:1: unknown key "tls-no-verify"`)
}

func TestAVariableFromAnotherHabitGetsAWarning(t *testing.T) {
	for name, want := range map[string]string{
		"APP_TLS_CERT_FILE": ": only a secret has one with _FILE (did you mean APP_TLS_CERT?)",
		"APP_PORT":          " (did you mean APP_SERVE_PORT?)",
		"APP_TOKEN_FILE":    " (did you mean APP_SERVE_TOKEN_FILE?)",
		"APP_NO_COLOR":      " (to turn --color off, set APP_COLOR=false)",
		"APP_TLS_NO_VERIFY": " (to turn --tls-verify off, set APP_TLS_VERIFY=false)",
		"APP_UPS_0_NAME":    ": APP_UPS sets --ups as a whole, so put all of it there (a variable for a part works only if the program gives it the option merge)",
	} {
		t.Run(name, func(t *testing.T) {
			Equal(t, firstMessage(t, "", ".env", name+"=1"), "warning: /.env:1: no setting reads the variable "+name+want)
			t.Setenv(name, "1")
			Equal(t, firstMessage(t, "", "a.yaml", ""), "warning: no setting reads the variable "+name+want)
		})
	}

	t.Setenv("APP_HOST", "h")
	t.Setenv("APP_NO_COLOR", "1")
	t.Setenv("APP_COLOR", "false")
	t.Setenv("APP_PORT", "tcp://10.0.0.1:80")
	Equal(t, firstMessage(t, "", "a.yaml", ""), "")
}

func TestAServiceLinkOfKubernetesIsExplained(t *testing.T) {
	t.Setenv("APP_SERVE_PORT", "tcp://10.0.0.1:80")
	Equal(t, firstMessage(t, "", "a.yaml", ""), `invalid value "tcp://10.0.0.1:80" for --port (env APP_SERVE_PORT): `+
		`want an integer (Kubernetes sets this for a Service named "app-serve": `+
		`set APP_SERVE_PORT yourself, or put enableServiceLinks: false in the pod's spec)`)
}

func TestAKeyIsSentOnlyWhereAnIndentCouldLead(t *testing.T) {
	const question = ": is it indented or placed wrongly?)"
	for file, want := range map[string]string{
		"tls: {enabled: false}": `unknown key "enabled" under "tls"`,
		"host: h":               `unknown key "host" (it belongs under "http" or "db"` + question,
		"db: {size: 1}":         `unknown key "size" under "db" (it belongs under "db.pool"` + question,
		"db: {pool: {host: h}}": `unknown key "host" under "db.pool" (it belongs under "db"` + question,
		"metrics: {workers: 1}": `unknown key "workers" under "metrics" (it belongs at the top level` + question,
	} {
		Equal(t, firstMessage(t, "", "a.yaml", file), "/a.yaml:1: "+want)
	}
}

func TestAStructThatGetsOneWordNamesItsKeys(t *testing.T) {
	Equal(t, firstMessage(t, "--ups http://a", "a.yaml", ""),
		`invalid value "http://a" for --ups: item 1 is not key=value, where key is name or url`)
	Equal(t, firstMessage(t, "--pools 3", "a.yaml", ""),
		`invalid value "3" for --pools: item 1 is not key=value, where key is a name, a dot and size`)
}
