package configfile_test

import (
	"encoding/binary"
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"io"
	"io/fs"
	"os"
	"strings"
	"testing"
	"time"
	"unicode/utf16"

	"github.com/flagbind/flagbind"
	"github.com/flagbind/flagbind/configfile"
	"github.com/flagbind/flagbind/internal/progtest"
	. "github.com/flagbind/flagbind/internal/progtest/bindtest"
)

type config struct {
	Config string
	Name   string `aliases:"title"`
	N      int64  `max:"9223372036854775807"`
	Cache  bool   `default:"true"`
	Tags   []string
	Labels map[string]string
	Ports  map[int]int
	When   time.Time
	Token  string `flag:",secret"`
	PIN    int    `flag:",secret"`
	DB     *struct {
		Host    string
		MaxIdle int `min:"1"`
	}
	List *struct{ Origin string } `cmd:",default"`
	Get  *struct{ Count int }     `cmd:""`
}

// parse returns the settings that are not defaults, and the error.
func parse(t testing.TB, c any, args []string, opts ...flagbind.Option) (*flagbind.Binding, string, error) {
	t.Helper()
	set := flag.NewFlagSet("tool", flag.ContinueOnError)
	set.SetOutput(io.Discard)
	b, err := flagbind.Bind(set, c, append(opts, flagbind.EnvPrefix("APP"))...)
	if err != nil {
		t.Fatal(err)
	}
	err = b.Parse(args)
	var changed []string
	for _, s := range b.Settings() {
		if s.Origin.Kind != flagbind.OriginDefault && s.Name != "config" {
			changed = append(changed, s.Name+"="+s.Value)
		}
	}
	return b, strings.Join(changed, " "), err
}

func load(t testing.TB, name, content string) (string, error) {
	t.Helper()
	_, got, err := parse(t, &config{}, []string{"--config", progtest.WriteFile(t, progtest.TempDir(t), name, content)}, configfile.Flag("config"))
	return got, err
}

