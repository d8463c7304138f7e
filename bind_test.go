package flagbind_test

import (
	"errors"
	"flag"
	"fmt"
	"reflect"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/flagbind/flagbind"
	. "github.com/flagbind/flagbind/internal/progtest/bindtest"
)

func TestNames(t *testing.T) {
	for goName, want := range map[string]string{
		"Port": "port", "HTTPPort": "http-port", "UserIDs": "user-ids", "IPv6": "ipv6", "IPv6Addr": "ipv6-addr",
		"URLsFile": "urls-file", "S3Bucket": "s3-bucket", "Base64URL": "base64-url", "P2PPort": "p2p-port",
		"DeltaT": "delta-t", "Max_Size": "max-size", "TLSUser": "tls-user", "DBUsers": "db-users", "ÜberMaß": "über-maß",
	} {
		config := reflect.New(reflect.StructOf([]reflect.StructField{{Name: goName, Type: reflect.TypeOf("")}}))
		Equal(t, FlagNames(Bind(t, config.Interface()).FlagSet.VisitAll), []string{want})
	}
}

type (
	database struct {
		Host string `default:"localhost" aliases:"server"`
	}
	Shared struct{ Debug bool }
	hidden struct{ Trace bool }
)

func TestNesting(t *testing.T) {
	var config struct {
		*Shared
		hidden
		sync.Mutex
		DB      database
		Replica database           `flag:"ro"`
		Flat    struct{ Size int } `flag:",inline"`
		Skipped chan int           `flag:"-"`
		Port    int                `short:"p" json:"port,omitempty" yaml:"a" yaml2:"b"`
		private int
	}
	f := Bind(t, &config, flagbind.Prefix("app"))
	Equal(t, strings.Join(FlagNames(f.FlagSet.VisitAll), " "),
		"app-db-host app-db-server app-debug app-port app-ro-host app-ro-server app-size app-trace p")
	Equal(t, f.FlagSet.Lookup("p").Value == f.FlagSet.Lookup("app-port").Value, true)
	f.MustParse(t, "-app-debug -app-trace -app-ro-server b -p 1")
	Equal(t, fmt.Sprintln(config.Debug, config.Trace, config.DB.Host, config.Replica.Host, config.Port, config.private), "true true localhost b 1 0\n")
}

func TestInlineEntersAStructThatHasAParser(t *testing.T) {
	var config struct {
		Window struct {
			time.Time
			Label string
		} `flag:",inline"`
	}
	Equal(t, FlagNames(Bind(t, &config).FlagSet.VisitAll), []string{"label", "time"})
}

func TestShorthandThatIsTheName(t *testing.T) {
	config, _ := Holder(reflect.TypeOf(0), `short:"x"`)
	Contains(t, Bind(t, config).Usage(), "\n  -x int\n")
}

func TestNilPointers(t *testing.T) {
	type TLSConfig struct {
		Cert    string `flag:",required"`
		Version string `default:"1.3"`
		Client  *struct{ CA string }
	}
	var config struct {
		TLS   *TLSConfig
		N     *int
		M     *int      `default:"0"`
		Cache *database `default:"{}"`
	}
	f := Bind(t, &config)
	f.MustParse(t, "")
	Equal(t, []any{config.TLS, config.N, config.M, config.Cache}, []any{(*TLSConfig)(nil), (*int)(nil), Ptr(0), &database{"localhost"}})
	f.MustParse(t, "-tls-cert c")
	Equal(t, config.TLS, &TLSConfig{Cert: "c", Version: "1.3"})
	WantError(t, f.ParseLine("-tls-client-ca x"), flagbind.ErrRequired, "--tls-cert")
	f.MustParse(t, "")
	Equal(t, config.TLS, (*TLSConfig)(nil))
}

func TestPrefilledValueBeatsDefaultTag(t *testing.T) {
	config := database{Host: "db1"}
	f := Bind(t, &config)
	Equal(t, []string{config.Host, f.FlagSet.Lookup("host").DefValue}, []string{"db1", "db1"})
}

type (
	Node      struct{ Next *Node }
	loop      *loop
	nested    []nested
	noChoices string
)

func (noChoices) Choices() []string { return nil }

