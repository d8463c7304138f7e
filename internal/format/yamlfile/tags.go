package yamlfile

import (
	"encoding/base64"
	"strings"

	"github.com/flagbind/flagbind/internal/format"
	"github.com/flagbind/flagbind/internal/tree"
)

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
