package configfile_test

import (
	"fmt"
	"strings"
	"testing"

	. "github.com/flagbind/flagbind/internal/progtest/bindtest"
)

type iniRule struct {
	Name string
	Tags []string
	Pass string `flag:",secret"`
	Hdr  map[string]string
	Sub  []struct{ N int }
}

type iniConfig struct {
	Port    int
	MaxWait int
	Wait    int
	Args    string
	Token   string            `flag:",secret"`
	Keys    map[string]string `flag:",secret"`
	Tags    []string
	DB      struct{ Port int }
	Rules   []iniRule
	R       map[string]struct{ N int }
}

func TestWarningsOfOtherDialects(t *testing.T) {
	const ownKey = "a.ini:2: this line is read as a key of its own"
	for _, tt := range []struct{ name, text, want string }{
		{"a.ini", "[database]\nport = 5432", `so this sets the top-level "port" (did you mean [db]?)`},
		{"a.ini", "[dev]\ntags = a\n[prod]\ntags = b", `a.ini:4: sections "dev" and "prod" are mere headings`},
		{"a.ini", "[Application Options]\nport = 1\ntags = a\ntags = b", ""},
		{"a.ini", "[General]\nport = 1\n[timing]\nwait = 1", ""},

		{"a.ini", "args = -v\n  --port=2", ownKey},
		{"a.ini", "args = -v \\\n--port=2", ownKey},
		{"a.ini", "args = 'C:\\'\nport = 2\n[db]\n\tport = 1", ""},

		{"a.ini", "token = correct horse #9", "a comment ends the value for --token (file a.ini:1)"},
		{"a.ini", "[keys]\na = b\nc = d ;e", "for --keys (file a.ini:3)"},
		{"a.ini", "[rules]\npass = a ;b", "for rules[0].pass (file a.ini:2)"},
		{".env", "APP_TOKEN=correct horse #9", "a comment ends the value for --token (file .env:1)"},
		{"a.yaml", "token: correct horse #9", "a comment ends the value for --token (file a.yaml:1)"},
		{"a.ini", "token = 'a' #9\nargs = a #9\n[rules]\nname = a #9", ""},
		{".env", "APP_TOKEN=a # the token", ""},
		{"a.yaml", "token: 'a' #9", ""},
	} {
		o := inFile(tt.name, tt.text).run(t, &iniConfig{})
		if o.err != nil || !matches(o.warnings, tt.want) || strings.Count(o.warnings, "\n") > 1 {
			t.Errorf("%q: got %q, %v; want %q", tt.text, o.warnings, o.err, tt.want)
		}
	}
}

func TestRepeatsInAnINIElement(t *testing.T) {
	for text, want := range map[string]string{
		"[rules]\ntags = a\nTags = b":                          "[{ [a b]  map[] []}]",
		"[rules]\n[rules.sub]\nn = 1\n[rules.sub]\nn = 2":      "[{ []  map[] [{1} {2}]}]",
		"[rules]\n[rules.hdr]\na = 1\n[rules.hdr]\nb = 2":      "[{ []  map[a:1 b:2] []}]",
		"[rules.hdr]\na = 1\n[db]\n[rules.sub]\nn = 1":         "[{ []  map[a:1] [{1}]}]",
		"[rules]\nname = a\n[Rules.hdr]\nk = 1":                "[{a []  map[k:1] []}]",
		"[rules]\n[Rules.hdr]\nk=1\n[rules]\n[Rules.hdr]\nk=2": "[{ []  map[k:1] []} { []  map[k:2] []}]",
	} {
		var c iniConfig
		o := inFile("a.ini", text).run(t, &c)
		if got := fmt.Sprint(c.Rules); o.err != nil || got != want {
			t.Errorf("%q: got %s, %v; want %s", text, got, o.err, want)
		}
	}

	o := inFile("a.ini", "[rules]\nname = a\nname = b").run(t, &iniConfig{})
	if !matches(o.errText, `key "name" in rules[0] (file a.ini:3) is repeated`) {
		t.Errorf("got %v", o.err)
	}
}

