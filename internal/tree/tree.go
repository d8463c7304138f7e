// Package tree holds a value on its way from a source to a field. A file of any
// format, a variable, and the text of a list or a map all become the same Nodes.
package tree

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
	// Repeated is one setting that was given several times, as a flag or a key
	// of an INI file may be. Each item is one of those uses.
	Repeated
	// Invalid is a value that could not be read. Its Text says why, and repeats
	// none of it. It is an error only if a field gets to use the value.
	Invalid
)

// A Node is one value.
type Node struct {
	Key   string // in the Table around it
	Text  string // of a scalar, as written less quotes and escapes
	Items []Node // of any other kind, in the order of the source; a key may repeat

	Line      int   // of its key or, with no key, of itself; from 1, and 0 if there is none
	ValueLine int32 // where the value starts, in a format that lets it stand below its key

	Kind  Kind
	Marks Mark
}

// A Mark is a set of facts about how a Node was written.
type Mark uint16

// The marks.
const (
	// Verbatim is an item that was quoted or never split, so its spaces count.
	Verbatim Mark = 1 << iota
	// HoldsAnchor is or holds a YAML anchor that an alias uses.
	HoldsAnchor
	// Untyped is text from a format that has no numbers, so it may be one.
	Untyped
	// CutAtComment is text with no quotes, whose comment may have been meant as a part of it.
	CutAtComment
	// Section is a table of an INI file, in which the repeats of a key add up.
	Section
	// Implied is a Section with no header of its own, as a is for [a.b].
	Implied
	// Merged has come into its table by YAML's <<, and so gives way to an earlier key for the same thing.
	Merged
	// HasSecret is text in which a reference has been replaced by a secret.
	HasSecret
	// KeepsQuotes is text between marks that other dialects take for quotes, and we do not.
	KeepsQuotes
	// MayBeTail is a key that the syntax could have made of the end of the value before it:
	// b in {pass: a,b} and in pass=a,b=c, or a line of an INI file that another dialect would join.
	MayBeTail
)

// Has reports whether n has any of the marks.
func (n *Node) Has(m Mark) bool { return n.Marks&m != 0 }

// IsScalar reports whether n is a single value.
func (n *Node) IsScalar() bool { return Text <= n.Kind && n.Kind <= Time }

// Noun returns what a message calls n.
func (n *Node) Noun() string {
	switch n.Kind {
	case Null:
		return "null"
	case List, Repeated:
		return "a list"
	case Table:
		return "a map"
	}
	return "a single value"
}

// Uses returns the uses that n stands for, which is one unless it is Repeated.
func (n *Node) Uses() []Node {
	if n.Kind == Repeated {
		return n.Items
	}
	return []Node{*n}
}

// Size counts n and the values in it.
func (n *Node) Size() int {
	size := 1
	for i := range n.Items {
		size += n.Items[i].Size()
	}
	return size
}

// NumberKind tells an Int from a Float, as JSON writes them.
func NumberKind(text string) Kind {
	for _, c := range text {
		if c == '.' || c == 'e' || c == 'E' {
			return Float
		}
	}
	return Int
}
