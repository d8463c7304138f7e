package configfile_test

import (
	"encoding/json"
	"errors"
	"flag"
	"strings"
	"syscall"
	"testing"

	"github.com/flagbind/flagbind"
	"github.com/flagbind/flagbind/configfile"
	"github.com/flagbind/flagbind/docgen"
	"github.com/flagbind/flagbind/internal/progtest"
	. "github.com/flagbind/flagbind/internal/progtest/bindtest"
)

// A firstService is what a new user writes.
type firstService struct {
	Config   string `flag:",path=file"`
	Name     string `flag:",required" short:"n"`
	Password string `flag:",secret"`
	All      bool   `short:"a"`
	Log      struct{ Level string }
	TLS      *struct {
		Cert string `flag:",required,path=file"`
		Min  string
	}
	Ups []struct {
		Host string `flag:",required"`
		Pass string `flag:",secret"`
	}
}

// A mistake is input as for sources, and all that the user is to be told of it.
type mistake struct {
	input []string
	want  string
}

func in(input ...string) []string { return input }

func checkMistakes(t *testing.T, mistakes []mistake) {
	t.Helper()
	for _, m := range mistakes {
		s := sources(m.input...)
		for _, pair := range s.env { // Only those of the process can be strays.
			name, value, _ := strings.Cut(pair, "=")
			t.Setenv(name, value)
		}
		o := s.runIn(t, progtest.TempDir(t), &firstService{}, configfile.Files{Flag: "config"})
		if got := strings.TrimSpace(o.warnings + o.errText); got != m.want {
			t.Errorf("%q:\ngot  %s\nwant %s", m.input, got, m.want)
		}
	}
}

func TestOnlyWhatMayBeASecretIsMasked(t *testing.T) {
	const (
		useVariable = " (to read the secret from a file, set APP_PASSWORD_FILE)"
		glued       = "... (the rest is not shown, since a secret may be glued to the name)"
		tail        = "an unknown key follows a secret, and may be a part of it: " +
			"keep a secret on the line of its key, and put one that holds a comma in quotes"
	)
	checkMistakes(t, []mistake{
		{in("--password-file p"), "unknown flag --password-file" + useVariable},
		{in("--password_file=p"), "unknown flag --password_file" + useVariable},
		{in("--password-path p"), "unknown flag --password-path"},
		{in("--my-password-ttl 1"), "unknown flag --my-password-ttl"},
		{in("--passwordhunt=er2"), "unknown flag --password" + glued},
		{in("--passwordhunter2"), "unknown flag --password" + glued},
		{in("--password-hunter --all"), "unknown flag --password" + glued},
		{in("--password-hunter2 x"), "unknown flag --password" + glued},
		{in("--db_passwordhunter2"), "unknown flag --db_password" + glued},
		{in("--db.passwordhunter x"), "unknown flag --db.password" + glued},
		{in("--name=n", "a.yaml: password_file: p"), `a.yaml:1: unknown key "password_file"` + useVariable},
		{in("--name=n", "a.yaml: password_policy: p"), `a.yaml:1: unknown key "password_policy"`},
		{in("--name=n", "a.ini: passwordhunter=="), `a.ini:1: unknown key "password..."`},
		{in("--name=n", ".env: APP_PASSWORD_PATH=p"), ".env:1: no setting reads the variable APP_PASSWORD_PATH"},
		{in("--name=n --tls-cert password.pem"), `invalid value "password.pem" for --tls-cert: ` + syscall.ENOENT.Error()},

		{in("--name=n", "a.yaml: password: p\nport: 80"), `a.yaml:2: unknown key "port"`},
		{in("--name=n", "a.yaml: password: p\nport:"), `a.yaml:2: unknown key "port"`},
		{in("--name=n", "a.yaml: {password: p, port: 80}"), `a.yaml:1: unknown key "port"`},
		{in("--name=n", `a.json: {"password":"p","port":null}`), `a.json:1: unknown key "port"`},
		{in("--name=n", "a.toml: password = 'p'\nport = 80"), `a.toml:2: unknown key "port"`},
		{in("--name=n", "a.ini: password = p\nport = 80"), `a.ini:2: unknown key "port"`},
		{in("--name=n", "a.yaml: ups:\n- host: h\n  pass: p\n  size: 1"), `unknown key "size" in ups[0] (file a.yaml:4): want host or pass`},
		{in("--name=n", "a.yaml: {password: p,q}"), "a.yaml:1: " + tail},
		{in("--name=n", "a.yaml: {password: p,q: r}"), "a.yaml:1: " + tail},
		{in("--name=n", "a.yaml: {password: 'p',q'}"), "a.yaml:1: " + tail},
		{in("--name=n", "a.yaml: password: |\nq: r"), "a.yaml:2: " + tail},
		{in("--name=n", "a.ini: password =\nq=r"), "a.ini:2: " + tail},
		{in("--name=n", "a.ini: password = p\nq=="), "a.ini:2: " + tail},
	})
}

