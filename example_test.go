package flagbind_test

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"strconv"
	"time"

	"github.com/flagbind/flagbind"
)

func Example() {
	var cfg struct {
		Port int           `short:"p" default:"8080" usage:"port to listen on"`
		Keep time.Duration `default:"7d" usage:"how long to keep logs"`
		Tags []string      `usage:"labels to attach"`
	}
	b := flagbind.MustBind(flag.NewFlagSet("serve", flag.ExitOnError), &cfg, flagbind.Width(80))
	b.Parse([]string{"-p", "9000", "--tags", "a,b"})
	fmt.Printf("%+v\n%s", cfg, b.Usage())
	// Output:
	// {Port:9000 Keep:168h0m0s Tags:[a b]}
	// Usage: serve [flags]
	//
	// Flags:
	//   -p, --port int          port to listen on (default 8080)
	//       --keep duration     how long to keep logs (default 7d)
	//       --tags string,...   labels to attach
	//   -h, --help              show this help
}

func ExampleBinding_Parse() {
	var cfg struct {
		Level string `enum:"debug,info,warn"`
	}
	fs := flag.NewFlagSet("serve", flag.ContinueOnError)
	fs.SetOutput(os.Stdout)
	err := flagbind.MustBind(fs, &cfg).Parse([]string{"--level", "wran"})
	fmt.Println(errors.Is(err, flagbind.ErrInvalidValue))
	// Output:
	// serve: invalid value "wran" for --level: want debug, info or warn (did you mean "warn"?)
	// Run 'serve --help' for usage.
	// true
}

func ExampleBinding_Settings() {
	os.Setenv("EXAMPLE_TOKEN", "abc")
	defer os.Unsetenv("EXAMPLE_TOKEN")
	var cfg struct {
		Host  string `default:"localhost"`
		Port  int
		Token string `flag:",secret"`
	}
	b := flagbind.MustBind(flag.NewFlagSet("serve", flag.ExitOnError), &cfg, flagbind.EnvPrefix("EXAMPLE"))
	b.Parse([]string{"--port=80"})
	for _, s := range b.Settings() {
		fmt.Printf("%s=%s (%s)\n", s.Name, s.Value, s.Origin)
	}
	// Output:
	// host=localhost (default)
	// port=80 (flag --port)
	// token=******** (env EXAMPLE_TOKEN)
}

type App struct {
	Loud  bool   `short:"l"`
	Greet *Greet `cmd:"" usage:"say hello"`
}

type Greet struct {
	Name string `arg:""`
}

func (g *Greet) Run(ctx context.Context) error {
	_, err := fmt.Println("hello", g.Name, flagbind.Parent[App](ctx).Loud)
	return err
}

func ExampleBinding_Run() {
	b := flagbind.MustBind(flag.NewFlagSet("app", flag.ExitOnError), &App{})
	b.Parse([]string{"greet", "world", "-l"})
	if err := b.Run(context.Background()); err != nil {
		fmt.Println(err)
	}
	// Output: hello world true
}

func ExampleParser() {
	octal := func(s string) (os.FileMode, error) {
		n, err := strconv.ParseUint(s, 8, 9)
		return os.FileMode(n), err
	}
	var cfg struct {
		Mode os.FileMode `default:"644"`
	}
	flagbind.MustBind(flag.NewFlagSet("touch", flag.ExitOnError), &cfg, flagbind.Parser(octal))
	fmt.Println(cfg.Mode)
	// Output: -rw-r--r--
}

func ExampleParseDuration() {
	fmt.Println(flagbind.ParseDuration("1d12h"))
	// Output: 36h0m0s <nil>
}

func ExampleBind() {
	var cfg struct {
		Wait time.Duration `default:"5"`
	}
	_, err := flagbind.Bind(flag.NewFlagSet("app", flag.ExitOnError), &cfg)
	fmt.Println(err)
	// Output: flagbind: struct.Wait: default "5": want a unit after the number, as in 30s, 30m, 30h or 30d
}

func ExampleMustBind() {
	fs := flag.NewFlagSet("app", flag.ExitOnError)
	debug := fs.Bool("debug", false, "a flag that is written by hand")

	var cfg struct{ Port int }
	flagbind.MustBind(fs, &cfg)
	fs.Parse([]string{"-debug", "-port", "80"})
	fmt.Println(*debug, cfg.Port)
	// Output: true 80
}

func ExampleBinding_Resolve() {
	var cfg struct {
		User string `flag:",required"`
	}
	fs := flag.NewFlagSet("app", flag.ExitOnError)
	b := flagbind.MustBind(fs, &cfg)
	fs.Parse(nil) // The FlagSet's own Parse checks nothing.
	fmt.Println(b.Resolve())
	// Output: missing required flag --user
}

func ExampleBinding_Origin() {
	var cfg struct{ Host, User string }
	b := flagbind.MustBind(flag.NewFlagSet("app", flag.ExitOnError), &cfg)
	b.Parse([]string{"--host", "db1"})
	fmt.Println(b.Origin(&cfg.Host))
	fmt.Println(b.Origin(&cfg.User))
	// Output:
	// flag --host
	// default
}

