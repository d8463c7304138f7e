package flagbind

import (
	"flag"
	"reflect"
	"runtime"
	"slices"

	"github.com/flagbind/flagbind/internal/prose"
)

// check runs the checks of Resolve on the chosen commands.
func (r *resolver) check() {
	var exclusive, outOfBounds []*field
	argMissing := false
	r.eachChosenField(func(f *field) {
		switch {
		case f.has(tagXor) && (r.refused[f] || f.scope.present()):
			exclusive = append(exclusive, f)
		case !r.open(f) || !f.required():
		case f.has(tagArg) && !argMissing: // the later ones are missing too, of course
			r.errs, argMissing = append(r.errs, f.missing()), true
		case !f.has(tagArg) && f.preset == nil && f.scope.present():
			r.errs = append(r.errs, f.missing())
		}
		if f.given && f.has(tagMin|tagMax) && !r.withinBounds(f) {
			outOfBounds = append(outOfBounds, f)
		}
		if f.given && f.has(tagRequires) {
			r.checkRequires(f)
		}
	})
	for _, group := range xorGroups(exclusive) {
		r.checkGroup(group)
	}
	if outOfBounds != nil { // like any refused value, it must not stay in the struct
		r.forget(func(f *field) bool { return slices.Contains(outOfBounds, f) })
	}
	for c := r.chosen; c != nil && len(r.errs) == 0; c = c.parent {
		r.validate(c.scope, false)
	}
}

func (f *field) required() bool {
	if f.has(tagArg) {
		return !f.has(optOptional|tagDefault) && f.preset == nil
	}
	return f.has(optRequired)
}

func (f *field) missing() error {
	what, other := "required flag", ""
	if f.has(tagArg) {
		what = "argument"
	}
	if name := f.envName(); name != "" {
		other = " (or set " + name + ")"
	}
	return newError(ErrRequired, f.name, "missing %s %s%s", what, f.label(), other)
}

func (r *resolver) withinBounds(f *field) bool {
	culprit, cause := f.checkBounds(f.value())
	if cause == nil {
		return true
	}
	err := f.invalid(culprit, f.origin(), cause)
	if r.errs = append(r.errs, err); f.onCommandLine() {
		r.withdrawn = append(r.withdrawn, withdrawal{f, err})
	}
	return false
}

func (r *resolver) checkRequires(f *field) {
	for _, name := range f.requires(f.scope.cmd.hasFlag) {
		fl, fs := f.scope.cmd.lookup(name)
		if other := fieldOf(fl.Value); other != nil && r.open(other) || other == nil && !wasSet(fs, fl) {
			err := newError(ErrRequired, name, "%s needs %s as well", f.labelFrom(f.origin()), prose.Dashed(name))
			err.Origin = f.origin()
			r.errs = append(r.errs, err)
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
	if len(fields) == 0 {
		return nil
	}
	type declaration struct {
		owner reflect.Type
		index int32
	}
	type key struct {
		name string
		copy int
	}
	scopes := map[declaration]int{}
	places := map[key]int{}
	for _, f := range fields {
		d := declaration{f.scope.value.Type(), f.index}
		scopes[d]++
		for _, name := range f.items(tagXor) {
			k := key{name, scopes[d]}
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

func (r *resolver) checkGroup(group []*field) {
	var all, given []string
	required, attempted := false, false
	for _, f := range group {
		if !f.unlisted() || f.required() {
			all = append(all, f.label())
		}
		if f.given {
			given = append(given, f.labelFrom(f.origin()))
		}
		required, attempted = required || f.required(), attempted || !r.open(f)
	}
	if len(given) > 1 {
		r.errs = append(r.errs, newError(ErrConflict, group[0].name, "%s cannot be used together", prose.List("and", given...)))
	} else if required && !attempted {
		r.errs = append(r.errs, newError(ErrRequired, group[0].name, "missing required flag: want %s", prose.List("or", all...)))
	}
}

type validator interface{ Validate() error }

// validate calls the Validate methods of s and the structs in it, and reports
// whether all passed. A struct may rely on its parts being valid.
//
// Embedded structs follow Go's rule: the method of the outer struct, which is
// either promoted from them or overrides theirs, speaks for them.
func (r *resolver) validate(s *scope, spokenFor bool) bool {
	v, validates := s.pointer().(validator)
	ok, nilEmbedded := true, false
	for _, child := range s.children {
		if child.present() {
			ok = r.validate(child, child.embedded && (validates || spokenFor)) && ok
		}
		nilEmbedded = nilEmbedded || child.embedsNilValidator()
	}
	if !ok || !validates || spokenFor {
		return ok
	}
	if err := callValidate(v, nilEmbedded); err != nil {
		r.errs = append(r.errs, err)
		return false
	}
	return true
}

// embedsNilValidator reports whether s could lend its outer struct a Validate
// method that is reached through a nil pointer.
func (s *scope) embedsNilValidator() bool {
	_, validates := s.pointer().(validator)
	return s.embedded && (validates && !s.present() || slices.ContainsFunc(s.children, (*scope).embedsNilValidator))
}

// callValidate calls v.Validate. Reflection cannot tell a method that is promoted
// from a nil pointer, and has nothing to check, except by calling it.
func callValidate(v validator, mayBeNil bool) error {
	if mayBeNil {
		defer func() {
			p := recover()
			if _, isRuntime := p.(runtime.Error); p != nil && !isRuntime {
				panic(p)
			}
		}()
	}
	return v.Validate()
}
