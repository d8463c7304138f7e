package flagbind

import (
	"hash/maphash"
	"slices"
)

// A nameSet finds the flags of one command by name, before they are on a
// FlagSet. It is a hash table that keeps no keys, since the fields hold them:
// a map would be a tenth of all that Bind allocates.
type nameSet struct {
	seed  maphash.Seed
	slots []*field // never more than half full
	outer *nameSet // of the parent command
}

func newNameSet(flags []*field, outer *nameSet) *nameSet {
	count := len(flags)
	for _, f := range flags {
		if f.has(otherNames) {
			count += len(f.names(nil)) - 1
		}
	}
	return &nameSet{maphash.MakeSeed(), make([]*field, 2*count+1), outer}
}

// claim gives f a name, and returns the other flag that has it here or in an outer set, if any.
func (s *nameSet) claim(name string, f *field) *field {
	if other := s.outer.find(name); other != nil {
		return other
	}
	slot := s.slot(name, f)
	if *slot != nil {
		return *slot
	}
	*slot = f
	return nil
}

// find returns the flag with the given name, in s or in an outer set.
func (s *nameSet) find(name string) *field {
	for ; s != nil; s = s.outer {
		if f := *s.slot(name, nil); f != nil {
			return f
		}
	}
	return nil
}

// slot returns the place of a flag, other than skip, that has the given name,
// or else the empty place where that name belongs.
func (s *nameSet) slot(name string, skip *field) **field {
	i := int(uint32(maphash.String(s.seed, name)) % uint32(len(s.slots)))
	for f := s.slots[i]; f != nil && (f == skip || !f.answersTo(name)); f = s.slots[i] {
		if i++; i == len(s.slots) {
			i = 0
		}
	}
	return &s.slots[i]
}

// otherNames are the marks that give a flag more names than its own.
const otherNames = tagShort | tagAliases | optNegatable

func (f *field) answersTo(name string) bool {
	return f.name == name || f.has(otherNames) && slices.Contains(f.names(make([]string, 0, 4)), name)
}
