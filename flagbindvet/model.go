package flagbindvet

import (
	"fmt"
	"go/token"
	"go/types"
	"log/slog"
	"net"
	"net/netip"
	"net/url"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/flagbind/flagbind"
	"github.com/flagbind/flagbind/flagbindvet/internal/bound"
	"github.com/flagbind/flagbind/internal/tag"
)

// A model is a struct type made at run time, with the shape and the tags of one in
// the source. Each type whose code cannot be run here has a stand-in that accepts
// any text, so Bind refuses the model only for what it would refuse the real one.
type model struct {
	typ     reflect.Type
	name    string
	fields  []*member
	byPath  map[string]*member
	structs []place
	faults  []fault // those that a type made at run time cannot have
	unknown bool    // a type in it is not known, or it is too large

	parsed     func(types.Type) bool
	typeString func(types.Type) string
	open       []types.Type // the types that are being modelled, from the outside in
}

// A member is a field of a struct in the model.
type member struct {
	*types.Var
	path    string    // as Bind will give it
	pos     token.Pos // its own, or that of the user's field around a standard struct
	raw     string
	tag     tag.Tag
	owner   *types.Struct
	bound   bool // Bind does not pass over it
	standIn reflect.Type
}

// A place is a struct whose fields are bound.
type place struct {
	types.Type
	member  *member // nil for the config
	command bool
}

type fault struct{ path, message string }

func newModel(call bound.Call, parsed func(types.Type) bool, typeString func(types.Type) string) *model {
	m := &model{name: "struct", byPath: map[string]*member{}, parsed: parsed, typeString: typeString}
	if named, ok := types.Unalias(call.Type).(*types.Named); ok {
		m.name = named.Obj().Name()
	}
	m.typ = m.structOf(call.Type, "struct", nil)
	return m
}

func (m *model) structOf(t types.Type, path string, outer *member) reflect.Type {
	const mostFields = 50_000
	m.structs = append(m.structs, place{t, outer, outer == nil || outer.tag.Has(tag.Cmd)})
	s := bound.Struct(t)
	fields := make([]reflect.StructField, s.NumFields())
	for i := range fields {
		f := &member{Var: s.Field(i), pos: s.Field(i).Pos(), raw: s.Tag(i), owner: s}
		if outer != nil && f.Pkg() != nil && bound.IsStandard(f.Pkg().Path()) {
			f.pos = outer.pos
		}
		f.tag, _ = tag.Parse(f.raw) // Bind will say what is wrong with it
		if m.unknown = m.unknown || len(m.fields) > mostFields; m.unknown {
			return reflect.TypeFor[struct{}]()
		}
		fields[i] = m.fieldOf(f, path, i)
	}
	return reflect.StructOf(fields)
}

// fieldOf follows the first steps that Bind takes with a field, as far as they decide which types it looks at.
func (m *model) fieldOf(f *member, path string, index int) reflect.StructField {
	sf := reflect.StructField{Name: f.Name(), Tag: reflect.StructTag(f.raw), Type: reflect.TypeFor[int]()}
	isStruct := bound.Struct(bound.Deref(f.Type())) != nil
	promotes := f.Embedded() && isStruct && !f.Exported() && !f.tag.Has(tag.Cmd)
	if promotes { // reflect cannot embed an unexported type
		sf.Name = "Xˑ" + f.Name()
	} else if !f.Exported() {
		sf.Name, sf.PkgPath = "xˑ"+strconv.Itoa(index)+"ˑ"+f.Name(), "main"
	}
	f.path, f.bound = path+"."+sf.Name, !f.tag.Skips() && (f.Exported() || promotes)
	m.fields, m.byPath[f.path] = append(m.fields, f), f
	if f.bound {
		before := len(m.faults)
		sf.Type = m.typeOf(f.Type(), f, f.path, isStruct && (promotes || f.tag.Has(tag.Cmd|tag.Inline)))
		if len(m.faults) > before && m.faults[len(m.faults)-1].path == f.path {
			sf.Tag = `flag:"-"`
		}
		inner := sf.Type
		if inner.Kind() == reflect.Pointer {
			inner = inner.Elem()
		}
		sf.Anonymous = f.Embedded() && inner.Kind() == reflect.Struct && inner.Name() == ""
	}
	f.standIn = sf.Type
	return sf
}

