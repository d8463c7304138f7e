package flagbind_test

import (
	"reflect"
	"testing"

	"github.com/flagbind/flagbind"
	"github.com/flagbind/flagbind/internal/progtest"
)

func TestEnvTagOnAStruct(t *testing.T) {
	type tls struct {
		Cert string `env:"CERT,CRT"`
		Mode string
	}
	var config struct {
		Web tls `env:"SSL"`
		DB  struct {
			TLS *tls `env:"TLS_"`
		} `env:"DB"`
		Off tls `env:"-"`
	}
	f := bind(t, &config, flagbind.EnvPrefix("APP"), environment("CERT=x", "SSL_CERT=a", "DB_TLS_CRT=b", "APP_WEB_MODE=c", "APP_OFF_MODE=x"))
	equal(t, summary(t, f, ""), "web-cert=a web-mode=c db-tls-cert=b")
	contains(t, f.Usage(), "[$DB_TLS_CERT, $DB_TLS_CRT]")
}

func TestFirstVariableThatIsSet(t *testing.T) {
	file := progtest.WriteFile(t, progtest.TempDir(t), "token", "from-file\n")
	for _, tt := range []struct {
		tag  string
		env  []string
		want string
	}{
		{`env:"NEW,OLD"`, []string{"NEW=a", "OLD=b"}, "a env NEW"},
		{`env:"NEW, OLD"`, []string{"NEW=", "OLD=b"}, "b env OLD"},
		{`env:"NEW,OLD" flag:",secret"`, []string{"OLD_FILE=" + file}, "from-file env OLD_FILE"},
		{`env:"NEW,OLD" flag:",emptyenv" default:"d"`, []string{"NEW=", "OLD=b"}, " env NEW"},
		{`env:"NEW" flag:",emptyenv" default:"d"`, nil, "d default"},
	} {
		config, x := holder(reflect.TypeOf(""), tt.tag)
		f := bind(t, config, environment(tt.env...))
		f.mustParse(t, "")
		equal(t, x.String()+" "+f.Origin(x.Addr().Interface()).String(), tt.want)
	}
}

func TestDeclaredFieldBeatsASecretsFileVariable(t *testing.T) {
	var config struct {
		Token     string `flag:",secret"`
		TokenFile string
	}
	f := bind(t, &config, flagbind.EnvPrefix("APP"), environment("APP_TOKEN=a", "APP_TOKEN_FILE=no-such-file"))
	f.mustParse(t, "")
	equal(t, []string{config.Token, config.TokenFile}, []string{"a", "no-such-file"})
	contains(t, f.Usage(), "[$APP_TOKEN]")
}

func TestWrongEnvTags(t *testing.T) {
	for _, tt := range []struct {
		value     any
		tag, want string
	}{
		{0, `env:"A,"`, "several with commas"},
		{0, `env:"A,-"`, "several with commas"},
		{0, `env:"-" flag:",emptyenv"`, "reads no variable"},
		{database{}, `env:"A,B"`, "a struct takes one name"},
		{database{}, `env:""`, "one variable"},
	} {
		config, _ := holder(reflect.TypeOf(tt.value), tt.tag)
		fs, _ := newFlagSet()
		_, err := flagbind.Bind(fs, config)
		wantError(t, err, flagbind.ErrDefinition, tt.want)
	}
}

func TestAWholeNumberAsHelmWritesIt(t *testing.T) {
	var config struct {
		Size  int
		Limit *flagbind.ByteSize
		Ports []uint32
		Name  string
	}
	const number = "8.388608e+06"
	env := environment("SIZE="+number, "LIMIT="+number, "PORTS=1,"+number, "NAME="+number)
	equal(t, summary(t, bind(t, &config, flagbind.EnvPrefix(""), env), ""), "size=8388608 limit=8MiB ports=1,8388608 name="+number)

	err := bind(t, &config, flagbind.EnvPrefix(""), environment("SIZE=1.5")).parse("")
	wantError(t, err, flagbind.ErrInvalidValue, `"1.5"`, "want an integer")
}
