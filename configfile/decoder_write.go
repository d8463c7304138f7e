package configfile

import (
	"encoding/json"
	"fmt"
	"reflect"
	"slices"
	"strings"
	"time"

	"github.com/flagbind/flagbind"
	"github.com/flagbind/flagbind/internal/codec"
	"github.com/flagbind/flagbind/internal/dialect"
	"github.com/flagbind/flagbind/internal/format"
	"github.com/flagbind/flagbind/internal/model"
	"github.com/flagbind/flagbind/internal/overlay"
	"github.com/flagbind/flagbind/internal/tag"
	"github.com/flagbind/flagbind/internal/tree"
)

// A decoderWriter writes a dump or a sample for the program's own decoder. It follows the Go
// structs as that does, and not the names of the flags.
type decoderWriter struct {
	*source
	values   *dialect.Encoder
	layout   layout
	program  *model.Command
	flags    map[*model.Field]*flagbind.FlagInfo // those of the commands that are written
	commands map[*model.Command]*flagbind.CommandInfo

	written []writtenField  // by the latest call of members
	omitted []structField   // those that it has not written, though a file can set them
	secrets []string        // those that it has left out, though they are set
	forced  map[string]bool // the fields that a dump must have though they are at their defaults
}

// A structField is a field of a Go struct, bound or not.
type structField struct {
	reflect.StructField
	owner *model.Struct
	key   dialect.Key
	name  string // its keys from the top, with dots
}

// label returns the field as a warning names it. Some have no key to go by, as an inline one has not.
func (f structField) label() string {
	if f.key.Name == "" {
		return strings.TrimPrefix(f.name+"."+f.Name, ".")
	}
	return f.name
}

// newDecoderWriter returns one for a dump of the chosen command or, if that is nil, for a sample.
// It returns nil unless the program has a decoder that shows how it reads the format.
func newDecoderWriter(
	root *flagbind.CommandInfo, ff fileFormat, chosen *flagbind.CommandInfo,
) *decoderWriter {
	s := decoderOf(root)
	if s == nil || ff.name == "env" || ff.name == "ini" {
		return nil
	}
	d := &dialect.Dialect{Format: ff.name, Write: ff.write, Unmarshal: s.Unmarshal}
	if !d.IsSpoken() {
		return nil
	}

	paths := encoder{isSample: chosen == nil}
	w := &decoderWriter{
		source:   s,
		values:   &dialect.Encoder{Dialect: d, IsSample: chosen == nil, ShowsZeros: chosen == nil},
		layout:   layout{isDump: chosen != nil, chosen: chosen},
		program:  commandOf(root),
		flags:    map[*model.Field]*flagbind.FlagInfo{},
		commands: map[*model.Command]*flagbind.CommandInfo{},
		forced:   map[string]bool{},
	}
	w.values.Path = func(path string) string { return paths.path(path, s.host.Home()) }
	w.addCommand(root)
	return w
}

func (w *decoderWriter) addCommand(c *flagbind.CommandInfo) {
	w.commands[commandOf(c)] = c
	for _, f := range c.Open().Flags {
		if fieldOf(f) != nil {
			w.flags[fieldOf(f)] = f
		}
	}
	for _, sub := range c.Commands {
		if w.layout.enters(sub) {
			w.addCommand(sub)
		}
	}
}

func (w *decoderWriter) text(members []format.Value, comment string) string {
	if w.refusesTurnedOff() {
		members = withoutOff(members)
	}
	top := format.Section{Comment: comment}
	for _, member := range members {
		setting := format.Setting{Comments: []string{member.Help}, Value: member, On: !member.Off}
		setting.Value.Help = ""
		setting.Value.Off = false
		top.Settings = append(top.Settings, setting)
	}
	return w.values.Write(top)
}

// refusesTurnedOff reports whether the decoder would refuse the underscore that turns a key off in JSON.
func (w *decoderWriter) refusesTurnedOff() bool {
	return w.values.Format == "json" && !w.values.AllowsUnknownKeys()
}

