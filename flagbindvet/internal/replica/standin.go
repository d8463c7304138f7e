package replica

import (
	"go/types"
	"log/slog"
	"net"
	"net/netip"
	"net/url"
	"reflect"
	"time"

	"github.com/flagbind/flagbind"
	"github.com/flagbind/flagbind/flagbindvet/internal/bound"
	"github.com/flagbind/flagbind/internal/tag"
)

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
