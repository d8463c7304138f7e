package main

import (
	"errors"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"strings"

	"github.com/flagbind/flagbind"
	"github.com/flagbind/flagbind/configfile"
)

// A dimension is one way for flagbind's input to grow.
type dimension struct {
	name    string
	small   int
	prepare func(n int) func() error
}

// dimensions returns what the growth table measures. Files are written to dir.
func dimensions(dir string) []dimension {
	return []dimension{
		{"flags", 200, func(n int) func() error {
			w := newWork(n)
			typ := w.structType(`flag:"%s" usage:"%s"`)
			return func() error { return bindAndParse(reflect.New(typ).Interface(), w.args) }
		}},
		{"commands", 200, manyCommands},
		{"list items", 1000, func(n int) func() error {
			return parseList(n, []string{"--items", strings.Repeat("item,", n)})
		}},
		{"repeats", 1000, func(n int) func() error {
			return parseList(n, strings.Fields(strings.Repeat("--items=item ", n)))
		}},
		// 100,000 of these items make a file of about 1 MiB.
		{"items in a JSON file", 10000, listFile(dir, "list.json", `{"items": ["first"`, ",\n\"an item\"", "]}")},
		{"items in a YAML file", 10000, listFile(dir, "list.yaml", "items:\n- first", "\n- an item ", "")},
		{"items in a TOML file", 10000, listFile(dir, "list.toml", `items = ["first"`, ",\n\"an item\"", "]")},
		{"items in a .env file", 10000, listFile(dir, "list.env", `ITEMS="first`, ",\n an item ", `"`)},
		{"items in an INI file", 10000, listFile(dir, "list.ini", "items = first", "\nitems = an item", "")},
		{"expansions", 10000, listFile(dir, "expand.yaml", "items:\n- first", "\n- ${UNSET:-x}", "")},
		{"structs in a JSON file", 10000, listFile(dir, "structs.json", `{"structs": [{}`, `,{"name": "a"}`, "]}")},
		{"structs in a YAML file", 10000, listFile(dir, "structs.yaml", "structs:\n- {}", "\n- name: a", "")},
		{"structs in a TOML file", 10000, listFile(dir, "structs.toml", "[[structs]]", "\n[[structs]]\nname = 'a'", "")},
		{"structs in an INI file", 10000, listFile(dir, "structs.ini", "[structs]", "\n[structs]\nname = a", "")},
		{"structs on the command line", 1000, func(n int) func() error {
			var args []string
			for i := 0; i < n; i++ {
				args = append(args, fmt.Sprintf("--named=n%d.name=a", i))
			}
			return parseList(n, args)
		}},
		{"layers", 100, func(n int) func() error {
			var errs []error
			for i := 0; i < n; i++ {
				errs = append(errs, os.WriteFile(filepath.Join(dir, fmt.Sprintf("layer-%d-%d.yaml", n, i)), []byte("items: [a]"), 0o600))
			}
			run := parseList(1, nil, configfile.Read(configfile.Files{Layers: []string{filepath.Join(dir, fmt.Sprintf("layer-%d-*.yaml", n))}}))
			return func() error { return errors.Join(append(errs, run())...) }
		}},
	}
}

type element struct {
	Name string
	Port int `default:"80"`
}

func manyCommands(n int) func() error {
	type command struct{ Force bool }
	fields := make([]reflect.StructField, n)
	for i := range fields {
		fields[i] = reflect.StructField{Name: fmt.Sprintf("Do%d", i), Type: reflect.TypeOf(command{}), Tag: `cmd:""`}
	}
	typ, args := reflect.StructOf(fields), []string{fmt.Sprintf("do%d", n-1), "--force"}
	return func() error { return bindAndParse(reflect.New(typ).Interface(), args) }
}

func parseList(n int, args []string, opts ...flagbind.Option) func() error {
	return func() error {
		var config struct {
			Items   []string `env:"ITEMS"`
			Structs []element
			Named   map[string]element
		}
		err := flagbind.MustBind(flag.NewFlagSet("bench", flag.ContinueOnError), &config, opts...).Parse(args)
		if got := len(config.Items) + len(config.Structs) + len(config.Named); err == nil && got != n {
			err = fmt.Errorf("got %d items, want %d", got, n)
		}
		return err
	}
}

func listFile(dir, name, first, next, end string) func(int) func() error {
	return func(n int) func() error {
		path := filepath.Join(dir, fmt.Sprint(n, name))
		if err := os.WriteFile(path, []byte(first+strings.Repeat(next, n-1)+end), 0o600); err != nil {
			return func() error { return err }
		}
		return parseList(n, nil, configfile.Read(configfile.Files{Layers: []string{path}, Expand: true}))
	}
}
