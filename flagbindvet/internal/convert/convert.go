package convert

import (
	"fmt"
	"go/token"
	"go/types"
	"slices"
	"strconv"
	"strings"

	"github.com/fatih/structtag"

	"github.com/flagbind/flagbind/flagbindvet/internal/bound"
	"github.com/flagbind/flagbind/internal/tag"
)

// A converter walks the structs as their library would.
type converter struct {
	library
	fset  *token.FileSet
	roots []string // the directories whose files may be changed

	uses  map[*types.Struct]int // how many fields hold each struct
	open  []*types.Struct
	tags  map[site]string // the new ones
	notes []note
}

// A site is where a field is declared.
type site struct {
	file, name string
	line       int
}

type note struct {
	at   token.Position
	text string
}

func newConverter(lib library) *converter {
	return &converter{library: lib, uses: map[*types.Struct]int{}}
}

// run takes two rounds, since a prefix is written in another way for a struct that is used twice.
func (c *converter) run(calls []bound.Call) {
	for range 2 {
		counted := c.uses
		c.uses, c.tags, c.notes = map[*types.Struct]int{}, map[site]string{}, nil
		var seen []types.Type
		for _, call := range calls {
			if !slices.ContainsFunc(seen, func(t types.Type) bool { return types.Identical(t, call.Type) }) {
				seen = append(seen, call.Type)
				c.walk(call.Type, inherited{uses: counted})
			}
		}
	}
}

// inherited is what a field gets from the structs around it.
type inherited struct {
	uses              map[*types.Struct]int // as the first round counted them
	prefix, envPrefix string                // that each name has to spell out
	prefixed          bool                  // a struct around it has a name, which flagbind puts before aliases too
	positional        bool
	argsRequired      bool
}

func (c *converter) walk(t types.Type, in inherited) {
	s := bound.Struct(bound.Deref(t))
	if s == nil || slices.Contains(c.open, s) {
		return
	}
	c.uses[s]++
	c.open = append(c.open, s)
	defer func() { c.open = c.open[:len(c.open)-1] }()
	for i := range s.NumFields() {
		f := &field{Var: s.Field(i), inherited: in, converter: c}
		pairs, _ := tag.Pairs(s.Tag(i))
		for _, p := range pairs {
			f.pairs = append(f.pairs, pair{p.Key, strings.Join(append([]string{p.Name}, p.Options...), ",")})
		}
		switch {
		case !wellFormed(s.Tag(i)):
			f.notef("its tag is malformed, so it is left as it is")
		case !f.Exported() && !f.Embedded():
		case f.has("flag") || f.has("usage") && !f.has("help", "description", "long", "kong"): // it has been converted
			if f.isStruct() && bound.Parser(bound.Deref(f.Type())) == "" && f.peek("flag") != "-" {
				c.walk(f.Type(), in)
			}
		default:
			c.convert(c, f)
			c.record(f, s.Tag(i))
		}
	}
}

func (c *converter) record(f *field, old string) {
	at := c.fset.Position(f.Pos())
	where, text := site{at.Filename, f.Name(), at.Line}, f.String()
	if earlier, ok := c.tags[where]; ok && earlier != text {
		f.notef("its struct is used twice, and the other use needs the tag %s", text)
	} else if !c.mayChange(at.Filename) && text != strings.TrimSpace(old) {
		f.notef("it is outside this module, and needs the tag %s", text)
	} else if text != strings.TrimSpace(old) {
		c.tags[where] = text
	}
}

type pair struct{ key, value string }

// A field is one tag on its way from theirs to ours.
type field struct {
	*types.Var
	inherited
	*converter
	pairs []pair // what is left of the old tag

	kind    string // the key that holds the name and the options: flag, arg or cmd
	name    string
	options []string
	ours    []pair
}

func (f *field) has(keys ...string) bool {
	return slices.ContainsFunc(f.pairs, func(p pair) bool { return slices.Contains(keys, p.key) })
}

func (f *field) peek(key string) string {
	if i := slices.IndexFunc(f.pairs, func(p pair) bool { return p.key == key }); i >= 0 {
		return f.pairs[i].value
	}
	return ""
}

// takeAll removes a key from the old tag, and returns its values.
func (f *field) takeAll(key string) (values []string) {
	f.pairs = slices.DeleteFunc(f.pairs, func(p pair) bool {
		if p.key == key {
			values = append(values, p.value)
		}
		return p.key == key
	})
	return values
}

func (f *field) take(key string) string { return append(f.takeAll(key), "")[0] }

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

func (f *field) option(name string, on bool) {
	if on {
		f.options = append(f.options, name)
	}
}

// declare says what the field is, and spells out its name unless flagbind would pick the same.
func (f *field) declare(kind, name string) {
	if f.kind = kind; name != tag.Words(f.Name(), "-") {
		f.name = name
	}
}

func (f *field) skip() { f.kind, f.name = "flag", "-" }

