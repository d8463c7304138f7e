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

// StartsAtHome reports whether a path is ~, or starts with ~/.
func StartsAtHome(path string) bool { return path == "~" || strings.HasPrefix(path, "~/") }

// ExpandHome puts home in place of a path's ~.
func ExpandHome(path, home string) string {
	if home == "" || !StartsAtHome(path) {
		return path
	}
	return filepath.Join(home, path[1:])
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
