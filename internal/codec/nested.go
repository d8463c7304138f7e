package codec

import (
	"fmt"
	"math"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/flagbind/flagbind/internal/prose"
	"github.com/flagbind/flagbind/internal/tree"
)

// An Element is a struct inside a list or a map, as far as its text is concerned.
type Element interface {
	// CutField finds the field that a dotted key starts with. Only a map leaves a rest.
	CutField(key string) (field *Codec, name, rest string)
	// ListedKeys returns the keys that a user may be told of.
	ListedKeys() []string
	// EachValue visits the fields of the struct v, but for those behind a nil pointer.
	EachValue(v reflect.Value, visit func(field *Codec, value reflect.Value))
	// Pairs returns the struct v as keys and values, with no secret among them.
	Pairs(v reflect.Value, format Formatter) []tree.Node
}

// Struct returns the codec of an Element, whose text is pairs with sep between them.
func Struct(e Element, sep string) *Codec {
	return nested(&Codec{Name: "key=value" + ellipsis(sep), Element: e, Sep: sep})
}

// nestedCollection finishes the codec of a list or a map whose items have parts of their own.
func nestedCollection(c *Codec) *Codec {
	switch item := c.Item; {
	case item.Any:
	case c.Shape == List: // Each use is one item, so the separator is that item's.
		c.Name = item.Name
		c.Sep = ""
	case item.Shape != List:
		c.Name = "name." + item.Name
	}
	return nested(c)
}

func nested(c *Codec) *Codec {
	c.Nested = true
	c.Format = func(v reflect.Value) string { return c.formatNested(v, Exactly) }
	return c
}

func (c *Codec) formatNested(v reflect.Value, format Formatter) string {
	switch {
	case c.Any && v.IsNil():
		return ""
	case c.Any:
		return fmt.Sprint(v.Interface())
	case c.Shape == List:
		return c.formatItems(v, format)
	}
	return JoinPairs(c.pairs(v, format), c.Sep)
}

// pairs returns a struct or a map as pairs, with dotted keys for what it holds.
func (c *Codec) pairs(v reflect.Value, format Formatter) (pairs []tree.Node) {
	v = reflect.Indirect(v)
	if !v.IsValid() {
		return nil
	}
	if c.Element != nil {
		return c.Element.Pairs(v, format)
	}

	for it := v.MapRange(); it.Next(); {
		key := format(c.Key, Copy(it.Key()))
		entry := c.Item.entryPairs(key, Copy(it.Value()), format)
		if entry == nil {
			entry = []tree.Node{{Key: key}}
		}
		pairs = append(pairs, entry...)
	}
	return sortedByKey(pairs)
}

// entryPairs returns the pairs that give a map's entry the value v.
func (c *Codec) entryPairs(key string, v reflect.Value, format Formatter) (pairs []tree.Node) {
	switch {
	case c.Element != nil || c.Shape == Map:
		for _, inner := range c.pairs(v, format) {
			pairs = append(pairs, tree.Node{Key: key + "." + inner.Key, Text: inner.Text})
		}
	case c.Shape == List:
		list := reflect.Indirect(v)
		for i := 0; list.IsValid() && i < list.Len(); i++ {
			pairs = append(pairs, tree.Node{Key: key, Text: format(c.Item, list.Index(i))})
		}
	default:
		pairs = append(pairs, tree.Node{Key: key, Text: format(c, v)})
	}
	return pairs
}

// Parts takes a nested value apart by one level. It returns n as the list or the
// table that c takes, and splits any text to get there. A use of a list is one
// item, and a use of a map or a struct is pairs, whose keys may be dotted:
//
//	main.host=x,main.port=1   becomes   {main: "host=x" and "port=1"}
func (c *Codec) Parts(n *tree.Node, budget *tree.Budget) (*tree.Node, error) {
	if n.Kind == c.nodeKind() {
		return n, c.spend(n, budget)
	}
	parts := &tree.Node{Kind: c.nodeKind(), Line: n.Line}
	if n.Kind == tree.Null {
		return parts, nil
	}
	if n.Kind != tree.Repeated && !n.IsScalar() {
		return nil, c.WrongShape(n)
	}

	places := map[string]int{} // of the keys in parts
	for _, use := range n.Uses() {
		more, err := c.partsOfUse(use, budget)
		if err != nil {
			return nil, err
		}
		if use.IsScalar() && use.Text == "" && c.Element == nil { // -x= drops what came before
			parts.Items = nil
			clear(places)
		}
		if c.Shape == List {
			addItems(parts, more)
		} else {
			addMembers(parts, more, places)
			parts.Marks |= use.Marks & tree.Section
		}
	}
	return parts, nil
}

