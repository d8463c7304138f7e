package configfile

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"time"

	"github.com/flagbind/flagbind"
	"github.com/flagbind/flagbind/internal/codec"
	"github.com/flagbind/flagbind/internal/dialect"
	"github.com/flagbind/flagbind/internal/format"
	"github.com/flagbind/flagbind/internal/format/envfile"
	"github.com/flagbind/flagbind/internal/format/jsonfile"
	"github.com/flagbind/flagbind/internal/resolve"
	"github.com/flagbind/flagbind/internal/tag"
	"github.com/flagbind/flagbind/internal/tree"
)

// An encoder turns the values of fields into what a file of one format has for them.
type encoder struct {
	format   string
	isSample bool // structs show all their fields, with help, and paths start with ~ where they can

	layouts map[*flagbind.FlagInfo]*section // of the fields of elements

	onText func(c *codec.Codec, v reflect.Value, text string) // is told of each single value; may be nil
}

func newEncoder(format string) *encoder {
	return &encoder{format: format, layouts: map[*flagbind.FlagInfo]*section{}}
}

// field encodes v, a value of the field f.
func (e *encoder) field(f *flagbind.FlagInfo, v reflect.Value) format.Value {
	return e.value(f, fieldOf(f).Codec, codec.Copy(v))
}

func (e *encoder) value(f *flagbind.FlagInfo, c *codec.Codec, v reflect.Value) format.Value {
	switch {
	case c.Elem != nil && v.IsNil():
		return format.Value{Kind: tree.Null}
	case c.Elem != nil:
		return e.value(f, c.Elem, v.Elem())
	case c.Any:
		return anyValue(v)
	case c.Element != nil:
		return e.element(e.layoutOf(f), v)
	case c.Item != nil:
		return e.collection(f, c, v)
	case c.GathersUses(v.Type()) && v.Kind() == reflect.Slice && v.Type().Elem().Kind() == reflect.String:
		return gathered(c, v)
	}

	text := e.text(c, v)
	if hasOption(f, tag.Path) {
		text = e.path(text, c.Home)
	}
	return scalarOf(f, text)
}

func (e *encoder) text(c *codec.Codec, v reflect.Value) string {
	text := c.Format(v)
	if e.onText != nil {
		e.onText(c, v, text)
	}
	return text
}

// path returns a path as a file is to have it. A relative one would there be relative to that file.
func (e *encoder) path(path, home string) string {
	rest, isInHome := strings.CutPrefix(path, home+string(filepath.Separator))
	if e.isSample && isInHome && home != "" {
		return "~/" + filepath.ToSlash(rest)
	}
	dir, err := os.Getwd()
	if e.isSample || err != nil || path == "" || path == "-" || !codec.IsRelative(path) {
		return path
	}
	return codec.JoinPath(dir, path)
}

// gathered encodes a flag.Value that is a slice of strings as the uses that it is taken to have had.
func gathered(c *codec.Codec, v reflect.Value) format.Value {
	list := format.Value{Kind: tree.List, Text: c.Format(v)}
	for i := 0; i < v.Len(); i++ {
		list.Items = append(list.Items, format.Value{Kind: tree.Text, Text: v.Index(i).String()})
	}
	return list
}

func (e *encoder) collection(f *flagbind.FlagInfo, c *codec.Codec, v reflect.Value) format.Value {
	out := format.Value{Kind: tree.List}
	if c.Shape == codec.List {
		for i := 0; i < v.Len(); i++ {
			out.Items = append(out.Items, e.value(f, c.Item, v.Index(i)))
		}
	} else {
		out.Kind = tree.Table
		for it := v.MapRange(); it.Next(); {
			entry := e.value(f, c.Item, codec.Copy(it.Value()))
			entry.Key = e.text(c.Key, codec.Copy(it.Key()))
			out.Items = append(out.Items, entry)
		}
		format.SortByKey(out.Items)
	}
	return withUses(c, out)
}

// withUses adds to a list or a map its text, if it has one that is true to it.
func withUses(c *codec.Codec, v format.Value) format.Value {
	v.Uses = nil
	var uses []string
	for _, item := range v.Items {
		texts, ok := textsOf(c, item)
		if !ok || strings.Contains(item.Key, "=") {
			return v
		}
		for _, text := range texts {
			uses = append(uses, c.QuoteUse(item.Key, text))
		}
	}
	v.Uses = uses
	if c.Sep != "" || uses == nil {
		v.Uses = []string{strings.Join(uses, c.Sep)}
	}
	return v
}

// textsOf returns what stands for an item of c in text. In a map of lists, the key is repeated for each.
func textsOf(c *codec.Codec, item format.Value) (texts []string, ok bool) {
	switch {
	case item.Kind != tree.List && item.Kind != tree.Table:
		return []string{item.Text}, item.Kind != tree.Null
	case c.Shape == codec.List:
		return item.Uses, len(item.Uses) == 1
	case item.Kind == tree.Table || c.Item.Nested || item.Items == nil:
		return nil, false
	}
	for _, inner := range item.Items {
		texts = append(texts, inner.Text)
	}
	return texts, true
}