var good = []struct{ name, content, want string }{
	{"a.json", `{"n": 5000000, "cache": false, "name": 1.10}`, "name=1.10 n=5000000 cache=false"},
	{"a.json", `{"n": 9223372036854775807, "name": null, "db": null}`, "n=9223372036854775807"},
	{"a.JSON", `{"dbHost": "é$HOME", "DB_MAX_IDLE": 2, "tags": ["a,b", " c"]}`, `tags="a,b"," c" db-host=é$HOME db-max-idle=2`},
	{"a.json", `{"title": "", "tags": [], "labels": {"K": 1, "gone": null}}`, "name= tags= labels=K=1"},
	{"a.yaml", "# note\nname: no # why\nn: 0x10\ncache: off\n", "name=no n=16 cache=false"},
	{"a.yml", "name: 007\nlabels: {y: n, n: y, null: 1.10}\ntags: a, b\n", "name=007 tags=a,b labels=n=y,null=1.10,y=n"},
	{"a.yaml", "---\ndb:\n  host: 世😀\n  max: {idle: 3}\nlist:\n  origin: o\nget:\n  count: unread\n---\n", "db-host=世😀 db-max-idle=3 origin=o"},
	{"a.yaml", "x-base: &b {host: h, maxIdle: 1}\ndb:\n  <<: *b\n  maxIdle: 2\n", "db-host=h db-max-idle=2"},
	{"a.yaml", "shared:\n  a: &a {name: a}\n  b: &b {name: b, n: 1}\n<<: [*a, *b]\n", "name=a n=1"},
	{"a.yaml", "name: &n x\ntags: [*n, *n]\nwhen: 2024-01-02\nn: ~\n", "name=x tags=x,x when=2024-01-02T00:00:00Z"},
	{"a.yaml", "name: |\n  it's [a, \"b\n  - c\n", "name=it's [a, \"b\n- c\n"},
	{"a.toml", "# note\nname = 1.10\nn = 1_000\ntags = [\n 'a', # one\n \"b\",\n]\n[db]\nhost = 'h'\n", "name=1.10 n=1000 tags=a,b db-host=h"},
	{"a.toml", "db.host = 'h'\ndb.max_idle = 2\nlabels = {'a.b' = true}\nwhen = 2024-01-02 03:04:05Z\n", "labels=a.b=true when=2024-01-02T03:04:05Z db-host=h db-max-idle=2"},
	{"a.toml", "db = {\n  host = \"\\e\\x41\", # TOML 1.1\n}\n", "db-host=\x1bA"},
	{".env", "# note\nexport APP_NAME = a$B#c # why\nOTHER=1\nOTHER=2\napp_n=' 5 '\nAPP_CACHE=\n", "name=a$B#c n=5"},
	{".env.local", "APP_NAME=\"a\\n\\\"b\\\" \\d\nc\" # why\nAPP_TAGS='x,\\n'\nAPP_LIST_ORIGIN=o", "name=a\n\"b\" \\d\nc tags=x,\\n origin=o"},
	{"a.json", `{"_cache": false, "_": 1, "_": 2, "$schema": "s", "db": {"_host": "h", "X-Note": 1}, "labels": {"_a": 1}}`, "labels=_a=1"},
	{"a.yaml", ".db: {host: h}\n_list: {origin: o}\n__name: a\nx-n: 1\nname: b", "name=b"},
	{"a.yaml", "# note\n%YAML 1.2 # why\n---\nname: 1.2\n", "name=1.2"},
	{".env", "OTHER\nA='it\\'s\nAPP_N=2'\nB=\"open\nAPP_N=1\nsource \"x y\"\nC: 1\n", "n=1"},
	{".env", "APP_NAME='it\\'s'\nexport APP_NAME APP_N\nAPP_TAGS='a'\\''b'\nAPP_DB_HOST='C:\\'", "name=it's tags=a'b db-host=C:\\"},
	{"a.ini", "; note\n[Application Options]\nname = a;b#c ; why\nTags = a,b\n# note\n[More]\ntags: \"c,d\", e\n[db]\nhost = \" h;\\\"\" # why", `name=a;b#c tags=a,b,"c,d",e db-host= h;"`},
	{"a.ini", "labels = a=1\nlabels = b=2\nname =\n[labels]\nc = 3\n[db.max]\nidle = 2\n[_db]\nhost = h\n[list]\norigin = o", "name= labels=a=1,b=2,c=3 db-max-idle=2 origin=o"},
	{"a.json", " \n", ""},
	{"a.yaml", "# nothing\n", ""},
	{"a.toml", "", ""},
	{"a.env", "", ""},
}

func toUTF16(text string, order binary.AppendByteOrder) string {
	var data []byte
	for _, unit := range utf16.Encode([]rune(text)) {
		data = order.AppendUint16(data, unit)
	}
	return string(data)
}

func TestFilesHoweverTheyAreSaved(t *testing.T) {
	for _, tt := range good {
		crlf := strings.ReplaceAll(tt.content, "\n", "\r\n")
		for how, content := range map[string]string{
			"clean": tt.content, "BOM": "\ufeff" + tt.content, "CRLF": crlf, "CR": strings.ReplaceAll(tt.content, "\n", "\r"),
			"UTF-16LE":     toUTF16("\ufeff"+crlf, binary.LittleEndian),
			"UTF-16BE":     toUTF16("\ufeff"+tt.content, binary.BigEndian),
			"UTF-16, bare": toUTF16(tt.content, binary.LittleEndian),
		} {
			if got, err := load(t, tt.name, content); got != tt.want || err != nil {
				t.Errorf("%s, %s:\n%s\ngot  %q, %v\nwant %q", tt.name, how, tt.content, got, err, tt.want)
			}
		}
	}
}

