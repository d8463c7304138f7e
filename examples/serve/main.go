// Serve is a static file server that takes its settings from flags, SERVE_
// variables and layers of config files. --print-config shows where each one came
// from, --dump-config writes them as a file, and SIGHUP reloads them.
package main

import (
	"errors"
	"flag"
	"fmt"
	"log"
	"net/netip"
	"os"
	"strings"
	"text/tabwriter"
	"time"

	"github.com/flagbind/flagbind"
	"github.com/flagbind/flagbind/configfile"
)

type config struct {
	Root        string            `arg:"" default:"." env:"SERVE_ROOT" usage:"directory to serve"`
	Config      []string          `flag:",path" short:"c" sep:"none" placeholder:"FILE" usage:"file of settings, on top of those in ~/.config/serve"`
	PrintConfig bool              `flag:",nofile" env:"-" usage:"show each setting with its origin, and exit"`
	DumpConfig  string            `flag:",nofile" env:"-" enum:"yaml,toml,json,ini,env" usage:"show the settings as a config file, and exit"`
	Token       *string           `flag:",noflag,secret" usage:"bearer token that requests must carry"`
	Header      map[string]string `flag:",merge" sep:"none" usage:"header to add to each response"`
	Mounts      []mount           `flag:"mount" yaml:"mounts" usage:"another directory to serve"`
	Listen      struct {
		Addr    netip.Addr    `default:"127.0.0.1" usage:"address to listen on"`
		Port    int           `short:"p" default:"8080" min:"0" max:"65535" usage:"port; 0 picks a free one"`
		Timeout time.Duration `default:"30s" min:"1s" max:"1h" usage:"time allowed for sending a request"`
	} `group:"Listening"`
}

type mount struct {
	Path   string `flag:",required" usage:"where it appears, such as /docs"`
	Dir    string `flag:",required" usage:"directory to serve there"`
	Access string `enum:"token,public" default:"token" usage:"who may read it"`
}

func (*config) Help() string { return "Serve a directory over HTTP, without its dot files." }

func (c *config) Validate() error {
	switch {
	case c.Token != nil && *c.Token == "":
		return errors.New("the token is empty")
	case c.Token == nil && !c.Listen.Addr.IsLoopback():
		return fmt.Errorf("%s can be reached from other machines, so SERVE_TOKEN is needed", c.Listen.Addr)
	}
	return checkDir(c.Root)
}

func (m *mount) Validate() error {
	if !strings.HasPrefix(m.Path, "/") {
		return fmt.Errorf("the path %q does not start with /", m.Path)
	}
	m.Path = strings.TrimSuffix(m.Path, "/")
	return checkDir(m.Dir)
}

func checkDir(path string) error {
	info, err := os.Stat(path)
	if err == nil && !info.IsDir() {
		return fmt.Errorf("%s is not a directory", path)
	}
	return err
}

// load binds a fresh struct, so that requests can go on reading the one before.
func load(handling flag.ErrorHandling) (*config, *flagbind.Binding, error) {
	c := new(config)
	formats := []string{"yaml", "toml", "json", "ini", "env"}
	b := flagbind.MustBind(flag.NewFlagSet("serve", handling), c, flagbind.EnvPrefix("SERVE"),
		configfile.Read(configfile.Files{
			Layers: []string{"~/.config/serve/serve.yaml", "~/.config/serve/serve.d/*.yaml"},
			Flag:   "config",
			Format: "yaml",
		}),
		flagbind.Action("print-sample", "show a config file to start from", formats, printSample),
		flagbind.Action("print-schema", "show a JSON Schema of config files, for editors", nil, printSchema))
	return c, b, b.Parse(os.Args[1:])
}

func printSample(b *flagbind.Binding, format string, _ []string) (string, error) {
	return configfile.Sample(b.Describe(), format)
}

func printSchema(b *flagbind.Binding, _ string, _ []string) (string, error) {
	schema, err := configfile.Schema(b.Describe())
	return string(schema), err
}

func main() {
	log.SetFlags(0)
	log.SetPrefix("serve: ")
	c, b, _ := load(flag.ExitOnError)
	var err error
	switch {
	case c.PrintConfig:
		err = printSettings(b)
	case c.DumpConfig != "":
		var dump string
		dump, err = configfile.Dump(b, c.DumpConfig)
		fmt.Print(dump)
	default:
		err = serve(c)
	}
	if err != nil {
		log.Fatal(err)
	}
}

func printSettings(b *flagbind.Binding) error {
	w := tabwriter.NewWriter(os.Stdout, 0, 0, 2, ' ', 0)
	for _, s := range b.Settings() {
		if s.Value != "" || s.Origin.Kind != flagbind.OriginDefault {
			fmt.Fprintf(w, "%s\t%q\t%s\n", s.Name, s.Value, s.Origin)
		}
	}
	return w.Flush()
}
