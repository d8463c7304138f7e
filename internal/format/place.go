package format

import "github.com/flagbind/flagbind/internal/tree"

// A Place is a list or a table in a tree that is being built, for a format whose
// later lines may add to it. A pointer would not do: a node moves when its parent grows.
type Place struct {
	root   *tree.Node // if it has no parent
	parent *Place
	index  int
}

// Top returns the Place of root.
func Top(root *tree.Node) *Place { return &Place{root: root} }

// Node returns the node where it is now.
func (p *Place) Node() *tree.Node {
	if p.parent == nil {
		return p.root
	}
	return &p.parent.Node().Items[p.index]
}

// Add appends an item.
func (p *Place) Add(item tree.Node) {
	n := p.Node()
	n.Items = append(n.Items, item)
}

// Open appends an item that is to get items of its own, and returns its Place.
func (p *Place) Open(item tree.Node) *Place {
	siblings := p.Node().Items
	if len(siblings) > 0 { // The tables of a list tend to have the same keys.
		const mostGuessed = 16
		previous := &siblings[len(siblings)-1]
		item.Items = make([]tree.Node, 0, min(len(previous.Items), mostGuessed))
	}
	p.Add(item)
	return &Place{parent: p, index: len(siblings)}
}
