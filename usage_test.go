package flagbind_test

import (
	"flag"
	"fmt"
	"net"
	"strings"
	"testing"
	"time"

	"github.com/flagbind/flagbind"
	"github.com/flagbind/flagbind/internal/progtest"
	. "github.com/flagbind/flagbind/internal/progtest/bindtest"
	"github.com/flagbind/flagbind/internal/prose"
)

type serveConfig struct {
	Root    string        `arg:"" usage:"directory to serve"`
	Port    int           `short:"p" default:"8080" env:"SERVE_PORT" usage:"port to listen on"`
	Verbose bool          `short:"v" usage:"log every request"`
	Keep    time.Duration `default:"7d" usage:"how long to keep logs"`
	Level   string        `enum:"debug,info,warn" default:"info" usage:"log level"`
}

func (serveConfig) Help() string { return "Serve a directory over HTTP." }

type kitchenSink struct {
	Config  string            `short:"c" aliases:"conf" placeholder:"FILE" usage:"settings to read before anything else is done, which takes a while"`
	Cache   bool              `flag:",negatable" default:"true" usage:"keep results"`
	Verbose int               `flag:",count" short:"v" usage:"say more"`
	Token   string            `flag:",required,secret" env:"TOKEN" usage:"who you are"`
	Limit   flagbind.ByteSize `min:"1k" max:"1GiB" default:"10MB"`
	Colors  []color           `sep:";"`
	Headers map[string]string `sep:"none" usage:"sent along"`
	Title   string            `default:"a title"`
	JSON    bool              `flag:",required" xor:"format" group:"Output"`
	YAML    bool              `xor:"format" group:"Output" requires:"title"`
	Net     struct {
		Bind                          net.IP
		AnExtraordinarilyLongFlagName int `usage:"gets a line to itself"`
	} `group:"Network"`
	Debug struct{ Trace bool } `flag:",hidden"`
	Old   bool                 `deprecated:"gone"`
}

type chineseConfig struct {
	Port int    `flag:"端口" default:"8080" usage:"服务器监听的端口号，如果端口已经被其他程序占用，那么启动将会失败并且给出提示。"`
	Name string `usage:"显示在页面上的名称（可以包含 English words 和数字）"`
}

func TestUsage(t *testing.T) {
	sink := Bind(t, &kitchenSink{}, flagbind.Version("1"))
	quiet := sink.FlagSet.Bool("q", false, "")
	sink.FlagSet.BoolVar(quiet, "quiet", false, "say less")
	sink.FlagSet.Duration("wait", time.Second, "wait for `span`")
	sink.FlagSet.Func("each", "called for each", func(string) error { return nil })
	tidy := Bind(t, &toolConfig{})
	tidy.MustParse(t, "mod tidy")
	for name, f := range map[string]Fixture{
		"serve":   Bind(t, &serveConfig{}),
		"sink":    sink,
		"narrow":  Bind(t, &serveConfig{}, flagbind.Width(36)),
		"chinese": Bind(t, &chineseConfig{}, flagbind.Width(60)),
		"tool":    Bind(t, &toolConfig{}),
		"tidy":    tidy,
	} {
		progtest.Golden(t, "testdata/"+name+".golden", f.Usage())
	}
}

func TestUsageFitsEveryWidth(t *testing.T) {
	for width := 20; width < 100; width++ {
		for _, config := range []any{&kitchenSink{}, &chineseConfig{}, &toolConfig{}} {
			for _, line := range strings.Split(Bind(t, config, flagbind.Width(width)).Usage(), "\n") {
				isOneName := len(strings.Fields(line)) == 1 && strings.ContainsAny(line, "-$")
				if prose.Width(line) > width && !isOneName {
					t.Fatalf("width %d: %q", width, line)
				}
			}
		}
	}
}

func TestWidthFromEnvironment(t *testing.T) {
	for columns, width := range map[string]int{"40": 40, "": 80, "wide": 80, "-1": 80} {
		t.Setenv("COLUMNS", columns)
		Equal(t, Bind(t, &kitchenSink{}, flagbind.Width(0)).Usage(), Bind(t, &kitchenSink{}, flagbind.Width(width)).Usage())
	}
}

