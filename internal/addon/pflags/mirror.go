package pflags

import (
	"flag"
	"strings"

	"github.com/spf13/pflag"
)

// Mirror lets the struct that is about to be bound see the flags of from. Names of
// one letter have to wait: to flag, but not to pflag, they clash with shorthands.
func (s *Set) Mirror(from *pflag.FlagSet) {
	from.VisitAll(func(f *pflag.Flag) {
		if len(f.Name) > 1 {
			s.mirror(f)
		}
	})
}

// Refresh mirrors the flags that from has now, and whether they have been given.
// It also completes the resets of fields.
func (s *Set) Refresh(from *pflag.FlagSet) {
	from.VisitAll(func(f *pflag.Flag) {
		if v := valueOf(f); v != nil {
			v.finishReset()
		}
		s.mirror(f)
	})
	s.Std.VisitAll(func(f *flag.Flag) {
		if m, ok := f.Value.(*mirror); ok && m.Changed {
			_ = s.Std.Set(f.Name, "") // A mirror takes anything.
		}
	})
}

func (s *Set) mirror(f *pflag.Flag) {
	legal := f.Name != "" && f.Name[0] != '-' && !strings.Contains(f.Name, "=")
	if !legal || s.Std.Lookup(f.Name) != nil || s.inherits(f) {
		return
	}
	var v flag.Value = &mirror{f}
	if ours := valueOf(f); ours != nil { // It is a field of another struct.
		v = ours.Getter
	}
	s.Std.Var(v, f.Name, f.Usage)
	s.Std.Lookup(f.Name).DefValue = f.DefValue
	s.mirrored[f.Name] = true
}

// inherits reports whether a flag belongs to a command around s. Cobra copies those into each one that runs.
func (s *Set) inherits(f *pflag.Flag) bool {
	for outer := s.parent; outer != nil; outer = outer.parent {
		if outer.Target.Lookup(f.Name) == f {
			return true
		}
	}
	return false
}

// A mirror shows a flag that was registered on a pflag FlagSet by hand.
type mirror struct{ *pflag.Flag }

func (m *mirror) Set(string) error { return nil }
func (m *mirror) String() string   { return m.Value.String() }
func (m *mirror) IsBoolFlag() bool { return m.NoOptDefVal != "" }

// Get serves a flag that names config files.
func (m *mirror) Get() any {
	if m.Value.Type() == "string" {
		return m.String()
	}
	if list, ok := m.Value.(pflag.SliceValue); ok && strings.HasPrefix(m.Value.Type(), "string") {
		return list.GetSlice()
	}
	return nil
}