func TestWrongFields(t *testing.T) {
	for _, tt := range []struct {
		value     any
		tag, want string
	}{
		{make(chan int), "", "unsupported type chan int"},
		{1i, "", "unsupported type"},
		{[2]int{}, "", "unsupported type"},
		{[][]chan int{}, "", "unsupported type"},
		{[]time.Location{}, "", "unsupported type"},
		{map[string]error{}, "", "unsupported type"},
		{(**int)(nil), "", "unsupported type"},
		{loop(nil), "", "unsupported type"},
		{nested(nil), "", "unsupported type"},
		{time.Location{}, "", "no exported field"},
		{Node{}, "", "X.Next: recursive type"},
		{noChoices(""), "", "no choice"},
		{0, `usage:"a" short:p`, `malformed tag at "short:"`},
		{0, `usage:"a`, `malformed tag at "usage:"`},
		{0, `short:"a" short:"b"`, "short is repeated"},
		{0, `flag:",requird"`, `(did you mean "required"?)`},
		{0, `flag:",optional"`, "unknown flag option"},
		{0, `flag:"a b"`, "contains ' '"},
		{0, `flag:"a=b"`, "contains '='"},
		{0, `flag:"--port"`, "starts with a dash"},
		{0, `aliases:"a,"`, "empty"},
		{0, `short:"pp"`, "not one character"},
		{0, `aliases:"x"`, "already taken"},
		{0, `usage:"a",short:"b"`, "only spaces between pairs"},
		{0, `sep:";"`, "needs a list or a map, not int"},
		{0, `layout:"2006"`, "needs a time.Time"},
		{time.Time{}, `layout:"YYYY-MM-DD"`, "no part of a time"},
		{time.Time{}, `flag:",inline"`, "no exported field"},
		{0, `flag:",negatable"`, "needs a bool"},
		{0, `flag:",inline"`, "does not fit a flag"},
		{"", `flag:",count"`, "needs a plain integer"},
		{[]int(nil), `flag:",count"`, "needs a plain integer"},
		{"", `min:"1"`, "needs a number"},
		{false, `enum:"true"`, "takes a value"},
		{[]int(nil), `sep:""`, "sep is empty"},
		{map[int]int(nil), `sep:"="`, "cannot be told"},
		{database{}, `short:"d"`, "does not fit a struct"},
		{database{}, `default:"x"`, "only default for a struct"},
		{database{}, `flag:"a,inline"`, "takes no name"},
		{0, `default:"x"`, `default "x": want an integer`},
		{1, `default:"x"`, `default "x": want an integer`},
		{"", `enum:"a,b" default:"c"`, "want a or b"},
		{"c", `enum:"a,b"`, `pre-filled value "c": want a or b`},
		{"", `enum:"a,a"`, "repeated"},
		{"", `enum:"a,"`, "empty"},
		{0, `enum:"1,x"`, `choice "x"`},
		{0, `min:"1" default:"0"`, "want at least 1"},
		{[]int{1, 9}, `max:"5"`, "want at most 5"},
		{0, `min:"2" max:"1"`, "above max"},
		{0.0, `min:"NaN"`, "want a number"},
		{time.Duration(0), `max:"5"`, "want a unit"},
		{0, `flag:",required" default:"1"`, "no use for a default"},
		{false, `bare:"true"`, "tag bare needs a flag that takes a value"},
		{0, `flag:",count" bare:"2"`, "tag bare needs a flag that takes a value"},
		{"", `enum:"a,b" bare:"c"`, `bare "c": want a or b`},
		{Gather(nil), `enum:"a,b" bare:"c"`, `bare "c": want a or b`},
		{0, `max:"1" bare:"2"`, `bare "2": want at most 1`},
		{"", `arg:"" bare:"a"`, "does not fit an argument"},
		{0, `xor:"g"`, "no other flag"},
		{0, `requires:"y"`, "not a flag"},
		{0, `env:"A=B"`, "one variable"},
		{"", `complete:"path"`, "want file or dir"},
		{"", `arg:"" short:"a"`, "does not fit an argument"},
		{"", `arg:",passthrough"`, "needs a slice"},
		{"", `cmd:""`, "must be a struct"},
		{database{}, `cmd:",topic"`, "only a help page"},
	} {
		t.Run(fmt.Sprintf("%T %s", tt.value, tt.tag), func(t *testing.T) {
			config, x := Holder(reflect.TypeOf(tt.value), tt.tag)
			x.Set(reflect.ValueOf(tt.value))
			fs, _ := NewFlagSet()
			_, err := flagbind.Bind(fs, config)
			WantError(t, err, flagbind.ErrDefinition, "struct.X", tt.want)
			Equal(t, x.Interface(), tt.value)
			Equal(t, FlagNames(fs.VisitAll), []string(nil))
		})
	}
}

func TestWrongArgumentsToBind(t *testing.T) {
	fs, _ := NewFlagSet()
	for _, config := range []any{nil, 1, database{}, new(int), (*database)(nil), new(*database)} {
		_, err := flagbind.Bind(fs, config)
		WantError(t, err, flagbind.ErrDefinition, "want a pointer to a struct")
	}
	_, err := flagbind.Bind(nil, &database{})
	WantError(t, err, flagbind.ErrDefinition, "FlagSet is nil")
	_, err = flagbind.Bind(fs, &database{}, nil, flagbind.Parser[int](nil), flagbind.From(nil), flagbind.Action("a", "", nil, nil))
	WantError(t, err, flagbind.ErrDefinition, "Parser for int is nil", "Source is nil", "has no function")

	_, err = flagbind.Bind(fs, &database{}, flagbind.Version("1"), flagbind.Version("2"))
	WantError(t, err, flagbind.ErrDefinition, "--version, which is already taken")

	defer func() { WantError(t, recover().(error), flagbind.ErrDefinition) }()
	flagbind.MustBind(fs, 1)
}

