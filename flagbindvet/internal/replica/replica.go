// Package replica makes a stand-in at run time for a struct in the source, so that Bind
// can be asked about it.
package replica

import (
	"errors"
	"flag"
	"fmt"
	"go/token"
	"go/types"
	"log/slog"
	"net"
	"net/netip"
	"net/url"
	"reflect"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/fatih/structtag"

	"github.com/flagbind/flagbind"
	"github.com/flagbind/flagbind/flagbindvet/internal/bound"
	"github.com/flagbind/flagbind/internal/problem"
	"github.com/flagbind/flagbind/internal/tag"
)

// A Replica is a struct type made at run time, with the shape and the tags of one in
// the source. Each type whose code cannot be run here has a stand-in that accepts
// any text, so Bind refuses the replica only for what it would refuse the real one.
type Replica struct {
	typ     reflect.Type
	Name    string
	Fields  []*Field
	ByPath  map[string]*Field
	Structs []Struct
	faults  []Fault // those that a type made at run time cannot have
	Unknown bool    // a type in it is not known, or it is too large

	source Source
	open   []types.Type // the types that are being replicated, from the outside in
}

// A Field is a field of a struct in the replica.
type Field struct {
	*types.Var
	Owner    *types.Struct
	Path     string    // as Bind will give it
	At       token.Pos // its own, or that of the user's field around a standard struct
	RawTag   string
	Tag      tag.Tag
	Bound    bool // Bind does not pass over it
	Untagged bool // under TaggedOnly, it has no tag of our own

	boundTag string // as Bind gets it
	standIn  reflect.Type
}

// IsUsers reports whether the field is declared outside the standard library.
func (f *Field) IsUsers() bool { return f.At == f.Pos() }

// A Struct is a struct whose fields are bound.
type Struct struct {
	types.Type
	Field     *Field // that holds it; nil for the config
	IsCommand bool   // it is the config or a command's
}

// A Fault is one that Bind finds in the field at Path.
type Fault struct{ Path, Message string }

// These go into the names of unexported fields, which reflect can neither embed nor
// repeat. Messages are cleaned of them. The mark is a letter that nobody types.
const (
	mark           = "ˑ"
	embeddedPrefix = "X" + mark
	hiddenPrefix   = "x" + mark
)

// A Source tells what a type alone does not.
type Source struct {
	HasParser  func(types.Type) bool // reports whether a Parser option is for the type
	TypeString func(types.Type) string
	TaggedOnly bool
	TagOf      func(field *types.Var, written string) string // returns the tag for Bind to see; may be nil
}

// New returns the Replica of a struct type.
func New(t types.Type, source Source) *Replica {
	r := &Replica{Name: "struct", ByPath: map[string]*Field{}, source: source}
	if named, ok := types.Unalias(t).(*types.Named); ok {
		r.Name = named.Obj().Name()
	}
	r.typ = r.structOf(t, "struct", nil)
	return r
}

func (r *Replica) structOf(t types.Type, path string, holder *Field) reflect.Type {
	const mostFields = 50_000
	r.Structs = append(r.Structs, Struct{t, holder, holder == nil || holder.Tag.Has(tag.Cmd)})

	s := bound.Struct(t)
	fields := make([]reflect.StructField, s.NumFields())
	for i := range fields {
		if r.Unknown || len(r.Fields) > mostFields {
			r.Unknown = true
			return reflect.TypeFor[struct{}]()
		}
		f := &Field{Var: s.Field(i), Owner: s, At: s.Field(i).Pos(), RawTag: s.Tag(i)}
		f.boundTag = f.RawTag
		if r.source.TagOf != nil {
			f.boundTag = r.source.TagOf(f.Var, f.RawTag)
		}
		isInElement := strings.Contains(path, "[]")
		if r.source.TaggedOnly && !isInElement && !tag.HasOwnKey(f.RawTag, f.Name()) {
			f.boundTag = tagUnderTaggedOnly(f.Var)
			f.Untagged = true
		}
		f.Tag, _ = tag.Parse(f.boundTag, f.Name()) // Bind will say what is wrong with it.
		if holder != nil && f.Pkg() != nil && bound.IsStandard(f.Pkg().Path()) {
			f.At = holder.At
		}
		fields[i] = r.fieldOf(f, path, i)
	}
	return reflect.StructOf(fields)
}

