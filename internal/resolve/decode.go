package resolve

import (
	"fmt"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/flagbind/flagbind/internal/codec"
	"github.com/flagbind/flagbind/internal/match"
	"github.com/flagbind/flagbind/internal/model"
	"github.com/flagbind/flagbind/internal/origin"
	"github.com/flagbind/flagbind/internal/problem"
	"github.com/flagbind/flagbind/internal/secret"
	"github.com/flagbind/flagbind/internal/state"
	"github.com/flagbind/flagbind/internal/tag"
	"github.com/flagbind/flagbind/internal/tree"
)

// A decoder turns the tree for one field into a value. A field may hold structs,
// whose fields have trees and defaults in turn.
type decoder struct {
	field    *model.Field // the outermost; nil if there are to be no warnings
	from     origin.Origin
	format   string         // of the file, if it is from one
	expander codec.Expander // may be nil
	depth    checkDepth
	reporter *problem.Reporter
	budget   *tree.Budget // nil if there is no limit
	lines    *state.Parts // gets the lines of the elements' fields; may be nil
	scratch  *scratch     // nil outside a list
	skip     func(error)  // takes the errors for unknown keys, if those are only warnings

	nearSecret bool // the value stands where a secret may have strayed
	// gotSecret is set if a reference puts a secret into the value. It is nil inside
	// a secret field, which is never shown anyway.
	gotSecret *bool
}

// clone returns a decoder that may be changed for a part of the value.
func (d *decoder) clone() *decoder {
	own := *d
	return &own
}

// A checkDepth says how far elements are checked.
type checkDepth uint8

const (
	parsed    checkDepth = iota // only their keys and values; a later use may complete them
	checked                     // also what their tags ask
	validated                   // also their Validate methods
)

// setField decodes n as the new value of one field of a draft.
func (d *decoder) setField(dr *draft, e *entry, n *tree.Node, path string) {
	if n.Kind == tree.Null {
		return
	}
	if e.Has(tag.Secret) {
		d = d.clone()
		d.gotSecret = nil
	}
	c := dr.newChange()
	c.from = d.from
	c.status = state.Status{Given: true, Source: &c.from}
	if e.Codec.Nested && dr.element == nil {
		c.status.Parts = &state.Parts{Resolved: true}
		d = d.clone()
		d.lines = c.status.Parts
	}

	var errs []error
	if e.Codec.InPlace {
		c.value = e.Value()
		errs = d.inPlace(dr, e, n)
	} else {
		c.value = codec.New(e.Value().Type())
		if e.Codec.Shape == codec.Counter { // "true" adds one to what is there.
			c.value.Set(valueOrDefault(e))
		}
		errs = d.value(e.Codec, c.value, n, path)
	}
	if errs != nil {
		dr.refuse(e, explainValue(dr, e.Field, n, d.from, errs)...)
		return
	}

	placePaths(e.declared(), c.value, d.from)
	c.status.IsEmpty = endsEmpty(n) // Its references have been replaced by now.
	e.change = c
	d.warnOfComments(dr, e.declared(), n)
	if e.Codec.InPlace {
		e.Status = c.status
	}
	d.warnIfDeprecated(dr, e)
}

// inPlace decodes n into a flag.Value, whose Set method has to be called on the field itself.
func (d *decoder) inPlace(dr *draft, e *entry, n *tree.Node) []error {
	if dr.run != nil {
		dr.run.save()
	}
	if e.Given {
		reset(e.Field)
	}
	restore := e.Codec.Save(e.Value())
	e.DropDefault(e.Value())

	errs := d.value(e.Codec, e.Value(), n, "")
	if errs != nil {
		restore()
	}
	return errs
}

