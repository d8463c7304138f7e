package flagbind_test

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
)

const secret = "hunter2"

type secretConfig struct {
	V     bool
	Token string         `flag:",secret" short:"t" default:"hunter2" deprecated:"use a key"`
	PIN   int            `flag:",secret" max:"9"`
	Addr  netip.Addr     `flag:",secret"`
	Keys  map[string]int `flag:",secret"`
	Word  string         `flag:",secret" enum:"hunter2,other"`
	Host  netip.Addr
}

// everything returns all the text that a program could get from f and err.
func everything(f fixture, err error) string {
	var all strings.Builder
	var unwrap func(error)
	unwrap = func(err error) {
		fmt.Fprintf(&all, "%v %+v\n", err, err)
		if joined, ok := err.(interface{ Unwrap() []error }); ok {
			for _, err := range joined.Unwrap() {
				unwrap(err)
			}
		} else if err != nil {
			unwrap(errors.Unwrap(err))
		}
	}
	unwrap(err)
	f.fs.PrintDefaults()
	f.fs.VisitAll(func(fl *flag.Flag) { fmt.Fprintln(&all, fl.Value, fl.DefValue) })
	for _, info := range f.Describe().Flags {
		fmt.Fprintf(&all, "%+v\n", *info)
	}
	fmt.Fprintln(&all, f.Usage(), f.Settings(), f.out)
	return all.String()
}

func TestSecretsStayOut(t *testing.T) {
	for _, line := range []string{
		"", "-h", "--token S", "--pin S", "--addr S", "--keys S", "--keys S=S", "--word Sx", "--word",
		"--tokn=S", "---token=S", "–token=S", "-tS", "-vtS", "--tokenS", "--token:S", "--host --token=S",
	} {
		f := bind(t, &secretConfig{})
		if text := everything(f, f.parse(strings.ReplaceAll(line, "S", secret))); strings.Contains(text, secret) {
			t.Errorf("%q lets the secret out:\n%s", line, text)
		}
	}

	t.Setenv("APP_ADDR", secret)
	f := bind(t, &secretConfig{}, flagbind.EnvPrefix("APP"))
	err := f.parse("--pin 31337")
	wantError(t, err, flagbind.ErrInvalidValue, "for --addr (env APP_ADDR)", "for --pin: want at most 9")
	if text := everything(f, err); strings.Contains(text, secret) || strings.Contains(text, "31337") {
		t.Error(text)
	}
	wantError(t, f.parse("--pin x"), strconv.ErrSyntax, "want a valid int")

	for _, tag := range []string{`flag:",secret" default:"hunter2"`, `flag:",secret" default:hunter2`} {
		config, _ := holder(reflect.TypeOf(netip.Addr{}), tag)
		if _, err := flagbind.Bind(f.fs, config); err == nil || strings.Contains(err.Error(), secret) {
			t.Errorf("%s: %v", tag, err)
		}
	}
}

