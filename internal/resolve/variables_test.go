package resolve_test

import (
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/flagbind/flagbind"
	"github.com/flagbind/flagbind/internal/progtest"
	. "github.com/flagbind/flagbind/internal/progtest/bindtest"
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
	f := Bind(t, &config, flagbind.EnvPrefix("APP"), Environment("CERT=x", "SSL_CERT=a", "DB_TLS_CRT=b", "APP_WEB_MODE=c", "APP_OFF_MODE=x"))
	Equal(t, Summary(t, f, ""), "web-cert=a web-mode=c db-tls-cert=b")
	Contains(t, f.Usage(), "[$DB_TLS_CERT, $DB_TLS_CRT]")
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
		config, x := Holder(reflect.TypeOf(""), tt.tag)
		f := Bind(t, config, Environment(tt.env...))
		f.MustParse(t, "")
		Equal(t, x.String()+" "+f.Origin(x.Addr().Interface()).String(), tt.want)
	}
}

func TestDeclaredFieldBeatsASecretsFileVariable(t *testing.T) {
	var config struct {
		Token     string `flag:",secret"`
		TokenFile string
	}
	f := Bind(t, &config, flagbind.EnvPrefix("APP"), Environment("APP_TOKEN=a", "APP_TOKEN_FILE=no-such-file"))
	f.MustParse(t, "")
	Equal(t, []string{config.Token, config.TokenFile}, []string{"a", "no-such-file"})
	Contains(t, f.Usage(), "[$APP_TOKEN]")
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
		config, _ := Holder(reflect.TypeOf(tt.value), tt.tag)
		fs, _ := NewFlagSet()
		_, err := flagbind.Bind(fs, config)
		WantError(t, err, flagbind.ErrDefinition, tt.want)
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
	env := Environment("SIZE="+number, "LIMIT="+number, "PORTS=1,"+number, "NAME="+number)
	Equal(t, Summary(t, Bind(t, &config, flagbind.EnvPrefix(""), env), ""), "size=8388608 limit=8MiB ports=1,8388608 name="+number)

	err := Bind(t, &config, flagbind.EnvPrefix(""), Environment("SIZE=1.5")).ParseLine("")
	WantError(t, err, flagbind.ErrInvalidValue, `"1.5"`, "want an integer")
}

func TestEnvironment(t *testing.T) {
	for _, tt := range []struct {
		tag, env, line string
		want           any
	}{
		{"", "a", "-x b", []string{"b"}},
		{`default:"z"`, "a, b", "", []string{"a", "b"}},
		{"", ` ["a,b", "\u00e9\/"] `, "", []string{"a,b", "é/"}},
		{`sep:"none"`, `["a","b"]`, "", []string{"a", "b"}},
		{`default:"z"`, "[]", "", []string{}},
		{"", `[1, "2"]`, "", []int{1, 2}},
		{"", `{"a": "b=c"}`, "", map[string]string{"a": "b=c"}},
		{"", "[::1]:80,[a-z]", "", []string{"[::1]:80", "[a-z]"}},
		{"", "[1]", "", []string{"1"}},
		{"", `["a"]`, "", `["a"]`},
		{`flag:",required"`, "a", "", "a"},
		{`default:"1"`, "abc", "-x 2", 2},
		{`default:"1"`, "", "", 1},
		{`default:"1"`, " 0\r\n", "", 0},
		{`default:"1"`, "5", "-x 0", 0},
		{`default:"true"`, "false", "", false},
		{"", " a ", "", " a "},
		{`enum:"a,b"`, " a ", "", "a"},
		{`flag:",count"`, "2", "-x", 1},
		{`env:"-"`, "a", "", ""},
		{`arg:"" env:"APP_X"`, "a", "", "a"},
		{`arg:",optional"`, "a", "", ""},
	} {
		t.Setenv("APP_X", tt.env)
		config, x := Holder(reflect.TypeOf(tt.want), tt.tag)
		Bind(t, config, flagbind.EnvPrefix("APP")).MustParse(t, tt.line)
		Equal(t, x.Interface(), tt.want)
	}
}