func TestAllFaultsAtOnceAndNothingChanged(t *testing.T) {
	type Config struct {
		Good  int       `default:"1"`
		Ptr   *database `default:""`
		Taken bool
		DB    struct {
			Port int `default:"x"`
		}
		DBPort  int
		Version string
		private int `usage:"x"`
		*hidden
	}
	var config Config
	fs, _ := NewFlagSet()
	fs.Bool("taken", false, "")
	fs.Usage = nil
	_, err := flagbind.Bind(fs, &config, flagbind.Version("1"))
	WantError(t, err, flagbind.ErrDefinition,
		"Config.DB.Port: default", "Config.private: tag usage is on an unexported field", "Config.hidden: cannot allocate",
		"Config.Taken: flag --taken is already on the FlagSet", "Config.DBPort: flag --db-port is already taken by Config.DB.Port",
		"Config.Version: flag --version is already taken")
	var first *flagbind.Error
	Equal(t, errors.As(err, &first) && first.Name == "Config.DB.Port", true)
	Equal(t, config, Config{private: 0, hidden: nil})
	Equal(t, FlagNames(fs.VisitAll), []string{"taken"})
	Equal(t, fs.Usage == nil, true)
}

func TestTagsThatStructtagMishandles(t *testing.T) {
	config, _ := Holder(reflect.TypeOf(0), "  ")
	Equal(t, FlagNames(Bind(t, config).FlagSet.VisitAll), []string{"x"})
	config, x := Holder(reflect.TypeOf(""), `usage:"a," default:",b,"`)
	Equal(t, Bind(t, config).FlagSet.Lookup("x").Usage, "a,")
	Equal(t, x.String(), ",b,")
}

func TestMalformedTagOfAnotherPackage(t *testing.T) {
	config, _ := Holder(reflect.TypeOf(0), `flag:"-" validate:"re=^\d+$"`)
	Equal(t, FlagNames(Bind(t, config).FlagSet.VisitAll), []string(nil))
}

func TestPrintDefaults(t *testing.T) {
	var config struct {
		A int           `usage:"a" default:"0"`
		B bool          `flag:",negatable" usage:"b"`
		C time.Duration `usage:"c" default:"7d"`
		D Gather
		E *int
		F string `flag:",secret" default:"hunter2"`
	}
	f := Bind(t, &config)
	f.FlagSet.PrintDefaults()
	Equal(t, strings.Join(strings.Fields(f.Out.String()), " "),
		"-a value a -b b -c value c (default 7d) -d value -e value -f value -no-b the opposite of -b")
}

func TestSharedFlagSet(t *testing.T) {
	var server struct {
		Tags []string `short:"t" usage:"tags"`
		Root string   `arg:"" usage:"root"`
	}
	var db struct {
		Hosts []string `flag:",required" usage:"hosts"`
	}
	f := Bind(t, &server)
	byHand := f.FlagSet.Int("a", 0, "by hand")
	other := flagbind.MustBind(f.FlagSet, &db, flagbind.Prefix("db"))

	f.MustParse(t, "dir")
	WantError(t, other.Resolve(), flagbind.ErrRequired, "--db-hosts")
	for i := 0; i < 2; i++ {
		f.MustParse(t, "-t x -db-hosts h -a 1 dir")
		Equal(t, fmt.Sprint(server, db, *byHand, other.Resolve()), "{[x] dir} {[h]} 1 <nil>")
	}
	WantError(t, f.ParseLine("-h"), flag.ErrHelp)
	Contains(t, strings.Join(strings.Fields(f.Out.String()), " "),
		"<root> root Flags: -t, --tags string,... tags --db-hosts string,... hosts (required) -a int by hand")
}

func TestFlagSetUsage(t *testing.T) {
	f := Bind(t, &database{})
	Equal(t, f.FlagSet.Parse([]string{"-h"}), flag.ErrHelp)
	Equal(t, f.Out.String(), f.Usage())

	f.Out.Reset()
	f.FlagSet.Usage = func() { fmt.Fprint(f.FlagSet.Output(), "mine") }
	Equal(t, f.ParseLine("-h"), flag.ErrHelp)
	Equal(t, f.Out.String(), "mine")
}

func TestCommandLineUsage(t *testing.T) {
	defer func(fs *flag.FlagSet, usage func()) { flag.CommandLine, flag.Usage = fs, usage }(flag.CommandLine, flag.Usage)
	fs, out := NewFlagSet()
	flag.CommandLine = fs
	b := flagbind.MustBind(fs, &database{})
	flag.Usage()
	Equal(t, out.String(), b.Usage())

	out.Reset()
	flag.Usage = func() { fmt.Fprint(fs.Output(), "mine") }
	WantError(t, b.Parse([]string{"-h"}), flag.ErrHelp)
	Equal(t, out.String(), "mine")
}

func TestBareTagOfASerializationLibrary(t *testing.T) {
	var c struct {
		Debug   bool   `bare:"debug"`
		MaxIdle int    `bare:"max_idle"`
		Output  string `bare:"-"`
		cache   int    `bare:"-"`
	}
	Bind(t, &c).MustParse(t, "--debug --max-idle 3 --output x")
	Equal(t, fmt.Sprint(c.Debug, c.MaxIdle, c.Output, c.cache), "true 3x0")
}
