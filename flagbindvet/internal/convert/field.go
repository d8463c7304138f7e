package convert

import (
	"cmp"
	"go/types"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/flagbind/flagbind/flagbindvet/internal/bound"
	"github.com/flagbind/flagbind/internal/prose"
	"github.com/flagbind/flagbind/internal/tag"
)

// A field is one tag on its way from theirs to ours.
type field struct {
	*types.Var
	inherited
	c *converter

	original []pair
	oldTag   // what is left of those

	isFlag  bool
	kind    string // the key that holds the name and the options: flag, arg or cmd
	name    string
	options []string
	ours    []pair
}

func newField(c *converter, v *types.Var, rawTag string, in inherited) *field {
	old := parseOldTag(rawTag)
	return &field{Var: v, inherited: in, c: c, original: slices.Clone(old.pairs), oldTag: old}
}

// isConverted reports whether the field has flagbind's tags already.
func (f *field) isConverted() bool {
	return f.has("flag") || f.has("usage") && !f.has("help", "description", "long", "kong")
}

// keep leaves a field as it is, and goes on to the struct in it.
func (f *field) keep() {
	switch {
	case f.peek("flag") == "-":
	case f.has("cmd"):
		f.enterCommand(f.Name(), "")
	case f.holdsFlags():
		inner := f.inherited
		inner.way = f.wayIn()
		f.c.walk(f.Type(), inner)
	}
	f.c.hasArguments = f.c.hasArguments || f.has("arg")
	f.noteReferences()
}

// enterCommand converts the struct of a command, and returns its level.
func (f *field) enterCommand(name, envPrefix string) *level {
	f.c.hasCommands = true
	inner := f.inCommand(name)
	inner.envPrefix = envPrefix
	inner.way = f.wayIn()
	l := f.c.levelAt(inner.commands, f.c.fset.Position(f.Pos()), f.Name(), f.Type())
	l.needsNoCommand = f.take("subcommands-optional") != ""
	f.c.walk(f.Type(), inner)
	return l
}

// fullName returns the name that a converted flag answers to.
func (f *field) fullName() string { return f.namedPrefix + cmp.Or(f.name, tag.Words(f.Name(), "-")) }

// claimNames records the names of a converted flag, which shadows those that a command around it has.
func (f *field) claimNames() {
	f.c.hasArguments = f.c.hasArguments || f.kind == "arg"
	if !f.isFlag {
		return
	}
	f.c.flagNames[f.c.positionOf(f.Var)] = f.fullName()
	names := []string{f.fullName()}
	for _, p := range f.ours {
		if p.key == "short" || p.key == "aliases" {
			names = append(names, strings.Split(p.value, ",")...)
		}
	}
	f.c.names[f.commands] = append(f.c.names[f.commands], names...)

	shadows := false
	for outer := f.commands; outer != ""; {
		outer = outer[:strings.LastIndex(outer, " ")]
		isTaken := func(name string) bool { return slices.Contains(f.c.before.names[outer], name) }
		shadows = shadows || slices.ContainsFunc(names, isTaken)
	}
	f.optionIf(shadows, "shadow")
}

