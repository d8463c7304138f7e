package configfile

import (
	"encoding"
	"errors"
	"flag"
	"fmt"
	"reflect"
	"slices"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/flagbind/flagbind"
	"github.com/flagbind/flagbind/internal/codec"
	"github.com/flagbind/flagbind/internal/format"
	"github.com/flagbind/flagbind/internal/resolve"
	"github.com/flagbind/flagbind/internal/tag"
	"github.com/flagbind/flagbind/internal/tree"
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
	described.NoFlag = false // Its variable has no other place here.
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

// defaultOf returns a setting's default, if it has one that a file could repeat.
func (e *encoder) defaultOf(f *flagbind.FlagInfo) (format.Value, bool) {
	switch declared := fieldOf(f); {
	case f.Default == "" && !hasDefaultElements(f), f.Secret, !utf8.ValidString(f.Default):
		return format.Value{}, false
	case declared.DefaultHasPassword, declared.Preset != nil && declared.Preset.PrintsSecret:
		return format.Value{}, false
	case declared.Has(tag.Merge): // Repeating it would add it again.
		return format.Value{}, false
	case f.Nesting == nil && !codec.IsAny(f.Type) && !gathersUses(f): // As it was declared, such as 1MiB.
		return scalarOf(f, f.Default), true
	case declared.Codec.InPlace && (declared.Preset == nil || declared.Codec.Shared):
		// Making its default would call a Set method, which may have effects.
		return format.Value{Kind: tree.Text, Text: f.Default}, true
	default:
		return e.field(f, resolve.Default(declared)), true
	}
}

// hasDefaultElements reports whether a flag has a default of structs. One of zero structs has no text.
func hasDefaultElements(f *flagbind.FlagInfo) bool {
	return f.Fields != nil && fieldOf(f).Preset != nil
}

// example returns a setting's default, or else a value that it is likely to accept.
func (e *encoder) example(f *flagbind.FlagInfo) format.Value {
	if v, ok := e.defaultOf(f); ok {
		return v
	}
	mergesWithDefault := hasOption(f, tag.Merge) && (f.Default != "" || hasDefaultElements(f))
	switch {
	case f.Fields != nil && !f.Secret && !mergesWithDefault:
		return e.exampleOfElements(f)
	case mergesWithDefault && e.format == "ini" && fieldOf(f).Codec.Sep != "": // "" would drop the default.
		return format.Value{Kind: tree.Text, Text: " "}
	case f.Nesting != nil:
		return emptyOf(f)
	case f.Choices != nil:
		return scalarOf(f, f.Choices[0])
	case f.Min != "":
		return scalarOf(f, f.Min)
	case strings.HasPrefix(f.Max, "-"):
		return scalarOf(f, f.Max)
	}
	return scalarOf(f, zeroOf(f))
}

// emptyOf returns what stands for a value that is not shown.
func emptyOf(f *flagbind.FlagInfo) format.Value {
	switch f.Shape {
	case flagbind.ShapeList:
		return format.Value{Kind: tree.List, Uses: []string{""}}
	case flagbind.ShapeMap:
		return format.Value{Kind: tree.Table, Uses: []string{""}}
	}
	return format.Value{Kind: tree.Text}
}

// zeroOf returns the text of a zero value, which only its own methods know for a type of the program's.
// That type's parser may refuse it.
func zeroOf(f *flagbind.FlagInfo) string {
	return codec.OrZero(func() string {
		switch zero := reflect.New(f.Type).Interface().(type) {
		case *time.Time, *time.Duration:
		case encoding.TextMarshaler:
			text, _ := zero.MarshalText() // One with no text is written as none.
			return string(text)
		case flag.Value:
			return zero.String()
		case fmt.Stringer:
			if !f.Plain && f.Zero == "" && f.Type.Kind() != reflect.Slice {
				return zero.String()
			}
		}
		return f.Zero
	})
}

// exampleOfElements returns one struct, in as many lists and maps as f has around it.
func (e *encoder) exampleOfElements(f *flagbind.FlagInfo) format.Value {
	v := e.exampleTable(e.layoutOf(f))
	for i := len(f.Nesting) - 1; i >= 0; i-- {
		outer := format.Value{Kind: tree.List}
		if f.Nesting[i] == flagbind.ShapeMap {
			outer.Kind = tree.Table
			v.Key = exampleKey(fieldOf(f).Codec, i)
		}
		outer.Items = []format.Value{v}
		v = outer
	}
	return v
}

// exampleKey returns a key for the map at the given depth of c.
func exampleKey(c *codec.Codec, depth int) string {
	for ; depth > 0; depth-- {
		c = c.Item
	}
	switch {
	case c.Key.Choices != nil:
		return c.Key.Choices[0]
	case c.Key.Zero != "":
		return c.Key.Zero
	}
	return "example"
}

// exampleTable has all the fields of an element. Those that it needs, or that have a default, are on.
func (e *encoder) exampleTable(s *section) format.Value {
	table := format.Value{Kind: tree.Table, IsStruct: true}
	var on []string
	for _, f := range s.settings {
		excludes := func(name string) bool { return slices.Contains(f.Excludes, name) }
		excluded := slices.ContainsFunc(on, excludes)
		_, hasDefault := e.defaultOf(f.FlagInfo)
		harmless := hasDefault && f.Requires == nil && f.Excludes == nil

		member := e.example(f.FlagInfo)
		member.Key = f.key
		member.Help = helpOf(f.FlagInfo)
		member.Off = excluded || !f.Required && !harmless || isInOptionalStruct(f.FlagInfo)
		if !member.Off {
			on = append(on, f.Name)
		}
		table.Items = append(table.Items, member)
	}
	for _, inner := range s.sections {
		nested := e.exampleTable(inner)
		nested.Key = inner.key
		table.Items = append(table.Items, withOffAsOne(nested))
	}
	return table
}

// withOffAsOne turns a struct off as a whole if all its fields are, so that one mark turns it on.
func withOffAsOne(table format.Value) format.Value {
	table.Off = !slices.ContainsFunc(table.Items, func(member format.Value) bool { return !member.Off })
	for i := 0; i < len(table.Items) && table.Off; i++ {
		table.Items[i].Off = false
	}
	return table
}

func isInOptionalStruct(f *flagbind.FlagInfo) bool { return fieldOf(f).Struct.NilSection() != nil }
