package flagbind_test

import (
	"errors"
	"flag"
	"fmt"
	"log/slog"
	"net"
	"net/netip"
	"net/url"
	"reflect"
	"regexp"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/flagbind/flagbind"
	. "github.com/flagbind/flagbind/internal/progtest/bindtest"
)

func TestDefineLeavesUsageAndOutputAlone(t *testing.T) {
	fs, out := NewFlagSet()
	fs.Usage = func() { fmt.Fprint(fs.Output(), "my manual") }
	flagbind.Define(fs, &struct{ N int }{})
	Equal(t, fs.Parse([]string{"-h"}), flag.ErrHelp)
	Equal(t, out.String(), "my manual")
}

func TestDefinedUsage(t *testing.T) {
	for tag, want := range map[string]string{
		`usage:"write the profile to file" placeholder:"file"`: "write the profile to `file`",
		`usage:"where to write" placeholder:"FILE"`:            "where to write `FILE`",
		`placeholder:"a=b"`: "`a=b`",
		`usage:"in \x60dir\x60, or a dir" placeholder:"dir"`:    "in `dir`, or a dir",
		`usage:"run \x60make\x60 in dir" placeholder:"dir"`:     "run 'make' in `dir`",
		`usage:"read \x60file\x60"`:                             "read `file`",
		`usage:"写入文件中" placeholder:"文件"`:                        "写入`文件`中",
		`usage:"log level" enum:"debug,info"`:                   "log level (one of debug, info)",
		`usage:"set the mode" enum:"mode,b" placeholder:"mode"`: "set the `mode` (one of mode, b)",
		`usage:"under ${dir}" placeholder:"${dir}" default:"x"`: "under `/srv`",
	} {
		config, _ := Holder(reflect.TypeOf(""), tag)
		fs, _ := MustDefine(t, config, flagbind.Vars(map[string]string{"dir": "/srv"}))
		Equal(t, fs.Lookup("x").Usage, want)
	}
}

func TestDefineRegistersAValueAsItself(t *testing.T) {
	made := &Gather{"pre"}
	config := struct {
		Own  Gather `short:"o"`
		Made *Gather
	}{Made: made}
	fs, _ := MustDefine(t, &config)
	for name, want := range map[string]flag.Value{"own": &config.Own, "o": &config.Own, "made": made} {
		Equal(t, fs.Lookup(name).Value == want, true)
	}
}

func TestDefineMakesTheMapOfAValue(t *testing.T) {
	var config struct{ Seen set }
	fs, _ := MustDefine(t, &config)
	Equal(t, fs.Parse([]string{"-seen", "a"}), nil)
	Equal(t, config.Seen, set{"a": true})
}

func TestDefinedHelpOfOtherTypes(t *testing.T) {
	fs, out := MustDefine(t, &struct {
		Small int8     `default:"0"`
		Tags  []string `default:"a,b" enum:"a,b,c"`
		V     int      `flag:",count" usage:"say more"`
	}{})
	fs.PrintDefaults()
	Equal(t, out.String(), "  -small value\n    \t\n  -tags value\n    \t(any of a, b, c) (default a,b)\n  -v\tsay more\n")
}

func TestWhatNeedsBind(t *testing.T) {
	type deadline time.Time
	type endpoint url.URL
	check := func(config any, want string, opts ...flagbind.Option) {
		t.Helper()
		fs, _ := NewFlagSet()
		WantError(t, TryDefine(fs, config, opts...), flagbind.ErrDefinition, want+" needs Bind")
		Equal(t, FlagNames(fs.VisitAll), []string(nil))
	}

	for _, key := range strings.Fields("group layout deprecated env min max xor requires complete bare arg cmd") {
		config, _ := Holder(reflect.TypeOf(""), key+`:"1"`)
		check(config, "struct.X: tag "+key)
	}
	for _, option := range strings.Fields("required hidden secret emptyenv negatable merge was nofile path shadow") {
		config, _ := Holder(reflect.TypeOf(""), `flag:",`+option+`"`)
		check(config, "struct.X: option "+option)
	}
	for _, v := range []any{
		url.URL{}, &url.URL{}, endpoint{}, []url.URL{}, deadline{}, []database{}, map[string]*database{},
		[][]int{}, map[string][]string{}, map[string]any{},
	} {
		config, _ := Holder(reflect.TypeOf(v), "")
		check(config, fmt.Sprintf("struct.X: type %T", v))
	}
	for want, option := range map[string]flagbind.Option{
		"the option EnvPrefix":           flagbind.EnvPrefix(""),
		"the option NoArgs":              flagbind.NoArgs(),
		"the option GNU":                 flagbind.GNU(),
		"the option Width":               flagbind.Width(0),
		"the option Output":              flagbind.Output(nil, nil),
		"the option LookupEnv":           Environment(),
		"the option that adds --version": flagbind.Version("1"),
		"an option that adds a Source":   flagbind.Fallback(nil),
	} {
		check(&struct{ N int }{}, "struct: "+want, option)
	}
}

