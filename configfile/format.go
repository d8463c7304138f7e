package configfile

import (
	"errors"
	"fmt"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/flagbind/flagbind/internal/format"
	"github.com/flagbind/flagbind/internal/format/envfile"
	"github.com/flagbind/flagbind/internal/format/inifile"
	"github.com/flagbind/flagbind/internal/format/jsonfile"
	"github.com/flagbind/flagbind/internal/format/tomlfile"
	"github.com/flagbind/flagbind/internal/format/yamlfile"
	"github.com/flagbind/flagbind/internal/prose"
	"github.com/flagbind/flagbind/internal/tree"
)

// A fileFormat is a sort of file.
type fileFormat struct {
	name  string
	parse func(text string, options format.Options) (tree.Node, error)
	write func(top format.Section) string
}

func formatNamed(name string) (fileFormat, error) {
	switch strings.ToLower(name) {
	case "json":
		return fileFormat{"json", jsonfile.Parse, jsonfile.Write}, nil
	case "yaml", "yml":
		return fileFormat{"yaml", yamlfile.Parse, yamlfile.Write}, nil
	case "toml":
		return fileFormat{"toml", tomlfile.Parse, tomlfile.Write}, nil
	case "ini":
		return fileFormat{"ini", inifile.Parse, inifile.Write}, nil
	case "env":
		return fileFormat{"env", envfile.Parse, envfile.Write}, nil
	}
	names := []string{"json", "yaml", "toml", "ini", "env"}
	return fileFormat{}, fmt.Errorf("unknown format %s: want %s%s",
		prose.Quote(name), prose.List("or", names...), prose.Suggest(name, names, strconv.Quote))
}

// formatOf goes by a file's name and, if that does not tell, by the stated format.
func formatOf(path, stated string) (fileFormat, error) {
	name := strings.ToLower(filepath.Base(path))
	if ff, err := formatNamed(strings.TrimPrefix(filepath.Ext(name), ".")); err == nil {
		return ff, nil
	}
	switch {
	case isDotenvName(path):
		return formatNamed("env")
	case stated != "":
		return formatNamed(stated)
	case path == stdin:
		return fileFormat{}, errors.New("cannot tell the format of standard input, " +
			"since the program states none: give the name of a file")
	}
	return fileFormat{}, errors.New("cannot tell the format: " +
		"want a name that ends in .json, .yaml, .yml, .toml, .ini or .env")
}

func isDotenvName(path string) bool {
	return strings.HasPrefix(strings.ToLower(filepath.Base(path)), ".env.")
}
