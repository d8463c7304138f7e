package overlay

import (
	"encoding"
	"reflect"
	"strings"
)

// HasMethod reports whether a type, or a pointer to it, has a format's method for decoding.
// Each name is a constant where it is looked up, so that the linker may drop all other methods.
func HasMethod(typ reflect.Type, format string) (found bool) {
	switch pointer := reflect.PointerTo(typ); format {
	case "json":
		_, found = pointer.MethodByName("UnmarshalJSON")
	case "yaml":
		_, found = pointer.MethodByName("UnmarshalYAML")
	case "toml":
		_, found = pointer.MethodByName("UnmarshalTOML")
	}
	return found
}

// DecodesItself reports whether a type has any format's method for decoding.
func DecodesItself(typ reflect.Type) bool {
	return HasMethod(typ, "json") || HasMethod(typ, "yaml") || HasMethod(typ, "toml")
}

// ReadsItself reports whether a type has a method that a decoder may call.
func ReadsItself(typ reflect.Type) bool {
	_, readsText := reflect.New(typ).Interface().(encoding.TextUnmarshaler)
	return readsText || DecodesItself(typ)
}

// LeftToDecoder reports whether a field of the type must have no flag, since that would bypass one of
// its methods, or since it contains itself. HasParser reports whether we have a parser for a type.
func LeftToDecoder(typ reflect.Type, hasParser func(reflect.Type) bool) bool {
	inCollection := false
	for seen := map[reflect.Type]bool{}; !seen[typ]; typ = typ.Elem() {
		seen[typ] = true
		switch kind := typ.Kind(); {
		case hasParser(typ):
			return false
		case kind == reflect.Struct: // A nested one keeps the flags of its fields.
			return inCollection && DecodesItself(typ) || containsItself(typ, hasParser)
		case DecodesItself(typ):
			return true
		case kind == reflect.Map && !hasParser(typ.Key()) && DecodesItself(typ.Key()):
			return true
		case kind == reflect.Slice || kind == reflect.Map:
			inCollection = true
		case kind != reflect.Pointer:
			return false
		}
	}
	return true
}

// containsItself reports whether the exported fields of a struct lead back to it.
func containsItself(outer reflect.Type, hasParser func(reflect.Type) bool) bool {
	seen := map[reflect.Type]bool{}
	for queue := partsOf(outer); len(queue) > 0; queue = queue[1:] {
		switch typ := queue[0]; {
		case typ == outer:
			return true
		case !seen[typ] && !hasParser(typ):
			seen[typ] = true
			queue = append(queue, partsOf(typ)...)
		}
	}
	return false
}

// partsOf returns the types that Bind would go on to from typ.
func partsOf(typ reflect.Type) (parts []reflect.Type) {
	switch typ.Kind() {
	case reflect.Pointer, reflect.Slice, reflect.Map:
		return append(parts, typ.Elem())
	case reflect.Struct:
		for i := 0; i < typ.NumField(); i++ {
			if sf := typ.Field(i); (sf.IsExported() || sf.Anonymous) && sf.Tag.Get("flag") != "-" {
				parts = append(parts, sf.Type)
			}
		}
	}
	return parts
}

// HasVisibleFields reports whether a struct has any that a decoder can see.
func HasVisibleFields(typ reflect.Type) bool { return visibleFields(typ) != nil }

// Exported returns a field's name as reflect.StructOf takes it. The fields of an embedded
// struct count for a decoder though its type is not exported.
func Exported(name string) string { return strings.ToUpper(name[:1]) + name[1:] }
