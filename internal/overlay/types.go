package overlay

import (
	"encoding"
	"reflect"
	"strings"

	"github.com/flagbind/flagbind/internal/model"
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
func LeftToDecoder(typ reflect.Type, in model.Scope, hasParser func(reflect.Type) bool) bool {
	inCollection := false
	for seen := map[reflect.Type]bool{}; !seen[typ]; typ = typ.Elem() {
		seen[typ] = true
		switch kind := typ.Kind(); {
		case hasParser(typ):
			return false
		case kind == reflect.Struct: // A nested one keeps the flags of its fields.
			return inCollection && DecodesItself(typ) || containsItself(typ, in, hasParser)
		case DecodesItself(typ):
			return true
		case kind == reflect.Map && !hasParser(typ.Key()) && DecodesItself(typ.Key()):
			return true
		case kind == reflect.Slice || kind == reflect.Map:
			inCollection = true
			in.TaggedOnly = false
		case kind != reflect.Pointer:
			return false
		}
	}
	return true
}

// A part is a type that Bind would come to, in a scope.
type part struct {
	typ reflect.Type
	in  model.Scope
}

// containsItself reports whether the fields that Bind would take of a struct lead back to it.
func containsItself(outer reflect.Type, in model.Scope, hasParser func(reflect.Type) bool) bool {
	seen := map[part]bool{}
	for queue := (part{outer, in}).parts(); len(queue) > 0; queue = queue[1:] {
		switch p := queue[0]; {
		case p.typ == outer:
			return true
		case !seen[p] && !hasParser(p.typ):
			seen[p] = true
			queue = append(queue, p.parts()...)
		}
	}
	return false
}

// parts returns those that Bind would go on to from p.
func (p part) parts() (parts []part) {
	switch p.typ.Kind() {
	case reflect.Pointer:
		return []part{{p.typ.Elem(), p.in}}
	case reflect.Slice, reflect.Map:
		return []part{{typ: p.typ.Elem()}}
	case reflect.Struct:
		for i := 0; i < p.typ.NumField(); i++ {
			if sf := p.typ.Field(i); (sf.IsExported() || sf.Anonymous) && !p.in.Skips(&sf) {
				parts = append(parts, part{sf.Type, p.in})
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
