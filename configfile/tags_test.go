package configfile_test

import (
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/flagbind/flagbind"
	"github.com/flagbind/flagbind/configfile"
	"github.com/flagbind/flagbind/internal/progtest"
	. "github.com/flagbind/flagbind/internal/progtest/bindtest"
)

type renamed struct {
	Dir   string `flag:"directory,was=dir,was=folder"`
	Cache bool   `flag:",negatable,was=keep" default:"true"`
	DB    struct {
		Address string `flag:",was=host"`
	} `yaml:"database"`
	Ups []struct {
		Name string `flag:",was=id"`
	}
	Legacy struct{ Mode string } `deprecated:"use --directory"`
	Print  bool                  `flag:",nofile"`
}

func TestOldNames(t *testing.T) {
	for _, tt := range []struct {
		setup
		flag, want, warning string
	}{
		{sources("--dir a --dir b"), "directory", "b", "--dir is deprecated: use --directory"},
		{sources("--no-keep"), "cache", "false", "--no-keep is deprecated: use --no-cache"},
		{sources("--db-host a"), "db-address", "a", "--db-host is deprecated: use --db-address"},
		{sources("APP_FOLDER=a"), "directory", "a", "the variable APP_FOLDER is deprecated: use APP_DIRECTORY"},
		{sources(".env: APP_DB_HOST=a"), "db-address", "a", "the variable APP_DB_HOST (file .env:1) is deprecated: use APP_DB_ADDRESS"},
		{sources("a.yaml: dir: a"), "directory", "a", `a.yaml:1: key "dir" is deprecated: use "directory"`},
		{sources("a.yaml: database: {host: a}"), "db-address", "a", `a.yaml:1: key "host" is deprecated: use "database.address"`},
		{sources("a.yaml: ups: [id: a, id: b]"), "ups", "name=a name=b", `key "id" in ups[0] (file a.yaml:1) is deprecated: use "name"`},
		{sources("--legacy-mode a"), "legacy-mode", "a", "--legacy-mode is deprecated: use --directory"},
	} {
		o := tt.run(t, &renamed{})
		if err := o.Resolve(); err != nil || o.setting(tt.flag) != tt.want || o.warnings != tt.warning+"\n" {
			t.Errorf("%v: got %q, %v, %q", tt.setup, o.setting(tt.flag), err, o.warnings)
		}
	}

	o := sources("APP_DIR=old", "APP_DIRECTORY=new", "--foldr").run(t, &renamed{})
	sample, _ := configfile.Sample(o.Describe(), "yaml")
	for _, old := range []string{"folder", "APP_DIR]", "keep", "host", "legacy"} {
		if shown := o.Usage() + sample + o.errText; strings.Contains(shown, old) {
			t.Errorf("%s is listed in:\n%s", old, shown)
		}
	}
}

func TestNoFile(t *testing.T) {
	for _, s := range []setup{sources("a.yaml: print: true"), sources(".env: APP_PRINT=1"), sources("a.ini: print = 0", "--print")} {
		if o := s.run(t, &renamed{}); !matches(o.errText, ":1: --print cannot be set in a file") {
			t.Errorf("%v: got %v", s, o.err)
		}
	}
	if o := sources("APP_PRINT=1").run(t, &renamed{}); o.err != nil || o.setting("print") != "true" {
		t.Errorf("got %v", o.err)
	}
}

type paths struct {
	Cache  string   `flag:",path" default:"~/c"`
	Preset *string  `flag:",path"`
	Certs  []string `flag:",path=file,merge" default:"missing"`
	Root   string   `arg:",path=dir" default:"missing"`
	Mounts []struct {
		Dir string `flag:",path=dir"`
	}
}