func withoutOff(members []format.Value) (on []format.Value) {
	for _, member := range members {
		if !member.Off {
			member.Items = withoutOff(member.Items)
			on = append(on, member)
		}
	}
	return on
}

// eachField visits the fields of s, and the commands that another library has put below it.
// It gives visit the struct that a field is, if that has fields with flags.
func (w *decoderWriter) eachField(s *model.Struct, name string, visit func(structField, *model.Struct)) {
	at := func(sf reflect.StructField, key dialect.Key, child *model.Struct) {
		f := structField{sf, s, key, strings.Trim(name+"."+key.Name, ".")}
		if child == nil || !child.IsCommand || w.commands[child.Command] != nil {
			visit(f, child)
		}
	}
	for i := 0; i < s.Type.NumField(); i++ {
		var child *model.Struct
		if j := slices.IndexFunc(s.Children, func(c *model.Struct) bool { return c.Index == i }); j >= 0 {
			child = s.Children[j]
		}
		at(s.Type.Field(i), w.values.KeyOf(s.Type.Field(i)), child)
	}
	if !s.IsTop() || s.Command == nil {
		return
	}
	for _, sub := range s.Command.Subs {
		if sub.Struct.Parent == nil {
			at(reflect.StructField{}, dialect.Key{Name: sub.Name()}, sub.Struct)
		}
	}
}

// members returns the table of a struct, whose keys from the top are name.
func (w *decoderWriter) members(s *model.Struct, name string) (members []format.Value) {
	if s == w.program.Struct {
		w.written = nil
		w.omitted = nil
		w.secrets = nil
	}
	w.eachField(s, name, func(f structField, child *model.Struct) {
		switch {
		case child != nil && f.key.IsInline:
			members = append(members, w.members(child, name)...)
		case child != nil && f.key.Name != "" && w.isOneValue(child, f):
			members = append(members, w.oneValue(child, f)...)
		case child != nil && f.key.Name != "":
			members = append(members, w.section(child, f)...)
		case child != nil:
			w.noteLost(child)
		case w.layout.isDump:
			members = append(members, w.dumped(f)...)
		default:
			members = append(members, w.sampled(f)...)
		}
	})
	return members
}

func (w *decoderWriter) isOneValue(s *model.Struct, f structField) bool {
	v, atStart := w.overlay.Section(s)
	if !w.layout.isDump {
		v = atStart
	}
	return !s.IsCommand && w.values.IsOneValue(f.StructField, v)
}

// oneValue is section for a struct that its own methods read and write as one value.
func (w *decoderWriter) oneValue(s *model.Struct, f structField) []format.Value {
	from := flagbind.Origin{Kind: flagbind.OriginDefault}
	isSet := w.forced[f.name] || s.Optional && !w.overlay.Current(s.Parent, s.Index).IsNil()
	hasPassword := false
	s.Each(func(inner *model.Struct) {
		w.overlay.EachFieldOf(inner, func(declared *model.Field) {
			if info := w.flags[declared]; isGiven(info) {
				from = info.Origin
				isSet = true
			}
			hasPassword = hasPassword || declared.DefaultHasPassword
		})
	})

	switch _, atStart := w.overlay.Section(s); {
	case s.Hidden && !(w.layout.isDump && isSet):
		w.omitted = append(w.omitted, f)
		return nil
	case hasPassword && !(w.layout.isDump && isSet):
		return []format.Value{dialect.LeftOut(f.key, dialect.SecretNote)}
	case !w.layout.isDump:
		return w.example(f, atStart, "")
	}
	return w.live(f, from.String(), isSet)
}

