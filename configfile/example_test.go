package configfile_test

import (
	"encoding/json"
	"flag"
	"fmt"
	"log"
	"os"

	"github.com/flagbind/flagbind"
	"github.com/flagbind/flagbind/configfile"
)

func ExampleFlag() {
	var cfg struct {
		Config, Host string
		Port         int
	}
	b := flagbind.MustBind(flag.NewFlagSet("app", flag.ExitOnError), &cfg, configfile.Flag("config"))

	// The file has "host: db1" and "port: 81".
	b.Parse([]string{"--config", "testdata/example/app.yaml", "--port", "9000"})
	fmt.Println(cfg.Host, cfg.Port)
	// Output: db1 9000
}

func ExampleSearch() {
	var cfg struct {
		Host string
		Port int
	}
	files := configfile.Search("missing.yaml", "testdata/example/app.yaml")
	b := flagbind.MustBind(flag.NewFlagSet("app", flag.ExitOnError), &cfg, files)
	b.Parse(nil)
	fmt.Println(cfg.Port, "from", b.Origin(&cfg.Port))
	// Output: 81 from file testdata/example/app.yaml:2
}

func ExampleRead() {
	var cfg struct {
		Host string
		Port int
	}
	files := configfile.Read(configfile.Files{Layers: []string{
		"testdata/example/app.yaml",   // host: db1, port: 81
		"testdata/example/local.toml", // port = 82
	}})
	flagbind.MustBind(flag.NewFlagSet("app", flag.ExitOnError), &cfg, files).Parse(nil)
	fmt.Printf("%+v\n", cfg)
	// Output: {Host:db1 Port:82}
}

// With its own decoder, a program may have fields that no flag could hold.
func ExampleRead_unmarshal() {
	var cfg struct {
		Port  int
		Rules any
	}
	files := configfile.Read(configfile.Files{Layers: []string{"testdata/example/app.json"}, Unmarshal: json.Unmarshal})
	flagbind.MustBind(flag.NewFlagSet("app", flag.ExitOnError), &cfg, files).Parse([]string{"--port", "9000"})
	fmt.Printf("%+v\n", cfg)
	// Output: {Port:9000 Rules:map[any:[shape]]}
}

func ExampleDump() {
	var cfg struct {
		Host string `default:"localhost"`
		Port int
	}
	b := flagbind.MustBind(flag.NewFlagSet("app", flag.ExitOnError), &cfg)
	b.Parse([]string{"--port", "81"})

	dump, err := configfile.Dump(b, "toml")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Print(dump)
	// Output:
	// ## default
	// # host = "localhost"
	//
	// ## flag --port
	// port = 81
}

func ExampleSample() {
	var cfg struct {
		Port int `default:"8080" usage:"port to listen on"`
	}
	b := flagbind.MustBind(flag.NewFlagSet("app", flag.ExitOnError), &cfg)

	sample, err := configfile.Sample(b.Describe(), "yaml")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Print(sample)
	// Output:
	// ## port to listen on
	// # port: 8080
}

func ExampleSchema() {
	var cfg struct {
		Name string `usage:"what to call it"`
	}
	b := flagbind.MustBind(flag.NewFlagSet("app", flag.ExitOnError), &cfg)

	schema, err := configfile.Schema(b.Describe())
	if err != nil {
		log.Fatal(err)
	}
	fmt.Print(string(schema))
	// Output:
	// {
	//   "$schema": "https://json-schema.org/draft/2020-12/schema",
	//   "title": "app",
	//   "type": [
	//     "object",
	//     "null"
	//   ],
	//   "properties": {
	//     "name": {
	//       "$ref": "#/$defs/name"
	//     }
	//   },
	//   "patternProperties": {
	//     "^([_.$]|[xX]-)": {},
	//     "^[nN][-_.]?[aA][-_.]?[mM][-_.]?[eE]$": {
	//       "$ref": "#/$defs/name"
	//     }
	//   },
	//   "additionalProperties": false,
	//   "$defs": {
	//     "name": {
	//       "description": "what to call it",
	//       "type": [
	//         "string",
	//         "number",
	//         "boolean",
	//         "null"
	//       ]
	//     }
	//   }
	// }
}

func ExampleFiles_warnUnknown() {
	var cfg struct{ Host string }
	files := configfile.Files{
		Layers:      []string{"testdata/example/app.yaml"}, // host: db1, port: 81
		WarnUnknown: true,
	}
	fs := flag.NewFlagSet("app", flag.ExitOnError)
	flagbind.MustBind(fs, &cfg, configfile.Read(files), flagbind.Output(nil, os.Stdout)).Parse(nil)
	fmt.Printf("%+v\n", cfg)
	// Output:
	// app: warning: testdata/example/app.yaml:2: unknown key "port"
	// {Host:db1}
}
