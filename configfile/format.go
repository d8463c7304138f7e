package configfile

import (
	"errors"
	"fmt"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/flagbind/flagbind/internal/prose"
)

// A format is a sort of file.
type format struct {
	name  string
	parse func(text string) (*node, error)
}

func formatNamed(name string) (format, error) {
	switch lower := strings.ToLower(name); lower {
	case "json":
		return format{lower, parseJSON}, nil
	case "yaml", "yml":
		return format{"yaml", parseYAML}, nil
	case "toml":
		return format{lower, parseTOML}, nil
	case "ini":
		return format{lower, parseINI}, nil
	case "env":
		return format{lower, parseDotenv}, nil
	}
	names := []string{"json", "yaml", "toml", "ini", "env"}
	return format{}, fmt.Errorf("unknown format %s: want %s%s", prose.Quote(name), prose.List("or", names...), prose.Suggest(name, names, strconv.Quote))
}

// formatOf goes by a file's name and, if that does not tell, by the stated format.
func formatOf(path, stated string) (format, error) {
	name := strings.ToLower(filepath.Base(path))
	if f, err := formatNamed(strings.TrimPrefix(filepath.Ext(name), ".")); err == nil {
		return f, nil
	}
	switch {
	case strings.HasPrefix(name, ".env."):
		return formatNamed("env")
	case stated != "":
		return formatNamed(stated)
	case path == "-":
		return format{}, errors.New("cannot tell the format of standard input, since the program states none: give the name of a file")
	}
	return format{}, errors.New("cannot tell the format: want a name that ends in .json, .yaml, .yml, .toml, .ini or .env")
}