// typeOf returns the stand-in for t, which is the type of f or a part of that.
func (m *model) typeOf(t types.Type, f *member, path string, asStruct bool) reflect.Type {
	if standIn := m.leaf(t, f); standIn != nil && !asStruct {
		return standIn
	}
	if contains(m.open, t) {
		m.faults = append(m.faults, fault{f.path, fmt.Sprintf(`recursive type %s: skip the field with flag:"-"`, m.typeString(t))})
		return reflect.TypeFor[int]()
	}
	m.open = append(m.open, t)
	defer func() { m.open = m.open[:len(m.open)-1] }()
	inItem := strings.TrimSuffix(path, "[]") + "[]"
	switch u := t.Underlying().(type) {
	case *types.Pointer:
		if _, twice := u.Elem().Underlying().(*types.Pointer); !twice {
			return reflect.PointerTo(m.typeOf(u.Elem(), f, path, asStruct))
		}
	case *types.Struct:
		return m.structOf(t, path, f)
	case *types.Slice:
		return reflect.SliceOf(m.typeOf(u.Elem(), f, inItem, false))
	case *types.Map:
		if _, isInterface := u.Key().Underlying().(*types.Interface); isInterface || bound.Deref(u.Key()) != u.Key() {
			break
		}
		if key := m.leaf(u.Key(), &member{}); key != nil && key.Comparable() {
			return reflect.MapOf(key, m.typeOf(u.Elem(), f, inItem, false))
		}
	case *types.Interface:
		if m.unknown = m.unknown || isTypeParam(t); u.Empty() {
			return reflect.TypeFor[any]()
		}
	}
	return reflect.TypeFor[unsupported]()
}

// leaf returns the stand-in for a type that holds one value, or nil.
func (m *model) leaf(t types.Type, f *member) reflect.Type {
	basic, _ := t.Underlying().(*types.Basic)
	if isTypeParam(t) || basic != nil && basic.Kind() == types.Invalid {
		m.unknown = true
		return reflect.TypeFor[int]()
	}
	plain := m.plain(t)
	switch real := realTypes[bound.Name(t)]; {
	case m.parsed(t):
	case real != nil:
		return real
	case bound.Parser(t) != "":
	case plain == nil || plain.Kind() == reflect.Struct || !bound.Has(t, "Choices", "() []string"):
		return plain
	case f.tag.Has(tag.Count) && basic != nil && basic.Info()&types.IsInteger != 0: // which comes before the choices
		return plain
	}
	// Whether it is a switch is known only at run time, so the tags get what they ask for.
	isBoolFlag, _ := bound.Method(bound.Deref(t), "IsBoolFlag")
	maybeSwitch := isBoolFlag != nil || basic != nil && basic.Kind() == types.Bool
	number := basic != nil && basic.Info()&(types.IsInteger|types.IsFloat) != 0
	switch {
	case maybeSwitch && f.tag.Has(tag.Negatable):
		return reflect.TypeFor[anySwitch]()
	case number:
		return reflect.TypeFor[anyNumber]()
	}
	return reflect.TypeFor[anyText]()
}

// plain is leaf for a type whose methods do not matter.
func (m *model) plain(t types.Type) reflect.Type {
	switch u := t.Underlying().(type) {
	case *types.Basic:
		if u.Kind() == types.Uint8 && bound.Name(t) != "" {
			return reflect.TypeFor[octet]()
		}
		for _, zero := range []any{"", false, 0, int8(0), int16(0), int32(0), int64(0), uint(0), uint8(0), uint16(0), uint32(0), uint64(0), uintptr(0), float32(0), 0.0} {
			if typ := reflect.TypeOf(zero); typ.Name() == types.Typ[u.Kind()].Name() {
				return typ
			}
		}
	case *types.Slice:
		if types.Identical(u.Elem(), types.Typ[types.Uint8]) {
			return reflect.TypeFor[[]byte]()
		}
	}
	if i := slices.IndexFunc([]string{"time.Time", "net/url.URL"}, func(name string) bool { return bound.Like(t, name) }); i >= 0 {
		return []reflect.Type{reflect.TypeFor[time.Time](), reflect.TypeFor[url.URL]()}[i]
	}
	return nil
}

// realTypes need no stand-in.
var realTypes = map[string]reflect.Type{
	"time.Duration": reflect.TypeFor[time.Duration](), "time.Time": reflect.TypeFor[time.Time](), "log/slog.Level": reflect.TypeFor[slog.Level](),
	"net.IP": reflect.TypeFor[net.IP](), "net.HardwareAddr": reflect.TypeFor[net.HardwareAddr](), "net.IPMask": reflect.TypeFor[net.IPMask](),
	"net/netip.Addr": reflect.TypeFor[netip.Addr](), "net/netip.AddrPort": reflect.TypeFor[netip.AddrPort](), "net/netip.Prefix": reflect.TypeFor[netip.Prefix](),
	bound.Module + ".ByteSize": reflect.TypeFor[flagbind.ByteSize](),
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
