package flagbind

import (
	"strconv"
	"strings"

	"github.com/flagbind/flagbind/internal/codec"
	"github.com/flagbind/flagbind/internal/prose"
	"github.com/flagbind/flagbind/internal/tag"
)

// Label returns the left column of the flag's row in help, such as
// "-p, --port int", "--[no-]cache" or, for an argument, "<file>" or "[file...]".
// For one of a flag's Fields, it is such as "port=int".
func (f *FlagInfo) Label() string {
	name, value := f.labelParts()
	return name + value
}

// labelParts returns the label as its names, and what stands for the value.
func (f *FlagInfo) labelParts() (name, value string) {
	switch {
	case f.within != nil:
		return f.fieldLabel()
	case f.Arg:
		return f.argLabel(), ""
	case f.Placeholder == "" || f.Shape == ShapeSwitch || f.Shape == ShapeCounter:
		return f.dashedNames(), ""
	case f.Bare != nil:
		return f.dashedNames(), "[=" + f.Placeholder + "]"
	}
	return f.dashedNames(), " " + f.Placeholder
}

func (f *FlagInfo) argLabel() string {
	more := ""
	if f.Shape == ShapeList {
		more = "..."
	}
	if f.Required {
		return "<" + f.Placeholder + ">" + more
	}
	return "[" + f.Placeholder + more + "]"
}

func (f *FlagInfo) dashedNames() string {
	var names []string
	if f.Short != "" {
		names = append(names, "-"+f.Short)
	}
	switch {
	case f.Negatable && tag.IsShort(f.Name):
		names = append(names, "-"+f.Name, "--no-"+f.Name)
	case f.Negatable:
		names = append(names, "--[no-]"+f.Name)
	default:
		names = append(names, prose.Dashed(f.Name))
	}
	return strings.Join(append(names, dashAll(f.Aliases)...), ", ")
}

// fieldLabel is labelParts for a field of an element.
func (f *FlagInfo) fieldLabel() (key, value string) {
	key = f.usualKey()
	for outer := f.within; outer.within != nil; outer = outer.within {
		step := "[]."
		if outer.Shape == ShapeMap {
			step = ".<name>."
		}
		key = outer.usualKey() + step + key
	}
	switch {
	case f.Fields != nil:
		return key, ""
	case f.Shape == ShapeSwitch:
		return key + "=bool", ""
	case f.Shape == ShapeCounter:
		return key + "=int", ""
	}
	return key, "=" + f.Placeholder
}

func (f *FlagInfo) usualKey() string {
	if len(f.Keys) > 0 {
		return f.Keys[0]
	}
	return f.Name
}

// Detail returns the right column of the flag's row in help: its usage, then
// its choices, limits and default in parentheses, then its variable.
func (f *FlagInfo) Detail() string {
	detail := f.Usage
	if notes := f.notes(); notes != nil {
		detail += " (" + strings.Join(notes, "; ") + ")"
	}
	if f.Env != "" && f.Variables != nil {
		detail += " [$" + strings.Join(f.Variables, ", $") + "]"
	} else if f.Env != "" {
		detail += " [$" + f.Env + "]"
	}
	return strings.TrimSpace(detail)
}

// notes returns what help says of the flag in parentheses.
func (f *FlagInfo) notes() (notes []string) {
	note := func(text string) { notes = append(notes, text) }
	excluded := f.listOthers("or", f.Excludes)
	takesSeveral := f.Shape == ShapeList || f.Shape == ShapeMap

	required := "required"
	if f.field != nil && f.field.Struct.NilSection() != nil {
		required += " only with other " + f.field.Struct.NilSection().Label() + " settings"
	}
	if f.Required && excluded != "" {
		note(required + ", or else " + excluded)
	} else if f.Required && !f.Arg {
		note(required)
	}

	if f.Choices != nil {
		note(choicesNote(f.Choices, f.Shape))
	}
	if f.Min != "" || f.Max != "" {
		note(codec.DescribeBounds(f.Min, f.Max))
	}

	if f.within != nil && f.Fields != nil && f.Shape == ShapeList {
		note("a list, for config files")
	} else if f.Shape == ShapeCounter || takesSeveral && f.Separator == "" && !f.Arg {
		note("repeatable")
	}

	if f.field != nil && f.field.Has(tag.Merge) {
		note("adds to what is set elsewhere")
	}
	if f.Requires != nil {
		note("needs " + f.listOthers("and", f.Requires))
	}
	if !f.Required && excluded != "" {
		note("not with " + excluded)
	}
	if f.Bare != nil && *f.Bare != "" && f.within == nil {
		note(quoteIfOdd(*f.Bare) + " if given alone")
	}
	if f.editedDefault != nil && *f.editedDefault != "" {
		note("default " + *f.editedDefault)
	} else if f.editedDefault == nil && f.Default != "" {
		note("default " + quoteIfOdd(f.Default))
	}
	return notes
}

func choicesNote(choices []string, shape Shape) string {
	if shape == ShapeList || shape == ShapeMap {
		return "any of " + strings.Join(choices, ", ")
	}
	return "one of " + strings.Join(choices, ", ")
}

// listOthers lists flags beside f. The fields of an element have no dashes.
func (f *FlagInfo) listOthers(conjunction string, names []string) string {
	if f.within == nil {
		names = dashAll(names)
	}
	return prose.List(conjunction, names...)
}

// Label returns the left column of the command's row in help: its names.
func (c *CommandInfo) Label() string {
	return strings.Join(append([]string{c.Name}, c.Aliases...), ", ")
}

// Detail returns the right column of the command's row in help.
func (c *CommandInfo) Detail() string {
	if c.Default {
		return strings.TrimSpace(c.Usage + " (default)")
	}
	return c.Usage
}

func dashAll(names []string) (dashed []string) {
	for _, name := range names {
		dashed = append(dashed, prose.Dashed(name))
	}
	return dashed
}

// quoteIfOdd quotes text whose ends or contents would be unclear without.
func quoteIfOdd(text string) string {
	if strings.ContainsAny(text, " ;()") || !strconv.CanBackquote(text) || strings.TrimSpace(text) != text {
		return strconv.Quote(text)
	}
	return text
}
