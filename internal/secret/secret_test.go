package secret_test

import (
	"errors"
	"flag"
	"fmt"
	"net/netip"
	"net/url"
	"reflect"
	"strconv"
	"strings"
	"testing"

	"github.com/flagbind/flagbind"
	. "github.com/flagbind/flagbind/internal/progtest/bindtest"
)

type secretConfig struct {
	V     bool
	Token string         `flag:",secret" short:"t" default:"hunter2" deprecated:"use a key"`
	PIN   int            `flag:",secret" max:"9"`
	Addr  netip.Addr     `flag:",secret"`
	Keys  map[string]int `flag:",secret"`
	Word  string         `flag:",secret" enum:"hunter2,other"`
	Host  netip.Addr
}

func TestSecretsStayOut(t *testing.T) {
	for _, line := range []string{
		"", "-h", "--token S", "--pin S", "--addr S", "--keys S", "--keys S=S", "--word Sx", "--word",
		"--tokn=S", "---token=S", "–token=S", "-tS", "-vtS", "--tokenS", "--token:S", "--host --token=S",
	} {
		f := Bind(t, &secretConfig{})
		if text := Everything(f, f.ParseLine(strings.ReplaceAll(line, "S", Password))); strings.Contains(text, Password) {
			t.Errorf("%q lets the secret out:\n%s", line, text)
		}
	}

	t.Setenv("APP_ADDR", Password)
	f := Bind(t, &secretConfig{}, flagbind.EnvPrefix("APP"))
	err := f.ParseLine("--pin 31337")
	WantError(t, err, flagbind.ErrInvalidValue, "for --addr (env APP_ADDR)", "for --pin: want at most 9")
	if text := Everything(f, err); strings.Contains(text, Password) || strings.Contains(text, "31337") {
		t.Error(text)
	}
	WantError(t, f.ParseLine("--pin x"), strconv.ErrSyntax, "want a valid int")

	for _, tag := range []string{`flag:",secret" default:"hunter2"`, `flag:",secret" default:hunter2`} {
		config, _ := Holder(reflect.TypeOf(netip.Addr{}), tag)
		if _, err := flagbind.Bind(f.FlagSet, config); err == nil || strings.Contains(err.Error(), Password) {
			t.Errorf("%s: %v", tag, err)
		}
	}
}

// FuzzSecrets checks that no output holds the secret.
func FuzzSecrets(f *testing.F) {
	for which := 0; which < 5; which++ {
		f.Add(uint8(which), `a,"`, "=1")
	}
	f.Fuzz(func(t *testing.T, which uint8, before, after string) {
		name := []string{"token", "pin", "addr", "keys", "word"}[which%5]
		value := before + Password + after
		for _, c := range []struct {
			args []string
			opt  flagbind.Option
		}{
			{[]string{"--" + name, value}, nil},
			{[]string{"--" + name + value}, nil},
			{nil, flagbind.From(Fixed(&flagbind.Entry{Text: value}))},
			{nil, flagbind.From(Fixed(&flagbind.Entry{List: []string{value}}))},
			{nil, flagbind.From(Fixed(&flagbind.Entry{Map: map[string]string{value: value}}))},
		} {
			field, _ := reflect.TypeOf(secretConfig{}).FieldByNameFunc(func(s string) bool { return strings.EqualFold(s, name) })
			b := Bind(t, reflect.New(reflect.StructOf([]reflect.StructField{field})).Interface(), c.opt)
			if text := Everything(b, b.Parse(c.args)); strings.Contains(text, Password) {
				t.Fatal(text)
			}
		}
	})
}

type slipConfig struct {
	V     bool
	User  string
	Port  int
	Token string    `flag:",secret" short:"t" env:"SLIP_TOKEN"`
	List  *struct{} `cmd:""`
	Get   *struct {
		Addr netip.Addr `arg:""`
	} `cmd:""`
	Top *struct {
		N []int `arg:"" max:"9"`
	} `cmd:""`
}

// slips are lines on which a secret S has gone astray. A tilde is a space inside a word.
var slips = []string{
	"--user --token S list", "--user -t S", "--user -vt S", "--user --tokn S", "list --user --token S", "get --user --token S",
	"--token= S list", "--token = S", "--token a S", "--token=a b S", "get --token a S", "--user --token -S", "--user --token ---S",
	"help --token S", "get ::1 -- --token=S", "list SLIP_TOKEN=S", "list token=S", "--port 80~--token~S", "get --token~S",
	"top --user --token S", "top --token a S 1",
}