// tagUnderTaggedOnly returns what a field with no tag of our own is taken to have under that option.
func tagUnderTaggedOnly(f *types.Var) string {
	if embedsTagged(f, nil) {
		return `flag:",inline"`
	}
	return `flag:"-"`
}

func embedsTagged(f *types.Var, around []types.Type) bool {
	s := bound.Struct(bound.Deref(f.Type()))
	if !f.Embedded() || s == nil || bound.Contains(around, s) {
		return false
	}
	for i := range s.NumFields() {
		isSkipped := reflect.StructTag(s.Tag(i)).Get("flag") == "-"
		if !isSkipped && (tag.HasOwnKey(s.Tag(i), s.Field(i).Name()) || embedsTagged(s.Field(i), append(around, s))) {
			return true
		}
	}
	return false
}

// fieldOf follows the first steps that Bind takes with a field,
// as far as they decide which types it looks at.
func (r *Replica) fieldOf(f *Field, path string, index int) reflect.StructField {
	sf := reflect.StructField{Name: f.Name(), Tag: reflect.StructTag(f.boundTag)}
	sf.Type = reflect.TypeFor[int]()
	isStruct := bound.Struct(bound.Deref(f.Type())) != nil
	promotes := f.Embedded() && isStruct && !f.Exported() && !f.Tag.Has(tag.Cmd)
	if promotes {
		sf.Name = embeddedPrefix + f.Name()
	} else if !f.Exported() {
		sf.Name = hiddenPrefix + strconv.Itoa(index) + mark + f.Name()
		sf.PkgPath = "main"
	}

	f.Path = path + "." + sf.Name
	f.Bound = !f.Tag.Skips() && (f.Exported() || promotes)
	r.Fields = append(r.Fields, f)
	r.ByPath[f.Path] = f
	if !f.Bound {
		return sf
	}

	faultsBefore := len(r.faults)
	if isStruct && (promotes || f.Tag.Has(tag.Cmd|tag.Inline)) { // Bind enters it even if it has a parser.
		sf.Type = r.compositeOf(f.Type(), f, f.Path, r.enteredStruct)
	} else {
		sf.Type = r.typeOf(f.Type(), f, f.Path)
	}
	if len(r.faults) > faultsBefore && r.faults[len(r.faults)-1].Path == f.Path {
		sf.Tag = `flag:"-"` // Its fault is known, so Bind need not find another.
	}
	sf.Anonymous = f.Embedded() && isReplicatedStruct(sf.Type)
	f.standIn = sf.Type
	return sf
}

func isReplicatedStruct(typ reflect.Type) bool {
	if typ.Kind() == reflect.Pointer {
		typ = typ.Elem()
	}
	return typ.Kind() == reflect.Struct && typ.Name() == ""
}

// A replicator returns the stand-in for t, which is the type of f or a part of that.
type replicator func(t types.Type, f *Field, path string) reflect.Type

// typeOf is the usual replicator.
func (r *Replica) typeOf(t types.Type, f *Field, path string) reflect.Type {
	if standIn := r.singleValue(t, &f.Tag); standIn != nil {
		return standIn
	}
	return r.compositeOf(t, f, path, r.typeOf)
}

// enteredStruct is the replicator for a struct whose parser, if any, does not count.
func (r *Replica) enteredStruct(t types.Type, f *Field, path string) reflect.Type {
	return r.compositeOf(t, f, path, r.enteredStruct)
}

// compositeOf returns the stand-in for a type that has parts. Target is for what a pointer points to.
func (r *Replica) compositeOf(t types.Type, f *Field, path string, target replicator) reflect.Type {
	if bound.Contains(r.open, t) {
		message := fmt.Sprintf(`recursive type %s: skip the field with flag:"-"`, r.source.TypeString(t))
		r.faults = append(r.faults, Fault{Path: f.Path, Message: message})
		return reflect.TypeFor[int]()
	}
	r.open = append(r.open, t)
	defer func() { r.open = r.open[:len(r.open)-1] }()

	itemPath := strings.TrimSuffix(path, "[]") + "[]"
	switch u := t.Underlying().(type) {
	case *types.Pointer:
		if !bound.IsPointer(u.Elem()) {
			return reflect.PointerTo(target(u.Elem(), f, path))
		}
	case *types.Struct:
		return r.structOf(t, path, f)
	case *types.Slice:
		return reflect.SliceOf(r.typeOf(u.Elem(), f, itemPath))
	case *types.Map:
		if key := r.keyOf(u.Key()); key != nil {
			return reflect.MapOf(key, r.typeOf(u.Elem(), f, itemPath))
		}
	case *types.Interface:
		if u.Empty() {
			return reflect.TypeFor[any]()
		}
		return reflect.TypeFor[fmt.Stringer]()
	}
	return reflect.TypeFor[unsupported]()
}