var bad = []struct{ name, content, want string }{
	{"a.yaml", "name: a\nnmae: b", `a.yaml:2: unknown key "nmae" (did you mean "name"?)`},
	{"a.json", "{\"db\": {\n\"hots\": 1}}", `a.json:2: unknown key "hots" under "db" (did you mean "host"?)`},
	{"a.toml", "\n[lsit]\norigin = 'x'", `a.toml:2: unknown key "lsit" (did you mean "list"?)`},
	{"a.yaml", "get: {cuont: 1}", `(did you mean "count"?)`},
	{"a.yaml", "nmae: &a x\ntags: [*a]", `unknown key "nmae"`},
	{"a.yaml", "{token:hunter2}", `unknown key "token:..."`},
	{"a.yaml", "{token: a,hunter2}", "follows a secret"},
	{"a.yaml", "db-host: a\ndb:\n  host: b", `a.yaml:3: key "host" is repeated: line 1 has it too`},
	{"a.yaml", "name: a\ntitle: b", `key "title" is repeated`},
	{"a.json", `{"db": {"host": "a"}, "db": {"maxIdle": 1}}`, `key "db" is repeated`},
	{"a.json", `{"labels": {"a": 1, "a": 2}}`, `key "a" of "labels" is repeated`},
	{"a.yaml", "ports: {1: 1, 0x1: 2}", "spellings of the same key"},
	{"a.toml", "[db]\n[db]", `a.toml:2: table "db" is repeated`},
	{"a.toml", "db = {host = 'a'}\n[db]", `a.toml:2: key "db" is repeated`},
	{".env", "APP_N=1\nAPP_N=2", `.env:2: key "APP_N" is repeated`},
	{"a.yaml", "\nn: abc", `a.yaml:2): want an integer`},
	{"a.yaml", "db: {maxIdle: 0}", "a.yaml:1): want at least 1"},
	{"a.yaml", "name: [a]", "want a single string, not a list"},
	{"a.yaml", "tags: {a: b}", "want a list, not a map"},
	{"a.yaml", "labels: [a]", "want a map"},
	{"a.yaml", "tags: [a, ~]", "item 2"},
	{"a.yaml", "db: 5", "is a section"},
	{"a.yaml", "pin: hunter2", "the value is secret"},
	{"a.yaml", "token:hunter2", "want keys and values"},
	{"a.yaml", "n: 1\ntoken: \"hunter2\nname: a", "a.yaml:2: invalid YAML: a quote is not closed"},
	{"a.yaml", "n: 1\ntoken:hunter2\nname: a", "a.yaml:2: invalid YAML: want a colon and a space"},
	{"a.yaml", "token: *hunter2", "starts with *"},
	{"a.yaml", "token: !hunter2", "starts with !"},
	{"a.yaml", "token: &hunter2", "starts with &"},
	{"a.yaml", "token: {hunter2}", "not a map"},
	{"a.yaml", "db:\n\thost: a", "a.yaml:2: invalid YAML: a tab"},
	{"a.yaml", "n: 1\n---\nn: 2", "second YAML document"},
	{"a.yaml", "tags: &a [*a]", "contains it"},
	{"a.yaml", "<<: 1", "wants a mapping"},
	{"a.json", "{\n\"token\": hunter2}", "a.json:2: invalid JSON: keys and text need straight double quotes"},
	{"a.json", "{\n// note\n}", "a.json:2: invalid JSON: JSON has no comments"},
	{"a.yaml", "# note\nn:8080", "a.yaml:2: want keys and values at the top level, with a space after each colon"},
	{"a.yaml", "n:8080\n\nname: a", "a.yaml:1: invalid YAML: want a colon and a space"},
	{"a.yaml", "db:\n  host:hunter2", `a.yaml:2: key "db" is a section: want keys under it, with a space after each colon`},
	{"a.yaml", "db:\n  host:hunter2\n  maxIdle: 1", "a.yaml:2: invalid YAML: want a colon and a space"},
	{"a.yaml", "{n:1}", "(put a space after the colon)"},
	{"a.yaml", "name: a\n  n: 1", "a.yaml:2: invalid YAML: this key is indented under one that already has a value"},
	{"a.yaml", "db:\n    host: a\n  maxIdle: 1", "a.yaml:3: invalid YAML: this line is indented unlike"},
	{"a.yaml", "tags:\n  - a\n  name: b", "a.yaml:3: invalid YAML: this line is indented unlike"},
	{"a.yaml", "  name: a\nn: 1", "a.yaml:2: invalid YAML: this line is indented less than the first"},
	{"a.yaml", "db:\nhost: a", `a.yaml:2: unknown key "host" (it belongs under "db"`},
	{"a.yaml", "db:\n  host: a\n  cache: no", `a.yaml:3: unknown key "cache" under "db" (it belongs at the top level`},
	{"a.yaml", "token: a: hunter2", "a.yaml:1: invalid YAML: a value that holds a colon and a space needs quotes"},
	{"a.yaml", "token: 'a'hunter2", "a.yaml:1: invalid YAML: the line goes on after its value"},
	{"a.json", `{"n": NaN}`, "no NaN or infinity"},
	{"a.json", `{"n": -Infinity}`, "no NaN or infinity"},
	{"a.json", `{"n": .5}`, "digits on both sides"},
	{"a.json", `{"n": 5.}`, "digits on both sides"},
	{"a.json", `{"n": 0x1F}`, "leading zero, underscore or 0x"},
	{"a.json", `{"cache": True}`, "in lower case"},
	{"a.json", `{"cache": tRUE}`, "in lower case"},
	{"a.json", `{"n": 1 2}`, "a comma, a colon or a quote is missing"},
	{"a.toml", "cache = True", "true and false in lower case"},
	{"a.json", `{"n": 1,}`, "comma comes before"},
	{"a.json", `{"n": 1`, "file ends"},
	{"a.json", `{} {}`, "goes on after"},
	{"a.json", `{"name": "C:\dir"}`, "bad escape"},
	{"a.json", `[]`, "want keys and values"},
	{"a.toml", "n = 1\ntoken = hunter2\n", "a.toml:2: invalid TOML: want a value"},
	{"a.toml", "n = 1\ntoken = \"hunter2\nname = 'a'", "a.toml:2: invalid TOML"},
	{"a.toml", "name = 30s", "must be quoted"},
	{"a.toml", "[[db]]", "list of tables"},
	{".env", "A=1\nAPP_TOKEN=\"hunter2\nB=2", ".env:2: invalid .env: a quote is not closed"},
	{".env", "APP_TOKEN='hunter2\nB='2'", ".env:1: invalid .env: a quote is not closed"},
	{".env", "APP_TOKEN hunter2", ".env:1: invalid .env: want NAME=value"},
	{".env", "set APP_TOKEN=hunter2", ".env:1: invalid .env: want NAME=value"},
	{".env", "APP_TOKEN", ".env:1: invalid .env: want NAME=value"},
	{"a.yaml", "n: 1\nname: caf\xe9", "a.yaml:2: not UTF-8 text"},
	{"a.yaml", "\xff\xfea\x00\x00\xd8", "not valid"},
	{"a.yaml", "\xff\xfe\x00\x00", "UTF-32"},
	{"a.yaml", "db:\n  host:\u00a0a\n  maxIdle: 1", "line 2 has a no-break space"},
	{"a.json", "```json\n{}\n```", "a.json:1: a Markdown fence"},
	{"a.ini", "n = 1\n[More]\nN = 2", `a.ini:3: key "N" is repeated: line 1 has it too`},
	{"a.ini", "[db]\nhots = a", `a.ini:2: unknown key "hots" under "db" (did you mean "host"?)`},
	{"a.ini", "[database]\nhost = a", `(it belongs under "db"`},
	{"a.ini", "n = 1\nhunter2", "a.ini:2: invalid INI: want key = value"},
	{"a.ini", "token = 'hunter2", "a.ini:1: invalid INI: a quote is not closed"},
	{"a.ini", "[db] token = hunter2", "a.ini:1: invalid INI: want [section]"},
	{"a.conf", "", "cannot tell the format"},
}

