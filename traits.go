package flagbind

import (
	"flag"
	"reflect"
)

// This file answers questions about a field's type, most of them for tagTable.

// single returns the codec and the type of the field's single values.
func (f *field) single() (codec, reflect.Type) { return innermost(f.codec, f.value().Type()) }

// base is the codec from single, without any enum around it.
func (f *field) base() codec {
	c, _ := f.single()
	for {
		enum, ok := c.(*enumCodec)
		if !ok {
			return c
		}
		c = enum.codec
	}
}

func (f *field) choices() []string {
	c, _ := f.single()
	if enum, ok := c.(*enumCodec); ok {
		return enum.choices
	}
	return nil
}

func (f *field) takesValue() bool { return !f.boolean }

func (f *field) isCollection() bool {
	_, ok := f.codec.(*collection)
	return ok
}

func (f *field) isList() bool {
	c, ok := f.codec.(*collection)
	return ok && c.key == nil
}

func (f *field) isCounter() bool {
	_, ok := f.base().(counterCodec)
	return ok && !f.isCollection()
}

func (f *field) isSwitch() bool { return f.boolean && !f.isCounter() }

func (f *field) isFlagValue() bool {
	_, ok := f.base().(valueCodec)
	return ok && !f.isCollection()
}

func (f *field) holdsTimes() bool {
	_, ok := f.base().(timeCodec)
	return ok
}

func (f *field) holdsNumbers() bool {
	_, typ := f.single()
	return reflect.Int <= typ.Kind() && typ.Kind() <= reflect.Float64
}

// standsAlone reports whether the flag is given without a value.
func (f *field) standsAlone() bool {
	switch f.codec.(type) {
	case *collection, stringCodec, intCodec, floatCodec, durationCodec:
		return false
	}
	switch f.base().(type) {
	case boolCodec, counterCodec:
		return true
	case valueCodec, *decoderCodec:
		_, typ := f.single()
		v := reflect.Indirect(f.value())
		if !v.IsValid() {
			v = newValue(typ)
		}
		p := v.Addr().Interface()
		if b, ok := p.(boolFlag); ok {
			return orZero(b.IsBoolFlag)
		}
		return typ.Kind() == reflect.Bool && !parsesItself(p)
	}
	return false
}

type boolFlag interface{ IsBoolFlag() bool }

func isBoolFlag(v flag.Value) bool {
	b, ok := v.(boolFlag)
	return ok && b.IsBoolFlag()
}
