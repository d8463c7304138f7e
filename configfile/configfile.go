// Package configfile lets a [flagbind.Binding] read JSON, YAML, TOML, INI and .env
// files. A file's values rank below flags and environment variables, and above
// defaults.
//
//	b := flagbind.MustBind(flag.CommandLine, &cfg,
//		configfile.Flag("config"),
//		configfile.Search("app.yaml", "/etc/app.yaml"))
//
// [Flag] and [Search] read one file, and [Read] several in layers.
//
// The extension gives the format: .json, .yaml, .yml, .toml, .ini or .env. Keys are
// long flag names, aliases or paths in the struct, in any case, flat or nested:
// db-host, db_host, dbHost and db: {host: ...} are one key. A command's flags nest
// under its name. An unknown or repeated key is an error. A .env file holds
// variable names instead, and those that are other programs' are skipped.
//
// Values reach the field's parser as the text that was written. All files together
// may have 16 MiB, 100 levels and a million values.
package configfile

import (
	"errors"
	"flag"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"reflect"
	"runtime"
	"slices"
	"strings"

	"github.com/flagbind/flagbind"
	"github.com/flagbind/flagbind/internal/addon"
	"github.com/flagbind/flagbind/internal/prose"
)

// Files says which files [Read] reads, and how.
type Files struct {
	// Layers are paths, or patterns as for [filepath.Glob]. All the files that exist
	// are read, and the later wins, field by field. A leading "~/" stands for the
	// home directory, and an empty path is skipped.
	Layers []string
	// Flag names a string or []string flag, whose files go on top of the layers.
	// "-" is standard input. A missing file is an error, unless only the flag's
	// default named it.
	Flag string
	// Format is for a file whose name does not tell: json, yaml, toml, ini or env.
	Format string
	// Ignore holds keys that the program reads itself, with dots for depth.
	Ignore []string
	// Expand replaces ${NAME} and ${NAME:-text} in values, after the file has been
	// parsed, and $$ with $. An unset NAME is an error.
	Expand bool
}

// Read reads config files in layers.
func Read(files Files) flagbind.Option {
	files.Layers, files.Ignore = slices.Clone(files.Layers), slices.Clone(files.Ignore)
	return flagbind.From(&source{Files: files, name: "Read"})
}

// Flag reads the file that the string flag with the given name holds, whether
// that came from the command line, a variable or its default. A missing file
// is an error, unless only the default named it.
func Flag(name string) flagbind.Option {
	return flagbind.From(&source{Files: Files{Flag: name}, name: "Flag"})
}

// Search reads the first of the paths that exists, unless [Flag] or another
// source has found something. A leading "~/" stands for the home directory,
// and an empty path is skipped.
func Search(paths ...string) flagbind.Option {
	return flagbind.Fallback(&source{search: slices.Clone(paths), name: "Search"})
}

// A source finds the files to read.
type source struct {
	Files
	search []string
	name   string // of the function that made it

	host    addon.Host
	streams map[string]string // what pipes gave, since they give it only once
}

func (s *source) For(host addon.Host) flagbind.Source {
	own := *s
	own.host, own.streams = host, map[string]string{}
	host.FileFlags[s.Flag] = true
	return &own
}