func TestASecretInTheNameOfAFile(t *testing.T) {
	for _, path := range []string{"c.yaml --password hunter2", "c.yaml --password=hunter2"} {
		s := sources()
		s.args = []string{"--config", path}
		o := s.runIn(t, progtest.TempDir(t), &firstService{}, configfile.Files{Flag: "config"})
		if !strings.HasPrefix(o.errText, "config file c.yaml --password") || strings.Contains(o.errText, "hunter") {
			t.Errorf("%s: got %s", path, o.errText)
		}
	}
}

func TestASecretInBracesUnderItsOwnKey(t *testing.T) {
	type tokens struct {
		Token    string `flag:",secret"`
		TokenTTL int
	}
	var config struct {
		tokens
		Ups []tokens
	}
	for _, input := range []string{"a.yaml: token: {hunter2}", "a.yaml: ups: [{token: {hunter2}}]"} {
		o := sources(input).run(t, &config)
		if o.err == nil || strings.Contains(o.errText, "hunter") {
			t.Errorf("%s: got %s", input, o.errText)
		}
	}
}

func TestWhatWasNotReadIsNotMissed(t *testing.T) {
	const missing = "missing required flag --name (or set APP_NAME)"
	checkMistakes(t, []mistake{
		{in("a.ini: name = 'n"), "a.ini:1: invalid INI: a quote is not closed"},
		{in(".env: APP_NAME='n"), ".env:1: invalid .env: a quote is not closed"},
		{in("a.yaml: name:n"), "a.yaml:1: want keys and values at the top level, with a space after each colon"},
		{in("a.yaml: nmae: n"), `a.yaml:1: unknown key "nmae" (did you mean "name"?)`},
		{in("a.yaml: app: {name: n}"), `a.yaml:1: unknown key "app"`},
		{in("a.yaml: log: {name: n}"), `a.yaml:1: unknown key "name" under "log" (it belongs at the top level: is it indented or placed wrongly?)`},
		{in("a.yaml: {name: n, tls: {min: 1}, cert: c}"), `a.yaml:1: unknown key "cert" (it belongs under "tls": is it indented or placed wrongly?)`},
		{in("--name=n --ups hots=h"), `invalid value for --ups: unknown key "hots" (did you mean "host"?)`},
		{in("--name=n", "a.yaml: ups: [{hots: h}]"), `unknown key "hots" in ups[0] (file a.yaml:1) (did you mean "host"?)`},

		// Two causes still have two messages.
		{in("a.yaml: colour: red"), "a.yaml:1: unknown key \"colour\"\n" + missing},
		{in("a.yaml: alll: true"), "a.yaml:1: unknown key \"alll\" (did you mean \"all\"?)\n" + missing},
	})

	for _, path := range []string{"none.yaml", progtest.TempDir(t)} {
		o := sources("--config="+path).runIn(t, progtest.TempDir(t), &firstService{}, configfile.Files{Flag: "config"})
		if !strings.HasPrefix(o.errText, "config file "+path+": ") || strings.Contains(o.errText, "\n") {
			t.Errorf("%s: got %s", path, o.errText)
		}
	}
}

func TestANameThatIsCutShort(t *testing.T) {
	const section = "is a section: want keys under it, not a value"
	checkMistakes(t, []mistake{
		{in("--level x"), "unknown flag --level (did you mean --log-level?)"},
		{in("--tls"), "unknown flag --tls (did you mean --tls-cert or --tls-min?)"},
		{in("--name=n", "a.yaml: log: debug"), `a.yaml:1: key "log" ` + section + ` (did you mean "log-level"?)`},
		{in("--name=n", "a.yaml: tls: true"), `a.yaml:1: key "tls" ` + section},
	})
}