func TestPaths(t *testing.T) {
	dir := progtest.TempDir(t)
	progtest.WriteFile(t, dir, "sub/cert", "")
	in := func(name string) string { return filepath.Join(dir, name) }
	_, notThere := os.Stat("nothing")

	for _, tt := range []struct {
		setup
		flag, want, err string
	}{
		{sources(), "cache", in("c"), ""},
		{sources(), "preset", in("p"), ""},
		{sources("--cache ~"), "cache", dir, ""},
		{sources("APP_CACHE=x"), "cache", "x", ""},
		{sources("sub/a.yaml: cache: ../x"), "cache", in("x"), ""},
		{sources("sub/.env: APP_CACHE=x"), "cache", in("sub/x"), ""},
		{sources("sub/a.yaml: certs: [cert, '-']", "--certs ~/sub/cert"), "certs", "missing," + in("sub/cert") + ",-," + in("sub/cert"), ""},
		{sources("a.yaml: mounts: [dir: sub]"), "mounts", "dir=" + in("sub"), ""},
		{args("~/sub"), "root", in("sub"), ""},

		{sources("--certs nothing"), "certs", "missing", `invalid value "nothing" for --certs: ` + errors.Unwrap(notThere).Error()},
		{sources("--certs ~/sub"), "certs", "missing", "want a file, not a directory"},
		{sources("a.yaml: mounts: [dir: sub/cert]"), "mounts", "", "mounts[0].dir (file a.yaml:1): want a directory, not a file"},
	} {
		preset := "~/p"
		tt.env = append(tt.env, "HOME="+dir, "USERPROFILE="+dir)
		o := tt.runIn(t, dir, &paths{Preset: &preset}, configfile.Files{})
		if got := o.setting(tt.flag); got != tt.want || !matches(o.errText, tt.err) || preset != "~/p" {
			t.Errorf("%v: got %q, %v", tt.setup, got, o.err)
		}
	}

	flags := describe(&paths{}).Flags
	if got := fmt.Sprintln(flags[0].Label(), flags[0].Default, flags[2].Complete, flags[3].Fields[0].Complete); got != "--cache path ~/c file dir\n" {
		t.Errorf("got %s", got)
	}
}

func TestOptionsThatDoNotFit(t *testing.T) {
	var c struct {
		A int               `flag:",merge"`
		B map[string]string `flag:",path"`
		C string            `flag:",path=socket"`
		D string            `flag:",was"`
		E string            `flag:",was=c"`
		F string            `flag:",nofile=1"`
		G []struct {
			H []int `flag:",merge"`
		}
	}
	_, err := flagbind.Bind(flag.NewFlagSet("tool", flag.ContinueOnError), &c)
	for _, want := range []string{
		"A: option merge needs a list or a map, not int",
		"B: option path needs a string or a list of strings",
		"C: path=socket: want path, path=file or path=dir",
		"D: option was needs the old name",
		"E: flag -c is already taken",
		"F: option nofile takes no value",
		"H: option merge does not fit a field of a struct in a list or a map",
	} {
		if !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("no %q in:\n%v", want, err)
		}
	}
}

type seconds int64

func (s *seconds) UnmarshalJSON(data []byte) error { return json.Unmarshal(data, (*int64)(s)) }

func TestWhatFileTagsSay(t *testing.T) {
	type config struct {
		Raw   string `json:"paths"`
		Paths string `json:"-"`
		Host  string `ini:"server_name"`
		Alias string `koanf:"host"`
		Name  string
		Title string `yaml:"name"`
		Wait  seconds
		Ups   []struct{ Wait seconds }
	}
	const uncalled = "the method UnmarshalJSON of configfile_test.seconds is not called"
	for _, tt := range []struct{ file, flag, warning string }{
		{`a.json: {"paths": 1}`, "raw", ""},
		{"a.yaml: paths: 1", "raw", ""},
		{"a.ini: server_name = 1", "host", ""},
		{"a.yaml: host: 1", "host", ""},
		{"a.yaml: name: 1", "name", `key "name" sets --name, though --title has that key too`},
		{`a.json: {"wait": 1}`, "wait", uncalled},
		{`a.json: {"raw": 1, "ups": [{"wait": 1}, {"wait": 2}]}`, "raw", uncalled},
		{`a.json: {"raw": 1, "ups": [{}]}`, "raw", ""},
		{"a.yaml: wait: 1", "wait", ""},
	} {
		o := sources(tt.file).run(t, &config{})
		if o.err != nil || o.setting(tt.flag) != "1" || !matches(o.warnings, tt.warning) || strings.Count(o.warnings, "\n") > 1 {
			t.Errorf("%s: got %v, %v, %q", tt.file, o.Settings(), o.err, o.warnings)
		}
	}

	var omitted struct {
		N int `json:"-"`
	}
	o := sources(`a.json: {"n": 1}`).run(t, &omitted)
	sample, _ := configfile.Sample(o.Describe(), "json")
	if omitted.N != 1 || !matches(o.warnings, `key "n" sets -n, though that is tagged json:"-"`) || sample != "{}\n" {
		t.Errorf("got %v, %q, %q", omitted, o.warnings, sample)
	}
}

func TestStrayVariables(t *testing.T) {
	type config struct {
		Workers int
		DBHost  string
		Ups     []server
		Pools   map[string]server `flag:",merge" default:"m.name=m"`
		Token   string            `flag:",secret"`
	}
	for name, want := range map[string]string{
		"APP_WORKRES":        "no setting reads the variable APP_WORKRES (did you mean APP_WORKERS?)\n",
		"APP_DBHOST":         "(did you mean APP_DB_HOST?)",
		"APP_UPS_0_PASS":     "APP_UPS_0_PASS: APP_UPS sets --ups as a whole",
		"APP_POOLS_X_PORT":   "it can set a part only of an entry that --pools has",
		"APP_POOLS_M_PORT":   "",
		"APP_WORKERS":        "",
		"APP_SERVICE_HOST":   "",
		"APP_WORKERS_80_TCP": "",
	} {
		t.Run(name, func(t *testing.T) {
			t.Setenv(name, "1")
			s := sources(name+"=1", "--workers 2")
			if o := s.run(t, &config{}); o.err != nil || !matches(o.warnings, want) {
				t.Errorf("got %q, %v", o.warnings, o.err)
			}
		})
	}
}

