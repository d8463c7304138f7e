package codec

import (
	"encoding"
	"flag"
	"fmt"
	"reflect"
)

// This file handles the types that the program parses. Each constructor takes
// the name that help is to give the type, and an addressable value of it.

// parsesItself reports whether the pointer p has a method that parses text.
func parsesItself(p any) bool {
	switch p.(type) {
	case flag.Value, encoding.TextUnmarshaler:
		return true
	}
	return false
}

// Value returns the codec of a flag.Value. It calls Set on the destination
// itself, because a Value may gather its uses or hold state that the program gave it.
func Value(name string, v reflect.Value) *Codec {
	return &Codec{
		Name: name, Shape: customShape(v), InPlace: true,
		Parse: func(dst reflect.Value, text string) error {
			before := Copy(dst)
			if dst.Kind() == reflect.Map {
				if before = clone(dst); dst.IsNil() {
					dst.Set(reflect.MakeMap(dst.Type()))
				}
			}
			err := Guard("its parser", func() error { return dst.Addr().Interface().(flag.Value).Set(text) })
			if err != nil {
				dst.Set(before)
			}
			return err
		},
		Format: func(v reflect.Value) string { return describe(v, v.Addr().Interface().(flag.Value).String) },
	}
}

// Text returns the codec of an encoding.TextUnmarshaler.
func Text(name string, v reflect.Value) *Codec {
	decode := func(ptr any, text string) error { return ptr.(encoding.TextUnmarshaler).UnmarshalText([]byte(text)) }
	switch v.Addr().Interface().(type) {
	case encoding.TextMarshaler, fmt.Stringer: // it is trusted to print what it parses
		return &Codec{Name: name, Shape: customShape(v), Parse: afresh(decode), Format: printed}
	}
	return Func(name, v, decode)
}

// Func returns the codec of a type that decode parses. It formats a value as the
// text that it came from, since how it prints may not parse.
func Func(name string, v reflect.Value, decode func(ptr any, text string) error) *Codec {
	parse, spellings := afresh(decode), map[string]string{}
	return &Codec{
		Name: name, Shape: customShape(v),
		Parse: func(dst reflect.Value, text string) error {
			err := parse(dst, text)
			if err == nil {
				spellings[printed(dst)] = text
			}
			return err
		},
		Format: func(v reflect.Value) string {
			s := printed(v)
			if text, ok := spellings[s]; ok {
				return text
			}
			return s
		},
	}
}

// afresh decodes into a new value, so that a failure halfway harms nothing.
func afresh(decode func(ptr any, text string) error) func(reflect.Value, string) error {
	return func(dst reflect.Value, text string) error {
		v := New(dst.Type())
		if v.Kind() == reflect.Map {
			v.Set(reflect.MakeMap(v.Type()))
		}
		err := Guard("its parser", func() error { return decode(v.Addr().Interface(), text) })
		if err == nil {
			dst.Set(v)
		}
		return err
	}
}

func customShape(v reflect.Value) Shape {
	p := v.Addr().Interface()
	if v.Kind() == reflect.Pointer && !v.IsNil() {
		p = v.Interface()
	}
	if b, ok := p.(boolFlag); ok && OrZero(b.IsBoolFlag) || !ok && v.Kind() == reflect.Bool && !parsesItself(p) {
		return Switch
	}
	return Single
}

type boolFlag interface{ IsBoolFlag() bool }

// IsBoolFlag reports whether the flag package takes v without a value.
func IsBoolFlag(v flag.Value) bool {
	b, ok := v.(boolFlag)
	return ok && b.IsBoolFlag()
}

// printed returns v in the best form that its methods offer.
func printed(value reflect.Value) string {
	v := value
	if k := v.Kind(); k != reflect.Pointer && k != reflect.Interface {
		v = v.Addr()
	} else if v.IsNil() {
		return ""
	}
	switch x := v.Interface().(type) {
	case encoding.TextMarshaler:
		return describe(value, func() string {
			text, _ := x.MarshalText() // a value with no text prints as nothing
			return string(text)
		})
	case fmt.Stringer:
		return describe(value, x.String)
	}
	return fmt.Sprint(reflect.Indirect(v).Interface())
}

// describe calls a method that prints v. If that panics the text says so, unless
// v is zero: the flag package, too, expects a zero value to be unfit for printing.
func describe(v reflect.Value, print func() string) (text string) {
	if err := Guard("printing it", func() error { text = print(); return nil }); err != nil && !v.IsZero() {
		return "(" + err.Error() + ")"
	}
	return text
}

// Guard calls a method of the program's and turns a panic into an error.
// We call such methods on zero values, which their authors may not expect.
func Guard(what string, call func() error) (err error) {
	defer func() {
		if p := recover(); p != nil {
			err = fmt.Errorf("%s panicked: %v", what, p)
		}
	}()
	return call()
}

// OrZero is Guard for a question to a zero value: a panic is no answer.
func OrZero[T any](call func() T) (result T) {
	defer func() { _ = recover() }()
	return call()
}
