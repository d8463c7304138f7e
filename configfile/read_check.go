package configfile

import (
	"errors"
	"fmt"
	"path/filepath"

	"github.com/flagbind/flagbind"
	"github.com/flagbind/flagbind/internal/door"
	"github.com/flagbind/flagbind/internal/prose"
)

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
			return fmt.Errorf("%s must be a string or a list of strings, and not a secret",
				prose.Dashed(f.Name))
		}
		if field := fieldOf(f); field != nil {
			field.NamesFiles = true
		}
	}
	return nil
}