func TestDefineRefusesAsBindDoesAndChangesNothing(t *testing.T) {
	type node struct{ Next *node }
	type hidden struct{ A int }
	type wrong struct {
		Good  int                `default:"1"`
		Sub   *struct{ N int }   `default:"{}"`
		Seen  set                `short:"s"`
		Wait  time.Duration      `default:"5"`
		Done  chan bool          `short:"dd"`
		Mode  string             `enum:"a,b" aliases:"good,-x"`
		Taken bool               `short:"tt" flag:",cuont"`
		Size  int                `sep:";"`
		Lock  struct{ n int }    `default:"{}"`
		DB    struct{ Host int } `default:"x" usage:"u"`
		Tree  node
		port  int `usage:"p"`
		*hidden
	}
	fs, _ := NewFlagSet()
	fs.Bool("taken", false, "")
	config := wrong{Mode: "c", port: 1}
	opts := []flagbind.Option{flagbind.Separators("=", ""), flagbind.Parser[int8](nil)}

	_, want := flagbind.Bind(fs, &config, opts...)
	Equal(t, TryDefine(fs, &config, opts...).Error(), want.Error())
	Equal(t, strings.Count(want.Error(), "\n")+1, 17)
	Equal(t, config, wrong{Mode: "c", port: 1})
	Equal(t, FlagNames(fs.VisitAll), []string{"taken"})

	for _, config := range []any{nil, wrong{}, (*wrong)(nil), new(int)} {
		_, want := flagbind.Bind(fs, config)
		Equal(t, TryDefine(fs, config), want)
	}
	WantError(t, TryDefine(nil, &config), flagbind.ErrDefinition, "the FlagSet is nil")
}

func TestDefineReadsOtherTypes(t *testing.T) {
	type inner struct{ Port int }
	var config struct {
		Since time.Time
		Level *slog.LevelVar
		Mask  net.IPMask
		Half  int
		TLS   *struct{ Inner *inner }
		Off   *inner
	}
	half := func(text string) (int, error) {
		n, err := strconv.Atoi(text)
		return n / 2, err
	}
	fs, _ := MustDefine(t, &config, flagbind.Parser(half))
	Equal(t, fs.Parse(strings.Fields("-since 2024-3-5 -level warn -mask ffffff00 -half 8 -tls-inner-port 6")), nil)
	Equal(t, fmt.Sprint(config.Since, config.Level, config.Mask, config.Half, config.TLS.Inner, config.Off),
		"2024-03-05 00:00:00 +0000 UTC LevelVar(WARN) ffffff00 4 &{3} <nil>")

	err := errors.Join(fs.Set("since", "2024-13-01"), fs.Set("off-port", "x"))
	WantError(t, err, nil, "month out of range")
	Equal(t, config.Off, (*inner)(nil))
}

func TestADefinedFlagResetsToItsDefValue(t *testing.T) {
	type (
		name   string
		toggle bool
	)
	type singles struct {
		Port   uint16
		Ratio  float32
		Small  int8 `default:"0"`
		Five   int8 `default:"5"`
		Count  int  `flag:",count"`
		Name   name
		Toggle toggle
		Wait   time.Duration
		Size   flagbind.ByteSize
		Level  slog.Level
		Addr   netip.Addr
		Since  time.Time
		Shade  shade
	}
	var config struct {
		singles
		Nil *singles
	}
	fs, out := MustDefine(t, &config)
	before := config.singles
	const line = "-port 1 -ratio 1 -small 1 -five 1 -count -name n -toggle -wait 1s -size 1 -level warn -addr ::1 " +
		"-since 2024-01-01 -shade light "
	Equal(t, fs.Parse(strings.Fields(line+strings.ReplaceAll(" "+line, " -", " -nil-"))), nil)
	fs.VisitAll(func(f *flag.Flag) {
		Equal(t, f.Value.Set(f.DefValue), nil)
		Equal(t, f.Value.String(), f.DefValue)
	})
	Equal(t, []singles{config.singles, *config.Nil}, []singles{before, before})

	fs.PrintDefaults()
	shown := regexp.MustCompile(`\(default (.*)\)|panic`).FindAllStringSubmatch(out.String(), -1)
	var defaults []string
	for _, match := range shown {
		defaults = append(defaults, match[1])
	}
	const nested = "5 INFO dark 0001-01-01T00:00:00Z 0B"
	Equal(t, strings.Join(defaults, " "), "5 INFO "+nested+" dark 0001-01-01T00:00:00Z 0B")
}