func (e *encoder) layoutOf(f *flagbind.FlagInfo) *section {
	if e.layouts[f] == nil {
		e.layouts[f] = layOutFields(f, layoutFor(e.format, e.isSample))
	}
	return e.layouts[f]
}

// element encodes those fields of the struct v that are in one of its sections.
func (e *encoder) element(s *section, v reflect.Value) format.Value {
	table := format.Value{Kind: tree.Table, IsStruct: true}
	for _, f := range s.settings {
		if member, shown := e.member(f, v); shown {
			table.Items = append(table.Items, member)
		}
	}
	for _, inner := range s.sections {
		if nested := e.element(inner, v); nested.Items != nil {
			nested.Key = inner.key
			table.Items = append(table.Items, withOffAsOne(nested))
		}
	}
	return table
}

// member encodes one field of an element. It is on only if the element would be another without it.
func (e *encoder) member(f setting, element reflect.Value) (member format.Value, shown bool) {
	declared := fieldOf(f.FlagInfo)
	v := declared.In(element)
	differs := v.IsValid() && !reflect.DeepEqual(v.Interface(), resolve.Default(declared).Interface())
	// An optional struct is there only if something in it is set.
	keepsStruct := v.IsValid() && declared.Struct.Optional && isWritableDefault(f.FlagInfo, v)

	switch {
	case f.Secret:
		member = emptyOf(f.FlagInfo)
		member.Off = true
		member.Help = dialect.SecretNote
		shown = differs
	case differs || keepsStruct || v.IsValid() && declared.Has(tag.Required) && f.Excludes == nil:
		member = e.field(f.FlagInfo, v)
		shown = true
	case e.isSample:
		member = e.example(f.FlagInfo)
		_, hasDefault := e.defaultOf(f.FlagInfo)
		member.Off = !hasDefault || f.Requires != nil || f.Excludes != nil || !v.IsValid()
	}
	if e.isSample {
		member.Help = helpOf(f.FlagInfo)
	}
	member.Key = f.key
	return member, shown || e.isSample
}

// isWritableDefault reports whether setting a field to its default would pass its checks.
func isWritableDefault(f *flagbind.FlagInfo, v reflect.Value) bool {
	isPlainZero := f.Plain && f.Choices == nil && f.Min == "" && f.Max == "" && f.Nesting == nil
	hasNoTies := f.Requires == nil && f.Excludes == nil
	return hasNoTies && (!v.IsZero() || isPlainZero && v.Kind() != reflect.Pointer)
}

// scalarOf types text as a file would write it for f.
func scalarOf(f *flagbind.FlagInfo, text string) format.Value {
	asText := format.Value{Kind: tree.Text, Text: text}
	if !f.Plain {
		return asText
	}
	v := codec.New(f.Type)
	c := codec.ForKind(f.Type)
	if c.Parse(v, text) != nil {
		return asText
	}
	switch plain := c.Format(v); {
	case v.Kind() == reflect.Bool:
		return format.Value{Kind: tree.Bool, Text: plain}
	case v.CanInt(), v.CanUint() && v.Uint() <= math.MaxInt64: // TOML has no larger integer.
		return format.Value{Kind: tree.Int, Text: plain}
	case v.CanFloat() && !strings.ContainsAny(plain, "IN"): // Not every format has Inf and NaN.
		return format.Value{Kind: tree.Float, Text: plain}
	}
	return asText
}

// anyValue encodes what an empty interface holds, by its kind.
func anyValue(v reflect.Value) (out format.Value) {
	for v.Kind() == reflect.Interface || v.Kind() == reflect.Pointer {
		v = v.Elem()
	}
	switch {
	case !v.IsValid():
		return format.Value{Kind: tree.Null}
	case v.Kind() == reflect.Slice:
		out.Kind = tree.List
		for i := 0; i < v.Len(); i++ {
			out.Items = append(out.Items, anyValue(v.Index(i)))
		}
		return out
	case v.Kind() == reflect.Map:
		out.Kind = tree.Table
		for it := v.MapRange(); it.Next(); {
			member := anyValue(it.Value())
			member.Key = fmt.Sprint(it.Key())
			out.Items = append(out.Items, member)
		}
		format.SortByKey(out.Items)
		return out
	}
	return anyScalar(v.Interface())
}

func anyScalar(x any) format.Value {
	switch x := x.(type) {
	case bool:
		return format.Value{Kind: tree.Bool, Text: fmt.Sprint(x)}
	case int, int64, uint64:
		return format.Value{Kind: tree.Int, Text: fmt.Sprint(x)}
	case time.Time:
		return format.Value{Kind: tree.Time, Text: x.Format(time.RFC3339Nano)}
	case float64:
		return format.Value{Kind: tree.Float, Text: format.FloatText(x, 64)}
	}
	return format.Value{Kind: tree.Text, Text: fmt.Sprint(x)}
}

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
