package flagbind

import (
	"fmt"
	"reflect"
	"strings"

	"github.com/flagbind/flagbind/internal/codec"
	"github.com/flagbind/flagbind/internal/keys"
	"github.com/flagbind/flagbind/internal/match"
	"github.com/flagbind/flagbind/internal/prose"
	"github.com/flagbind/flagbind/internal/scope"
	"github.com/flagbind/flagbind/internal/tag"
	"github.com/flagbind/flagbind/internal/tree"
)

// An element is the struct type inside a list or a map. It is bound once, like a
// command, and that command is then moved from one struct to the next and resolved.
type element struct {
	cmd    *command
	keys   *keys.Table[*field]
	secret bool // it holds one, at any depth
}

// newElement binds the struct type inside the field that is being walked.
func newElement(w *walker, typ reflect.Type) *element {
	c := &command{names: []string{"element"}}
	c.site = &site{Scope: scope.New(codec.New(typ)), cmd: c, word: w.opts.word, deprecate: w.current.site.deprecate}
	c.site.Name = w.current.path() + "[]"
	inner := walker{opts: &options{parsers: w.opts.parsers, nest: ".", word: w.opts.word}, within: w.within, inElement: true}
	inner.walk(c.site)
	inner.verify(c)
	if w.errs = append(w.errs, inner.errs...); inner.errs == nil {
		inner.allocate()
		c.register()
	}
	e := &element{cmd: c, keys: keys.NewTable[*field](len(c.flags))}
	for _, f := range c.flags {
		for _, key := range f.keys() {
			e.keys.Add(keys.Name[*field]{Target: f, Name: key, Listed: !f.unlisted(), Path: true})
		}
		for _, name := range append([]string{f.name}, f.aliases()...) {
			e.keys.Add(keys.Name[*field]{Target: f, Name: name, Listed: !f.unlisted()})
		}
		e.secret = e.secret || f.holdsSecret()
	}
	return e
}

// A reading says how far the elements of a value are checked, and where it came from.
type reading struct {
	from     Origin
	check    bool
	validate bool
	left     *tree.Budget
	lines    map[any]int // gets the line of each field that is set, by its address
	warn     func(string)
}

// decode stores n in dst, a value of f's type.
func (rd reading) decode(f *field, dst reflect.Value, n *tree.Node, path string) []error {
	d := codec.Decoder{Budget: rd.left}
	if e := f.element(); e != nil {
		d.Fill = func(dst reflect.Value, n *tree.Node, path string) []error { return e.fill(rd, dst, n, path) }
	}
	return d.Decode(f.codec, dst, n, path)
}

// Fill serves for a use on the command line, which a later one may complete.
func (e *element) Fill(dst reflect.Value, table *tree.Node, path string) []error {
	return e.fill(reading{from: Origin{Kind: OriginFlag}}, dst, table, path)
}

func (e *element) fill(rd reading, dst reflect.Value, table *tree.Node, path string) []error {
	e.cmd.site.MoveTo(dst)
	for _, f := range e.cmd.flags {
		f.reset()
	}
	r := newResolver(e.cmd, rd)
	r.path, r.from = &path, at(rd.from, table)
	e.read(r, table)
	if rd.check {
		check(r)
	}
	for f := range r.draft {
		if rd.lines != nil && r.given(f) {
			rd.lines[f.value().Addr().Interface()] = r.origin(f).Line
		}
	}
	if r.write(); r.errs == nil && rd.validate {
		for _, err := range validate(e.cmd) {
			r.errs = append(r.errs, fmt.Errorf("%s: %w", withOrigin(path, r.from), err))
		}
	}
	return r.errs
}

// at returns the origin of a part of a value.
func at(from Origin, n *tree.Node) Origin {
	if n.Line > 0 {
		from.Line = n.Line
	}
	return from
}

// elementKeys are an element's fields as package match sees them.
type elementKeys struct{ *keys.Table[*field] }

func (elementKeys) Shape(f *field) match.Shape {
	switch {
	case f.codec.Shape == codec.Map:
		return match.Map
	case f.codec.Shape == codec.List:
		return match.List
	case f.codec.Any:
		return match.Any
	}
	return match.Single
}

// read gives the members of a table to their fields.
func (e *element) read(r *resolver, table *tree.Node) {
	secretLine := -1
	for _, m := range match.Table[*field](table, elementKeys{e.keys}, match.Rules{MaxProblems: maxErrors}) {
		if len(r.errs) >= maxErrors {
			break
		}
		n := m.Node
		from := at(r.from, n)
		refuse := func(before, after string) {
			if where := withOrigin(strings.Trim(*r.path+"."+strings.Join(m.Above, "."), "."), from); where != "" {
				before += " in " + where
			}
			err := newError(ErrUnknownFlag, *r.path, "%s%s", before, after)
			err.Origin, r.errs = from, append(r.errs, err)
		}
		switch {
		case m.Kind == match.Value:
			r.set(m.Field, n, from)
			if m.Field.has(tag.Secret) {
				secretLine = n.Line
			}
		case m.Kind == match.Ambiguous:
			refuse("key "+keys.Quote(n.Key), fmt.Sprintf(" could be %q or %q: spell it as one of them", m.Detail.Names[0], m.Detail.Names[1]))
		case m.Kind == match.Repeated:
			refuse("key "+keys.Quote(n.Key), " is repeated")
		case m.Kind == match.NotATable:
			refuse("key "+keys.Quote(n.Key), " is a section: want keys under it")
		case secretLine == n.Line && m.Detail.Suggestion == "": // as in password=a,b=c
			refuse("an unknown key", " follows a secret: put a value that holds a comma in quotes")
		default:
			refuse("unknown key "+keys.Quote(n.Key), e.hint(m.Above, n.Key))
		}
	}
}

func (e *element) hint(above []string, key string) string {
	if hint := e.keys.Suggest(above, key); hint != "" {
		return hint
	}
	var names []string
	for _, f := range e.cmd.flags {
		if !f.unlisted() {
			names = append(names, f.key())
		}
	}
	return prose.WantOneOf(names)
}

func (e *element) CutField(key string) (field *codec.Codec, name, rest string) {
	if found, _ := e.keys.Find(nil, key); len(found) == 1 {
		return found[0].Target.codec, key, ""
	}
	for end := 0; end < len(key); end++ {
		if key[end] != '.' {
			continue
		}
		found, isSection := e.keys.Find(nil, key[:end])
		if len(found) == 1 && found[0].Target.codec.Shape == codec.Map {
			return found[0].Target.codec, key[:end], key[end+1:]
		}
		if !isSection {
			break
		}
	}
	return nil, key, ""
}

func (e *element) Pairs(v reflect.Value) (pairs []tree.Node) {
	for _, f := range e.cmd.flags {
		if value := f.in(v); value.IsValid() && (!value.IsZero() || f.has(tag.Default|tag.Required)) {
			pairs = append(pairs, tree.Node{Key: f.name, Text: f.format(value)})
		}
	}
	return pairs
}
