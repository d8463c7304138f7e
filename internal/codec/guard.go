package codec

import "fmt"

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
