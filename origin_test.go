package flagbind_test

import (
	"fmt"
	"testing"

	"github.com/flagbind/flagbind"
	. "github.com/flagbind/flagbind/internal/progtest/bindtest"
)

func TestOriginAndSettings(t *testing.T) {
	t.Setenv("APP_DB_HOST", "h")
	var config struct {
		DB    database
		Port  int    `short:"p"`
		Level string `default:"info"`
		Token string `flag:",secret"`
		TLS   *struct{ Cert string }
	}
	f := Bind(t, &config, flagbind.EnvPrefix("APP_"))
	f.MustParse(t, "-p 1 -token t")
	Equal(t, fmt.Sprint(f.Settings()), "[{db-host h env APP_DB_HOST} {port 1 flag --port} {level info default} {token ******** flag --token}]")
	Equal(t, f.Origin(&config.DB.Host), flagbind.Origin{Kind: flagbind.OriginEnv, Name: "APP_DB_HOST"})
	for _, notAField := range []any{nil, config.Port, &config.DB, new(int), (*int)(nil)} {
		Equal(t, f.Origin(notAField).String(), "unknown")
	}
}
