package dialect

import (
	"encoding"
	"encoding/base64"
	"encoding/json"
	"fmt"
	"reflect"
	"strconv"
	"time"

	"github.com/flagbind/flagbind/internal/codec"
	"github.com/flagbind/flagbind/internal/format"
	"github.com/flagbind/flagbind/internal/format/jsonfile"
	"github.com/flagbind/flagbind/internal/tree"
)

// marshalled returns what the methods of a value's type make of it for a file.
// HasMethod is true even if they have all failed.
func (e *Encoder) marshalled(v reflect.Value, at place) (spellings []node, hasMethod bool) {
	pointer := codec.Copy(v).Addr().Interface()
	try := func(format string, marshal func() (node, error)) {
		hasMethod = true
		_ = codec.Guard("the method", func() error { // One that fails has no spelling to offer.
			spelling, err := marshal()
			spelling.isOwnText = format == e.Format && spelling.Kind == tree.Text && !spelling.isLost()
			if err == nil {
				spellings = append(spellings, spelling)
			}
			return err
		})
	}

	if m, ok := pointer.(encoding.TextMarshaler); ok {
		try("", func() (node, error) {
			data, err := m.MarshalText()
			return text(string(data)), err
		})
	}
	if m, ok := pointer.(interface{ MarshalYAML() (any, error) }); ok {
		try("yaml", func() (node, error) {
			result, err := m.MarshalYAML()
			return e.standIn(reflect.ValueOf(result), v.Type(), at), err
		})
	}
	if m, ok := pointer.(json.Marshaler); ok {
		try("json", func() (node, error) { return marshalledJSON(m) })
	}
	return spellings, hasMethod
}

// standIn encodes what a value of the given type has named to be written in its place.
func (e *Encoder) standIn(v reflect.Value, of reflect.Type, at place) node {
	if !v.IsValid() || codec.Indirect(v.Type()) == of {
		return scalar(tree.Null, "")
	}
	return e.value(v, at.inside())
}

func marshalledJSON(m json.Marshaler) (node, error) {
	data, err := m.MarshalJSON()
	if err != nil {
		return node{}, err
	}
	top, err := jsonfile.Parse(`{"key": `+string(data)+"}", format.Options{})
	if err != nil {
		return node{}, err
	}
	return nodeOf(top.Items[0]), nil
}

func nodeOf(parsed tree.Node) node {
	n := scalar(parsed.Kind, parsed.Text)
	n.Key = parsed.Key
	for _, item := range parsed.Items {
		n.add(nodeOf(item))
	}
	return n
}

// scalars returns the ways to write a value as one word or number, the most readable first.
func scalars(v reflect.Value) (spellings []node) {
	if s, ok := codec.Copy(v).Addr().Interface().(fmt.Stringer); ok {
		spellings = append(spellings, text(codec.OrZero(s.String)))
	}
	literal := func(kind tree.Kind, word string) {
		spellings = append(spellings, scalar(kind, word), text(word))
	}

	switch {
	case v.Kind() == reflect.String:
		spellings = append(spellings, text(v.String()))
	case v.Kind() == reflect.Bool:
		literal(tree.Bool, strconv.FormatBool(v.Bool()))
	case v.CanUint():
		literal(tree.Int, strconv.FormatUint(v.Uint(), 10))
	case v.CanFloat():
		literal(tree.Float, format.FloatText(v.Float(), v.Type().Bits()))
	case v.CanInt():
		literal(tree.Int, strconv.FormatInt(v.Int(), 10))
		// A type that is defined from time.Duration has lost its String method.
		asDuration := time.Duration(v.Int())
		spellings = append(spellings, text(asDuration.String()))
		literal(tree.Int, strconv.FormatInt(int64(asDuration/time.Second), 10))
	case isBytes(v.Type()):
		spellings = append(spellings, text(base64.StdEncoding.EncodeToString(v.Bytes())),
			text(string(v.Bytes())))
	case v.Type() == timeType:
		literal(tree.Time, v.Interface().(time.Time).Format(time.RFC3339Nano))
	}
	return spellings
}

var timeType = reflect.TypeOf(time.Time{})

func isBytes(typ reflect.Type) bool {
	return typ.Kind() == reflect.Slice && typ.Elem().Kind() == reflect.Uint8
}

func text(s string) node { return scalar(tree.Text, s) }
