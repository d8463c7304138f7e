package resolve

import (
	"github.com/flagbind/flagbind/internal/model"
	"github.com/flagbind/flagbind/internal/state"
)

// Restart returns the fields that match to their defaults, in c and below it,
// and the pointers that only they or a chosen command had allocated to nil.
func Restart(in *state.Instance, c *model.Command, match func(*state.Field) bool) {
	used := state.Used{}
	c.EachField(func(declared *model.Field) {
		if f := in.Field(declared); f.Given && !match(f) {
			used.Add(f.Struct)
		}
	})
	c.Each(func(c *model.Command) { prune(in, c, used) })

	c.EachField(func(declared *model.Field) {
		f := in.Field(declared)
		f.Rejected = nil
		if f.Given && match(f) {
			reset(f)
		}
	})
}

// RestartField is Restart for one field.
func RestartField(f *state.Field) {
	Restart(f.Instance, f.Struct.Command, func(other *state.Field) bool { return other == f })
}

// prune returns to nil the pointers to the structs of c that are not in use, and
// gives defaults to the stand-ins that take their place.
func prune(in *state.Instance, c *model.Command, used state.Used) {
	tops := in.Prune(c.Struct, used)
	if tops == nil {
		return
	}
	renewed := map[*model.Struct]bool{}
	for _, top := range tops {
		top.Each(func(s *model.Struct) { renewed[s] = true })
	}
	c.EachField(func(f *model.Field) {
		if renewed[f.Struct] {
			reset(in.Field(f))
		}
	})
}
