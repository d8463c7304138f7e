package codec_test

import (
	"encoding"
	"flag"
	"fmt"
	"log/slog"
	"math"
	"net"
	"net/netip"
	"net/url"
	"reflect"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/flagbind/flagbind"
	. "github.com/flagbind/flagbind/internal/progtest/bindtest"
)

type (
	port     uint16
	deadline time.Time
	endpoint url.URL
	language string
	color    uint8
)

func (language) Choices() []string { return []string{"go", "Java", "cpp"} }
func (color) Choices() []string    { return []string{"", "red", "dark blue"} }

var accepted = []struct {
	tag, text string
	want      any
}{
	{"", "-5", -5},
	{"", "0x1F", int8(31)},
	{"", "0664", uint32(0o664)},
	{"", "0b11", int16(3)},
	{"", "1_000", port(1000)},
	{"", "-9223372036854775808", int64(math.MinInt64)},
	{"", "18446744073709551615", uint64(math.MaxUint64)},
	{"", "7", uintptr(7)},
	{"", "0.1", float32(0.1)},
	{"", "1e-3", 0.001},
	{"", "-Inf", math.Inf(-1)},
	{"", "YES", true},
	{"", "oN", true},
	{`default:"true"`, "Off", false},
	{`flag:",count"`, "3", 3},
	{`flag:",count"`, "true", uint8(1)},
	{`flag:",count" default:"2"`, "true", Ptr(3)},
	{"", ` a, "b" `, ` a, "b" `},
	{"", "a,b", []byte("a,b")},
	{"", "30d", 720 * time.Hour},
	{"", "-1d1ns", -24*time.Hour - 1},
	{"", "1.5GiB", flagbind.ByteSize(3 << 29)},
	{"", "2024-02-29", time.Date(2024, 2, 29, 0, 0, 0, 0, time.UTC)},
	{"", "2024-02-29 10:00:00.5z", time.Date(2024, 2, 29, 10, 0, 0, 5e8, time.UTC)},
	{"", "2024-02-29T10:00:00Z", deadline(time.Date(2024, 2, 29, 10, 0, 0, 0, time.UTC))},
	{`layout:"Jan 2, 2006"`, "Mar 1, 2020", Ptr(time.Date(2020, 3, 1, 0, 0, 0, 0, time.UTC))},
	{"", "https://example.com/a?b=c,d", url.URL{Scheme: "https", Host: "example.com", Path: "/a", RawQuery: "b=c,d"}},
	{"", "http://a", endpoint{Scheme: "http", Host: "a"}},
	{"", "http://a,http://b", []*url.URL{{Scheme: "http", Host: "a"}, {Scheme: "http", Host: "b"}}},
	{"", "192.0.2.1", net.ParseIP("192.0.2.1")},
	{"", "192.0.2.1,::1", []net.IP{net.ParseIP("192.0.2.1"), net.IPv6loopback}},
	{"", "192.0.2.0/24", netip.MustParsePrefix("192.0.2.0/24")},
	{"", "02:00:5e:10:00:01", net.HardwareAddr{2, 0, 0x5e, 0x10, 0, 1}},
	{"", "02-00-5E-10-00-00-00-01", Ptr(net.HardwareAddr{2, 0, 0x5e, 0x10, 0, 0, 0, 1})},
	{"", "0200.5e10.0001,02005e100002", []net.HardwareAddr{{2, 0, 0x5e, 0x10, 0, 1}, {2, 0, 0x5e, 0x10, 0, 2}}},
	{"", "255.255.255.0", net.CIDRMask(24, 32)},
	{"", "warn", slog.LevelWarn},
	{`default:"d"`, "a+b", Gather{"a", "b"}},
	{"", "0", Ptr(0)},
	{"", "", Ptr("")},

	{`enum:"debug, info"`, "INFO", "info"},
	{`enum:"ab,AB"`, "AB", "AB"},
	{`enum:"1,2,4"`, "4", 4},
	{`enum:"60s,1h"`, "60s", time.Minute},
	{`enum:"info,warn"`, "Warn", slog.LevelWarn},
	{"", "java", language("Java")},
	{"", "Dark Blue", color(2)},
	{`enum:"red"`, "red", Ptr(color(1))},
	{"", "red,dark blue", []color{1, 2}},
	{`enum:"a,b"`, "B,a", []string{"b", "a"}},

	{`default:"a,b"`, "c", []string{"c"}},
	{"", `"k=a, b",c`, []string{"k=a, b", "c"}},
	{"", ` a , b ,`, []string{"a", "b"}},
	{"", `a,,b,,`, []string{"a", "", "b", ""}},
	{"", `5" disk, "say ""hi""" , " x "`, []string{`5" disk`, `say "hi"`, " x "}},
	{`default:"1"`, "", []int{}},
	{"", "30s,1m", []time.Duration{30 * time.Second, time.Minute}},
	{"", "yes,0", []bool{true, false}},
	{"", "1,2", &[]int{1, 2}},
	{`sep:";"`, "a,b;c", []string{"a,b", "c"}},
	{`sep:","`, "a,b", []string{"a", "b"}},
	{`sep:" "`, `a  "b c" d`, []string{"a", "b c", "d"}},
	{`sep:"::"`, `"a:"::b`, []string{"a:", "b"}},
	{`sep:"none"`, ` "a",b`, []string{` "a",b`}},
	{`default:"z=1"`, "K=a=b, k = v,e=", map[string]string{"K": "a=b", "k": "v", "e": ""}},
	{"", `"k=a, b "`, map[string]string{"k": "a, b "}},
	{"", "1=1d", map[int]time.Duration{1: 24 * time.Hour}},
	{"", "GO=red", map[language]color{"go": 1}},
}

