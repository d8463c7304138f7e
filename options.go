package flagbind

import (
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"reflect"
	"runtime"
	"strings"

	"github.com/flagbind/flagbind/internal/model"
	"github.com/flagbind/flagbind/internal/resolve"
	"github.com/flagbind/flagbind/internal/tag"
)

// An Option changes how [Bind] works. [Define] takes only a few. A nil Option does nothing.
type Option func(*options)

// options holds what both Bind and Define can be told.
type options struct {
	prefix     string // ends in nest unless empty
	nest, word string // what parts a struct's name from its fields', and the words of a name
	parsers    map[reflect.Type]parser

	vars map[string]string

	// These are functions so that only a program with Vars, or with TaggedOnly, links them.
	interpolate func(*tag.Tag, map[string]string) []error
	passOver    func(*model.Field, reflect.StructField) bool

	// outer is the *bindOptions that these are a part of, or nil under Define. To name that
	// type here would link the types of all of Bind into a program that has only Define.
	outer interface{ getenv(name string) string }

	faults []error // wrong options, and wrong arguments to options
}

// bindOptions adds what only Bind can be told.
type bindOptions struct {
	options

	envStem string // ends in an underscore unless empty
	autoEnv bool
	noArgs  bool
	strict  bool
	gnu     bool

	stdout, stderr io.Writer
	lookupEnv      func(string) (string, bool)
	width          int
	customHelp     func(*CommandInfo, string) string // may be nil

	actions []*action
	plugins []plugin

	// These are functions so that only a program with their options links them. They may be nil.
	warnOfStrays func(*Binding, *resolve.Run)
	addForeign   func(*Binding, *walker)

	// These come from the extensions of package door.
	decoder   decoderSupport
	fileFlags []string
}

// bindOption returns an Option that only Bind takes. Define refuses it by the given name.
func bindOption(name string, set func(*bindOptions)) Option {
	return func(o *options) {
		if outer, ok := o.outer.(*bindOptions); ok {
			set(outer)
		} else {
			o.faults = append(o.faults, errors.New(name+" needs Bind"))
		}
	}
}

func (o *options) apply(opts []Option) {
	o.nest = "-"
	o.word = "-"
	for _, opt := range opts {
		if opt != nil {
			opt(o)
		}
	}

	o.prefix = strings.TrimSuffix(o.prefix, o.nest)
	if o.prefix != "" {
		o.prefix += o.nest
	}
}

func (o *bindOptions) apply(opts []Option) {
	o.outer = o
	o.lookupEnv = os.LookupEnv
	o.options.apply(opts)
}

// scope returns what the options hand down to the fields of the config.
func (o *options) scope() model.Scope {
	return model.Scope{Prefix: o.prefix, Nest: o.nest, Word: o.word, TaggedOnly: o.passOver != nil}
}

func (o *bindOptions) scope() model.Scope {
	scope := o.options.scope()
	scope.AutoEnv = o.autoEnv
	scope.EnvStem = o.envStem
	return scope
}

func (o *bindOptions) getenv(name string) string {
	value, _ := o.lookupEnv(name)
	return value
}

// home finds the home directory as os.UserHomeDir does, but in the Binding's environment.
func (o *bindOptions) home() string {
	switch runtime.GOOS {
	case "windows":
		return o.getenv("USERPROFILE")
	case "plan9":
		return o.getenv("home")
	}
	return o.getenv("HOME")
}

// Prefix puts p and a dash before every flag name and alias: with Prefix("db"),
// the field Host becomes --db-host, as it does with Prefix("db-"). Shorthands stay as they are.
func Prefix(p string) Option {
	return func(o *options) { o.prefix = p }
}

// Separators changes how the names of flags are made. Nest goes after a nested
// struct's name and after a [Prefix], and word between the words of a Go name.
// Both are a dash by default. With (".", "-"), Server.ListenPort is
// --server.listen-port; with ("_", "_"), it is --server_listen_port.
//
// They may hold only dashes, underscores and dots, and only word may be empty.
// Names that tags spell out stay as they are, and so do those of commands and arguments, and the no- of a negation.
func Separators(nest, word string) Option {
	return func(o *options) {
		if nest == "" || strings.Trim(nest+word, "-_.") != "" {
			const format = `illegal Separators(%q, %q): want "-", "_" or "." for each`
			o.faults = append(o.faults, fmt.Errorf(format, nest, word))
			return
		}
		o.nest, o.word = nest, word
	}
}

// TaggedOnly is for a struct of which only some fields are flags. A field is taken if it has any
// tag of this package's but default and env, which other libraries use too; flag:"" is enough.
// Any other field is as if it had flag:"-".
//
// An embedded struct is entered without a tag, and a named one needs one.
// The fields of a struct in a list or a map are no flags, and are all taken.
func TaggedOnly() Option {
	return func(o *options) { o.passOver = passOverUntagged }
}

