package flagbind

import (
	"errors"
	"fmt"
	"reflect"

	"github.com/flagbind/flagbind/internal/codec"
	"github.com/flagbind/flagbind/internal/scope"
	"github.com/flagbind/flagbind/internal/tag"
	"github.com/flagbind/flagbind/internal/tree"
)

// maxErrors is how many problems one Resolve lists. A file can hold a million.
const maxErrors = 50

// Resolve completes the struct after the command line has been parsed. Each
// field that no flag set is read from its environment variable, or else from a
// [Source]. Then come the checks: required, min, max, xor and requires and, if
// nothing has failed, the Validate() error method of each struct, innermost
// first. Only the chosen commands take part.
//
// [Binding.Parse] calls Resolve. A program that calls fs.Parse instead calls
// Resolve after it, which also fills arg fields from fs.Args; commands need
// Binding.Parse.
//
// Calling it again reads the variables and sources afresh. Once a Resolve has
// succeeded, a later one that fails leaves all values and origins as they were,
// but for any effects that a flag.Value has of its own.
//
// Resolve returns all the errors that it finds, prints only warnings, and never exits.
func (b *Binding) Resolve() error {
	for _, hook := range b.opts.hooks {
		hook()
	}
	r := newResolver(b.chosen, reading{check: true, validate: true, left: new(tree.Budget), warn: b.warn})
	r.keep = b.settled
	defer r.rollBack() // even if the program's code panics
	if b.failure = b.takeArgs(r); b.failure != nil {
		return b.failure
	}
	r.begin()
	readVariables(r, func(name string) (string, Origin, bool) {
		text, set := b.opts.lookupEnv(name)
		return text, Origin{Kind: OriginEnv, Name: name}, set
	})
	readSources(r, b.opts.sources)
	check(r)
	// With nothing earlier to keep, the values that were good are stored in any case.
	if r.errs == nil || !b.settled {
		r.commit()
	}
	for c := b.chosen; c != nil && r.errs == nil; c = c.parent {
		r.errs = validate(c)
	}
	if extra := len(r.errs) - maxErrors; extra > 0 {
		r.errs = append(r.errs[:maxErrors], fmt.Errorf("and %d more problems", extra))
	}
	if b.failure = errors.Join(r.errs...); b.failure == nil {
		b.settled, r.undo = true, nil
	}
	return b.failure
}

// takeArgs does the part of Parse that a plain fs.Parse leaves undone.
func (b *Binding) takeArgs(r *resolver) error {
	root := b.root
	if b.scanned || len(root.args) == 0 && !root.branches && root.keepsRest {
		return nil
	}
	if root.branches {
		return newError(ErrDefinition, root.site.Name, "flagbind: %s has commands, so it needs Binding.Parse", root.site.Name)
	}
	r.protect()
	for _, f := range root.args {
		if f.given || f.rejected != nil {
			f.reset()
		}
	}
	_, err := b.scan(root.fs.Args(), true)
	return err
}

// A resolver gathers values into a draft, which is checked and only then written
// to the struct. The program's own code, though, must see the real struct: the
// Set method of a flag.Value, a Source, and Validate. For that a resolver saves
// the struct first, and puts it back if all comes to nothing.
type resolver struct {
	chosen *command
	fields []*field // of the chosen commands
	draft  map[*field]*change
	errs   []error
	reading
	path *string // where the struct is, if it is an element
	keep bool    // the struct holds the result of an earlier Resolve
	undo []func()
}

// A change is what is to become of a field.
type change struct {
	value reflect.Value // invalid if it returns to its default
	from  Origin
	state
	// refused says that its value was bad. It neither falls back to a lower
	// source nor counts as missing.
	refused bool
}

func newResolver(chosen *command, rd reading) *resolver {
	return &resolver{chosen: chosen, fields: chosen.fields(), draft: map[*field]*change{}, reading: rd}
}

// begin starts the draft from the command line alone.
func (r *resolver) begin() {
	for _, f := range r.fields {
		switch before := len(r.errs); {
		case f.rejected != nil:
			r.refuse(f, splitErrors(f.rejected)...)
			r.draft[f].rejected = f.rejected
		case f.source != nil:
			r.draft[f] = &change{}
		case f.given && f.element() != nil: // only now are its elements complete
			r.set(f, f.nesting.uses.Node(), f.origin())
			r.draft[f].rejected = errors.Join(r.errs[before:]...)
		}
	}
}

// given reports whether the draft has a value for f, other than its default.
func (r *resolver) given(f *field) bool {
	if c := r.draft[f]; c != nil {
		return c.value.IsValid()
	}
	return f.given
}

func (r *resolver) refused(f *field) bool { return r.draft[f] != nil && r.draft[f].refused }

// open reports whether f is still waiting for a value.
func (r *resolver) open(f *field) bool { return !r.given(f) && !r.refused(f) }

// value returns what the draft has for f.
func (r *resolver) value(f *field) reflect.Value {
	switch c := r.draft[f]; {
	case c != nil && c.value.IsValid():
		return c.value
	case c != nil && f.given:
		v := codec.New(f.value().Type())
		f.putDefault(v)
		return v
	}
	return f.value()
}

