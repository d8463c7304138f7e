package tree

import (
	"encoding"
	"fmt"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"time"
)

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
