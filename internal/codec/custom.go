package codec

import (
	"encoding"
	"flag"
	"fmt"
	"reflect"
	"unsafe"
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
// If Set fails, the destination is put back, but not what its inner pointers lead to.
func Value(name string, v reflect.Value) *Codec {
	return &Codec{Name: name, Shape: customShape(v), InPlace: true, Parse: callSet, Format: callString}
}

func callSet(dst reflect.Value, text string) error {
	before := Copy(dst)
	if dst.Kind() == reflect.Map {
		before = clone(dst)
		if dst.IsNil() {
			dst.Set(reflect.MakeMap(dst.Type()))
		}
	}

	value := dst.Addr().Interface().(flag.Value)
	err := callParser(dst, func() error { return value.Set(text) })
	if err != nil {
		dst.Set(before)
	}
	return err
}

func callString(v reflect.Value) string {
	return safelyPrinted(v, v.Addr().Interface().(flag.Value).String)
}

// Text returns the codec of an encoding.TextUnmarshaler.
func Text(name string, v reflect.Value, equal Equality) *Codec {
	decode := func(ptr any, text string) error {
		return ptr.(encoding.TextUnmarshaler).UnmarshalText([]byte(text))
	}
	_, marshals := v.Addr().Interface().(encoding.TextMarshaler)
	if _, prints := v.Addr().Interface().(fmt.Stringer); !marshals && !prints {
		return Func(name, v, decode, equal)
	}
	// Such a type is trusted to print what it parses.
	return &Codec{
		Name: name, Shape: customShape(v), IsCustom: true, IsText: marshals,
		Parse: intoNewValue(decode), Format: printed,
	}
}

// Func returns the codec of a type that decode parses. It formats a value as the
// text that it came from, since how it prints may not parse.
func Func(name string, v reflect.Value, decode func(ptr any, text string) error, equal Equality) *Codec {
	parse := intoNewValue(decode)
	typed := spellings{byPrint: map[string][]spelling{}, equal: equal}
	return &Codec{
		Name: name, Shape: customShape(v), IsCustom: true,
		Parse: func(dst reflect.Value, text string) error {
			err := parse(dst, text)
			if err == nil {
				typed.remember(dst, text)
			}
			return err
		},
		Format: typed.format,
	}
}

// spellings has what was typed for some values, by how those print. Several may print alike.
type spellings struct {
	byPrint map[string][]spelling
	equal   Equality
}

// An Equality is reflect.DeepEqual, or nil where a value is only ever compared with copies of itself.
type Equality func(a, b any) bool

type spelling struct {
	value reflect.Value
	text  string
}

func (s spellings) remember(v reflect.Value, text string) {
	key := printed(v)
	if known := s.find(key, v); known != nil {
		known.text = text
		return
	}
	s.byPrint[key] = append(s.byPrint[key], spelling{Copy(v), text})
}

func (s spellings) format(v reflect.Value) string {
	key := printed(v)
	if known := s.find(key, v); known != nil {
		return known.text
	}
	return key
}

func (s spellings) find(key string, v reflect.Value) *spelling {
	v = Copy(v)
	for i := range s.byPrint[key] {
		if known := &s.byPrint[key][i]; s.isSame(known.value, v) {
			return known
		}
	}
	return nil
}

// isSame looks at the memory first, since to reflect.DeepEqual a func or a NaN differs from a copy of itself.
func (s spellings) isSame(a, b reflect.Value) bool {
	return memoryOf(a) == memoryOf(b) || s.equal != nil && s.equal(a.Interface(), b.Interface())
}

func memoryOf(v reflect.Value) string {
	return unsafe.String((*byte)(v.Addr().UnsafePointer()), v.Type().Size())
}

// intoNewValue decodes into a new value, so that a failure halfway harms nothing.
func intoNewValue(decode func(ptr any, text string) error) parseFunc {
	return func(dst reflect.Value, text string) error {
		v := New(dst.Type())
		if v.Kind() == reflect.Map {
			v.Set(reflect.MakeMap(v.Type()))
		}
		err := callParser(v, func() error { return decode(v.Addr().Interface(), text) })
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
	isSwitch := v.Kind() == reflect.Bool && !parsesItself(p)
	if b, ok := p.(boolFlag); ok {
		isSwitch = OrZero(b.IsBoolFlag)
	}
	if isSwitch {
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
		return safelyPrinted(value, func() string {
			text, _ := x.MarshalText() // a value with no text prints as nothing
			return string(text)
		})
	case fmt.Stringer:
		return safelyPrinted(value, x.String)
	}
	return fmt.Sprint(reflect.Indirect(v).Interface())
}

// safelyPrinted calls a method that prints v. If that panics the text says so, unless
// v is zero: the flag package, too, expects a zero value to be unfit for printing.
func safelyPrinted(v reflect.Value, print func() string) string {
	text, err := Guarded("printing it", print)
	if err != nil && !v.IsZero() {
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

// Guarded is Guard for a method that returns a value.
func Guarded[T any](what string, call func() T) (result T, err error) {
	err = Guard(what, func() error {
		result = call()
		return nil
	})
	return result, err
}

// OrZero is Guarded for a question to a zero value: a panic is no answer.
func OrZero[T any](call func() T) (result T) {
	defer func() { _ = recover() }()
	return call()
}

// callParser is Guard for a parser of v. In struct{ *regexp.Regexp }, that is promoted through
// a nil pointer, and so gets a second try with the pointer allocated. Doing that at once
// would change what a struct with a parser of its own finds in its fields.
func callParser(v reflect.Value, parse func() error) error {
	returned := false
	err := Guard("its parser", func() error {
		err := parse()
		returned = true
		return err
	})
	if returned || !allocateEmbedded(v, 0) {
		return err
	}
	return Guard("its parser", parse)
}

// allocateEmbedded fills the nil pointers that methods of v may be promoted through, and
// reports whether it had any.
func allocateEmbedded(v reflect.Value, depth int) (allocated bool) {
	const deepest = 8 // A struct may embed a pointer to itself.
	for i := 0; v.Kind() == reflect.Struct && depth < deepest && i < v.NumField(); i++ {
		if !v.Type().Field(i).Anonymous {
			continue
		}
		switch field := Settable(v.Field(i)); {
		case field.Kind() == reflect.Struct:
			allocated = allocateEmbedded(field, depth+1) || allocated
		case field.Kind() == reflect.Pointer && field.IsNil() && parsesItself(field.Interface()):
			field.Set(reflect.New(field.Type().Elem()))
			allocateEmbedded(field.Elem(), depth+1)
			allocated = true
		}
	}
	return allocated
}
