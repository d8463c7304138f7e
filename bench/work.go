package main

import (
	"fmt"
	"reflect"
	"time"
)

// A spec is one flag of the work that every library is given.
type spec struct {
	name, usage string
	text        string // its value on the command line
	want        any
}

// A work is n flags, and a command line that sets half of them.
type work struct {
	specs []spec
	args  []string
}

// kinds are the types that flags take in turn.
var kinds = []spec{
	{text: "hello", want: "hello"},
	{text: "8080", want: 8080},
	{text: "true", want: true},
	{text: "1m30s", want: 90 * time.Second},
	{text: "0.25", want: 0.25},
}

func newWork(n int) work {
	var w work
	for i := 0; i < n; i++ {
		s := kinds[i%len(kinds)]
		s.name = fmt.Sprintf("option-%d", i)
		s.usage = fmt.Sprintf("what option %d is for", i)
		switch {
		case i%2 == 1:
			s.want = reflect.Zero(reflect.TypeOf(s.want)).Interface()
		case s.want == true:
			w.args = append(w.args, "--"+s.name)
		default:
			w.args = append(w.args, "--"+s.name+"="+s.text)
		}
		w.specs = append(w.specs, s)
	}
	return w
}

// structType returns a struct with a field for each flag. The format makes
// a field's tag of the flag's name and usage.
func (w work) structType(format string) reflect.Type {
	fields := make([]reflect.StructField, len(w.specs))
	for i, s := range w.specs {
		fields[i] = reflect.StructField{
			Name: fmt.Sprintf("Option%d", i),
			Type: reflect.TypeOf(s.want),
			Tag:  reflect.StructTag(fmt.Sprintf(format, s.name, s.usage)),
		}
	}
	return reflect.StructOf(fields)
}

// verify checks a library's result, given a way to read the value of flag i.
func (w work) verify(value func(i int) any) error {
	for i, s := range w.specs {
		if got := value(i); got != s.want {
			return fmt.Errorf("--%s is %v, want %v", s.name, got, s.want)
		}
	}
	return nil
}

// verifyStruct is verify for a struct of structType, or a pointer to one.
func (w work) verifyStruct(config reflect.Value) error {
	return w.verify(func(i int) any { return reflect.Indirect(config).Field(i).Interface() })
}