// section turns a section off as a whole if nothing in it is on, since its
// key alone may make the decoder allocate it, or wipe its defaults.
func (w *decoderWriter) section(s *model.Struct, f structField) []format.Value {
	isPointer := s.Parent != nil && f.Type.Kind() == reflect.Pointer && !s.IsCommand
	isNil := isPointer && w.overlay.Current(s.Parent, s.Index).IsNil()
	if w.layout.isDump && isNil && !s.Optional {
		return w.live(f, "set to nothing", true)
	}

	written, omitted := w.written, w.omitted
	table := format.Value{Kind: tree.Table, Key: f.key.Name, IsStruct: true, Items: w.members(s, f.name)}
	if s.IsCommand {
		table.Help = w.commands[s.Command].Usage
	}
	switch {
	case w.layout.isDump && s.Optional && isPointer && !isNil:
		return []format.Value{table}
	case isNil:
		w.written = written
		w.omitted = append(omitted, f)
	}
	if table.Items == nil {
		return nil
	}
	return []format.Value{withSectionOffAsOne(table)}
}

// withSectionOffAsOne is withOffAsOne, but a value that is not shown stays off inside.
func withSectionOffAsOne(table format.Value) format.Value {
	table = withOffAsOne(table)
	for i, member := range table.Items {
		if strings.HasSuffix(member.Help, dialect.SecretNote) || member.Help == dialect.UnwritableNote {
			table.Items[i].Off = true
		}
	}
	return table
}

func (s *source) warnOnce(format string, args ...any) { s.host.WarnOnce(fmt.Sprintf(format, args...)) }

func (w *decoderWriter) sample() string {
	members := w.members(w.program.Struct, "")
	if w.refusesTurnedOff() {
		w.warnOnce("the sample is empty: JSON has no comments, " +
			"and the program's decoder refuses unknown keys")
	}
	return w.text(members, "")
}

// sampled returns what a sample has for a field that is no section.
func (w *decoderWriter) sampled(f structField) []format.Value {
	declared := w.overlay.Field(f.owner, f.Index[0])
	info := w.flags[declared]
	t := model.TagOf(f.StructField)
	help := t.Text(tag.Usage)
	switch {
	case f.key.Name == "", f.owner.Skips(&f.StructField), declared == nil && (t.Has(tag.Hidden) || f.owner.Hidden):
		return nil
	case declared != nil && (info == nil || !w.layout.has(info)):
		return nil
	case declared != nil:
		help = helpOf(info)
	}
	if t.Has(tag.Secret) || declared != nil && (info.Secret || declared.DefaultHasPassword) {
		return []format.Value{dialect.LeftOut(f.key, strings.TrimPrefix(help+"; "+dialect.SecretNote, "; "))}
	}

	return w.example(f, exampleValue(w.overlay.Default(f.owner, f.Index[0]), info), help)
}

// example returns a field with the value v, turned off.
func (w *decoderWriter) example(f structField, v reflect.Value, help string) []format.Value {
	member, _ := w.values.Field(f.StructField, v, f.name)
	if member.Off {
		help = strings.TrimPrefix(help+"; no example can be given", "; ")
	}
	member.Help = help
	member.Off = true
	return []format.Value{member}
}

// exampleValue returns a default or, in place of a zero, a value that shows more. Info may be nil.
func exampleValue(def reflect.Value, info *flagbind.FlagInfo) reflect.Value {
	v := codec.Copy(def)
	switch typ := v.Type(); {
	case !v.IsZero():
	case info != nil && info.Nesting == nil && (info.Choices != nil || info.Min != ""):
		word := info.Min
		if info.Choices != nil {
			word = info.Choices[0]
		}
		if c := fieldOf(info).Codec; !c.InPlace && c.Parse(v, word) != nil {
			return def
		}
	case typ.Kind() == reflect.Pointer:
		v.Set(reflect.New(typ.Elem()))
	case typ.Kind() == reflect.Slice && typ.Elem().Kind() == reflect.Struct &&
		!overlay.ReadsItself(typ.Elem()):
		v.Set(reflect.MakeSlice(typ, 1, 1))
	}
	return v
}

