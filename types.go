package flagbind

import (
	"encoding"
	"errors"
	"flag"
	"fmt"
	"reflect"
	"slices"
	"strings"
	"time"

	"github.com/flagbind/flagbind/internal/codec"
	"github.com/flagbind/flagbind/internal/model"
	"github.com/flagbind/flagbind/internal/tag"
)

const unsupportedAdvice = `give it a Parser, make it a flag.Value, or skip it with flag:"-"`

// errNeedsBind is for a type that only the codecFinder of Bind has a codec for.
var errNeedsBind = errors.New("needs Bind")

// A parser is the function of a Parser option. It stores the value of text in what ptr points to.
type parser = func(ptr any, text string) error

// A codecFinder chooses the codec for a field's type. Its methods return a nil codec
// for a type that has none. They take a copy, which notes where in the type they are.
type codecFinder struct {
	parsers map[reflect.Type]parser

	// These are functions so that a program with only Define does not link those of Bind.
	standard      func(typ reflect.Type, layout string) *codec.Codec
	newCollection func(key, item *codec.Codec, sep string) *codec.Codec

	// These are nil under Define.
	path          func(*tag.Tag) *codec.Codec
	element       func(f *model.Field, typ reflect.Type, within []reflect.Type) *codec.Codec
	hidePasswords func(*codec.Codec, reflect.Type) *codec.Codec
	equal         codec.Equality

	field  *model.Field
	tag    *tag.Tag       // it can narrow a type to an enum, or change how it is written
	within []reflect.Type // the lists and maps on the way to the type that is being looked at
}

// forField returns the codec of a field, whose present value is v.
func (cf codecFinder) forField(f *model.Field, v reflect.Value) (*codec.Codec, error) {
	cf.field = f
	cf.tag = &f.Tag
	c, err := cf.find(v)

	inElement := cf.within != nil
	if c == nil && err == nil && inElement && codec.IsAny(v.Type()) && !f.Has(tag.Enum) {
		return cf.element(f, v.Type(), cf.within), nil
	}
	return c, err
}

func (cf codecFinder) find(v reflect.Value) (*codec.Codec, error) {
	typ := v.Type()
	// Most fields are of a type such as int, which has no methods to look for.
	if cf.parsers == nil && !cf.tag.Has(tag.Enum|tag.Count|tag.Path) && typ.PkgPath() == "" {
		if c := codec.ForKind(typ); c != nil {
			return c, nil
		}
	}
	if typ.Kind() == reflect.Pointer && cf.parsers[typ] == nil {
		return cf.pointer(v)
	}

	c := cf.single(v)
	switch {
	case c == nil && codec.IsTimeOrURL(typ) && cf.element == nil:
		return nil, errNeedsBind
	case c == nil:
		return cf.collection(typ)
	case cf.tag.Has(tag.Count) && c.Integer:
		return codec.Counting(c), nil
	case cf.tag.Has(tag.Path) && c.Plain && typ.Kind() == reflect.String:
		c = cf.path(cf.tag)
	case cf.hidePasswords != nil:
		c = cf.hidePasswords(c, typ)
	}
	return withChoices(c, v, cf.tag)
}

// single lists the types that hold one value, in order of precedence.
func (cf codecFinder) single(v reflect.Value) *codec.Codec {
	typ := v.Type()
	if parse := cf.parsers[typ]; parse != nil {
		return codec.Func(typeName(typ), v, parse, cf.equal)
	}
	switch v.Addr().Interface().(type) {
	case *time.Duration:
		return &durationCodec
	case flag.Value:
		return codec.Value(typeName(typ), v)
	case encoding.TextUnmarshaler:
		if !codec.IsTime(typ) { // Its UnmarshalText accepts too little.
			return codec.Text(typeName(typ), v, cf.equal)
		}
	}
	if c := cf.standard(typ, cf.tag.Text(tag.Layout)); c != nil {
		return c
	}
	return codec.ForKind(typ)
}

func (cf codecFinder) pointer(v reflect.Value) (*codec.Codec, error) {
	typ := v.Type()
	if typ.Elem().Kind() == reflect.Pointer {
		return nil, nil
	}
	target := v.Elem()
	if v.IsNil() {
		target = codec.New(typ.Elem())
	}
	elem, err := cf.find(target)
	if elem == nil {
		return nil, err
	}
	return codec.Pointer(elem, typ), nil
}