func FuzzSecrets(f *testing.F) {
	for which := 0; which < 5; which++ {
		f.Add(uint8(which), `a,"`, "=1")
	}
	f.Fuzz(func(t *testing.T, which uint8, before, after string) {
		name := []string{"token", "pin", "addr", "keys", "word"}[which%5]
		value := before + secret + after
		for _, c := range []struct {
			args []string
			opt  flagbind.Option
		}{
			{[]string{"--" + name, value}, nil},
			{[]string{"--" + name + value}, nil},
			{nil, flagbind.From(fixed{&flagbind.Entry{Text: value}})},
			{nil, flagbind.From(fixed{&flagbind.Entry{List: []string{value}}})},
			{nil, flagbind.From(fixed{&flagbind.Entry{Map: map[string]string{value: value}}})},
		} {
			field, _ := reflect.TypeOf(secretConfig{}).FieldByNameFunc(func(s string) bool { return strings.EqualFold(s, name) })
			b := bind(t, reflect.New(reflect.StructOf([]reflect.StructField{field})).Interface(), c.opt)
			if text := everything(b, b.Parse(c.args)); strings.Contains(text, secret) {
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
	f := bind(t, &slipConfig{})
	err := f.Parse(args)
	var e *flagbind.Error
	if text := fmt.Sprintf("%v %s", err, f.out); strings.Contains(text, marker) || errors.As(err, &e) && strings.Contains(fmt.Sprint(e.Name, e.Err), marker) {
		t.Errorf("%q lets the secret out: %s", args, text)
	}
}

func TestSecretGoneAstray(t *testing.T) {
	for _, line := range slips {
		checkSlip(t, line, secret, secret)
		checkSlip(t, line, "31337", "31337")
	}
	for _, value := range []string{secret, "ab/" + secret, "/" + secret, strings.Repeat(secret, 99)} {
		t.Setenv("SLIP_TOKEN_FILE", value)
		f := bind(t, &slipConfig{})
		err := f.parse("list")
		wantError(t, err, flagbind.ErrInvalidValue, "env SLIP_TOKEN_FILE", "want the path of a file")
		equal(t, strings.Contains(everything(f, err), secret), false)
	}
}

func TestOtherWordsAreStillQuoted(t *testing.T) {
	for line, want := range map[string]string{
		"--timeout=x": "unknown flag --timeout", "--token a lsit": `"lsit" (did you mean "list"?)`, "--token a --port x": `"x" for --port`,
		"--token a get x": `"x" for <addr>`, "--token a --zzz": "unknown flag --zzz", "--token a -v zzz": `"zzz"`,
	} {
		err := bind(t, &slipConfig{}).parse(line)
		wantError(t, err, nil, want)
		equal(t, strings.Contains(err.Error(), "..."), false)
	}
}

func FuzzSlips(f *testing.F) {
	f.Add(uint8(0), "a b", "=1")
	f.Fuzz(func(t *testing.T, which uint8, before, after string) {
		// A second word of a secret that starts with a dash is, for all anyone can tell, a flag.
		if line := slips[int(which)%len(slips)]; !strings.HasPrefix(before, "-") || strings.HasPrefix(line, "--user") {
			checkSlip(t, line, before+secret+after, secret)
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
	f := bind(t, &config, flagbind.NoArgs())
	contains(t, f.Usage(), "(default "+shown+")")
	equal(t, f.fs.Lookup("db").DefValue, shown)

	equal(t, summary(t, f, "--mirrors "+address+","+address+" --ups to="+address), "mirrors="+shown+","+shown+" ups=to="+shown)
	equal(t, []string{config.DB.String(), f.fs.Lookup("db").Value.String()}, []string{address, address})

	for _, line := range []string{
		"--db pg://u:hunter2@h:x", "--db pg://u:hunter2/x@h", "--mirrors a,pg://u:hunter2%@h", "--ups to=pg://u:hunter2#@h",
		"--port " + address, address,
	} {
		err := f.parse(line)
		wantError(t, err, nil, "pg://u:xxxxx@")
		for ; err != nil; err = errors.Unwrap(err) {
			equal(t, strings.Contains(err.Error(), "hunter"), false)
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
	f := bind(t, &config{}, flagbind.Width(200))
	contains(t, f.Usage(), "url=http://a:8080,owner=me@x.org)", "http://a:8080,mailto:me@x.org)", "http://a:1, or ask me@x.org")
	equal(t, strings.Contains(f.Usage(), secret), false)
	wantError(t, f.parse("--page x"), nil, fetchError)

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
		equal(t, summary(t, f, line), want)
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
		err := f.parse(line)
		wantError(t, err, flagbind.ErrInvalidValue, want)
		for ; err != nil; err = errors.Unwrap(err) {
			equal(t, strings.Contains(err.Error(), "hunter"), false)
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
	f := bind(t, &config)
	f.fs.VisitAll(func(fl *flag.Flag) {
		equal(t, f.fs.Set(fl.Name, fl.DefValue), nil)
		equal(t, fl.Value.String(), address)
	})
}