// addItems adds items to a list. A table that is only implied by a header goes on with the one before it.
func addItems(list *tree.Node, items []tree.Node) {
	for _, item := range items {
		last := len(list.Items) - 1
		if item.Has(tree.Implied) && last >= 0 && list.Items[last].Kind == tree.Table {
			list.Items[last].Items = append(list.Items[last].Items, item.Items...)
			continue
		}
		item.Items = slices.Clip(item.Items) // Going on must not write to the source's tree.
		list.Items = append(list.Items, item)
	}
}

// addMembers adds members to a table, in which each key has one Repeated node for all its uses.
func addMembers(table *tree.Node, members []tree.Node, places map[string]int) {
	for i := range members {
		member := &members[i]
		at, seen := places[member.Key]
		if !seen {
			at = len(table.Items)
			places[member.Key] = at
			uses := tree.Node{Kind: tree.Repeated, Key: member.Key, Line: member.Line}
			table.Items = append(table.Items, uses)
		}
		table.Items[at].Items = append(table.Items[at].Items, member.Uses()...)
	}
}

// partsOfUse returns the items or the members that one use gives.
func (c *Codec) partsOfUse(use tree.Node, budget *tree.Budget) ([]tree.Node, error) {
	if err := c.spend(&use, budget); err != nil {
		return nil, err
	}
	switch {
	case use.Kind == tree.Invalid:
		return nil, ShapeError(use.Text)
	case !use.IsScalar() && c.Shape == List:
		return []tree.Node{use}, nil
	case !use.IsScalar():
		return use.Items, nil
	}

	parts, err := Split(use.Text, c.Sep)
	if err != nil {
		return nil, err
	}
	for i := range parts {
		part := &parts[i]
		if c.Shape != List {
			if !cutKey(part) {
				return nil, c.notAPair(i)
			}
			part.Key, part.Text = c.route(part.Key, part.Text)
		}
		part.Line = use.Line
		part.Marks = use.Marks & (tree.Untyped | tree.HasSecret)
		if i > 0 {
			part.Marks |= tree.MayBeTail
		}
		if c.Shape != List && strings.Trim(part.Text, "=") == "" {
			part.Marks |= tree.Padded
		}
	}
	return parts, nil
}

// route returns the entry or the field that a pair is for, and the pair as a use of that.
// In a map of structs, main.port=1 is the use port=1 of the entry main.
func (c *Codec) route(key, text string) (name, use string) {
	inner, name, rest := c.follow(key)
	switch {
	case c.Element == nil && inner.Shape == List:
		return key, quoteItem(text, inner.Sep)
	case rest == "":
		return key, text
	}
	return name, quotePair(rest, text, inner.Sep)
}

// follow cuts the name of an entry or a field off a dotted key, and returns
// the codec of that. It is nil for a field that does not exist.
func (c *Codec) follow(key string) (inner *Codec, name, rest string) {
	switch {
	case c.Element != nil:
		return c.Element.CutField(key)
	case c.Item == nil:
		return nil, key, ""
	case c.Item.Element != nil:
		name, rest = cutEntryName(key, c.Item.Element)
	case c.Item.Shape == Map:
		name, rest, _ = strings.Cut(key, ".")
	}
	return c.Item, name, rest
}

// cutEntryName parts the name of a map's entry from the key of one of its fields.
// The name may have dots of its own, as in example.com.port.
func cutEntryName(key string, e Element) (name, rest string) {
	const longestName = 256
	for at := 0; at < min(len(key), longestName); at++ {
		if key[at] != '.' {
			continue
		}
		if field, _, _ := e.CutField(key[at+1:]); field != nil {
			return key[:at], key[at+1:]
		}
	}
	name, rest, _ = strings.Cut(key, ".")
	return name, rest
}

// IsAny reports whether typ is an empty interface.
func IsAny(typ reflect.Type) bool { return typ.Kind() == reflect.Interface && typ.NumMethod() == 0 }

// Any returns the codec of an empty interface, which takes a value as its source typed it.
func Any() *Codec { return nested(&Codec{Name: "value", Any: true, Verbatim: true}) }

