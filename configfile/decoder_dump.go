package configfile

import (
	"fmt"
	"reflect"
	"slices"
	"strings"
	"sync"

	"github.com/flagbind/flagbind/internal/dialect"
	"github.com/flagbind/flagbind/internal/format"
	"github.com/flagbind/flagbind/internal/model"
	"github.com/flagbind/flagbind/internal/overlay"
	"github.com/flagbind/flagbind/internal/prose"
	"github.com/flagbind/flagbind/internal/tag"
	"github.com/flagbind/flagbind/internal/tree"
)

// A writtenField is one that a dump should give back.
type writtenField struct {
	structField
	value  format.Value // Off if it cannot be written at all
	losses []dialect.Loss
}

// dump tries its file on the decoder, since a struct's own method may reset what a file leaves out.
func (w *decoderWriter) dump() string {
	members := w.members(w.program.Struct, "")
	loaded := w.loadBack(members)
	lost, differing := w.compare(loaded)
	if differing != nil { // Those that were off at their defaults are now forced.
		members = w.members(w.program.Struct, "")
		loaded = w.loadBack(members)
		lost, differing = w.compare(loaded)
	}
	if loaded != nil {
		differing = append(differing, w.compareOmitted(members, loaded)...)
	}

	var notes []string
	if lost != nil {
		notes = append(notes, "the dump leaves out what cannot be written so that the program's decoder "+
			"reads it back: "+strings.Join(lost, ", "))
	}
	if differing != nil {
		notes = append(notes, noteOnDiffering(differing))
	}
	if loaded == nil { // The decoder's error is left out, since it may quote any value.
		notes = append(notes, "the program's decoder refuses the dump as it is"+w.whyRefused(members, lost))
	}
	for _, note := range notes {
		w.warnOnce("%s", note)
	}
	return w.text(members, strings.Join(notes, "; "))
}

// loadBack returns what the decoder makes of a dump, or nil if it refuses that.
func (w *decoderWriter) loadBack(members []format.Value) *overlay.Result {
	l := loader{reader: reader{source: w.source}, chosen: w.layout.chosen}
	dump := overlay.File{Name: "dump." + w.values.Format, Data: []byte(w.text(members, ""))}
	dump.Keys = func() overlay.Keys { return l.keysIn(dump.Name, dump.Data) }
	result, _ := w.overlay.Decode([]overlay.File{dump}, commandOf(w.layout.chosen))
	return result
}

// compare returns the names of what a dump has left out, and of the fields that it would give other
// values. What comes back as it is, as the default of a method does, is no loss. Loaded may be nil.
func (w *decoderWriter) compare(loaded *overlay.Result) (lost, differing []string) {
	for _, f := range w.written {
		var regained []dialect.Loss
		if loaded != nil {
			v := loaded.Decoded(f.owner, f.Index[0])
			current := w.overlay.Current(f.owner, f.Index[0])
			if overlay.Alike(v, current) {
				continue
			}
			var again format.Value
			again, regained = w.encode(f.structField, v)
			switch {
			case !f.value.Off && !isSame(again, f.value):
				differing = append(differing, differingParts(again, f.value, f.label())...)
				w.forced[f.name] = true
			case f.losses == nil && !w.isAlike(f.structField, v, current): // Two values may have one text.
				differing = append(differing, f.label())
			}
		}

		for _, loss := range f.losses {
			isLoss := func(other dialect.Loss) bool {
				return other.Name == loss.Name && overlay.Alike(other.Value, loss.Value)
			}
			if !slices.ContainsFunc(regained, isLoss) {
				lost = append(lost, loss.Name)
			}
		}
	}
	return lost, differing
}

// compareOmitted returns the names of the fields that a dump does not have, and would give other values.
// It does not count what the program itself has stored in one, since that would do so again,
// nor what differs at each load, as the time of day does.
func (w *decoderWriter) compareOmitted(members []format.Value, loaded *overlay.Result) (differing []string) {
	loadAgain := sync.OnceValue(func() *overlay.Result { return w.loadBack(members) })
	for _, f := range w.omitted {
		index := f.Index[0]
		v := loaded.Decoded(f.owner, index)
		isSet := w.overlay.IsSet(f.owner, index) || !w.isAlike(f, v, w.overlay.Default(f.owner, index))
		if !isSet || w.isAlike(f, v, w.overlay.Current(f.owner, index)) {
			continue
		}
		if again := loadAgain(); again == nil || w.isAlike(f, v, again.Decoded(f.owner, index)) {
			differing = append(differing, f.label())
		}
	}
	return differing
}

// isAlike compares two values of a field, but for the parts that a dump is not meant to give back as they are.
func (w *decoderWriter) isAlike(f structField, a, b reflect.Value) bool {
	isChanged := func(sf reflect.StructField) bool { return model.TagOf(sf).Has(tag.Secret | tag.Path) }
	return isChanged(f.StructField) || overlay.AlikeBut(a, b, func(sf reflect.StructField) bool {
		return isChanged(sf) || w.values.KeyOf(sf) == dialect.Key{}
	})
}

// differingParts returns the names of the innermost fields in which two values differ, or else their own.
func differingParts(a, b format.Value, name string) (names []string) {
	isList := a.Kind == tree.List && len(a.Items) == len(b.Items)
	for i, item := range b.Items {
		switch other := a.Member(item.Key); {
		case item.Off:
		case isList && item.HoldsStruct() && !isSame(a.Items[i], item):
			names = append(names, differingParts(a.Items[i], item, fmt.Sprintf("%s[%d]", name, i))...)
		case b.IsStruct && !isSame(other, item):
			names = append(names, differingParts(other, item, name+"."+item.Key)...)
		}
	}
	if names == nil {
		return []string{name}
	}
	return names
}

