package pflags

import (
	"fmt"

	"github.com/spf13/pflag"

	"github.com/flagbind/flagbind"
)

// Faults says what pflag cannot take of a command: that includes a name or a shorthand
// that Target or one of the others has. CmdFields are its subcommands that come from cmd fields.
func (s *Set) Faults(
	c *flagbind.CommandInfo,
	cmdFields []*flagbind.CommandInfo,
	others ...*pflag.FlagSet,
) []error {
	ch := checker{
		Set:   s,
		sets:  append([]*pflag.FlagSet{s.Target}, others...),
		names: map[pflag.NormalizedName]string{},
	}
	for _, sub := range cmdFields {
		ch.faultf("command %s: with pflag, commands are cobra's job", sub.Name)
	}
	for _, arg := range c.Args {
		ch.faultf("argument %s: with pflag, arguments are cobra's job", arg.Label())
	}
	for _, f := range s.Own(c) {
		if f.Type == nil {
			ch.faultf("flag --%s comes from an option: with pflag, version and completion are cobra's job",
				f.Name)
		}
		for _, name := range longNames(f) {
			ch.checkName(name)
		}
		ch.checkShorthand(f)
	}
	return ch.faults
}

type checker struct {
	*Set
	sets   []*pflag.FlagSet
	names  map[pflag.NormalizedName]string // the struct's own so far
	faults []error
}

func (ch *checker) faultf(format string, args ...any) {
	ch.faults = append(ch.faults, fmt.Errorf(format, args...))
}

func (ch *checker) checkName(name string) {
	normalized := ch.Target.GetNormalizeFunc()(ch.Target, name)
	other, taken := ch.names[normalized]
	ch.names[normalized] = name
	if taken {
		ch.faultf("flags --%s and --%s are one name to this FlagSet", other, name)
		return
	}
	if ch.mirrored[name] { // flagbind.Bind has seen this clash, and reported it.
		return
	}
	for _, fs := range ch.sets {
		if fs.Lookup(name) != nil {
			ch.faultf("flag --%s is already on the FlagSet%s", name, ch.whose(fs))
			return
		}
	}
}

func (ch *checker) checkShorthand(f *flagbind.FlagInfo) {
	short := shorthand(f)
	if len(short) > 1 {
		ch.faultf("shorthand -%s of --%s is not ASCII, as pflag needs", short, f.Name)
		return
	}
	for _, fs := range ch.sets {
		if other := fs.ShorthandLookup(short); other != nil {
			ch.faultf("shorthand -%s of --%s is already taken by --%s%s",
				short, f.Name, other.Name, ch.whose(fs))
			return
		}
	}
}

// whose names a FlagSet at the end of a message, unless it is the one that is being bound to.
func (ch *checker) whose(fs *pflag.FlagSet) string {
	if fs == ch.Target {
		return ""
	}
	return " of " + fs.Name()
}
