package configfile

import (
	"flag"
	"reflect"
	"slices"

	"github.com/flagbind/flagbind"
	"github.com/flagbind/flagbind/internal/door"
)

// flagNamed returns the flag of c that has the given name, shorthand or alias, or nil.
func flagNamed(name string, c *flagbind.CommandInfo) *flagbind.FlagInfo {
	if name == "" {
		return nil
	}
	for _, f := range c.Flags {
		if f.Name == name || f.Short == name || slices.Contains(f.Aliases, name) {
			return f
		}
	}
	return nil
}

// flagsNamed returns the flag of c, or else those of the commands below it.
func flagsNamed(name string, c *flagbind.CommandInfo) (flags []*flagbind.FlagInfo) {
	if f := flagNamed(name, c.Open()); f != nil {
		return append(flags, f)
	}
	for _, sub := range c.Commands {
		flags = append(flags, flagsNamed(name, sub)...)
	}
	return flags
}

// flagsInForce returns the flags of that name that the chosen command and those around it have.
func flagsInForce(name string, chosen *flagbind.CommandInfo) (flags []*flagbind.FlagInfo) {
	for c := chosen; c != nil; c = c.Parent {
		if f := flagNamed(name, c); f != nil {
			flags = append(flags, f)
		}
	}
	return flags
}

// holdsPaths reports whether a flag can name config files.
func holdsPaths(f *flagbind.FlagInfo) bool {
	getter, ok := f.Value.(flag.Getter)
	if !ok || f.Secret || getter.Get() == nil {
		return false
	}
	typ := reflect.TypeOf(getter.Get())
	if typ.Kind() == reflect.Pointer && f.Type != nil {
		typ = typ.Elem()
	}
	if typ.Kind() == reflect.Slice {
		typ = typ.Elem()
	}
	return typ.Kind() == reflect.String
}

// filesIn returns the files that a flag names at this point of a Resolve,
// and whether anything but its default has set it.
func filesIn(f *flagbind.FlagInfo, peek door.Peek) (files []file, given bool) {
	pending, isField := peek(f.Value)
	if !isField {
		pending = door.Pending{
			Value: f.Value.(flag.Getter).Get(),
			Text:  f.Value.String(),
			Given: f.Origin.Kind != flagbind.OriginDefault,
		}
	}

	list := reflect.Indirect(reflect.ValueOf(pending.Value))
	if list.Kind() != reflect.Slice {
		return []file{{path: pending.Text, askedFor: pending.Given}}, pending.Given
	}
	for i := 0; i < list.Len(); i++ {
		path := list.Index(i).String()
		isDefault := i < len(pending.Defaults) && path == pending.Defaults[i]
		files = append(files, file{path: path, askedFor: pending.Given && !isDefault})
	}
	return files, pending.Given
}
