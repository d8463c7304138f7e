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
