package state

import (
	"errors"
	"reflect"

	"github.com/flagbind/flagbind/internal/model"
	"github.com/flagbind/flagbind/internal/origin"
)

// OriginAt returns the origin of what the pointer p points to: a field of root or
// of a command below it, or a field of one of their elements. Otherwise it is zero.
func (in *Instance) OriginAt(root *model.Command, p reflect.Value) (found origin.Origin) {
	root.EachField(func(declared *model.Field) {
		f := in.Field(declared)
		if pointsTo(p, f.Value()) {
			found = f.Origin()
		} else if pointsIntoElement(p, declared, f.Value()) {
			found = originInElement(f, p.Interface())
		}
	})
	return found
}

func pointsTo(p, v reflect.Value) bool {
	return v.Addr().Pointer() == p.Pointer() && v.Type() == p.Type().Elem()
}

var errFound = errors.New("found")

// pointsIntoElement reports whether p points to a field of an element in v, a value of f's type.
func pointsIntoElement(p reflect.Value, f *model.Field, v reflect.Value) bool {
	e := f.Element()
	if e == nil {
		return false
	}
	err := f.Codec.Each(v, func(element reflect.Value) error {
		for _, inner := range e.Fields {
			value := inner.In(element)
			if value.IsValid() && (pointsTo(p, value) || pointsIntoElement(p, inner, value)) {
				return errFound
			}
		}
		return nil
	})
	return err == errFound
}

func originInElement(f *Field, address any) origin.Origin {
	found := f.Origin()
	if f.Parts == nil || !f.Parts.Resolved {
		return found
	}
	for _, element := range f.Parts.Lines {
		for _, set := range element {
			if set.Field == address && set.From != nil {
				return *set.From
			}
			if set.Field == address {
				found.Line = set.Line
				return found
			}
		}
	}
	return origin.Origin{Kind: origin.Default}
}
