package configfile

import (
	"reflect"
	"strings"

	"github.com/flagbind/flagbind"
	"github.com/flagbind/flagbind/internal/codec"
	"github.com/flagbind/flagbind/internal/dialect"
	"github.com/flagbind/flagbind/internal/format"
	"github.com/flagbind/flagbind/internal/overlay"
	"github.com/flagbind/flagbind/internal/tag"
)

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
	t, _ := tag.Parse(string(f.Tag), f.Name)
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
