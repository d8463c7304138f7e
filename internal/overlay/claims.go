package overlay

import (
	"maps"
	"reflect"

	"github.com/flagbind/flagbind/internal/codec"
	"github.com/flagbind/flagbind/internal/model"
)

// A field that is not bound may still have flags: from Define, from another Binding or by hand.
// This file finds their variables in the config, so that a file is written around those that were given.

// OtherFlags is what is known of the flags that are no fields of this Binding.
type OtherFlags struct {
	Variables []Variable
	Opaque    []string // the flags that were given and do not show what they set, as a flag.Func does not
}

// A Variable is where a flag keeps its value. The Value is addressable, or else it is a map.
type Variable struct {
	Flag  string
	Value reflect.Value
	Given bool
	// IsShared says that the flag reaches several settings, and need not have set them all.
	IsShared bool
}

// A claim is what flags have to do with a part of the config.
type claim struct {
	strength strength
	flags    []string
	isInside bool // it is on something in that part, and not on the whole
}

type strength int

const (
	unclaimed strength = iota
	notGiven
	maybeGiven // it has changed since Bind, and an opaque flag was given
	given
)

func stronger(a, b claim) claim {
	if b.strength > a.strength {
		return b
	}
	return a
}

// A place identifies a variable. It has no type, since a flag.Value is often the variable under another type.
type place struct {
	address uintptr
	kind    reflect.Kind
	size    uintptr
}

// placeOf returns that of an addressable value, or else of a map's entries.
func placeOf(v reflect.Value) place {
	if !v.CanAddr() {
		return place{address: v.Pointer(), kind: reflect.Map}
	}
	return place{v.UnsafeAddr(), v.Kind(), v.Type().Size()}
}

// claims are those of one load.
type claims map[place]claim

// on returns the claim on an addressable part of the config.
func (cs claims) on(v reflect.Value) claim {
	c := cs[placeOf(v)]
	if v.Kind() == reflect.Map && !v.IsNil() {
		return stronger(c, cs[place{address: v.Pointer(), kind: reflect.Map}])
	}
	return c
}

// findClaims finds those of some flags on the fields that are not bound.
func (r *Result) findClaims(flags OtherFlags) {
	r.claims = maps.Clone(r.suspects)
	search := changeSearch{Result: r, shared: claims{}, entered: map[pointer]bool{}}
	for _, v := range flags.Variables {
		c := claim{strength: notGiven, flags: []string{v.Flag}}
		if v.Given {
			c.strength = given
		}
		if v.Given && v.IsShared {
			search.shared[placeOf(v.Value)] = c
		} else {
			r.claims[placeOf(v.Value)] = stronger(r.claims[placeOf(v.Value)], c)
		}
	}
	var opaque claim
	if flags.Opaque != nil {
		opaque = claim{strength: maybeGiven, flags: flags.Opaque}
	}

	entered := map[pointer]claim{}
	r.eachUnbound(func(at slot) {
		live := r.Current(at.owner, at.index)
		isFirstLoad := !r.isLoaded[at]
		r.isLoaded[at] = true
		if isFirstLoad && (flags.Opaque != nil || len(search.shared) > 0) {
			search.in(live, r.Default(at.owner, at.index), opaque)
		}
		if len(r.claims) == 0 {
			return
		}
		c := r.spread(live, entered)
		r.hasGivenFlag[at] = c.strength == given
		if isFirstLoad && c.strength != unclaimed {
			r.renewDefault(at)
		}
	})
}

// A changeSearch is for the flags that do not show just what they set. It goes by what has changed since Bind.
type changeSearch struct {
	*Result
	shared  claims // on the variables that are shared
	entered map[pointer]bool
}

// in puts the claim c on what has changed in live, unless that is another flag's.
func (s changeSearch) in(live, atBind reflect.Value, c claim) {
	c = stronger(c, s.shared.on(live))
	switch {
	case s.claims.on(live).strength != unclaimed, equal(live, atBind):
	case live.Kind() == reflect.Struct && HasVisibleFields(live.Type()):
		for _, sf := range visibleFields(live.Type()) {
			s.in(field(live, sf.Index[0]), field(atBind, sf.Index[0]), c)
		}
	case live.Kind() == reflect.Pointer && s.leadsToData(live) && !atBind.IsNil():
		if at := (pointer{live.Pointer(), live.Type()}); !s.entered[at] {
			s.entered[at] = true
			s.in(live.Elem(), atBind.Elem(), c)
		}
	case c.strength != unclaimed:
		s.claims[placeOf(live)] = c
		s.suspects[placeOf(live)] = c
	}
}

