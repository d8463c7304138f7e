package resolve

import (
	"reflect"

	"github.com/flagbind/flagbind/internal/model"
	"github.com/flagbind/flagbind/internal/origin"
	"github.com/flagbind/flagbind/internal/problem"
	"github.com/flagbind/flagbind/internal/state"
	"github.com/flagbind/flagbind/internal/stray"
	"github.com/flagbind/flagbind/internal/tag"
	"github.com/flagbind/flagbind/internal/tree"
)

// maxErrors is how many problems one Run lists. A file can hold a million.
const maxErrors = 50

// A draft is what is to become of the fields of the chosen commands, or of one element.
type draft struct {
	entries  []entry // by the Position of each field
	errs     []error
	reporter *problem.Reporter
	run      *Run // nil for an element

	// These are for an element.
	element    *model.Element
	spare      []change // for newChange; may be nil
	path       string   // such as upstreams[2]; "" for a single use on the command line
	from       origin.Origin
	gotSecret  *bool // as in its decoder
	nearSecret bool  // all of its text may be a part of one

	excusesAll bool // a source that has been reported as wrong might have set any field
}

// A Flag is what a requires tag names.
type Flag struct {
	Field   *state.Field // nil if it was registered by hand
	Negated bool         // the name is that of the field's --no- flag

	// These are for a flag that was registered by hand.
	Given, SwitchedOff bool
}

func newDraft(in *state.Instance, fields []*model.Field) *draft {
	d := &draft{entries: make([]entry, len(fields))}
	for i, f := range fields {
		d.entries[i].Field = in.Field(f)
	}
	return d
}

// entryOf returns the entry of a field, or nil if the draft is not about it.
func (d *draft) entryOf(f *state.Field) *entry {
	if int(f.Position) < len(d.entries) && d.entries[f.Position].Field == f {
		return &d.entries[f.Position]
	}
	return nil
}

// entryOrUnchanged is entryOf, but gives a field of another config an entry that leaves it as it is.
func (d *draft) entryOrUnchanged(f *state.Field) *entry {
	if e := d.entryOf(f); e != nil {
		return e
	}
	return &entry{Field: f}
}

// find returns the flag of the given name, as it is seen from the field f.
func (d *draft) find(f *model.Field, name string) (Flag, bool) {
	if d.element == nil {
		return d.run.job.FindFlag(f.Struct.Command, name)
	}
	other := model.FlagNamed(d.element.Fields, name)
	if other == nil {
		return Flag{}, false
	}
	return Flag{Field: d.entries[other.Position].Field, Negated: other.IsNegation(name)}, true
}

// newChange returns an empty change.
func (d *draft) newChange() *change {
	if len(d.spare) == 0 {
		return new(change)
	}
	c := &d.spare[0]
	d.spare = d.spare[1:]
	return c
}

// refuse records that a field's value was bad.
func (d *draft) refuse(e *entry, errs ...error) {
	e.change = &change{refused: true}
	d.errs = append(d.errs, errs...)
}

// isExcused reports whether a source that has been reported as wrong might have set a field.
func (d *draft) isExcused(e *entry) bool {
	isOutOfReach := e.Has(tag.NoFile) || e.Has(tag.Arg) && e.Variable == ""
	return d.excusesAll && !isOutOfReach || e.isExcused
}

// used returns the structs that the draft has a value in.
func (d *draft) used() state.Used {
	used := state.Used{}
	for i := range d.entries {
		if e := &d.entries[i]; e.given() {
			used.Add(e.Struct)
		}
	}
	return used
}

// write stores the new values in the struct.
func (d *draft) write() {
	for i := range d.entries {
		e := &d.entries[i]
		if e.change == nil || !e.given() {
			continue
		}
		if !e.Codec.InPlace || e.change.decoded { // We set a flag.Value where it lies.
			e.Store(e.change.value)
		}
		e.Status = e.change.status
		e.QuotesSecret = e.gotSecret
		e.Attach()
		e.change = nil
	}
}

// label returns a field as messages name it: by its path, if it is in an element.
func (d *draft) label(f *model.Field) string {
	if d.element != nil {
		return below(d.path, f.Key())
	}
	return f.Label()
}

// labelWithOrigin is label, followed by where the draft's value came from.
func (d *draft) labelWithOrigin(e *entry) string { return e.origin().After(d.label(e.declared())) }

// invalid returns the error for a value that f cannot take. N is the value, or nil.
func (d *draft) invalid(f *state.Field, n *tree.Node, from origin.Origin, cause error) *problem.Error {
	label := d.label(f.Field)
	name := f.Name
	if d.element != nil {
		name = label
	}
	shown, cause := show(d.reporter, f, n, cause, d.nearSecret)
	err := problem.InvalidValue(name, shown, from.After(label), from, cause)
	if from.Kind == origin.Env && n != nil {
		err.Message += stray.Variable{Name: from.Name, Text: n.Text}.KubernetesHint()
	}
	return err
}

// below returns the path of a key under another path, which may be empty.
func below(path, key string) string {
	if path == "" {
		return key
	}
	return path + "." + key
}

// An entry is a field, and what is to become of it.
type entry struct {
	*state.Field
	change    *change // nil if it stays as it is
	gotSecret bool    // a reference has put a secret into its new value
	isExcused bool    // a key that has been reported as wrong may have been meant for it
}

// A change is a new value for a field or, if there is none, its return to its default.
type change struct {
	value  reflect.Value
	from   origin.Origin
	status state.Status
	// refused says that its value was bad. It neither falls back to a lower
	// source nor counts as missing.
	refused bool
	decoded bool // the program's own decoder has made the value
	// repeatsDefault says that such a value is the default, and so needs and excludes
	// nothing. A file that a program has marshalled has every key.
	repeatsDefault bool
}

func (e *entry) declared() *model.Field { return e.Field.Field }

// given reports whether the field is to have a value other than its default.
func (e *entry) given() bool {
	if e.change != nil {
		return e.change.value.IsValid()
	}
	return e.Given
}

// isEmpty reports whether the field has been given an empty text.
func (e *entry) isEmpty() bool {
	if e.change != nil {
		return e.change.status.IsEmpty
	}
	return e.IsEmpty
}

func (e *entry) refused() bool { return e.change != nil && e.change.refused }

// waiting reports whether no source has had a value for the field yet, good or bad.
func (e *entry) waiting() bool { return !e.given() && !e.refused() }

// takesMore reports whether a further source is to be asked for the field.
func (e *entry) takesMore() bool { return e.waiting() || e.Has(tag.Merge) && !e.refused() }

// value returns the value of a field that is given.
func (e *entry) value() reflect.Value {
	if e.change != nil {
		return e.change.value
	}
	return e.Value()
}

func (e *entry) origin() origin.Origin {
	switch {
	case e.change == nil:
		return e.Origin()
	case e.given():
		return e.change.from
	}
	return origin.Origin{Kind: origin.Default}
}
