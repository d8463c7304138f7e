package configfile

import (
	"errors"
	"fmt"
	"slices"

	"github.com/flagbind/flagbind"
	"github.com/flagbind/flagbind/internal/format"
	"github.com/flagbind/flagbind/internal/tree"
)

// Sample returns a file for a program's users to start from, in the format json,
// yaml, toml, ini or env. Each setting is there with its default, and with its help
// where the format has comments. A secret's value and what is hidden are not.
//
// Loaded as it is, the file changes nothing: a setting has "# " before it or, in
// JSON, an underscore before its key. Taking that away turns the one setting on.
func Sample(root *flagbind.CommandInfo, format string) (string, error) {
	if root == nil {
		return "", errNoProgram
	}
	ff, err := formatNamed(format)
	if err != nil {
		return "", fmt.Errorf("configfile.Sample: %w", err)
	}
	root = rootOf(root)

	switch ff.name {
	case "env":
		top := sampleVariables(root)
		if top.Settings == nil {
			return "", fmt.Errorf("configfile.Sample: %w", errNoVariables)
		}
		return ff.write(top), nil
	case "ini":
		return ff.write(sampleSection(layOut(root, usualKey), exampleUse)), nil
	}
	return ff.write(sampleSection(layOut(root, usualKey), exampleOf)), nil
}

var (
	errNoProgram   = errors.New("configfile: the description of the program is nil")
	errNoVariables = errors.New("the program reads no variables, so a .env file could set nothing")
)

func sampleSection(s *section, example func(*flagbind.FlagInfo) tree.Node) format.Section {
	out := format.Section{Key: s.key, Comment: s.help}
	for _, f := range s.settings {
		setting := format.Setting{Key: f.key, Comments: helpOf(f.FlagInfo), Value: example(f.FlagInfo)}
		out.Settings = append(out.Settings, setting)
	}
	for _, inner := range s.sections {
		out.Sections = append(out.Sections, sampleSection(inner, example))
	}
	return out
}

// sampleVariables returns the variables of c and of the commands below it.
func sampleVariables(c *flagbind.CommandInfo) (out format.Section) {
	for _, f := range append(slices.Clip(c.Open().Args), c.Flags...) {
		if f.Env != "" && !f.Hidden {
			setting := format.Setting{Key: f.Env, Comments: helpOf(f), Value: exampleUse(f)}
			out.Settings = append(out.Settings, setting)
		}
	}
	for _, sub := range c.Commands {
		if !sub.Hidden {
			out.Settings = append(out.Settings, sampleVariables(sub).Settings...)
		}
	}
	return out
}

// helpOf returns a setting's help, and then that of each field of its elements.
func helpOf(f *flagbind.FlagInfo) []string { return append([]string{f.Detail()}, helpOfFields(f)...) }

func helpOfFields(f *flagbind.FlagInfo) (comments []string) {
	for _, inner := range f.Fields {
		if !inner.Hidden {
			comments = append(comments, "  "+inner.Label()+"  "+inner.Detail())
			comments = append(comments, helpOfFields(inner)...)
		}
	}
	return comments
}
