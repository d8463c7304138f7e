package acceptance

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/spf13/cobra"
	yaml3 "go.yaml.in/yaml/v3"

	"github.com/flagbind/flagbind/cobrabind"
	"github.com/flagbind/flagbind/configfile"
	"github.com/flagbind/flagbind/internal/progtest"
)

func TestADecoderUnderCobra(t *testing.T) {
	var global service
	var own struct{ Port, Workers int }
	root, sub := &cobra.Command{Use: "app"}, &cobra.Command{Use: "serve", Run: func(*cobra.Command, []string) {}}
	root.AddCommand(sub)
	root.SetArgs([]string{"serve", "--jobs-workers", "2"})

	var jobs struct{ Jobs *struct{ Port, Workers int } }
	jobs.Jobs = &own
	path := progtest.WriteFile(t, progtest.TempDir(t), "a", "name: n\nserve: {jobs: {port: 1, workers: 1}}")
	files := configfile.Read(configfile.Files{Layers: []string{path}, Unmarshal: yaml3.Unmarshal})
	if err := cobrabind.Bind(root, map[*cobra.Command]any{root: &global, sub: &jobs}, files); err != nil {
		t.Fatal(err)
	}
	if err := root.Execute(); err != nil || global.Name != "n" || own.Port != 1 || own.Workers != 2 {
		t.Errorf("got %q, %v, %v", global.Name, own, err)
	}
}

type logging struct{ Level string }

func (logging) Describe() string { return "It has a method." }

func TestADecodersErrorsUnderCobra(t *testing.T) {
	type global struct {
		logging `yaml:",inline"`
		Name    string
	}
	for _, tt := range []struct {
		decode     func([]byte, any) error
		hasRoot    bool
		text, want string
	}{
		{yaml3.Unmarshal, false, "serve: [unclosed", "did not find expected"},
		{yaml3.Unmarshal, false, "serve: {port: x}", "cannot unmarshal"},
		{strictYAML, false, "serve: {prot: 1}", "field prot not found"},
		{strictYAML, false, "sevre: {port: 1}", "field sevre not found"},
		{strictYAML, false, "serve: {port: 1}\nother: {n: 1}", "{{} } {1}"},
		{strictYAML, true, "name: n\nlevel: l\nserve: {port: 1}\nother: {n: 1}", "{{l} n} {1}"},
		{strictYAML, true, "name: n\nserve: {prot: 1}", "field prot not found"},
		{strictYAML, true, "nmae: n\nserve: {port: 1}", "field nmae not found"},
		{strictJSON, true, `{"name": "n", "level": "l", "serve": {"port": 1}}`, "{{l} n} {1}"},
		{strictJSON, true, `{"serve": {"prot": 1}}`, `unknown field "prot"`},
	} {
		var g global
		var own struct{ Port int }
		run := func(*cobra.Command, []string) {}
		root := &cobra.Command{Use: "app", SilenceErrors: true, SilenceUsage: true}
		serve, other := &cobra.Command{Use: "serve", Run: run}, &cobra.Command{Use: "other", Run: run}
		root.AddCommand(serve, other)
		root.SetArgs([]string{"serve"})
		structs := map[*cobra.Command]any{serve: &own, other: &struct{ N int }{}}
		if tt.hasRoot {
			structs[root] = &g
		}

		path := progtest.WriteFile(t, progtest.TempDir(t), "a", tt.text)
		err := cobrabind.Bind(root, structs, configfile.Read(configfile.Files{Layers: []string{path}, Unmarshal: tt.decode}))
		got := fmt.Sprint(errors.Join(err, root.Execute()))
		if got == "<nil>" {
			got = fmt.Sprint(g, own)
		}
		if !strings.Contains(got, tt.want) {
			t.Errorf("%q: got %s, want %s", tt.text, got, tt.want)
		}
	}
}

type (
	Tracing struct {
		logging `yaml:",inline"`
		Rate    int
	}
	Region string
)

func (*Tracing) Start()       {}
func (r Region) Name() string { return string(r) }

func TestAStrictDecoderUnderCobraWithEmbeddedMethods(t *testing.T) {
	for _, tt := range []struct {
		decode     func([]byte, any) error
		text, want string
	}{
		{strictYAML, "{name: n, level: l, rate: 2, region: eu, serve: {port: 1}}", "n &{{l} 2} eu {1}"},
		{strictYAML, "{name: n, serve: {port: 1}}", "n <nil>  {1}"},
		{strictYAML, "{levle: l, serve: {port: 1}}", "field levle not found"},
		{strictJSON, `{"level": "l", "region": "eu", "serve": {"port": 1}}`, " &{{l} 0} eu {1}"},
	} {
		var g struct {
			Name     string
			*Tracing `yaml:",inline"`
			Region
		}
		var own struct{ Port int }
		root := &cobra.Command{Use: "app", SilenceErrors: true, SilenceUsage: true}
		serve := &cobra.Command{Use: "serve", Run: func(*cobra.Command, []string) {}}
		root.AddCommand(serve)
		root.SetArgs([]string{"serve"})

		path := progtest.WriteFile(t, progtest.TempDir(t), "a", tt.text)
		files := configfile.Read(configfile.Files{Layers: []string{path}, Unmarshal: tt.decode})
		err := cobrabind.Bind(root, map[*cobra.Command]any{root: &g, serve: &own}, files)
		got := fmt.Sprint(errors.Join(err, root.Execute()))
		if got == "<nil>" {
			got = fmt.Sprintf("%s %v %s %v", g.Name, g.Tracing, g.Region, own)
		}
		if !strings.Contains(got, tt.want) {
			t.Errorf("%q: got %s, want %s", tt.text, got, tt.want)
		}
	}
}