func TestAcceptedValues(t *testing.T) {
	for _, tt := range accepted {
		t.Run(fmt.Sprintf("%T %s", tt.want, tt.text), func(t *testing.T) {
			config, x := Holder(reflect.TypeOf(tt.want), tt.tag)
			f := Bind(t, config)
			if err := f.FlagSet.Parse([]string{"-x=" + tt.text}); err != nil {
				t.Fatal(err)
			}
			Equal(t, x.Interface(), tt.want)
			value := f.FlagSet.Lookup("x").Value
			Equal(t, value.(flag.Getter).Get(), tt.want)

			config, x = Holder(reflect.TypeOf(tt.want), tt.tag)
			if err := Bind(t, config).Parse([]string{"-x=" + value.String()}); err != nil {
				t.Fatalf("String does not parse back: %v", err)
			}
			Equal(t, x.Interface(), tt.want)
		})
	}
}

func TestRefusedValues(t *testing.T) {
	for _, tt := range []struct {
		before          any
		tag, text, want string
		cause           error
	}{
		{uint8(7), "", "256", "0 to 255", strconv.ErrRange},
		{uint8(7), "", "-1", "0 to 255", strconv.ErrRange},
		{uint(7), "", "+1", "no sign", strconv.ErrSyntax},
		{int8(7), "", "-129", "-128 to 127", strconv.ErrRange},
		{int64(7), "", "9223372036854775808", "to 9223372036854775807", strconv.ErrRange},
		{7, "", "08", "leading zero", strconv.ErrSyntax},
		{7, "", "", "want an integer", strconv.ErrSyntax},
		{7, "", "1.0", "want an integer", strconv.ErrSyntax},
		{int8(127), `flag:",count"`, "true", "to 127", strconv.ErrRange},
		{1.5, "", "0,5", "point", strconv.ErrSyntax},
		{float32(1), "", "1e39", "32-bit", strconv.ErrRange},
		{true, "", "maybe", "true or false", strconv.ErrSyntax},
		{time.Hour, "", "30", "want a unit", strconv.ErrSyntax},
		{flagbind.ByteSize(1), "", "1XB", "such as 512", strconv.ErrSyntax},
		{time.Unix(1, 0), "", "01/02/2024", "such as 2006-01-02", nil},
		{time.Unix(1, 0), "", "2023-02-29", "day out of range", nil},
		{time.Unix(1, 0), `layout:"15:04"`, "noon", "15:04", nil},
		{url.URL{Host: "a"}, "", "http://a b", "want a URL", nil},
		{net.IPv4bcast, "", "192.0.2.1,192.0.2.2", "invalid IP address", nil},
		{net.HardwareAddr{1, 2, 3, 4, 5, 6}, "", "xxx", "want a hardware address", strconv.ErrSyntax},
		{net.HardwareAddr(nil), "", "2:00:5e:10:00:011", "want a hardware address", strconv.ErrSyntax},
		{net.IPMask(nil), "", "255.255.256.0", "want a mask", strconv.ErrSyntax},
		{Gather{"a"}, "", "b!", "exclamation", ErrGather},
		{(*int)(nil), "", "x", "want an integer", strconv.ErrSyntax},
		{"info", `enum:"debug,info,warn"`, "wran", `want debug, info or warn (did you mean "warn"?)`, nil},
		{color(1), "", "2", "want red or dark blue", nil},
		{color(1), "", "", "want red or dark blue", nil},
		{[]int{7}, "", "1,x,3", `item "x": want an integer`, strconv.ErrSyntax},
		{[]string{"a"}, "", `b,"c`, "item 2 has no closing quote", strconv.ErrSyntax},
		{[]string{"a"}, "", `"b"c`, "after its closing quote", strconv.ErrSyntax},
		{map[string]int{"a": 1}, "", "b=2,c", "want key=value", strconv.ErrSyntax},
		{map[string]int{"a": 1}, "", "b=2,c=x", `value "x" of key "c"`, strconv.ErrSyntax},
		{map[int]int{1: 1}, "", "b=2", `key "b"`, strconv.ErrSyntax},
		{struct{ encoding.TextUnmarshaler }{}, "", "warn", "panicked", nil},
	} {
		t.Run(fmt.Sprintf("%T %s", tt.before, tt.text), func(t *testing.T) {
			config, x := Holder(reflect.TypeOf(tt.before), tt.tag)
			x.Set(reflect.ValueOf(tt.before))
			shown := fmt.Sprint(tt.before)
			err := Bind(t, config).Parse([]string{"-x=" + tt.text})
			WantError(t, err, flagbind.ErrInvalidValue, "for -x", strconv.Quote(tt.text), tt.want)
			WantError(t, err, tt.cause)
			Equal(t, x.Interface(), tt.before)
			Equal(t, fmt.Sprint(x.Interface()), shown)
		})
	}
}

