package flagbind

import (
	"errors"
	"fmt"
	"slices"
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
// Binding.Parse. Calling it again reads the variables and sources afresh.
//
// Resolve returns all the problems that it finds, prints none, and never exits.
func (b *Binding) Resolve() error {
	r := &resolver{Binding: b}
	if b.resolved {
		b.forget(func(f *field) bool { return f.source != nil })
	}
	b.resolved = true
	if err := b.takeArgs(); err != nil {
		b.failure = err
		return err
	}
	b.withdrawn = slices.DeleteFunc(b.withdrawn, func(w withdrawal) bool { return w.field.given })
	for _, w := range b.withdrawn {
		r.refuse(w.field, w.err)
	}
	b.eachChosenField(r.readEnv)
	if b.readSources != nil {
		b.readSources(r)
	}
	r.check()
	if extra := len(r.errs) - maxErrors; extra > 0 {
		r.errs = append(r.errs[:maxErrors], fmt.Errorf("and %d more problems", extra))
	}
	b.failure = errors.Join(r.errs...)
	return b.failure
}

// takeArgs does the part of Parse that a plain fs.Parse leaves undone.
func (b *Binding) takeArgs() error {
	if b.scanned || len(b.root.args) == 0 && !b.root.branches {
		return nil
	}
	if b.root.branches {
		return newError(ErrDefinition, b.root.scope.name, "flagbind: %s has commands, so it needs Binding.Parse", b.root.scope.name)
	}
	b.forget(func(f *field) bool { return f.has(tagArg) })
	s := scanner{Binding: b, words: b.root.fs.Args(), literal: true}
	return s.scan()
}

// A withdrawal is a value from the command line that was out of bounds, and has
// been taken out of the struct. A later Resolve must still report it.
type withdrawal struct {
	field *field
	err   error
}

// A resolver holds the state of one Resolve.
type resolver struct {
	*Binding
	errs []error
	// refused holds the fields whose value was bad. They neither fall back to
	// a lower source nor count as missing.
	refused map[*field]bool
}

// open reports whether the field is still waiting for a value.
func (r *resolver) open(f *field) bool { return !f.given && !r.refused[f] }

func (r *resolver) refuse(f *field, err error) {
	if r.refused == nil {
		r.refused = map[*field]bool{}
	}
	r.refused[f] = true
	r.errs = append(r.errs, err)
}

// set stores text that came from outside the command line.
func (r *resolver) set(f *field, text string, from Origin) {
	if err := f.accept(&from, f.store(text, false)); err != nil {
		r.refuse(f, f.invalid(text, from, err))
	}
}
