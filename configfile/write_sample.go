package configfile

import (
	"errors"
	"fmt"

	"github.com/flagbind/flagbind"
	"github.com/flagbind/flagbind/internal/format"
	"github.com/flagbind/flagbind/internal/tag"
)

// Sample returns a file for a program's users to start from, in the format json,
// yaml, toml, ini or env. Each setting is there with its default, and with its help
// where the format has comments. A secret's value and what is hidden are not.
//
// Loaded as it is, the file changes nothing: a setting has "# " before its lines or,
// in JSON, an underscore before its key. Taking that away turns the one setting on.
func Sample(root *flagbind.CommandInfo, format string) (string, error) {
	if root == nil {
		return "", errNoProgram
	}
	ff, err := formatNamed(format)
	if err != nil {
		return "", fmt.Errorf("configfile.Sample: %w", err)
	}
	root = rootOf(root)
	if w := newDecoderWriter(root, ff, nil); w != nil {
		return w.sample(), nil
	}
	e := newEncoder(ff.name)
	e.isSample = true

	s := layOutFile(root, layoutFor(ff.name, e.isSample))
	if ff.name == "env" && s.settings == nil {
		return "", fmt.Errorf("configfile.Sample: %w", errNoVariables)
	}
	return write(ff, root, s.filled(e.sampleSetting)), nil
}

var (
	errNoProgram   = errors.New("configfile: the description of the program is nil")
	errNoVariables = errors.New("the program reads no variables, so a .env file could set nothing")
)

func (e *encoder) sampleSetting(f *flagbind.FlagInfo) format.Setting {
	described := *f
	if e.format == "env" && f.Variables == nil { // The line itself names it.
		described.Env = ""
	}
	setting := format.Setting{Comments: []string{helpOf(&described)}, Value: e.example(f)}
	if e.format == "env" {
		setting.Comments = append(setting.Comments, helpOfFields(f)...)
		setting.Value = asVariable(f, setting.Value)
	}
	return setting
}

// helpOf returns a setting's help, less the default if its line shows that.
func helpOf(f *flagbind.FlagInfo) string {
	described := *f
	if !hasOption(f, tag.Merge) {
		described.Default = ""
	}
	if f.Nesting != nil { // What help says of giving it on a command line does not hold here.
		described.Separator = ","
		described.Fields = nil
	}
	return described.Detail()
}

// helpOfFields is for a format in which a struct is one line, with no room for help.
func helpOfFields(f *flagbind.FlagInfo) (comments []string) {
	for _, inner := range f.Fields {
		if !inner.Hidden {
			comments = append(comments, "  "+inner.Label()+"  "+inner.Detail())
			comments = append(comments, helpOfFields(inner)...)
		}
	}
	return comments
}
