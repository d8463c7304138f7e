package flagbindvet

import (
	"fmt"
	"go/token"
	"go/types"
	"reflect"
	"strconv"
	"strings"

	"github.com/flagbind/flagbind/flagbindvet/internal/bound"
	"github.com/flagbind/flagbind/internal/tag"
)

// A replica is a struct type made at run time, with the shape and the tags of one in
// the source. Each type whose code cannot be run here has a stand-in that accepts
// any text, so Bind refuses the replica only for what it would refuse the real one.
type replica struct {
	typ     reflect.Type
	name    string
	fields  []*field
	byPath  map[string]*field
	structs []boundStruct
	faults  []fault // those that a type made at run time cannot have
	unknown bool    // a type in it is not known, or it is too large

	hasParser  func(types.Type) bool // it reports whether a Parser option is for the type
	typeString func(types.Type) string
	open       []types.Type // the types that are being replicated, from the outside in
}

// A field is a field of a struct in the replica.
type field struct {
	*types.Var
	owner   *types.Struct
	path    string    // as Bind will give it
	pos     token.Pos // its own, or that of the user's field around a standard struct
	rawTag  string
	tag     tag.Tag
	bound   bool // Bind does not pass over it
	standIn reflect.Type
}

// isUsers reports whether the field is declared outside the standard library.
func (f *field) isUsers() bool { return f.pos == f.Pos() }

// A boundStruct is a struct whose fields are bound.
type boundStruct struct {
	types.Type
	field     *field // that holds it; nil for the config
	isCommand bool   // it is the config or a command's
}

type fault struct{ path, message string }

// These go into the names of unexported fields, which reflect can neither embed nor
// repeat. Messages are cleaned of them. The mark is a letter that nobody types.
const (
	mark           = "ˑ"
	embeddedPrefix = "X" + mark
	hiddenPrefix   = "x" + mark
)

func (c *checker) newReplica(call bound.Call, hasParser func(types.Type) bool) *replica {
	r := &replica{name: "struct", byPath: map[string]*field{}, hasParser: hasParser, typeString: c.typeString}
	if named, ok := types.Unalias(call.Type).(*types.Named); ok {
		r.name = named.Obj().Name()
	}
	r.typ = r.structOf(call.Type, "struct", nil)
	return r
}

func (r *replica) structOf(t types.Type, path string, holder *field) reflect.Type {
	const mostFields = 50_000
	r.structs = append(r.structs, boundStruct{t, holder, holder == nil || holder.tag.Has(tag.Cmd)})

	s := bound.Struct(t)
	fields := make([]reflect.StructField, s.NumFields())
	for i := range fields {
		if r.unknown || len(r.fields) > mostFields {
			r.unknown = true
			return reflect.TypeFor[struct{}]()
		}
		f := &field{Var: s.Field(i), owner: s, pos: s.Field(i).Pos(), rawTag: s.Tag(i)}
		f.tag, _ = tag.Parse(f.rawTag, f.Name()) // Bind will say what is wrong with it.
		if holder != nil && f.Pkg() != nil && bound.IsStandard(f.Pkg().Path()) {
			f.pos = holder.pos
		}
		fields[i] = r.fieldOf(f, path, i)
	}
	return reflect.StructOf(fields)
}

// fieldOf follows the first steps that Bind takes with a field,
// as far as they decide which types it looks at.
func (r *replica) fieldOf(f *field, path string, index int) reflect.StructField {
	sf := reflect.StructField{Name: f.Name(), Tag: reflect.StructTag(f.rawTag), Type: reflect.TypeFor[int]()}
	isStruct := bound.Struct(bound.Deref(f.Type())) != nil
	promotes := f.Embedded() && isStruct && !f.Exported() && !f.tag.Has(tag.Cmd)
	if promotes {
		sf.Name = embeddedPrefix + f.Name()
	} else if !f.Exported() {
		sf.Name = hiddenPrefix + strconv.Itoa(index) + mark + f.Name()
		sf.PkgPath = "main"
	}

	f.path = path + "." + sf.Name
	f.bound = !f.tag.Skips() && (f.Exported() || promotes)
	r.fields = append(r.fields, f)
	r.byPath[f.path] = f
	if !f.bound {
		return sf
	}

	faultsBefore := len(r.faults)
	if isStruct && (promotes || f.tag.Has(tag.Cmd|tag.Inline)) { // Bind enters it even if it has a parser.
		sf.Type = r.compositeOf(f.Type(), f, f.path, r.enteredStruct)
	} else {
		sf.Type = r.typeOf(f.Type(), f, f.path)
	}
	if len(r.faults) > faultsBefore && r.faults[len(r.faults)-1].path == f.path {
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
type replicator func(t types.Type, f *field, path string) reflect.Type

// typeOf is the usual replicator.
func (r *replica) typeOf(t types.Type, f *field, path string) reflect.Type {
	if standIn := r.singleValue(t, &f.tag); standIn != nil {
		return standIn
	}
	return r.compositeOf(t, f, path, r.typeOf)
}

// enteredStruct is the replicator for a struct whose parser, if any, does not count.
func (r *replica) enteredStruct(t types.Type, f *field, path string) reflect.Type {
	return r.compositeOf(t, f, path, r.enteredStruct)
}

// compositeOf returns the stand-in for a type that has parts. Target is for what a pointer points to.
func (r *replica) compositeOf(t types.Type, f *field, path string, target replicator) reflect.Type {
	if contains(r.open, t) {
		message := fmt.Sprintf(`recursive type %s: skip the field with flag:"-"`, r.typeString(t))
		r.faults = append(r.faults, fault{f.path, message})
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
	}
	return reflect.TypeFor[unsupported]()
}

// keyOf returns the stand-in for the keys of a map, or nil if Bind cannot parse them.
func (r *replica) keyOf(t types.Type) reflect.Type {
	if types.IsInterface(t) || bound.IsPointer(t) {
		return nil
	}
	if key := r.singleValue(t, &tag.Tag{}); key != nil && key.Comparable() {
		return key
	}
	return nil
}
