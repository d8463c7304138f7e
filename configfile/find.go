package configfile

import (
	"errors"
	"flag"
	"io/fs"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"

	"github.com/flagbind/flagbind"
	"github.com/flagbind/flagbind/internal/codec"
	"github.com/flagbind/flagbind/internal/door"
	"github.com/flagbind/flagbind/internal/prose"
)

// stdin is the path that stands for standard input.
const stdin = "-"

// A file is one that is to be read.
type file struct {
	path     string
	askedFor bool // the user named it, with a flag or a variable
	isRepeat bool // it is also higher up, where alone it counts
}

// name returns the file as messages and origins show it.
func (f file) name(host door.Host) string {
	if f.path == stdin {
		return "stdin"
	}
	if !strings.ContainsAny(f.path, "= @") || exists(f.path) {
		return f.path
	}
	f.path = prose.HidePasswords(f.path)
	// In "--config --token=VALUE", a secret has been taken for the path.
	before, _, hasValue := strings.Cut(f.path, "=")
	if hasValue && (strings.HasPrefix(before, "-") || host.Secrets().In(f.path)) {
		return before + "..."
	}
	return host.Secrets().Cut(f.path)
}

// find returns the files to read, from the bottom layer up.
func (s *source) find(chosen *flagbind.CommandInfo, peek door.Peek) (files []file) {
	for _, path := range s.search {
		if path := s.expandHome(path); exists(path) {
			return []file{{path: path}}
		}
	}
	for _, pattern := range s.Layers {
		for _, path := range s.glob(pattern) {
			files = append(files, file{path: path})
		}
	}
	for _, info := range flagsInForce(s.Flag, chosen) {
		named, _ := filesIn(info, peek)
		for _, f := range named {
			f.path = s.expandHome(f.path)
			if f.path != "" && (f.askedFor || f.path == stdin || exists(f.path)) {
				files = append(files, f)
			}
		}
	}
	return files
}

// markRepeats finds the files that a higher layer has too, under any name and from any option.
func (s *source) markRepeats(files []file) {
	for i := len(files) - 1; i >= 0; i-- {
		this := door.FileRead{Path: files[i].path, Ignored: s.Ignore, ByDecoder: s.isForDecoder(files[i])}
		this.Info, _ = os.Stat(this.Path) // Reading it reports the error.

		files[i].isRepeat = slices.ContainsFunc(*s.host.FilesRead, func(higher door.FileRead) bool {
			return covers(higher, this)
		})
		*s.host.FilesRead = append(*s.host.FilesRead, this)
	}
}

// covers reports whether one reading of a file has given all that another would.
func covers(higher, lower door.FileRead) bool {
	isSame := higher.Path == lower.Path || os.SameFile(higher.Info, lower.Info)
	hasAllKeys := len(higher.Ignored) == 0 || slices.Equal(higher.Ignored, lower.Ignored)
	return isSame && hasAllKeys && (higher.ByDecoder || !lower.ByDecoder)
}

// isNullDevice reports whether a path is /dev/null, with which users say that there is to be no file.
func isNullDevice(path string) bool {
	return path == os.DevNull || filepath.Separator == '\\' && strings.EqualFold(path, os.DevNull)
}

func isPattern(path string) bool { return strings.ContainsAny(path, "*?[") }

// glob returns the files that a path or a pattern names, in order.
func (s *source) glob(pattern string) []string {
	if path := s.expandHome(pattern); exists(path) {
		return []string{path}
	}
	pattern = codec.ExpandHome(pattern, escapePattern(s.host.Home()))
	paths, _ := filepath.Glob(pattern) // Bind has checked the pattern.
	return slices.DeleteFunc(paths, func(path string) bool {
		return !exists(path) || wildcardTookDot(pattern, path)
	})
}

// escapePattern returns a pattern that matches only path.
func escapePattern(path string) string {
	if filepath.Separator != '\\' {
		path = strings.ReplaceAll(path, `\`, `\\`)
	}
	return strings.NewReplacer("*", "[*]", "?", "[?]", "[", "[[]").Replace(path)
}

// wildcardTookDot reports whether a name in path has a leading dot that pattern does not spell out.
// As in a shell, a wildcard passes over those: an editor's swap file, or the ..data of a mounted volume.
func wildcardTookDot(pattern, path string) bool {
	for isPattern(pattern) {
		name := filepath.Base(pattern)
		if isPattern(name) && name[0] != '.' && strings.HasPrefix(filepath.Base(path), ".") {
			return true
		}
		pattern = filepath.Dir(pattern)
		path = filepath.Dir(path)
	}
	return false
}

// exists is false for a path in a directory that we may not enter, but true for a
// link that leads into one, so that reading it says why not. A directory is not a
// file: Python users have one called .env.
func exists(path string) bool {
	info, err := os.Stat(path)
	if errors.Is(err, fs.ErrPermission) {
		info, err = os.Lstat(path)
	}
	return err == nil && !info.IsDir()
}

func (s *source) expandHome(path string) string { return codec.ExpandHome(path, s.host.Home()) }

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