func TestAnEmptyVariableInAFileIsAValueUnderEmptyenv(t *testing.T) {
	var c struct {
		X []int `env:"NEW,OLD" flag:",emptyenv" default:"1"`
	}
	Equal(t, inFile(".env", "OLD=").run(t, &c).err, nil)
	Equal(t, c.X, []int{})
}

func TestKeysUnderSeparators(t *testing.T) {
	var c struct {
		Server struct {
			CertFile string `flag:"cert"`
		}
	}
	o := inFile("a.yaml", "server: {cert: c}").run(t, &c, flagbind.Separators(".", "-"))
	Equal(t, o.setting("server.cert"), "c")
}

func TestLookupEnvGivesTheHomeDirectoryAndReferences(t *testing.T) {
	home := progtest.TempDir(t)
	progtest.WriteFile(t, home, "a.yaml", "port: ${PORT}")
	env := Environment("PORT=2", "HOME="+home, "USERPROFILE="+home)

	var c server
	b := bindQuietly(t, &c, env, configfile.Read(configfile.Files{Layers: []string{"~/a.yaml"}, Expand: true}))
	Equal(t, b.Parse(nil), nil)
	Equal(t, c.Port, 2)
}

func TestFilesNeedBind(t *testing.T) {
	defer func() {
		Equal(t, fmt.Sprint(recover()), "flagbind: struct: an option of package configfile needs Bind")
	}()
	flagbind.Define(flag.NewFlagSet("tool", flag.ContinueOnError), &struct{}{}, configfile.Search("a.yaml"))
}

func TestOldNamesBesideOtherOptions(t *testing.T) {
	secret := progtest.WriteFile(t, progtest.TempDir(t), "secret", "s")
	const base = "a.yaml: pools: {main: {host: h}}"
	for _, tt := range []struct {
		setup
		want, warning string
	}{
		{sources(base, "APP_DBS_MAIN_PASS=s"), "{map[main:{h s}] map[]  0}", "APP_DBS_MAIN_PASS is deprecated: use APP_POOLS_MAIN_PASS\n"},
		{sources(base, ".env: APP_DBS_MAIN_PW_FILE='"+secret+"'"), "{map[main:{h s}] map[]  0}", "use APP_POOLS_MAIN_PASS_FILE\n"},
		{sources(base, "APP_DBS_MAIN_HOST=old", "APP_POOLS_MAIN_HOST=new"), "{map[main:{new }] map[]  0}", ""},
		{sources("a.yaml: labels: {a: 1}", "APP_TAGS_A=2"), "{map[] map[a:2]  0}", ""},
		{sources("APP_KEY_FILE=" + secret), "{map[] map[] s 0}", "the variable APP_KEY_FILE is deprecated: use APP_TOKEN_FILE\n"},
		{sources("a.yaml: server: {port: 1}"), "{map[] map[]  1}", `key "server.port" is deprecated: use "port"`},
	} {
		var c struct {
			Pools map[string]struct {
				Host string
				Pass string `flag:",secret,was=pw"`
			} `flag:",merge,was=dbs"`
			Labels map[string]int `flag:",merge" env:"APP_LABELS,APP_TAGS"`
			Token  string         `flag:",secret,was=key"`
			Port   int            `flag:",was=server.port"`
		}
		if o := tt.run(t, &c); o.err != nil || fmt.Sprint(c) != tt.want || !matches(o.warnings, tt.warning) {
			t.Errorf("%v: got %v, %v, %q", tt.setup, c, o.err, o.warnings)
		}
	}
}