func (cf codecFinder) collection(typ reflect.Type) (*codec.Codec, error) {
	if typ.Kind() != reflect.Slice && typ.Kind() != reflect.Map {
		return nil, nil
	}
	if slices.Contains(cf.within, typ) {
		return nil, fmt.Errorf("unsupported type %s, which contains itself: %s", typ, unsupportedAdvice)
	}
	cf.within = append(slices.Clip(cf.within), typ)

	var key *codec.Codec
	if typ.Kind() == reflect.Map {
		var err error
		key, err = cf.key(typ.Key())
		if key == nil {
			return nil, err
		}
	}
	item, err := cf.item(typ.Elem())
	if item == nil {
		return nil, err
	}

	sep := separator(cf.tag)
	hasPairs := key != nil || item.Element != nil
	switch {
	case cf.tag.Has(tag.Sep) && cf.tag.Text(tag.Sep) == "":
		return nil, errors.New(`sep is empty; write sep:"none" for items that are never split`)
	case strings.Contains(sep, `"`), hasPairs && strings.Contains(sep, "="):
		return nil, fmt.Errorf("sep %q cannot be told from the items it separates", sep)
	}
	c := cf.newCollection(key, item, sep)
	if c == nil {
		return nil, errNeedsBind
	}
	if cf.tag.Has(tag.Whole) && len(cf.within) == 1 {
		c.TakeUsesWhole()
	}
	return c, nil
}

// key is find for the keys of a map, on which the field's tag has no bearing.
func (cf codecFinder) key(typ reflect.Type) (*codec.Codec, error) {
	if typ.Kind() == reflect.Pointer || typ.Kind() == reflect.Interface {
		return nil, nil
	}
	cf.tag = &tag.Tag{}
	return cf.find(codec.New(typ))
}

// item is find inside a list or a map, where a struct or an empty interface is a value too.
func (cf codecFinder) item(typ reflect.Type) (*codec.Codec, error) {
	c, err := cf.find(codec.New(typ))
	if c != nil || err != nil {
		return c, err
	}

	inner := codec.Indirect(typ)
	isElement := inner.Kind() == reflect.Struct && !isOpaque(inner)
	switch {
	case !isElement && !codec.IsAny(typ):
		return nil, nil
	case cf.tag.Has(tag.Enum):
		return nil, fmt.Errorf("tag enum does not fit items of type %s", typ)
	case cf.element == nil:
		return nil, errNeedsBind
	}
	c = cf.element(cf.field, inner, cf.within)
	if typ.Kind() == reflect.Pointer {
		c = codec.Pointer(c, typ)
	}
	return c, nil
}

// isStruct reports whether typ is a struct, or a pointer to one.
func isStruct(typ reflect.Type) bool { return codec.Indirect(typ).Kind() == reflect.Struct }

// isOpaque reports whether a struct type shows nothing that could be bound.
func isOpaque(typ reflect.Type) bool {
	for i := 0; i < typ.NumField(); i++ {
		if sf := typ.Field(i); sf.IsExported() || sf.Anonymous {
			return false
		}
	}
	return true
}

// separator returns what a collection's text is split at, or "" if it is not.
func separator(t *tag.Tag) string {
	switch sep := t.Text(tag.Sep); sep {
	case "":
		return ","
	case "none":
		return ""
	default:
		return sep
	}
}

// pathCodec returns the codec of a string with the option path.
func (o *bindOptions) pathCodec(t *tag.Tag) *codec.Codec {
	name := t.Text(tag.Path) // It is what help calls the value.
	if name == "" {
		name = "path"
	}
	return codec.Path(name, o.home())
}

// typeName returns what help calls a custom type: net.IP is "ip".
func typeName(typ reflect.Type) string {
	typ = codec.Indirect(typ)
	name := typ.Name()
	isGeneric := strings.HasSuffix(name, "]")
	switch {
	case typ == reflect.TypeOf(ByteSize(0)):
		return "size"
	case name == "" || isGeneric:
		return "value"
	}
	return tag.Words(name, "-")
}
