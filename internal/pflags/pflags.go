// Package pflags joins a pflag FlagSet to a standard one that nobody parses. Fields
// are bound to the standard set and their Values shared with pflag's. The flags that
// pflag has from elsewhere are mirrored the other way, so that the fields see them.
package pflags

import (
	"flag"
	"fmt"
	"io"
	"strings"

	"github.com/spf13/pflag"

	"github.com/flagbind/flagbind"
	"github.com/flagbind/flagbind/internal/addon"
)

// A Set is the two FlagSets.
type Set struct {
	Target   *pflag.FlagSet
	Std      *flag.FlagSet
	mirrored map[string]bool
}

// NewSet returns a Set for binding a struct to target.
func NewSet(name string, target *pflag.FlagSet) *Set {
	s := &Set{Target: target, Std: flag.NewFlagSet(name, flag.ContinueOnError), mirrored: map[string]bool{}}
	s.Mirror(target)
	return s
}

// Mirror lets the struct that is about to be bound see the flags of from. Names of
// one letter have to wait: to flag, but not to pflag, they clash with shorthands.
func (s *Set) Mirror(from *pflag.FlagSet) { s.mirror(from, 2) }

// Refresh mirrors the flags that from has now, and whether they have been given.
func (s *Set) Refresh(from *pflag.FlagSet) {
	s.mirror(from, 1)
	s.Std.VisitAll(func(f *flag.Flag) {
		if m, ok := f.Value.(*mirror); ok && m.Changed {
			_ = s.Std.Set(f.Name, "") // a mirror takes anything
		}
	})
}

func (s *Set) mirror(from *pflag.FlagSet, shortest int) {
	from.VisitAll(func(f *pflag.Flag) {
		if len(f.Name) < shortest || f.Name[0] == '-' || strings.Contains(f.Name, "=") || s.Std.Lookup(f.Name) != nil {
			return
		}
		var v flag.Value = &mirror{f}
		if ours, ok := f.Value.(interface{ own() *value }); ok {
			v = ours.own().Getter
		}
		s.Std.Var(v, f.Name, f.Usage)
		s.Std.Lookup(f.Name).DefValue, s.mirrored[f.Name] = f.DefValue, true
	})
}

// A mirror shows a flag that was registered on a pflag FlagSet by hand.
type mirror struct{ *pflag.Flag }

func (m *mirror) Set(string) error { return nil }
func (m *mirror) String() string   { return m.Value.String() }
func (m *mirror) IsBoolFlag() bool { return m.NoOptDefVal != "" }

// Get serves a flag that names config files.
func (m *mirror) Get() any {
	if list, ok := m.Value.(pflag.SliceValue); ok && strings.HasPrefix(m.Value.Type(), "string") {
		return list.GetSlice()
	} else if m.Value.Type() == "string" {
		return m.String()
	}
	return nil
}

// Own returns those of a command's flags that are not mirrored.
func (s *Set) Own(c *flagbind.CommandInfo) (own []*flagbind.FlagInfo) {
	for _, f := range c.Open().Flags {
		if other := s.Std.Lookup(f.Name); !s.mirrored[f.Name] || other.Value != f.Value {
			own = append(own, f)
		}
	}
	return own
}

// Faults says what pflag cannot take of a command: that includes a name or a shorthand
// that Target or another FlagSet has. The first few of its Commands come from cmd fields.
func (s *Set) Faults(c *flagbind.CommandInfo, cmdFields int, others ...*pflag.FlagSet) (faults []error) {
	fault := func(format string, args ...any) { faults = append(faults, fmt.Errorf(format, args...)) }
	for _, sub := range c.Open().Commands[:cmdFields] {
		fault("command %s: with pflag, commands are cobra's job", sub.Name)
	}
	for _, arg := range c.Args {
		fault("argument %s: with pflag, arguments are cobra's job", arg.Label())
	}
	sets, taken := append([]*pflag.FlagSet{s.Target}, others...), map[pflag.NormalizedName]string{}
	for _, f := range s.Own(c) {
		if f.Type == nil {
			fault("flag --%s comes from an option: with pflag, version and completion are cobra's job", f.Name)
		}
		for _, name := range longNames(f) {
			normal := s.Target.GetNormalizeFunc()(s.Target, name)
			if other, ok := taken[normal]; ok {
				fault("flags --%s and --%s are one name to this FlagSet", other, name)
			} else if fs := find(sets, func(fs *pflag.FlagSet) bool { return fs.Lookup(name) != nil }); fs != nil && !s.mirrored[name] { // else Bind has said so
				fault("flag --%s is already on the FlagSet%s", name, s.of(fs))
			}
			taken[normal] = name
		}
		if short := shorthand(f); len(short) > 1 {
			fault("shorthand -%s of --%s is not ASCII, as pflag needs", short, f.Name)
		} else if fs := find(sets, func(fs *pflag.FlagSet) bool { return fs.ShorthandLookup(short) != nil }); fs != nil {
			fault("shorthand -%s of --%s is already taken by --%s%s", short, f.Name, fs.ShorthandLookup(short).Name, s.of(fs))
		}
	}
	return faults
}

func find(sets []*pflag.FlagSet, match func(*pflag.FlagSet) bool) *pflag.FlagSet {
	for _, fs := range sets {
		if match(fs) {
			return fs
		}
	}
	return nil
}

func (s *Set) of(fs *pflag.FlagSet) string {
	if fs == s.Target {
		return ""
	}
	return " of " + fs.Name()
}

// Add puts the command's own flags on Target.
func (s *Set) Add(c *flagbind.CommandInfo, b *flagbind.Binding, output *Output) {
	for _, f := range s.Own(c) {
		s.add(f, b, output)
	}
}

// BindingOf returns the Binding that a flag came from, or nil.
func BindingOf(f *pflag.Flag) *flagbind.Binding {
	if ours, ok := f.Value.(interface{ own() *value }); ok {
		return ours.own().binding
	}
	return nil
}

// An Output takes a Binding's warnings.
type Output struct {
	writer func() io.Writer
	muted  bool // pflag is setting a flag, and gives its own warning if that is deprecated
}

func (o *Output) Write(p []byte) (int, error) {
	if o.muted {
		return len(p), nil
	}
	return o.writer().Write(p)
}

// Bind is flagbind.Bind on s.Std. Check may object while Bind can still undo its
// work. Warnings go to the writer of the moment, unless an option names one.
func (s *Set) Bind(config any, opts []flagbind.Option, check Check, writer func() io.Writer) (*flagbind.Binding, *Output, error) {
	output := &Output{writer: writer}
	s.Std.SetOutput(output)
	b, err := flagbind.Bind(s.Std, config, append([]flagbind.Option{flagbind.From(source{check: check})}, opts...)...)
	if chosen := s.Std.Output(); chosen != io.Writer(output) {
		output.writer = func() io.Writer { return chosen }
		s.Std.SetOutput(output)
	}
	return b, output, err
}

// A Check looks at a program that is being bound.
type Check func(host addon.Host, root *flagbind.CommandInfo) error

// A source has no values. It is how a Check gets its turn.
type source struct {
	check Check
	host  addon.Host
}

func (s source) For(host addon.Host) flagbind.Source    { return source{s.check, host} }
func (s source) Check(root *flagbind.CommandInfo) error { return s.check(s.host, root) }

func (source) Load(*flagbind.CommandInfo) ([]flagbind.Entry, bool, error) { return nil, false, nil }
