package codec

import (
	"fmt"
	"reflect"
)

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
