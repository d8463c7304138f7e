// Package pflags joins a pflag FlagSet to a standard one that nobody parses. Fields
// are bound to the standard set and their Values shared with pflag's. The flags that
// pflag has from elsewhere are mirrored the other way, so that the fields see them.
package pflags

import (
	"errors"
	"flag"
	"io"
	"strings"

	"github.com/spf13/pflag"

	"github.com/flagbind/flagbind"
	"github.com/flagbind/flagbind/internal/door"
)

// An Extension is what pflagbind and cobrabind add to a Binding.
type Extension = door.Extension[*flagbind.CommandInfo]

// A Set is the two FlagSets.
type Set struct {
	Target   *pflag.FlagSet
	Std      *flag.FlagSet
	mirrored map[string]bool
	parent   *Set // of the command around it, or nil
}

// NewSet returns a Set for binding a struct to target.
func NewSet(name string, target *pflag.FlagSet) *Set { return (*Set)(nil).NewChild(name, target) }

// NewChild is NewSet for a subcommand of s. If s is nil, that is the top one.
func (s *Set) NewChild(name string, target *pflag.FlagSet) *Set {
	child := &Set{
		Target:   target,
		Std:      flag.NewFlagSet(name, flag.ContinueOnError),
		mirrored: map[string]bool{},
		parent:   s,
	}
	child.Mirror(target)
	return child
}

// A Program is a Binding whose flags pflag parses.
type Program struct {
	*flagbind.Binding
	warnings *warningWriter
}

// Bind is flagbind.Bind on s.Std. Warnings go to what output returns at that
// moment, unless an option names a writer.
func (s *Set) Bind(
	config any,
	opts []flagbind.Option,
	ext Extension,
	output func() io.Writer,
) (*Program, error) {
	warnings := &warningWriter{output: output}
	s.Std.SetOutput(warnings)

	check := ext.Check
	ext.Check = func(host door.Host, root *flagbind.CommandInfo) error {
		err := check(host, root)
		if host.CustomHelp {
			return errors.Join(err, errors.New("the option CustomHelp: with pflag, help is cobra's job"))
		}
		return err
	}
	extend := door.Option[flagbind.Option](func() Extension { return ext })
	b, err := flagbind.Bind(s.Std, config, append([]flagbind.Option{extend}, opts...)...)
	if err != nil {
		return nil, err
	}

	if chosen := s.Std.Output(); chosen != io.Writer(warnings) {
		warnings.output = func() io.Writer { return chosen }
		s.Std.SetOutput(warnings)
	}
	return &Program{b, warnings}, nil
}

// A warningWriter takes a Binding's warnings.
type warningWriter struct {
	output func() io.Writer
	muted  bool // pflag is setting a flag, and gives its own warning if that is deprecated
}

func (w *warningWriter) Write(p []byte) (int, error) {
	if w.muted {
		return len(p), nil
	}
	return w.output().Write(p)
}

// Own returns those of a command's flags that are not mirrored.
func (s *Set) Own(c *flagbind.CommandInfo) (own []*flagbind.FlagInfo) {
	for _, f := range c.Open().Flags {
		isMirrored := s.mirrored[f.Name] && s.Std.Lookup(f.Name).Value == f.Value
		if !isMirrored && !f.NoFlag {
			own = append(own, f)
		}
	}
	return own
}

// Add puts the command's own flags on Target. Pflag has no aliases, so each
// further name is a flag of its own.
func (s *Set) Add(c *flagbind.CommandInfo, p *Program) {
	for _, f := range s.Own(c) {
		main := s.newFlag(f.Name, value{info: f, program: p})
		main.Shorthand = shorthand(f)
		main.Usage = usageOf(f)
		main.DefValue = defValue(f)
		s.Target.AddFlag(main)

		addName := func(name, usage string) *pflag.Flag {
			other := s.newFlag(name, value{info: f, program: p, main: main})
			other.Usage = usage
			other.DefValue = noValue
			s.Target.AddFlag(other)
			return other
		}
		for _, alias := range f.Aliases {
			addName(alias, "the same as --"+f.Name)
		}
		if f.Negatable {
			addName("no-"+f.Name, "the opposite of --"+f.Name)
		}
		for _, old := range oldNames(f) {
			addName(old, "").Hidden = true
		}
	}
}

func (s *Set) newFlag(name string, v value) *pflag.Flag {
	f := v.info
	v.Getter = s.Std.Lookup(name).Value.(flag.Getter)
	pf := &pflag.Flag{Name: name, Value: &v, Deprecated: f.Deprecated, Hidden: f.Hidden}
	v.flag = pf
	switch f.Shape {
	case flagbind.ShapeSwitch:
		pf.NoOptDefVal = "true"
	case flagbind.ShapeCounter:
		pf.NoOptDefVal = increment
	case flagbind.ShapeList, flagbind.ShapeMap:
		pf.Value = repeatable{&v}
	}
	if f.Bare != nil {
		pf.NoOptDefVal = bareValue(f)
	}
	return pf
}

func longNames(f *flagbind.FlagInfo) []string {
	names := append([]string{f.Name}, f.Aliases...)
	if f.Negatable {
		names = append(names, "no-"+f.Name)
	}
	return append(names, oldNames(f)...)
}

func oldNames(f *flagbind.FlagInfo) (names []string) {
	for _, old := range f.OldNames {
		names = append(names, old)
		if f.Negatable {
			names = append(names, "no-"+old)
		}
	}
	return names
}

// shorthand lets a flag with a one-letter name be typed with one dash, as it is without pflag.
func shorthand(f *flagbind.FlagInfo) string {
	if f.Short == "" && len(f.Name) == 1 {
		return f.Name
	}
	return f.Short
}

// usageOf returns a flag's help, less its default and its bare value, which pflag adds.
func usageOf(f *flagbind.FlagInfo) string {
	plain := *f
	plain.Default = ""
	plain.Bare = nil
	return plain.Detail() + usageOfFields(f)
}

// usageOfFields lists the fields of a struct in a list or a map, a line each.
func usageOfFields(f *flagbind.FlagInfo) (text string) {
	for _, field := range f.Fields {
		if !field.Hidden {
			text += strings.TrimRight("\n  "+field.Label()+"  "+field.Detail(), " ") + usageOfFields(field)
		}
	}
	return text
}
