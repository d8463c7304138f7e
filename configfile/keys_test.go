package configfile_test

import (
	"errors"
	"strings"
	"testing"

	"github.com/flagbind/flagbind"
	"github.com/flagbind/flagbind/configfile"
	"github.com/flagbind/flagbind/internal/progtest"
)

// expect loads a file into config, which must give these settings, or an error with this text.
func expect(t *testing.T, config any, name, content, want string, args ...string) {
	t.Helper()
	_, got, err := parse(t, config, args, configfile.Search(progtest.WriteFile(t, progtest.TempDir(t), name, content)))
	if err == nil && got != want || err != nil && (want == "" || !strings.Contains(err.Error(), want) || strings.Contains(err.Error(), "hunter2")) {
		t.Errorf("%s:\n%s\ngot  %q, %v\nwant %s", name, content, got, err, want)
	}
}

type Common struct {
	Debug bool `json:"dbg"`
}

type tagged struct {
	Common  `yaml:",inline"`
	Address string `yaml:"listen"`
	Bind    string `yaml:"address"`
	Workers int    `flag:"j"`
	Skipped string `flag:"s" yaml:"-"`
	Store   struct {
		DSN string `toml:"url" mapstructure:"data_source"`
	} `flag:"db" json:"storage"`
	Extra     map[string]string `yaml:"labels"`
	LabelsDir string
	Serve     *struct {
		Root string `yaml:"dir"`
	} `cmd:",default" yaml:"server"`
}

func TestKeysFromTheStruct(t *testing.T) {
	for content, want := range map[string]string{
		"listen: x":                    "address=x",
		"address: x":                   "address=x", // a flag's own name wins
		"workers: 2\ndbg: true":        "debug=true j=2",
		"storage: {url: a}":            "db-dsn=a",
		"storage.dataSource: a":        "db-dsn=a",
		"db: {dsn: a}":                 "db-dsn=a",
		"server: {dir: d}":             "root=d",
		"labels: {dir: d}":             "labels-dir=d",
		"labels: {a: b}":               "extra=a=b",
		"skipped: x":                   `unknown key "skipped"`,
		"lisen: x":                     `(did you mean "listen"?)`,
		"listen: x\naddress: y":        `key "address" is repeated`,
		"storage: {url: a}\ndb-dsn: b": "is repeated",
	} {
		expect(t, &tagged{}, "a.yaml", content, want)
	}
	expect(t, &tagged{}, "a.toml", "listen = 'x'", "address=x")
	if _, _, err := parse(t, &tagged{}, []string{"--listen=x"}); !errors.Is(err, flagbind.ErrUnknownFlag) {
		t.Errorf("a key made a flag: %v", err)
	}
}
