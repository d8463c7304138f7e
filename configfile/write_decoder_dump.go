package configfile

import (
	"reflect"
	"strings"

	"github.com/flagbind/flagbind/internal/dialect"
	"github.com/flagbind/flagbind/internal/format"
	"github.com/flagbind/flagbind/internal/model"
	"github.com/flagbind/flagbind/internal/overlay"
	"github.com/flagbind/flagbind/internal/prose"
	"github.com/flagbind/flagbind/internal/tag"
)

// A writtenField is one that a dump should give back.
type writtenField struct {
	structField
	value format.Value
}

// dump tries its file on the decoder, since a struct's own method may reset what a file leaves out.
func (w *decoderWriter) dump() string {
	members := w.members(w.program.Struct, "")
	differing, err := w.differences(w.text(members, ""))
	if differing != nil {
		for _, name := range differing {
			w.forced[name] = true
		}
		members = w.members(w.program.Struct, "")
		differing, err = w.differences(w.text(members, ""))
	}

	var notes []string
	if w.values.Unwritable != nil {
		notes = append(notes, "the dump leaves out what cannot be written so that the program's decoder "+
			"reads it back: "+strings.Join(w.values.Unwritable, ", "))
	}
	if differing != nil {
		notes = append(notes,
			"the dump does not load back to the same value of "+prose.List("and", differing...))
	}
	if err != nil { // Its text is left out, since it may quote any value.
		notes = append(notes, "the program's decoder refuses the dump as it is")
	}
	for _, note := range notes {
		w.warnOnce("%s", note)
	}
	return w.text(members, strings.Join(notes, "; "))
}

// differences returns the names of the fields that a dump would not give their present values.
func (w *decoderWriter) differences(text string) (names []string, _ error) {
	result, failure := w.overlay.Decode([]overlay.File{{Data: []byte(text)}}, commandOf(w.layout.chosen))
	if failure != nil {
		return nil, failure.Err
	}
	values := dialect.Encoder{Dialect: w.values.Dialect, Path: w.values.Path}
	for _, f := range w.written {
		loaded, _ := values.Field(f.StructField, result.Decoded(f.owner, f.Index[0]), f.name)
		if !isSame(loaded, f.value) {
			names = append(names, f.name)
		}
	}
	return names, nil
}

// noteLost names the flags that are set in a struct which the decoder passes over.
func (w *decoderWriter) noteLost(s *model.Struct) {
	s.Each(func(inner *model.Struct) {
		for i := 0; i < inner.Type.NumField() && w.layout.isDump; i++ {
			w.dumped(structField{inner.Type.Field(i), inner, ""}, dialect.Key{})
		}
	})
}

// dumped returns what a dump has for a field that is no section.
func (w *decoderWriter) dumped(f structField, key dialect.Key) []format.Value {
	declared := w.overlay.Field(f.owner, f.Index[0])
	info := w.flags[declared]
	switch {
	case declared == nil && !w.overlay.HasWritten(f.owner, f.Index[0]):
		return nil
	case declared == nil && isTaggedSecret(f.StructField):
		return []format.Value{dialect.LeftOut(key, dialect.SecretNote)}
	case declared == nil && key.IsInline:
		return w.values.Inline(f.StructField, w.overlay.Current(f.owner, f.Index[0]), f.name)
	case declared == nil && key.Name != "":
		return w.live(f, key, "", true)
	case declared == nil, info == nil, !w.layout.has(info):
		return nil
	case key.IsInline && !info.Secret:
		return w.values.Inline(f.StructField, w.overlay.Current(f.owner, f.Index[0]), f.name)
	case key.Name == "":
		if isGiven(info) && !info.Secret && declared.OmittedBy() == 0 {
			w.values.Unwritable = append(w.values.Unwritable, declared.Label())
		}
		return nil
	case info.Secret, !isGiven(info) && declared.DefaultHasPassword:
		return []format.Value{dialect.LeftOut(key, info.Origin.String()+"; "+dialect.SecretNote)}
	}
	return w.live(f, key, info.Origin.String(), isGiven(info) || w.forced[f.name])
}

// live returns a field with the value that it has now.
func (w *decoderWriter) live(f structField, key dialect.Key, help string, isOn bool) []format.Value {
	v := w.overlay.Current(f.owner, f.Index[0])
	member, ok := w.values.Field(f.StructField, v, f.name)
	switch {
	case !ok && !isOn:
		return nil
	case !ok:
		w.values.Unwritable = append(w.values.Unwritable, f.name)
		return []format.Value{dialect.LeftOut(key, dialect.UnwritableNote)}
	}
	w.written = append(w.written, writtenField{f, member})
	member.Help = help
	member.Off = !isOn
	return []format.Value{member}
}

func isTaggedSecret(sf reflect.StructField) bool {
	t, _ := tag.Parse(string(sf.Tag), sf.Name)
	return t.Has(tag.Secret)
}

// noteOnUnbound warns of the fields that the decoder has set and no variable can.
// It returns a comment that says so.
func (s *source) noteOnUnbound(chosen *model.Command) string {
	var paths []string
	for _, c := range chosen.Chain() {
		c.Struct.Each(func(inner *model.Struct) {
			for i := 0; i < inner.Type.NumField() && inner.Command == c; i++ {
				if s.overlay.HasWritten(inner, i) {
					paths = append(paths, inner.Path()+"."+inner.Type.Field(i).Name)
				}
			}
		})
	}
	if paths == nil {
		return ""
	}
	note := "the dump leaves out what only the program's decoder can set: " + strings.Join(paths, ", ")
	s.warnOnce("%s", note)
	return note
}
