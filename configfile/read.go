package configfile

import (
	"errors"
	"fmt"
	"path/filepath"
	"slices"

	"github.com/flagbind/flagbind"
	"github.com/flagbind/flagbind/internal/door"
	"github.com/flagbind/flagbind/internal/overlay"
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
	// WarnUnknown skips an unknown key, at any depth, with a warning in place of the error.
	// It is for a file that several programs share, or that a newer version has written.
	WarnUnknown bool
	// Expand replaces ${NAME} and ${NAME:-text} in values, after the file has been
	// parsed, and $$ with $. An unset NAME is an error.
	Expand bool
	// Unmarshal is the program's own decoder, such as yaml.Unmarshal. It reads each
	// file but a .env, whatever its name, into one copy of the config that holds the
	// defaults. Flags and variables outrank the fields that it sets. It is also called
	// on trial, with plain structs of ours, so a load runs the config's methods only once,
	// unless one allocates a nil struct with defaults for a key that is not that struct's.
	// A file sets a field if it changes that or has its key. An empty file sets nothing.
	//
	// Bind then accepts any field. One that no flag can hold, or whose flag would
	// bypass a method such as UnmarshalYAML, is for files only.
	Unmarshal func(data []byte, v any) error
}

// Read reads config files in layers.
func Read(files Files) flagbind.Option {
	files.Layers = slices.Clone(files.Layers)
	files.Ignore = slices.Clone(files.Ignore)
	return source{Files: files, function: "Read"}.option()
}

// Flag reads the file that the string flag with the given name holds, whether
// that came from the command line, a variable or its default. A missing file
// is an error, unless only the default named it.
func Flag(name string) flagbind.Option {
	return source{Files: Files{Flag: name}, function: "Flag"}.option()
}

// Search reads the first of the paths that exists, unless [Flag] or another
// source has found something. A leading "~/" stands for the home directory,
// and an empty path is skipped.
func Search(paths ...string) flagbind.Option {
	return source{search: slices.Clone(paths), function: "Search"}.option()
}

// A source is the files that one option names.
type source struct {
	Files
	search   []string
	function string // the name of the one that made it

	host    door.Host
	streams map[string]stream // by their paths
	overlay *overlay.Overlay  // nil without Unmarshal
}

type extension = door.Extension[*flagbind.CommandInfo]

func (s source) option() flagbind.Option {
	return door.Option[flagbind.Option](func() extension {
		own := s
		own.streams = map[string]stream{}
		return extension{
			Check:    own.check,
			Load:     own.load,
			Fallback: s.function == "Search",
			FileFlag: s.Flag,
			Decoder:  own.decoder(),
		}
	})
}

// check finds the faults in the option's arguments, for Bind.
func (s *source) check(host door.Host, root *flagbind.CommandInfo) error {
	s.host = host

	var faults []error
	report := func(fault error) {
		if fault != nil {
			faults = append(faults, fmt.Errorf("configfile.%s: %w", s.function, fault))
		}
	}
	if s.Format != "" {
		_, err := formatNamed(s.Format)
		report(err)
	}
	for _, path := range s.search {
		report(s.checkName(path))
	}
	for _, pattern := range s.Layers {
		report(s.checkLayer(pattern))
	}
	if s.Flag != "" || s.function == "Flag" {
		report(s.checkFlag(root))
	}
	if s.Unmarshal != nil {
		for _, fault := range s.checkUnmarshal(root) {
			report(fault)
		}
	}
	if s.Expand {
		commandOf(root).Expands = true
	}
	return errors.Join(faults...)
}

// checkName refuses a path whose format could not be told.
func (s *source) checkName(path string) error {
	if path == "" || isNullDevice(path) || s.Format != "" || s.Unmarshal != nil {
		return nil
	}
	if _, err := formatOf(path, ""); err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	return nil
}

func (s *source) checkLayer(pattern string) error {
	if err := s.checkName(pattern); err != nil && !isPattern(filepath.Base(pattern)) {
		return err
	}
	if _, err := filepath.Match(pattern, ""); err != nil {
		return fmt.Errorf("%s: %w", pattern, err)
	}
	if pattern == stdin {
		return errors.New("only a flag can name standard input")
	}
	return nil
}

func (s *source) checkFlag(root *flagbind.CommandInfo) error {
	flags := flagsNamed(s.Flag, root)
	if flags == nil {
		return fmt.Errorf("there is no flag named %q", s.Flag)
	}
	for _, f := range flags {
		if !holdsPaths(f) {
			return fmt.Errorf("%s must be a string or a list of strings, and not a secret", handleOf(f))
		}
		if field := fieldOf(f); field != nil {
			field.NamesFiles = true
		}
	}
	return nil
}
