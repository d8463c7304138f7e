// Package tree holds a value on its way from a source to a field. A file of any
// format, a variable, and the text of a list or a map all become the same Nodes.
package tree

import (
	"encoding"
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"time"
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
	// Padded is a key that only equals signs follow, so that it may be text in base64.
	Padded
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

// The limits on what config files may hold.
const (
	MaxBytes  = 16 << 20
	MaxDepth  = 100
	MaxValues = 1_000_000
)

// The errors for what is over the limits.
var (
	ErrTooLarge = errors.New("it is larger than the limit of 16 MiB")
	ErrTooDeep  = errors.New("it nests deeper than the limit of 100 levels")
	ErrTooMany  = errors.New("it has more values than the limit of a million")
)

// A Budget counts values against MaxValues, also those that a text is split into. A nil Budget has no limit.
type Budget struct{ Spent int }

// Spend counts n values.
func (b *Budget) Spend(n int) error {
	if b == nil {
		return nil
	}
	b.Spent += n
	if b.Exceeded() {
		return ErrTooMany
	}
	return nil
}

// SpendAt counts one value, which lies inside depth lists and tables.
func (b *Budget) SpendAt(depth int) error {
	if err := b.Spend(1); err != nil {
		return err
	}
	if depth > MaxDepth {
		return ErrTooDeep
	}
	return nil
}

// Exceeded reports whether more values have been counted than the limit allows.
func (b *Budget) Exceeded() bool { return b != nil && b.Spent > MaxValues }

// From makes a Node of nested slices, maps and scalars, such as a decoder for
// JSON or YAML returns.
func From(value any) (*Node, error) {
	n, err := fromValue(reflect.ValueOf(value), 0)
	return &n, err
}

func fromValue(v reflect.Value, depth int) (Node, error) {
	if depth > MaxDepth { // A value that contains itself ends here too.
		return Node{}, ErrTooDeep
	}
	if isNil(v) {
		return Node{Kind: Null}, nil
	}
	if v.Kind() == reflect.Interface {
		v = v.Elem()
	}

	switch x := v.Interface().(type) {
	case []byte:
		return Node{Kind: Text, Text: string(x)}, nil
	case time.Duration:
		return Node{Kind: Text, Text: x.String()}, nil
	case time.Time:
		return Node{Kind: Time, Text: x.Format(time.RFC3339Nano)}, nil
	case jsonNumber:
		text := fmt.Sprint(x)
		return Node{Kind: NumberKind(text), Text: text}, nil
	case encoding.TextMarshaler:
		text, err := x.MarshalText()
		return Node{Kind: Text, Text: string(text)}, err
	}
	return fromKind(v, depth)
}

// A jsonNumber is a json.Number, which is known by its method so that encoding/json is not linked.
type jsonNumber interface{ Float64() (float64, error) }

func isNil(v reflect.Value) bool {
	if v.Kind() == reflect.Interface || v.Kind() == reflect.Pointer {
		return v.IsNil()
	}
	return !v.IsValid()
}

func fromKind(v reflect.Value, depth int) (Node, error) {
	switch k := v.Kind(); {
	case k == reflect.String:
		return Node{Kind: Text, Text: v.String()}, nil
	case k == reflect.Bool:
		return Node{Kind: Bool, Text: strconv.FormatBool(v.Bool())}, nil
	case v.CanInt():
		return Node{Kind: Int, Text: strconv.FormatInt(v.Int(), 10)}, nil
	case v.CanUint():
		return Node{Kind: Int, Text: strconv.FormatUint(v.Uint(), 10)}, nil
	case v.CanFloat():
		return Node{Kind: Float, Text: strconv.FormatFloat(v.Float(), 'f', -1, v.Type().Bits())}, nil
	case k == reflect.Pointer:
		return fromValue(v.Elem(), depth+1)
	case k == reflect.Slice || k == reflect.Array:
		return fromList(v, depth)
	case k == reflect.Map:
		return fromMap(v, depth)
	}
	return Node{}, fmt.Errorf("the source gave a %s: want text, a number, a bool, a slice or a map", v.Type())
}

func fromList(v reflect.Value, depth int) (Node, error) {
	items := make([]Node, v.Len())
	for i := range items {
		item, err := fromValue(v.Index(i), depth+1)
		if err != nil {
			return Node{}, err
		}
		items[i] = item
	}
	return Node{Kind: List, Items: items}, nil
}

func fromMap(v reflect.Value, depth int) (Node, error) {
	members := make([]Node, 0, v.Len())
	for it := v.MapRange(); it.Next(); {
		member, err := fromValue(it.Value(), depth+1)
		if err != nil {
			return Node{}, err
		}
		member.Key = fmt.Sprint(it.Key())
		members = append(members, member)
	}
	// They are sorted so that an error is always about the same one.
	slices.SortFunc(members, func(a, b Node) int { return strings.Compare(a.Key, b.Key) })
	return Node{Kind: Table, Items: members}, nil
}
