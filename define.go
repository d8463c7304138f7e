package flagbind

import (
	"flag"
	"reflect"
	"time"

	"github.com/flagbind/flagbind/internal/model"
	"github.com/flagbind/flagbind/internal/tag"
)

// Define registers a flag on fs for each exported field of the struct that config points to, and
// does nothing else. It stands for a column of calls such as fs.IntVar: the program calls fs.Parse
// itself, and keeps its own Usage.
//
// A bool, int, int64, uint, uint64, float64, string or [time.Duration] gets the flag package's own
// Value, and a [flag.Value] is registered as itself. So their help, errors and spellings are those
// of hand-written code. Other types, and all names and defaults, are read as by [Bind].
// So a pre-filled pointer to a plain type is a default, and its variable is not written to.
//
// Define takes the tags flag (with inline, count and whole), short, aliases, usage, placeholder,
// default, enum and sep, and the options [Prefix], [Separators], [Parser], [Vars] and [TaggedOnly].
// Any other tag or option needs Bind, as do URLs, and lists or maps of more than single values.
//
// If anything is wrong, Define changes neither fs nor the struct, and panics as [MustBind] does.
func Define(fs *flag.FlagSet, config any, opts ...Option) {
	v, err := checkArguments(fs, config)
	if err != nil {
		panic(err)
	}
	d := newDefiner(fs, opts, v.NumField())
	top := model.NewStruct(v.Type(), d.opts.scope())

	d.report(top.Path(), d.opts.faults...)
	d.walk(top, &definedStruct{start: v})
	d.faults = append(d.faults, d.nameFaults...)
	if err := d.finish(); err != nil {
		panic(err)
	}

	for i := range d.flags {
		d.flags[i].register(fs)
	}
}

// A definition is one name of a flag that Define is about to register.
type definition struct {
	name, usage string
	target      any // a pointer to a type that package flag knows, or a flag.Value

	// These say where the field is, for a later one with the same name.
	owner *model.Struct
	index int32
}

// register makes the call that a program would make by hand.
func (d *definition) register(fs *flag.FlagSet) {
	switch p := d.target.(type) {
	case *bool:
		fs.BoolVar(p, d.name, *p, d.usage)
	case *int:
		fs.IntVar(p, d.name, *p, d.usage)
	case *int64:
		fs.Int64Var(p, d.name, *p, d.usage)
	case *uint:
		fs.UintVar(p, d.name, *p, d.usage)
	case *uint64:
		fs.Uint64Var(p, d.name, *p, d.usage)
	case *float64:
		fs.Float64Var(p, d.name, *p, d.usage)
	case *string:
		fs.StringVar(p, d.name, *p, d.usage)
	case *time.Duration:
		fs.DurationVar(p, d.name, *p, d.usage)
	case *definedValue:
		text := p.defValue()
		fs.Var(p.withQuietZero(text), d.name, d.usage)
		fs.Lookup(d.name).DefValue = text
	case flag.Value:
		fs.Var(p, d.name, d.usage)
	}
}

// targetByHand returns what a program would hand to package flag for the field v.
// It returns nil if there is no such thing, or if that would not give the values that Bind does.
func targetByHand(f *model.Field, v reflect.Value) any {
	if f.Codec.Choices != nil || f.Has(tag.Count) {
		return nil
	}
	if v.Kind() == reflect.Pointer {
		if f.Codec.InPlace && f.Preset != nil { // It is a flag.Value that the program has made.
			return unlessStringPanics(v.Interface())
		}
		return nil
	}

	p := v.Addr().Interface()
	mustDropDefault := f.UsesDefaultTag() && mayGather(v.Kind())
	switch {
	case hasStandardValue(p):
		return p
	case f.Codec.InPlace && !mustDropDefault:
		return unlessStringPanics(p)
	}
	return nil
}

// unlessStringPanics returns p, or nil if that is a flag.Value that package flag could not register.
func unlessStringPanics(p any) (fit any) {
	defer func() { _ = recover() }()
	_ = p.(flag.Value).String()
	return p
}

// hasStandardValue reports whether package flag has a Value for what p points to.
func hasStandardValue(p any) bool {
	switch p.(type) {
	case *bool, *int, *int64, *uint, *uint64, *float64, *string, *time.Duration:
		return true
	}
	return false
}

// mayGather reports whether a flag.Value of some kind has room for several uses.
func mayGather(kind reflect.Kind) bool {
	return kind == reflect.Slice || kind == reflect.Map || kind == reflect.Struct
}
