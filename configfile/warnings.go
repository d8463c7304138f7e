package configfile

import (
	"reflect"
	"slices"
	"strings"
	"unicode"

	"github.com/flagbind/flagbind"
	"github.com/flagbind/flagbind/internal/codec"
	"github.com/flagbind/flagbind/internal/keys"
	"github.com/flagbind/flagbind/internal/match"
	"github.com/flagbind/flagbind/internal/model"
	"github.com/flagbind/flagbind/internal/overlay"
	"github.com/flagbind/flagbind/internal/tree"
)

// checkQuotes warns of text in n, a value for one of our fields, that is unlikely to be read as it was meant.
func (r *report) checkQuotes(n *tree.Node, format string) {
	switch {
	case n.Has(tree.KeepsQuotes):
		r.warnOfDoubt(n.Line, "backquotes and triple quotes are a part of the value: use one pair of ' or \"")
	case !isSpoiltWindowsPath(n.Text):
	case format == "json":
		r.warnOfDoubt(n.Line, backslashEscapes+`write each as \\`)
	default:
		r.warnOfDoubt(n.Line, backslashEscapes+"put it in single quotes")
	}
	for i := range n.Items {
		r.checkQuotes(&n.Items[i], format)
	}
}

const backslashEscapes = `this looks like a Windows path, but \t, ` +
	`\n and the like are escapes in double quotes: `

// isSpoiltWindowsPath reports whether text starts as a path on Windows does, and
// has a control character where a backslash and a letter would start a name.
func isSpoiltWindowsPath(text string) bool {
	at := strings.IndexFunc(text, func(r rune) bool { return r < ' ' })
	if at < 1 || at == len(text)-1 || !unicode.IsLetter(rune(text[at+1])) {
		return false
	}
	start, _, _ := strings.Cut(text[:at], `\`)
	isDrive := len(start) == 2 && start[1] == ':'
	isShare := start == "" && unicode.IsLetter(rune(text[1]))
	isVariable := len(start) > 2 && start[0] == '%' && strings.HasSuffix(start, "%")
	return isDrive || isShare || isVariable || start == "." || start == ".." || start == "~"
}

// A headingWarner warns where a mere heading of an INI file seems to have been meant as a scope.
type headingWarner struct {
	*report
	table    *keys.Table[*flagbind.FlagInfo]
	headings int // so far
}

// check is called with each result of a file in turn.
func (w *headingWarner) check(r matchResult) {
	switch {
	case r.Kind == match.Heading:
		w.checkName(r)
	case r.Kind == match.Joined:
		w.warnOfDoubt(r.Node.Line, "sections "+w.quote(r.Detail.First.Key)+" and "+w.quote(r.Under.Key)+
			" are mere headings, so their values for "+w.quote(r.Node.Key)+" are joined")
	case r.Kind == match.Value && r.Under != nil && r.Above == nil && !isPlainHeading(r.Under.Key):
		w.checkKey(r)
	}
}

// checkName warns of a heading that nearly names a section of ours.
func (w *headingWarner) checkName(r matchResult) {
	w.headings++
	if w.headings > maxProblems {
		return
	}
	if near := w.table.NearSection(r.Node.Key); near != "" {
		w.warnf(r.Node.Line, "section %s is taken as a mere heading (did you mean %q?)",
			w.quote(r.Node.Key), near)
	}
}

// checkKey warns of a key that sets a top-level field, though a section has such a key too.
func (w *headingWarner) checkKey(r matchResult) {
	sections := w.table.SectionsWith(nil, r.Node.Key)
	if sections == nil || w.table.NearSection(r.Under.Key) != "" { // checkName has said it.
		return
	}
	const format = "section %s is taken as a mere heading, so this sets the top-level %s (did you mean [%s]?)"
	w.warnf(r.Node.Line, format, w.quote(r.Under.Key), w.quote(r.Node.Key), sections[0])
}

// isPlainHeading reports whether a section's name is one that people give to their top-level settings.
func isPlainHeading(name string) bool {
	usual := []string{
		"app", "application", "common", "config", "core", "default", "defaults",
		"general", "global", "main", "options", "settings",
	}
	return strings.Contains(name, " ") || slices.Contains(usual, strings.ToLower(name))
}

// A methodWarner warns, once for each type, where a file sets a value whose own method for
// that format is not called. The defaults and checks in that method would be lost in silence.
type methodWarner struct {
	*report
	format string
	seen   map[reflect.Type]bool
}

// checkField is for a field that has been given n.
func (w *methodWarner) checkField(f *model.Field, n *tree.Node) {
	if n.Kind == tree.Null || w.format != "json" && w.format != "yaml" {
		return
	}
	for s := f.Struct; s != nil; s = s.Parent {
		w.checkType(s.Type, n)
	}
	w.checkValue(f.Codec, f.Type(), n)
}

func (w *methodWarner) checkValue(c *codec.Codec, typ reflect.Type, n *tree.Node) {
	switch {
	case c.Elem != nil:
		w.checkValue(c.Elem, typ.Elem(), n)
	case c.Element != nil:
		w.checkMembers(model.ElementOf(c), n, nil)
	case c.Item != nil:
		w.checkType(typ, n)
		w.checkItems(c, typ, n)
	case c.Plain:
		w.checkType(typ, n)
	}
}

func (w *methodWarner) checkItems(c *codec.Codec, typ reflect.Type, n *tree.Node) {
	if n.IsScalar() {
		w.checkValue(c.Item, typ.Elem(), n)
	}
	if !w.mayFind(c.Item, typ.Elem()) {
		return
	}
	for i := range n.Items {
		w.checkValue(c.Item, typ.Elem(), &n.Items[i])
	}
}

// mayFind reports whether a value could hold a type that is yet to be warned of. It saves
// a look at most lists.
func (w *methodWarner) mayFind(c *codec.Codec, typ reflect.Type) bool {
	switch {
	case c.Elem != nil:
		return w.mayFind(c.Elem, typ.Elem())
	case !c.Plain && c.Item == nil && c.Element == nil:
		return false
	case !w.seen[typ] && overlay.HasMethod(typ, w.format):
		return true
	case c.Item != nil:
		return w.mayFind(c.Item, typ.Elem())
	case c.Element == nil:
		return false
	}

	e := model.ElementOf(c)
	found := false
	e.Struct.Each(func(s *model.Struct) {
		found = found || !w.seen[s.Type] && overlay.HasMethod(s.Type, w.format)
	})
	for _, f := range e.Fields {
		found = found || w.mayFind(f.Codec, f.Type())
	}
	return found
}

func (w *methodWarner) checkMembers(e *model.Element, table *tree.Node, above []string) {
	w.checkType(e.Struct.Type, table)
	for i := 0; i < len(table.Items) && table.Kind == tree.Table; i++ {
		member := &table.Items[i]
		if found, isSection := e.Find(above, member.Key); len(found) == 1 {
			w.checkField(found[0].Target, member)
		} else if isSection {
			w.checkMembers(e, member, append(slices.Clip(above), member.Key))
		}
	}
}

func (w *methodWarner) checkType(typ reflect.Type, n *tree.Node) {
	if w.seen[typ] {
		return
	}
	w.seen[typ] = true
	if overlay.HasMethod(typ, w.format) {
		const message = "the method Unmarshal%s of %s is not called, so this may be misread: " +
			"the program can pass its own decoder as configfile.Files.Unmarshal"
		w.warnf(n.Line, message, strings.ToUpper(w.format), typ)
	}
}