// AnyUse returns what an empty interface is to get of n. Repeated tables add up, and
// so do lines of a file, as a list. On a command line the last use wins.
func AnyUse(n *tree.Node) *tree.Node {
	if n.Kind != tree.Repeated {
		return n
	}
	if last, err := lastUse(n); err == nil && last.Kind != tree.Table {
		return last
	}
	return n
}

// AnyCollection returns the codec and the type that hold a list or a table in an empty interface.
func AnyCollection(n *tree.Node) (*Codec, reflect.Type) {
	if n.Kind == tree.Table || n.Kind == tree.Repeated && n.Items[0].Kind == tree.Table {
		return Collection(&stringCodec, Any(), ""), reflect.TypeOf(map[string]any(nil))
	}
	return Collection(nil, Any(), ""), reflect.TypeOf([]any(nil))
}

// AnyScalar returns a scalar as a bool, an int64, a uint64, a float64 or a time.Time,
// by its kind. It returns text if none of those would be true to it.
// YAML alone calls an integer beyond uint64 a float.
func AnyScalar(n *tree.Node) any {
	switch n.Kind {
	case tree.Bool:
		if on, err := ParseBool(n.Text); err == nil {
			return on
		}
	case tree.Int:
		if i, err := strconv.ParseInt(plainNumber(n), 10, 64); err == nil {
			return i
		}
		if u, err := strconv.ParseUint(plainNumber(n), 10, 64); err == nil && u > math.MaxInt64 {
			return u
		}
	case tree.Float:
		if x, err := strconv.ParseFloat(plainNumber(n), 64); err == nil {
			return x
		}
	case tree.Time:
		if t, err := parseTime("", n.Text); err == nil {
			return t
		}
	}
	return n.Text
}

// RepeatedKey returns a key that one use gives two values, though it holds only one.
// That is name in name=a,name=b, which was most likely meant as two elements.
func (c *Codec) RepeatedKey(use string) (key string, found bool) {
	if c.Shape != Map && c.Element == nil {
		return "", false
	}
	pairs, _ := c.splitPairs(use) // Decoding reports the error.
	seen := make(map[string]bool, len(pairs))
	for i := range pairs {
		key := pairs[i].Key
		if seen[key] && c.holdsOneValueAt(key) {
			return key, true
		}
		seen[key] = true
	}
	return "", false
}

// holdsOneValueAt reports whether a later value for a dotted key replaces an earlier one.
func (c *Codec) holdsOneValueAt(key string) bool {
	inner, _, rest := c.follow(key)
	switch {
	case inner == nil:
		return false
	case rest != "":
		return inner.holdsOneValueAt(rest)
	}
	return inner.Item == nil && inner.Element == nil && !inner.InPlace && inner.Shape != Counter
}

// SplitsInQuotes reports whether a use has a separator between quotes that do not
// start its item, and so do not count. That is the comma in dn="cn=a,dc=b".
func (c *Codec) SplitsInQuotes(use string) bool {
	if c.Sep == "" || !opensQuotes(use) {
		return false
	}
	items, _ := Split(use, c.Sep) // Decoding reports the error.
	open := ""
	for _, item := range items {
		_, value, _ := strings.Cut(item.Text, "=")
		switch {
		case item.Has(tree.Verbatim):
		case open != "" && strings.HasSuffix(item.Text, open):
			return true
		case strings.IndexAny(value, `"'`) == 0 && strings.Count(value, value[:1]) == 1:
			open = value[:1]
		}
	}
	return false
}

func opensQuotes(text string) bool {
	return strings.Contains(text, `="`) || strings.Contains(text, "='")
}

// notAPair returns the error for the item with an index. It leaves out the item, which may be a part of a secret.
func (c *Codec) notAPair(index int) error {
	start := fmt.Sprintf("item %d is not key=value", index+1)
	switch {
	case index > 0:
		return ShapeError(start + fmt.Sprintf(`; put a pair in "quotes" if its value holds %q`, c.Sep))
	case c.Element != nil:
		return ShapeError(start + ", where key is " + prose.List("or", c.Element.ListedKeys()...))
	case c.Item != nil && c.Item.Element != nil:
		keys := prose.List("or", c.Item.Element.ListedKeys()...)
		return ShapeError(start + ", where key is a name, a dot and " + keys)
	}
	return ShapeError(start)
}