// whyRefused returns the end of the warning for a dump that the decoder refuses.
func (w *decoderWriter) whyRefused(members []format.Value, lost []string) string {
	if names := w.culprits(members, members, ""); names != nil {
		return ", because of " + prose.List("and", names...)
	}
	if leftOut := append(w.secrets, lost...); leftOut != nil {
		return ", perhaps for want of " + prose.List("or", leftOut...)
	}
	return ""
}

// culprits returns the names of those of some members, of the dump top or of a struct in it, that the
// decoder refuses. It turns them off and on to see: one without which all is well, or else each that fails alone.
func (w *decoderWriter) culprits(top, members []format.Value, prefix string) (names []string) {
	original := slices.Clone(members)
	defer copy(members, original)
	isTaken := func(isOn func(i int) bool) bool {
		for i := range members {
			members[i].Off = original[i].Off || !isOn(i)
		}
		return w.loadBack(top) != nil
	}

	for at, member := range original {
		if !member.Off && isTaken(func(i int) bool { return i != at }) {
			copy(members, original)
			return w.culpritsIn(top, member, prefix)
		}
	}

	// If nothing is ever taken, the cause lies elsewhere. An empty file shows nothing, since no method sees it.
	isAnyTaken := prefix != "" && isTaken(func(int) bool { return false })
	for at, member := range original {
		switch {
		case member.Off:
		case isTaken(func(i int) bool { return i == at }):
			isAnyTaken = true
		default:
			names = append(names, w.culpritsIn(top, member, prefix)...)
		}
	}
	if !isAnyTaken {
		return nil
	}
	return names
}

// culpritsIn returns the names of the fields that a member is refused for, or else its own.
func (w *decoderWriter) culpritsIn(top []format.Value, member format.Value, prefix string) []string {
	if member.IsStruct {
		if names := w.culprits(top, member.Items, prefix+member.Key+"."); names != nil {
			return names
		}
	}
	return []string{prefix + member.Key}
}

// noteLost names the flags that are set in a struct which the decoder passes over.
func (w *decoderWriter) noteLost(s *model.Struct) {
	s.Each(func(inner *model.Struct) {
		for i := 0; i < inner.Type.NumField() && w.layout.isDump; i++ {
			w.dumped(structField{StructField: inner.Type.Field(i), owner: inner})
		}
	})
}

// dumped returns what a dump has for a field that is no section.
func (w *decoderWriter) dumped(f structField) []format.Value {
	declared := w.overlay.Field(f.owner, f.Index[0])
	info := w.flags[declared]
	switch {
	case declared == nil && (f.key == dialect.Key{} || !w.overlay.HasWritten(f.owner, f.Index[0])):
		if f.IsExported() {
			w.omitted = append(w.omitted, f)
		}
		return nil
	case declared == nil && model.TagOf(f.StructField).Has(tag.Secret):
		w.secrets = append(w.secrets, f.name)
		return []format.Value{dialect.LeftOut(f.key, dialect.SecretNote)}
	case declared == nil:
		return w.live(f, "", true)
	case info == nil, f.key.IsInline && info.Secret:
		return nil
	case !w.layout.has(info):
		if isWritten(info, w.layout.format) && !info.Secret {
			w.omitted = append(w.omitted, f)
		}
		return nil
	case f.key == dialect.Key{}:
		if isGiven(info) && !info.Secret && declared.OmittedBy() == 0 {
			loss := dialect.Loss{Name: declared.Label()}
			w.written = append(w.written, writtenField{f, format.Value{Off: true}, []dialect.Loss{loss}})
		}
		return nil
	case info.Secret, !isGiven(info) && declared.DefaultHasPassword:
		if isGiven(info) {
			w.secrets = append(w.secrets, f.name)
		}
		return []format.Value{dialect.LeftOut(f.key, info.Origin.String()+"; "+dialect.SecretNote)}
	}
	return w.live(f, info.Origin.String(), isGiven(info) || w.forced[f.name])
}

// live returns a field with the value that it has now: as one member or, if it is inline, as several.
func (w *decoderWriter) live(f structField, help string, isOn bool) []format.Value {
	member, losses := w.encode(f, w.overlay.Current(f.owner, f.Index[0]))
	if member.Off {
		losses[0].Name = f.label()
	}
	w.written = append(w.written, writtenField{f, member, losses})

	switch {
	case f.key.IsInline:
		return member.Items
	case member.Off && !isOn:
		return nil
	case !member.Off:
		member.Help = help
		member.Off = !isOn
	}
	return []format.Value{member}
}

// encode writes a value of a field. A struct that has not loaded back gets its zeros too, to override its defaults.
func (w *decoderWriter) encode(f structField, v reflect.Value) (format.Value, []dialect.Loss) {
	values := *w.values
	values.ShowsZeros = values.ShowsZeros || w.forced[f.name]
	return values.Field(f.StructField, v, f.name)
}

// notesOnUnbound tells of the fields that the decoder has set and no variable can, if there are any.
func (s *source) notesOnUnbound(chosen *model.Command) []string {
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
		return nil
	}
	return []string{"the dump leaves out what only the program's decoder can set: " + strings.Join(paths, ", ")}
}
