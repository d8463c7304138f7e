package configfile_test

import (
	"errors"
	"flag"
	"fmt"
	"io"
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

type layered struct {
	Config   []string
	Host     string
	Port     int
	Name     string
	Mode     string
	Token    string `flag:",secret"`
	Tags     []string
	Upstream []upstream
}

func TestLayers(t *testing.T) {
	dir := progtest.TempDir(t)
	for name, content := range map[string]string{
		"app.yaml": "host: base\nport: x\nname: base\nmode: base\ntags: [a, b]", "app.d/20.toml": "port = 20", "app.d/10.toml": "port = 10\ntags = ['c']",
		"app.d/.20.toml.swp": "\x00", "app.d/old/a.toml": "", ".env": "APP_NAME=env\nAPP_MODE=env\nAPP_HOST=", "one.json": `{"mode": "one", "host": null}`, "two": "mode = two",
	} {
		progtest.WriteFile(t, dir, name, content)
	}
	b, _, err := parse(t, &layered{}, []string{"--config", dir + "/one.json", "--config", dir + "/two"}, configfile.Search(dir+"/one.json"),
		configfile.Read(configfile.Files{Layers: []string{"", dir + "/none.yaml", dir + "/app.yaml", dir + "/app.d/*", dir + "/.env"}, Flag: "config", Format: "ini"}))
	want := "[{host base file app.yaml:1} {port 20 file app.d/20.toml:1} {name env file .env:1} {mode two file two:1} {token  default} {tags c file app.d/10.toml:2}]"
	if got := strings.ReplaceAll(filepath.ToSlash(fmt.Sprint(b.Settings()[1:7])), filepath.ToSlash(dir)+"/", ""); got != want || err != nil {
		t.Errorf("got %s, %v", got, err)
	}
}

// pipe returns the end of a pipe that has been given content.
func pipe(t *testing.T, content string) *os.File {
	r, w, err := os.Pipe()
	if err == nil {
		_, err = w.WriteString(content)
	}
	if err = errors.Join(err, w.Close()); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { r.Close() })
	return r
}

func TestNamesThatDoNotTellTheFormat(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("it has no /dev/fd")
	}
	defer func(stdin *os.File) { os.Stdin = stdin }(os.Stdin)
	for _, format := range []string{"yaml", ""} {
		substitution := pipe(t, "port: 7")
		os.Stdin = pipe(t, "port: 7")
		for _, path := range []string{progtest.WriteFile(t, progtest.TempDir(t), "config", "port: 7"), "-", fmt.Sprint("/dev/fd/", substitution.Fd())} {
			var c layered
			b, _, err := parse(t, &c, []string{"--config", path}, configfile.Read(configfile.Files{Flag: "config", Format: format}))
			if format == "" && (err == nil || !strings.Contains(err.Error(), "cannot tell the format")) {
				t.Errorf("%s: got %v", path, err)
			}
			if format != "" && (err != nil || b.Resolve() != nil || c.Port != 7) { // a reload keeps what a pipe gave
				t.Errorf("%s: port %d, %v", path, c.Port, err)
			}
		}
		if rest, _ := io.ReadAll(io.MultiReader(os.Stdin, substitution)); (len(rest) == 14) != (format == "") {
			t.Errorf("format %q left %q unread", format, rest)
		}
	}
}

func TestEmptyPipeGetsAWarning(t *testing.T) {
	defer func(stdin *os.File) { os.Stdin = stdin }(os.Stdin)
	os.Stdin = pipe(t, "")
	var out strings.Builder
	set := flag.NewFlagSet("tool", flag.ContinueOnError)
	set.SetOutput(&out)
	err := flagbind.MustBind(set, &layered{}, configfile.Read(configfile.Files{Flag: "config", Format: "yaml"})).Parse([]string{"--config=-"})
	if err != nil || out.String() != "tool: warning: config file stdin: it is empty\n" {
		t.Errorf("got %v, %q", err, &out)
	}
}

