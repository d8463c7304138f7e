package bound

import (
	"go/types"
	"slices"
	"strings"
)

// Struct returns the struct that t is, or nil.
func Struct(t types.Type) *types.Struct {
	s, _ := t.Underlying().(*types.Struct)
	return s
}

// IsPointer reports whether t is a pointer.
func IsPointer(t types.Type) bool {
	_, ok := t.Underlying().(*types.Pointer)
	return ok
}

// IsBasic reports whether t is a basic type with any of the given properties.
func IsBasic(t types.Type, info types.BasicInfo) bool {
	basic, ok := t.Underlying().(*types.Basic)
	return ok && basic.Info()&info != 0
}

// IsBytes reports whether t is a []byte.
func IsBytes(t types.Type) bool {
	s, ok := t.Underlying().(*types.Slice)
	return ok && types.Identical(s.Elem(), types.Typ[types.Uint8])
}

// Deref returns what t points to, or else t.
func Deref(t types.Type) types.Type {
	if p, ok := t.Underlying().(*types.Pointer); ok {
		return p.Elem()
	}
	return t
}

// Name returns the full name of a named type, such as "net/url.URL", or "".
func Name(t types.Type) string {
	if named, ok := types.Unalias(t).(*types.Named); ok && named.Obj().Pkg() != nil {
		return named.Obj().Pkg().Path() + "." + named.Obj().Name()
	}
	return ""
}

// Method finds a method of *t, and says whether it is promoted from an embedded field.
func Method(t types.Type, name string) (m *types.Func, promoted bool) {
	if s := types.NewMethodSet(types.NewPointer(t)).Lookup(nil, name); s != nil {
		return s.Obj().(*types.Func), len(s.Index()) > 1
	}
	return nil, false
}

// Signature returns a function's type without names or aliases, as in "(string) error".
func Signature(s *types.Signature) string {
	list := func(tuple *types.Tuple) string {
		var names []string
		for v := range tuple.Variables() {
			names = append(names, spell(v.Type()))
		}
		return strings.Join(names, ", ")
	}
	params := list(s.Params())
	if s.Variadic() {
		params += "..."
	}
	return strings.TrimSpace("(" + params + ") " + list(s.Results()))
}

func spell(t types.Type) string {
	switch t := types.Unalias(t).(type) {
	case *types.Signature:
		return "func" + Signature(t)
	case *types.Slice:
		return "[]" + spell(t.Elem())
	case *types.Basic:
		return types.Typ[t.Kind()].Name()
	default:
		return t.String()
	}
}

// Has reports whether *t has a method with the given Signature.
func Has(t types.Type, name, signature string) bool {
	m, _ := Method(t, name)
	return m != nil && Signature(m.Signature()) == signature
}

// Parser returns the name of the method by which *t parses text, or "".
func Parser(t types.Type) string {
	switch {
	case Has(t, "Set", "(string) error") && Has(t, "String", "() string"):
		return "Set"
	case Has(t, "UnmarshalText", "([]uint8) error"):
		return "UnmarshalText"
	}
	return ""
}

// Like reports whether t is, or is defined from, the struct type of the given name, such as "time.Time".
func Like(t types.Type, name string) bool {
	s := Struct(t)
	if s == nil || s.NumFields() == 0 {
		return false
	}
	pkg := s.Field(0).Pkg()
	at := strings.LastIndex(name, ".")
	if pkg == nil || pkg.Path() != name[:at] {
		return false
	}
	if original := pkg.Scope().Lookup(name[at+1:]); original != nil {
		return types.Identical(original.Type().Underlying(), s)
	}
	// The package is not imported in full, so the first field of time.Time or url.URL has to tell.
	return s.Field(0).Name() == "wall" || s.Field(0).Name() == "Scheme"
}

// IsStandard reports whether an import path is of the standard library.
func IsStandard(path string) bool {
	const roots = " archive bufio bytes cmp compress container context crypto database debug embed encoding" +
		" errors expvar flag fmt go hash html image index io iter log maps math mime net os path" +
		" plugin reflect regexp runtime slices sort strconv strings structs sync syscall testing" +
		" text time unicode unique unsafe weak "
	root, _, _ := strings.Cut(path, "/")
	return strings.Contains(roots, " "+root+" ")
}

// IsTypeParam reports whether t is a type parameter.
func IsTypeParam(t types.Type) bool {
	_, ok := types.Unalias(t).(*types.TypeParam)
	return ok
}

// Contains reports whether a list has t.
func Contains(list []types.Type, t types.Type) bool {
	return slices.ContainsFunc(list, func(other types.Type) bool { return types.Identical(other, t) })
}
