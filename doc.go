// Package flagbind binds the fields of a struct to a [flag.FlagSet].
//
//	type Config struct {
//		Port  int           `short:"p" default:"8080" usage:"port to listen on"`
//		Keep  time.Duration `default:"7d" usage:"how long to keep logs"`
//		Level string        `enum:"debug,info,warn" default:"info"`
//	}
//
//	var cfg Config
//	b := flagbind.MustBind(flag.CommandLine, &cfg)
//	b.Parse(os.Args[1:])
//
// [Bind] registers one [flag.Value] for each exported field, named in kebab
// case, so the FlagSet goes on working as before and flags registered by hand can
// stay. A field that cannot be bound is an error; none is skipped in silence.
//
// A plain fs.Parse fills the struct. [Binding.Parse] does too, and adds errors
// that say what would be right, clusters such as -vp 80, arguments and commands.
// It ends with [Binding.Resolve], which reads environment variables and config
// files, and runs the checks. A flag beats a variable, which beats a file, which
// beats the default; [Binding.Origin] tells which it was.
//
// # Types
//
// A field can be any integer, float, bool or string, a []byte, a [time.Duration]
// (see [ParseDuration]), a [ByteSize], a [time.Time] or a [net/url.URL]. It can be
// any type with a [Parser], a [flag.Value] or an [encoding.TextUnmarshaler], and a
// type with a method Choices() []string is an enum. Slices take a,b and maps take
// k=v,k2=v2. A pointer stays nil until it is set. Any other struct holds more
// flags, with its field's name as their prefix.
//
// # Tags
//
//	flag:"name,option..."  the name, or "-" to skip the field; the options are
//	                       required, hidden, secret, count, negatable and inline
//	short:"p"              a one-character name
//	aliases:"a,b"          more names
//	usage:"..."            help text
//	placeholder:"FILE"     what help calls the value
//	group:"Title"          the section of help
//	default:"..."          parsed like a flag; a pre-filled field keeps its value instead
//	enum:"a,b,c"           the allowed values
//	sep:";"                the separator of a list or a map, or "none"
//	layout:"2006"          the layout of a time
//	deprecated:"use --x"   warns once, and is left out of help
//	env:"NAME"             the environment variable, or "-" for none
//	min:"1" max:"1h"       inclusive bounds
//	xor:"group"            at most one flag of the group may be given
//	requires:"a,b"         flags that must come with this one
//	complete:"file"        what the shell offers: file or dir
//	arg:"name,option..."   a positional argument; optional, passthrough
//	cmd:"name,option..."   a subcommand; hidden, default, topic
//
// # Methods
//
// The config, and the struct of each command, may have these methods. Nested
// structs may have Validate.
//
//	Help() string                   the long description in help
//	Validate() error                called by Resolve, after the other checks
//	Run(ctx context.Context) error  called by Binding.Run
//
// # Extending
//
// [Binding.Describe] describes the commands and flags, a [Source] supplies values,
// and an [Action] adds a flag like --version. The subpackages configfile, complete,
// docgen and pflagbind are built on these three.
package flagbind
