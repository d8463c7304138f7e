package configfile

import (
	"encoding/json"
	"reflect"
	"time"

	"github.com/flagbind/flagbind"
	"github.com/flagbind/flagbind/internal/model"
	"github.com/flagbind/flagbind/internal/overlay"
	"github.com/flagbind/flagbind/internal/tag"
)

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
		t, _ := tag.Parse(string(f.Tag), f.Name)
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
