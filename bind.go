package flagbind

import (
	"errors"
	"flag"
	"fmt"
	"reflect"
	"slices"
)

// A Binding ties a config struct to a FlagSet. Like a FlagSet, it is not safe
// for concurrent use while it is parsing or resolving.
type Binding struct {
	options
	root      *command
	chosen    *command
	warned    []*tags // of the deprecated flags and commands that have been used
	withdrawn []withdrawal
	failure   error // of the last Parse or Resolve
	rank      int32 // how many flags the FlagSet had before; orders help
	scanned   bool  // Parse has run, and so dealt with arguments and commands
	resolved  bool  // Resolve has run
}

// Bind registers a flag on fs for each exported field of the struct that config
// points to, and stores the defaults in the struct. It makes its help text
// fs.Usage or, for [flag.CommandLine], [flag.Usage]; a function that is assigned
// there afterwards is used instead.
//
// If anything is wrong, Bind changes neither fs nor the struct, and returns all
// the faults at once, each an [*Error] of kind [ErrDefinition].
func Bind(fs *flag.FlagSet, config any, opts ...Option) (*Binding, error) {
	v := reflect.ValueOf(config)
	switch {
	case fs == nil:
		return nil, newError(ErrDefinition, "", "flagbind: the FlagSet is nil")
	case v.Kind() != reflect.Pointer || v.Type().Elem().Kind() != reflect.Struct:
		return nil, newError(ErrDefinition, "", "flagbind: want a pointer to a struct, not %T", config)
	case v.IsNil():
		return nil, newError(ErrDefinition, "", "flagbind: want a pointer to a struct, not a nil %T", config)
	}
	b := &Binding{}
	for _, opt := range opts {
		if opt != nil {
			opt(&b.options)
		}
	}
	fs.VisitAll(func(*flag.Flag) { b.rank++ })

	top := &scope{value: v.Elem(), name: v.Type().Elem().Name(), prefix: b.prefix}
	if top.name == "" {
		top.name = "struct"
	}
	b.root = &command{binding: b, scope: top, fs: fs}
	b.chosen, top.cmd = b.root, b.root

	w := walker{Binding: b}
	w.report(top.name, b.faults...)
	w.walk(top)
	w.checkTree()
	if len(w.errs) > 0 {
		w.undoDefaults()
		return nil, errors.Join(w.errs...)
	}
	w.commit()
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

// A walker builds a Binding from a struct, and gathers the faults on the way.
type walker struct {
	*Binding
	errs     []error
	seen     mark     // the tags of all fields, so that checks which none needs are skipped
	allocate []*scope // nil pointers to structs that have a default
}

func (w *walker) report(path string, faults ...error) {
	for _, fault := range faults {
		err := newError(ErrDefinition, path, "flagbind: %s: %v", path, fault)
		err.Err = fault
		w.errs = append(w.errs, err)
	}
}

func (w *walker) reportf(path, format string, args ...any) {
	w.report(path, fmt.Errorf(format, args...))
}

// walk binds the fields of one struct.
func (w *walker) walk(s *scope) {
	typ := s.value.Type()
	fields := make([]field, typ.NumField()) // one allocation for all
	s.cmd.flags = slices.Grow(s.cmd.flags, len(fields))
	for i := range fields {
		sf, f := typ.Field(i), &fields[i]
		f.scope, f.index = s, int32(i)
		var faults []error
		f.tags, faults = parseTags(string(sf.Tag))
		w.seen |= f.marks
		if faults = append(faults, w.add(f, &sf)...); len(faults) > 0 {
			w.report(f.path(), faults...)
		}
	}
}

// add decides what a struct field stands for, and binds it as that.
func (w *walker) add(f *field, sf *reflect.StructField) []error {
	typ := sf.Type
	if typ.Kind() == reflect.Pointer {
		typ = typ.Elem()
	}
	isStruct, name := typ.Kind() == reflect.Struct, f.tags.name(tagFlag)
	switch {
	case name == "-" && f.text(tagFlag) == "-":
		return nil
	case !sf.IsExported() && sf.Anonymous && isStruct && !f.has(tagCmd):
		return w.addStruct(f, sf)
	case !sf.IsExported() && f.marks != 0:
		return faultf("tag %s is on an unexported field, which cannot be set", f.marks.rule().name)
	case !sf.IsExported():
		return nil
	case f.has(tagCmd) && isStruct:
		return w.addCommand(f, sf)
	case f.has(tagCmd):
		return faultf("a command must be a struct or a pointer to one, not %s", sf.Type)
	case f.has(optInline) && isStruct: // even one that has a parser, perhaps from an embedded field
		return w.addStruct(f, sf)
	}
	var err error
	switch f.codec, err = w.codecFor(f.value(), f.tags); {
	case err != nil:
		return []error{err}
	case f.codec != nil:
		return f.define(name, sf.Name)
	case isStruct:
		return w.addStruct(f, sf)
	}
	return faultf(`unsupported type %s: %s`, sf.Type, unsupportedAdvice)
}

const unsupportedAdvice = `give it a Parser, make it a flag.Value, or skip it with flag:"-"`

func faultf(format string, args ...any) []error { return []error{fmt.Errorf(format, args...)} }

// addStruct binds a nested or embedded struct.
func (w *walker) addStruct(f *field, sf *reflect.StructField) []error {
	faults := f.misfits(asStruct, nil)
	s, err := enter(f, sf)
	if err != nil {
		return append(faults, err)
	}
	if !sf.Anonymous && isOpaque(s.value.Type()) {
		return faultf("unsupported type %s, which has no exported field: %s", sf.Type, unsupportedAdvice)
	}
	s.hidden = f.scope.hidden || f.has(optHidden)
	if s.group = f.scope.group; f.has(tagGroup) {
		s.group = f.text(tagGroup)
	}
	s.prefix = f.scope.prefix
	switch name := f.tags.name(tagFlag); {
	case name != "" && f.has(optInline):
		faults = append(faults, errors.New("an inline struct takes no name"))
	case name != "":
		s.prefix += name + "-"
	case !sf.Anonymous && !f.has(optInline):
		s.prefix += kebab(sf.Name) + "-"
	}
	if f.has(tagDefault) {
		if text := f.text(tagDefault); sf.Type.Kind() != reflect.Pointer || text != "" && text != "{}" {
			faults = append(faults, errors.New(`the only default for a struct is default:"{}" on a pointer, which allocates it`))
		} else if s.holder.IsValid() {
			w.allocate = append(w.allocate, s)
		}
	}
	f.scope.children = append(f.scope.children, s)
	w.walk(s)
	return faults
}

// enter returns the scope for a field that is a struct or a pointer to one.
func enter(f *field, sf *reflect.StructField) (*scope, error) {
	s := &scope{value: f.value(), parent: f.scope, cmd: f.scope.cmd, name: sf.Name, embedded: sf.Anonymous}
	if sf.Type.Kind() != reflect.Pointer {
		return s, nil
	}
	switch typ := sf.Type.Elem(); {
	case f.scope.within(typ):
		return nil, fmt.Errorf(`recursive type %s: skip the field with flag:"-"`, typ)
	case !f.value().IsNil():
		s.value = f.value().Elem()
	case !f.value().CanSet():
		return nil, fmt.Errorf("cannot allocate the unexported %s: set the pointer before Bind, or embed by value", sf.Type)
	default:
		s.value, s.holder = newValue(typ), f.value()
	}
	return s, nil
}

// isOpaque reports whether a struct type shows nothing that could be bound.
func isOpaque(typ reflect.Type) bool {
	for i := 0; i < typ.NumField(); i++ {
		if sf := typ.Field(i); sf.IsExported() || sf.Anonymous {
			return false
		}
	}
	return true
}

// undoDefaults takes the defaults out of the struct again. Only zero fields got one.
func (w *walker) undoDefaults() {
	w.root.eachField(func(f *field) {
		if f.has(tagDefault) && f.preset == nil {
			f.value().SetZero()
		}
	})
}

// commit makes the changes that cannot be undone.
func (w *walker) commit() {
	for _, s := range w.allocate {
		s.holder.Set(s.value.Addr())
		s.holder = reflect.Value{}
	}
	w.root.eachCommand((*command).register)
	fs := w.root.fs
	for _, a := range w.actions {
		a.binding = w.Binding
		fs.Var(a, a.name, a.usage)
	}
	if fs == flag.CommandLine {
		// A program may have replaced CommandLine with a FlagSet that does not call flag.Usage.
		flag.Usage, fs.Usage = w.Binding.printUsage, func() { flag.Usage() }
	} else {
		fs.Usage = w.Binding.printUsage
	}
}