// keyOf returns the stand-in for the keys of a map, or nil if Bind cannot parse them.
func (r *Replica) keyOf(t types.Type) reflect.Type {
	if types.IsInterface(t) || bound.IsPointer(t) {
		return nil
	}
	if key := r.singleValue(t, &tag.Tag{}); key != nil && key.Comparable() {
		return key
	}
	return nil
}

// HasReference reports whether a pair of a tag has a ${name} that flagbind.Vars would replace.
func HasReference(pair *structtag.Tag) bool {
	unescaped := strings.ReplaceAll(pair.Value(), "$${", "")
	return tag.Find(pair.Key, 0)&tag.TakesVars != 0 && strings.Contains(unescaped, "${")
}

// WithoutReferences returns a tag less the pairs that have one, for when their values are not known.
func WithoutReferences(raw string) string {
	pairs, faults := tag.Pairs(raw)
	if faults != nil || !slices.ContainsFunc(pairs, HasReference) {
		return raw
	}
	var kept []string
	hasDefault := slices.ContainsFunc(pairs, func(pair *structtag.Tag) bool { return pair.Key == "default" })
	for _, pair := range pairs {
		if pair.Key == "arg" && hasDefault { // It must stay optional without its default.
			pair.Options = append(pair.Options, "optional")
		}
		if !HasReference(pair) {
			kept = append(kept, pair.String())
		}
	}
	return strings.Join(kept, " ")
}

// CobraPrefix stands for the start of the variables of a cobra command, which depends on the tree.
const CobraPrefix = "A" + mark + "TREE"

// Refusals gives the replica to Bind.
func (r *Replica) Refusals(opts []flagbind.Option) []Fault {
	_, err := flagbind.Bind(flag.NewFlagSet("", flag.ContinueOnError), reflect.New(r.typ).Interface(),
		opts...)
	return r.faultsWith(err)
}

// RefusalsOfDefine gives the replica to Define.
func (r *Replica) RefusalsOfDefine(opts []flagbind.Option) (faults []Fault) {
	defer func() {
		err, _ := recover().(error)
		faults = r.faultsWith(err)
	}()
	flagbind.Define(flag.NewFlagSet("", flag.ContinueOnError), reflect.New(r.typ).Interface(), opts...)
	return nil
}

// faultsWith returns the replica's own faults, and those in an error about it.
func (r *Replica) faultsWith(err error) []Fault {
	faults := slices.Clone(r.faults)
	for _, err := range problem.Split(err) {
		var e *flagbind.Error
		if errors.As(err, &e) && e.Err != nil {
			faults = append(faults, Fault{Path: e.Name, Message: r.withRealType(e.Name, e.Err.Error())})
		}
	}
	return faults
}

// withRealType puts a field's type in the place of its stand-in, in a message about it.
func (r *Replica) withRealType(path, message string) string {
	f := r.ByPath[path]
	if f == nil || !f.Bound {
		return message
	}
	for _, before := range []string{"type ", ", not "} {
		message = strings.Replace(message, before+f.standIn.String(), before+r.source.TypeString(f.Type()), 1)
	}
	return message
}

var (
	replicaName = regexp.MustCompile(`(^|by |: )struct([.:])`)
	madeUpName  = regexp.MustCompile(
		fmt.Sprintf(`%s|%s\d+%s|%s_`, embeddedPrefix, hiddenPrefix, mark, CobraPrefix))
)

// Readable puts the source's names in the place of the replica's.
func (r *Replica) Readable(text string) string {
	text = replicaName.ReplaceAllString(text, "${1}"+r.Name+"$2")
	return madeUpName.ReplaceAllString(text, "")
}

// The stand-ins.
type (
	anyText     string
	anyNumber   int
	anySwitch   int
	octet       uint8 // a slice of it is a list, not text
	unsupported chan int
)

func (*anyText) UnmarshalText([]byte) error   { return nil }
func (*anyNumber) UnmarshalText([]byte) error { return nil }
func (*anySwitch) UnmarshalText([]byte) error { return nil }
func (*anySwitch) IsBoolFlag() bool           { return true }

