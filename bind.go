package flagbind

import (
	"errors"
	"flag"
	"fmt"
	"reflect"
	"slices"
	"strings"

	"github.com/flagbind/flagbind/internal/codec"
	"github.com/flagbind/flagbind/internal/door"
	"github.com/flagbind/flagbind/internal/keys"
	"github.com/flagbind/flagbind/internal/scope"
	"github.com/flagbind/flagbind/internal/tag"
)

// A Binding ties a config struct to a FlagSet. Like a FlagSet, it is not safe
// for concurrent use while it is parsing or resolving.
type Binding struct {
	opts    options
	root    *command
	chosen  *command
	foreign map[*door.Command]*command // those that another library parses
	warned  map[string]bool            // the deprecated flags and commands that have been used
	failure error                      // of the last Parse or Resolve
	scanned bool                       // Parse has run, and so dealt with arguments and commands
	settled bool                       // a Resolve has succeeded since the last Parse began
}

// Bind registers a flag on fs for each exported field of the struct that config
// points to, and stores the defaults in the struct. It makes its help text
// fs.Usage or, for [flag.CommandLine], [flag.Usage]; a function that is assigned
// there afterwards is used instead.
//
// If anything is wrong, Bind changes neither fs nor the struct, and returns all
// the faults at once, each an [*Error] of kind [ErrDefinition].
func Bind(fs *flag.FlagSet, config any, opts ...Option) (*Binding, error) {
	top, err := scopeOf(config)
	if fs == nil {
		return nil, newError(ErrDefinition, "", "flagbind: the FlagSet is nil")
	} else if err != nil {
		return nil, newError(ErrDefinition, "", "flagbind: %v", err)
	}
	b := new(Binding)
	b.opts.apply(opts)
	b.root = &command{fs: fs, actions: b.opts.actions, keepsRest: !b.opts.noArgs}
	b.root.site = &site{
		Scope: top, cmd: b.root, deprecate: b.warnDeprecated,
		prefix: b.opts.prefix, word: b.opts.word, autoEnv: b.opts.autoEnv, envStem: b.opts.envStem,
	}
	b.chosen = b.root

	w := walker{opts: &b.opts}
	fs.VisitAll(func(*flag.Flag) { w.count++ })
	w.report(b.root.site.Name, b.opts.faults...)
	w.walk(b.root.site)
	if b.opts.commands != nil {
		b.scanned = true
		b.foreign = map[*door.Command]*command{}
		w.graft(b.root, b.opts.commands, b.foreign)
	}
	w.verify(b.root)
	checkSources(&w, b)
	if len(w.errs) > 0 {
		w.undoDefaults()
		return nil, errors.Join(w.errs...)
	}
	w.allocate()
	b.install()
	for _, c := range w.grafted { // the other library needs all their flags at once
		c.register()
	}
	return b, nil
}

func scopeOf(config any) (*scope.Scope, error) {
	switch v := reflect.ValueOf(config); {
	case v.Kind() != reflect.Pointer || v.Type().Elem().Kind() != reflect.Struct:
		return nil, fmt.Errorf("want a pointer to a struct, not %T", config)
	case v.IsNil():
		return nil, fmt.Errorf("want a pointer to a struct, not a nil %T", config)
	default:
		return scope.New(v.Elem()), nil
	}
}

// MustBind is like [Bind], but panics if the definition is wrong.
func MustBind(fs *flag.FlagSet, config any, opts ...Option) *Binding {
	b, err := Bind(fs, config, opts...)
	if err != nil {
		panic(err)
	}
	return b
}

// install puts the program's own flags, and its help, on the FlagSet.
func (b *Binding) install() {
	fs := b.root.fs
	if b.opts.stderr != nil {
		fs.SetOutput(b.opts.stderr)
	}
	b.root.register()
	for _, a := range b.opts.actions {
		a.perform = b.perform
		fs.Var(a, a.name, a.usage)
	}
	if fs == flag.CommandLine {
		// A program may have replaced CommandLine with a FlagSet that does not call flag.Usage.
		flag.Usage, fs.Usage = b.printUsage, func() { flag.Usage() }
	} else {
		fs.Usage = b.printUsage
	}
}

// A site is one struct of the config, with what its fields inherit.
type site struct {
	*scope.Scope
	tag        *tag.Tag // of the field that it is
	outer      *site
	cmd        *command
	prefix     string // for flag names
	word       string // between the words of a name
	title      string // the group, after those around it
	group      string
	hidden     bool
	autoEnv    bool
	envStem    string // what the variables that EnvPrefix gives start with
	envTagStem string // what the variables that env tags name start with
	noEnv      bool
	deprecate  func(path, what, advice string)
}

