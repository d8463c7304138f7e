// Package retry repeats what fails. It is a library that brings its own flags.
package retry

import (
	"flag"
	"time"

	"github.com/flagbind/flagbind"
)

// A Policy says how hard to try.
type Policy struct {
	Times int           `default:"3" placeholder:"n" usage:"try at most n times"`
	Wait  time.Duration `default:"1s" usage:"how long to wait between tries"`
}

// AddFlags adds the flags of p to a program's FlagSet, each with the prefix before its name.
func (p *Policy) AddFlags(fs *flag.FlagSet, prefix string) {
	flagbind.Define(fs, p, flagbind.Prefix(prefix))
}

// Do calls try until that succeeds or p gives up, and returns its last error.
func (p *Policy) Do(try func() error) error {
	err := try()
	for n := 1; err != nil && n < p.Times; n++ {
		time.Sleep(p.Wait)
		err = try()
	}
	return err
}
