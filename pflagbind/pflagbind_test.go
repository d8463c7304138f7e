package pflagbind_test

import (
	"errors"
	"flag"
	"fmt"
	"net/url"
	"os"
	"reflect"
	"strings"
	"testing"
	"time"

	"github.com/spf13/pflag"

	"github.com/flagbind/flagbind"
	"github.com/flagbind/flagbind/configfile"
	"github.com/flagbind/flagbind/internal/progtest"
	"github.com/flagbind/flagbind/pflagbind"
)

type config struct {
	Verbose int           `flag:",count" short:"v" usage:"say more"`
	Port    int           `short:"p" aliases:"listen" default:"8080" max:"9000" usage:"port"`
	Cache   bool          `flag:",negatable" default:"true" usage:"keep results"`
	Keep    time.Duration `usage:"age"`
	Tags    []string      `default:"z" usage:"labels"`
	N       int           `flag:",hidden"`
	Old     string        `deprecated:"use --tags" env:"OLD"`
	Token   string        `flag:",secret" default:"hunter2" usage:"token"`
}

func bind(t *testing.T, c any, opts ...flagbind.Option) (*flagbind.Binding, *pflag.FlagSet, *strings.Builder) {
	t.Helper()
	fs, out := pflag.NewFlagSet("tool", pflag.ContinueOnError), new(strings.Builder)
	fs.SetOutput(out)
	b, err := pflagbind.Bind(fs, c, opts...)
	if err != nil {
		t.Fatal(err)
	}
	return b, fs, out
}

func TestParse(t *testing.T) {
	for line, want := range map[string]string{
		"":                            "{0 8080 true 0s [z] 0  hunter2} []",
		"-vvp80 --keep=1d":            "{2 80 true 24h0m0s [z] 0  hunter2} [keep port verbose]",
		"--listen 1 --no-cache":       "{0 1 false 0s [z] 0  hunter2} [cache listen no-cache port]",
		"--tags a,b x --tags c -n3":   "{0 8080 true 0s [a b c] 3  hunter2} [n tags]",
		"--verbose=3 -v --cache=off ": "{4 8080 false 0s [z] 0  hunter2} [cache verbose]",
	} {
		var c config
		b, fs, _ := bind(t, &c)
		if err := errors.Join(fs.Parse(strings.Fields(line)), b.Resolve()); err != nil {
			t.Fatal(err)
		}
		var changed []string
		fs.VisitAll(func(f *pflag.Flag) {
			if f.Changed {
				changed = append(changed, f.Name)
			}
		})
		if got := fmt.Sprint(c, " ", changed); got != want {
			t.Errorf("%q: got %s, want %s", line, got, want)
		}
	}
}

func TestHelp(t *testing.T) {
	_, fs, _ := bind(t, &config{})
	progtest.Golden(t, "testdata/help.golden", fs.FlagUsages())
	if got := fs.Lookup("token").Value.String(); got != "********" {
		t.Errorf("the secret prints as %q", got)
	}
	if port, err := fs.GetInt("port"); port != 8080 || err != nil {
		t.Errorf("GetInt = %d, %v", port, err)
	}
}

func TestDeprecated(t *testing.T) {
	t.Setenv("OLD", "a")
	for _, args := range [][]string{{"--old=a"}, nil} {
		b, fs, out := bind(t, &config{})
		if err := errors.Join(fs.Parse(args), b.Resolve()); err != nil || strings.Count(out.String(), "use --tags") != 1 {
			t.Errorf("%q: error %v, output %q", args, err, out)
		}
	}
}

func TestResolve(t *testing.T) {
	t.Setenv("APP_KEEP", "1w")
	var c config
	file := progtest.WriteFile(t, progtest.TempDir(t), "app.toml", "keep = '1s'\nverbose = 2\nport = 1")
	b, fs, _ := bind(t, &c, flagbind.EnvPrefix("APP"), configfile.Search(file))
	err := errors.Join(fs.Parse([]string{"-p9001"}), b.Resolve())
	if !errors.Is(err, flagbind.ErrInvalidValue) || c.Keep != 168*time.Hour || c.Verbose != 2 || fs.Changed("keep") {
		t.Errorf("got %+v, %v", c, err)
	}
}

