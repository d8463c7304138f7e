// Package resolve takes a config from trees to a checked struct.
//
// A Run gathers values in a draft, from the highest source down, so that the first
// for each field wins. It checks the draft, and only then writes it to the struct.
// Each struct in a list or a map gets a draft of its own, which goes the same way.
//
// It is tested through the public API: here, in configfile, and by internal/acceptance/laws.
package resolve

import (
	"errors"
	"fmt"
	"reflect"
	"slices"

	"github.com/flagbind/flagbind/internal/codec"
	"github.com/flagbind/flagbind/internal/model"
	"github.com/flagbind/flagbind/internal/origin"
	"github.com/flagbind/flagbind/internal/problem"
	"github.com/flagbind/flagbind/internal/state"
	"github.com/flagbind/flagbind/internal/tag"
	"github.com/flagbind/flagbind/internal/tree"
)

// A Job says what a Run is to resolve.
type Job struct {
	Config   *state.Instance
	Chosen   *model.Command
	Reporter *problem.Reporter

	SecretFiles *SecretFiles
	// Reload says that the struct holds the result of an earlier Run, which a failure must leave.
	Reload bool
	// FindFlag finds a flag that a command accepts, whoever has put it on the FlagSet.
	FindFlag func(c *model.Command, name string) (Flag, bool)
}

// An Input is what one source has for a field, or under a variable's name.
type Input struct {
	Value    *tree.Node // nil if it has nothing
	Origin   origin.Origin
	Expander codec.Expander // nil unless the Value has references to replace
	Format   string         // of the file that it is from, or ""

	SkipsUnknown bool // an unknown key of an element gets only a warning

	decoded    reflect.Value // in place of a Value, what the program's own decoder has made
	written    *tree.Node    // how that is written in its file; may be nil
	doubt      string        // a warning about a variable's text, to follow its name
	variable   string        // the one that it is from, or ""
	isFromFile bool          // it is what the file holds that a variable names
}

// A Run is one Resolve. Its methods are its steps, in the order of this file.
type Run struct {
	job     Job
	draft   *draft
	budget  tree.Budget // for all files together
	merges  merges
	skipped map[string]bool // the warnings so far for unknown keys of elements

	// These are for the program's own decoder.
	kept        map[*model.Struct]origin.Origin // the structs that it has left there
	afterCommit []func()

	// The program's own code must see the real struct: the Set method of a flag.Value,
	// a Source, and Validate. So a reload saves the struct before it is first written to.
	snapshot *state.Snapshot
}

// Start begins a Run. The caller defers [Run.RollBack].
func Start(job Job) *Run {
	fields := job.Chosen.Fields()
	for _, f := range fields {
		job.Config.Follow(f.Struct)
	}
	r := &Run{job: job, draft: newDraft(job.Config, fields)}
	r.draft.reporter = job.Reporter
	r.draft.run = r
	return r
}

func (r *Run) save() {
	if r.job.Reload && r.snapshot == nil {
		r.snapshot = r.job.Config.Snapshot(r.job.Chosen)
	}
}

// ResetArguments returns the arguments to their defaults, for a caller that is about to set them again.
func (r *Run) ResetArguments() {
	r.save()
	for _, declared := range r.job.Chosen.Args {
		if f := r.job.Config.Field(declared); f.Given || f.Rejected != nil {
			reset(f)
		}
	}
}

// ReadCommandLine starts the draft from what the command line has set.
func (r *Run) ReadCommandLine() {
	for i := range r.draft.entries {
		switch e := &r.draft.entries[i]; {
		case e.Rejected != nil:
			r.draft.refuse(e, problem.Split(e.Rejected)...)
			e.change.status.Rejected = e.Rejected
		case e.Has(tag.Merge) && e.OnCommandLine():
			uses := &tree.Node{Kind: tree.Repeated, Items: e.Parts.Uses}
			r.addLayer(e, Input{Value: uses, Origin: e.Origin()}, e.Label())
		case e.Source != nil: // An earlier Run set it, and this one starts afresh.
			e.change = &change{}
		case e.Given && e.Element() != nil:
			r.completeElements(e)
		}
	}
}

// completeElements decodes a flag's uses again, with the checks. Those had to wait,
// since a later use may add to an element.
func (r *Run) completeElements(e *entry) {
	uses := e.Parts
	before := len(r.draft.errs)
	all := &tree.Node{Kind: tree.Repeated, Items: uses.Uses}
	r.decode(e, Input{Value: all, Origin: e.Origin()}, e.Label())

	status := &e.change.status
	status.Rejected = errors.Join(r.draft.errs[before:]...)
	if status.Rejected == nil {
		status.Source = nil
		status.Parts.Uses = uses.Uses
		status.Parts.ByEntry = uses.ByEntry
	}
}

// ReadVariables sets each field that is still waiting from the first of its variables that has a value.
func (r *Run) ReadVariables(env Environment) {
	r.merges.addEnvironment(env)
	buffer := make([]variable, 0, 2)
	for i := range r.draft.entries {
		e := &r.draft.entries[i]
		if e.Variable == "" || !e.takesMore() {
			continue
		}
		if in, err := r.readFirstOf(appendVariables(buffer, e.declared()), e.Field, env); err != nil {
			r.draft.refuse(e, err)
		} else if in.Value != nil {
			r.give(e, in, e.Name)
		}
	}
}

// Set gives a field a value from a source. It does nothing if a higher source has
// set the field, or if that belongs to a command that was not chosen or to another config.
func (r *Run) Set(f *state.Field, in Input) {
	e := r.draft.entryOf(f)
	if e == nil || !e.takesMore() {
		return
	}
	path := in.Value.Key
	if path == "" {
		path = f.Name
	}
	r.give(e, in, path)
}