func TestWhatNoFileCouldSetIsStillMissed(t *testing.T) {
	var config struct {
		JSON  bool   `flag:",required" xor:"format"`
		YAML  bool   `xor:"format"`
		Cert  string `requires:"key"`
		Key   string
		Pools map[string]pool `flag:",merge"`
		Force bool            `flag:",required,nofile"`
		Dir   string          `arg:""`
	}
	_, rest, _ := strings.Cut(sources("--cert=c --pools=a.port=1", "a.json: {").run(t, &config).errText, "\n")
	Equal(t, rest, "missing argument <dir>\nmissing required flag --force (or set APP_FORCE)")

	o := sources("a.json: {").runIn(t, progtest.TempDir(t), &firstService{}, configfile.Files{Unmarshal: json.Unmarshal})
	Equal(t, o.errText, "config file a.json: unexpected end of JSON input")
}

func TestWhatMakesASectionsFieldRequired(t *testing.T) {
	const missing = "missing required flag --tls-cert (or set APP_TLS_CERT), since "
	checkMistakes(t, []mistake{
		{in("--name=n"), ""},
		{in("--name=n", "APP_TLS_MIN=1.3"), missing + "--tls-min (env APP_TLS_MIN) is set"},
		{in("--name=n --tls-min=1.3"), missing + "--tls-min is set"},
		{in("a.yaml: name: n\ntls: {min: 1.3}"), missing + "--tls-min (file a.yaml:2) is set"},
	})

	files := configfile.Files{Unmarshal: json.Unmarshal}
	o := sources(`a.json: {"name": "n"}`, `b.json: {"tls": {}}`).runIn(t, progtest.TempDir(t), &firstService{}, files)
	Equal(t, o.errText, missing+"the section tls (file b.json) is there")

	o = sources("--ups=tls.min=1").run(t, &struct{ Ups []firstService }{})
	Equal(t, matches(o.errText, "missing required key --ups[0].tls.cert, since --ups[0].tls.min is set"), true)

	b := bindQuietly(t, &firstService{})
	sample, _ := configfile.Sample(b.Describe(), "yaml")
	for _, text := range []string{b.Usage(), sample, docgen.Markdown(b.Describe()), docgen.Man(b.Describe(), docgen.Header{})} {
		Equal(t, strings.Count(text, "(required only with other tls settings)"), 1)
	}
}

func TestAFlagTakenAsAValue(t *testing.T) {
	warning := func(label, advice string) string {
		return label + " takes the flag after it as its value: give it a value, or write " + advice + " if that is meant"
	}
	checkMistakes(t, []mistake{
		{in("--name --all"), warning("--name", "--name=--all")},
		{in("-n -a"), warning("-n (--name)", "--name=-a")},
		{in("--name --log-level=x"), warning("--name", "--name=--log-level=x")},
		{in("--name --password=s"), warning("--name", "--name=--password=...")},
		{in("--name=n --password --all"), warning("--password", "--password=...")},
		{in("--name=--all"), ""},
		{in("--name --other"), ""},
		{in("--name -5"), ""},
		{in("--name -"), ""},
		{in("--name --"), ""},
	})

	var got firstService
	Equal(t, sources("--name -all").run(t, &got, flagbind.GNU()).warnings, "")
	Equal(t, sources("--name --all").run(t, &got).err, nil)
	Equal(t, []any{got.Name, got.All}, []any{"--all", false})

	var out strings.Builder
	fs := flag.NewFlagSet("tool", flag.ContinueOnError)
	b := flagbind.MustBind(fs, &firstService{}, flagbind.Output(&out, &out))
	Equal(t, errors.Join(fs.Parse([]string{"--name", "--all"}), b.Resolve()), nil)
	Equal(t, out.String(), "")
}

func TestAVariableForAPartNeedsMerge(t *testing.T) {
	const want = "no setting reads the variable APP_UPS_0_PASS_FILE: " +
		"APP_UPS sets --ups as a whole, so put all of it there (a variable for a part works only if the program gives it the option merge)"
	checkMistakes(t, []mistake{
		{in("--name=n --ups host=h", ".env: APP_UPS_0_PASS_FILE=p"), ".env:1: " + want},
		{in("--name=n --ups host=h", "APP_UPS_0_PASS_FILE=p"), want},
	})
}
