package codec

import (
	"path/filepath"
	"reflect"
	"strings"
)

// Path returns the codec of a string that names a file or a directory, in which ~/ is the home
// directory. Help calls it name. If there is no home, the text stays as it is.
func Path(name, home string) *Codec {
	c := stringCodec
	c.Name = name
	c.Home = home
	c.Parse = func(dst reflect.Value, text string) error {
		dst.SetString(ExpandHome(text, home))
		return nil
	}
	return &c
}

// StartsAtHome reports whether a path is ~, or starts with that and a separator.
func StartsAtHome(path string) bool {
	return path == "~" || strings.HasPrefix(filepath.ToSlash(path), "~/")
}

// IsRelative reports whether a path is one below some directory. That is not so if it starts
// at home, at a root or on a drive, or is an address such as unix:///run/a.sock.
func IsRelative(path string) bool {
	isRooted := strings.HasPrefix(filepath.ToSlash(path), "/") || filepath.VolumeName(path) != ""
	return !isRooted && !StartsAtHome(path) && !hasScheme(path)
}

func hasScheme(path string) bool {
	scheme, _, found := strings.Cut(path, ":/")
	return found && scheme != "" && strings.Trim(scheme, "abcdefghijklmnopqrstuvwxyz0123456789+") == ""
}

// JoinPath is filepath.Join, but keeps what tools read a meaning into: a final
// separator, and "..", which leads elsewhere after a link.
func JoinPath(dir, path string) string {
	const separator = string(filepath.Separator)
	if LastParentEnd(dir) > 0 || LastParentEnd(path) > 0 {
		isSeparator := func(r rune) bool { return r == '/' || r == filepath.Separator }
		return strings.TrimRightFunc(dir, isSeparator) + separator + strings.TrimLeftFunc(path, isSeparator)
	}
	return CleanPath(dir + separator + path)
}

// CleanPath is filepath.Clean, but keeps a final separator, and a "./" where no other
// separator would be left. A shell looks for a bare name on its PATH.
func CleanPath(path string) string {
	const separator = string(filepath.Separator)
	clean := filepath.Clean(path)
	switch {
	case strings.HasSuffix(filepath.ToSlash(path), "/"):
		return strings.TrimSuffix(clean, separator) + separator
	case !strings.Contains(clean, separator) && strings.Trim(clean, ".") != "":
		return "." + separator + clean
	}
	return clean
}

// LastParentEnd returns where the last ".." in a path ends, or 0 if it has none.
func LastParentEnd(path string) int {
	at := strings.LastIndex("/"+filepath.ToSlash(path)+"/", "/../")
	if at < 0 {
		return 0
	}
	return at + len("..")
}

// ExpandHome puts home in place of a path's ~.
func ExpandHome(path, home string) string {
	if home == "" || !StartsAtHome(path) {
		return path
	}
	if path == "~" {
		return filepath.Clean(home)
	}
	return JoinPath(home, path[len("~/"):])
}

// ChangePaths returns v, which is a string, a list of them or a pointer to either,
// with each string changed. V itself stays as it is.
func ChangePaths(v reflect.Value, change func(path string) string) reflect.Value {
	changed := clone(v)
	switch {
	case v.Kind() == reflect.String:
		changed.SetString(change(v.String()))
	case v.IsNil():
	case v.Kind() == reflect.Pointer:
		changed.Set(ChangePaths(v.Elem(), change).Addr())
	default:
		for i := 0; i < v.Len(); i++ {
			changed.Index(i).Set(ChangePaths(v.Index(i), change))
		}
	}
	return changed
}
