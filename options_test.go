package flagbind_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/flagbind/flagbind"
	"github.com/flagbind/flagbind/configfile"
	"github.com/flagbind/flagbind/internal/progtest"
)

type dottedConfig struct {
	Server struct {
		HTTPPort int    `aliases:"web-port"`
		CertFile string `flag:"cert" requires:"key"`
		Key      string
	}
}

func TestSeparators(t *testing.T) {
	for want, opts := range map[string][]flagbind.Option{
		"server.cert server.http-port server.key server.web-port":         {flagbind.Separators(".", "-")},
		"a_server_cert a_server_http_port a_server_key a_server_web-port": {flagbind.Prefix("a"), flagbind.Separators("_", "_")},
		"server-cert server-httpport server-key server-web-port":          {flagbind.Separators("-", "")},
	} {
		equal(t, strings.Join(flagNames(bind(t, &dottedConfig{}, opts...).fs.VisitAll), " "), want)
	}

	t.Setenv("APP_SERVER_HTTP_PORT", "1")
	file := progtest.WriteFile(t, t.TempDir(), "a.yaml", "server: {cert: c}")
	f := bind(t, &dottedConfig{}, flagbind.Separators(".", "-"), flagbind.EnvPrefix("APP"), configfile.Search(file))
	equal(t, summary(t, f, "--server.key k"), "server.http-port=1 server.cert=c server.key=k")
	wantError(t, f.parse(""), flagbind.ErrRequired, "needs --server.key")

	for _, seps := range [][2]string{{"=", "-"}, {".", " "}, {"", "-"}, {"x", "-"}, {".", ","}} {
		fs, _ := newFlagSet()
		_, err := flagbind.Bind(fs, &dottedConfig{}, flagbind.Separators(seps[0], seps[1]))
		wantError(t, err, flagbind.ErrDefinition, fmt.Sprintf("illegal Separators(%q, %q)", seps[0], seps[1]))
		equal(t, flagNames(fs.VisitAll), []string(nil))
	}
}
