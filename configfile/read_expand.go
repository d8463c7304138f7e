package configfile

import (
	"sort"

	"github.com/flagbind/flagbind/internal/codec"
	"github.com/flagbind/flagbind/internal/expand"
	"github.com/flagbind/flagbind/internal/tree"
)

// references holds what the references in one file can see: the process's
// variables first, then the file's own earlier lines, then the .env files below it.
// It is nil if Expand is off.
type references struct {
	lookupEnv func(name string) (string, bool)
	bytes     *int            // the size of the files so far
	secrets   map[string]bool // the variables that hold secrets; complete once all files have been read

	dotenv  *tree.Node              // the file, if it is a .env file
	defined map[string][]definition // by its lines, in their order
	below   *references             // of the nearest .env file below, or nil
}

// A definition is one line of a .env file, with its own references replaced.
type definition struct {
	line  int
	value string
	err   error
}

// lines returns those of a .env file, or nil for any other.
func (r *references) lines() []tree.Node {
	if r.dotenv == nil {
		return nil
	}
	return r.dotenv.Items
}

// expander returns the Expander for a value on the given line, or nil if Expand is off.
func (r *references) expander(line int, secret bool) codec.Expander {
	if r == nil {
		return nil
	}
	return expand.Expander{Lookup: r.lookupBefore(line), Bytes: r.bytes, Secret: secret,
		SecretVariables: r.secrets}
}

func (r *references) lookupBefore(line int) expand.Lookup {
	return func(name string) (string, bool, error) {
		if value, set := r.lookupEnv(name); set {
			return value, true, nil
		}
		earlier := r.defined[name]
		earlier = earlier[:sort.Search(len(earlier), func(i int) bool { return earlier[i].line >= line })]
		for lower := r.below; len(earlier) == 0 && lower != nil; lower = lower.below {
			earlier = lower.defined[name]
		}
		if len(earlier) == 0 {
			return "", false, nil
		}
		latest := earlier[len(earlier)-1]
		return latest.value, true, latest.err
	}
}

// linkReferences lets each file see the .env files below it. They come top layer first.
func linkReferences(files []*references) {
	// Most lines may be other programs', so they are held to the limit apart from our own values.
	bytes := 0
	var below *references
	for i := len(files) - 1; i >= 0; i-- {
		files[i].below = below
		if files[i].dotenv != nil {
			files[i].define(&bytes)
			below = files[i]
		}
	}
}

// define expands the lines of a .env file. An error matters only to a value that refers to its line.
func (r *references) define(bytes *int) {
	r.defined = map[string][]definition{}
	for _, n := range r.dotenv.Items {
		if n.Kind == tree.Invalid {
			continue
		}
		x := expand.Expander{Lookup: r.lookupBefore(n.Line), Bytes: bytes, Secret: true}
		value, err := x.Text(n.Text)
		r.defined[n.Key] = append(r.defined[n.Key], definition{n.Line, value, err})
	}
}