func TestFileThatNamesAnotherGetsAWarning(t *testing.T) {
	dir := progtest.TempDir(t)
	other := progtest.WriteFile(t, dir, "other.yaml", "")
	for _, tt := range []struct {
		name, content string
		args          []string
		warns         bool
	}{
		{"a.yaml", "config: [b.yaml]", nil, true},
		{"a.env", "APP_CONFIG=b.yaml", nil, true},
		{"a.yaml", "config: []", nil, false},
		{"a.yaml", "config: " + filepath.Join(dir, "a.yaml"), nil, false},
		{"a.yaml", "config: b.yaml", []string{"--config", other}, false},
	} {
		path, want := progtest.WriteFile(t, dir, tt.name, tt.content), ""
		if tt.warns {
			want = "tool: warning: " + path + ":1: a file that is named here is not read: give it with --config\n"
		}
		for _, opts := range [][]flagbind.Option{
			{configfile.Read(configfile.Files{Layers: []string{path}, Flag: "config"})},
			{configfile.Search(path), configfile.Flag("config")},
		} {
			var out strings.Builder
			if _, _, err := parse(t, &layered{}, tt.args, append(opts, flagbind.Output(&out, &out))...); err != nil || out.String() != want {
				t.Errorf("%s: got %v, %q", tt.content, err, &out)
			}
		}
	}
}

func read(t *testing.T, files configfile.Files, name, content string, args ...string) (layered, error) {
	var c layered
	files.Layers = append(files.Layers, progtest.WriteFile(t, progtest.TempDir(t), name, content))
	_, _, err := parse(t, &c, args, configfile.Read(files))
	return c, err
}

func TestExpand(t *testing.T) {
	t.Setenv("H", "a\nport: 7")
	t.Setenv("EMPTY", "")
	t.Setenv("AGAIN", "${H}")
	t.Setenv("N", "5")
	expand := configfile.Files{Expand: true}
	for value, want := range map[string]string{
		"${H}": "a\nport: 7", "$${H} $$ $H }$": "${H} $ $H }$", "<${EMPTY}>": "<>", "${AGAIN}": "${H}",
		"${EMPTY:-a}${UNSET:-b c}${N:-${UNSET}}": "ab c5", "${UNSET:-${N:-x}$$}!": "5$!",
	} {
		if c, err := read(t, expand, "a.yaml", "host: "+value); c.Host != want || c.Port != 0 || err != nil {
			t.Errorf("%s: got %+v, %v", value, c, err)
		}
	}
	if c, err := read(t, expand, "a.yaml", "host: ${UNSET}\nupstream:\n- name: a\n  port: ${N}", "--host=h"); err != nil || c.Upstream[0].Port != 5 {
		t.Errorf("got %+v, %v", c, err)
	}
	if c, err := read(t, expand, ".env", "APP_PORT=${N}0"); err != nil || c.Port != 50 {
		t.Errorf("got %+v, %v", c, err)
	}
	if c, err := read(t, configfile.Files{}, "a.yaml", "host: $${H}"); err != nil || c.Host != "$${H}" {
		t.Errorf("without Expand: got %+v, %v", c, err)
	}
	for content, want := range map[string]string{
		"\nhost: ${UNSET}":            "a.yaml:2): the variable UNSET is not set",
		"tags: [a, '${UNSET}']":       "the variable UNSET is not set",
		"upstream:\n- name: ${UNSET}": "for upstream[0].name",
		"token: ${UNSET}":             "the variable UNSET is not set",
		"token: a${hunter2}":          "refers to a variable that is not set",
		"host: ${H":                   "want ${NAME} or ${NAME:-text}",
		"host: ${H:?x}":               "want ${NAME} or ${NAME:-text}",
	} {
		if _, err := read(t, expand, "a.yaml", content); err == nil || !strings.Contains(err.Error(), want) || strings.Contains(err.Error(), "hunter2") {
			t.Errorf("%s: got %v, want %s", content, err, want)
		}
	}
}

func TestIgnore(t *testing.T) {
	files := configfile.Files{Ignore: []string{"plugins", "other.tool", "upstream.extra"}}
	c, err := read(t, files, "a.yaml", "Plugins: [{a: 1}]\nplugins.b: 1\nother: {tool: {c: 1}}\nupstream: [{name: a, extra: {d: 1}}]")
	if err != nil || len(c.Upstream) != 1 {
		t.Errorf("got %+v, %v", c, err)
	}
	for _, content := range []string{"plugins-dir: a", "other: {thing: 1}"} {
		if _, err := read(t, files, "a.yaml", content); !errors.Is(err, flagbind.ErrUnknownFlag) {
			t.Errorf("%s: got %v", content, err)
		}
	}
}