// value stores n in dst. Each error is a *partError or comes from an element.
// After one, dst is good for nothing.
func (d *decoder) value(c *codec.Codec, dst reflect.Value, n *tree.Node, path string) []error {
	switch {
	case c.Nested && c.Elem != nil:
		dst.Set(reflect.New(dst.Type().Elem()))
		return d.value(c.Elem, dst.Elem(), n, path)
	case c.Any:
		return d.anyValue(c, dst, codec.AnyUse(n), path)
	}

	if !c.Nested {
		return d.flat(c, dst, n, path)
	}
	parts, errs := d.parts(c, n, path)
	switch {
	case errs != nil:
		return errs
	case c.Shape == codec.List:
		return d.list(c, dst, parts, path)
	case c.Shape == codec.Map:
		return d.entries(c, dst, parts, path)
	}
	return d.element(model.ElementOf(c), dst, parts, path)
}

// flat is value for a codec that is not Nested.
func (d *decoder) flat(c *codec.Codec, dst reflect.Value, n *tree.Node, path string) []error {
	d.expand(c, n)
	err := c.Decode(dst, n, d.budget)
	if err == nil {
		d.warnOfUses(c, n)
	}
	return d.refuse(path, n, err)
}

// parts takes a Nested value apart by one level.
func (d *decoder) parts(c *codec.Codec, n *tree.Node, path string) (*tree.Node, []error) {
	d.expand(c, n)
	if n.Kind == tree.Invalid {
		return nil, d.refuse(path, n, codec.ShapeError(n.Text))
	}
	parts, err := c.Parts(n, d.budget)
	if err == nil {
		d.warnOfUses(c, n)
	}
	return parts, d.refuse(path, n, err)
}

func (d *decoder) expand(c *codec.Codec, n *tree.Node) {
	if d.expander == nil {
		return
	}
	d.expander.Expand(c, n)
	// The sections of an INI file are the uses of a flat map, so its values lie one level further down.
	isInUse := !c.Nested && slices.ContainsFunc(n.Items, func(use tree.Node) bool { return secret.IsMarked(&use) })
	if d.gotSecret != nil && (secret.IsMarked(n) || isInUse) {
		*d.gotSecret = true
	}
}

// refuse returns the error, if there is one, for the part n of a value.
func (d *decoder) refuse(path string, n *tree.Node, err error) []error {
	if err == nil {
		return nil
	}
	return []error{&partError{path, n, err, d.nearSecret}}
}

// goesOn reports whether the next item of a list or a map is worth looking at.
func (d *decoder) goesOn(errs []error) bool { return len(errs) < maxErrors && !d.budget.Exceeded() }

func (d *decoder) list(c *codec.Codec, dst reflect.Value, list *tree.Node, path string) (errs []error) {
	dst.Set(reflect.MakeSlice(dst.Type(), len(list.Items), len(list.Items)))
	d = d.clone()
	d.scratch = new(scratch)
	for i := 0; i < len(list.Items) && d.goesOn(errs); i++ {
		item := &list.Items[i]
		itemPath := "" // A single use on the command line does not know its place in the list.
		if path != "" {
			itemPath = path + "[" + strconv.Itoa(i) + "]"
		}

		if item.Kind == tree.Null && !c.Item.Any {
			errs = append(errs, d.refuse(itemPath, item, c.Item.WrongShape(item))...)
		} else {
			errs = append(errs, d.value(c.Item, dst.Index(i), item, itemPath)...)
		}
	}
	return errs
}

// entries stores a table in a map.
func (d *decoder) entries(c *codec.Codec, dst reflect.Value, table *tree.Node, path string) (errs []error) {
	dst.Set(reflect.MakeMapWithSize(dst.Type(), len(table.Items)))
	names := entryNames{secrets: d.reporter.SecretNames(), item: c.Item}
	for i := 0; i < len(table.Items) && d.goesOn(errs); i++ {
		member := &table.Items[i]
		inner := *d
		name := names.enter(&inner, member)
		errs = append(errs, inner.entry(c, dst, member, below(path, name))...)
	}
	return errs
}

