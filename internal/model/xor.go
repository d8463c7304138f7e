package model

import (
	"reflect"
	"slices"

	"github.com/flagbind/flagbind/internal/tag"
)

// XorGroups sorts fields into their xor groups. A struct type that is bound twice,
// as a primary and a replica may be, has its groups twice.
func XorGroups(fields []*Field) (groups [][]*Field) {
	type declaration struct {
		owner reflect.Type
		index int32
	}
	type groupID struct {
		name       string
		occurrence int // of the declarations in it
	}
	occurrences := map[declaration]int{}
	places := map[groupID]int{} // in groups

	for _, f := range fields {
		if !f.Has(tag.Xor) {
			continue
		}
		d := declaration{f.Struct.Type, f.Index}
		occurrences[d]++

		for _, name := range f.Tag.Items(tag.Xor) {
			id := groupID{name, occurrences[d]}
			at, exists := places[id]
			if !exists {
				at = len(groups)
				places[id] = at
				groups = append(groups, nil)
			}
			if !slices.Contains(groups[at], f) {
				groups[at] = append(groups[at], f)
			}
		}
	}
	return groups
}
