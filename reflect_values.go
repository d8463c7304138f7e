package flagbind

import (
	"encoding"
	"errors"
	"flag"
	"fmt"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/flagbind/flagbind/internal/codec"
	"github.com/flagbind/flagbind/internal/door"
	"github.com/flagbind/flagbind/internal/tag"
)

// A flagValue is a field as the flag.Value behind all of its names.
type flagValue field

// Set counts as a use on the command line.
func (v *flagValue) Set(text string) error {
	if v.tag.Has(tag.Bare) && text == "true" {
		text = v.tag.Text(tag.Bare)
	} else if v.tag.Has(tag.Bare) && text == door.LiteralTrue {
		text = "true"
	}
	return (*field)(v).use(text)
}

func (v *flagValue) String() string {
	// PrintDefaults asks a zero Value which DefValue it should leave out.
	if f := (*field)(v); f.codec != nil && !f.registering {
		return f.format(f.value())
	}
	return (*field)(v).defaultText()
}

func (v *flagValue) Get() any { return (*field)(v).value().Interface() }
func (v *flagValue) IsBoolFlag() bool {
	return v.tag.Has(tag.Bare) || v.codec != nil && v.codec.StandsAlone()
}
func (v *flagValue) bound() *field { return (*field)(v) }

// A negation is the flag.Value behind --no-name.
type negation struct{ *flagValue }

func (n negation) Set(text string) error {
	on, err := codec.ParseBool(text)
	if err != nil {
		return err
	}
	return n.flagValue.Set(strconv.FormatBool(!on))
}

func (n negation) String() string {
	if n.flagValue == nil || n.registering {
		return ""
	}
	on, err := codec.ParseBool(n.flagValue.String())
	if err != nil {
		return ""
	}
	return strconv.FormatBool(!on)
}

// fieldOf returns the field behind a flag.Value, or nil if it is not ours.
func fieldOf(v flag.Value) *field {
	if v, ok := v.(interface{ bound() *field }); ok {
		return v.bound()
	}
	return nil
}

// codecFor returns the codec for the type of v, or nil if there is none.
// The tag can narrow it to an enum, or change how it is written.
func (w *walker) codecFor(v reflect.Value, t *tag.Tag) (*codec.Codec, error) {
	typ := v.Type()
	// Most fields are of a type such as int, which has no methods to look for.
	if w.opts.parsers == nil && !t.Has(tag.Enum|tag.Count) && typ.PkgPath() == "" {
		if c := codec.ForKind(typ); c != nil {
			return c, nil
		}
	}
	if typ.Kind() == reflect.Pointer && w.opts.parsers[typ] == nil {
		return w.pointerCodec(v, t)
	}
	c := w.singleCodec(v, t)
	switch {
	case c == nil:
		return w.collectionCodec(typ, t)
	case t.Has(tag.Count) && c.Integer:
		return codec.Counting(c), nil
	}
	return withChoices(c, v, t)
}

// singleCodec lists the types that hold one value, in order of precedence.
func (w *walker) singleCodec(v reflect.Value, t *tag.Tag) *codec.Codec {
	typ := v.Type()
	if parse := w.opts.parsers[typ]; parse != nil {
		return codec.Func(typeName(typ), v, parse)
	}
	switch v.Addr().Interface().(type) {
	case *time.Duration:
		return &durationCodec
	case *time.Time: // its UnmarshalText takes too little
	case flag.Value:
		return codec.Value(typeName(typ), v)
	case encoding.TextUnmarshaler:
		return codec.Text(typeName(typ), v)
	}
	if c := codec.Standard(typ, t.Text(tag.Layout)); c != nil {
		return c
	}
	return codec.ForKind(typ)
}

func (w *walker) pointerCodec(v reflect.Value, t *tag.Tag) (*codec.Codec, error) {
	typ := v.Type()
	if typ.Elem().Kind() == reflect.Pointer {
		return nil, nil
	}
	if v = v.Elem(); !v.IsValid() {
		v = codec.New(typ.Elem())
	}
	elem, err := w.codecFor(v, t)
	if elem == nil {
		return nil, err
	}
	return codec.Pointer(elem, typ), nil
}

func (w *walker) collectionCodec(typ reflect.Type, t *tag.Tag) (c *codec.Codec, err error) {
	if typ.Kind() != reflect.Slice && typ.Kind() != reflect.Map {
		return nil, nil
	} else if slices.Contains(w.within, typ) {
		return nil, fmt.Errorf("unsupported type %s, which contains itself: %s", typ, unsupportedAdvice)
	}
	w.within = append(w.within, typ)
	defer func() { w.within = w.within[:len(w.within)-1] }()
	var key, item *codec.Codec
	if typ.Kind() == reflect.Map {
		if k := typ.Key().Kind(); k == reflect.Pointer || k == reflect.Interface {
			return nil, nil
		}
		if key, err = w.codecFor(codec.New(typ.Key()), &tag.Tag{}); key == nil {
			return nil, err
		}
	}
	sep := separator(t)
	if item, err = w.itemCodec(typ.Elem(), t); item == nil {
		return nil, err
	}
	switch {
	case t.Has(tag.Sep) && t.Text(tag.Sep) == "":
		return nil, errors.New(`sep is empty; write sep:"none" for items that are never split`)
	case strings.Contains(sep, `"`), (key != nil || item.Element != nil) && strings.Contains(sep, "="):
		return nil, fmt.Errorf("sep %q cannot be told from the items it separates", sep)
	}
	return codec.Collection(key, item, sep), nil
}

// itemCodec is codecFor inside a list or a map, where a struct or an empty interface is a value too.
func (w *walker) itemCodec(typ reflect.Type, t *tag.Tag) (*codec.Codec, error) {
	c, err := w.codecFor(codec.New(typ), t)
	inner := typ
	if typ.Kind() == reflect.Pointer {
		inner = typ.Elem()
	}
	switch {
	case c != nil || err != nil:
		return c, err
	case !isFree(typ) && (inner.Kind() != reflect.Struct || isOpaque(inner)):
		return nil, nil
	case t.Has(tag.Enum):
		return nil, fmt.Errorf("tag enum does not fit items of type %s", typ)
	case isFree(typ):
		return codec.Any(), nil
	}
	if c = codec.Struct(newElement(w, inner), separator(t)); inner != typ {
		c = codec.Pointer(c, typ)
	}
	return c, nil
}

func isFree(typ reflect.Type) bool { return typ.Kind() == reflect.Interface && typ.NumMethod() == 0 }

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

// typeName returns what help calls a custom type: net.IP is "ip".
func typeName(typ reflect.Type) string {
	if typ.Kind() == reflect.Pointer {
		typ = typ.Elem()
	}
	name := typ.Name()
	switch {
	case typ == reflect.TypeOf(ByteSize(0)):
		return "size"
	case name == "", name[len(name)-1] == ']': // unnamed or generic
		return "value"
	}
	return tag.Words(name, "-")
}