// set adds a pair to the new tag, unless its value is empty.
func (f *field) set(key, value string) {
	if value == "" {
		return
	}
	if old := f.take(key); old != "" && old != value {
		f.note(needsWork, "another package's tag had to make way for flagbind's of that "+
			"name", pair{key, old}.String())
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
	f.isFlag = kind == "flag"
	if name != tag.Words(f.Name(), "-") {
		f.name = name
	}
}

func (f *field) skip() {
	f.kind = "flag"
	f.name = "-"
}

// setEnv names the variables.
func (f *field) setEnv(names ...string) {
	if names == nil {
		return
	}
	for i := range names {
		names[i] = f.envPrefix + names[i]
	}
	f.set("env", strings.Join(names, ","))
	f.takeEmptyEnv()
}

// takeEmptyEnv follows the other libraries in taking an empty variable for a value, if that is sure to parse.
func (f *field) takeEmptyEnv() {
	item := f.itemType()
	isText := bound.IsBasic(item, types.IsString) && !f.c.getsParser(item) && bound.Parser(item) == ""
	isEnum := slices.ContainsFunc(f.ours, func(p pair) bool { return p.key == "enum" })
	isNeverSplit := slices.Contains(f.ours, pair{"sep", "none"})
	parses := isText && !isEnum || f.isCollection() && !isNeverSplit

	f.optionIf(parses && f.kind == "flag" && !f.onlyStrays, "emptyenv")
}

// takeUsesWhole makes each use of a list or a map one item, exactly as typed.
func (f *field) takeUsesWhole() { f.optionIf(!f.onlyStrays, "whole") }

// nest converts a struct whose flags and variables get the given prefixes.
func (f *field) nest(prefix, envPrefix string) {
	f.kind = "flag"
	inner := f.inherited
	inner.way = f.wayIn()

	// A prefix that ends in Bind's separator is a name for the struct, and any other is spelt out in
	// each flag's name. That cannot be done in a struct that is used twice, which so decides the separator.
	stem := strings.TrimRight(prefix, "-._")
	separator := prefix[len(stem):]
	if stem != "" && separator != "-" && separator != "" && f.c.isUsedTwice(f.Type()) {
		f.c.separator = cmp.Or(f.c.separator, separator)
	}
	if stem != "" && separator == cmp.Or(f.c.before.separator, "-") {
		f.name = f.prefix + stem
		inner.prefix = ""
		inner.namedPrefix += f.name + separator
	} else {
		inner.prefix += prefix
		f.optionIf(!f.Embedded(), "inline")
	}

	if stem, ok := strings.CutSuffix(envPrefix, "_"); ok && stem != "" {
		if strings.HasSuffix(stem, "_") { // Bind would take that underscore for its own.
			stem = envPrefix
		}
		f.set("env", f.envPrefix+stem)
		inner.envPrefix = ""
	} else {
		inner.envPrefix += envPrefix
	}

	if bound.IsPointer(f.Type()) && !f.onlyStrays { // The other libraries always allocate it.
		f.set("default", "{}")
	}
	f.c.walk(f.Type(), inner)
}

// leave reports the old keys that are still there, of those given.
func (f *field) leave(why string, keys ...string) {
	for _, p := range f.pairs {
		if slices.Contains(keys, p.key) {
			f.note(needsWork, p.key+" has no equivalent: "+why, p.String())
		}
	}
}

// checkLeftovers reports the keys of other packages that flagbind will take for its own.
// Theirs are those that the old library reads as flagbind does.
func (f *field) checkLeftovers(theirs ...string) {
	for _, p := range f.pairs {
		if tag.Find(p.key, 0) != 0 && !slices.Contains(theirs, p.key) && f.name != "-" && !f.onlyStrays {
			e := changesValue
			if slices.Contains([]string{"group", "placeholder", "usage", "complete"}, p.key) {
				e = harmless
			}
			f.note(e, "a tag that meant nothing to the old library is now read", p.String())
		}
	}
}

// note reports a difference at the field. With no detail, that is its flag.
func (f *field) note(e effect, text, detail string) {
	if detail == "" && f.isFlag {
		detail = prose.Dashed(f.fullName())
	}
	f.c.add(note{e, text, f.c.fset.Position(f.Pos()), f.Name(), detail})
}

// changes reports that some input now gives the field another value, with no error.
func (f *field) changes(text string) { f.note(changesValue, text, "") }

// needs reports that the code must change.
func (f *field) needs(text string) { f.note(needsWork, text, "") }

// newTag returns ours, and then what is left of the old one.
func (f *field) newTag() string {
	all := slices.Concat(f.ours, f.pairs)
	head := strings.Join(append([]string{f.name}, f.options...), ",")
	if head != "" || f.kind == "arg" || f.kind == "cmd" {
		all = append([]pair{{f.kind, head}}, all...)
	}

	var texts []string
	for _, p := range all {
		texts = append(texts, p.String())
	}
	return strings.Join(texts, " ")
}

type pair struct{ key, value string }

func (p pair) String() string { return p.key + ":" + strconv.Quote(p.value) }

// An oldTag is another library's tag, from which pairs are taken as they are converted.
type oldTag struct{ pairs []pair }

func parseOldTag(raw string) (t oldTag) {
	pairs, _ := tag.Pairs(raw) // The walk leaves a malformed tag alone.
	for _, p := range pairs {
		value := strings.Join(append([]string{p.Name}, p.Options...), ",")
		t.pairs = append(t.pairs, pair{p.Key, value})
	}
	return t
}

func (t *oldTag) has(keys ...string) bool {
	return slices.ContainsFunc(t.pairs, func(p pair) bool { return slices.Contains(keys, p.key) })
}

// peek returns a key's first value, or "".
func (t *oldTag) peek(key string) string {
	for _, p := range t.pairs {
		if p.key == key {
			return p.value
		}
	}
	return ""
}

// takeAll removes a key, and returns its values.
func (t *oldTag) takeAll(key string) (values []string) {
	var kept []pair
	for _, p := range t.pairs {
		if p.key == key {
			values = append(values, p.value)
		} else {
			kept = append(kept, p)
		}
	}
	t.pairs = kept
	return values
}

// take removes a key, and returns its first value, or "".
func (t *oldTag) take(key string) string {
	value := t.peek(key)
	t.takeAll(key)
	return value
}

// drop removes a key, and reports whether it was there.
func (t *oldTag) drop(key string) bool { return t.takeAll(key) != nil }

// takeFirst is take, but leaves the repeats of the key.
func (t *oldTag) takeFirst(key string) string {
	value := t.peek(key)
	at := slices.Index(t.pairs, pair{key, value})
	t.pairs = slices.Delete(t.pairs, at, at+1)
	return value
}

// keysWithoutText are those of the old libraries whose values only choose among ways to behave,
// or go into the names of the fields below, or into the printed code.
var keysWithoutText = strings.Fields(`arg cmd embed hidden required optional negatable passthrough type set
	no-flag no-ini positional-args subcommands-optional long-description
	unquote prefix envprefix namespace env-namespace`)

// noteLost reports each value in the field's old tag that is now nowhere else.
func (f *field) noteLost() {
	kept := f.newTag() + " " + f.fullName() + " " + f.Name()
	for _, n := range f.c.notes {
		if n.at == f.c.fset.Position(f.Pos()) {
			kept += " " + n.detail
		}
	}
	isLost := func(word string) bool {
		return !strings.Contains(strings.ToLower(kept), strings.ToLower(word))
	}

	for _, p := range f.original {
		isSwitch := slices.Contains(keysWithoutText, p.key) || p.key == "default" && f.kind == "cmd"
		text := kongReference.ReplaceAllString(p.value, "") // Those are seen to where they are converted.
		if !isSwitch && slices.ContainsFunc(strings.FieldsFunc(text, isNoPartOfWord), isLost) {
			f.note(harmless, "this had no effect there, or has no place here, and is removed", p.String())
		}
	}
}

func isNoPartOfWord(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) }