// setEnv names the variables. The other libraries take an empty one for a value.
func (f *field) setEnv(names ...string) {
	for i := range names {
		names[i] = f.envPrefix + names[i]
	}
	f.set("env", strings.Join(names, ","))
	if f.option("emptyenv", names != nil && f.kind == "flag"); names != nil && f.kind == "arg" {
		f.notef("an empty variable now counts as unset")
	}
}

// require is option for required, which flagbind refuses beside a default.
func (f *field) require(on bool) { f.option("required", on && !f.has("default")) }

// nest binds a struct whose flags and variables get the given prefixes.
func (f *field) nest(prefix, envPrefix string) {
	in, twice := f.inherited, f.inherited.uses[bound.Struct(bound.Deref(f.Type()))] > 1
	stem := strings.TrimRight(prefix, "-._")
	switch f.kind = "flag"; {
	case stem != "" && (prefix == stem+"-" || twice && prefix != stem):
		if f.name, in.prefix, in.prefixed = in.prefix+stem, "", true; prefix != stem+"-" {
			f.notef("its flags keep their names only if Bind is given flagbind.Separators(%q, \"-\")", prefix[len(stem):])
		}
	default:
		in.prefix += prefix
		f.option("inline", !f.Embedded())
	}
	if stem, ok := strings.CutSuffix(envPrefix, "_"); ok && stem != "" {
		f.set("env", in.envPrefix+stem)
		in.envPrefix = ""
	} else {
		in.envPrefix += envPrefix
	}
	if bound.Deref(f.Type()) != f.Type() {
		f.set("default", "{}")
	}
	f.walk(f.Type(), in)
}

// leave reports the old keys that are still there, of those given.
func (f *field) leave(why string, keys ...string) {
	for _, p := range f.pairs {
		if slices.Contains(keys, p.key) {
			f.notef("%s:%q has no equivalent: %s", p.key, p.value, why)
		}
	}
}

// checkType reports a type that flagbind reads in another way, or not at all.
func (f *field) checkType(parsers ...string) {
	t := bound.Deref(f.Type())
	if s, ok := t.Underlying().(*types.Slice); ok && bound.Parser(t) == "" {
		t = bound.Deref(s.Elem())
	}
	for _, name := range parsers {
		if m, _ := bound.Method(t, name); m != nil {
			f.notef("flagbind does not call %s: give the type UnmarshalText, or a flagbind.Parser", name)
			return
		}
	}
	_, isFunc := t.Underlying().(*types.Signature)
	switch {
	case bound.Parser(t) != "" || bound.Like(t, "net/url.URL") || bound.Name(bound.Deref(f.Type())) == "net.HardwareAddr":
	case bound.Struct(t) != nil || isFunc:
		f.notef("flagbind has no parser for its type: give it a flagbind.Parser")
	case t != bound.Deref(f.Type()) && types.Identical(t, types.Typ[types.Uint8]):
		f.notef("a []byte now gets the bytes of the text")
	}
}

func (f *field) notef(format string, args ...any) {
	n := note{f.fset.Position(f.Pos()), f.Name() + ": " + fmt.Sprintf(format, args...)}
	if !slices.Contains(f.notes, n) {
		f.notes = append(f.notes, n)
	}
}

func (f *field) isStruct() bool { return bound.Struct(bound.Deref(f.Type())) != nil }

func (f *field) isMap() bool {
	_, ok := bound.Deref(f.Type()).Underlying().(*types.Map)
	return ok && bound.Parser(bound.Deref(f.Type())) == ""
}

// isCollection reports whether flagbind takes the field for a list or a map.
func (f *field) isCollection() bool {
	t := bound.Deref(f.Type())
	s, ok := t.Underlying().(*types.Slice)
	return f.isMap() || ok && bound.Parser(t) == "" && !types.Identical(s.Elem(), types.Typ[types.Uint8])
}

// String returns the new tag: ours, and then what is left of the old one.
func (f *field) String() string {
	all := slices.Concat(f.ours, f.pairs)
	if head := strings.Join(append([]string{f.name}, f.options...), ","); head != "" || f.kind == "arg" || f.kind == "cmd" {
		all = append([]pair{{f.kind, head}}, all...)
	}
	var texts []string
	for _, p := range all {
		texts = append(texts, p.key+":"+strconv.Quote(p.value))
	}
	return strings.Join(texts, " ")
}

// checkLeftovers reports the keys of other packages that flagbind will take for its own.
func (f *field) checkLeftovers(theirs ...string) {
	for _, p := range f.pairs {
		if tag.Find(p.key, 0) != 0 && !slices.Contains(theirs, p.key) && f.name != "-" {
			f.notef("%s:%q meant nothing to the old library, but flagbind reads it", p.key, p.value)
		}
	}
}

func wellFormed(raw string) bool {
	_, err := structtag.Parse(raw)
	return err == nil
}
