package yamlfile

import (
	"encoding/base64"
	"errors"
	"slices"
	"strings"
	"unicode/utf8"

	"go.yaml.in/yaml/v4"

	"github.com/flagbind/flagbind/internal/format"
	"github.com/flagbind/flagbind/internal/keys"
	"github.com/flagbind/flagbind/internal/tree"
)

// convertDocument turns the library's nodes into ours, with aliases and << resolved.
func convertDocument(document *yaml.Node) (tree.Node, error) {
	top := document
	if document.Kind == yaml.DocumentNode && len(document.Content) > 0 {
		top = document.Content[0]
	}
	c := converter{aliased: map[*yaml.Node]bool{}, anchors: map[*yaml.Node]*anchor{}}
	c.findAliases(top)

	n, err := c.convert(top, 0)
	if err == nil && len(c.aliased) > 0 {
		unshare(&n)
	}
	return n, err
}

// A converter converts one document. An alias shares the items of its anchor but
// counts in full against the limits, so a few lines cannot stand for billions.
type converter struct {
	budget  tree.Budget
	bytes   int // of text, after aliases
	deepest int
	aliased map[*yaml.Node]bool // the anchors that an alias uses
	anchors map[*yaml.Node]*anchor
}

// An anchor is a converted node, and what it cost.
type anchor struct {
	node                  tree.Node
	values, bytes, height int
}

func (c *converter) findAliases(y *yaml.Node) {
	if y.Kind == yaml.AliasNode {
		c.aliased[y.Alias] = true
	}
	for _, child := range y.Content {
		c.findAliases(child)
	}
}

// unshare gives each alias a copy of its own, now that the whole is known to be within the limits.
func unshare(n *tree.Node) {
	n.Items = slices.Clone(n.Items)
	for i := range n.Items {
		item := &n.Items[i]
		if n.Kind == tree.List { // An item has no key, so it is reported where the list is used.
			item.Line = max(item.Line, n.Line)
		}
		unshare(item)
	}
}

func (c *converter) convert(y *yaml.Node, depth int) (tree.Node, error) {
	if y.Kind == yaml.AliasNode {
		return c.followAlias(y, depth)
	}
	if err := c.budget.SpendAt(depth); err != nil {
		return tree.Node{}, err
	}
	if c.aliased[y] {
		return c.convertAnchor(y, depth)
	}
	c.deepest = max(c.deepest, depth)
	return c.build(y, depth)
}

// convertAnchor converts a node, and remembers what an alias to it will cost.
func (c *converter) convertAnchor(y *yaml.Node, depth int) (tree.Node, error) {
	before := *c
	c.deepest = depth
	n, err := c.build(y, depth)
	if err != nil {
		return n, err
	}

	n.Marks &^= tree.HoldsAnchor
	c.anchors[y] = &anchor{
		node:   n,
		values: c.budget.Spent - before.budget.Spent,
		bytes:  c.bytes - before.bytes,
		height: c.deepest - depth,
	}
	c.deepest = max(c.deepest, before.deepest)
	n.Marks |= tree.HoldsAnchor
	return n, nil
}

func (c *converter) followAlias(alias *yaml.Node, depth int) (tree.Node, error) {
	a := c.anchors[alias.Alias]
	if a == nil {
		return tree.Node{}, format.Errorf(alias.Line, "an alias refers to a value that contains it")
	}
	c.budget.Spent += a.values
	c.bytes += a.bytes
	c.deepest = max(c.deepest, depth+a.height)
	if c.bytes > tree.MaxBytes {
		return tree.Node{}, errors.New("its aliases make it larger than the limit of 16 MiB")
	}
	return a.node, c.budget.SpendAt(depth + a.height)
}

func (c *converter) build(y *yaml.Node, depth int) (tree.Node, error) {
	n, err := c.buildUntagged(y, depth)
	if err == nil && y.Style&yaml.TaggedStyle != 0 {
		err = applyTag(&n, y.ShortTag())
	}
	return n, err
}

func (c *converter) buildUntagged(y *yaml.Node, depth int) (tree.Node, error) {
	kind, known := scalarKind(y.ShortTag())
	n := tree.Node{Kind: kind, Line: y.Line, ValueLine: int32(y.Line)}
	switch {
	case !known:
		return n, format.Errorf(y.Line,
			"custom YAML tags are not supported; put a value that starts with ! in quotes")
	case kind == tree.Null && y.Anchor != "" && !c.aliased[y]:
		return n, format.Errorf(y.Line, "an anchor has no value; put a value that starts with & in quotes")
	case kind == tree.Null:
		return n, nil
	case y.Kind == yaml.MappingNode:
		return c.buildTable(y, depth)
	case y.Kind == yaml.SequenceNode:
		return c.buildList(y, depth)
	}
	if y.Style == 0 && format.IsTightComment(y.LineComment) {
		n.Marks |= tree.CutAtComment
	}
	n.Text = y.Value
	c.bytes += len(y.Value)
	return n, nil
}

func (c *converter) buildList(y *yaml.Node, depth int) (tree.Node, error) {
	list := tree.Node{Kind: tree.List, Line: y.Line, Items: make([]tree.Node, len(y.Content))}
	for i, child := range y.Content {
		item, err := c.convert(child, depth+1)
		if err != nil {
			return list, err
		}
		list.Items[i] = item
		list.Marks |= item.Marks & tree.HoldsAnchor
	}
	return list, nil
}

