// Package match gives the keys of a table to fields. It serves for the top level
// of a config file and for each struct in a list or a map, whatever the source.
// It decides what each key is, and leaves the wording of problems to its caller.
package match

import (
	"slices"
	"strings"

	"github.com/flagbind/flagbind/internal/keys"
	"github.com/flagbind/flagbind/internal/tree"
)

// Fields are the fields that keys may name, each of type F.
type Fields[F comparable] interface {
	// Find, IsDisabled and Nearest are those of a [keys.Table].
	Find(above []string, key string) (found []*keys.Name[F], isSection bool)
	IsDisabled(key string) bool
	Nearest(above []string, key string) string

	Shape(field F) Shape
}

// A Shape is what a field can hold, as far as that bears on its key.
type Shape uint8

// The shapes.
const (
	Single    Shape = iota
	Gathering       // a single value that adds up its uses
	List            // a list whose text is split into items
	WholeList       // a list of which each use is one item, as one of structs is
	Map
	Any
)

// Rules say what kind of table is being matched.
type Rules struct {
	// File says that it is the top level of a config file, and not an element.
	File bool
	// INI says that keys may repeat and, at the top level, that a section may be only a heading.
	INI bool
	// KeepsNull says that a null in an element is a Value too.
	KeepsNull bool
	// Ignores reports whether the program reads the key at a path itself. It may be nil.
	Ignores func(path []string) bool
	// WasHeading reports whether a section of an INI file was a mere heading to an earlier
	// release, so that top-level keys may stand under it. It may be nil.
	WasHeading func(key string) bool
	// SkipsUnknown says that an Unknown key is no reason to stop. Only the first MaxProblems get a Result.
	SkipsUnknown bool
	// MaxProblems is where matching stops.
	MaxProblems int
}

// A Kind is what a key has turned out to be.
type Kind uint8

// The kinds. Those from Unknown on are problems.
const (
	Value   Kind = iota // the value of Field
	Heading             // a section of an INI file that names nothing; its keys follow
	Joined              // more for the value of Field, which began under the heading Detail.First

	Unknown
	Ambiguous      // it could be either of Names
	NotATable      // it names a section, but has a value
	Repeated       // Detail.First has named the same thing
	RepeatedInside // in the value of Field, Detail.Second has the key of Detail.First
)

// A Result is one key of a table, and what it is.
type Result[F comparable] struct {
	Kind   Kind
	Node   *tree.Node
	Above  []string // the keys of the sections that it is in
	Field  F
	Name   *keys.Name[F] // by which it has found Field
	Under  *tree.Node    // the Heading that it follows, or nil
	Detail *Detail       // of a problem
}

// Path returns the key, after those of the sections that it is in.
func (r Result[F]) Path() []string { return append(slices.Clip(r.Above), r.Node.Key) }

// KeyInDoubt returns the key as a warning is to show it. If that advises a key that is
// in no section, this one has its sections, or else the two could look alike.
func (r Result[F]) KeyInDoubt() string {
	if r.Name.Current != "" && !strings.Contains(r.Name.Current, ".") {
		return strings.Join(r.Path(), ".")
	}
	return r.Node.Key
}

// A Detail tells more of a problem.
type Detail struct {
	Nearest       string       // for an Unknown key, the one that it most likely stands for, or ""
	Before        []*tree.Node // for an Unknown key, the last one that a field has, and any unknown ones since
	Names         [2]string    // for an Ambiguous one
	First, Second *tree.Node
	// Within is, for RepeatedInside, the key of the table that has the two, or of the list that it is in.
	Within string
}

// Table matches the keys of a table, and of the sections in it, in their order.
// A key that is turned off or ignored has no Result.
func Table[F comparable](table *tree.Node, fields Fields[F], rules Rules) []Result[F] {
	return TableInto(nil, table, fields, rules)
}

// TableInto is Table, but writes over the results of an earlier call.
func TableInto[F comparable](old []Result[F], table *tree.Node, fields Fields[F], rules Rules) []Result[F] {
	const mostExpected = 256
	size := min(len(table.Items), mostExpected)
	if cap(old) < size {
		old = make([]Result[F], size)
	}
	m := matcher[F]{
		Rules:   rules,
		fields:  fields,
		results: old[:0],
		taken:   make(map[F]int, size),
	}
	m.matchTable(table, nil)
	return m.results
}

