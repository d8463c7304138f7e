package flagbind

import (
	"errors"
	"fmt"
	"reflect"
	"strings"
)

// An Option changes how [Bind] works. A nil Option does nothing.
type Option func(*options)

type options struct {
	prefix      string // ends in a dash unless empty
	envPrefix   string
	autoEnv     bool
	width       int
	parsers     map[reflect.Type]func(ptr any, text string) error
	actions     []*action
	sources     []source
	readSources func(*resolver) // set with sources, so that a program with none does not link their code
	faults      []error         // wrong arguments to options
}

// Prefix puts p and a dash before every flag name and alias: with Prefix("db"),
// the field Host becomes --db-host. Shorthands stay as they are.
func Prefix(p string) Option {
	return func(o *options) {
		if o.prefix = strings.TrimSuffix(p, "-"); o.prefix != "" {
			o.prefix += "-"
		}
	}
}

// EnvPrefix gives every flag an environment variable: with EnvPrefix("APP"),
// --db-host reads APP_DB_HOST, and --origin of the command list reads
// APP_LIST_ORIGIN. With EnvPrefix(""), they read DB_HOST and LIST_ORIGIN.
// An env tag overrides it.
func EnvPrefix(p string) Option {
	return func(o *options) { o.envPrefix, o.autoEnv = strings.TrimSuffix(p, "_"), true }
}

// Width sets the number of columns that help wraps to. Without it, or if
// columns is not positive, the width is $COLUMNS, or else 80.
func Width(columns int) Option {
	return func(o *options) { o.width = columns }
}

// Parser makes parse the way to read a T, wherever one occurs: in a field,
// behind a pointer, or in a list or a map. It is for types that you cannot add
// methods to, and it outranks any that T has.
func Parser[T any](parse func(string) (T, error)) Option {
	return func(o *options) {
		typ := reflect.TypeOf((*T)(nil)).Elem()
		if parse == nil {
			o.faults = append(o.faults, fmt.Errorf("the Parser for %s is nil", typ))
			return
		}
		if o.parsers == nil {
			o.parsers = map[reflect.Type]func(any, string) error{}
		}
		o.parsers[typ] = func(ptr any, text string) (err error) {
			*ptr.(*T), err = parse(text)
			return err
		}
	}
}

// From adds a source of values, ranked below the environment and below the
// sources that earlier options added.
func From(src Source) Option { return addSource(src, false) }

// Fallback adds a source that is read only if no other is found.
// Of several, the first that is found is used.
func Fallback(src Source) Option { return addSource(src, true) }

func addSource(src Source, fallback bool) Option {
	return func(o *options) {
		if src == nil {
			o.faults = append(o.faults, errors.New("a Source is nil"))
			return
		}
		o.sources, o.readSources = append(o.sources, source{src, fallback}), (*resolver).loadSources
	}
}