func checkSlip(t *testing.T, line, value, marker string) {
	args := strings.Fields(line)
	for i := range args {
		if before, ok := strings.CutSuffix(strings.ReplaceAll(args[i], "~", " "), "S"); ok {
			args[i] = before + value
		}
	}
	f := Bind(t, &slipConfig{})
	err := f.Parse(args)
	var e *flagbind.Error
	if text := fmt.Sprintf("%v %s", err, f.Out); strings.Contains(text, marker) || errors.As(err, &e) && strings.Contains(fmt.Sprint(e.Name, e.Err), marker) {
		t.Errorf("%q lets the secret out: %s", args, text)
	}
}

func TestSecretGoneAstray(t *testing.T) {
	for _, line := range slips {
		checkSlip(t, line, Password, Password)
		checkSlip(t, line, "31337", "31337")
	}
	for _, value := range []string{Password, "ab/" + Password, "/" + Password, strings.Repeat(Password, 99)} {
		t.Setenv("SLIP_TOKEN_FILE", value)
		f := Bind(t, &slipConfig{})
		err := f.ParseLine("list")
		WantError(t, err, flagbind.ErrInvalidValue, "env SLIP_TOKEN_FILE", "want the path of a file")
		Equal(t, strings.Contains(Everything(f, err), Password), false)
	}
}

func TestOtherWordsAreStillQuoted(t *testing.T) {
	for line, want := range map[string]string{
		"--timeout=x": "unknown flag --timeout", "--token a lsit": `"lsit" (did you mean "list"?)`, "--token a --port x": `"x" for --port`,
		"--token a get x": `"x" for <addr>`, "--token a --zzz": "unknown flag --zzz", "--token a -v zzz": `"zzz"`,
	} {
		err := Bind(t, &slipConfig{}).ParseLine(line)
		WantError(t, err, nil, want)
		Equal(t, strings.Contains(err.Error(), "..."), false)
	}
}

// FuzzSlips checks that no output holds a secret that has gone astray.
func FuzzSlips(f *testing.F) {
	f.Add(uint8(0), "a b", "=1")
	f.Fuzz(func(t *testing.T, which uint8, before, after string) {
		// A second word of a secret that starts with a dash is, for all anyone can tell, a flag.
		if line := slips[int(which)%len(slips)]; !strings.HasPrefix(before, "-") || strings.HasPrefix(line, "--user") {
			checkSlip(t, line, before+Password+after, Password)
		}
	})
}

func TestThePasswordOfAURLIsHidden(t *testing.T) {
	const address, shown = "pg://u:hunter2@h:1/a@b", "pg://u:xxxxx@h:1/a@b"
	var config struct {
		DB      url.URL `default:"pg://u:hunter2@h:1/a@b"`
		Mirrors []*url.URL
		Ups     []struct{ To url.URL }
		Port    int
	}
	f := Bind(t, &config, flagbind.NoArgs())
	Contains(t, f.Usage(), "(default "+shown+")")
	Equal(t, f.FlagSet.Lookup("db").DefValue, shown)

	Equal(t, Summary(t, f, "--mirrors "+address+","+address+" --ups to="+address), "mirrors="+shown+","+shown+" ups=to="+shown)
	Equal(t, []string{config.DB.String(), f.FlagSet.Lookup("db").Value.String()}, []string{address, address})

	for _, line := range []string{
		"--db pg://u:hunter2@h:x", "--db pg://u:hunter2/x@h", "--mirrors a,pg://u:hunter2%@h", "--ups to=pg://u:hunter2#@h",
		"--port " + address, address,
	} {
		err := f.ParseLine(line)
		WantError(t, err, nil, "pg://u:xxxxx@")
		for ; err != nil; err = errors.Unwrap(err) {
			Equal(t, strings.Contains(err.Error(), "hunter"), false)
		}
	}
}

// A secureURL is a URL with a parser of its own, which wants https.
type secureURL struct{ *url.URL }