// forDecoder returns the schema of a file for the program's own decoder, under the keys
// that it reads. It returns nil if there is no decoder, or if that shows nothing of its ways.
func (w *schemaWriter) forDecoder(root *flagbind.CommandInfo) *schema {
	for _, name := range []string{"json", "yaml", "toml"} {
		ff, _ := formatNamed(name)
		if d := newDecoderWriter(root, ff, nil); d != nil {
			d.layout.everyKey = true
			d.values.ShowsZeros = false
			return w.decoderTable(d, d.program.Struct)
		}
	}
	return nil
}

// decoderTable describes a struct. Other keys are allowed, since only the decoder knows them all.
func (w *schemaWriter) decoderTable(d *decoderWriter, in *model.Struct) *schema {
	s := &schema{Properties: map[string]*schema{}}
	if !overlay.ReadsItself(in.Type) { // Its method may take text as well.
		s.Type = []string{"object", "null"}
	}
	d.eachField(in, "", func(f structField, child *model.Struct) {
		switch {
		case child != nil && f.key.IsInline:
			for name, property := range w.decoderTable(d, child).Properties {
				s.Properties[name] = property
			}
		case f.key.Name == "":
		case child != nil:
			s.Properties[f.key.Name] = w.decoderTable(d, child)
		default:
			if property := w.decoderField(d, f); property != nil {
				s.Properties[f.key.Name] = property
			}
		}
	})
	return s
}

// decoderField describes a field that is no section. It returns nil for one that is not to be offered.
func (w *schemaWriter) decoderField(d *decoderWriter, f structField) *schema {
	info := d.flagAt(f)
	if info == nil {
		t := model.TagOf(f.StructField)
		if f.owner.Skips(&f.StructField) || t.Has(tag.Hidden|tag.Arg) || f.owner.Hidden {
			return nil
		}
		return &schema{Description: t.Text(tag.Usage)}
	}
	if !d.layout.has(info) {
		return nil
	}

	s := w.decoderValue(d, info, f.Type)
	s.Description = helpOf(info)
	s.WriteOnly = info.Secret
	s.Deprecated = info.Deprecated != ""
	if _, hasDefault := w.defaultOf(info); hasDefault && f.owner.Command != nil {
		if v, _ := d.values.Field(f.StructField, d.overlay.Default(f.owner, f.Index[0]), ""); !v.Off {
			s.Default = asJSON(v)
		}
	}
	return s
}

// decoderValue describes a type in a field. It leaves open whatever each decoder reads in its own way.
func (w *schemaWriter) decoderValue(d *decoderWriter, info *flagbind.FlagInfo, typ reflect.Type) *schema {
	s := &schema{}
	switch kind := typ.Kind(); {
	case overlay.ReadsItself(typ), typ == reflect.TypeOf(time.Second):
	case kind == reflect.Pointer:
		return w.decoderValue(d, info, typ.Elem())
	case kind == reflect.Struct && info.Fields != nil:
		for _, inner := range info.Fields {
			d.flags[fieldOf(inner)] = inner
		}
		return w.decoderTable(d, fieldOf(info).Element().Struct)
	case kind == reflect.Slice && info.Nesting != nil:
		s.Type = []string{"array"}
		s.Items = w.decoderValue(d, info, typ.Elem())
	case kind == reflect.Map && info.Nesting != nil:
		s.Type = []string{"object"}
		// It holds nothing that could fail.
		s.Additional, _ = json.Marshal(w.decoderValue(d, info, typ.Elem()))
	case info.Plain:
		s = scalarSchema(info)
	}
	s.allowNull()
	return s
}

// flagAt returns the description of a field of the config or of an element, or nil if it has no flag.
func (w *decoderWriter) flagAt(f structField) *flagbind.FlagInfo {
	if declared := w.overlay.Field(f.owner, f.Index[0]); declared != nil || f.owner.Command != nil {
		return w.flags[declared]
	}
	for declared, info := range w.flags {
		if declared.Struct == f.owner && int(declared.Index) == f.Index[0] {
			return info
		}
	}
	return nil
}
