package tree

import (
	"encoding"
	"fmt"
	"reflect"
	"sort"
	"strconv"
	"time"
)

// From makes a Node of nested slices, maps and scalars, such as a decoder for
// JSON or YAML returns. A *Node is taken as it is.
func From(value any) (*Node, error) {
	if n, ok := value.(*Node); ok {
		return n, nil
	}
	var n Node
	return &n, n.fill(reflect.ValueOf(value), 0)
}

func (n *Node) fill(v reflect.Value, depth int) error {
	if depth > MaxDepth { // as a value that contains itself is
		return ErrTooDeep
	}
	if k := v.Kind(); !v.IsValid() || (k == reflect.Interface || k == reflect.Pointer) && v.IsNil() {
		return nil
	} else if k == reflect.Interface {
		v = v.Elem()
	}
	switch x := v.Interface().(type) {
	case []byte:
		n.Kind, n.Text = Text, string(x)
		return nil
	case time.Duration:
		n.Kind, n.Text = Text, x.String()
		return nil
	case time.Time:
		n.Kind, n.Text = Time, x.Format(time.RFC3339Nano)
		return nil
	case interface{ Float64() (float64, error) }: // a json.Number
		n.Kind, n.Text = NumberKind(fmt.Sprint(x)), fmt.Sprint(x)
		return nil
	case encoding.TextMarshaler:
		text, err := x.MarshalText()
		n.Kind, n.Text = Text, string(text)
		return err
	}
	switch k := v.Kind(); {
	case k == reflect.String:
		n.Kind, n.Text = Text, v.String()
	case k == reflect.Bool:
		n.Kind, n.Text = Bool, strconv.FormatBool(v.Bool())
	case v.CanInt():
		n.Kind, n.Text = Int, strconv.FormatInt(v.Int(), 10)
	case v.CanUint():
		n.Kind, n.Text = Int, strconv.FormatUint(v.Uint(), 10)
	case v.CanFloat():
		n.Kind, n.Text = Float, strconv.FormatFloat(v.Float(), 'f', -1, v.Type().Bits())
	case k == reflect.Pointer:
		return n.fill(v.Elem(), depth+1)
	case k == reflect.Slice || k == reflect.Array:
		return n.fillList(v, depth)
	case k == reflect.Map:
		return n.fillTable(v, depth)
	default:
		return fmt.Errorf("the source gave a %s: want text, a number, a bool, a slice or a map", v.Type())
	}
	return nil
}

func (n *Node) fillList(v reflect.Value, depth int) (err error) {
	n.Kind, n.Items = List, make([]Node, v.Len())
	for i := 0; i < v.Len() && err == nil; i++ {
		err = n.Items[i].fill(v.Index(i), depth+1)
	}
	return err
}

func (n *Node) fillTable(v reflect.Value, depth int) (err error) {
	n.Kind, n.Items = Table, make([]Node, v.Len())
	for i, it := 0, v.MapRange(); err == nil && it.Next(); i++ {
		n.Items[i].Key = fmt.Sprint(it.Key())
		err = n.Items[i].fill(it.Value(), depth+1)
	}
	// They are sorted so that an error is always about the same one.
	sort.Slice(n.Items, func(i, j int) bool { return n.Items[i].Key < n.Items[j].Key })
	return err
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