func (e *secureURL) UnmarshalText(text []byte) (err error) {
	e.URL, err = url.Parse(string(text))
	switch {
	case err != nil:
		return err
	case e.Scheme == "ftp":
		return fmt.Errorf("cannot fetch %s", text)
	case e.Scheme != "https":
		return errors.New("want https")
	}
	return nil
}

// A fetched is a Value whose error looks like a URL with a password.
type fetched struct{}

const fetchError = "GET https://h.test/x: 404, ask ops@example.com"

func (fetched) String() string   { return "" }
func (fetched) Set(string) error { return errors.New(fetchError) }

func TestOnlyAURLHasItsPasswordHidden(t *testing.T) {
	type config struct {
		Ups []struct {
			URL   url.URL
			Owner string
		} `default:"url=http://a:8080,owner=me@x.org"`
		Two     []url.URL `default:"http://a:8080,mailto:me@x.org"`
		Note    string    `default:"see http://a:1, or ask me@x.org"`
		Page    fetched
		Bare    url.URL
		ByName  map[string]*url.URL
		Lists   map[string][]url.URL
		Wrapped secureURL
		Alone   url.URL `bare:"pg://u:hunter2@h"`
	}
	f := Bind(t, &config{}, flagbind.Width(200))
	Contains(t, f.Usage(), "url=http://a:8080,owner=me@x.org)", "http://a:8080,mailto:me@x.org)", "http://a:1, or ask me@x.org")
	Equal(t, strings.Contains(f.Usage(), Password), false)
	WantError(t, f.ParseLine("--page x"), nil, fetchError)

	for line, want := range map[string]string{
		"--bare //u:hunter2@h":                       "bare=//u:xxxxx@h",
		"--bare n://u:hunter2@a:1,n://u:hunter2@b:1": "bare=n://u:xxxxx@a:1,n://u:xxxxx@b:1",
		"--bare jdbc:mysql://u:hunter2@h/db":         "bare=jdbc:mysql://u:xxxxx@h/db",
		"--bare http://h/a:b@c":                      "bare=http://h/a:b@c",
		"--by-name a=//u:hunter2@h,b=//h:1":          "by-name=a=//u:xxxxx@h,b=//h:1",
		"--lists a=//u:hunter2@h":                    "lists=a=//u:xxxxx@h",
		"--wrapped https://u:hunter2@h":              "wrapped=https://u:xxxxx@h",
		"--ups url=//u:hunter2@h:1,owner=me@x.org":   "ups=url=//u:xxxxx@h:1,owner=me@x.org",
	} {
		Equal(t, Summary(t, f, line), want)
	}
	for line, want := range map[string]string{
		"--bare //u:hunter2@h:x":         `"//u:xxxxx@h:x" for --bare: want a URL`,
		"--by-name k:pg://u:hunter2@h":   `item "k:pg://u:xxxxx@h"`,
		"--page --bare=pg://u:hunter2@h": `"--bare=pg://u:xxxxx@h" for --page`,
		"--by-name pg://u:hunter2@h":     `item "pg://u:xxxxx@h": want key=value`,
		"--by-name a=pg://u:hunter2@h:x": `value "pg://u:xxxxx@h:x" of key "a"`,
		"--lists a=pg://u:hunter2@h:x":   `item "pg://u:xxxxx@h:x"`,
		"--wrapped http://u:hunter2@h":   `"http://u:xxxxx@h" for --wrapped: want https`,
		"--wrapped ftp://u:hunter2@h":    "want another URL",
		"--wrapped https://u:hunter2/@h": "write %2F for /",
	} {
		err := f.ParseLine(line)
		WantError(t, err, flagbind.ErrInvalidValue, want)
		for ; err != nil; err = errors.Unwrap(err) {
			Equal(t, strings.Contains(err.Error(), "hunter"), false)
		}
	}
}

func TestADefValueKeepsItsPassword(t *testing.T) {
	const address = "pg://u:hunter2@h"
	filled, _ := url.Parse(address)
	config := struct {
		DB     url.URL   `default:"pg://u:hunter2@h"`
		List   []url.URL `default:"pg://u:hunter2@h"`
		Filled *url.URL
	}{Filled: filled}
	f := Bind(t, &config)
	f.FlagSet.VisitAll(func(fl *flag.Flag) {
		Equal(t, f.FlagSet.Set(fl.Name, fl.DefValue), nil)
		Equal(t, fl.Value.String(), address)
	})
}