func (d *decoder) entry(c *codec.Codec, m reflect.Value, n *tree.Node, path string) []error {
	key, errs := d.entryKey(c, m.Type(), n, path)
	if errs != nil {
		return errs
	}
	if m.MapIndex(key).IsValid() {
		return d.refuse(path, &tree.Node{Line: n.Line}, codec.ErrSameKey)
	}
	if n.Kind == tree.Null && !c.Item.Nested { // A name with nothing under it is still an entry.
		n = &tree.Node{Kind: tree.Text, Line: n.Line}
	}

	value := codec.New(m.Type().Elem())
	errs = d.value(c.Item, value, n, path)
	m.SetMapIndex(key, value)
	return errs
}

// entryKey parses the key of an entry, for a map of type typ.
func (d *decoder) entryKey(
	c *codec.Codec,
	typ reflect.Type,
	n *tree.Node,
	path string,
) (reflect.Value, []error) {
	key := codec.New(typ.Key())
	if err := c.Key.Parse(key, n.Key); err != nil {
		return key, d.refuse(path, &tree.Node{Key: n.Key, Line: n.Line}, fmt.Errorf("as a key: %w", err))
	}
	if isMeantAsPath(c.Item, n) {
		const advice = "a dot in an entry's name does not nest: put what follows it under the name, as a key"
		return key, d.refuse(path, &tree.Node{Line: n.Line}, codec.ShapeError(advice))
	}
	return key, nil
}

// isMeantAsPath reports whether an entry of a file, which needs keys under it, is written as main.host: x.
func isMeantAsPath(item *codec.Codec, n *tree.Node) bool {
	needsKeys := item.Element != nil || item.Shape == codec.Map
	if !needsKeys || !strings.Contains(n.Key, ".") {
		return false
	}
	use := n.Uses()[0]
	return use.IsScalar() && strings.TrimSpace(use.Text) != "" && !strings.ContainsAny(use.Text, "=$")
}

// anyValue stores n in an empty interface.
func (d *decoder) anyValue(c *codec.Codec, dst reflect.Value, n *tree.Node, path string) []error {
	if n.IsScalar() {
		d.expand(c, n)
	}
	switch {
	case n.Kind == tree.Null:
		return nil
	case n.IsScalar():
		dst.Set(reflect.ValueOf(codec.AnyScalar(n)))
		return nil
	}
	c, typ := codec.AnyCollection(n)
	collection := codec.New(typ)
	errs := d.value(c, collection, n, path)
	dst.Set(collection)
	return errs
}

// Parse stores in dst the value that text has as a flag's only use. On an error, dst is unchanged.
func Parse(c *codec.Codec, dst reflect.Value, text string, reporter *problem.Reporter) error {
	if !c.Nested {
		return c.Parse(dst, text)
	}
	v, err := decodeUse(c, dst.Type(), &tree.Node{Kind: tree.Text, Text: text}, reporter)
	if err == nil {
		dst.Set(v)
	}
	return err
}

// decodeUse returns the nested value of one use on the command line, or its first error.
func decodeUse(c *codec.Codec, typ reflect.Type, use *tree.Node, w *problem.Reporter) (reflect.Value, error) {
	d := decoder{from: origin.Origin{Kind: origin.Flag}, depth: parsed, reporter: w}
	v := codec.New(typ)
	if errs := d.value(c, v, use, ""); errs != nil {
		return v, withoutSecrets(c, errs[0], w)
	}
	return v, nil
}

// A scratch is memory that an element needs only while it is decoded, and so passes on to the next.
type scratch struct {
	changes []change
	results []match.Result[*model.Field]
}

func (s *scratch) emptyChanges(n int) []change {
	if len(s.changes) < n {
		s.changes = make([]change, n)
	}
	clear(s.changes)
	return s.changes
}