func TestBadFiles(t *testing.T) {
	for _, tt := range bad {
		_, err := load(t, tt.name, tt.content)
		if err == nil || !strings.Contains(err.Error(), tt.want) || strings.Contains(err.Error(), "hunter2") {
			t.Errorf("%s:\n%s\ngot  %v\nwant %s", tt.name, tt.content, err, tt.want)
		}
	}
}

func TestPrecedenceAndOrigins(t *testing.T) {
	dir := progtest.TempDir(t)
	path := progtest.WriteFile(t, dir, "a.yaml", "name: file\nn: not read\ntags: [a, b]\ncache: false\n")
	t.Setenv("APP_CONFIG", path)
	t.Setenv("APP_NAME", "env")
	t.Setenv("APP_TAGS", "env")
	var c config
	b, got, err := parse(t, &c, []string{"-n=0", "-tags=flag"}, configfile.Flag("config"))
	if want := "name=env n=0 cache=false tags=flag"; got != want || err != nil {
		t.Errorf("got %q, %v; want %q", got, err, want)
	}
	if got := b.Origin(&c.Cache).String(); got != "file "+path+":4" || c.Get != nil || c.DB != nil {
		t.Errorf("origin %s, config %+v", got, c)
	}

	secret := progtest.WriteFile(t, dir, "token", "hunter2\n")
	c = config{}
	_, _, err = parse(t, &c, []string{"-config", progtest.WriteFile(t, dir, ".env", "APP_TOKEN_FILE="+secret)}, configfile.Flag("config"))
	if c.Token != "hunter2" || err != nil {
		t.Errorf("token %q, %v", c.Token, err)
	}
}

