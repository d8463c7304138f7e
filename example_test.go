package flagbind_test

import (
	"context"
	"errors"
	"flag"
	"fmt"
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
