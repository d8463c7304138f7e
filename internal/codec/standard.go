package codec

import (
	"reflect"
	"time"
)

// Standard returns the codec of a standard type that has no fit parser of its own,
// or nil. A time is written in the layout, unless that is "".
func Standard(typ reflect.Type, layout string) *Codec {
	switch {
	case typ.Kind() != reflect.Struct:
		return netCodec(typ)
	case hasFieldsOf(typ, reflect.TypeOf(time.Time{})):
		return timeCodec(layout)
	case IsURL(typ):
		return &urlCodec
	}
	return nil
}

// hasFieldsOf reports whether two struct types have the same fields, as they do if one is defined
// from the other. With as, it stands in for reflect's conversions, any one of which links the code for all.
func hasFieldsOf(typ, other reflect.Type) bool {
	same := typ.NumField() == other.NumField()
	for i := 0; same && i < typ.NumField(); i++ {
		a, b := typ.Field(i), other.Field(i)
		same = a.Name == b.Name && a.PkgPath == b.PkgPath && a.Type == b.Type
	}
	return same
}

// as returns a pointer to v, which is addressable, and has the fields of T.
func as[T any](v reflect.Value) *T { return (*T)(v.Addr().UnsafePointer()) }

// The rest of this file knows types by their names. To mention one in code would link its
// methods into every program, and those of time.Time alone take 150 kB.

// LightStandard is Standard without layouts, URLs, and types that are defined from time.Time.
func LightStandard(typ reflect.Type, _ string) *Codec {
	if IsTime(typ) {
		return &timeByItsMethods
	}
	return netCodec(typ)
}

// IsTime reports whether typ is time.Time itself.
func IsTime(typ reflect.Type) bool { return typ.PkgPath() == "time" && typ.Name() == "Time" }

// IsTimeOrURL reports whether typ has the fields of a time.Time or of a url.URL.
func IsTimeOrURL(typ reflect.Type) bool {
	if typ.Kind() != reflect.Struct || typ.NumField() < 3 {
		return false
	}
	second, third := typ.Field(1), typ.Field(2)
	isTime := third.PkgPath == "time" && third.Type.String() == "*time.Location"
	isURL := second.Name == "Opaque" && third.Type.String() == "*url.Userinfo"
	return isTime || isURL
}