func TestRepeats(t *testing.T) {
	for _, tt := range []struct {
		tag, line string
		want      any
	}{
		{`default:"z"`, "-x a,b -x c", []string{"a", "b", "c"}},
		{"", "-x a -x= -x b", []string{"b"}},
		{"", "-x 1 -x 2", &[]int{1, 2}},
		{`sep:"none"`, "-x a,b -x c", []string{"a,b", "c"}},
		{`sep:"none"`, "-x a -x= -x b", []string{"a", "", "b"}},
		{`sep:"none"`, "-x= -x a -x=", &[]string{"", "a", ""}},
		{`sep:"none" default:"z"`, "-x=", []string{}},
		{`default:"z=0"`, "-x a=1,b=2 -x a=3", map[string]int{"a": 3, "b": 2}},
		{`default:"z"`, "-x a -x b", Gather{"a", "b"}},
		{`flag:",count" short:"v"`, "-v", 1},
		{`flag:",count" short:"v"`, "-v -x -vvv", 5},
		{`flag:",count"`, "-x=3 -x", 4},
		{`flag:",count"`, "-x -x=false", 0},
		{`flag:",negatable" default:"true"`, "--no-x", false},
		{`flag:",negatable"`, "-x --no-x", Ptr(false)},
		{`flag:",negatable"`, "--no-x=false", true},
		{`enum:"a,b"`, "", ""},
	} {
		config, x := Holder(reflect.TypeOf(tt.want), tt.tag)
		f := Bind(t, config)
		for i := 0; i < 2; i++ { // a second Parse starts afresh
			f.MustParse(t, tt.line)
			Equal(t, x.Interface(), tt.want)
		}
	}
}

func TestDefaultsAreNotWrittenTo(t *testing.T) {
	array, labels, n := [3]string{"a", "b", "spare"}, map[string]int{"a": 1}, 1
	config := struct {
		List   []string
		Labels map[string]int
		N      *int
	}{array[:2], labels, &n}
	f := Bind(t, &config)
	f.MustParse(t, "-list c -list d -list e -labels b=2 -labels c=3 -n 2")
	Equal(t, fmt.Sprint(config.List, config.Labels, *config.N), "[c d e] map[b:2 c:3] 2")
	Equal(t, fmt.Sprint(array, labels, n), "[a b spare] map[a:1] 1")
	f.MustParse(t, "")
	Equal(t, fmt.Sprint(config.List, config.Labels, *config.N), "[a b] map[a:1] 1")
}