// keys returns the dotted paths from the command's struct to a field of s. It
// returns nil if they say no more than the field's name as a flag or a command.
func (s *site) keys(t *tag.Tag, sf reflect.StructField, name string) []string {
	if s == s.cmd.site && !t.NamesFileKey() && keys.Alike(sf.Name, name) {
		return nil
	}
	paths := slices.DeleteFunc(t.FileKeys(string(sf.Tag), sf.Name, s.word, false), func(key string) bool { return key == "" })
	for ; s != s.cmd.site; s = s.outer {
		var longer []string
		sf := s.Field()
		for _, step := range s.tag.FileKeys(string(sf.Tag), sf.Name, s.word, sf.Anonymous) {
			for _, path := range paths {
				longer = append(longer, strings.TrimPrefix(step+"."+path, "."))
			}
		}
		paths = longer
	}
	return paths
}

// A walker turns structs into fields and commands, and gathers the faults on the way.
type walker struct {
	opts      *options
	errs      []error
	clashes   int      // how many of errs are no fault of the struct, but of the FlagSet
	count     int32    // of the flags so far, those already on the FlagSet included
	seen      tag.Mark // the tags of all fields, so that checks which none needs are skipped
	grafted   []*command
	defaulted []*field       // those that have been given their default
	allocated []*scope.Scope // nil pointers to structs that have a default

	current   *field         // whose codec is being chosen
	within    []reflect.Type // the lists and maps on the way to the type that is being looked at
	inElement bool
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

func faultf(format string, args ...any) []error { return []error{fmt.Errorf(format, args...)} }

// walk binds the fields of one struct.
func (w *walker) walk(s *site) {
	typ := s.Value.Type()
	fields := make([]field, typ.NumField()) // one allocation for all
	s.cmd.flags = slices.Grow(s.cmd.flags, len(fields))
	for i := range fields {
		sf, f := typ.Field(i), &fields[i]
		f.site, f.index = s, int32(i)
		var faults []error
		f.tag, faults = tag.Parse(string(sf.Tag))
		w.seen |= f.tag.Marks
		if faults = append(faults, w.add(f, &sf)...); len(faults) > 0 {
			w.report(f.path(), faults...)
		}
	}
}

const unsupportedAdvice = `give it a Parser, make it a flag.Value, or skip it with flag:"-"`

// add decides what a struct field stands for, and binds it as that.
func (w *walker) add(f *field, sf *reflect.StructField) []error {
	typ := sf.Type
	if typ.Kind() == reflect.Pointer {
		typ = typ.Elem()
	}
	isStruct := typ.Kind() == reflect.Struct
	switch {
	case f.tag.Skips():
		return nil
	case w.inElement && (f.has(tag.Arg|tag.Cmd) || f.has(tag.Env) && f.tag.Text(tag.Env) != "-"):
		return faultf("tag %s does not fit a field of a struct in a list or a map", f.tag.Marks&(tag.Arg|tag.Cmd|tag.Env))
	case !sf.IsExported() && sf.Anonymous && isStruct && !f.has(tag.Cmd):
		return w.addStruct(f.site, &f.tag, sf)
	case !sf.IsExported() && f.tag.Marks != 0:
		return faultf("tag %s is on an unexported field, which cannot be set", f.tag.Marks)
	case !sf.IsExported():
		return nil
	case f.has(tag.Cmd) && isStruct:
		return w.addCommand(f.site, &f.tag, sf)
	case f.has(tag.Cmd):
		return faultf("a command must be a struct or a pointer to one, not %s", sf.Type)
	case f.has(tag.Inline) && isStruct: // even one that has a parser, perhaps from an embedded field
		return w.addStruct(f.site, &f.tag, sf)
	}
	var err error
	w.current = f
	switch f.codec, err = w.codecFor(f.value(), &f.tag); {
	case err != nil:
		return []error{err}
	case f.codec != nil && f.codec.Nested && f.has(tag.Arg):
		return faultf("unsupported type %s: only a flag can nest its values", sf.Type)
	case f.codec != nil:
		return w.addValue(f, sf.Name)
	case isStruct:
		return w.addStruct(f.site, &f.tag, sf)
	case w.inElement && isFree(sf.Type) && !f.has(tag.Enum):
		f.codec = codec.Any()
		return w.addValue(f, sf.Name)
	}
	return faultf(`unsupported type %s: %s`, sf.Type, unsupportedAdvice)
}

// addValue binds a field that has a codec as a flag or an argument.
func (w *walker) addValue(f *field, goName string) []error {
	as, key, cmd := tag.AsFlag, tag.Flag, f.site.cmd
	if f.has(tag.Arg) {
		as, key, cmd.args = tag.AsArg, tag.Arg, append(cmd.args, f)
	} else {
		f.rank, cmd.flags = w.count, append(cmd.flags, f)
		w.count++
	}
	if f.name = f.tag.Name(key); f.name == "" && as == tag.AsArg {
		f.name = tag.Words(goName, "-")
	} else if f.name == "" {
		f.name = tag.Words(goName, w.opts.word)
	}
	if as == tag.AsFlag {
		f.name = f.site.prefix + f.name
	}
	f.nameVariable()
	f.keepPreset()
	if faults := f.tag.CheckFit(as, f.traits); faults != nil {
		return append(faults, f.tag.CheckValues()...)
	}
	if f.has(tag.EmptyEnv) && f.variable == "" && (w.inElement || f.tag.Text(tag.Env) == "-") {
		return faultf("option emptyenv does not fit a field that reads no variable")
	}
	if f.has(tag.Default) && f.preset == nil {
		w.defaulted = append(w.defaulted, f)
	}
	if err := f.prepare(); err != nil {
		return append(f.tag.CheckValues(), err)
	}
	return f.tag.CheckValues()
}

// undoDefaults takes the defaults out of the struct again. Only zero fields got one.
func (w *walker) undoDefaults() {
	for _, f := range w.defaulted {
		f.value().SetZero()
	}
}

// allocate gives their structs to the nil pointers that have a default.
func (w *walker) allocate() {
	for _, s := range w.allocated {
		s.Allocate()
	}
}

// enter returns the site of a field that is a struct or a pointer to one.
func enter(outer *site, t *tag.Tag, sf *reflect.StructField, command bool) (*site, error) {
	s := *outer
	var err error
	s.outer, s.tag = outer, t
	s.Scope, err = outer.Enter(sf, command)
	return &s, err
}

// addStruct binds a nested or embedded struct.
func (w *walker) addStruct(outer *site, t *tag.Tag, sf *reflect.StructField) []error {
	faults := t.CheckFit(tag.AsStruct, nil)
	s, err := enter(outer, t, sf, false)
	if err != nil {
		return append(faults, err)
	}
	if !sf.Anonymous && isOpaque(s.Value.Type()) {
		return faultf("unsupported type %s, which has no exported field: %s", sf.Type, unsupportedAdvice)
	}
	if s.hidden = s.hidden || t.Has(tag.Hidden); t.Has(tag.Group) {
		s.group = t.Text(tag.Group)
		if s.title += " / " + s.group; outer.group == "" || s.group == "" {
			s.title = s.group
		} else if outer.group == s.group {
			s.title = outer.title
		}
	}
	switch name := t.Name(tag.Flag); {
	case name != "" && t.Has(tag.Inline):
		faults = append(faults, errors.New("an inline struct takes no name"))
	case name != "":
		s.prefix += name + w.opts.nest
	case !sf.Anonymous && !t.Has(tag.Inline):
		s.prefix += tag.Words(sf.Name, w.opts.word) + w.opts.nest
	}
	switch stem := t.Text(tag.Env); {
	case stem == "-":
		s.noEnv = true
	case strings.Contains(stem, ","):
		faults = append(faults, fmt.Errorf("env %q: a struct takes one name, which goes before the env tags inside it", stem))
	case t.Has(tag.Env):
		s.envTagStem, faults = s.envTagStem+strings.TrimSuffix(stem, "_")+"_", append(faults, t.CheckValues()...)
	}
	if t.Has(tag.Default) {
		if text := t.Text(tag.Default); sf.Type.Kind() != reflect.Pointer || text != "" && text != "{}" {
			faults = append(faults, errors.New(`the only default for a struct is default:"{}" on a pointer, which allocates it`))
		}
		w.allocated = append(w.allocated, s.Scope)
	}
	w.walk(s)
	return faults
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

// addCommand binds a cmd field.
func (w *walker) addCommand(outer *site, t *tag.Tag, sf *reflect.StructField) []error {
	faults := t.CheckFit(tag.AsCommand, nil)
	s, err := enter(outer, t, sf, true)
	if err != nil {
		return append(faults, err)
	}
	name := t.Name(tag.Cmd)
	if name == "" {
		name = tag.Words(sf.Name, "-")
	}
	c := w.walkCommand(name, t, s)
	if t.Has(tag.Topic) && (t.Has(tag.DefaultCmd) || len(c.flags)+len(c.args)+len(c.subs) > 0) {
		faults = append(faults, errors.New("a topic is only a help page: it cannot be the default, or have flags, arguments or commands"))
	}
	return faults
}

// walkCommand makes s, which is a copy of the site around it, that of a new command.
func (w *walker) walkCommand(name string, t *tag.Tag, s *site) *command {
	c := s.cmd.addSub(name, t, s)
	s.cmd, s.prefix, s.group, s.title, s.hidden = c, w.opts.prefix, "", "", false
	if s.autoEnv {
		s.envStem = tag.Variable(s.envStem, name) + "_"
	}
	w.walk(s)
	return c
}

// graft binds the commands that another library has under c.
func (w *walker) graft(c *command, foreign *door.Command, bound map[*door.Command]*command) {
	bound[foreign] = c
	for _, sub := range foreign.Subs {
		s := *c.site
		var err error
		if s.Scope, err = scopeOf(sub.Config); err != nil {
			w.report("command "+sub.Name, err)
			continue
		}
		s.outer = c.site
		grafted := w.walkCommand(sub.Name, &tag.Tag{}, &s)
		grafted.fs, w.grafted = sub.Flags, append(w.grafted, grafted)
		w.graft(grafted, sub, bound)
	}
}
