package resolve

import (
	"fmt"
	"reflect"
	"slices"

	"github.com/flagbind/flagbind/internal/codec"
	"github.com/flagbind/flagbind/internal/model"
	"github.com/flagbind/flagbind/internal/origin"
	"github.com/flagbind/flagbind/internal/problem"
	"github.com/flagbind/flagbind/internal/prose"
	"github.com/flagbind/flagbind/internal/state"
	"github.com/flagbind/flagbind/internal/tag"
	"github.com/flagbind/flagbind/internal/tree"
)

// check holds a draft to what the tags ask: required, min, max, path, requires and xor.
// Used has the optional structs that will be there, since only their fields can be missed.
func check(d *draft, used state.Used) {
	c := checker{draft: d}
	var exclusive []*model.Field
	for i := range d.entries {
		e := &d.entries[i]
		if !e.Has(tag.Required | tag.Arg | tag.Min | tag.Max | tag.Requires | tag.Xor | tag.Path) {
			continue
		}
		present := used.Has(e.Struct)
		if e.Has(tag.Xor) && (present || e.refused()) {
			exclusive = append(exclusive, e.declared())
		} else if c.isMissing(e) {
			c.checkMissing(e, present)
		} else if e.Required() && c.refusesEmpty(e) {
			c.reportEmpty(e)
		}
		if e.Bounds != nil && e.given() {
			culprit, cause := e.Bounds.Check(e.value())
			c.rejectIf(cause, e, culprit)
		}
		isReported := e.NamesFiles && d.excusesAll // Reading the file has shown what is wrong with its path.
		if e.Has(tag.Path) && e.given() && e.origin().Kind != origin.Default && !isReported {
			culprit, cause := checkPaths(e)
			c.rejectIf(cause, e, culprit)
		}
		if e.Has(tag.Requires) && isOn(e) {
			c.checkRequires(e)
		}
	}
	if exclusive != nil {
		for _, group := range model.XorGroups(exclusive) {
			c.checkGroup(group)
		}
	}

	// Like any refused value, one that is out of bounds must not reach the struct.
	// It is taken out last, so that the other checks still see it as given.
	for _, out := range c.rejected {
		fromCommandLine := out.entry.OnCommandLine() && (out.entry.change == nil || out.entry.Has(tag.Merge))
		d.refuse(out.entry)
		if fromCommandLine {
			out.entry.change.status.Rejected = out.err
		}
	}
}

type checker struct {
	*draft
	rejected []rejection
}

type rejection struct {
	entry *entry
	err   error
}

func (c *checker) report(err error) { c.errs = append(c.errs, err) }

// reportOnce is for an error that several arguments, or two groups with the same flags, would each give.
func (c *checker) reportOnce(err error) {
	if !slices.ContainsFunc(c.errs, func(earlier error) bool { return earlier.Error() == err.Error() }) {
		c.report(err)
	}
}

func (c *checker) isMissing(e *entry) bool { return e.Required() && e.waiting() && !c.isExcused(e) }

func (c *checker) missingArguments() (args []*model.Field) {
	for i := range c.entries {
		if e := &c.entries[i]; e.Has(tag.Arg) && c.isMissing(e) {
			args = append(args, e.declared())
		}
	}
	return args
}

// checkMissing is for a required field that no source has set.
func (c *checker) checkMissing(e *entry, present bool) {
	switch {
	case e.Has(tag.Arg):
		c.reportOnce(MissingArguments(c.missingArguments()))
	case e.Preset != nil || !present:
	case c.element != nil:
		err := missingKey(c.draft, c.label(e.declared()))
		err.Message += c.whyRequired(e.declared())
		c.report(err)
	default:
		err := missingFlag(e.declared())
		err.Message += c.whyRequired(e.declared()) + c.shadowHint(e.declared())
		c.report(err)
	}
}

// refusesEmpty is for a required field. An empty text most often comes from a shell variable that is not set.
func (c *checker) refusesEmpty(e *entry) bool {
	return c.reporter != nil && c.reporter.Strict && e.isEmpty()
}

func (c *checker) reportEmpty(e *entry) {
	name := e.Name
	if c.element != nil {
		name = c.label(e.declared())
	}
	const format = "empty value for %s, which is required"
	c.reportOnce(problem.New(problem.ErrRequired, name, format, c.labelWithOrigin(e)).From(e.origin()))
}

// whyRequired returns the end of a message that says what has put a field's nil struct in use, or "".
func (c *checker) whyRequired(f *model.Field) string {
	section := f.Struct.NilSection()
	if section == nil {
		return ""
	}
	for i := range c.entries {
		if e := &c.entries[i]; e.given() && section.Contains(e.Struct) {
			return ", since " + c.labelWithOrigin(e) + " is set"
		}
	}
	if c.run != nil && c.run.kept[section].Kind != "" {
		return ", since " + c.run.kept[section].After("the section "+section.Label()) + " is there"
	}
	return ""
}

// shadowHint returns the end of a message that says where one of some flags goes, if a command has
// taken its name.
func (c *checker) shadowHint(missing ...*model.Field) string {
	for i := range c.entries {
		inner := c.entries[i].declared()
		for _, f := range missing {
			if inner.Position > f.Position && inner.Has(tag.Shadow) &&
				slices.ContainsFunc(f.AppendNames(nil), inner.AnswersTo) {
				const format = ": put %s before the command %s, which has a flag of the same name"
				return fmt.Sprintf(format, f.Label(), inner.Struct.Command.Name())
			}
		}
	}
	return ""
}