func TestTimesAsPeopleWriteThem(t *testing.T) {
	var config struct{ X time.Time }
	for text, want := range map[string]string{
		"2024-03-05T10:30:00": "10:30:00Z", "2024-03-05 10:30": "10:30:00Z", "2024-03-05t10:30z": "10:30:00Z", "2024-3-5": "00:00:00Z",
		"2024-03-05T10:30:00+0000": "10:30:00Z", "2024-03-05 10:30:00.5 -5": "10:30:00.5-05:00", "2024-03-05T10:30+0530": "10:30:00+05:30",
		"2024-03-05 9:30:00 +5:30": "09:30:00+05:30", "2024-03-05 10:30:00+02": "10:30:00+02:00", "2024-03-05 10:30:00 UTC": "10:30:00Z",
	} {
		Equal(t, Bind(t, &config).Parse([]string{"-x", text}), nil)
		Equal(t, config.X.Format(time.RFC3339Nano), "2024-03-05T"+want)
	}
	for _, text := range []string{"", "10:30", "2024-03-05T10", "2024-03-05 10:30 PM", "2024-03-05 10:30 EST", "2024-03-05T10:30.5", "2024-03-05T"} {
		WantError(t, Bind(t, &config).Parse([]string{"-x", text}), flagbind.ErrInvalidValue, "such as 2006-01-02")
	}
}

// FuzzListsAndMaps checks that a refusal changes nothing, and that a list's or a map's text parses back.
func FuzzListsAndMaps(f *testing.F) {
	for _, text := range []string{"", ",", `"a,b",c`, `a"b, "c""" ,`, "k=v, k2 = v2", `" k = v "`, "1;2", "a: ::b", "a|\"| |"} {
		for sep := 0; sep < 5; sep++ {
			f.Add(text, uint8(sep))
		}
	}
	f.Fuzz(func(t *testing.T, text string, pick uint8) {
		tag := fmt.Sprintf("sep:%q", []string{",", ";", " ", "::", ", "}[pick%5])
		CheckRoundTrip(t, strings.Split(text, "|"), tag)
		CheckRoundTrip(t, map[string]string{strings.ReplaceAll(text, "=", ""): text}, tag)
		for _, before := range []any{[]string{"x"}, []int{7}, map[string]string{"x": "y"}, map[int]bool{7: true}} {
			config, x := Holder(reflect.TypeOf(before), tag)
			x.Set(reflect.ValueOf(before))
			shown := fmt.Sprint(before)
			if err := Bind(t, config).FlagSet.Set("x", text); err != nil {
				Equal(t, fmt.Sprint(x), shown)
			} else {
				CheckRoundTrip(t, x.Interface(), tag)
			}
			Equal(t, fmt.Sprint(before), shown)
		}
	})
}

func TestWhole(t *testing.T) {
	type config struct {
		Split  []string            `flag:",whole" sep:";" default:"d;e"`
		Exact  []string            `flag:",whole,emptyenv" sep:"none"`
		Merged []string            `flag:",whole,merge" default:"d"`
		Labels map[string]string   `flag:",whole"`
		Match  map[string][]string `flag:",whole"`
	}
	for _, tt := range []struct {
		args, env []string
		want      string
	}{
		{nil, []string{"EXACT="}, `{["d" "e"] [""] ["d"] map[] map[]}`},
		{[]string{"--split=", "--merged="}, nil, `{[""] [] ["d" ""] map[] map[]}`},
		{[]string{"--split", ` "a;b`, "--split="}, nil, `{[" \"a;b" ""] [] ["d"] map[] map[]}`},
		{nil, []string{"SPLIT=a; b", `EXACT=["a"]`, "LABELS=a=1,b=2"}, `{["a" "b"] ["[\"a\"]"] ["d"] map["a":"1" "b":"2"] map[]}`},
		{[]string{"--labels", "a= 1,b=2", "--match", "k=a,b=c"}, nil, `{["d" "e"] [] ["d"] map["a":" 1,b=2"] map["k":["a,b=c"]]}`},
	} {
		var c config
		Equal(t, Bind(t, &c, flagbind.EnvPrefix(""), Environment(tt.env...)).Parse(tt.args), nil)
		Equal(t, fmt.Sprintf("%q", c), tt.want)
	}

	b := Bind(t, &config{})
	WantError(t, b.ParseLine("--labels="), flagbind.ErrInvalidValue, "want key=value")
	Contains(t, b.Usage(), "--split string ", "(repeatable; default")
}

func TestAnExactEmptyItemDropsNothingInAMerge(t *testing.T) {
	var c struct {
		Tags []string `flag:",merge,whole,emptyenv" sep:"none" default:"d" env:"TAGS"`
	}
	Bind(t, &c, Environment("TAGS=")).MustParse(t, "")
	Equal(t, c.Tags, []string{"d", ""})
}
