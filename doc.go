// Package flagbind binds the fields of a struct to a [flag.FlagSet].
//
//	type Config struct {
//		Port  int           `short:"p" default:"8080" usage:"port to listen on"`
//		Keep  time.Duration `default:"7d" usage:"how long to keep logs"`
//		Level string        `enum:"debug,info,warn" default:"info"`
//	}
//
//	var cfg Config
//	b := flagbind.MustBind(flag.CommandLine, &cfg, flagbind.Strict())
//	b.Parse(os.Args[1:])
//
// [Bind] registers one [flag.Value] for each exported field, named in kebab
// case, so the FlagSet goes on working as before and flags registered by hand can
// stay. A field that cannot be bound is an error; none is skipped in silence.
// With [TaggedOnly], only the fields that have a tag are taken.
//
// A plain fs.Parse fills the struct. [Binding.Parse] does too, and adds errors
// that say what would be right, clusters such as -vp 80, arguments and commands.
// It ends with [Binding.Resolve], which reads environment variables and config
// files, and runs the checks. A flag beats a variable, which beats a file, which
// beats the default; [Binding.Origin] tells which it was.
//
// [Define] is the light way: it registers the flags and does nothing else, so that a program's
// help and errors stay those of the flag package. Bind takes any struct that Define does;
// docs/migrating.md lists what each of the two changes.
//
// The grammar is that of the flag package. For -p80, and flags after other words, use [GNU].
//
// # Types
//
// A field can be any integer, float, bool or string, a []byte, a [time.Duration]
// (see [ParseDuration]), a [ByteSize], a [time.Time] or a [net/url.URL]. It can be
// any type with a [Parser], a [flag.Value] or an [encoding.TextUnmarshaler], and a
// type with a method Choices() []string is an enum. Slices take a,b and maps take
// k=v,k2=v2, and may hold structs, slices and maps in turn. A pointer stays nil
// until it is set. A pre-filled one is replaced, unless its type parses itself.
// Any other struct holds more flags, with its field's name as their prefix.
//
// # Tags
//
//	flag:"name,option..."  the name, or "-" to skip the field; the options are required,
//	                       hidden, secret, emptyenv, count, negatable, inline,
//	                       merge, was=old, nofile, noflag, path, whole and shadow
//	short:"p"              a one-character name
//	aliases:"a,b"          more names
//	usage:"..."            help text
//	placeholder:"FILE"     what help calls the value
//	group:"Title"          the section of help
//	default:"..."          parsed like a flag; a pre-filled field that is not zero keeps its value
//	bare:"always"          what the flag alone means, which makes its value optional
//	enum:"a,b,c"           the allowed values
//	sep:";"                the separator of a list or a map, or "none"
//	layout:"2006"          the layout of a time
//	deprecated:"use --x"   warns once, and is left out of help
//	env:"NAME"             the environment variable, several to try in turn, or "-" for
//	                       none; on a struct, a prefix for the env tags inside it
//	min:"1" max:"1h"       inclusive bounds
//	xor:"group"            at most one flag of the group may be given
//	requires:"a,b"         flags that must come with this one
//	complete:"file"        what the shell offers: file or dir
//	arg:"name,option..."   a positional argument; optional, passthrough
//	cmd:"name,option..."   a subcommand; hidden, default, topic, expand
//
// In config files, a field also answers to the name in a yaml, json, toml, ini, koanf
// or mapstructure tag. Other packages' tags are ignored; the command flagbindvet
// finds those that were meant for this one.
//
// # Methods
//
// The config, and the struct of each command, may have these methods. Any struct
// inside them may have Validate.
//
//	Help() string
//	    the long description in help
//	Notes() []Note
//	    titled texts after the flags, such as examples
//	Validate() error
//	    called by Resolve, after the other checks
//	Run(ctx context.Context) error
//	    called by Binding.Run and Binding.Main, for the chosen command
//	Around(ctx context.Context, next func(context.Context) error) error
//	    wraps the Run of this command, and of those below it
//
// A field's type may have these, and the error from Run may have the last.
//
//	Choices() []string                 makes it an enum
//	Complete(prefix string) []string   what the shell offers
//	IsBoolFlag() bool                  a flag.Value that takes no value
//	ExitCode() int                     what Binding.Main returns
//
// # Commands and their descriptions
//
//   - [Binding.Command] returns the chosen command's struct, for a type switch.
//   - [Binding.Chosen] describes that command, for its name or its flags.
//   - [Binding.Describe] describes the whole program, for a manual, a sample or a schema.
//   - [Binding.Outline] does too, but opens a command only when asked. It is for one that has hundreds, as on each Tab.
//
// # Extending
//
// A [Source] supplies values, an [Action] adds a flag like --version, and
// [CustomHelp] changes a page of help. The subpackages add config files
// (configfile), shell completion (complete), manuals (docgen), and pflag and cobra
// (pflagbind, cobrabind).
package flagbind