func TestUsageShowsDeclaredDefaults(t *testing.T) {
	t.Setenv("TOKEN", "abc")
	config := struct {
		Token string `env:"TOKEN" default:"none"`
		Keep  time.Duration
	}{Keep: 36 * time.Hour}
	f := Bind(t, &config)
	before := f.Usage()
	Contains(t, before, "(default none) [$TOKEN]", "(default 1d12h)")
	f.MustParse(t, "-keep 1s")
	Equal(t, f.Usage(), before)
	Equal(t, f.ParseLine("-keep 2s -h"), flag.ErrHelp)
	Equal(t, f.Out.String(), before)
}

func TestLongHelpIsParted(t *testing.T) {
	type client struct {
		URL     string        `usage:"see https://example.com/docs/configuration/clients#url"`
		Timeout time.Duration `default:"30s" usage:"limit for a request"`
		Retry   struct{ Max, Wait int }
		User    string
		Key     string
		TLS     struct{ Cert, Key string } `group:"TLS"`
	}
	var config struct {
		Storage struct{ S3, GCS, Azure client } `group:"Storage"`
		Ruler   client                          `group:"Ruler"`
	}
	progtest.Golden(t, "testdata/long.golden", Bind(t, &config, flagbind.Separators(".", "-")).Usage())
}

func TestPrintDefaultsIsTheTopPageLessItsHead(t *testing.T) {
	for _, config := range []any{&kitchenSink{}, &toolConfig{}, &chineseConfig{}} {
		var stdout strings.Builder
		f := Bind(t, config, flagbind.Output(&stdout, nil))
		page := f.Usage()
		title := f.Describe().Sections()[0].Title + ":\n"
		want := page[strings.Index(page, "\n"+title)+1:]

		f.FlagSet.Usage = func() {
			fmt.Fprintln(f.FlagSet.Output(), "my manual")
			f.PrintDefaults()
		}
		Equal(t, f.ParseLine("-h"), flag.ErrHelp)
		Equal(t, stdout.String(), "my manual\n"+want)

		_ = f.ParseLine("mod tidy") // It is the top page, whichever command is chosen.
		f.Out.Reset()
		f.PrintDefaults()
		Equal(t, f.Out.String(), want)
	}
}

func TestHelpShowsEditsOfAFlag(t *testing.T) {
	var config struct {
		Jobs int    `short:"j" default:"4" usage:"old"`
		Dir  string `short:"C" default:"/tmp" usage:"old"`
		Name string `default:"x"`
	}
	var other struct{ Quiet bool }
	f := Bind(t, &other)
	b := flagbind.MustBind(f.FlagSet, &config)
	f.FlagSet.Lookup("jobs").DefValue = "the number of CPUs"
	f.FlagSet.Lookup("C").Usage = "change to `folder` first"
	f.FlagSet.Lookup("name").DefValue = ""
	f.FlagSet.Lookup("quiet").Usage = "say less"

	Contains(t, b.Usage(), "--quiet         say less\n", "old (default the number of CPUs)\n",
		"-C, --dir folder    change to folder first (default /tmp)\n", "--name string\n")
	Equal(t, b.Describe().Flags[1].Default, "4")
}

// counted wraps a flag's Value, as a program may.
type counted struct {
	flag.Value
	uses *int
}

func (c counted) Set(text string) error {
	*c.uses++
	return c.Value.Set(text)
}

func TestAWrappedValueIsStillTheField(t *testing.T) {
	var config struct {
		Port  int `short:"p" aliases:"listen" usage:"where"`
		Debug int `flag:",hidden"`
		Pin   int `flag:",secret"`
	}
	f := Bind(t, &config, flagbind.Version("1"))
	before := f.Usage()
	uses := 0
	f.FlagSet.VisitAll(func(fl *flag.Flag) { fl.Value = counted{fl.Value, &uses} })

	Equal(t, f.Usage(), before)
	f.MustParse(t, "-p 80")
	Equal(t, []int{config.Port, uses}, []int{80, 1})
	Equal(t, f.ParseLine("--debgu").Error(), "unknown flag --debgu")
	Equal(t, strings.Contains(f.ParseLine("--pin=hunter2").Error(), "hunter2"), false)
}