func (r *Run) give(e *entry, in Input, path string) {
	if in.doubt != "" {
		r.job.Reporter.Warn("the value for " + in.Origin.After(e.Label()) + " " + in.doubt)
	}
	if e.Has(tag.Merge) {
		r.addLayer(e, in, path)
	} else {
		r.decode(e, in, path)
	}
}

// decode gives a field a value. Errors inside it have paths that start with path.
func (r *Run) decode(e *entry, in Input, path string) {
	d := r.decoderFor(e, in)
	d.setField(r.draft, e, in.Value, path)
}

// decoderFor returns the decoder for what a source has for a field, or for a part of that.
func (r *Run) decoderFor(e *entry, in Input) decoder {
	d := decoder{
		field:     e.declared(),
		from:      in.Origin,
		format:    in.Format,
		expander:  in.Expander,
		depth:     validated,
		reporter:  r.job.Reporter,
		gotSecret: &e.gotSecret,
	}
	if in.Origin.Kind == origin.File {
		d.budget = &r.budget
	}
	if in.SkipsUnknown {
		d.skip = r.warnOfUnknownKey
	}
	return d
}

// warnOfUnknownKey gives each of the first few such warnings once, though a value may be decoded twice.
func (r *Run) warnOfUnknownKey(err error) {
	if r.skipped == nil {
		r.skipped = map[string]bool{}
	}
	if len(r.skipped) < maxErrors && !r.skipped[err.Error()] {
		r.skipped[err.Error()] = true
		r.job.Reporter.Warn(err.Error())
	}
}

// Refuse is Set for a value that its source could not convert.
func (r *Run) Refuse(f *state.Field, from origin.Origin, cause error) {
	if e := r.draft.entryOf(f); e != nil && e.takesMore() {
		r.draft.refuse(e, r.draft.invalid(f, nil, from, cause))
	}
}

// Report adds problems that a source has found.
func (r *Run) Report(errs ...error) { r.draft.errs = append(r.draft.errs, errs...) }

// Unread is what a source may have been meant to set, in a part of it that has been reported as wrong.
type Unread struct {
	All    bool           // any field that the source can set
	Fields []*model.Field // any of which may be nil
}

// Excuse keeps the checks from calling some fields missing, since that would only follow from another error.
func (r *Run) Excuse(u Unread) {
	r.draft.excusesAll = r.draft.excusesAll || u.All
	for i := 0; i < len(r.draft.entries) && u.Fields != nil; i++ {
		e := &r.draft.entries[i]
		e.isExcused = e.isExcused || slices.Contains(u.Fields, e.declared())
	}
}

// HasFailed reports whether the Run has found a problem so far.
func (r *Run) HasFailed() bool { return len(r.draft.errs) > 0 }

// Peek returns what a field would hold if the Run ended here, and whether that is not its default.
func (r *Run) Peek(f *state.Field) (v reflect.Value, given bool) {
	e := r.draft.entryOrUnchanged(f)
	if e.Has(tag.Merge) {
		return r.peekMerged(e)
	}
	return valueOrDefault(e), e.given()
}

// Write stores the values so far, for a source that may look at the struct.
func (r *Run) Write() {
	r.save()
	for i := range r.draft.entries {
		if e := &r.draft.entries[i]; e.change != nil && !e.given() {
			if e.Given {
				reset(e.Field)
			}
			e.Rejected = e.change.status.Rejected
		}
	}
	r.draft.write()
}

// Check holds the draft to what the tags ask: required, min, max, requires and xor.
func (r *Run) Check() {
	used := r.used()
	check(r.draft, used)
	r.warnOfUnknownHome(used)
}

// used returns the structs that the draft has a value in, and those of the chosen commands.
func (r *Run) used() state.Used {
	used := r.draft.used()
	used.Add(r.job.Chosen.Struct)
	for s := range r.kept {
		used.Add(s)
	}
	return used
}

// Commit makes the struct what the draft says. A first Run stores its good
// values even beside bad ones, since there is nothing earlier to keep.
func (r *Run) Commit() {
	if r.job.Reload && r.draft.errs != nil {
		return
	}
	r.save()
	used := r.used()
	for _, c := range r.job.Chosen.Chain() {
		prune(r.job.Config, c, used)
	}
	r.Write()
	for _, s := range r.job.Config.TakeLate(used, r.job.Reload) {
		fillZeros(r.job.Config, s)
	}

	for s := range r.kept {
		r.job.Config.Attach(s)
	}
	for _, call := range r.afterCommit {
		call()
	}
}

// Validate calls the Validate methods, from the chosen command outwards, as long as nothing has failed.
func (r *Run) Validate() {
	for c := r.job.Chosen; c != nil && r.draft.errs == nil; c = c.Parent {
		r.draft.errs = validate(r.job.Config, c.Struct, c.Flags)
	}
	for c := r.job.Chosen; c != nil; c = c.Parent {
		r.job.Config.EndLoad(c.Struct)
	}
}

// Finish returns the problems that the Run has found. If there are none, its values are there to stay.
func (r *Run) Finish() []error {
	errs := r.draft.errs
	if errs == nil {
		r.snapshot = nil
	}
	if extra := len(errs) - maxErrors; extra > 0 {
		errs = append(errs[:maxErrors], fmt.Errorf("and %d more problems", extra))
	}
	return errs
}

// RollBack undoes a reload that has not finished well, even if the program's code has panicked.
func (r *Run) RollBack() {
	if r.snapshot != nil {
		r.snapshot.Restore()
	}
}
