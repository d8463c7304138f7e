package configfile

import (
	"strings"

	"github.com/flagbind/flagbind"
	"github.com/flagbind/flagbind/internal/codec"
	"github.com/flagbind/flagbind/internal/format"
	"github.com/flagbind/flagbind/internal/format/envfile"
	"github.com/flagbind/flagbind/internal/format/jsonfile"
	"github.com/flagbind/flagbind/internal/tree"
)

// filled returns a section with what to write for each of its settings.
func (s *section) filled(fill func(*flagbind.FlagInfo) format.Setting) format.Section {
	out := format.Section{Key: s.key, Comment: s.help}
	for _, f := range s.settings {
		setting := fill(f.FlagInfo)
		setting.Value.Key = f.key
		out.Settings = append(out.Settings, setting)
	}
	for _, inner := range s.sections {
		out.Sections = append(out.Sections, inner.filled(fill))
	}
	return out
}

// write returns the text of a file for the program root.
func write(ff fileFormat, root *flagbind.CommandInfo, top format.Section) string {
	program := commandOf(root)
	if s := decoderOf(root); s != nil && ff.name != "env" {
		top.Comment = "These are the settings that have flags. " +
			"The program has a decoder of its own, which may read more, or spell them otherwise."
		s.warnOnce("the program's decoder does not show how it reads %s, so this file may not load back",
			ff.name)
	}
	if program != nil && program.Expands {
		top = withDollarsDoubled(top, ff)
	}
	return ff.write(top)
}

// withDollarsDoubled keeps Expand from taking any text for a reference. The double quotes of
// INI and .env have an escape for a dollar, which is right with or without Expand.
func withDollarsDoubled(s format.Section, ff fileFormat) format.Section {
	double := func(text string) string {
		if ff.name == "ini" || ff.name == "env" && !envfile.NeedsSingleQuotes(text) {
			return text
		}
		// A shell would keep both.
		if ff.name == "env" && !strings.Contains(text, "${") && !strings.Contains(text, "$$") {
			return text
		}
		return strings.ReplaceAll(text, "$", "$$")
	}
	out := format.Section{Key: s.Key, Comment: s.Comment}
	for _, setting := range s.Settings {
		setting.Value = setting.Value.WithText(double)
		out.Settings = append(out.Settings, setting)
	}
	for _, inner := range s.Sections {
		out.Sections = append(out.Sections, withDollarsDoubled(inner, ff))
	}
	return out
}

// asVariable returns a value as the text of a variable: as on a command line where that is
// plain, and else as JSON.
func asVariable(f *flagbind.FlagInfo, v format.Value) format.Value {
	c := fieldOf(f).Codec
	isOneUse := len(v.Uses) == 1 && len(f.Nesting) == 1 && !codec.IsAny(f.Type) // Only JSON has its types.
	switch {
	case f.Nesting == nil, v.Kind == tree.Text:
		return format.Value{Kind: tree.Text, Text: v.Text}
	case isOneUse && (c.Sep != "" && isPlainText(v) || c.Sep == "" && c.Whole):
		return format.Value{Kind: tree.Text, Text: v.Uses[0]}
	}
	return format.Value{Kind: tree.Text, Text: jsonfile.Value(v)}
}

// isPlainText reports whether a list or a map has items, and none that its text could be misread for.
func isPlainText(v format.Value) bool {
	text := v.Uses[0]
	return text != "" && !strings.ContainsAny(text, `[{"$`) && text == strings.TrimSpace(text) &&
		(v.Kind == tree.List || strings.Count(text, "=") == len(v.Items))
}
