// Package main is a correct program that looks suspicious.
package main

import (
	"context"
	"flag"
	"image"
	"net"
	"net/url"
	"os"
	"sync"
	"time"

	"github.com/flagbind/flagbind"
)

type neverBound struct {
	Port int `defualt:"1" required:"true" help:"h" default:"x"`
}

type toggle struct{ on bool }

func (t *toggle) String() string   { return "" }
func (t *toggle) Set(string) error { return nil }
func (t *toggle) IsBoolFlag() bool { return true }

type color int

func (color) Choices() []string { return []string{"red"} }

type (
	deadline time.Time
	endpoint url.URL
	inner    struct{ Debug bool }
	stamp    struct{ time.Time }
)

type config struct {
	sync.Mutex
	*inner
	Name   string   `json:"name" db:"name" validate:"required" sort:"asc" map:"m" xml:"n" description:"for the API" name:"n" required:"false"`
	Both   string   `flag:",required" usage:"u" required:"true" long:"both" help:"u"`
	Cache  toggle   `flag:",negatable"`
	Color  color    `default:"red" min:"red"`
	Until  deadline `layout:"2006"`
	Where  *endpoint
	Stamp  stamp
	Size   image.Point
	Subnet net.IPNet   `default:"192.0.2.0/24"`
	Pool   net.UDPAddr `flag:",inline"`
	Queue  chan int    `default:"4"`
	Key    string      `requires:"by-hand"`
	Extra  map[string]any
	First  string `arg:",optional"`
	Second string `arg:""`
}

func (c *config) Run(verbose bool) error { return nil }

type command struct {
	N   int    `min:"1"`
	Env string `arg:"env,optional"`
}

func (*command) Run(context.Context) error { return nil }

func parseSubnet(string) (net.IPNet, error) { return net.IPNet{}, nil }

func bindAny(fs *flag.FlagSet, config any) *flagbind.Binding { return flagbind.MustBind(fs, config) }

func bindGeneric[T any](fs *flag.FlagSet) *flagbind.Binding {
	return flagbind.MustBind(fs, &struct {
		X T `default:"1"`
	}{})
}

type mode uint32

type extended struct {
	Mode   mode `default:"rw"`
	Subnet net.IPNet
	DB     struct{ Port int }
	DBPort int
}

func bindWith(opts ...flagbind.Option) *flagbind.Binding {
	return flagbind.MustBind(flag.NewFlagSet("", flag.ContinueOnError), &extended{}, opts...)
}

func main() {
	flag.Bool("by-hand", false, "")
	c := config{inner: &inner{}, Second: "pre-filled"}
	opts := []flagbind.Option{flagbind.Parser(parseSubnet), flagbind.Parser(func(string) (chan int, error) { return nil, nil })}
	flagbind.MustBind(flag.CommandLine, &c, opts...).Parse(os.Args[1:])
	_ = c.Run(true)

	fs := flag.NewFlagSet("", flag.ContinueOnError)
	flagbind.MustBind(fs, &inner{})
	b := flagbind.MustBind(fs, &command{})
	b.Main(nil)
	bindAny(fs, &struct{ X int }{})
	bindGeneric[int](flag.NewFlagSet("", flag.ContinueOnError))
	bindWith(flagbind.Separators(".", "-"), flagbind.Parser(parseSubnet), flagbind.Parser(func(string) (mode, error) { return 0, nil }))
	_ = neverBound{}
	flagbind.MustBind(flag.NewFlagSet("", flag.ContinueOnError), &flagless{}, flagbind.EnvPrefix(os.Args[0])).Parse(nil)
}

type flagless struct {
	Token string `flag:",noflag"`
}
