package overlay

import (
	"github.com/flagbind/flagbind/internal/model"
	"github.com/flagbind/flagbind/internal/tag"
)

// This file gives their defaults to the nil sections that a decoder allocates, since it would make them zero.

// A Doubt is a field that a file has either set to zero or left out. The decoder does not show which.
type Doubt struct {
	Field      *model.Field
	HasDefault bool // it is taken to be left out
}

// addSections allocates those that the decoder is about to. It returns them, and the others that have defaults.
func (r *Result) addSections(t *target, fc *forecast) (added, absent []*model.Struct) {
	t.eachStruct(func(s *model.Struct) {
		switch {
		case find(s, t.value).IsValid(), !r.hasDefaults(s):
		case find(s.Parent, t.value).IsValid() && fc.allocates(s):
			field(find(s.Parent, t.value), s.Index).Set(r.copyOf(r.defaults[s]).Addr())
			added = append(added, s)
		default:
			absent = append(absent, s)
		}
	})
	return added, absent
}

// hasDefaults reports whether s, or a struct in it, has a default tag.
func (r *Result) hasDefaults(s *model.Struct) (found bool) {
	s.Each(func(inner *model.Struct) {
		r.EachFieldOf(inner, func(f *model.Field) { found = found || f.Has(tag.Default) })
	})
	return found
}

// dropIfPassedOver takes out a section that has been added, if the decoder has not read its keys after all.
func (r *Result) dropIfPassedOver(t *target, s *model.Struct, fc *forecast) {
	if fc.isSure(s.Parent) || !equal(find(s, t.value), r.defaults[s]) {
		return
	}
	isPassedOver := false
	r.EachFieldOf(s, func(f *model.Field) {
		isPassedOver = isPassedOver || fc.keys.Fields[f] != nil && !fc.writes(f, valueIn(f, t.value))
	})
	if isPassedOver {
		field(find(s.Parent, t.value), s.Index).SetZero()
	}
}

// completeIfAllocated gives a section that was not foreseen the defaults of the fields that are zero.
// A method that has made it from other keys may have meant those zeros, so then they stay.
func (r *Result) completeIfAllocated(t *target, s *model.Struct, fc *forecast) {
	section := find(s, t.value)
	if !section.IsValid() {
		return
	}
	hasOnlyOurKeys := fc.keys.Fields != nil && !fc.keys.HasUnknown
	keepsZeros := isBehindMethod(s.Parent) && !(section.IsZero() && hasOnlyOurKeys)
	isBlind := fc.keys.Fields == nil && !fc.hasTrial()

	r.EachFieldOf(s, func(f *model.Field) {
		v, def := field(section, int(f.Index)), r.Default(s, int(f.Index))
		if !f.Has(tag.Default) || def.IsZero() || !v.IsZero() || fc.keys.Fields[f] != nil {
			return
		}
		if !keepsZeros {
			v.Set(r.copyOf(def))
		}
		if keepsZeros || isBlind {
			r.Doubts = append(r.Doubts, Doubt{f, !keepsZeros})
		}
	})
}
