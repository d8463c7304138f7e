package configfile_test

import (
	"flag"
	"io"
	"path/filepath"
	"strings"
	"testing"

	"github.com/flagbind/flagbind"
	"github.com/flagbind/flagbind/configfile"
	"github.com/flagbind/flagbind/internal/progtest"
	. "github.com/flagbind/flagbind/internal/progtest/bindtest"
)

type server struct {
	Name   string
	Port   int
	Pass   string `flag:",secret"`
	Tags   []string
	Labels map[string]string
}

// A setup is the input of one run of a program with the prefix APP.
type setup struct {
	files  []string // names and contents in turn, from the bottom layer up
	env    []string // NAME=value
	args   []string
	expand bool
}

func inFile(name, content string, env ...string) setup {
	return setup{files: []string{name, content}, env: env, expand: true}
}

// An outcome is what came of a setup. Paths in it are relative to the files' directory.
type outcome struct {
	*flagbind.Binding
	dir      string
	err      error
	errText  string
	warnings string
}

func (s setup) run(t testing.TB, config any, opts ...flagbind.Option) outcome {
	t.Helper()
	return s.runIn(t, progtest.TempDir(t), config, configfile.Files{}, opts...)
}

func (s setup) runIn(t testing.TB, dir string, config any, files configfile.Files, opts ...flagbind.Option) outcome {
	t.Helper()
	files.Expand = s.expand
	for i := 0; i < len(s.files); i += 2 {
		files.Layers = append(files.Layers, progtest.WriteFile(t, dir, s.files[i], s.files[i+1]))
	}

	var out strings.Builder
	opts = append(opts, flagbind.EnvPrefix("APP"), Environment(s.env...), flagbind.Output(&out, &out), configfile.Read(files))
	b, err := flagbind.Bind(flag.NewFlagSet("tool", flag.ContinueOnError), config, opts...)
	if err != nil {
		t.Fatal(err)
	}

	o := outcome{Binding: b, dir: dir, err: b.Parse(s.args)}
	relative := strings.NewReplacer(dir+string(filepath.Separator), "")
	if o.err != nil {
		o.errText = relative.Replace(o.err.Error())
	}
	for _, line := range strings.Split(relative.Replace(out.String()), "\n") {
		if warning, ok := strings.CutPrefix(line, "tool: warning: "); ok {
			o.warnings += warning + "\n"
		}
	}
	return o
}

// setting returns the text of a flag's value.
func (o outcome) setting(name string) string {
	for _, s := range o.Settings() {
		if s.Name == name {
			return s.Value
		}
	}
	return "no such setting"
}

// matches reports whether got contains want or, if that is empty, is empty too.
func matches(got, want string) bool {
	return strings.Contains(got, want) && (got == "") == (want == "")
}

// bindQuietly returns a Binding that prints nothing.
func bindQuietly(t testing.TB, config any, opts ...flagbind.Option) *flagbind.Binding {
	t.Helper()
	opts = append(opts, flagbind.Output(io.Discard, io.Discard))
	b, err := flagbind.Bind(flag.NewFlagSet("tool", flag.ContinueOnError), config, opts...)
	if err != nil {
		t.Fatal(err)
	}
	return b
}