func (c *converter) buildTable(y *yaml.Node, depth int) (tree.Node, error) {
	table := tree.Node{Kind: tree.Table, Line: y.Line, Items: make([]tree.Node, 0, len(y.Content)/2)}
	var merged []tree.Node // the tables that << names
	for i := 0; i+1 < len(y.Content); i += 2 {
		key := y.Content[i]
		member, err := c.member(key, y.Content[i+1], depth)
		if err != nil {
			return table, err
		}
		table.Marks |= member.Marks & tree.HoldsAnchor
		if i > 0 && mayBeTail(y, y.Content[i-1], key, member) {
			member.Marks |= tree.MayBeTail
		}

		switch {
		case key.ShortTag() != "!!merge":
			table.Items = append(table.Items, member)
		case member.Kind == tree.Table:
			merged = append(merged, member)
		case member.Kind == tree.List && !slices.ContainsFunc(member.Items, isNoTable):
			merged = append(merged, member.Items...)
		default:
			return table, format.Errorf(key.Line, "<< wants a mapping, or a list of mappings")
		}
	}
	merge(&table, merged)
	return table, nil
}

// mayBeTail reports whether a key of a table may have been meant as the value before it, or as the end of that.
func mayBeTail(table, before, key *yaml.Node, member tree.Node) bool {
	for len(before.Content) > 0 && before.Style&yaml.FlowStyle == 0 {
		before = before.Content[len(before.Content)-1]
	}
	isUnquoted := before.Kind == yaml.ScalarNode && before.Style == 0
	if table.Style&yaml.FlowStyle == 0 {
		isBlock := before.Style&(yaml.LiteralStyle|yaml.FoldedStyle) != 0
		return (isUnquoted || isBlock) && before.Value == ""
	}
	// In braces a comma ends a value. People write a space after their own, and a value after their keys.
	isTight := key.Line == before.Line && key.Column == before.Column+utf8.RuneCountInString(before.Value+",")
	return isUnquoted && isTight || member.Kind == tree.Null
}

func isNoTable(n tree.Node) bool { return n.Kind != tree.Table }

// member converts a key of a table at the given depth, and its value.
func (c *converter) member(key, value *yaml.Node, depth int) (tree.Node, error) {
	name, err := c.convert(key, depth)
	if err != nil {
		return name, err
	}
	c.budget.Spent-- // A key is not a value.
	if name.Kind == tree.Null {
		name.Text = key.Value
	} else if !name.IsScalar() {
		return name, format.Errorf(key.Line,
			"a key must be text; put a value that starts with { or [ in quotes")
	}

	n, err := c.convert(value, depth+1)
	n.Key = name.Text
	n.Line = key.Line
	return n, err
}

// merge adds the members of others whose keys neither table nor an earlier one of them has.
func merge(table *tree.Node, others []tree.Node) {
	if len(others) == 0 {
		return
	}
	owner := map[string]*tree.Node{}
	for _, member := range table.Items {
		owner[member.Key] = table
	}
	for i := range others {
		other := &others[i]
		seen := map[string]bool{}
		for _, member := range other.Items {
			// A key that one table has twice is kept twice and does not give way, to be reported later.
			folded := keys.Fold(member.Key)
			if !seen[folded] {
				member.Marks |= tree.Merged
			}
			seen[folded] = true

			if owner[member.Key] == nil || owner[member.Key] == other {
				owner[member.Key] = other
				table.Items = append(table.Items, member)
			}
		}
	}
}

// scalarKind returns the kind of a scalar with the given tag, and whether we know the tag.
func scalarKind(tag string) (kind tree.Kind, known bool) {
	switch tag {
	case "!!null":
		return tree.Null, true
	case "!!bool":
		return tree.Bool, true
	case "!!int":
		return tree.Int, true
	case "!!float":
		return tree.Float, true
	case "!!timestamp":
		return tree.Time, true
	case "!!str", "!!merge", "!!seq", "!!map", "!!binary", "!!set", "!!omap", "!!pairs":
		return tree.Text, true
	}
	return tree.Null, false
}

// applyTag turns a node into what one of YAML's less common standard tags says that it is.
func applyTag(n *tree.Node, tag string) error {
	switch tag {
	case "!!binary":
		return decodeBinary(n)
	case "!!set":
		return setToList(n)
	case "!!omap":
		return orderedMapToTable(n)
	}
	return nil
}

func decodeBinary(n *tree.Node) error {
	data, err := base64.StdEncoding.DecodeString(strings.Join(strings.Fields(n.Text), ""))
	if err != nil || !n.IsScalar() {
		return format.Errorf(n.Line, "!!binary wants base64")
	}
	n.Text = string(data)
	return nil
}

// setToList makes items of the keys of a set, which is written as a mapping with no values.
func setToList(n *tree.Node) error {
	for i, member := range n.Items {
		if n.Kind != tree.Table || member.Kind != tree.Null {
			return format.Errorf(member.Line, "!!set wants keys with no values")
		}
		n.Items[i] = tree.Node{Kind: tree.Text, Text: member.Key, Line: member.Line}
	}
	if n.Kind == tree.Table {
		n.Kind = tree.List
	}
	return nil
}

// orderedMapToTable joins the items of an ordered map, which is written as a list of mappings.
func orderedMapToTable(n *tree.Node) error {
	for i, item := range n.Items {
		if n.Kind != tree.List || item.Kind != tree.Table || len(item.Items) != 1 {
			return format.Errorf(item.Line, "!!omap wants a list with one key in each item")
		}
		n.Items[i] = item.Items[0]
	}
	if n.Kind == tree.List {
		n.Kind = tree.Table
	}
	return nil
}
