package flagbind

import (
	"flag"
	"fmt"
	"reflect"
	"slices"

	"github.com/flagbind/flagbind/internal/codec"
	"github.com/flagbind/flagbind/internal/prose"
	"github.com/flagbind/flagbind/internal/tag"
	"github.com/flagbind/flagbind/internal/tree"
)

// check holds a draft to what the tags ask: required, min, max, requires and xor.
func check(r *resolver) {
	var exclusive []*field
	outOfBounds, used, argMissing := map[*field]*change{}, r.used(), false
	for _, f := range r.fields {
		switch present := used.Has(f.site.Scope); {
		case f.has(tag.Xor) && (present || r.refused(f)):
			exclusive = append(exclusive, f)
		case !f.required() || !r.open(f):
		case f.has(tag.Arg) && !argMissing: // the later ones are missing too, of course
			r.errs, argMissing = append(r.errs, f.missing()), true
		case !f.has(tag.Arg) && f.preset == nil && present:
			r.errs = append(r.errs, missing(r, f.missing(), r.label(f)))
		}
		if f.bounds != nil && r.given(f) {
			if c := checkBounds(r, f); c != nil {
				outOfBounds[f] = c
			}
		}
		if f.has(tag.Requires) && isOn(r, f) {
			checkRequires(r, f)
		}
	}
	for _, group := range xorGroups(exclusive) {
		checkGroup(r, group)
	}
	for f, c := range outOfBounds { // like any refused value, it must not reach the struct
		r.draft[f] = c
	}
}

// missing returns err, or in an element its like for the given keys.
func missing(r *resolver, err *Error, keys string) *Error {
	if r.path != nil {
		err = newError(ErrRequired, keys, "missing required key %s", withOrigin(keys, r.from))
		err.Origin = r.from
	}
	return err
}

// checkBounds returns what is to become of f, or nil if it is within its bounds.
func checkBounds(r *resolver, f *field) *change {
	culprit, cause := f.bounds.Check(r.value(f))
	if cause == nil {
		return nil
	}
	err := r.invalid(f, &tree.Node{Kind: tree.Text, Text: culprit}, r.origin(f), cause)
	if r.errs = append(r.errs, err); r.draft[f] == nil && f.onCommandLine() {
		return &change{refused: true, state: state{rejected: err}}
	}
	return &change{refused: true}
}

// isOn reports whether f is given, and not in order to switch it off.
func isOn(r *resolver, f *field) bool {
	if !r.given(f) || !f.codec.StandsAlone() {
		return r.given(f)
	}
	if v := reflect.Indirect(r.value(f)); v.Kind() == reflect.Bool {
		return v.Bool()
	}
	return !isOff(f.codec.Format(r.value(f)))
}

func isOff(text string) bool {
	on, err := codec.ParseBool(text)
	return err == nil && !on
}

func checkRequires(r *resolver, f *field) {
	for _, name := range f.requires(f.site.cmd.hasFlag) {
		fl, fs := f.site.cmd.lookup(name)
		var given, off bool
		if other := fieldOf(fl.Value); other == nil {
			given = wasSet(fs, fl)
			off = given && codec.IsBoolFlag(fl.Value) && isOff(fl.Value.String())
		} else {
			_, negated := fl.Value.(negation)
			given, off = !r.open(other), r.given(other) && isOn(r, other) == negated
		}
		needs := withOrigin(r.label(f), r.origin(f)) + " needs " + prose.Dashed(name)
		if r.path != nil {
			needs = withOrigin(r.label(f), r.origin(f)) + " needs " + fieldOf(fl.Value).key()
		}
		if !given {
			err := newError(ErrRequired, name, "%s as well", needs)
			err.Origin = r.origin(f)
			r.errs = append(r.errs, err)
		} else if off {
			r.warn(needs + ", which is switched off")
		}
	}
}

// wasSet reports whether a flag that was registered by hand has been given.
func wasSet(fs *flag.FlagSet, fl *flag.Flag) (set bool) {
	fs.Visit(func(visited *flag.Flag) { set = set || visited == fl })
	return set
}

// xorGroups sorts fields into their groups. A struct type that is bound twice,
// as a primary and a replica may be, has its groups twice.
func xorGroups(fields []*field) (groups [][]*field) {
	type declaration struct {
		owner reflect.Type
		index int32
	}
	type key struct {
		name string
		copy int
	}
	copies, places := map[declaration]int{}, map[key]int{}
	for _, f := range fields {
		if !f.has(tag.Xor) {
			continue
		}
		d := declaration{f.site.Value.Type(), f.index}
		copies[d]++
		for _, name := range f.tag.Items(tag.Xor) {
			k := key{name, copies[d]}
			if _, ok := places[k]; !ok {
				places[k], groups = len(groups), append(groups, nil)
			}
			if group := &groups[places[k]]; !slices.Contains(*group, f) {
				*group = append(*group, f)
			}
		}
	}
	return groups
}

func checkGroup(r *resolver, group []*field) {
	var all, on []string
	required, attempted, refused := false, false, false
	for _, f := range group {
		if !f.unlisted() || f.required() {
			all = append(all, r.label(f))
		}
		if isOn(r, f) {
			on = append(on, withOrigin(r.label(f), r.origin(f)))
		}
		required, attempted, refused = required || f.required(), attempted || !r.open(f), refused || r.refused(f)
	}
	switch {
	case len(on) > 1:
		r.errs = append(r.errs, newError(ErrConflict, group[0].name, "%s cannot be used together", prose.List("and", on...)))
	case required && !attempted:
		err := newError(ErrRequired, group[0].name, "missing required flag: want %s", prose.List("or", all...))
		r.errs = append(r.errs, missing(r, err, prose.List("or", all...)))
	case required && on == nil && !refused:
		r.warn(prose.List("or", all...) + " is required, but none is switched on")
	}
}

// validate calls the Validate methods of c's structs. The elements that a source
// gave have had theirs called, so only those of a default are left.
func validate(c *command) (errs []error) {
	for _, f := range c.flags {
		if e := f.element(); e != nil && !f.given && f.site.Present() {
			_ = f.codec.Each(f.value(), func(v reflect.Value) error { // all errors are gathered here
				e.cmd.site.MoveTo(v)
				for _, inner := range e.cmd.flags {
					inner.state = state{}
				}
				for _, err := range validate(e.cmd) {
					errs = append(errs, fmt.Errorf("%s (default): %w", f.key(), err))
				}
				return nil
			})
		}
	}
	if errs != nil {
		return errs
	}
	return c.site.Validate()
}
