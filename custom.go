package flagbind

import (
	"encoding"
	"flag"
	"fmt"
	"reflect"
)

// parsesItself reports whether the pointer p has a method that parses text.
func parsesItself(p any) bool {
	switch p.(type) {
	case flag.Value, encoding.TextUnmarshaler:
		return true
	}
	return false
}

// A valueCodec handles a flag.Value. It calls Set on the field itself, because
// a Value may gather its uses or hold state that the program gave it.
type valueCodec struct{ typ reflect.Type }

func (c valueCodec) name() string { return typeName(c.typ) }

func (valueCodec) parse(dst reflect.Value, text string) error {
	before := copyOf(dst)
	if dst.Kind() == reflect.Map {
		if before = clone(dst); dst.IsNil() {
			dst.Set(reflect.MakeMap(dst.Type()))
		}
	}
	err := guard(func() error { return dst.Addr().Interface().(flag.Value).Set(text) })
	if err != nil {
		dst.Set(before)
	}
	return err
}

func (valueCodec) format(v reflect.Value) string {
	return orZero(v.Addr().Interface().(flag.Value).String)
}

// A decoderCodec handles a type that has a [Parser] or an UnmarshalText method.
type decoderCodec struct {
	typ    reflect.Type
	decode func(ptr any, text string) error

	// spellings maps how a value prints to the text it was parsed from. It is
	// nil for a type that is trusted to print what it parses.
	spellings map[string]string
}

func newTextCodec(v reflect.Value) codec {
	c := &decoderCodec{typ: v.Type(), decode: func(ptr any, text string) error {
		return ptr.(encoding.TextUnmarshaler).UnmarshalText([]byte(text))
	}}
	switch v.Addr().Interface().(type) {
	case encoding.TextMarshaler, fmt.Stringer:
	default:
		c.spellings = map[string]string{}
	}
	return c
}

func (c *decoderCodec) name() string { return typeName(c.typ) }

// parse decodes into a new value, so that a failure halfway harms nothing.
func (c *decoderCodec) parse(dst reflect.Value, text string) error {
	v := newValue(c.typ)
	if c.typ.Kind() == reflect.Map {
		v.Set(reflect.MakeMap(c.typ))
	}
	if err := guard(func() error { return c.decode(v.Addr().Interface(), text) }); err != nil {
		return err
	}
	if c.spellings != nil {
		c.spellings[printed(v)] = text
	}
	dst.Set(v)
	return nil
}

func (c *decoderCodec) format(v reflect.Value) string {
	s := printed(v)
	if text, ok := c.spellings[s]; ok {
		return text
	}
	return s
}

// printed returns v in the best form that its methods offer.
func printed(v reflect.Value) string {
	if k := v.Kind(); k != reflect.Pointer && k != reflect.Interface {
		v = v.Addr()
	} else if v.IsNil() {
		return ""
	}
	switch x := v.Interface().(type) {
	case encoding.TextMarshaler:
		return orZero(func() string {
			text, _ := x.MarshalText() // a value with no text prints as nothing
			return string(text)
		})
	case fmt.Stringer:
		return orZero(x.String)
	}
	return fmt.Sprint(reflect.Indirect(v).Interface())
}

// typeName returns what help calls a custom type: net.IP is "ip".
func typeName(typ reflect.Type) string {
	if typ.Kind() == reflect.Pointer {
		typ = typ.Elem()
	}
	name := typ.Name()
	switch {
	case typ == reflect.TypeOf(ByteSize(0)):
		return "size"
	case name == "", name[len(name)-1] == ']': // unnamed or generic
		return "value"
	}
	return kebab(name)
}

// guard calls a method of the program's and turns a panic into an error.
// We call such methods on zero values, which their authors may not expect.
func guard(call func() error) (err error) {
	defer func() {
		if p := recover(); p != nil {
			err = fmt.Errorf("its parser panicked: %v", p)
		}
	}()
	return call()
}

// orZero is guard for a method that only describes: a panic gives no result.
func orZero[T any](call func() T) (result T) {
	defer func() { _ = recover() }()
	return call()
}

// clone is copyOf, but a slice or a map gets storage of its own.
func clone(v reflect.Value) reflect.Value {
	c := copyOf(v)
	switch {
	case v.Kind() == reflect.Slice && !v.IsNil():
		c.Set(reflect.AppendSlice(reflect.MakeSlice(v.Type(), 0, v.Len()), v))
	case v.Kind() == reflect.Map && !v.IsNil():
		c.Set(reflect.MakeMapWithSize(v.Type(), v.Len()))
		copyMap(c, v)
	}
	return c
}

func copyMap(dst, src reflect.Value) {
	for it := src.MapRange(); it.Next(); {
		dst.SetMapIndex(it.Key(), it.Value())
	}
}
