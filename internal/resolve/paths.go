package resolve

import (
	"errors"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"

	"github.com/flagbind/flagbind/internal/codec"
	"github.com/flagbind/flagbind/internal/model"
	"github.com/flagbind/flagbind/internal/origin"
	"github.com/flagbind/flagbind/internal/state"
	"github.com/flagbind/flagbind/internal/tag"
)

// namesNoFile reports whether a path stands for none, or for standard input or output.
func namesNoFile(path string) bool { return path == "" || path == "-" }

// placePaths makes the paths in v, a value of f, relative to the config file that gave them.
func placePaths(f *model.Field, v reflect.Value, from origin.Origin) {
	if !f.Has(tag.Path) || from.Kind != origin.File || !hasDirectory(from.Name) {
		return
	}
	dir, _ := filepath.Split(from.Name)
	if filepath.Clean(dir) == "." && codec.LastParentEnd(dir) == 0 {
		return // The file is in the working directory.
	}
	v.Set(codec.ChangePaths(v, func(path string) string {
		if namesNoFile(path) || !codec.IsRelative(path) {
			return path
		}
		return shortened(codec.JoinPath(dir, path))
	}))
}

// shortened takes each ".." out of a path, unless it would then name another file.
func shortened(path string) string {
	start := path[:codec.LastParentEnd(path)]
	reached, err := os.Stat(start)
	spelt, _ := os.Stat(filepath.Clean(start))
	if err == nil && !os.SameFile(reached, spelt) {
		return path
	}
	return codec.CleanPath(path)
}

// hasDirectory reports whether a config file is somewhere, as a pipe or standard input is not.
func hasDirectory(file string) bool {
	info, err := os.Stat(file)
	isDescriptor := file == "/dev/stdin" || strings.HasPrefix(file, "/dev/fd/")
	return err == nil && info.Mode().IsRegular() && !isDescriptor
}

// checkPaths returns the first path of a field that is not what its option asks for, and why.
func checkPaths(e *entry) (culprit string, cause error) {
	var defaults []string // They need not exist, and a merged list has them among its items.
	if e.Has(tag.Merge) {
		defaults = defaultStrings(e.declared())
	}
	cause = e.Codec.Each(e.value(), func(v reflect.Value) error {
		culprit = v.String()
		if namesNoFile(culprit) || slices.Contains(defaults, culprit) {
			return nil
		}
		return checkPath(culprit, e.Tag.Text(tag.Path))
	})
	return culprit, cause
}

// checkPath holds a path to what is wanted of it: a file, a dir or, for "", nothing.
func checkPath(path, want string) error {
	if codec.StartsAtHome(path) {
		return errors.New("the home directory is not known")
	}
	if want == "" {
		return nil
	}

	info, err := os.Stat(path)
	switch {
	case err != nil: // This drops the path, which the message has already, unless it is a secret.
		return errors.Unwrap(err)
	case want == "dir" && !info.IsDir():
		return errors.New("want a directory, not a file")
	case want == "file" && info.IsDir():
		return errors.New("want a file, not a directory")
	}
	return nil
}

// warnOfUnknownHome warns of a default that is in use, and still starts with ~. Any other such path is refused.
func (r *Run) warnOfUnknownHome(used state.Used) {
	for i := range r.draft.entries {
		e := &r.draft.entries[i]
		// A config file that only a default names need not be there.
		if !e.HoldsPaths() || e.NamesFiles || e.refused() || !used.Has(e.Struct) {
			continue
		}
		if hasPathAtHome(e.declared(), valueOrDefault(e)) {
			r.job.Reporter.WarnOnce(e.Path()+" ~", "the home directory is not known, "+
				"so the ~ in the default for "+e.Label()+" is taken as a directory's name: give a whole path")
		}
	}
}

// hasPathAtHome reports whether v, a value of f, has a path in it that starts with ~.
func hasPathAtHome(f *model.Field, v reflect.Value) bool {
	if !f.Has(tag.Path) {
		return f.InAnyElement(v, hasPathAtHome)
	}
	isAtHome := func(path reflect.Value) bool { return codec.StartsAtHome(path.String()) }
	return slices.ContainsFunc(f.Codec.Values(v), isAtHome)
}
