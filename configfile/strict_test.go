package configfile_test

import (
	"encoding/json"
	"strings"
	"testing"

	"github.com/flagbind/flagbind"
	"github.com/flagbind/flagbind/configfile"
	"github.com/flagbind/flagbind/internal/progtest"
	. "github.com/flagbind/flagbind/internal/progtest/bindtest"
)

func TestStrictRefusesAnEmptyText(t *testing.T) {
	type config struct {
		Cert   string   `flag:",required,emptyenv"`
		Tags   []string `flag:",required"`
		Labels []string `flag:",required,merge"`
		Note   string
		File   string `flag:",required" xor:"input"`
		URL    string `xor:"input"`
		Ups    []struct {
			Host string `flag:",required"`
		}
		Paths []string `arg:""`
	}
	const good = `{"cert": "c", "tags": ["t"], "labels": ["l"], "note": ""`
	for _, test := range []struct{ line, variable, file, want string }{
		{"--file f p", "", "", ""},
		{"--file f --cert= --cert c --tags= --tags t p", "", "", ""},
		{"--file f --cert= p", "", "", "--cert"},
		{"--file f --tags= p", "", "", "--tags"},
		{"--file f --labels= p", "", "", "--labels"},
		{"--url= p", "", "", "--url"},
		{"--file f '' p", "", "", "<paths>"},
		{"--file f --ups host= p", "", "", "--ups[0].host"},
		{"--file f p", "APP_CERT=", "", "--cert (env APP_CERT)"},
		{"p", "", `, "url": "u"`, ""},
		{"p", "", `, "file": ""`, "--file (file "},
		{"--file f p", "", `, "ups": [{"host": ""}]`, "ups[0].host (file "},
	} {
		args := strings.Fields(test.line)
		for i := range args {
			args[i] = strings.Trim(args[i], "'")
		}
		path := progtest.WriteFile(t, progtest.TempDir(t), "a.json", good+test.file+"}")

		for _, unmarshal := range []func([]byte, any) error{nil, json.Unmarshal} {
			opts := []flagbind.Option{
				flagbind.EnvPrefix("APP"), Environment("OTHER=x", test.variable),
				configfile.Read(configfile.Files{Layers: []string{path}, Unmarshal: unmarshal}),
			}
			Equal(t, Bind(t, &config{}, opts...).Parse(args), nil)

			f := Bind(t, &config{}, append(opts, flagbind.Strict())...)
			if err := f.Parse(args); test.want == "" {
				Equal(t, err, nil)
			} else {
				WantError(t, err, flagbind.ErrRequired, "empty value for "+test.want)
				Equal(t, strings.Count(err.Error(), "\n"), 0)
				WantError(t, f.Resolve(), flagbind.ErrRequired)
			}
		}
	}
}

func TestStrictSeesAReferenceToNothing(t *testing.T) {
	var config struct {
		Cert string `flag:",required"`
	}
	path := progtest.WriteFile(t, progtest.TempDir(t), "a.yaml", "cert: ${CERT}")
	files := configfile.Read(configfile.Files{Layers: []string{path}, Expand: true})
	WantError(t, Bind(t, &config, files, Environment("CERT="), flagbind.Strict()).Parse(nil), flagbind.ErrRequired, "empty value")
}

func TestStrictTakesADecodersFileWithEveryKey(t *testing.T) {
	var config struct {
		File string `flag:",required" xor:"input"`
		URL  string `xor:"input"`
	}
	path := progtest.WriteFile(t, progtest.TempDir(t), "a.json", `{"File": "f", "URL": ""}`)
	files := configfile.Read(configfile.Files{Layers: []string{path}, Unmarshal: json.Unmarshal})
	Equal(t, Bind(t, &config, files, flagbind.Strict()).Parse(nil), nil)
}
