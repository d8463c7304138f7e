package resolve

import (
	"math"
	"reflect"
	"slices"
	"strings"

	"github.com/flagbind/flagbind/internal/codec"
	"github.com/flagbind/flagbind/internal/model"
	"github.com/flagbind/flagbind/internal/origin"
	"github.com/flagbind/flagbind/internal/state"
	"github.com/flagbind/flagbind/internal/tag"
	"github.com/flagbind/flagbind/internal/tree"
)

// A layer is what one source has for a merged field, or for one part of that.
// It has a node or, if that has been decoded or was pre-filled, a value.
type layer struct {
	decoder
	node    *tree.Node
	value   reflect.Value
	written *tree.Node // how a value from the program's own decoder is written in its file; may be nil
	rank    int        // of its source; the command line has the lowest number
}

// holding returns a layer of the same source for a part that has been decoded.
func (l *layer) holding(v reflect.Value) *layer {
	return &layer{decoder: l.decoder, value: v, rank: l.rank}
}

// at returns a layer of the same source for a part of its node.
func (l *layer) at(n *tree.Node) *layer {
	part := &layer{decoder: l.decoder, node: n, rank: l.rank}
	part.from = l.from.At(n.Line)
	return part
}

// length returns how many items the layer of a list has, once that has been opened.
func (l *layer) length() int {
	if l.node == nil {
		return l.value.Len()
	}
	return len(l.node.Items)
}

// item returns the layer for one of those items.
func (l *layer) item(i int) *layer {
	if l.node == nil {
		item := l.holding(l.value.Index(i))
		item.written = writtenItem(l.written, i, l.value.Len())
		return item
	}
	return l.at(&l.node.Items[i])
}

func (l *layer) isNull() bool { return l.node != nil && l.node.Kind == tree.Null }

// merges gathers what the sources have for the merged fields of a Run, from the top source down.
type merges struct {
	layers       map[*entry][]*layer
	paths        map[*entry]string // what errors inside each start with
	environments []rankedEnvironment
	ranks        int // given out so far
	after        []func()
	partsSet     map[string]string // the path that each variable has set
}

type rankedEnvironment struct {
	lookup Environment
	rank   int
}

func (m *merges) nextRank() int {
	m.ranks++
	return m.ranks
}

// addEnvironment ranks the variables for parts just above those for whole fields.
func (m *merges) addEnvironment(env Environment) {
	m.environments = append(m.environments, rankedEnvironment{env, m.nextRank()})
}

func (r *Run) addLayer(e *entry, in Input, path string) {
	if in.Value != nil && in.Value.Kind == tree.Null {
		return
	}
	m := &r.merges
	if m.layers == nil {
		m.layers = map[*entry][]*layer{}
		m.paths = map[*entry]string{}
	}
	l := &layer{decoder: r.decoderFor(e, in), node: in.Value, value: in.decoded, rank: m.nextRank()}
	l.written = in.written
	m.layers[e] = append(m.layers[e], l)
	m.paths[e] = path
}

// stackOf returns a field's layers from the bottom up.
func (r *Run) stackOf(e *entry) []*layer {
	stack := slices.Clone(r.merges.layers[e])
	// The program's decoder has started from the default.
	hasDefault := slices.ContainsFunc(stack, func(l *layer) bool { return l.node == nil })

	base := &layer{rank: math.MaxInt}
	base.decoder = decoder{from: origin.Origin{Kind: origin.Default}, depth: validated}
	if e.Preset != nil && !hasDefault {
		stack = append(stack, base.holding(e.Preset.Value()))
	} else if e.Has(tag.Default) && !hasDefault {
		stack = append(stack, base.at(&tree.Node{Kind: tree.Text, Text: e.Tag.Text(tag.Default)}))
	}
	slices.Reverse(stack)
	return stack
}

// AfterMerge has a function called once every variable that is going to be read has been.
func (r *Run) AfterMerge(call func()) { r.merges.after = append(r.merges.after, call) }

// Merge gives each merged field what its sources come to. It follows the last source.
func (r *Run) Merge() {
	for i := range r.draft.entries {
		if e := &r.draft.entries[i]; e.Has(tag.Merge) && !e.refused() {
			r.mergeField(e)
		}
	}
	for _, call := range r.merges.after {
		call()
	}
}

func (r *Run) mergeField(e *entry) {
	if r.merges.layers[e] == nil {
		// Only a walk over the default can tell whether a variable sets a part of it.
		if _, given := r.peekMerged(e); !given {
			return
		}
	}
	m := newMerger(r, e, validated)
	v, errs := m.whole(e)
	switch {
	case errs != nil && e.OnCommandLine(): // It keeps its uses, for a later Run.
		r.draft.errs = append(r.draft.errs, errs...)
		return
	case errs != nil:
		r.draft.refuse(e, errs...)
		return
	}

	c := &change{value: v, from: m.top.from}
	c.status = state.Status{Given: true, Source: &c.from, Parts: m.parts, IsEmpty: endsEmpty(m.top.node)}
	if e.OnCommandLine() {
		c.status.Source = nil
		m.parts.Uses = e.Parts.Uses
		m.parts.ByEntry = e.Parts.ByEntry
	}
	e.change = c
	d := decoder{reporter: r.job.Reporter}
	d.warnIfDeprecated(r.draft, e)
}

// peekMerged is Peek for a merged field. It checks no element, and leaves the errors to Merge.
func (r *Run) peekMerged(e *entry) (v reflect.Value, given bool) {
	m := newMerger(r, e, parsed)
	v, _ = m.whole(e)
	return v, m.top != nil
}

// KeptDefaults returns the items of its default that a merged list of strings would start with
// if the Run ended here. It returns nil for any other field.
func (r *Run) KeptDefaults(f *state.Field) []string {
	e := r.draft.entryOrUnchanged(f)
	if !e.Has(tag.Merge) {
		return nil
	}
	stack := newMerger(r, e, parsed).afterLastDrop(r.stackOf(e))
	if len(stack) == 0 || stack[0].from.Kind != origin.Default {
		return nil
	}
	return defaultStrings(e.declared())
}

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
