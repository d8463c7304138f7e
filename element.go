package flagbind

import (
	"fmt"
	"reflect"
	"slices"
	"strings"

	"github.com/flagbind/flagbind/internal/codec"
	"github.com/flagbind/flagbind/internal/keys"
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
	e.read(r, table, nil)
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

// read gives the members of a table, which is under the keys above, to their fields.
func (e *element) read(r *resolver, table *tree.Node, above []string) {
	secretLine := -1
	for i := 0; i < len(table.Items) && len(r.errs) < maxErrors; i++ {
		n := &table.Items[i]
		path, from := append(slices.Clip(above), n.Key), at(r.from, n)
		found, tables := e.keys.Find(path), tablesOf(n)
		isSection := e.keys.IsSection(path) && (tables != nil || n.Kind == tree.Null)
		refuse := func(before, after string) {
			if where := withOrigin(strings.Trim(*r.path+"."+strings.Join(above, "."), "."), from); where != "" {
				before += " in " + where
			}
			err := newError(ErrUnknownFlag, *r.path, "%s%s", before, after)
			err.Origin, r.errs = from, append(r.errs, err)
		}
		switch {
		case e.keys.IsDisabled(n.Key), keys.IsForeign(n.Key) && found == nil && !isSection:
		case isSection && (len(found) != 1 || found[0].Target.codec.Item == nil && !found[0].Target.codec.Any):
			for j := range tables {
				e.read(r, &tables[j], path)
			}
		case len(found) > 1:
			refuse("key "+keys.Quote(n.Key), fmt.Sprintf(" could be %q or %q: spell it as one of them", found[0].Name, found[1].Name))
		case len(found) == 1 && !r.open(found[0].Target):
			refuse("key "+keys.Quote(n.Key), " is repeated")
		case len(found) == 1:
			if r.set(found[0].Target, n, from); found[0].Target.has(tag.Secret) {
				secretLine = n.Line
			}
		case e.keys.IsSection(path):
			refuse("key "+keys.Quote(n.Key), " is a section: want keys under it")
		case secretLine == n.Line && e.keys.Suggest(above, n.Key) == "": // as in password=a,b=c
			refuse("an unknown key", " follows a secret: put a value that holds a comma in quotes")
		default:
			refuse("unknown key "+keys.Quote(n.Key), e.hint(above, n.Key))
		}
	}
}

func tablesOf(n *tree.Node) []tree.Node {
	if n.Kind == tree.Table {
		return []tree.Node{*n}
	} else if n.Kind == tree.Repeated && !slices.ContainsFunc(n.Items, func(use tree.Node) bool { return use.Kind != tree.Table }) {
		return n.Items
	}
	return nil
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
	if found := e.keys.Find([]string{key}); len(found) == 1 {
		return found[0].Target.codec, key, ""
	}
	for end := 0; end < len(key); end++ {
		if key[end] != '.' {
			continue
		}
		if found := e.keys.Find([]string{key[:end]}); len(found) == 1 && found[0].Target.codec.Shape == codec.Map {
			return found[0].Target.codec, key[:end], key[end+1:]
		} else if !e.keys.IsSection([]string{key[:end]}) {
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