// EnvPrefix gives every flag an environment variable: with EnvPrefix("APP"),
// --db-host reads APP_DB_HOST, and --origin of the command list reads
// APP_LIST_ORIGIN. With EnvPrefix(""), they read DB_HOST and LIST_ORIGIN.
// An env tag overrides it.
func EnvPrefix(p string) Option {
	return bindOption("the option EnvPrefix", func(o *bindOptions) {
		o.autoEnv = true
		o.envStem = tag.Variable("", strings.TrimSuffix(p, "_"))
		o.warnOfStrays = nil
		if o.envStem != "" {
			o.envStem += "_"
			o.warnOfStrays = (*Binding).warnOfStrayVariables
		}
	})
}

// NoArgs makes it an error if a word is left that no field takes. Without it, a
// program with no arguments and no commands stops at such a word, as the flag
// package does, and leaves it and all after it in fs.Args.
func NoArgs() Option {
	return bindOption("the option NoArgs", func(o *bindOptions) { o.noArgs = true })
}

// Strict refuses three things that the flag package accepts, and that are nearly always a slip or an unset
// shell variable. The list will not grow, so that a strict program keeps working.
//
//   - A word that nothing takes, as with [NoArgs].
//   - A flag that takes another as its value, as in "-o --dry-run", gives [ErrMissingValue].
//     Only [Binding.Parse] and [Binding.Main] can see that, and pflag and cobra cannot.
//   - An empty text for a required flag or argument, from any source, gives [ErrRequired].
func Strict() Option {
	return bindOption("the option Strict", func(o *bindOptions) {
		o.noArgs = true
		o.strict = true
	})
}

// GNU gives [Binding.Parse] and completion the grammar of getopt_long, pflag, kong and go-flags:
//
//   - Two dashes start a long name, and one dash starts shorthands: -p80, -p=80 and -vvp80
//     work. A long name with one dash, such as -output, is refused.
//   - Flags may come anywhere before "--". Without arg or cmd fields, the other words
//     are left in fs.Args.
//   - The word help asks for help only where a command is expected.
func GNU() Option {
	return bindOption("the option GNU", func(o *bindOptions) { o.gnu = true })
}

// Vars gives the values for ${name} in the tags default, enum, min, max, placeholder and usage.
// Bind replaces each once, and refuses a name that is not there. $${ stands for ${ itself.
// Several Vars options add up.
func Vars(vars map[string]string) Option {
	vars = maps.Clone(vars)
	return func(o *options) {
		if o.vars == nil {
			o.vars = map[string]string{}
		}
		maps.Copy(o.vars, vars)
		o.interpolate = (*tag.Tag).Interpolate
	}
}

// Width sets the number of columns that help wraps to. Without it, or if
// columns is not positive, the width is $COLUMNS, or else the terminal's up to
// 120, or else 80.
func Width(columns int) Option {
	return bindOption("the option Width", func(o *bindOptions) { o.width = columns })
}

// CustomHelp has each page of help, of any command, pass through edit before it is printed. That gets
// the page as flagbind has laid it out, and may add to it, or make its own from [CommandInfo.Sections].
//
// [Binding.Usage] and [Binding.PrintDefaults] do not call it, and a Usage function
// of the program's own still replaces the top page. It is not for pflag and cobra, which print their own help.
func CustomHelp(edit func(cmd *CommandInfo, page string) string) Option {
	return bindOption("the option CustomHelp", func(o *bindOptions) {
		if edit == nil {
			o.faults = append(o.faults, errors.New("the function for CustomHelp is nil"))
		}
		o.customHelp = edit
	})
}

// Output says where a Binding writes: help and the version to stdout, and errors
// and warnings to stderr, which becomes the FlagSet's output. A nil writer leaves
// that stream as it is.
func Output(stdout, stderr io.Writer) Option {
	return bindOption("the option Output", func(o *bindOptions) { o.stdout, o.stderr = stdout, stderr })
}

// LookupEnv replaces [os.LookupEnv] for every variable that the Binding reads:
// those of fields, those that shape help, and those of package configfile.
func LookupEnv(lookup func(name string) (string, bool)) Option {
	return bindOption("the option LookupEnv", func(o *bindOptions) {
		if lookup == nil {
			o.faults = append(o.faults, errors.New("the function for LookupEnv is nil"))
			return
		}
		o.lookupEnv = lookup
	})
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
			o.parsers = map[reflect.Type]parser{}
		}
		o.parsers[typ] = func(ptr any, text string) (err error) {
			*ptr.(*T), err = parse(text)
			return err
		}
	}
}
