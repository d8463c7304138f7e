// Package configfile lets a [flagbind.Binding] read JSON, YAML, TOML and .env
// files. A file's values rank below flags and environment variables, and above
// defaults.
//
//	b := flagbind.MustBind(flag.CommandLine, &cfg,
//		configfile.Flag("config"),
//		configfile.Search("app.yaml", "/etc/app.yaml"))
//
// The extension gives the format: .json, .yaml, .yml, .toml or .env. Keys are
// long flag names or aliases in any case, flat or nested: db-host, db_host,
// dbHost and db: {host: ...} are one key. A command's flags nest under its name.
// An unknown or repeated key is an error. A .env file holds variable names
// instead, and those that no field reads are ignored.
//
// Values reach the field's parser as the text that was written. A file may have
// 16 MiB, 100 levels and a million values, counted after YAML aliases.
package configfile

import (
	"errors"
	"flag"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"

	"github.com/flagbind/flagbind"
	"github.com/flagbind/flagbind/internal/addon"
	"github.com/flagbind/flagbind/internal/prose"
)

// Flag reads the file that the string flag with the given name holds, whether
// that came from the command line, a variable or its default. A missing file
// is an error, unless only the default named it.
func Flag(name string) flagbind.Option { return flagbind.From(byFlag{name: name}) }

// Search reads the first of the paths that exists, unless [Flag] or another
// source has found something. A leading "~/" stands for the home directory,
// and an empty path is skipped.
func Search(paths ...string) flagbind.Option {
	return flagbind.Fallback(bySearch{paths: slices.Clone(paths)})
}

type byFlag struct {
	name string
	host addon.Host
}

func (s byFlag) For(host addon.Host) flagbind.Source { return byFlag{s.name, host} }

func (s byFlag) Check(root *flagbind.CommandInfo) error {
	flags := s.below(root)
	for _, f := range flags {
		if !holdsPath(f) {
			return fmt.Errorf("configfile.Flag: %s must be a string, and not a secret", prose.Dashed(f.Name))
		}
	}
	if flags == nil {
		return fmt.Errorf("configfile.Flag: there is no flag named %q", s.name)
	}
	return nil
}

// below returns the flag of c, or else those of the commands below it.
func (s byFlag) below(c *flagbind.CommandInfo) (flags []*flagbind.FlagInfo) {
	if f := s.in(c.Open()); f != nil {
		return append(flags, f)
	}
	for _, sub := range c.Commands {
		flags = append(flags, s.below(sub)...)
	}
	return flags
}

func (s byFlag) in(c *flagbind.CommandInfo) *flagbind.FlagInfo {
	for _, f := range c.Flags {
		if f.Name == s.name || f.Short == s.name || slices.Contains(f.Aliases, s.name) {
			return f
		}
	}
	return nil
}

func holdsPath(f *flagbind.FlagInfo) bool {
	if f.Type != nil {
		return f.Type.Kind() == reflect.String && f.Shape == flagbind.ShapeSingle && !f.Secret
	}
	getter, ok := f.Value.(flag.Getter)
	return ok && reflect.ValueOf(getter.Get()).Kind() == reflect.String
}

func (s byFlag) Load(chosen *flagbind.CommandInfo) ([]flagbind.Entry, bool, error) {
	for c := chosen; c != nil; c = c.Parent {
		f := s.in(c)
		if f == nil || f.Value.String() == "" {
			continue
		}
		if f.Origin.Kind == flagbind.OriginDefault {
			return bySearch{[]string{f.Value.String()}, s.host}.Load(chosen)
		}
		entries, err := load(s.host, expandHome(f.Value.String()), true, chosen)
		return entries, true, err
	}
	return nil, false, nil
}

type bySearch struct {
	paths []string
	host  addon.Host
}

func (s bySearch) For(host addon.Host) flagbind.Source { return bySearch{s.paths, host} }

func (s bySearch) Check(*flagbind.CommandInfo) error {
	for _, path := range s.paths {
		if _, err := formatOf(path); path != "" && err != nil {
			return fmt.Errorf("configfile.Search: %s: %w", path, err)
		}
	}
	return nil
}

func (s bySearch) Load(chosen *flagbind.CommandInfo) ([]flagbind.Entry, bool, error) {
	for _, path := range s.paths {
		if path = expandHome(path); path != "" && exists(path) {
			entries, err := load(s.host, path, false, chosen)
			return entries, true, err
		}
	}
	return nil, false, nil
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

func expandHome(path string) string {
	if rest, ok := strings.CutPrefix(path, "~/"); ok {
		if home, err := os.UserHomeDir(); err == nil {
			return filepath.Join(home, rest)
		}
	}
	return path
}

// A format parses a file into a table.
type format struct {
	parse     func(text string) (*node, error)
	variables bool // its keys are variable names
}

func formatOf(path string) (format, error) {
	name := strings.ToLower(filepath.Base(path))
	switch ext := filepath.Ext(name); {
	case ext == ".json":
		return format{parse: parseJSON}, nil
	case ext == ".yaml", ext == ".yml":
		return format{parse: parseYAML}, nil
	case ext == ".toml":
		return format{parse: parseTOML}, nil
	case ext == ".env", strings.HasPrefix(name, ".env."):
		return format{parse: parseDotenv, variables: true}, nil
	}
	return format{}, errors.New("cannot tell the format: want a name that ends in .json, .yaml, .yml, .toml or .env")
}

// load reads one file, and matches its keys to the program that chosen is a part of.
func load(host addon.Host, path string, named bool, chosen *flagbind.CommandInfo) ([]flagbind.Entry, error) {
	text, err := readText(path)
	if err != nil {
		return nil, inFile(path, err)
	}
	format, err := formatOf(path)
	if err != nil {
		return nil, inFile(path, err)
	}
	table, err := format.parse(text)
	if err != nil {
		return nil, inFile(path, blamePasting(text, err))
	}
	if format.variables {
		entries, unused, err := matchVariables(path, table, chosen)
		if unused != nil {
			warnOfUnused(host, path, unused, rootOf(chosen), entries == nil && err == nil, named)
		}
		return entries, err
	}
	return matchKeys(path, table, newIndex(rootOf(chosen)))
}

func rootOf(c *flagbind.CommandInfo) *flagbind.CommandInfo {
	for c.Parent != nil {
		c = c.Parent
	}
	return c
}