func TestRefusals(t *testing.T) {
	var c struct {
		Port  int       `default:"1"`
		Quiet bool      `short:"q"`
		Size  int       `short:"ß"`
		AB    int       `flag:"a-b" aliases:"a_b"`
		File  string    `arg:""`
		Sub   *struct{} `cmd:""`
	}
	fs := pflag.NewFlagSet("tool", pflag.ContinueOnError)
	fs.SetNormalizeFunc(func(_ *pflag.FlagSet, name string) pflag.NormalizedName {
		return pflag.NormalizedName(strings.ReplaceAll(name, "_", "-"))
	})
	fs.IntP("port", "q", 0, "")
	keep := func(_ *flagbind.CommandInfo, page string) string { return page }
	_, err := pflagbind.Bind(fs, &c, flagbind.Version("1"), flagbind.CustomHelp(keep))
	for _, want := range []string{"CustomHelp", "--port is already", "-q of --quiet", "not ASCII", "one name", "<file>", "command sub", "--version"} {
		if !errors.Is(err, flagbind.ErrDefinition) || !strings.Contains(err.Error(), want) {
			t.Errorf("no %q in %v", want, err)
		}
	}
	if c.Port != 0 || fs.Lookup("size") != nil {
		t.Error("a failed Bind changed the struct or the FlagSet")
	}
	if _, err := pflagbind.Bind(nil, &c); !errors.Is(err, flagbind.ErrDefinition) {
		t.Errorf("nil FlagSet: %v", err)
	}
}

func TestGettersRefuseASecret(t *testing.T) {
	var c struct {
		Token string        `flag:",secret" aliases:"key" default:"a"`
		Bytes []byte        `flag:",secret" default:"a"`
		PIN   int           `flag:",secret" default:"1"`
		Wait  time.Duration `flag:",secret" default:"1s"`
	}
	_, fs, _ := bind(t, &c)
	fails := func(_ any, err error) bool { return err != nil }
	if !fails(fs.GetString("token")) || !fails(fs.GetString("key")) || !fails(fs.GetString("bytes")) || !fails(fs.GetInt("pin")) || !fails(fs.GetDuration("wait")) {
		t.Error("a getter gave a value")
	}
}

func TestListOfStructs(t *testing.T) {
	var c struct {
		Mount []struct {
			Dir  string `flag:",required" usage:"what to serve"`
			Mode string `default:"ro"`
		} `short:"m"`
	}
	b, fs, _ := bind(t, &c)
	if err := errors.Join(fs.Parse([]string{"-mdir=a", "--mount", "dir=b,mode=rw"}), b.Resolve()); err != nil || fmt.Sprint(c.Mount) != "[{a ro} {b rw}]" {
		t.Errorf("got %v, %v", c.Mount, err)
	}
	if help := fs.FlagUsages(); !strings.Contains(help, "--mount key=value,...") || !strings.Contains(help, "dir=string  what to serve (required)") {
		t.Error(help)
	}
}

func TestOptionalValue(t *testing.T) {
	for line, want := range map[string]string{"--color x": "always []", "-c": "always []", "--color=true": "true []", "--color=never --tags": "never [a]", "--key": " []"} {
		var c struct {
			Color string   `short:"c" bare:"always"`
			Tags  []string `bare:"a"`
			Key   string   `flag:",secret" bare:"hunter2"`
		}
		_, fs, _ := bind(t, &c)
		if err := fs.Parse(strings.Fields(line)); err != nil || fmt.Sprint(c.Color, " ", c.Tags) != want || (c.Key == "hunter2") != (line == "--key") {
			t.Errorf("%s: got %+v, %v", line, c, err)
		}
		if help := fs.FlagUsages(); !strings.Contains(help, `--color string[="always"]`) || strings.Contains(help, "hunter2") {
			t.Error(help)
		}
	}
}