// rejectIf refuses a field's value if there is a cause. Culprit is the item that it is about.
func (c *checker) rejectIf(cause error, e *entry, culprit string) {
	if cause == nil {
		return
	}
	n := &tree.Node{Kind: tree.Text, Text: culprit}
	if e.gotSecret || c.gotSecret != nil && *c.gotSecret {
		n.Marks = tree.HasSecret
	}
	err := c.invalid(e.Field, n, e.origin(), cause)
	c.report(err)
	c.rejected = append(c.rejected, rejection{e, err})
}

// isOn reports whether a field is given, and not in order to switch it off.
func isOn(e *entry) bool {
	if e.change != nil && e.change.repeatsDefault {
		return false
	}
	if !e.given() || !e.Codec.StandsAlone() {
		return e.given()
	}
	if v := reflect.Indirect(e.value()); v.Kind() == reflect.Bool {
		return v.Bool()
	}
	return !codec.MeansOff(e.Codec.Format(e.value()))
}

func (c *checker) checkRequires(e *entry) {
	declared := e.declared()
	exists := func(name string) bool {
		_, ok := c.find(declared, name)
		return ok
	}
	for _, name := range declared.Requires(exists) {
		needed, ok := c.find(declared, name)
		if !ok { // Bind is checking a default, and reports this fault itself.
			continue
		}
		label := prose.Dashed(name)
		if needed.Field != nil {
			other := c.entryOrUnchanged(needed.Field)
			needed.Given = !other.waiting() || c.isExcused(other)
			needed.SwitchedOff = other.given() && isOn(other) == needed.Negated
			if c.element != nil {
				label = other.Key()
			} else if other.Has(tag.NoFlag) {
				label = other.Handle()
			}
		}

		needs := c.labelWithOrigin(e) + " needs " + label
		if !needed.Given {
			c.report(problem.New(problem.ErrRequired, name, "%s as well", needs).From(e.origin()))
		} else if needed.SwitchedOff {
			c.reporter.Warn(needs + ", which is switched off")
		}
	}
}

func (c *checker) checkGroup(group []*model.Field) {
	var offered, on []string
	var required, attempted, refused bool
	var chosen *entry // the one that is on, or else one that is empty
	for _, f := range group {
		e := &c.entries[f.Position]
		switch {
		case f.Unlisted() && !f.Required():
		case f.Has(tag.NoFlag):
			offered = append(offered, f.Handle())
		default:
			offered = append(offered, c.label(f))
		}
		if isOn(e) {
			on = append(on, c.labelWithOrigin(e))
		}
		if isOn(e) || on == nil && e.isEmpty() {
			chosen = e
		}
		required = required || f.Required()
		attempted = attempted || !e.waiting()
		refused = refused || e.refused() || c.isExcused(e)
	}

	name := group[0].Name
	choice := prose.List("or", offered...)
	switch {
	case len(on) > 1:
		all := prose.List("and", on...)
		c.reportOnce(problem.New(problem.ErrConflict, name, "%s cannot be used together", all))
	case !required || refused:
	case chosen != nil && c.refusesEmpty(chosen):
		c.reportEmpty(chosen)
	case on != nil:
	case attempted:
		c.reporter.Warn(choice + " is required, but none is switched on")
	case c.element != nil:
		err := missingKey(c.draft, choice)
		err.Message += c.whyRequired(group[0])
		c.reportOnce(err)
	default:
		more := c.whyRequired(group[0]) + c.shadowHint(group...)
		c.reportOnce(problem.New(problem.ErrRequired, name, "missing required flag: want %s%s", choice, more))
	}
}

type validator interface{ Validate() error }

// validate calls the Validate methods of a command's or an element's struct, which has the
// given flags. The elements that a source gave have had theirs called, so only those of a default are left.
func validate(in *state.Instance, top *model.Struct, flags []*model.Field) (errs []error) {
	for _, declared := range flags {
		if declared.Element() == nil {
			continue
		}
		if f := in.Field(declared); !f.Given && f.Present() {
			errs = append(errs, validateDefaultElements(f)...)
		}
	}
	if errs != nil {
		return errs
	}
	return validateStruct(in, top)
}

func validateDefaultElements(f *state.Field) (errs []error) {
	e := f.Element()
	for _, v := range f.Codec.Values(f.Value()) {
		for _, err := range validate(state.OfElement(e, v), e.Struct, e.Fields) {
			errs = append(errs, fmt.Errorf("%s (default): %w", f.Key(), err))
		}
	}
	return errs
}

// validateStruct calls the methods of the structs in s, but not of its commands,
// and then that of s if those passed: a struct may rely on its parts.
func validateStruct(in *state.Instance, s *model.Struct) []error {
	v, validates := in.Pointer(s).(validator)
	var errs []error
	for _, child := range s.Children {
		if !child.IsCommand && in.Present(child) {
			errs = append(errs, validateStruct(in, child)...)
		}
	}
	if errs != nil || !validates || isSpokenFor(in, s) {
		return errs
	}

	call := state.Call{Struct: s, Method: "Validate", Do: func() error { return v.Validate() }}
	if _, err := in.Call(call); err != nil {
		return []error{err}
	}
	return nil
}

// isSpokenFor follows Go's rule for embedded structs. If the outer struct has the
// method, that is either promoted from s or overrides the one of s.
func isSpokenFor(in *state.Instance, s *model.Struct) bool {
	for ; s.Embedded && !s.IsCommand; s = s.Parent {
		if _, validates := in.Pointer(s.Parent).(validator); validates {
			return true
		}
	}
	return false
}
