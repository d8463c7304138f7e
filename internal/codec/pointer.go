package codec

import "reflect"

// Pointer returns the codec of *T, given that of T. A type that parses itself,
// such as slog.LevelVar, is shared on purpose and so written through. Any other
// pointer is a default, which its owner does not expect to change.
func Pointer(elem *Codec, typ reflect.Type) *Codec {
	c := *elem
	c.Elem = elem
	c.Shared = parsesItself(reflect.Zero(typ).Interface())
	c.QuietZero = false

	if !elem.Nested {
		c.Parse = c.throughPointer(elem.Parse)
		c.add = c.throughPointer(elem.Add)
	}
	c.Format = func(v reflect.Value) string {
		if v.IsNil() {
			return ""
		}
		return elem.Format(v.Elem())
	}
	return &c
}

// throughPointer turns a parser of T into one of *T.
func (c *Codec) throughPointer(parse parseFunc) parseFunc {
	return func(dst reflect.Value, text string) error {
		if c.Shared && !dst.IsNil() {
			return parse(dst.Elem(), text)
		}
		p := reflect.New(dst.Type().Elem())
		if !dst.IsNil() {
			p.Elem().Set(dst.Elem()) // A counter or a list goes on from its old value.
		}
		if err := parse(p.Elem(), text); err != nil {
			return err
		}
		dst.Set(p)
		return nil
	}
}