type matcher[F comparable] struct {
	Rules
	fields   Fields[F]
	results  []Result[F]
	taken    map[F]int // the index of each field's Result
	problems int
	skipped  int          // the unknown keys, if those are no problems
	assigned *tree.Node   // the last key that a field has
	before   []*tree.Node // for the Detail of the next unknown key; nil until there is one
	heading  *tree.Node   // that is being matched
	inMerged bool         // a section that is being matched is tree.Merged
}

func (m *matcher[F]) problem(r Result[F], kind Kind, detail Detail) {
	r.Kind = kind
	r.Detail = &detail
	m.results = append(m.results, r)
	if kind == Unknown && m.SkipsUnknown {
		m.skipped++
	} else {
		m.problems++
	}
}

func (m *matcher[F]) matchTable(table *tree.Node, above []string) {
	earlier := map[string]*tree.Node{}
	for i := 0; i < len(table.Items) && m.problems < m.MaxProblems; i++ {
		r := Result[F]{Node: &table.Items[i], Above: above, Under: m.heading}
		found, isSection := m.find(&r)
		if m.skips(r, found, isSection) {
			continue
		}

		if m.File && !m.INI {
			if first := earlier[r.Node.Key]; first != nil {
				m.problem(r, Repeated, Detail{First: first})
				continue
			}
			earlier[r.Node.Key] = r.Node
		}
		m.matchKey(r, found, isSection)
	}
}

// find looks a key up. If that is known only without the heading that it is under, r loses that.
func (m *matcher[F]) find(r *Result[F]) (found []*keys.Name[F], isSection bool) {
	found, isSection = m.fields.Find(r.Above, r.Node.Key)
	if found != nil || isSection || m.WasHeading == nil || len(r.Above) == 0 || !m.WasHeading(r.Above[0]) {
		return found, isSection
	}
	found, isSection = m.fields.Find(r.Above[1:], r.Node.Key)
	if found != nil || isSection {
		r.Above = r.Above[1:]
	}
	return found, isSection
}

// skips reports whether a key is meant to set nothing.
func (m *matcher[F]) skips(r Result[F], found []*keys.Name[F], isSection bool) bool {
	namesSomething := found != nil || isSection && holdsKeys(r.Node)
	if !namesSomething && keys.IsForeign(r.Node.Key) {
		return true
	}
	return m.fields.IsDisabled(r.Node.Key) || m.Ignores != nil && m.Ignores(r.Path())
}

func (m *matcher[F]) matchKey(r Result[F], found []*keys.Name[F], isSection bool) {
	nests := holdsKeys(r.Node) && !m.takesTable(r, found, isSection)
	switch {
	case nests && isSection:
		m.matchSection(r.Node, r.Path())
	case nests && m.INI && m.File && r.Above == nil:
		m.matchHeading(r)
	case len(found) == 1:
		r.Name = found[0]
		r.Field = r.Name.Target
		m.assign(r)
	case len(found) > 1:
		m.problem(r, Ambiguous, Detail{Names: [2]string{found[0].Name, found[1].Name}})
	case isSection:
		m.problem(r, NotATable, Detail{})
	default:
		m.unknown(r)
	}
}

// holdsKeys reports whether n could be a section: it is a table, several of them, or null.
func holdsKeys(n *tree.Node) bool {
	if n.Kind == tree.Repeated {
		return !slices.ContainsFunc(n.Items, func(use tree.Node) bool { return use.Kind != tree.Table })
	}
	return n.Kind == tree.Table || n.Kind == tree.Null
}

func (m *matcher[F]) matchHeading(r Result[F]) {
	r.Kind = Heading
	m.results = append(m.results, r)

	m.heading = r.Node
	m.matchTable(r.Node, nil)
	m.heading = r.Under
}

func (m *matcher[F]) matchSection(n *tree.Node, path []string) {
	before := m.inMerged
	m.inMerged = before || n.Has(tree.Merged)
	uses := n.Uses()
	for i := range uses {
		m.matchTable(&uses[i], path)
	}
	m.inMerged = before
}

// takesTable decides between a field and a section that have the same key, as
// the map Labels and the string LabelsDir do for labels: {dir: x}.
//
// The rule is simpler in an element than at the top level. Files that work today
// depend on each, so they cannot be made one.
func (m *matcher[F]) takesTable(r Result[F], found []*keys.Name[F], isSection bool) bool {
	if len(found) != 1 {
		return false
	}
	shape := m.fields.Shape(found[0].Target)
	switch {
	case !m.File:
		return shape != Single && shape != Gathering
	case shape == Map && !found[0].Path:
		return true
	case shape == Map, shape == WholeList && m.INI:
		return !isSection || m.hasUnknownKey(r)
	}
	return false
}