// element stores a table in a zero struct. It takes the same steps as a Run does for the whole config.
func (d *decoder) element(el *model.Element, dst reflect.Value, table *tree.Node, path string) []error {
	in, dr := d.startElement(el, dst, path, d.from.At(table.Line))
	if d.scratch != nil {
		dr.spare = d.scratch.emptyChanges(len(el.Fields))
	}
	putElementDefaults(dr)

	member := d.clone()
	member.scratch = nil // It is in use until this element is done.
	d.eachMember(dr, table, match.Rules{}, func(r match.Result[*model.Field]) {
		path := "" // Only a nested value has parts for an error to name.
		if r.Field.Codec.Nested {
			path = dr.label(r.Field)
		}
		member.from = dr.from.At(r.Node.Line)
		member.setField(dr, &dr.entries[r.Field.Position], r.Node, path)
	})

	if d.depth >= checked {
		check(dr, dr.used())
	}
	d.recordLines(dr)
	dr.write()
	return d.validateElement(in, dr)
}

// startElement returns the state and an empty draft for the struct v.
func (d *decoder) startElement(
	el *model.Element,
	v reflect.Value,
	path string,
	from origin.Origin,
) (*state.Instance, *draft) {
	in := state.OfElement(el, v)
	dr := newDraft(in, el.Fields)
	dr.reporter = d.reporter
	dr.element = el
	dr.path = path
	dr.from = from
	dr.nearSecret = d.nearSecret
	dr.gotSecret = d.gotSecret
	return in, dr
}

func putElementDefaults(dr *draft) {
	for _, e := range dr.entries {
		if e.Has(tag.Default) {
			putDefault(e.declared(), e.Value())
		}
	}
}

// validateElement calls the Validate methods of an element that has passed so far, and
// returns all its errors.
func (d *decoder) validateElement(in *state.Instance, dr *draft) []error {
	if d.depth < validated || dr.errs != nil {
		return dr.errs
	}
	for _, err := range validate(in, dr.element.Struct, dr.element.Fields) {
		dr.errs = append(dr.errs, fmt.Errorf("%s: %w", dr.from.After(dr.path), err))
	}
	return dr.errs
}

// eachMember visits the members of an element's table that are values of its fields, and reports the others.
func (d *decoder) eachMember(
	dr *draft,
	table *tree.Node,
	rules match.Rules,
	visit func(match.Result[*model.Field]),
) {
	rules.INI = table.Has(tree.Section)
	rules.MaxProblems = maxErrors
	rules.SkipsUnknown = d.skip != nil
	var results []match.Result[*model.Field]
	if d.scratch == nil {
		results = match.Table[*model.Field](table, dr.element, rules)
	} else {
		results = match.TableInto[*model.Field](d.scratch.results, table, dr.element, rules)
		d.scratch.results = results
	}
	for i := 0; i < len(results) && len(dr.errs) < maxErrors; i++ {
		switch r := results[i]; {
		case r.Kind == match.Value:
			d.warnOfKey(dr, r)
			visit(r)
		case r.Kind == match.Unknown && d.skip != nil:
			d.skip(explainKey(dr, r))
		default:
			dr.errs = append(dr.errs, explainKey(dr, r))
			noteUnread(dr, r)
		}
	}
}

// noteUnread notes the fields of an element that a wrong key may have been meant for.
func noteUnread(dr *draft, r match.Result[*model.Field]) {
	found, isSection := dr.element.Find(r.Above, r.Detail.Nearest)
	switch {
	case r.Kind == match.Unknown && len(found) == 1:
		dr.entries[found[0].Target.Position].isExcused = true
	case r.Kind == match.Unknown && !isSection, r.Kind == match.Repeated:
	default:
		dr.excusesAll = true
	}
}

// recordLines notes where each field of an element was set, for Binding.Origin.
func (d *decoder) recordLines(dr *draft) {
	if d.lines == nil {
		return
	}
	lines := make([]state.Line, 0, len(dr.entries))
	for i := range dr.entries {
		if e := &dr.entries[i]; e.given() {
			lines = append(lines, state.Line{Field: e.Value().Addr().Interface(), Line: e.change.from.Line})
		}
	}
	d.lines.Lines = append(d.lines.Lines, lines)
}