func TestThreeThingsWrong(t *testing.T) {
	t.Setenv("APP_N", "abc")
	var c struct {
		N    int
		Name string `flag:",required"`
	}
	_, _, err := parse(t, &c, nil, configfile.Search(progtest.WriteFile(t, progtest.TempDir(t), "a.toml", "\nnam = 'x'")))
	var fileErr *configfile.Error
	if !errors.Is(err, flagbind.ErrInvalidValue) || !errors.Is(err, flagbind.ErrRequired) || !errors.Is(err, flagbind.ErrUnknownFlag) ||
		!errors.As(err, &fileErr) || fileErr.Line != 2 {
		t.Errorf("got %v", err)
	}
}

func TestWhichFile(t *testing.T) {
	dir := progtest.TempDir(t)
	t.Setenv("HOME", dir)
	t.Setenv("USERPROFILE", dir)
	a, missing := progtest.WriteFile(t, dir, "a.yaml", "name: a"), dir+"/missing.yaml"
	progtest.WriteFile(t, dir, "b.yaml", "name: b\nn: 1")
	progtest.WriteFile(t, dir, ".env/bin/python", "")
	opts := []flagbind.Option{configfile.Search("", missing, a+"/x.yaml", dir+"/.env", "~/b.yaml", a), configfile.Flag("config")}
	for _, tt := range []struct {
		byDefault, line, want string
		err                   error
	}{
		{"", "", "name=b n=1", nil},
		{"", "--config=" + a, "name=a", nil},
		{a, "", "name=a", nil},
		{missing, "", "name=b n=1", nil},
		{missing, "--config=" + missing, "", fs.ErrNotExist},
		{"", "--config=" + missing + " -h", "", flag.ErrHelp},
	} {
		if _, got, err := parse(t, &config{Config: tt.byDefault}, strings.Fields(tt.line), opts...); got != tt.want || !errors.Is(err, tt.err) {
			t.Errorf("%+v: got %q, %v", tt, got, err)
		}
	}
}

func TestSharedFlagSet(t *testing.T) {
	dir := progtest.TempDir(t)
	set := flag.NewFlagSet("tool", flag.ContinueOnError)
	set.SetOutput(io.Discard)
	set.String("config", "", "")
	set.Int("by-hand", 0, "")
	var server struct{ Port int }
	var db struct{ Host string }
	first := flagbind.MustBind(set, &server, configfile.Flag("config"))
	second := flagbind.MustBind(set, &db, flagbind.Prefix("db"), configfile.Flag("config"))

	err := first.Parse([]string{"--config", progtest.WriteFile(t, dir, "a.yaml", "port: 1\ndb: {host: h}")})
	if err != nil || server.Port != 1 || db.Host != "" {
		t.Errorf("after the first: %v, %v, %v", server, db, err)
	}
	if err := second.Resolve(); err != nil || db.Host != "h" {
		t.Errorf("after the second: %v, %v", db, err)
	}
	err = first.Parse([]string{"--config", progtest.WriteFile(t, dir, "b.yaml", "by-hand: 1")})
	if err == nil || !strings.Contains(err.Error(), "only the command line can set it") {
		t.Errorf("got %v", err)
	}
	if err := first.Parse([]string{"--config", dir + "/missing.yaml"}); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("got %v", err)
	}
}