func TestINIHeadingThatLooksLikeASlip(t *testing.T) {
	var out strings.Builder
	var c struct {
		Port   int
		Server struct{ Port int }
	}
	set := flag.NewFlagSet("tool", flag.ContinueOnError)
	set.SetOutput(&out)
	file := progtest.WriteFile(t, progtest.TempDir(t), "app.conf", "[sever]\nport = 1")
	err := flagbind.MustBind(set, &c, configfile.Read(configfile.Files{Layers: []string{file}, Format: "ini"})).Parse(nil)
	if err != nil || c.Port != 1 || !strings.Contains(out.String(), `app.conf:1: section "sever" is taken as a mere heading (did you mean "server"?)`) {
		t.Errorf("got %+v, %v, %s", c, err, &out)
	}
}

func TestLimitsHoldForAllLayersTogether(t *testing.T) {
	t.Setenv("PART", strings.Repeat(",", 25_000)) // Windows has no room for more.
	big := strings.Repeat("${PART}", 4)
	for _, tt := range []struct{ lower, upper, want string }{
		{"#" + strings.Repeat(" ", 9<<20), "#" + strings.Repeat(" ", 9<<20), "with the other files, it is larger than the limit of 16 MiB"},
		{"_a = [" + strings.Repeat("0,", 1000) + "]", "_a = [" + strings.Repeat("0,", 999_900) + "]", "with the other files, it has more values"},
		{"", "host = '" + strings.Repeat(big, 200) + "'", "its variables make the files larger than the limit of 16 MiB"},
		{"", "tags = '" + strings.Repeat(big, 11) + "'", "a million"},
		{"", "upstream = [{name = 'a', routes = [{path = 'p', headers = '" + strings.Repeat(big, 11) + "'}]}]", "a million"},
	} {
		files := configfile.Files{Expand: true, Layers: []string{progtest.WriteFile(t, progtest.TempDir(t), "lower.toml", tt.lower)}}
		if _, err := read(t, files, "upper.toml", tt.upper); err == nil || !strings.Contains(err.Error(), tt.want) {
			t.Errorf("%.30q: got %.300v, want %s", tt.upper, err, tt.want)
		}
	}
}