// A mirror is a Value whose error repeats its input, and is of a type of its own.
type mirror struct{}

type mirrorError struct{ input string }

func (mirror) String() string       { return "" }
func (mirror) Set(s string) error   { return mirrorError{s} }
func (e mirrorError) Error() string { return "cannot reach " + e.input }

func TestAPasswordIsHiddenWhateverTheField(t *testing.T) {
	type config struct {
		Port    int
		Addr    netip.Addr
		Ports   []int
		Weights map[string]int
		ByAddr  map[netip.Addr][]int
		Pools   map[string]struct{ Size int }
		Mirror  mirror
		Proxy   string    `bare:"auto"`
		Cert    string    `flag:",path=file"`
		Migrate *struct{} `cmd:""`
	}
	for _, address := range []string{"pg://u:hunter2@h", "//u:hunter2@h", "pg://u:hunter2/x@h:x/?a=b", "pg://u:x,hunter2@h"} {
		inputs := map[string][]string{
			"port": {address}, "addr": {address}, "ports": {"1," + address}, "weights": {address, "a=" + address},
			"by-addr": {`"` + address + `=1"`}, "pools": {`"` + address + `.size=x"`, "a.size=" + address}, "mirror": {address},
		}
		lines := [][]string{{address}, {"migrate", address}, {"help", address}, {"-d" + address}, {"--proxy", address}, {"--port " + address}}
		for name, texts := range inputs {
			for _, text := range texts {
				lines = append(lines, []string{"--" + name, text, "migrate"})
				variable := "APP_" + strings.ToUpper(strings.ReplaceAll(name, "-", "_")) + "=" + text
				f := Bind(t, &config{}, flagbind.EnvPrefix("APP"), Environment(variable))
				checkRefusedQuietly(t, f, f.ParseLine("migrate"))
			}
		}
		for _, line := range lines {
			f := Bind(t, &config{})
			checkRefusedQuietly(t, f, f.Parse(line))
		}
	}

	f := Bind(t, &config{})
	WantError(t, f.ParseLine("migrate pg://u:hunter2@h/db"), flagbind.ErrExtraArgument, `"pg://u:xxxxx@h/db"`)
	checkRefusedQuietly(t, f, f.ParseLine("--pools pg://u:hunter2==@h"))
	checkRefusedQuietly(t, f, f.ParseLine("--dsnpg://u:hunter2==@h"))
	checkRefusedQuietly(t, f, f.Parse([]string{"--mirror pg://u:hunter2==@h"}))
	f = Bind(t, &config{}, flagbind.EnvPrefix("APP"), Environment("APP_POOLS=pg://u:hunter2==@h"))
	checkRefusedQuietly(t, f, f.ParseLine("migrate"))
	WantError(t, f.ParseLine("--mirror http://h:80/a@v1"), nil, "cannot reach http://h:80/a@v1")

	err := f.ParseLine("--mirror pg://u:hunter2@h")
	WantError(t, err, nil, "cannot reach pg://u:xxxxx@h")
	Equal(t, errors.As(err, new(mirrorError)), true)
}

func checkRefusedQuietly(t *testing.T, f Fixture, err error) {
	t.Helper()
	var e *flagbind.Error
	if text := Everything(f, err); !errors.As(err, &e) || strings.Contains(text+e.Name, Password) {
		t.Errorf("%v, in:\n%s", err, text)
	}
}

func TestAURLThatHasBecomeAKey(t *testing.T) {
	var config struct {
		Sites map[string]url.URL
		Lists map[string][]*url.URL
	}
	f := Bind(t, &config)
	Equal(t, Summary(t, f, "--sites pg://u:hunter2=@h"), "sites=pg://u:xxxxx=@h")
	Equal(t, Summary(t, f, "--lists pg://u:hunter2@h?a=b"), "lists=pg://u:xxxxx@h?a=b")
	Equal(t, Summary(t, f, "--sites pg://u:hunter2@h?a=b,http://h:1?a=b"), "sites=http://h:1?a=b,pg://u:xxxxx@h?a=b")
	Equal(t, config.Sites["pg://u:hunter2@h?a"].Path, "b")
}