func TestKeysThatFoldAlike(t *testing.T) {
	type config struct {
		Small  bool                  `flag:"v" env:"-"`
		Big    bool                  `flag:"V" env:"-"`
		DBHost string                `env:"-"`
		DB     struct{ Host string } `cmd:",default"`
	}
	for content, want := range map[string]string{"V: true": "V=true", "db-host: a": "db-host=a", "db: {host: a}": "host=a"} {
		if _, got, err := parse(t, &config{}, nil, configfile.Search(progtest.WriteFile(t, progtest.TempDir(t), "a.yaml", content))); got != want || err != nil {
			t.Errorf("%q: got %q, %v", content, got, err)
		}
	}
}

func TestWrongOptions(t *testing.T) {
	for want, opt := range map[string]flagbind.Option{
		`no flag named "conf"`:   configfile.Flag("conf"),
		"must be a string":       configfile.Flag("n"),
		"not a secret":           configfile.Flag("token"),
		"cannot tell the format": configfile.Search("app.conf"),
	} {
		_, err := flagbind.Bind(flag.NewFlagSet("", flag.ContinueOnError), &config{}, opt)
		if !errors.Is(err, flagbind.ErrDefinition) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

// FuzzFiles checks that errors hold no secret.
func FuzzFiles(f *testing.F) {
	for _, tt := range append(good, bad...) {
		f.Add(tt.content)
	}
	dir := progtest.TempDir(f)
	f.Fuzz(func(t *testing.T, content string) {
		for name, secretLine := range map[string]string{"a.json": `{"token": "hunter3`, "a.yaml": "token: hunter3", "a.toml": `token = "hunter3`, "a.env": "APP_TOKEN=hunter3", "a.ini": "token=hunter3"} {
			for _, text := range []string{content, secretLine + content} {
				path := progtest.WriteFile(t, dir, fmt.Sprint(os.Getpid(), name), text)
				_, got, err := parse(t, &config{}, nil, configfile.Search(path))
				if err != nil && len(err.Error()) > 1<<15 {
					t.Errorf("%s: an error of %d bytes", name, len(err.Error()))
				}
				if strings.Contains(fmt.Sprint(got, err), "hunter3") && !strings.Contains(content, "hunter") {
					t.Errorf("%s: the secret is in %q, %v", name, got, err)
				}
			}
		}
	})
}

func TestFlagTakenForTheFileKeepsItsSecret(t *testing.T) {
	_, _, err := parse(t, &config{}, []string{"--config", "--token=hunter2"}, configfile.Flag("config"))
	if err == nil || !strings.Contains(err.Error(), "config file --token...: ") {
		t.Errorf("got %v", err)
	}
}

func TestNumbersAsFilesWriteThem(t *testing.T) {
	type config struct {
		N      int64
		U      *uint8
		Size   flagbind.ByteSize
		Ratios []float64
		Counts map[string]int
		Level  string `enum:"info,warn"`
		Name   string
	}
	for _, tt := range []struct{ name, content, want string }{
		{"a.json", `{"n": 8080.0, "u": -0.0, "size": 1e6, "counts": {"a": 1.5E+1}, "name": 1e3}`, "n=8080 u=0 size=1MB counts=a=15 name=1e3"},
		{"a.json", `{"n": -9223372036854775807.000, "level": " warn\n"}`, "n=-9223372036854775807 level=warn"},
		{"a.yaml", "n: 1200e-2\nu: +5\nsize: 0x10\nratios: [.inf, -.Inf, .NaN, 0x10, 1_0.5]", "n=12 u=5 size=16B ratios=+Inf,-Inf,NaN,16,10.5"},
		{"a.toml", "n = 1_0.0e2\nratios = [inf, -inf, nan, +nan]", "n=1000 ratios=+Inf,-Inf,NaN,NaN"},
		{"a.json", `{"n": 1.5}`, "want an integer"},
		{"a.json", `{"n": 1.0000000000000000001}`, "want an integer"},
		{"a.json", `{"n": "5.0"}`, "want an integer"},
		{"a.json", `{"n": 1e999999999}`, "want an integer"},
		{"a.json", `{"u": 1e3}`, "from 0 to 255"},
		{"a.yaml", "n: .inf", "want an integer"},
		{"a.yaml", "n: 08", "leading zero"},
	} {
		_, got, err := parse(t, &config{}, nil, configfile.Search(progtest.WriteFile(t, progtest.TempDir(t), tt.name, tt.content)))
		if got != tt.want && (err == nil || !strings.Contains(err.Error(), tt.want)) {
			t.Errorf("%s: got %q, %v; want %s", tt.content, got, err, tt.want)
		}
	}
}

func TestNameThatLooksLikeAComment(t *testing.T) {
	var c struct {
		ID      string `flag:"_id"`
		XOffset int
		XRay    struct{ Host string }
	}
	file := progtest.WriteFile(t, progtest.TempDir(t), "a.yaml", "_id: a\nx-offset: 1\nx-ray: {host: h}\nx-other: 2")
	if _, got, err := parse(t, &c, nil, configfile.Search(file)); got != "_id=a x-offset=1 x-ray-host=h" || err != nil {
		t.Errorf("got %q, %v", got, err)
	}
}

func TestLinesOfADotenvFileThatSetNothing(t *testing.T) {
	type config struct {
		Config string `env:"-"`
		Port   int
		Get    *struct{ Count int } `cmd:""`
		List   *struct{}            `cmd:",default"`
	}
	app := flagbind.EnvPrefix("APP")
	for _, tt := range []struct {
		opt           flagbind.Option
		content, want string
	}{
		{app, "APP_PORT=1\napp_prot=1", ".env:2: no setting reads the variable APP_PROT (did you mean APP_PORT?)\n"},
		{app, "APP_ZEBRA: hunter2", ".env:1: no setting reads the variable APP_ZEBRA\n"},
		{app, "AP_PORT=1", "(did you mean APP_PORT?)\n"},
		{app, "PORT=1", "(did you mean APP_PORT?)\n"},
		{app, "# note\nhunter2", ".env:2: this line sets nothing, nor does any other: want variables such as APP_GET_COUNT\n"},
		{flagbind.EnvPrefix(""), "PROT=1\nHOST=h", ".env:1: no setting reads the variable PROT (did you mean PORT?)\n"},
		{nil, "APP_PORT=1", ".env:1: this line sets nothing, nor does any other: the program reads no variables (did you mean --port?)\n"},
		{app, "APP_GET_COUNT=1\nOTHER=1", ""},
		{app, "APP_PORT=1\nPORT=2\nOTHER", ""},
	} {
		var out strings.Builder
		set := flag.NewFlagSet("tool", flag.ContinueOnError)
		set.SetOutput(&out)
		err := flagbind.MustBind(set, &config{}, tt.opt, configfile.Flag("config")).Parse([]string{"--config", progtest.WriteFile(t, progtest.TempDir(t), ".env", tt.content)})
		if got := out.String(); err != nil || !strings.HasSuffix(got, tt.want) || strings.Count(got, "tool: warning: ") != min(len(tt.want), 1) {
			t.Errorf("%q: got %v and %q, want %q", tt.content, err, got, tt.want)
		}
	}
}

type linkedSection struct {
	Host   string `flag:""`
	Parent *linkedSection
}

func TestTaggedOnlyLeavesTheRestToADecoder(t *testing.T) {
	var config struct {
		Ring struct{ Size int }
		DB   linkedSection `flag:"db"`
	}
	s := sources(`a.json: {"ring": {"size": 3}, "db": {"host": "a", "parent": {"host": "p"}}}`, "--db-host=b")
	o := s.runIn(t, progtest.TempDir(t), &config, configfile.Files{Unmarshal: json.Unmarshal}, flagbind.TaggedOnly())
	Equal(t, []any{o.err, config.Ring.Size, config.DB.Host, config.DB.Parent.Host}, []any{nil, 3, "b", "p"})

	dump, _ := configfile.Dump(o.Binding, "json")
	sample, _ := configfile.Sample(o.Describe(), "json")
	Equal(t, []bool{strings.Contains(dump, `"Size": 3`), strings.Contains(sample, "Ring")}, []bool{true, false})
}