func TestSharedFlagSet(t *testing.T) {
	var server struct {
		Port int `requires:"user"`
	}
	var db struct {
		Host string `requires:"port"`
	}
	fs := pflag.NewFlagSet("tool", pflag.ContinueOnError)
	fs.String("config", "", "")
	fs.String("user", "", "")
	first, err1 := pflagbind.Bind(fs, &server, configfile.Flag("config"), flagbind.NoArgs())
	second, err2 := pflagbind.Bind(fs, &db, flagbind.Prefix("db"), configfile.Flag("config"))
	file := progtest.WriteFile(t, progtest.TempDir(t), "a.yaml", "port: 1\ndb: {host: h}")
	if err := errors.Join(err1, err2, fs.Parse([]string{"--config", file})); err != nil {
		t.Fatal(err)
	}
	if err := first.Resolve(); err == nil || !strings.HasSuffix(err.Error(), "needs --user as well") || strings.Contains(err.Error(), "\n") {
		t.Errorf("got %v", err)
	}
	if err := errors.Join(fs.Set("user", "u"), first.Resolve(), second.Resolve()); err != nil || server.Port != 1 || db.Host != "h" {
		t.Errorf("got %v, %v, %v", server, db, err)
	}
	if err := errors.Join(fs.Parse([]string{"stray"}), first.Resolve()); !errors.Is(err, flagbind.ErrExtraArgument) {
		t.Errorf("NoArgs: got %v", err)
	}
	if err := fs.Parse([]string{"--config", file + ".missing.yaml"}); err != nil || !errors.Is(second.Resolve(), os.ErrNotExist) {
		t.Error("a missing file that a flag registered by hand names is no error")
	}
}

func TestAFieldKeepsItsKeysBesideAHandWrittenFlag(t *testing.T) {
	path := progtest.WriteFile(t, progtest.TempDir(t), "a.yaml", "db_host: x")
	fs := pflag.NewFlagSet("tool", pflag.ContinueOnError)
	fs.String("db_host", "", "")

	var c struct{ DBHost string }
	b, err := pflagbind.Bind(fs, &c, configfile.Search(path))
	if err != nil {
		t.Fatal(err)
	}
	if err := b.Resolve(); err != nil || c.DBHost != "x" {
		t.Errorf("got %q, %v", c.DBHost, err)
	}
}

func TestPflagsUsualReset(t *testing.T) {
	type more struct {
		Debug bool
		Mode  string `enum:"a,b"`
		Limit *int
		Site  url.URL
		Name  string
		Steps []struct{ N int }
	}
	var c, fresh struct {
		config
		more
	}
	bind(t, &fresh)
	b, fs, _ := bind(t, &c)
	line := "-vv --listen 1 --no-cache --keep 1h --tags a --n 2 --old x --token t " +
		"--debug --mode a --limit 0 --site http://a --name n --steps n=1"
	if err := fs.Parse(strings.Fields(line)); err != nil {
		t.Fatal(err)
	}

	fs.VisitAll(func(f *pflag.Flag) {
		if err := f.Value.Set(f.DefValue); err != nil {
			t.Errorf("%s: %v", f.Name, err)
		}
		f.Changed = false
	})
	t.Setenv("OLD", "from the variable")
	fresh.Old = "from the variable"
	if err := b.Resolve(); err != nil || !reflect.DeepEqual(c, fresh) {
		t.Errorf("got %+v, %v; want %+v", c, err, fresh)
	}
	if help := fs.FlagUsages(); strings.Contains(help, "<nil>") || strings.Contains(help, "(default 0") {
		t.Errorf("the help shows a default that was not declared:\n%s", help)
	}
}

func TestAnOldNameAndAMerge(t *testing.T) {
	var c struct {
		Tags []string `flag:",was=labels,merge" default:"d"`
	}
	b, fs, out := bind(t, &c)
	err := errors.Join(fs.Parse([]string{"--labels=a", "--labels=b"}), b.Resolve())
	got := fmt.Sprint(c.Tags, fs.Changed("tags"), strings.Contains(fs.FlagUsages(), "labels"), err, " ", out)
	if want := "[d a b] true false <nil> "; !strings.HasPrefix(got, want) || strings.Count(got, "--labels is deprecated: use --tags") != 1 {
		t.Errorf("got %q", got)
	}
}

type region string

func (r *region) UnmarshalText(text []byte) error {
	if len(text) == 0 {
		return errors.New("want a region")
	}
	*r = region(text)
	return nil
}

func TestAnEmptyValueIsNotTakenForAReset(t *testing.T) {
	var c struct {
		Region region
		Labels map[string]string `flag:",whole"`
	}
	_, fs, _ := bind(t, &c)
	for word, want := range map[string]string{"--region=": "want a region", "--labels=": "want key=value"} {
		if err := fs.Parse([]string{word}); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("%s: got %v, want %s", word, err, want)
		}
	}

	if err := fs.Parse([]string{"--region=eu", "--labels=a=1"}); err != nil {
		t.Fatal(err)
	}
	fs.VisitAll(func(f *pflag.Flag) {
		if err := f.Value.Set(f.DefValue); err != nil {
			t.Errorf("%s: %v", f.Name, err)
		}
	})
	if c.Region != "" || c.Labels != nil {
		t.Errorf("after a reset, got %+v", c)
	}
}

