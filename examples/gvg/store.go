package main

import (
	"archive/zip"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
)

// A store is the directory that "gvg help layout" describes.
type store string

func (s store) path(parts ...string) string { return filepath.Join(string(s), filepath.Join(parts...)) }
func (s store) archive(v version) string    { return s.path("archives", string(v)+".zip") }

// versions returns the versions of one origin, oldest first.
func (s store) versions(origin string) (versions []version, err error) {
	var names []string
	switch origin {
	case "installed":
		names, err = s.names("versions", "")
	case "local":
		names, err = s.names("archives", ".zip")
	case "remote":
		var index []byte
		index, err = os.ReadFile(s.path("index.txt"))
		names = strings.Fields(string(index))
	}
	for _, name := range names {
		var v version
		if bad := v.UnmarshalText([]byte(name)); bad == nil {
			versions = append(versions, v)
		} else if origin == "remote" {
			return nil, fmt.Errorf("%s has %q: %w", s.path("index.txt"), name, bad)
		}
	}
	slices.SortFunc(versions, compareVersions)
	return versions, err
}

// names lists the entries of a subdirectory that end in suffix, less that suffix.
func (s store) names(dir, suffix string) (names []string, err error) {
	entries, err := os.ReadDir(s.path(dir))
	if errors.Is(err, fs.ErrNotExist) { // a new store is empty, but a mistyped one is an error
		_, err = os.Stat(s.path("."))
	}
	for _, entry := range entries {
		if name, ok := strings.CutSuffix(entry.Name(), suffix); ok {
			names = append(names, name)
		}
	}
	return names, err
}

// install unpacks an archive beside its place, and moves it there when it is whole.
func (s store) install(v version) error {
	target := s.path("versions", string(v))
	if _, err := os.Stat(target); err == nil {
		return fmt.Errorf("%s is already installed", v)
	}
	archive, err := zip.OpenReader(s.archive(v))
	if err != nil {
		return fmt.Errorf("no usable archive of %s: %w", v, err)
	}
	defer archive.Close()
	if err := os.MkdirAll(s.path("versions"), 0o755); err != nil {
		return err
	}
	stage, err := os.MkdirTemp(s.path("versions"), "unpacking")
	if err != nil {
		return err
	}
	defer os.RemoveAll(stage)
	// As an fs.FS, the archive has no path that leads out of it.
	err = fs.WalkDir(archive, "go", func(name string, entry fs.DirEntry, err error) error {
		if err != nil {
			return err
		}
		if entry.IsDir() {
			return os.Mkdir(filepath.Join(stage, name), 0o755)
		}
		info, infoErr := entry.Info()
		data, readErr := fs.ReadFile(archive, name)
		if err := errors.Join(infoErr, readErr); err != nil {
			return err
		}
		return os.WriteFile(filepath.Join(stage, name), data, info.Mode().Perm())
	})
	if err != nil {
		return fmt.Errorf("unpacking %s: %w", s.archive(v), err)
	}
	return os.Rename(filepath.Join(stage, "go"), target)
}

// goCommand returns the go command of v or, if v is empty, of the newest installed version.
func (s store) goCommand(v version) (string, error) {
	installed, err := s.versions("installed")
	switch {
	case err != nil:
		return "", err
	case v == "" && len(installed) == 0:
		return "", errors.New("no version is installed")
	case v == "":
		v = installed[len(installed)-1]
	case !slices.Contains(installed, v):
		return "", fmt.Errorf("%s is not installed", v)
	}
	return exec.LookPath(s.path("versions", string(v), "bin", "go"))
}