func TestOnlyAStrayVariableIsCalledSo(t *testing.T) {
	var many []string
	for i := 0; i < 30; i++ {
		many = append(many, fmt.Sprintf("APP_SERVICE_%d=x", i))
	}
	for _, tt := range []struct {
		setup
		want string
	}{
		{sources("APP_TOKEN_FIEL=x"), "APP_TOKEN_FIEL (did you mean APP_TOKEN_FILE?)"},
		{sources("APP_SERCET=x"), "APP_SERCET (did you mean APP_SECRET?)"},
		{sources("APP_OLD_A=x"), "APP_OLD_A: it can set a part only of an entry that --service has"},
		{sources(many...), "has\nno setting reads 10 more such variables\n"},

		{sources("a.yaml: service: {a: [", "APP_SERVICE_A=x"), ""},
		{sources("a.yaml: service: {a: [", ".env: APP_SERVICE_A=x"), ""},
		{sources("a.yaml: host: ${APP_HOSTS}", "APP_HOSTS=x", "--host=y"), ""},
		{sources(".env: APP_BASE=x\nAPP_SERVICE_URL=x", "a.yaml: host: ${APP_BASE}${X:-${APP_SERVICE_URL}}"), ""},
		{sources("APP_SERVICE_HOST=x", "APP_SERVICE_PORT=1", "APP_SERVICE_PORT_HTTP=1", "APP_SERVICE_DB_PORT=tcp://h:1"), ""},
		{sources("APP_SERVICE_DB_PORT_53_UDP=x", "APP_SERVICE_DB_PORT_53_UDP_ADDR=x"), ""},
		{sources(".env: APP_OTHER_TAGS_0=x"), ""},
	} {
		t.Run("", func(t *testing.T) {
			for _, pair := range tt.env {
				name, text, _ := strings.Cut(pair, "=")
				t.Setenv(name, text)
			}
			var c struct {
				Host    string
				Token   string            `flag:",secret,was=secret"`
				Service map[string]string `flag:",merge,was=old"`
				Run     struct{}          `cmd:",default"`
				Other   struct {
					Tags []string `flag:",merge"`
				} `cmd:""`
			}
			tt.expand = true
			if o := tt.run(t, &c); !matches(o.warnings, tt.want) || strings.Count(o.warnings, "\n") > 21 {
				t.Errorf("%v: got %q", tt.setup, o.warnings)
			}
		})
	}
}

func TestAPathKeepsItsMeaning(t *testing.T) {
	progtest.Chdir(t, progtest.TempDir(t))
	progtest.WriteFile(t, ".", "real/conf/a.yaml", "")
	cases := [][3]string{
		{"", "./run.sh", "./run.sh"},
		{"./", "src/", "src/"},
		{"", "unix:///run/a.sock", "unix:///run/a.sock"},
		{"conf/", "https://example.com/a//b", "https://example.com/a//b"},
		{"conf/", "./run.sh", "conf/run.sh"},
		{"conf/", "src/", "conf/src/"},
		{"conf/", "../run.sh", "./run.sh"},
		{"real/conf/", "../new/c.pem", "real/new/c.pem"},
		{"conf/", "~/src/", "/home/me/src/"},
		{"conf/", "/data", "/data"},
	}
	if runtime.GOOS == "windows" {
		cases = append(cases, [][3]string{{"conf/", `~\x`, "/home/me/x"}, {"conf/", `\data`, "/data"}, {"conf/", "C:data", "C:data"}}...)
	} else {
		Equal(t, os.Symlink("real/conf", "link"), nil)
		cases = append(cases, [3]string{"link/", "../c.pem", "link/../c.pem"})
	}

	for _, tt := range cases {
		var c struct {
			File string `flag:",path"`
		}
		progtest.WriteFile(t, ".", tt[0]+"a.yaml", "file: '"+tt[1]+"'")
		b := bindQuietly(t, &c, Environment("HOME=/home/me", "USERPROFILE=/home/me"), configfile.Search(tt[0]+"a.yaml"))
		Equal(t, b.Parse(nil), nil)
		Equal(t, filepath.ToSlash(c.File), tt[2])
	}
}

func TestADefaultPathWithNoHome(t *testing.T) {
	type mount struct {
		Name string
		Dir  string `flag:",path" default:"~/mnt"`
	}
	type config struct {
		Cache  string   `flag:",path" default:"~/.cache/app"`
		Extra  []string `flag:",path,merge" default:"~/x"`
		Mounts []mount
		TLS    *struct {
			On   bool
			Cert string `flag:",path" default:"~/cert"`
		}
	}
	const given = "--cache c --extra= "
	for line, want := range map[string]string{
		"--extra=":                      "--cache",
		"--cache c --extra e":           "--extra",
		given:                           "",
		given + "--mounts name=a":       "--mounts",
		given + "--mounts name=a,dir=d": "",
		given + "--tls-on":              "--tls-cert",
	} {
		if want != "" {
			want = "the home directory is not known, so the ~ in the default for " + want + " "
		}
		o := setup{args: strings.Fields(line)}.run(t, &config{})
		if o.err != nil || !matches(o.warnings, want) || strings.Count(o.warnings, "\n") > 1 {
			t.Errorf("%s: got %v, %q", line, o.err, o.warnings)
		}
	}
	Equal(t, setup{env: []string{"HOME=/h", `USERPROFILE=C:\h`}}.run(t, &config{}).warnings, "")
}