func TestAddGoFlagSetShowsTypes(t *testing.T) {
	std := flag.NewFlagSet("tool", flag.ContinueOnError)
	flagbind.MustBind(std, &struct {
		Loud  bool          `flag:",negatable,was=noisy"`
		Name  string        `default:"a b"`
		Wait  time.Duration `placeholder:"SPAN"`
		Token string        `flag:",secret"`
	}{}, flagbind.Version("1"))
	flagbind.Define(std, &struct {
		Port uint16
		On   *bool
	}{})
	fs := pflag.NewFlagSet("tool", pflag.ContinueOnError)
	fs.AddGoFlagSet(std)

	const want = "--loud --name string --no-loud --no-noisy --noisy --on --port uint --token secret --version --wait SPAN"
	var labels []string
	for _, row := range strings.Split(strings.TrimSpace(fs.FlagUsages()), "\n") {
		label, _, _ := strings.Cut(strings.TrimSpace(row), "  ")
		labels = append(labels, strings.TrimSuffix(label, "[=true|false]")) // Pflag 1.1 adds that to every bool.
	}
	if got := strings.Join(labels, " "); got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
}

func TestANoflagFieldIsNoPflag(t *testing.T) {
	var c struct {
		Token string `flag:",noflag"`
	}
	fs := pflag.NewFlagSet("tool", pflag.ContinueOnError)
	b, err := pflagbind.Bind(fs, &c, flagbind.EnvPrefix("APP"), flagbind.LookupEnv(func(name string) (string, bool) {
		return "t", name == "APP_TOKEN"
	}))
	if err != nil {
		t.Fatal(err)
	}
	if err := b.Resolve(); err != nil || c.Token != "t" || fs.HasFlags() {
		t.Errorf("got %v, %+v and\n%s", err, c, fs.FlagUsages())
	}
}

func TestGetDurationReadsEveryDuration(t *testing.T) {
	var c struct {
		Keep  time.Duration `default:"7d"`
		Wait  time.Duration `aliases:"delay"`
		Unset *time.Duration
		Lease time.Duration `flag:",secret" default:"1h"`
	}
	fs := pflag.NewFlagSet("tool", pflag.ContinueOnError)
	if _, err := pflagbind.Bind(fs, &c); err != nil {
		t.Fatal(err)
	}
	if err := fs.Parse([]string{"--wait=-48h30m"}); err != nil {
		t.Fatal(err)
	}

	for name, want := range map[string]time.Duration{"keep": c.Keep, "wait": c.Wait, "delay": c.Wait, "unset": 0} {
		if got, err := fs.GetDuration(name); got != want || err != nil {
			t.Errorf("%s: got %v, %v; want %v", name, got, err, want)
		}
	}
	if usages := fs.FlagUsages(); !strings.Contains(usages, "(default 7d)") || !strings.Contains(usages, "--lease secret") {
		t.Errorf("got\n%s", usages)
	}
}

// A hostList is a pflag.Value.
type hostList []string

func (h *hostList) Set(text string) error {
	*h = append(*h, text)
	return nil
}

func (h *hostList) String() string { return "[" + strings.Join(*h, ",") + "]" }
func (h *hostList) Type() string   { return "stringSlice" }

func TestAPflagValueKeepsItsType(t *testing.T) {
	var c struct {
		Hosts   hostList
		Pointer *hostList
		Named   hostList `placeholder:"HOST"`
	}
	fs := pflag.NewFlagSet("tool", pflag.ContinueOnError)
	if _, err := pflagbind.Bind(fs, &c); err != nil {
		t.Fatal(err)
	}
	for name, want := range map[string]string{"hosts": "stringSlice", "pointer": "stringSlice", "named": "HOST"} {
		if got := fs.Lookup(name).Value.Type(); got != want {
			t.Errorf("%s: got %s, want %s", name, got, want)
		}
	}

	_ = fs.Parse([]string{"--hosts=a", "--hosts=b"})
	if got, err := fs.GetStringSlice("hosts"); strings.Join(got, " ") != "a b" || err != nil {
		t.Errorf("got %q, %v", got, err)
	}
}