func TestINISpellings(t *testing.T) {
	for _, tt := range []struct{ name, text, flag, want string }{
		{"a.ini", "[db];c\nport = 1", "db-port", "1"},
		{"a.ini", "[r \"x #1\"] ; c\nn = 1", "r", "x #1.n=1"},
		{"a.ini", `args = 'it\'s' ; c`, "args", "it's"},
		{"a.ini", `args = 'C:\' ; it's`, "args", `C:\`},
		{"a.ini", "port = 1e6", "port", "1000000"},
		{"a.ini", "args = 1e6", "args", "1e6"},
		{"a.ini", "[r.a]\nn = -8080.0", "r", "a.n=-8080"},
		{".env", "APP_PORT=8080.0", "port", "8080"},
	} {
		o := inFile(tt.name, tt.text).run(t, &iniConfig{})
		if got := o.setting(tt.flag); o.err != nil || got != tt.want {
			t.Errorf("%q: got %s, %v; want %s", tt.text, got, o.err, tt.want)
		}
	}
}

func TestANameThatFitsINIAndDotenv(t *testing.T) {
	for text, want := range map[string]string{
		"APP_PORT=1":                      "1",
		"export APP_PORT=1\nOTHER='a\nb'": "1",
		"app_port=1":                      "1",
		"OTHER=2":                         "0",
		"port = 1":                        "1",
		"[general]\nPORT=1":               "1",
	} {
		o := inFile(".env.ini", text).run(t, &iniConfig{})
		if got := o.setting("port"); o.err != nil || got != want {
			t.Errorf("%q: got %s, %v; want %s", text, got, o.err, want)
		}
	}
	if o := inFile(".env.ini", "prot = 1").run(t, &iniConfig{}); !matches(o.errText, `unknown key "prot"`) {
		t.Errorf("got %v", o.err)
	}
}

func TestYAMLsStandardTags(t *testing.T) {
	for _, tt := range []struct{ text, flag, want, err string }{
		{"name: !!binary |\n  aGVs\n  bG8=", "name", "hello", ""},
		{"tags: !!set {a, b}", "tags", "a,b", ""},
		{"labels: !!omap [a: 1, b: 2]", "labels", "a=1,b=2", ""},
		{"name: !!binary '*'", "name", "", "a.yaml:1: !!binary wants base64"},
		{"tags: !!set {a: 1}", "tags", "", "!!set wants keys with no values"},
		{"labels: !!omap [a]", "labels", "", "!!omap wants a list with one key in each item"},
	} {
		o := inFile("a.yaml", tt.text).run(t, &server{})
		if got := o.setting(tt.flag); got != tt.want || !matches(o.errText, tt.err) {
			t.Errorf("%q: got %q, %v", tt.text, got, o.err)
		}
	}
}

func TestInvalidTOMLThatIsStillRead(t *testing.T) {
	const date, table = "there is no such date or time", "is defined both by a header and by a dotted key"
	for text, want := range map[string]string{
		"args = 2023-02-30":             date,
		"args = 25:00:00":               date,
		"args = 2023-01-01T10:61:00Z":   date,
		"r.a.n = 1\n[r]\nb.n = 2":       table,
		"[r.a]\n[r]\na.n = 1":           table,
		"args = 2016-12-31 23:59:60.5z": "",
		"args = 2024-02-29T07:32-07:00": "",
		"args = 07:32":                  "",
		"[r.a]\n[r]\nb.n = 1":           "",
	} {
		if o := inFile("a.toml", text).run(t, &iniConfig{}); o.err != nil || !matches(o.warnings, want) {
			t.Errorf("%q: got %q, %v", text, o.warnings, o.err)
		}
	}
}

func TestAnOverrideOfAMergeInAnotherSpelling(t *testing.T) {
	const anchors = "x-a: &a {max_wait: 1, db: {port: 1}}\nx-b: &b {maxWait: 2}\nx-r: &r {name: a}\n"
	for _, tt := range []struct{ text, flag, want string }{
		{"<<: *a\nmaxWait: 3", "max-wait", "3"},
		{"<<: [*b, *a]", "max-wait", "2"},
		{"db-port: 3\n<<: *a", "db-port", "3"},
		{"rules:\n- {<<: *r, Name: b}", "rules", "name=b"},
	} {
		o := inFile("a.yaml", anchors+tt.text).run(t, &iniConfig{})
		if got := o.setting(tt.flag); o.err != nil || got != tt.want {
			t.Errorf("%q: got %s, %v; want %s", tt.text, got, o.err, tt.want)
		}
	}
}

func TestHintsThatMustNotMislead(t *testing.T) {
	var c struct {
		SMTPInsecureSkipVerify bool
		DBs                    map[string]struct{ Host string } `flag:"dbs"`
		TLS                    struct{ Cert string }
	}
	for text, want := range map[string]string{
		"verify: true": `a.yaml:1: unknown key "verify"`,
		"cert: x":      `a.yaml:1: unknown key "cert" (it belongs under "tls": is it indented or placed wrongly?)`,
		"dbs: {main.host: x}": "invalid value for dbs.main.host (file a.yaml:1): a dot in an entry's name " +
			"does not nest: put what follows it under the name, as a key",
		"<<: {tls-cert: a, tlsCert: b}": `a.yaml:1: key "tlsCert" is repeated: line 1 has it too`,
	} {
		if o := inFile("a.yaml", text).run(t, &c); o.errText != want {
			t.Errorf("%q: got %s, want %s", text, o.errText, want)
		}
	}
}

func TestTextThatIsLikelyMisread(t *testing.T) {
	const inQuotes, escapes, backquotes = "even inside quotes", "looks like a Windows path", "backquotes and triple quotes"
	for _, tt := range []struct {
		setup
		field, want, warning string
	}{
		{args("--labels", `dn="cn=a,dc=b"`), "labels", `dc=b",dn="cn=a`, `"," splits the value for --labels even inside quotes`},
		{env(`APP_LABELS=a=1,dn='cn=a,dc=b'`), "labels", `a=1,dc=b',dn='cn=a`, inQuotes},
		{args("--tags", `A="x,y"`), "tags", `A="x,y"`, inQuotes},
		{args("--labels", `a="1",b="2"`), "labels", `a="1",b="2"`, ""},
		{args("--labels", `"dn=cn=a,dc=b"`), "labels", `"dn=cn=a,dc=b"`, ""},

		{inFile("a.ini", `name = "C:\temp\new"`), "name", "C:\temp\new", escapes},
		{inFile(".env", `APP_NAME=".\Users\tom"`), "name", ".\\Users\tom", escapes},
		{inFile("a.yaml", `tags: ["D:\build"]`), "tags", "D:\build", "put it in single quotes"},
		{inFile("a.json", `{"name": "C:\new"}`), "name", "C:\new", `write each as \\`},
		{inFile("a.ini", `name = 'C:\temp\new'`), "name", `C:\temp\new`, ""},
		{inFile("a.yaml", "name: |\n  a:\n    b"), "name", "a:\n  b", ""},
		{inFile(".env", `OTHER="C:\temp"`), "name", "", ""},

		{inFile("a.ini", "name = `a b`"), "name", "`a b`", backquotes},
		{inFile("a.ini", `name = """a"""`), "name", `"""a"""`, backquotes},
		{inFile(".env", "APP_NAME=`a`"), "name", "`a`", backquotes},
		{inFile("a.ini", "name = '`a`'"), "name", "`a`", ""},

		{inFile("a.ini", "pass = ; fill in"), "pass", "", ""},
		{inFile("a.ini", "pass = #9horse"), "pass", "", "a comment ends the value"},
	} {
		o := tt.run(t, &server{})
		if got := o.setting(tt.field); o.err != nil || got != tt.want || !matches(o.warnings, tt.warning) {
			t.Errorf("%v: got %q, %v, %q", tt.setup, got, o.err, o.warnings)
		}
	}
}

func TestAWindowsPathInYAMLsDoubleQuotesIsNoUnclosedQuote(t *testing.T) {
	for _, path := range []string{`C:\Users\me`, `C:\users`, `D:\xml`, `D:\data`} {
		o := inFile("a.yaml", `name: "`+path+`"`).run(t, &server{})
		Equal(t, o.errText, "a.yaml:1: invalid YAML: bad escape in double quotes; in single quotes a backslash is text")
	}
}

func TestAHeadingThatAnINITagNames(t *testing.T) {
	for text, want := range map[string]string{
		"[server]\nport = 1\nhost = h":   "{1 {h} {} {}}",
		"[server]\ntls-cert = c":         "{0 {} {c} {}}",
		"[server.tls]\ncert = c":         "{0 {} {c} {}}",
		"[general]\nport = 1\nlevel = x": "{1 {} {} {x}}",
		"[server]\nhots = h":             `a.ini:2: unknown key "hots" under "server" (did you mean "host"?)`,
		"[db]\nport = 1":                 `a.ini:2: unknown key "port" under "db" (it belongs at the top level`,
		"port = 1\n[server]\nport = 2":   `a.ini:3: key "port" is repeated`,
	} {
		var c struct {
			Port int
			DB   struct{ Host string } `ini:"server"`
			TLS  struct{ Cert string }
			Log  struct{ Level string } `koanf:"general"`
		}
		o := inFile("a.ini", text).run(t, &c)
		if got := o.errText + fmt.Sprint(c); !strings.HasPrefix(got, want) || o.warnings != "" {
			t.Errorf("%q: got %s %s", text, got, o.warnings)
		}
	}
}
