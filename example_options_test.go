package flagbind_test

import (
	"flag"
	"fmt"
	"os"

	"github.com/flagbind/flagbind"
)

func ExampleEnvPrefix() {
	os.Setenv("EXAMPLE_DB_HOST", "db1")
	defer os.Unsetenv("EXAMPLE_DB_HOST")

	var cfg struct{ DB struct{ Host string } }
	fs := flag.NewFlagSet("app", flag.ExitOnError)
	flagbind.MustBind(fs, &cfg, flagbind.EnvPrefix("EXAMPLE")).Parse(nil)
	fmt.Println(cfg.DB.Host)
	// Output: db1
}

func ExampleLookupEnv() {
	lookup := func(name string) (string, bool) { return "81", name == "PORT" }

	var cfg struct {
		Port int `env:"PORT"`
	}
	fs := flag.NewFlagSet("app", flag.ExitOnError)
	flagbind.MustBind(fs, &cfg, flagbind.LookupEnv(lookup)).Parse(nil)
	fmt.Println(cfg.Port)
	// Output: 81
}

func ExampleGNU() {
	var cfg struct {
		Port    int  `short:"p"`
		Verbose bool `short:"v"`
	}
	fs := flag.NewFlagSet("app", flag.ExitOnError)
	flagbind.MustBind(fs, &cfg, flagbind.GNU()).Parse([]string{"a.txt", "-vp80", "b.txt"})
	fmt.Printf("%+v %v\n", cfg, fs.Args())
	// Output: {Port:80 Verbose:true} [a.txt b.txt]
}

func ExampleNoArgs() {
	var cfg struct{ Verbose bool }
	fs := flag.NewFlagSet("app", flag.ContinueOnError)
	fs.SetOutput(os.Stdout)
	flagbind.MustBind(fs, &cfg, flagbind.NoArgs()).Parse([]string{"stray"})
	// Output:
	// app: unexpected argument "stray": this command takes none
	// Run 'app --help' for usage.
}

func ExampleVars() {
	var cfg struct {
		Dir string `default:"${cache}/app"`
	}
	fs := flag.NewFlagSet("app", flag.ExitOnError)
	flagbind.MustBind(fs, &cfg, flagbind.Vars(map[string]string{"cache": "/var/cache"}))
	fmt.Println(cfg.Dir)
	// Output: /var/cache/app
}

func ExamplePrefix() {
	var primary, replica struct{ Host string }
	fs := flag.NewFlagSet("app", flag.ExitOnError)
	flagbind.MustBind(fs, &primary, flagbind.Prefix("db"))
	flagbind.MustBind(fs, &replica, flagbind.Prefix("ro"))
	fs.Parse([]string{"--db-host=db1", "--ro-host=db2"})
	fmt.Println(primary.Host, replica.Host)
	// Output: db1 db2
}

func ExampleSeparators() {
	var cfg struct{ Server struct{ ListenPort int } }
	fs := flag.NewFlagSet("app", flag.ExitOnError)
	flagbind.MustBind(fs, &cfg, flagbind.Separators(".", "_"))
	fs.VisitAll(func(f *flag.Flag) { fmt.Println(f.Name) })
	// Output: server.listen_port
}

func ExampleVersion() {
	fs := flag.NewFlagSet("app", flag.ContinueOnError)
	err := flagbind.MustBind(fs, &struct{}{}, flagbind.Version("1.2")).Parse([]string{"--version"})
	fmt.Println(err == flag.ErrHelp)
	// Output:
	// app 1.2
	// true
}

func ExampleAction() {
	license := flagbind.Action("license", "show the license", nil,
		func(*flagbind.Binding, string, []string) (string, error) { return "MIT\n", nil })

	var cfg struct {
		User string `flag:",required"` // An action, like --help, does not need it.
	}
	fs := flag.NewFlagSet("app", flag.ContinueOnError)
	flagbind.MustBind(fs, &cfg, license).Parse([]string{"--license"})
	// Output: MIT
}

func ExampleWidth() {
	var cfg struct {
		Keep int `usage:"how many of the newest backups to keep"`
	}
	fs := flag.NewFlagSet("app", flag.ExitOnError)
	fmt.Print(flagbind.MustBind(fs, &cfg, flagbind.Width(45)).Usage())
	// Output:
	// Usage: app [flags]
	//
	// Flags:
	//       --keep int   how many of the newest
	//                    backups to keep
	//   -h, --help       show this help
}

func ExampleOutput() {
	var cfg struct {
		Dir string `flag:",was=folder"`
	}
	fs := flag.NewFlagSet("app", flag.ExitOnError)
	flagbind.MustBind(fs, &cfg, flagbind.Output(nil, os.Stdout)).Parse([]string{"--folder=a"})
	// Output: app: warning: --folder is deprecated: use --dir
}

// A store is a Source that has values by the names of their flags.
type store map[string]string

func (store) Check(*flagbind.CommandInfo) error { return nil }

func (s store) Load(chosen *flagbind.CommandInfo) (entries []flagbind.Entry, found bool, err error) {
	for _, f := range chosen.Flags {
		if text, ok := s[f.Name]; ok {
			entries = append(entries, flagbind.Entry{Flag: f, Text: text, Origin: flagbind.Origin{Kind: "store"}})
		}
	}
	return entries, entries != nil, nil
}

func ExampleFrom() {
	var cfg struct{ Host, User string }
	fs := flag.NewFlagSet("app", flag.ExitOnError)
	flagbind.MustBind(fs, &cfg, flagbind.From(store{"host": "db1", "user": "app"})).Parse([]string{"--user=me"})
	fmt.Printf("%+v\n", cfg)
	// Output: {Host:db1 User:me}
}

func ExampleFallback() {
	var cfg struct{ Host string }
	fs := flag.NewFlagSet("app", flag.ExitOnError)
	flagbind.MustBind(fs, &cfg, flagbind.From(store{}), flagbind.Fallback(store{"host": "spare"})).Parse(nil)
	fmt.Println(cfg.Host)
	// Output: spare
}