func TestDefineGivesTheHelpOfTextVar(t *testing.T) {
	var config struct {
		Level slog.Level
		Loud  slog.Level `default:"warn"`
		Addr  netip.Addr
		IP    net.IP
	}
	config.IP = net.IPv4(192, 0, 2, 1)
	fs, got := MustDefine(t, &config)
	byHand, want := NewFlagSet()
	byHand.TextVar(new(slog.Level), "level", slog.LevelInfo, "")
	byHand.TextVar(new(slog.Level), "loud", slog.LevelWarn, "")
	byHand.TextVar(new(netip.Addr), "addr", netip.Addr{}, "")
	byHand.TextVar(new(net.IP), "ip", config.IP, "")
	fs.PrintDefaults()
	byHand.PrintDefaults()
	Equal(t, got.String(), want.String())
}

// An indirect cannot print until it has been set.
type indirect struct{ text *string }

func (i *indirect) String() string        { return *i.text }
func (i *indirect) Set(text string) error { i.text = &text; return nil }

func TestDefineTakesAValueThatCannotPrintItsZero(t *testing.T) {
	var seen set
	config := struct {
		Own  indirect
		Made *indirect
		Seen *set
	}{Made: new(indirect), Seen: &seen}
	made := config.Made
	fs, out := MustDefine(t, &config)
	fs.PrintDefaults()
	Equal(t, strings.Contains(out.String(), "panic"), false)
	Equal(t, fs.Parse(strings.Fields("-own a -made b -seen c")), nil)
	Equal(t, []any{config.Own.String(), made.String(), seen}, []any{"a", "b", set{"c": true}})
}

// A picky takes only the words that it has been filled with.
type picky struct{ allowed, value string }

func (p *picky) String() string { return p.value }

func (p *picky) Set(text string) error {
	if !strings.Contains(p.allowed, text) {
		return errors.New("not allowed")
	}
	p.value = text
	return nil
}

func TestAdviceForAValue(t *testing.T) {
	config := struct {
		Mode picky `default:"a"`
		Any  flag.Value
	}{Mode: picky{allowed: "ab"}, Any: &picky{}}
	fs, _ := NewFlagSet()
	_, err := flagbind.Bind(fs, &config)
	for _, err := range []error{err, TryDefine(fs, &config)} {
		WantError(t, err, flagbind.ErrDefinition, `default "a": not allowed (`, "is not used on a filled field",
			"unsupported type flag.Value: declare the field with its concrete type")
	}
}

// A total is a Value that sums its uses, and a series gathers them in UnmarshalText.
type (
	total  int
	series []string
)

func (n *total) String() string { return strconv.Itoa(int(*n)) }

func (n *total) Set(text string) error {
	more, err := strconv.Atoi(text)
	*n += total(more)
	return err
}

func (s *series) UnmarshalText(text []byte) error {
	*s = append(*s, string(text))
	return nil
}

// These are the rows of docs/migrating.md on what differs from hand-written flags.
func TestWhatDiffersFromHandWrittenFlags(t *testing.T) {
	type config struct {
		Local  *string
		Jobs   int   `default:"4"`
		N      total `default:"1"`
		Series series
	}
	const line = "-db-local l -db-n 2 -db-series a -db-series b"
	local := "own"
	defined := config{Local: &local, Jobs: 0}
	fs, _ := MustDefine(t, &defined, flagbind.Prefix("db-"))
	Equal(t, fs.Parse(strings.Fields(line)), nil)
	Equal(t, fmt.Sprintln(local, *defined.Local, defined.Jobs, defined.N, defined.Series), "own l 4 3 [b]\n")

	again, _ := MustDefine(t, &defined)
	Equal(t, again.Lookup("n").DefValue, "3")

	var bound config
	f := Bind(t, &bound, flagbind.Prefix("db"))
	f.MustParse(t, line)
	Equal(t, bound.N, total(2))
	Contains(t, f.Usage(), "--db-n total")
}
