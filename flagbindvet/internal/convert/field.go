package convert

import (
	"fmt"
	"go/types"
	"slices"
	"strconv"
	"strings"

	"github.com/flagbind/flagbind/flagbindvet/internal/bound"
	"github.com/flagbind/flagbind/internal/tag"
)

// A field is one tag on its way from theirs to ours.
type field struct {
	*types.Var
	inherited
	c *converter

	oldTag // what is left of it

	kind    string // the key that holds the name and the options: flag, arg or cmd
	name    string
	options []string
	ours    []pair
}

func newField(c *converter, v *types.Var, rawTag string, in inherited) *field {
	return &field{Var: v, inherited: in, c: c, oldTag: parseOldTag(rawTag)}
}

// isConverted reports whether the field has flagbind's tags already.
func (f *field) isConverted() bool {
	return f.has("flag") || f.has("usage") && !f.has("help", "description", "long", "kong")
}

// set adds a pair to the new tag, unless its value is empty.
func (f *field) set(key, value string) {
	if value == "" {
		return
	}
	if old := f.take(key); old != "" && old != value {
		f.notef("%s:%q had to make way for flagbind's tag of that name", key, old)
	}
	f.ours = append(f.ours, pair{key, value})
}

// move is set with the value of one of the old keys.
func (f *field) move(theirs, ours string) { f.set(ours, f.take(theirs)) }

// optionIf adds an option to the new tag, if it applies.
func (f *field) optionIf(applies bool, name string) {
	if applies {
		f.options = append(f.options, name)
	}
}

// requireIf is optionIf for required, which flagbind refuses beside a default.
func (f *field) requireIf(applies bool) { f.optionIf(applies && !f.has("default"), "required") }

// declare says what the field is, and spells out its name unless flagbind would pick the same.
func (f *field) declare(kind, name string) {
	f.kind = kind
	if name != tag.Words(f.Name(), "-") {
		f.name = name
	}
}

func (f *field) skip() {
	f.kind = "flag"
	f.name = "-"
}

// setEnv names the variables. The other libraries take an empty one for a value.
func (f *field) setEnv(names ...string) {
	if names == nil {
		return
	}
	for i := range names {
		names[i] = f.envPrefix + names[i]
	}
	f.set("env", strings.Join(names, ","))

	f.optionIf(f.kind == "flag", "emptyenv")
	if f.kind == "arg" {
		f.notef("an empty variable now counts as unset")
	}
}

// nest converts a struct whose flags and variables get the given prefixes.
func (f *field) nest(prefix, envPrefix string) {
	f.kind = "flag"
	inner := f.inherited

	// A prefix that ends in a dash is a name for the struct. Any other is spelt out in each
	// flag's name, unless the struct is used twice, which leaves only flagbind.Separators.
	stem := strings.TrimRight(prefix, "-._")
	separator := prefix[len(stem):]
	usedTwice := f.c.usesBefore[bound.Struct(bound.Deref(f.Type()))] > 1
	if stem != "" && (separator == "-" || usedTwice && separator != "") {
		f.name = f.prefix + stem
		inner.prefix = ""
		inner.prefixed = true
		if separator != "-" {
			f.notef(`its flags keep their names only if Bind is given flagbind.Separators(%q, "-")`,
				separator)
		}
	} else {
		inner.prefix += prefix
		f.optionIf(!f.Embedded(), "inline")
	}

	if stem, ok := strings.CutSuffix(envPrefix, "_"); ok && stem != "" {
		f.set("env", f.envPrefix+stem)
		inner.envPrefix = ""
	} else {
		inner.envPrefix += envPrefix
	}

	if bound.IsPointer(f.Type()) { // The other libraries always allocate it.
		f.set("default", "{}")
	}
	f.c.walk(f.Type(), inner)
}

// leave reports the old keys that are still there, of those given.
func (f *field) leave(why string, keys ...string) {
	for _, p := range f.pairs {
		if slices.Contains(keys, p.key) {
			f.notef("%s:%q has no equivalent: %s", p.key, p.value, why)
		}
	}
}

// checkLeftovers reports the keys of other packages that flagbind will take for its own.
// Theirs are those that the old library reads as flagbind does.
func (f *field) checkLeftovers(theirs ...string) {
	for _, p := range f.pairs {
		if tag.Find(p.key, 0) != 0 && !slices.Contains(theirs, p.key) && f.name != "-" {
			f.notef("%s:%q meant nothing to the old library, but flagbind reads it", p.key, p.value)
		}
	}
}

func (f *field) notef(format string, args ...any) {
	n := note{f.c.fset.Position(f.Pos()), f.Name() + ": " + fmt.Sprintf(format, args...)}
	if !slices.Contains(f.c.notes, n) {
		f.c.notes = append(f.c.notes, n)
	}
}

// newTag returns ours, and then what is left of the old one.
func (f *field) newTag() string {
	all := slices.Concat(f.ours, f.pairs)
	head := strings.Join(append([]string{f.name}, f.options...), ",")
	if head != "" || f.kind == "arg" || f.kind == "cmd" {
		all = append([]pair{{f.kind, head}}, all...)
	}

	var texts []string
	for _, p := range all {
		texts = append(texts, p.key+":"+strconv.Quote(p.value))
	}
	return strings.Join(texts, " ")
}