func ExampleBinding_Describe() {
	var cfg struct {
		Port int `short:"p" default:"8080" usage:"port to listen on"`
	}
	b := flagbind.MustBind(flag.NewFlagSet("app", flag.ExitOnError), &cfg)
	for _, f := range b.Describe().Flags {
		fmt.Println(f.Label(), "|", f.Detail())
	}
	// Output: -p, --port int | port to listen on (default 8080)
}

type greeter struct {
	Loud  bool
	Greet *greet `cmd:""`
}

type greet struct {
	Name string `arg:""`
}

func (g *greet) Run(ctx context.Context) error {
	fmt.Println("hello,", g.Name)
	if flagbind.Parent[greeter](ctx).Loud {
		fmt.Println("HELLO!")
	}
	return nil
}

func ExampleBinding_Main() {
	b := flagbind.MustBind(flag.NewFlagSet("app", flag.ExitOnError), &greeter{})
	status := b.Main([]string{"greet", "Ada"}) // A program passes this to os.Exit.
	fmt.Println(status)
	// Output:
	// hello, Ada
	// 0
}

func ExampleParent() {
	// The Run method of greet calls Parent[greeter] to read --loud.
	flagbind.MustBind(flag.NewFlagSet("app", flag.ExitOnError), &greeter{}).Main([]string{"--loud", "greet", "Ada"})
	// Output:
	// hello, Ada
	// HELLO!
}

func ExampleByteSize() {
	var cfg struct{ Limit flagbind.ByteSize }
	flagbind.MustBind(flag.NewFlagSet("app", flag.ExitOnError), &cfg).Parse([]string{"--limit", "1.5KiB"})
	fmt.Println(uint64(cfg.Limit))
	// Output: 1536
}

func ExampleDefine() {
	var cfg struct {
		Jobs int           `short:"j" default:"4" usage:"how many at once"`
		Wait time.Duration `default:"90s" usage:"how long to wait"`
		Tags []string      `placeholder:"labels" usage:"labels to attach"`
	}
	fs := flag.NewFlagSet("tool", flag.ExitOnError)
	flagbind.Define(fs, &cfg)
	fs.Parse([]string{"-j", "8", "-tags", "a,b"})

	fmt.Printf("%+v\n", cfg)
	fmt.Println(fs.Lookup("wait").DefValue)
	// Output:
	// {Jobs:8 Wait:1m30s Tags:[a b]}
	// 1m30s
}

func ExampleBinding_PrintDefaults() {
	var cfg struct {
		Port  int  `default:"80" usage:"port to listen on"`
		Debug bool `flag:",hidden"`
	}
	fs := flag.NewFlagSet("tool", flag.ContinueOnError)
	b := flagbind.MustBind(fs, &cfg)
	fs.Usage = func() {
		fmt.Fprint(fs.Output(), "Tool serves files.\n\n")
		b.PrintDefaults()
	}
	b.Parse([]string{"-h"})
	// Output:
	// Tool serves files.
	//
	// Flags:
	//       --port int   port to listen on (default 80)
	//   -h, --help       show this help
}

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

func ExampleStrict() {
	var cfg struct {
		Output string `short:"o"`
		DryRun bool
	}
	fs := flag.NewFlagSet("app", flag.ContinueOnError)
	fs.SetOutput(os.Stdout)
	flagbind.MustBind(fs, &cfg, flagbind.Strict()).Parse([]string{"-o", "--dry-run"})
	// Output:
	// app: flag -o (--output) needs a value, but a flag follows it: write -o=--dry-run if that is meant
	// Run 'app --help' for usage.
}

func ExampleTaggedOnly() {
	var cfg struct {
		Port int `usage:"port to listen on"`
		Done chan bool
	}
	fs := flag.NewFlagSet("app", flag.ExitOnError)
	flagbind.MustBind(fs, &cfg, flagbind.TaggedOnly())
	fs.VisitAll(func(f *flag.Flag) { fmt.Println(f.Name) })
	// Output: port
}

func ExampleError() {
	var cfg struct{ Port uint16 }
	fs := flag.NewFlagSet("app", flag.ContinueOnError)
	fs.SetOutput(io.Discard)
	err := flagbind.MustBind(fs, &cfg).Parse([]string{"--port", "70000"})

	var e *flagbind.Error
	if errors.As(err, &e) {
		fmt.Println(e.Name, e.Origin.Kind, e.Kind == flagbind.ErrInvalidValue, errors.Is(err, strconv.ErrRange))
	}
	// Output: port flag true true
}

func ExampleBinding_Chosen() {
	var cfg struct {
		Ping  struct{} `cmd:""`
		Serve struct{} `cmd:"" aliases:"s"`
	}
	b := flagbind.MustBind(flag.NewFlagSet("app", flag.ExitOnError), &cfg)
	b.Parse([]string{"s"})
	fmt.Printf("%s, in %q\n", b.Chosen().Name, b.Chosen().Path)
	// Output: serve, in "app serve"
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
