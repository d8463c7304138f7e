// Package wrong has a mistake on each line that says what is wanted there.
package wrong

import (
	"context"
	"crypto/tls"
	"encoding/json"
	"errors"
	"flag"
	"net"
	"time"

	"github.com/flagbind/flagbind"
	"github.com/flagbind/flagbind/configfile"
	"github.com/flagbind/flagbind/flagbindvet/testdata/shared"
)

type level int

func (*level) UnmarshalText([]byte) error { return nil }

type node struct {
	Next []*node // want Bind refuses refused.Tree[].Next: recursive type
}

type inner struct{ Debug bool }

type refused struct {
	Wait    time.Duration `default:"5"` // want Bind refuses refused.Wait: default "5": want a unit
	Level   level         `sep:";"`     // want tag sep needs a list or a map, not level
	Done    chan struct{} // want unsupported type chan struct{}: give it a Parser
	Mode    string        `flag:",requird"` // want (did you mean "required"?)
	Key     string        `requires:"cert"` // want requires "cert", which is not a flag
	Verbose bool          `short:"v"`
	Version bool          `short:"v"` // want flag -v is already taken by refused.Verbose
	port    int           `usage:"p"` // want Bind refuses refused.port: tag usage is on an unexported field
	Tree    []*node
	*inner  // want cannot allocate the unexported *inner
	Items   []struct {
		N int `min:"x"` // want Bind refuses refused.Items[].N: min "x"
	}
}

type nested struct{ DB shared.Database }

type window struct {
	time.Time
	Label string `usage:"what to call it"`
}

type slips struct {
	Port   int       `defualt:"1"`              // want tag defualt does nothing (did you mean default?)
	Host   string    `Usage:"host"`             // want (did you mean usage?)
	User   string    `required:"true"`          // want required:"true" does nothing, since required is an option: write flag:",required"
	Token  string    `flag:"t" secret:"true"`   // want write flag:"t,secret"
	Name   string    `help:"a name"`            // want `help:"a name"` is written for go-arg or kong
	Dir    string    `long:"d" description:"d"` // want `long:"d" description:"d"` is written for go-flags
	When   window    // want window is one value, since it gets UnmarshalText from an embedded field
	Subnet net.IPNet // want net.IPNet has no parser, so each of its fields becomes a flag
	Sub    *sub      `cmd:""`
}

type goArg struct {
	Input string `arg:"required"`     // want `arg:"required"` is written for go-arg
	File  string `arg:"" optional:""` // want write arg:",optional"
}

type sub struct {
	Conn *tls.RecordHeaderError `flag:"-" defualt:"x"`
}

func (*sub) Run() error                           { return nil }     // want flagbind never calls Run() error: want Run(context.Context) error
func (*sub) Notes() []string                      { return nil }     // want flagbind never calls Notes() []string: want Notes() []flagbind.Note
func (*sub) Around(context.Context, func()) error { return nil }     // want flagbind never calls Around
func (*slips) Validate() bool                     { return true }    // want want Validate() error
func (*slips) Help() (string, error)              { return "", nil } // want want Help() string

type checked struct {
	Port int `max:"9"`
}

func bind() {
	flagbind.MustBind(flag.NewFlagSet("", flag.ExitOnError), &refused{})
	flagbind.MustBind(flag.NewFlagSet("", flag.ExitOnError), new(nested))
	flagbind.MustBind(flag.NewFlagSet("", flag.ExitOnError), &goArg{})
	flagbind.MustBind(flag.NewFlagSet("", flag.ExitOnError), &slips{}, flagbind.Width(80), flagbind.Strict(), flagbind.CustomHelp(nil))

	flagbind.MustBind(flag.CommandLine, &checked{})                           // want the Binding is never resolved
	_, _ = flagbind.Bind(flag.CommandLine, &inner{}, flagbind.EnvPrefix("A")) // want the Binding is never resolved
	b := flagbind.MustBind(flag.CommandLine, &checked{})                      // want the Binding is never resolved
	flag.Parse()
	println(b.Usage())
}

type seconds int

func (*seconds) UnmarshalJSON([]byte) error { return nil }

type forOtherDecoders struct {
	Key   string         `env:"KEY,required"` // want reads a second variable named required, since that is no option here: write flag:",required"
	Dir   string         `default:"${cache}"` // want stays as it is written, since Bind is given no flagbind.Vars
	Shell string         `usage:"such as ${HOME}"`
	Waits []seconds      // want the method UnmarshalJSON of seconds will not be called
	Rest  map[string]any `yaml:",inline"` // want will not gather the keys that no field has
}

type withNewOptions struct {
	Port  int `default:"${prot}"` // want there is no variable "prot" in Vars
	Depth int `flag:",whole"`     // want option whole needs a list or a map
	Limit int `default:"${port}"`
	Waits []seconds
	Done  chan int
}

func bindNew(fs *flag.FlagSet) error {
	files := configfile.Read(configfile.Files{Unmarshal: json.Unmarshal})
	return errors.Join(
		flagbind.MustBind(flag.NewFlagSet("a", 0), &forOtherDecoders{}, configfile.Search("a.yaml")).Parse(nil),
		flagbind.MustBind(fs, &withNewOptions{}, flagbind.GNU(), flagbind.Vars(map[string]string{"port": "1"}), files).Parse(nil))
}

type flagless struct {
	Token string `flag:",noflag"` // want with noflag, nothing can set it
}

func bindFlagless() error { return flagbind.MustBind(flag.NewFlagSet("", 0), &flagless{}).Parse(nil) }
