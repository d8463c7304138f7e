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
	case typ.ConvertibleTo(reflect.TypeOf(time.Time{})):
		return timeCodec(layout)
	case IsURL(typ):
		return &urlCodec
	}
	return nil
}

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

// as returns a pointer to v, which is addressable, and whose type is T or is defined from T.
// Value.Convert would do, but links the code for every other conversion.
func as[T any](v reflect.Value) *T { return (*T)(v.Addr().UnsafePointer()) }
