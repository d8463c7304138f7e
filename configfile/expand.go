package configfile

import (
	"github.com/flagbind/flagbind/internal/codec"
	"github.com/flagbind/flagbind/internal/expand"
)

// expanders makes the Expander for each value of one file.
type expanders struct {
	enabled   bool
	lookupEnv func(name string) (string, bool)
	bytes     *int // the size of the files so far
}

// at returns the Expander for a value on the given line, or nil if Expand is off.
func (x expanders) at(line int, secret bool) codec.Expander {
	if !x.enabled {
		return nil
	}
	lookup := func(name string) (string, bool, error) {
		value, set := x.lookupEnv(name)
		return value, set, nil
	}
	return expand.Expander{Lookup: lookup, Bytes: x.bytes, Secret: secret}
}
