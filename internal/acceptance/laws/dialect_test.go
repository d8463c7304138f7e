package laws

import (
	"errors"
	"os"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/spf13/cobra"
	yaml2 "go.yaml.in/yaml/v2"

	"github.com/flagbind/flagbind/cobrabind"
	"github.com/flagbind/flagbind/configfile"
)

// These are the cases of a decoder's dialect that its library's encoder does not write.

func libraryNamed(name string) library {
	return libraries[slices.IndexFunc(libraries, func(l library) bool { return l.name == name })]
}

// A resetting is a section that starts anew, with its own default, whenever a file has it.
type resetting struct {
	Host  string
	Tries int `default:"1"`
}

func (r *resetting) UnmarshalYAML(unmarshal func(any) error) error {
	type plain resetting
	*r = resetting{Tries: 3}
	return unmarshal((*plain)(r))
}

// A masked is never written by its own program.
type masked string

func (masked) MarshalYAML() (any, error) { return "<secret>", nil }

type account struct {
	Name     string
	Password masked
	Token    string `flag:",secret"`
	Next     *account
}

func TestDumpForADecoder(t *testing.T) {
	enterSandbox(t)
	type extra struct {
		Port int
		Rest map[string]any `yaml:",inline" flag:"-"`
	}
	type login struct {
		Name string
		Rest map[string]string `yaml:",inline" flag:",secret"`
	}
	type vault struct{ Vault *struct{ Port int } }
	type prefilled struct {
		DB *struct{ Port int } `default:"{}"`
	}
	tests := []struct {
		name      string
		config    any
		file      string
		args      []string
		has       string
		lacks     string
		warning   string
		loadsBack bool
	}{
		{name: "an inline map", config: extra{}, file: "other: 1", has: "\nother: 1", loadsBack: true},
		{name: "an empty section", config: vault{}, file: "vault: {}", has: "vault: {", loadsBack: true},
		{name: "a section set to nil", config: prefilled{}, file: "db: null", has: "db: null", loadsBack: true},
		{
			name: "a method with defaults of its own", config: struct{ DB resetting }{},
			args: []string{"--db-host=a"}, has: "\n  tries: 1", loadsBack: true,
		},
		{
			name: "secrets in a field with no flag", config: struct{ Account account }{},
			file: "account: {name: bob, password: hunter2, next: {token: hunter2}}",
			has:  `name: "bob"`, lacks: "hunter2", warning: "reads it back: account.password",
		},
		{
			name: "a secret inline map", config: struct{ Logins []login }{},
			file: "logins: [{name: bob, pin: hunter2}]", has: `name: "bob"`, lacks: "hunter2",
		},
		{
			name: "a map that has dropped its default",
			config: struct {
				Labels map[string]int `default:"a=1"`
			}{},
			args: []string{"--labels=b=2"}, has: "## the dump does not", warning: "the same value of labels",
		},
	}
	l := libraryNamed("yaml v2")
	for _, tt := range tests {
		d, err := l.load(reflect.TypeOf(tt.config), []byte(tt.file), tt.args...)
		if err != nil {
			t.Fatalf("%s: %v", tt.name, err)
		}
		dump, err := configfile.Dump(d.Binding, "yaml")
		if err != nil || !strings.Contains(dump, tt.has) || tt.lacks != "" && strings.Contains(dump, tt.lacks) {
			t.Errorf("%s: got %v and\n%s", tt.name, err, dump)
		}
		if got := d.warnings(); !strings.HasSuffix(got, tt.warning) || tt.warning == "" && got != "" {
			t.Errorf("%s: the warnings are %q, want %q", tt.name, got, tt.warning)
		}
		if err := l.gives(d.config, dump); tt.loadsBack && err != nil {
			t.Errorf("%s: %v", tt.name, err)
		}
	}
}

func TestAFormatThatTheDecoderDoesNotRead(t *testing.T) {
	enterSandbox(t)
	d, _ := libraryNamed("encoding/json").load(reflect.TypeOf(struct{ MaxIdle int }{}), nil, "--max-idle=2")
	dump, err := configfile.Dump(d.Binding, "toml")
	if err != nil || !strings.Contains(dump, "max-idle = 2") || !strings.Contains(d.warnings(), "may not load back") {
		t.Errorf("got %v, the warnings %q and\n%s", err, d.warnings(), dump)
	}
}

func TestSchemaForADecoder(t *testing.T) {
	enterSandbox(t)
	type config struct {
		MaxIdle  int `min:"1"`
		Length   minutes
		Backends []backend `json:"to"`
	}
	d, err := libraryNamed("encoding/json").load(reflect.TypeOf(config{}), nil)
	if err != nil {
		t.Fatal(err)
	}
	for text, want := range map[string]bool{
		`{"MaxIdle": 1, "Length": 5, "to": [{"waitFor": 3}]}`: true,
		`{"MaxIdle": 0}`:             false,
		`{"to": {}}`:                 false,
		`{"to": [{"HostName": []}]}`: false,
	} {
		if err := allows(d.Describe(), text); (err == nil) != want {
			t.Errorf("%s: got %v, want it allowed: %t", text, err, want)
		}
	}
}

func TestDumpForADecoderUnderCobra(t *testing.T) {
	enterSandbox(t)
	type options struct{ MaxIdle int }
	dumpAfter := func(args ...string) (dump string, got options) {
		root := &cobra.Command{Use: "app"}
		serve := &cobra.Command{Use: "serve", RunE: func(cmd *cobra.Command, _ []string) (err error) {
			dump, err = configfile.Dump(cobrabind.Binding(cmd), "yaml")
			return err
		}}
		root.AddCommand(serve)
		root.SetArgs(args)
		files := configfile.Files{Layers: []string{"cobra.yaml"}, Unmarshal: yaml2.UnmarshalStrict}
		err := cobrabind.Bind(root, map[*cobra.Command]any{serve: &got}, configfile.Read(files))
		if err = errors.Join(err, root.Execute()); err != nil {
			t.Fatal(err)
		}
		return dump, got
	}

	dump, _ := dumpAfter("serve", "--max-idle=3")
	if err := os.WriteFile("cobra.yaml", []byte(dump), 0o600); err != nil {
		t.Fatal(err)
	}
	if _, got := dumpAfter("serve"); got.MaxIdle != 3 {
		t.Errorf("got %+v from\n%s", got, dump)
	}
}
