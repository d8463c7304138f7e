package resolve

import (
	"reflect"
	"strings"

	"github.com/flagbind/flagbind/internal/codec"
	"github.com/flagbind/flagbind/internal/model"
	"github.com/flagbind/flagbind/internal/state"
	"github.com/flagbind/flagbind/internal/tag"
)

// mergePart is merge for an item or an entry, which a variable of its own may set.
func (m *merger) mergePart(c *codec.Codec, dst reflect.Value, stack []*layer, p *place) []error {
	stack, errs := m.withVariables(c, stack, p)
	return append(errs, m.merge(c, dst, stack, p)...)
}

// withVariables puts into a stack, each at its rank, the variables that set a part.
func (m *merger) withVariables(c *codec.Codec, stack []*layer, p *place) (_ []*layer, errs []error) {
	var free []variable
	for _, v := range p.variables {
		if !m.isTaken(v.name) {
			free = append(free, v)
		}
	}
	for _, env := range m.run.merges.environments {
		if !isAnySet(free, p.owner.Field, env.lookup) { // So it is for nearly every part.
			continue
		}
		in, err := m.readPart(c, p, free, env.lookup)
		if err != nil {
			errs = append(errs, err)
			m.top = &layer{decoder: decoder{from: in.Origin}}
		}
		if err != nil || in.Value == nil || env.rank > m.floor {
			continue
		}

		m.warnIfShared(in, p)
		l := &layer{decoder: m.run.decoderFor(m.entry, in), node: in.Value, rank: env.rank}
		l.field = p.owner.Field
		if m.top == nil || l.rank < m.top.rank {
			m.top = l
		}
		at := len(stack)
		for at > 0 && stack[at-1].rank < l.rank {
			at--
		}
		below, above := stack[:at:at], stack[at:]
		stack = append(append(below, l), above...)
	}
	return stack, errs
}

// isAnySet reports whether env has one of some variables for a part of the field f.
func isAnySet(variables []variable, f *model.Field, env Environment) bool {
	for _, v := range variables {
		if env(v.name).Value != nil || f.Has(tag.Secret) && env(v.name+model.FileSuffix).Value != nil {
			return true
		}
	}
	return false
}

// readPart reads some variables of a place as if that were a field with the codec c.
func (m *merger) readPart(c *codec.Codec, p *place, variables []variable, env Environment) (Input, error) {
	declared := *p.owner.Field
	declared.Codec = c
	declared.Name = strings.TrimLeft(p.path, "-") // A message then names the part.
	return m.run.readFirstOf(variables, &state.Field{Field: &declared}, env)
}

// isTaken reports whether a variable is a field's own, and so no part of another.
func (m *merger) isTaken(name string) bool {
	if m.taken == nil {
		m.taken = map[string]bool{}
		for _, f := range m.run.job.Chosen.Fields() {
			for _, variable := range f.AppendVariables(nil) {
				m.taken[variable] = true
			}
		}
	}
	return m.taken[name]
}