func TestHelpNeverBreaksAName(t *testing.T) {
	var config struct {
		Pool struct {
			MaxIdleConnectionsPerRemoteHost int `requires:"名前と住所と電話番号と備考"`
			Person                          int `flag:"名前と住所と電話番号と備考"`
		}
	}
	for width := 20; width < 100; width++ {
		help := Bind(t, &config, flagbind.EnvPrefix("APP"), flagbind.Width(width)).Usage()
		Contains(t, help, "--pool-max-idle-connections-per-remote-host", "[$APP_POOL_MAX_IDLE_CONNECTIONS_PER_REMOTE_HOST]",
			"--pool-名前と住所と電話番号と備考)", "[$APP_POOL_名前と住所と電話番号と備考]")
	}
}

type withLogo struct{}

func (*withLogo) Help() string { return " \n\n   /\\\n  /  \\\n\n" }

func TestHelpKeepsTheIndentationOfItsFirstLine(t *testing.T) {
	Contains(t, Bind(t, &withLogo{}).Usage(), "[flags]\n\n   /\\\n  /  \\\n\nFlags:")
}

type wrappedByHand struct {
	Mode string `usage:"how much to reset:\n  soft   keep the index and the files, and move only the tip of the branch\n  hard   discard all"`
}

func (wrappedByHand) Help() string {
	return `Record the changes that have been staged, with a message that says why they were
made. The new commit becomes the tip of the current branch.

  tool --mode soft && tool --mode hard && tool --mode soft && echo done`
}

func TestHelpIsRefilled(t *testing.T) {
	Equal(t, Bind(t, &wrappedByHand{}, flagbind.Width(60)).Usage(), `Usage: tool [flags]

Record the changes that have been staged, with a message
that says why they were made. The new commit becomes the tip
of the current branch.

  tool --mode soft && tool --mode hard && tool --mode soft && echo done

Flags:
      --mode string   how much to reset:
                        soft   keep the index and the files,
                               and move only the tip of the
                               branch
                        hard   discard all
  -h, --help          show this help
`)
}

type withNotes struct {
	Env    *notedTopic  `cmd:",topic"`
	Broken *brokenNotes `cmd:""`
}

func (*withNotes) Notes() []flagbind.Note {
	return []flagbind.Note{
		{Title: "Examples", Text: "Record all changes:\n  $ tool commit --all --message \"Fix the pager\""},
		{Title: "Empty"},
		{Title: "Exit status:", Text: `
			It is 1 if there is nothing to commit, and 2 after a wrong command line or a bad
			setting.
		`},
		{Title: "More", Text: "  tool help env"},
	}
}

type notedTopic struct{}

func (notedTopic) Notes() []flagbind.Note { return []flagbind.Note{{Title: "Files", Text: "~/.tool"}} }

type brokenNotes struct{}

func (brokenNotes) Notes() []flagbind.Note { panic("oops") }

func TestNotes(t *testing.T) {
	f := Bind(t, &withNotes{}, flagbind.Width(44))
	Contains(t, f.Usage(), `show this help

Examples:
  Record all changes:
    $ tool commit --all --message "Fix the pager"

Exit status:
  It is 1 if there is nothing to commit, and
  2 after a wrong command line or a bad
  setting.

More:
  tool help env

Run 'tool help`)

	_ = f.ParseLine("help env")
	Equal(t, f.Out.String(), "Files:\n  ~/.tool\n")

	info := f.Describe()
	Equal(t, info.Commands[0].Notes, []flagbind.Note{{Title: "Files", Text: "~/.tool"}})
	Contains(t, info.Commands[1].Notes[0].Text, "Notes panicked: oops")
}
