package match

import (
	"slices"

	"github.com/flagbind/flagbind/internal/tree"
)

// tidy applies the rules of a file to all the keys inside a field's value, in place.
// It drops those that are ignored, and returns the first that a table has twice.
func (m *matcher[F]) tidy(n *tree.Node, path []string) (repeat *Detail) {
	if n.Kind == tree.Table && m.Ignores != nil {
		n.Items = slices.DeleteFunc(n.Items, func(member tree.Node) bool {
			return m.Ignores(append(slices.Clip(path), member.Key))
		})
	}

	earlier := map[string]*tree.Node{}
	for i := range n.Items {
		item := &n.Items[i]
		if n.Kind == tree.Table && !m.INI {
			if first := earlier[item.Key]; first != nil {
				return &Detail{First: first, Second: item, Within: n.Key}
			}
			earlier[item.Key] = item
		}
		if repeat := m.tidy(item, m.pathOfItem(path, n, item)); repeat != nil {
			if repeat.Within == "" {
				repeat.Within = n.Key
			}
			return repeat
		}
	}

	// A section of an INI file is one use, so that it can be an element of a list.
	if n.Kind == tree.Table && m.INI {
		*n = tree.Node{Kind: tree.Repeated, Key: n.Key, Line: n.Line, Items: []tree.Node{*n}}
	}
	return nil
}

// pathOfItem returns the path that Ignores knows an item by. Lists are looked through.
func (m *matcher[F]) pathOfItem(path []string, parent, item *tree.Node) []string {
	if m.Ignores == nil || parent.Kind != tree.Table {
		return path
	}
	return append(slices.Clip(path), item.Key)
}