func (r *resolver) origin(f *field) Origin {
	switch c := r.draft[f]; {
	case c == nil:
		return f.origin()
	case c.value.IsValid():
		return c.from
	}
	return Origin{Kind: OriginDefault}
}

// used returns the structs that the draft has a value in, and those of the chosen commands.
func (r *resolver) used() scope.Set {
	used := scope.Set{}
	used.Add(r.chosen.site.Scope)
	for _, f := range r.fields {
		if r.given(f) {
			used.Add(f.site.Scope)
		}
	}
	return used
}

// set gives f a value that a source has taken apart, or text.
func (r *resolver) set(f *field, n *tree.Node, from Origin) {
	if n.Kind == tree.Null {
		return
	}
	c, rd, path := &change{from: from, state: state{given: true}}, r.reading, ""
	if rd.from = from; !f.onCommandLine() {
		c.source = &c.from
	}
	if from.Kind != OriginFile {
		rd.left = nil
	}
	switch {
	case r.path != nil:
		path = r.label(f)
	case f.codec.Nested:
		if path, c.nesting = n.Key, (&nesting{lines: map[any]int{}}); f.onCommandLine() {
			path, c.nesting.uses = f.label(), f.nesting.uses
		} else if path == "" {
			path = f.name
		}
		rd.lines = c.nesting.lines
	}
	restore := r.start(f, c)
	if errs := rd.decode(f, c.value, n, path); errs != nil {
		restore()
		r.refuse(f, r.explain(f, n, from, errs)...)
		return
	}
	if r.draft[f] = c; f.codec.InPlace {
		f.state = c.state
	}
	f.noteUse(func() string { return withOrigin(r.label(f), from) })
}

// start gives c the value that is to be decoded into, and returns a way to take that back.
func (r *resolver) start(f *field, c *change) (restore func()) {
	if !f.codec.InPlace {
		if c.value = codec.New(f.value().Type()); f.codec.Shape == codec.Counter {
			c.value.Set(r.value(f))
		}
		return func() {}
	}
	if r.protect(); f.given {
		f.reset()
	}
	c.value, restore = f.value(), f.codec.Save(f.value())
	f.dropDefault()
	return restore
}

// explain words the errors from decoding n into f. Those of an element are worded already.
func (r *resolver) explain(f *field, n *tree.Node, from Origin, errs []error) []error {
	for i, err := range errs {
		m, isMisfit := err.(*codec.Misfit)
		switch {
		case f.has(tag.Secret) && (!isMisfit || m.Node != n): // even its keys may be secret
			return []error{r.invalid(f, nil, from, f.conceal(err))}
		case isMisfit && m.Node == n:
			errs[i] = r.invalid(f, n, from, f.conceal(m.Err))
		case isMisfit:
			from := at(from, m.Node)
			errs[i] = invalidValue(m.Path, shownNode(f, m.Node)+" for "+withOrigin(m.Path, from), from, m.Err)
		}
	}
	return errs
}

func shownNode(f *field, n *tree.Node) string {
	if n != nil && n.Kind == tree.Repeated && len(n.Items) == 1 {
		n = &n.Items[0]
	}
	if n == nil || !n.IsScalar() {
		return ""
	}
	return f.shown(n.Text)
}

// label returns f as messages name it: by its path, if it is in an element.
func (r *resolver) label(f *field) string {
	if r.path != nil {
		return codec.Below(*r.path, f.key())
	}
	return f.label()
}

// invalid returns the error for a value that f cannot take.
func (r *resolver) invalid(f *field, n *tree.Node, from Origin, cause error) *Error {
	name := f.name
	if r.path != nil {
		name = r.label(f)
	}
	return invalidValue(name, shownNode(f, n)+" for "+withOrigin(r.label(f), from), from, cause)
}

func (r *resolver) refuse(f *field, errs ...error) {
	r.draft[f], r.errs = &change{refused: true}, append(r.errs, errs...)
}

// commit makes the struct what the draft says.
func (r *resolver) commit() {
	r.protect()
	used := r.used()
	for _, c := range r.chosen.chain() {
		c.prune(used)
	}
	r.write()
}

// write stores the draft's values.
func (r *resolver) write() {
	r.protect()
	for _, f := range r.fields {
		switch c := r.draft[f]; {
		case c == nil:
		case c.value.IsValid():
			if !f.codec.InPlace { // else it is there already
				f.put(c.value, c.state)
			}
			f.site.Attach()
			delete(r.draft, f)
		default:
			if f.given {
				f.reset()
			}
			f.rejected = c.rejected
		}
	}
}

// protect saves the struct before it is first written to, if it is worth keeping.
func (r *resolver) protect() {
	if !r.keep || r.undo != nil {
		return
	}
	chain, commands := r.chosen.chain(), scope.Set{}
	for _, c := range chain {
		commands[c.site.Scope] = true
	}
	for _, c := range chain {
		if c.site.Parent == nil { // the others are inside such a struct
			r.undo = append(r.undo, c.site.Save(commands))
		}
	}
	for _, f := range r.fields {
		f, before := f, f.state
		r.undo = append(r.undo, f.codec.Save(f.value()), func() { f.state = before })
	}
}

func (r *resolver) rollBack() {
	for _, undo := range r.undo {
		undo()
	}
}