// hasUnknownKey reports whether a table would make no sense as a section.
func (m *matcher[F]) hasUnknownKey(r Result[F]) bool {
	path := r.Path()
	return slices.ContainsFunc(r.Node.Items, func(member tree.Node) bool {
		found, isSection := m.fields.Find(path, member.Key)
		return found == nil && !isSection
	})
}

func (m *matcher[F]) unknown(r Result[F]) {
	if m.skipped >= m.MaxProblems {
		return
	}
	nearest := m.fields.Nearest(r.Above, r.Node.Key)
	// YAML files define their anchors under keys of their own choosing.
	if m.File && r.Node.Has(tree.HoldsAnchor) && nearest == "" {
		return
	}
	if m.before == nil && m.assigned != nil {
		m.before = []*tree.Node{m.assigned}
	}
	m.problem(r, Unknown, Detail{Nearest: nearest, Before: m.before})
	m.before = append(m.before, r.Node)
}

// assign gives a key's value to its field, unless another key has done so.
func (m *matcher[F]) assign(r Result[F]) {
	m.assigned = r.Node
	m.before = nil

	at, taken := m.taken[r.Field]
	addsUp := m.INI && m.fields.Shape(r.Field) != Single
	if taken && (m.inMerged || r.Node.Has(tree.Merged)) {
		return
	}
	if taken && !addsUp {
		m.problem(r, Repeated, Detail{First: m.results[at].Node})
		return
	}

	if m.File {
		if repeat := m.tidy(r.Node, r.Path()); repeat != nil {
			m.problem(r, RepeatedInside, *repeat)
			r.Node = &tree.Node{Kind: tree.Null, Key: r.Node.Key, Line: r.Node.Line}
		}
	} else if r.Node.Kind == tree.Null && !m.KeepsNull {
		// In an element, a later key may still set the field.
		return
	}

	if taken {
		m.join(at, r)
		return
	}
	m.taken[r.Field] = len(m.results)
	m.results = append(m.results, r)
}

// join adds the uses of a key to the Result that an earlier one has.
func (m *matcher[F]) join(at int, r Result[F]) {
	first := m.results[at].Node
	uses := append(first.Uses(), r.Node.Uses()...)
	m.results[at].Node = &tree.Node{Kind: tree.Repeated, Key: first.Key, Line: first.Line, Items: uses}

	earlier := m.results[at].Under
	if earlier != nil && r.Under != nil && !keys.Alike(earlier.Key, r.Under.Key) {
		r.Kind = Joined
		r.Detail = &Detail{First: earlier}
		m.results = append(m.results, r)
	}
}

// tidy applies the rules of a file to all the keys inside a field's value, in place.
// It drops those that are ignored, and returns the first that a table has twice.
func (m *matcher[F]) tidy(n *tree.Node, path []string) (repeat *Detail) {
	if n.Kind == tree.Table && m.Ignores != nil {
		n.Items = slices.DeleteFunc(n.Items, func(member tree.Node) bool {
			return m.Ignores(append(slices.Clip(path), member.Key))
		})
	}

	earlier := map[string]*tree.Node{}
	for i := range n.Items {
		item := &n.Items[i]
		if n.Kind == tree.Table && !m.INI {
			if first := earlier[item.Key]; first != nil {
				return &Detail{First: first, Second: item, Within: n.Key}
			}
			earlier[item.Key] = item
		}
		if repeat := m.tidy(item, m.pathOfItem(path, n, item)); repeat != nil {
			if repeat.Within == "" {
				repeat.Within = n.Key
			}
			return repeat
		}
	}

	// A section of an INI file is one use, so that it can be an element of a list.
	if n.Kind == tree.Table && m.INI {
		*n = tree.Node{Kind: tree.Repeated, Key: n.Key, Line: n.Line, Items: []tree.Node{*n}}
	}
	return nil
}

// pathOfItem returns the path that Ignores knows an item by. Lists are looked through.
func (m *matcher[F]) pathOfItem(path []string, parent, item *tree.Node) []string {
	if m.Ignores == nil || parent.Kind != tree.Table {
		return path
	}
	return append(slices.Clip(path), item.Key)
}