func TestWrongFiles(t *testing.T) {
	for want, files := range map[string]configfile.Files{
		`unknown format "ymal": want json, yaml, toml, ini or env (did you mean "yaml"?)`: {Format: "ymal"},

		"app.conf: cannot tell the format": {Layers: []string{"app.conf"}},
		"syntax error in pattern":          {Layers: []string{"[.yaml"}},
		"only a flag can name":             {Layers: []string{"-"}, Format: "yaml"},
		"--upstream must be a string":      {Flag: "upstream"},
	} {
		_, err := flagbind.Bind(flag.NewFlagSet("", flag.ContinueOnError), &layered{}, configfile.Read(files))
		if !errors.Is(err, flagbind.ErrDefinition) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

// FuzzNested checks that errors in nested values hold no secret.
func FuzzNested(f *testing.F) {
	for _, content := range proxyFiles {
		f.Add(content)
	}
	f.Add("extra: {a: '${A:-${B}$$}'}")
	dir := progtest.TempDir(f)
	f.Fuzz(func(t *testing.T, content string) {
		for name, start := range map[string]string{
			"a.json": `{"upstream": [{"pin": "hunter3`, "a.yaml": "upstream:\n- pin: hunter3", "a.toml": "[[upstream]]\npin = 'hunter3", "a.ini": "[upstream]\npin=hunter3",
		} {
			for _, text := range []string{content, start + content} {
				path := progtest.WriteFile(t, dir, fmt.Sprint(os.Getpid(), name), text)
				_, got, err := parse(t, &proxy{}, nil, configfile.Read(configfile.Files{Layers: []string{path}, Expand: true, Ignore: []string{"a.b"}}))
				if all := fmt.Sprint(got, err); strings.Contains(all, "hunter3") && !strings.Contains(content, "hunter") {
					t.Errorf("%s: the secret is in %s", name, all)
				}
			}
		}
	})
}

func TestAFileCountsOnce(t *testing.T) {
	progtest.Chdir(t, progtest.TempDir(t))
	progtest.WriteFile(t, ".", "a.yaml", "tags: [a]")
	progtest.WriteFile(t, ".", "b.yaml", "tags:\n- ${B}")
	progtest.WriteFile(t, ".", ".env", "B=b\nAPP_TAGS=e")
	layers := func(paths ...string) flagbind.Option {
		return configfile.Read(configfile.Files{Layers: paths, Flag: "config", Expand: true})
	}
	for _, tt := range []struct {
		opts       []flagbind.Option
		line, want string
	}{
		{[]flagbind.Option{layers("a.yaml")}, "--config ./a.yaml", "[a]"},
		{[]flagbind.Option{layers("a.yaml", "a.*")}, "--config a.yaml,a.yaml", "[a]"},
		{[]flagbind.Option{layers(".env", "b.yaml")}, "--config .env", "[b e]"},
		{[]flagbind.Option{layers(".env", "a.yaml"), configfile.Read(configfile.Files{Layers: []string{"a.yaml"}})}, "", "[e a]"},
		{[]flagbind.Option{layers(os.DevNull), configfile.Search("a.yaml")}, "--config " + os.DevNull, "[]"},
	} {
		var c struct {
			Config []string
			Tags   []string `flag:",merge"`
		}
		b := bindQuietly(t, &c, append(tt.opts, flagbind.EnvPrefix("APP"))...)
		Equal(t, errors.Join(b.Parse(strings.Fields(tt.line)), b.Resolve()), nil)
		Equal(t, fmt.Sprint(c.Tags), tt.want)
	}
}

func TestAMergedFlagsDefaultNeedNotExist(t *testing.T) {
	dir := progtest.TempDir(t)
	progtest.WriteFile(t, dir, "x.yaml", "port: 1")
	progtest.Chdir(t, dir)
	for _, tt := range []struct{ line, env, err string }{
		{line: "--config x.yaml"},
		{env: "APP_CONFIG=x.yaml"},
		{line: "--config x.yaml --config y.yaml", err: "y.yaml"},
		{line: "--config base.yaml", err: "base.yaml"},
		{line: "--config= --config base.yaml --config x.yaml", err: "base.yaml"},
		{env: "APP_CONFIG_0=y.yaml", err: "y.yaml"},
	} {
		var got struct {
			Config []string `flag:",merge" default:"base.yaml"`
			Port   int
		}
		o := setup{args: strings.Fields(tt.line), env: []string{tt.env}}.runIn(t, dir, &got, configfile.Files{Flag: "config"})
		if !matches(o.errText, tt.err) || o.err == nil && got.Port != 1 {
			t.Errorf("%+v: got %v, %v", tt, got, o.err)
		}
	}
}

func TestPatternsUnderHome(t *testing.T) {
	home := filepath.Join(progtest.TempDir(t), ".me[1]")
	for dir, content := range map[string]string{"": "port: 1", "g/a": "port: 2", "g/.old": "name: old"} {
		dir = filepath.Join(home, dir)
		if err := os.MkdirAll(dir, 0o755); err != nil {
			t.Fatal(err)
		}
		progtest.WriteFile(t, dir, "c.yaml", content)
	}

	for pattern, want := range map[string]struct {
		Port int
		Name string
	}{
		"~/*.yaml":      {Port: 1},
		"~/g/*/c.yaml":  {Port: 2},
		"~/*/*/*.yaml":  {Port: 2},
		"~/g/.*/c.yaml": {Name: "old"},
	} {
		var c server
		s := setup{env: []string{"HOME=" + home, "USERPROFILE=" + home}}
		o := s.runIn(t, home, &c, configfile.Files{Layers: []string{pattern}})
		if o.err != nil || c.Port != want.Port || c.Name != want.Name {
			t.Errorf("%s: got %+v, %v", pattern, c, o.err)
		}
	}
}
