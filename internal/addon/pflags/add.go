package pflags

import (
	"flag"
	"strings"

	"github.com/spf13/pflag"

	"github.com/flagbind/flagbind"
)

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
