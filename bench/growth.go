package main

import (
	"encoding/json"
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
	// A file has a first item, then each further one, and an end.
	file := func(name, first, next, end string) func(int) func() error {
		return func(n int) func() error {
			return parseFile(n, filepath.Join(dir, fmt.Sprint(n, name)), first+strings.Repeat(next, n-1)+end)
		}
	}
	return []dimension{
		{"flags", 200, manyFlags},
		{"commands", 200, manyCommands},
		{"list items", 1000, func(n int) func() error {
			return parseList(n, []string{"--items", strings.Repeat("item,", n)})
		}},
		{"repeats", 1000, func(n int) func() error {
			return parseList(n, strings.Fields(strings.Repeat("--items=item ", n)))
		}},

		// 100,000 of these items make a file of about 1 MiB.
		{"items in a JSON file", 10000, file("list.json", `{"items": ["first"`, ",\n\"an item\"", "]}")},
		{"items in a YAML file", 10000, file("list.yaml", "items:\n- first", "\n- an item ", "")},
		{"items in a TOML file", 10000, file("list.toml", `items = ["first"`, ",\n\"an item\"", "]")},
		{"items in a .env file", 10000, file("list.env", `ITEMS="first`, ",\n an item ", `"`)},
		{"items in an INI file", 10000, file("list.ini", "items = first", "\nitems = an item", "")},
		{"expansions", 10000, file("expand.yaml", "items:\n- first", "\n- ${UNSET:-x}", "")},

		{"structs in a JSON file", 10000, file("structs.json", `{"structs": [{}`, `,{"name": "a"}`, "]}")},
		{"structs in a YAML file", 10000, file("structs.yaml", "structs:\n- {}", "\n- name: a", "")},
		{"structs in a TOML file", 10000, file("s.toml", "[[structs]]", "\n[[structs]]\nname = 'a'", "")},
		{"structs in an INI file", 10000, file("structs.ini", "[structs]", "\n[structs]\nname = a", "")},
		{"structs on the command line", 1000, manyEntries},
		{"merged entries", 1000, func(n int) func() error { return manyMerged(n, dir) }},
		{"layers", 100, func(n int) func() error { return manyLayers(n, dir) }},
		{"layers for a decoder", 30, func(n int) func() error { return manyDecodedLayers(n, dir) }},
	}
}

func manyFlags(n int) func() error {
	w := newWork(n)
	typ := w.structType(ourTags)
	return func() error { return bindAndParse(reflect.New(typ).Interface(), w.args) }
}

func manyEntries(n int) func() error {
	var args []string
	for i := 0; i < n; i++ {
		args = append(args, fmt.Sprintf("--named=n%d.name=a", i))
	}
	return parseList(n, args)
}

// manyMerged has each entry of a map in a file, and changes it on the command line.
func manyMerged(n int, dir string) func() error {
	var args, lines []string
	for i := 0; i < n; i++ {
		args = append(args, fmt.Sprintf("--merged=n%d.port=1", i))
		lines = append(lines, fmt.Sprintf("[merged.n%d]\nname = 'a'", i))
	}
	path := filepath.Join(dir, fmt.Sprint(n, "merged.toml"))
	if err := os.WriteFile(path, []byte(strings.Join(lines, "\n")), 0o600); err != nil {
		return func() error { return err }
	}
	return parseList(n, args, configfile.Search(path))
}

func manyLayers(n int, dir string) func() error {
	stem := filepath.Join(dir, fmt.Sprintf("layer-%d-", n))
	for i := 0; i < n; i++ {
		if err := os.WriteFile(fmt.Sprint(stem, i, ".yaml"), []byte("items: [a]"), 0o600); err != nil {
			return func() error { return err }
		}
	}
	return parseList(1, nil, configfile.Read(configfile.Files{Layers: []string{stem + "*.yaml"}}))
}

type element struct {
	Name string
	Port int `default:"80"`
}

func manyCommands(n int) func() error {
	type command struct{ Force bool }
	fields := make([]reflect.StructField, n)
	for i := range fields {
		fields[i] = reflect.StructField{
			Name: fmt.Sprint("Do", i),
			Type: reflect.TypeOf(command{}),
			Tag:  `cmd:""`,
		}
	}
	typ := reflect.StructOf(fields)
	args := []string{fmt.Sprintf("do%d", n-1), "--force"}
	return func() error { return bindAndParse(reflect.New(typ).Interface(), args) }
}

// parseList returns a way to parse args, which must give n items.
func parseList(n int, args []string, opts ...flagbind.Option) func() error {
	return func() error {
		var config struct {
			Items   []string `env:"ITEMS"`
			Structs []element
			Named   map[string]element
			Merged  map[string]element `flag:",merge"`
		}
		err := flagbind.MustBind(newFlagSet(), &config, opts...).Parse(args)
		got := len(config.Items) + len(config.Structs) + len(config.Named) + len(config.Merged)
		if err == nil && got != n {
			err = fmt.Errorf("got %d items, want %d", got, n)
		}
		return err
	}
}

// parseFile writes a file of n items, and returns a way to load it.
func parseFile(n int, path, content string) func() error {
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		return func() error { return err }
	}
	return parseList(n, nil, configfile.Read(configfile.Files{Layers: []string{path}, Expand: true}))
}

// manyDecodedLayers has each file add to one map, through Files.Unmarshal.
func manyDecodedLayers(n int, dir string) func() error {
	const each = 20
	stem := filepath.Join(dir, fmt.Sprintf("decoded-%d-", n))
	for i := 0; i < n; i++ {
		var entries []string
		for j := 0; j < each; j++ {
			entries = append(entries, fmt.Sprintf(`"n%d-%d": {"name": "a"}`, i, j))
		}
		text := `{"named": {` + strings.Join(entries, ", ") + "}}"
		if err := os.WriteFile(fmt.Sprint(stem, i, ".json"), []byte(text), 0o600); err != nil {
			return func() error { return err }
		}
	}
	files := configfile.Files{Layers: []string{stem + "*.json"}, Unmarshal: json.Unmarshal}
	return func() error {
		var config struct {
			Named map[string]struct{ Name string }
		}
		err := flagbind.MustBind(newFlagSet(), &config, configfile.Read(files)).Parse(nil)
		if err == nil && len(config.Named) != n*each {
			err = fmt.Errorf("got %d entries, want %d", len(config.Named), n*each)
		}
		return err
	}
}
