package codec

import (
	"math"
	"reflect"
	"strconv"

	"github.com/flagbind/flagbind/internal/tree"
)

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
