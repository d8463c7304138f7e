package laws

import (
	"fmt"
	"path/filepath"
	"reflect"
	"slices"
	"strconv"
	"strings"
)

// This file knows the right result. It calls nothing of flagbind's.

// intendedValue returns what a field is to hold, which is nil for zero, and whether a source has set it.
func (s *scenario) intendedValue(f *field) (v *value, given bool) {
	v = placed(f.def, f.shape, "")
	for _, g := range f.gives {
		dir := ""
		if g.source < len(s.layers) {
			dir = s.layers[g.source].dir
		}
		switch {
		case g.part != nil:
			v = withPart(v, f.shape, g.part, placed(g.value, f.shape, dir))
		case f.has("merge"):
			v = merged(v, placed(g.value, f.shape, dir), f.shape)
		default:
			v = placed(g.value, f.shape, dir)
		}
	}
	return v, len(f.gives) > 0
}

// placed returns v with its paths as they are meant in a file in dir.
func placed(v *value, s *shape, dir string) *value {
	if v == nil || s.innermost() != pathLeaf {
		return v
	}
	if v.sample == nil {
		all := &value{}
		for _, item := range v.items {
			all.items = append(all.items, placed(item, s, dir))
		}
		return all
	}

	path := v.texts[0]
	if rest, ok := strings.CutPrefix(path, "~/"); ok {
		path = homeDir + "/" + rest
	} else if path != "-" && !strings.Contains(path, "://") {
		path = dir + path
	}
	return &value{sample: text(place(path), path)}
}

// merged returns upper on top of lower, which may be nil.
func merged(lower, upper *value, s *shape) *value {
	if lower == nil || s.kind == single {
		return upper
	}
	sum := &value{keys: slices.Clone(lower.keys), items: slices.Clone(lower.items)}
	if s.kind == list {
		sum.items = append(sum.items, upper.items...)
	}
	for i, key := range upper.keys {
		sum.set(key, merged(lower.get(key), upper.items[i], s.at(key)))
	}
	return sum
}

// withPart returns v with another value at the end of a path.
func withPart(v *value, s *shape, path []string, part *value) *value {
	if len(path) == 0 || v == nil {
		return part
	}
	changed := &value{keys: slices.Clone(v.keys), items: slices.Clone(v.items)}
	if i, _ := strconv.Atoi(path[0]); s.kind != list {
		changed.set(path[0], withPart(v.get(path[0]), s.at(path[0]), path[1:], part))
	} else if i < len(v.items) {
		changed.items[i] = withPart(v.items[i], s.item, path[1:], part)
	}
	return changed
}

// partsNamed counts the parts of v that a variable's name could be for. Name is what follows that of v.
func partsNamed(name string, v *value, s *shape) (n int) {
	if name == "" {
		return 1
	}
	if v == nil {
		return 0
	}
	keys := slices.Clone(v.keys)
	for i := range v.items {
		if s.kind == list {
			keys = append(keys, strconv.Itoa(i))
		}
	}
	for _, m := range s.members {
		if v.get(m.name) == nil {
			keys = append(keys, m.name)
		}
	}
	for i, key := range keys {
		if rest, ok := strings.CutPrefix(name, "_"+variableOf(key)); ok && i < len(v.items) {
			n += partsNamed(rest, v.items[i], s.at(key))
		} else if ok && rest == "" {
			n++
		}
	}
	return n
}

// goValue returns v, which may be nil, as a value of the shape's type.
func goValue(v *value, s *shape) reflect.Value {
	whole := reflect.New(s.goType()).Elem()
	if v == nil {
		return whole
	}
	dst := whole
	if s.pointer {
		whole.Set(reflect.New(whole.Type().Elem()))
		dst = whole.Elem()
	}

	switch s.kind {
	case single:
		dst.Set(reflect.ValueOf(v.value))
	case list:
		for _, item := range v.items {
			dst.Set(reflect.Append(dst, goValue(item, s.item)))
		}
	case dict:
		dst.Set(reflect.MakeMap(dst.Type()))
		for i, key := range v.keys {
			dst.SetMapIndex(reflect.ValueOf(key), goValue(v.items[i], s.item))
		}
	case record:
		for i, m := range s.members {
			given := v.get(m.name)
			if given == nil {
				given = m.def
			}
			dst.Field(i).Set(goValue(given, m.shape))
		}
	}
	return whole
}

// A view says what counts when two values are compared.
type view int

const (
	exactly  view = iota
	asDumped      // Secrets are left out, and each path is written in full.
)

// show returns a value as text, in which nil and empty are alike, and a path is the file that it names.
func (w view) show(v reflect.Value) string {
	if (v.Kind() == reflect.Pointer || v.Kind() == reflect.Interface) && v.IsNil() {
		return "nil"
	}
	var parts []string
	switch x := v.Interface(); {
	case v.Kind() == reflect.Pointer:
		return "&" + w.show(v.Elem())
	case v.Type() == reflect.TypeOf(place("")):
		return w.showPath(v.String())
	case v.Kind() == reflect.Slice:
		for i := 0; i < v.Len(); i++ {
			parts = append(parts, w.show(v.Index(i)))
		}
	case v.Kind() == reflect.Map:
		for it := v.MapRange(); it.Next(); {
			parts = append(parts, fmt.Sprintf("%q: %s", it.Key(), w.show(it.Value())))
		}
		slices.Sort(parts)
	case v.Kind() == reflect.Struct && v.Type().Name() == "":
		for i := 0; i < v.NumField(); i++ {
			if sf := v.Type().Field(i); w == exactly || !strings.Contains(string(sf.Tag), "secret") {
				parts = append(parts, sf.Name+": "+w.show(v.Field(i)))
			}
		}
	default:
		return fmt.Sprintf("%T(%q)", x, fmt.Sprint(x))
	}
	return "{" + strings.Join(parts, ", ") + "}"
}

// showPath returns the file that a path names, and those marks of its spelling that tools go by.
func (w view) showPath(path string) string {
	file, err := filepath.EvalSymlinks(path)
	if err != nil {
		return "no such file: " + path
	}
	file, _ = filepath.Abs(file)
	path = filepath.ToSlash(path)
	if strings.HasSuffix(path, "/") {
		file += ", with a final slash"
	}
	if !strings.Contains(path, "/") && w == exactly {
		file += ", as a bare name"
	}
	return file
}
