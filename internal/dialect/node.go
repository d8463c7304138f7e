package dialect

import (
	"fmt"
	"reflect"
	"strings"

	"github.com/flagbind/flagbind/internal/format"
	"github.com/flagbind/flagbind/internal/tree"
)

// A node is a value that has been encoded. It still knows what has been left out of it.
type node struct {
	format.Value // with no Items
	parts        []node

	isPath    bool
	isOwnText bool          // it is the text that a method for this very format has written
	isPartial bool          // something in it has been left out
	standsFor reflect.Value // valid if it is itself left out, since it cannot be written
}

// A Loss is a value, or a part of one, that cannot be written.
type Loss struct {
	Name  string // as in hosts[2].port
	Value reflect.Value
}

func scalar(kind tree.Kind, text string) node {
	return node{Value: format.Value{Kind: kind, Text: text}}
}

// lost returns the node for a value that cannot be written.
func lost(v reflect.Value) node { return node{Value: LeftOut(Key{}, UnwritableNote), standsFor: v} }

func (n node) isLost() bool { return n.standsFor.IsValid() }

func (n *node) add(parts ...node) {
	for _, part := range parts {
		n.isPartial = n.isPartial || part.isPartial || part.Off
		n.parts = append(n.parts, part)
	}
}

// finished returns what a file has for n. Unless it is nil, place is called for each path.
func (n node) finished(place func(path string) string) format.Value {
	v := n.Value
	for _, part := range n.parts {
		if n.IsStruct || !part.isLost() { // Only a field can be shown turned off.
			v.Items = append(v.Items, part.finished(place))
		}
	}
	if n.isPath && place != nil {
		return v.WithText(place)
	}
	return v
}

// losses returns those in n, which has the given name.
func (n node) losses(name string) (found []Loss) {
	if n.isLost() {
		return []Loss{{name, n.standsFor}}
	}
	for i, part := range n.parts {
		partName := strings.TrimPrefix(name+"."+part.Key, ".")
		if n.Kind == tree.List {
			partName = fmt.Sprintf("%s[%d]", name, i)
		}
		found = append(found, part.losses(partName)...)
	}
	return found
}