// realTypes need no stand-in.
var realTypes = map[string]reflect.Type{
	"time.Duration":            reflect.TypeFor[time.Duration](),
	"time.Time":                reflect.TypeFor[time.Time](),
	"log/slog.Level":           reflect.TypeFor[slog.Level](),
	"net.IP":                   reflect.TypeFor[net.IP](),
	"net.HardwareAddr":         reflect.TypeFor[net.HardwareAddr](),
	"net.IPMask":               reflect.TypeFor[net.IPMask](),
	"net/netip.Addr":           reflect.TypeFor[netip.Addr](),
	"net/netip.AddrPort":       reflect.TypeFor[netip.AddrPort](),
	"net/netip.Prefix":         reflect.TypeFor[netip.Prefix](),
	bound.Module + ".ByteSize": reflect.TypeFor[flagbind.ByteSize](),
}

var basicTypes = map[types.BasicKind]reflect.Type{
	types.String:  reflect.TypeFor[string](),
	types.Bool:    reflect.TypeFor[bool](),
	types.Int:     reflect.TypeFor[int](),
	types.Int8:    reflect.TypeFor[int8](),
	types.Int16:   reflect.TypeFor[int16](),
	types.Int32:   reflect.TypeFor[int32](),
	types.Int64:   reflect.TypeFor[int64](),
	types.Uint:    reflect.TypeFor[uint](),
	types.Uint8:   reflect.TypeFor[uint8](),
	types.Uint16:  reflect.TypeFor[uint16](),
	types.Uint32:  reflect.TypeFor[uint32](),
	types.Uint64:  reflect.TypeFor[uint64](),
	types.Uintptr: reflect.TypeFor[uintptr](),
	types.Float32: reflect.TypeFor[float32](),
	types.Float64: reflect.TypeFor[float64](),
}

// singleValue returns the stand-in for a type that holds one value, or nil.
func (r *Replica) singleValue(t types.Type, fieldTag *tag.Tag) reflect.Type {
	if bound.IsTypeParam(t) || t.Underlying() == types.Typ[types.Invalid] {
		r.Unknown = true
		return reflect.TypeFor[int]()
	}
	if r.source.HasParser(t) {
		return parsedStandIn(t, fieldTag)
	}
	if real := realTypes[bound.Name(t)]; real != nil {
		return real
	}
	if bound.Parser(t) != "" {
		return parsedStandIn(t, fieldTag)
	}

	plain := plainType(t)
	isEnum := plain != nil && plain.Kind() != reflect.Struct && bound.Has(t, "Choices", "() []string")
	isCounter := fieldTag.Has(tag.Count) && bound.IsBasic(t, types.IsInteger)
	if isEnum && !isCounter { // Bind ignores the choices of a counter.
		return parsedStandIn(t, fieldTag)
	}
	return plain
}

// parsedStandIn returns the stand-in for a type that the program's own code reads.
func parsedStandIn(t types.Type, fieldTag *tag.Tag) reflect.Type {
	// Whether it is a switch is known only at run time, so the tags get what they ask for.
	isBoolFlag, _ := bound.Method(bound.Deref(t), "IsBoolFlag")
	mayBeSwitch := isBoolFlag != nil || bound.IsBasic(t, types.IsBoolean)
	switch {
	case mayBeSwitch && fieldTag.Has(tag.Negatable):
		return reflect.TypeFor[anySwitch]()
	case bound.IsBasic(t, types.IsInteger|types.IsFloat):
		return reflect.TypeFor[anyNumber]()
	}
	return reflect.TypeFor[anyText]()
}

// plainType is singleValue for a type whose methods do not matter.
func plainType(t types.Type) reflect.Type {
	basic, isBasic := t.Underlying().(*types.Basic)
	switch {
	case isBasic && basic.Kind() == types.Uint8 && bound.Name(t) != "":
		return reflect.TypeFor[octet]()
	case isBasic:
		return basicTypes[basic.Kind()]
	case bound.IsBytes(t):
		return reflect.TypeFor[[]byte]()
	case bound.Like(t, "time.Time"):
		return reflect.TypeFor[time.Time]()
	case bound.Like(t, "net/url.URL"):
		return reflect.TypeFor[url.URL]()
	}
	return nil
}