// spread gives each part of v the strongest claim on anything in it, and returns that on v.
// Entered has the pointers and maps so far, since they may lead in a circle.
func (r *Result) spread(v reflect.Value, entered map[pointer]claim) claim {
	found := r.claims.on(v)
	if found.strength != unclaimed {
		return found
	}

	if v.Kind() != reflect.Pointer && v.Kind() != reflect.Map {
		found = r.spreadInParts(v, entered)
	} else {
		at := pointer{v.Pointer(), v.Type()}
		if _, isEntered := entered[at]; !isEntered {
			entered[at] = claim{}
			entered[at] = r.spreadInParts(v, entered)
		}
		found = entered[at]
	}

	if found.strength != unclaimed {
		found.isInside = true
		r.claims[placeOf(v)] = found
	}
	return found
}

func (r *Result) spreadInParts(v reflect.Value, entered map[pointer]claim) (found claim) {
	for _, part := range r.partsOf(v) {
		found = stronger(found, r.spread(part, entered))
	}
	return found
}

// partsOf returns the values in v that a decoder can reach. They are addressable.
func (o *Overlay) partsOf(v reflect.Value) (parts []reflect.Value) {
	switch kind := v.Kind(); {
	case kind == reflect.Struct:
		for _, sf := range visibleFields(v.Type()) {
			parts = append(parts, field(v, sf.Index[0]))
		}
	case kind == reflect.Pointer && o.leadsToData(v):
		parts = append(parts, v.Elem())
	case kind == reflect.Interface && !v.IsNil():
		parts = append(parts, codec.Copy(v.Elem()))
	case kind == reflect.Array, kind == reflect.Slice:
		for i := 0; i < v.Len(); i++ {
			parts = append(parts, v.Index(i))
		}
	case kind == reflect.Map:
		for it := v.MapRange(); it.Next(); {
			parts = append(parts, codec.Copy(it.Value()))
		}
	}
	return parts
}

// leadsToData reports whether a pointer leads to something that the decoder gets a copy of.
func (o *Overlay) leadsToData(p reflect.Value) bool {
	return !p.IsNil() && !copier{bound: o.bound}.isHandle(p.Type().Elem())
}

// renewDefault lets the decoder start from what a field holds now, but for the flags that were given.
// Its flags may have been defined after Bind, and have stored their defaults only then.
func (r *Result) renewDefault(at slot) {
	renewed := r.Default(at.owner, at.index)
	r.eachFreePart(r.Current(at.owner, at.index), renewed, "", func(live, def reflect.Value, _ string) {
		def.Set(r.copyOf(live))
	})
	r.eachCopyOf(at.owner, func(v reflect.Value) { field(v, at.index).Set(r.copyOf(renewed)) })
}

// eachCopyOf visits the defaults of s, and the same struct in the defaults of each one around it.
func (o *Overlay) eachCopyOf(s *model.Struct, visit func(reflect.Value)) {
	visit(o.defaults[s])
	if s.Parent == nil {
		return
	}
	o.eachCopyOf(s.Parent, func(outer reflect.Value) {
		if v := reflect.Indirect(field(outer, s.Index)); v.IsValid() {
			visit(v)
		}
	})
}

// eachFreePart visits the largest parts of live that may be replaced, each with the same part of other.
// It leaves out the variables of given flags, and goes through each pointer that leads to a flag's variable.
func (r *Result) eachFreePart(
	live, other reflect.Value, path string, visit func(live, other reflect.Value, path string),
) {
	switch c, kind := r.claims.on(live), live.Kind(); {
	case c.strength == given && !c.isInside:
	case !c.isInside:
		visit(live, other, path)
	case kind == reflect.Struct:
		for i := 0; i < live.NumField(); i++ {
			if sf := live.Type().Field(i); !codec.IsFromSync(sf.Type) {
				r.eachFreePart(field(live, i), field(other, i), path+"."+sf.Name, visit)
			}
		}
	case kind == reflect.Pointer && (!other.IsNil() || c.strength == given):
		if other.IsNil() {
			other.Set(reflect.New(other.Type().Elem()))
		}
		r.eachFreePart(live.Elem(), other.Elem(), path, visit)
	case kind == reflect.Interface && holdSamePointerType(live, other):
		r.eachFreePart(live.Elem().Elem(), other.Elem().Elem(), path, visit)
	default:
		visit(live, other, path)
	}
}

func holdSamePointerType(a, b reflect.Value) bool {
	return a.Elem().Kind() == reflect.Pointer && !b.IsNil() && a.Elem().Type() == b.Elem().Type() &&
		!b.Elem().IsNil()
}