func TestVariableNames(t *testing.T) {
	for _, name := range []string{"USER", "APP_DB_HOST", "EXACT", "APP_EXACT", "APP_LIST_ORIGIN", "APP_ORIGIN", "APP_GET_N"} {
		t.Setenv(name, name)
	}
	var config struct {
		User  string
		DB    *database
		Exact string                   `env:"EXACT"`
		List  *struct{ Origin string } `cmd:""`
		Get   *struct{ N int }         `cmd:""`
	}
	f := Bind(t, &config, flagbind.EnvPrefix("APP"))
	Equal(t, Summary(t, f, "list"), "db-host=APP_DB_HOST exact=EXACT origin=APP_LIST_ORIGIN")
	Equal(t, config.Get == nil, true)
	Equal(t, Summary(t, Bind(t, &struct{ User string }{}), ""), "")
}

func TestVariableClash(t *testing.T) {
	type Config struct {
		Token     string `flag:",secret"`
		TokenFile string
		DBHost    string
		DB        struct{ Host string } `cmd:""`
	}
	fs, _ := NewFlagSet()
	_, err := flagbind.Bind(fs, &Config{}, flagbind.EnvPrefix("APP"))
	WantError(t, err, flagbind.ErrDefinition, "APP_DB_HOST is already read by Config.DBHost")
	Equal(t, strings.Contains(err.Error(), "APP_TOKEN_FILE"), false)
}

func TestSecretFile(t *testing.T) {
	path := filepath.Join(progtest.TempDir(t), "token")
	var config struct {
		Token string `flag:",secret" env:"TOKEN"`
	}
	f := Bind(t, &config)
	t.Setenv("TOKEN", "")
	t.Setenv("TOKEN_FILE", path)
	WantError(t, f.ParseLine(""), os.ErrNotExist, "env TOKEN_FILE", path)
	for content, want := range map[string]string{"a b\n": "a b", " a\r\n": " a", "a\n\n": "a\n", "a": "a"} {
		Equal(t, os.WriteFile(path, []byte(content), 0o600), nil)
		f.MustParse(t, "")
		Equal(t, config.Token, want)
	}
	Equal(t, f.Origin(&config.Token).String(), "env TOKEN_FILE")
	Equal(t, os.Truncate(path, 1<<20+1), nil)
	WantError(t, f.ParseLine(""), flagbind.ErrInvalidValue, "larger than 1 MiB")
	t.Setenv("TOKEN", "t")
	WantError(t, f.ParseLine(""), flagbind.ErrConflict, "both TOKEN and TOKEN_FILE")
}

func TestEmptySecretFileIsUnset(t *testing.T) {
	var config struct {
		Token string `flag:",secret,required"`
		PIN   int    `flag:",secret" default:"7"`
	}
	for token, pin := range map[string]string{"": "\n", "\n": " \n", "\r\n": ""} {
		t.Setenv("APP_TOKEN_FILE", progtest.WriteFile(t, progtest.TempDir(t), "token", token))
		t.Setenv("APP_PIN_FILE", progtest.WriteFile(t, progtest.TempDir(t), "pin", pin))
		config.PIN = 0
		err := Bind(t, &config, flagbind.EnvPrefix("APP")).ParseLine("")
		Equal(t, fmt.Sprint(err, config.PIN), "missing required flag --token (or set APP_TOKEN) 7")
	}
}

func TestASecretFileHoweverItIsSaved(t *testing.T) {
	for saved, want := range map[string]string{
		"\ufeffsé\r\n":                      "sé",
		"\xff\xfes\x00\xe9\x00\r\x00\n\x00": "sé",
		"\xfe\xff\x00s\x00\xe9":             "sé",
		"s\x00t\x00\n\x00":                  "st",
		"s\x00\xe9\x9c":                     "s\x00\xe9\x9c", // It is no text.
		"\xff\xfe\x01":                      "\xff\xfe\x01",
	} {
		var config struct {
			Text  string `flag:",secret" env:"A"`
			Bytes []byte `flag:",secret" env:"B"`
		}
		path := progtest.WriteFile(t, progtest.TempDir(t), "secret", saved)
		Bind(t, &config, Environment("A_FILE="+path, "B_FILE="+path)).MustParse(t, "")
		Equal(t, config.Text, want)
		Equal(t, string(config.Bytes), strings.TrimSuffix(saved, "\r\n"))
	}
}

type database struct {
	Host string `default:"localhost" aliases:"server"`
}
