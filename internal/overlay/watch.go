package overlay

import (
	"reflect"

	"github.com/flagbind/flagbind/internal/model"
	"github.com/flagbind/flagbind/internal/tag"
)

// This file tells which fields a file sets. A decoder does not say.

// A watch is what a field held before a file.
type watch struct {
	field  *model.Field
	before reflect.Value // a copy; invalid if there is only the length
	length int
}

// watch returns a watch for each field of a target.
//
// To copy a map that grows with each file would cost the square of their number. So a large one that
// a file has set already gets no copy, if our own reader can tell whether the next has its key.
// One with paths in it always does, since only the new ones are to be placed.
func (r *Result) watch(t *target, keys Keys) (watches []watch) {
	r.eachField(t, func(f *model.Field) {
		v := field(r.findOrDefault(f.Struct, t.value), int(f.Index))
		_, isSet := r.setBy[f]
		if isSet && keys.Fields != nil && isLarge(v) && !f.HoldsPaths() {
			watches = append(watches, watch{field: f, length: lengthOf(v)})
		} else {
			watches = append(watches, watch{field: f, before: r.copyOf(v)})
		}
	})
	return watches
}

func (w watch) hasChanged(v reflect.Value, keys Keys) bool {
	if !w.before.IsValid() {
		return keys.Fields[w.field] != nil || lengthOf(v) != w.length
	}
	return !equal(w.before, v)
}

func lengthOf(v reflect.Value) int {
	if v = reflect.Indirect(v); v.Kind() == reflect.Map || v.Kind() == reflect.Slice {
		return v.Len()
	}
	return 0
}

// isLarge reports whether a list or a map has many items, counting those of the lists and maps in it.
func isLarge(v reflect.Value) bool {
	const most = 100
	return countItems(v, most) > most
}

// countItems stops counting once it is past the limit.
func countItems(v reflect.Value, limit int) int {
	if v.Kind() == reflect.Interface {
		v = v.Elem()
	}
	count := lengthOf(v)
	if v.Kind() == reflect.Map {
		for it := v.MapRange(); count <= limit && it.Next(); {
			count += countItems(it.Value(), limit-count)
		}
	}
	return count
}

// countsIfUnchanged reports whether a file is taken to set a field to the value v that it has.
// Where that could only make the file wrong, it is not: such files are in use.
func countsIfUnchanged(f *model.Field, v reflect.Value) bool {
	isEmptyEnum := f.Codec.Choices != nil && v.IsZero()
	isUnset := v.IsZero() && !isScalar(v.Type()) // A zero time or address is written for one that is not set.
	return !isEmptyEnum && !isUnset && !f.Has(tag.NoFile)
}
