package configfile

import "github.com/flagbind/flagbind/internal/tree"

type kind uint8

const (
	null kind = iota
	scalar
	list
	table
	broken // a line of a .env file that makes no sense; the text says why
)

// A node is a value in a file of any format.
type node struct {
	text   string  // of a scalar, as written less quotes and escapes
	items  []*node // of a list
	pairs  []pair  // of a table, in the file's order; a key may repeat
	line   int     // 0 if it is that of its key
	kind   kind
	typed  tree.Kind // of a scalar that its format takes for more than text
	lender bool      // it holds a YAML anchor that is used elsewhere
}

// A pair is a key of a table, and its value.
type pair struct {
	key   string
	line  int
	value *node
}

// size counts n and the values in it.
func (n *node) size() int {
	size := 1
	for _, item := range n.items {
		size += item.size()
	}
	for _, p := range n.pairs {
		size += p.value.size()
	}
	return size
}

// A memberKey finds a table by the table around it and its key there.
type memberKey struct {
	parent *node
	key    string
}
