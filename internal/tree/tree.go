// Package tree holds a value from a source of any format, on its way to a codec.
package tree

import "errors"

// The limits on what config files may hold.
const (
	MaxDepth  = 100
	MaxValues = 1_000_000
)

// The errors for what is over the limits.
var (
	ErrTooDeep = errors.New("it nests deeper than the limit of 100 levels")
	ErrTooMany = errors.New("it has more values than the limit of a million")
)

// A Kind is a sort of Node.
type Kind uint8

// The kinds. Those from Text to Time are scalars, as their format types them.
const (
	Null Kind = iota
	Text
	Bool
	Int
	Float
	Time
	List
	Table
	Uses   // one thing said several times, as a flag may be
	Broken // a value that could not be had; the text says why, and holds none of it
)

// A Node is one value.
type Node struct {
	Key   string // in the Table around it
	Text  string // of a scalar, as written less quotes and escapes
	Items []Node // of any other
	Line  int    // from 1; 0 if there is none
	Kind  Kind
}

// IsScalar reports whether n is a single value.
func (n *Node) IsScalar() bool { return Text <= n.Kind && n.Kind <= Time }

// Noun returns what a message calls n.
func (n *Node) Noun() string {
	switch n.Kind {
	case Null:
		return "null"
	case List, Uses:
		return "a list"
	case Table:
		return "a map"
	}
	return "a single value"
}

// Uses returns the uses that n stands for, which is one unless it is of that kind.
func (n *Node) Uses() []Node {
	if n.Kind == Uses {
		return n.Items
	}
	return []Node{*n}
}