func (s *source) Check(root *flagbind.CommandInfo) error {
	var errs []error
	fault := func(format string, args ...any) {
		errs = append(errs, fmt.Errorf("configfile.%s: %w", s.name, fmt.Errorf(format, args...)))
	}
	if _, err := formatNamed(s.Format); s.Format != "" && err != nil {
		fault("%w", err)
	}
	for _, path := range append(slices.Clip(s.search), s.Layers...) {
		if _, err := formatOf(path, s.Format); path != "" && s.Format == "" && err != nil && (s.search != nil || !isPattern(filepath.Base(path))) {
			fault("%s: %w", path, err)
		} else if _, err := filepath.Match(path, ""); err != nil && s.search == nil {
			fault("%s: %w", path, err)
		} else if path == "-" {
			fault(`only a flag can name standard input`)
		}
	}
	if s.Flag != "" || s.name == "Flag" {
		flags := flagsNamed(s.Flag, root)
		if flags == nil {
			fault("there is no flag named %q", s.Flag)
		} else if i := slices.IndexFunc(flags, func(f *flagbind.FlagInfo) bool { return !holdsPaths(f) }); i >= 0 {
			fault("%s must be a string or a list of strings, and not a secret", prose.Dashed(flags[i].Name))
		}
	}
	return errors.Join(errs...)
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

func flagNamed(name string, c *flagbind.CommandInfo) *flagbind.FlagInfo {
	for _, f := range c.Flags {
		if name != "" && (f.Name == name || f.Short == name || slices.Contains(f.Aliases, name)) {
			return f
		}
	}
	return nil
}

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

// pathsIn returns the paths that a flag holds.
func pathsIn(f *flagbind.FlagInfo) (paths []string) {
	v := reflect.Indirect(reflect.ValueOf(f.Value.(flag.Getter).Get()))
	if v.Kind() != reflect.Slice {
		return []string{f.Value.String()}
	}
	for i := 0; i < v.Len(); i++ {
		paths = append(paths, v.Index(i).String())
	}
	return paths
}

// A layer is a file to be read.
type layer struct {
	path  string
	named bool // the user asked for it
}

// layers returns the files to read, from the bottom up.
func (s *source) layers(chosen *flagbind.CommandInfo) (layers []layer) {
	for _, path := range s.search {
		if path = s.expandHome(path); exists(path) {
			return []layer{{path: path}}
		}
	}
	for _, pattern := range s.Layers {
		for _, path := range matches(s.expandHome(pattern)) {
			layers = append(layers, layer{path: path})
		}
	}
	for c := chosen; c != nil; c = c.Parent {
		f := flagNamed(s.Flag, c)
		if f == nil {
			continue
		}
		for _, path := range pathsIn(f) {
			named := f.Origin.Kind != flagbind.OriginDefault
			if path = s.expandHome(path); path != "" && (named || path == "-" || exists(path)) {
				layers = append(layers, layer{path, named})
			}
		}
	}
	return layers
}

// Load returns the entries of the top layer first, since the first for a flag wins.
func (s *source) Load(chosen *flagbind.CommandInfo) ([]flagbind.Entry, bool, error) {
	layers, l := s.layers(chosen), newLoader(s, chosen)
	var entries []flagbind.Entry
	var errs []error
	for i := len(layers) - 1; i >= 0 && !l.exhausted(); i-- {
		more, problems := l.load(layers[i])
		if entries == nil {
			entries, more = more, nil
		}
		entries, errs = append(entries, more...), append(errs, problems...)
	}
	for name := range s.host.FileFlags {
		if name == s.Flag || s.search != nil { // another source may yet read the flag, but none comes after Search
			l.warnOfChain(name, entries, layers)
		}
	}
	return entries, layers != nil, errors.Join(errs...)
}

func isPattern(path string) bool { return strings.ContainsAny(path, "*?[") }

// matches returns the files that a path or a pattern names, in order. As in a
// shell, a wildcard passes over names with a leading dot, such as an editor's swap files.
func matches(pattern string) []string {
	if exists(pattern) {
		return []string{pattern}
	}
	paths, _ := filepath.Glob(pattern) // Check has seen the pattern
	return slices.DeleteFunc(paths, func(path string) bool {
		return !exists(path) || filepath.Base(path)[0] == '.' && filepath.Base(pattern)[0] != '.'
	})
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

// expandHome finds the home directory as os.UserHomeDir does, but in the Binding's environment.
func (s *source) expandHome(path string) string {
	variable := "HOME"
	switch runtime.GOOS {
	case "windows":
		variable = "USERPROFILE"
	case "plan9":
		variable = "home"
	}
	if rest, ok := strings.CutPrefix(path, "~/"); ok {
		if home, _ := s.host.LookupEnv(variable); home != "" {
			return filepath.Join(home, rest)
		}
	}
	return path
}
