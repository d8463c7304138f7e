package flagbind

import (
	"errors"
	"flag"
	"fmt"
	"reflect"

	"github.com/flagbind/flagbind/internal/model"
	"github.com/flagbind/flagbind/internal/verify"
)

// Bind registers a flag on fs for each exported field of the struct that config
// points to, and stores the defaults in the struct. It makes its help text
// fs.Usage or, for [flag.CommandLine], [flag.Usage]; a function that is assigned
// there afterwards is used instead.
//
// If anything is wrong, Bind changes neither fs nor the struct, and returns all
// the faults at once, each an [*Error] of kind [ErrDefinition].
func Bind(fs *flag.FlagSet, config any, opts ...Option) (*Binding, error) {
	v, err := checkArguments(fs, config)
	if err != nil {
		return nil, err
	}
	b := new(Binding)
	b.opts.apply(opts)
	b.reporter.Print = b.printWarning

	// Build the model.
	w := newWalker(&b.opts, &b.config, &b.reporter)
	w.rank = countFlags(fs)
	program := model.NewProgram(w.addTop(v, b.opts.scope()))
	b.setRoot(program, fs)
	w.report(program.Struct.Path(), b.opts.faults...)
	w.walk(program.Struct)
	if b.opts.addForeign != nil {
		b.opts.addForeign(b, w)
	}
	program.AssignPositions()
	program.GNU = b.opts.gnu

	// Check it as a whole.
	flagSets := map[*model.Command]*flag.FlagSet{program: fs}
	for _, c := range b.foreign {
		flagSets[c.model] = c.fs
	}
	w.faults = append(w.faults, verify.Program(program, flagSets, actionNames(b.opts.actions))...)
	w.report(program.Struct.Path(), b.checkPlugins(w.faults)...)
	if err := w.finish(); err != nil {
		return nil, err
	}

	b.install()
	if b.opts.decoder != nil {
		b.opts.decoder.bound(b)
	}
	return b, nil
}

// MustBind is like [Bind], but panics if the definition is wrong.
func MustBind(fs *flag.FlagSet, config any, opts ...Option) *Binding {
	b, err := Bind(fs, config, opts...)
	if err != nil {
		panic(err)
	}
	return b
}

// checkArguments checks those of Bind or Define, and returns the struct.
func checkArguments(fs *flag.FlagSet, config any) (reflect.Value, error) {
	if fs == nil {
		return reflect.Value{}, wrongArgument(errors.New("the FlagSet is nil"))
	}
	v, err := structOf(config)
	if err != nil {
		return v, wrongArgument(err)
	}
	return v, nil
}

func structOf(config any) (reflect.Value, error) {
	v := reflect.ValueOf(config)
	if v.Kind() != reflect.Pointer || v.Type().Elem().Kind() != reflect.Struct {
		return v, fmt.Errorf("want a pointer to a struct, not %T", config)
	}
	if v.IsNil() {
		return v, fmt.Errorf("want a pointer to a struct, not a nil %T", config)
	}
	return v.Elem(), nil
}

func countFlags(fs *flag.FlagSet) (n int32) {
	fs.VisitAll(func(*flag.Flag) { n++ })
	return n
}
