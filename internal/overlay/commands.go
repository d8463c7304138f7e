package overlay

import (
	"fmt"
	"reflect"
	"slices"
	"strings"

	"github.com/flagbind/flagbind/internal/codec"
	"github.com/flagbind/flagbind/internal/model"
)

// Under cobrabind, each command has a struct of its own, which one file fills from the key with that
// command's name. A strict decoder refuses a key that it has no field for, so the functions below make
// struct types that have the keys of the commands too.

// decode has the decoder read a file into v, the struct of the command c.
func (o *Overlay) decode(c *model.Command, v reflect.Value, data []byte) error {
	// The program's own type comes first, since the decoder may expect it, and names it in errors.
	if len(foreignSubs(c)) == 0 || DecodesItself(v.Type()) || !o.refusesKeys(c, v.Type(), data) {
		return o.decodeAt(c, v.Addr(), data)
	}
	return codec.Guard("the decoder", func() error {
		wide := codec.New(structWithCommands(fieldsWithoutMethods(v.Type()), c, nil, nil))
		transfer(wide, v)
		err := o.decodeAt(c, wide.Addr(), data)
		transfer(v, wide)
		return err
	})
}

// fieldsWithoutMethods is visibleFields, but no embedded one has methods, which StructOf cannot promote.
func fieldsWithoutMethods(typ reflect.Type) []reflect.StructField {
	fields := visibleFields(typ)
	for i, sf := range fields {
		switch inner := codec.Indirect(sf.Type); {
		case !sf.Anonymous:
		case inner.Kind() != reflect.Struct || inner == typ || ReadsItself(inner):
			fields[i].Anonymous = false
		case sf.Type.Kind() == reflect.Pointer:
			fields[i].Type = reflect.PointerTo(reflect.StructOf(fieldsWithoutMethods(inner)))
		default:
			fields[i].Type = reflect.StructOf(fieldsWithoutMethods(inner))
		}
	}
	return fields
}

// transfer copies between a value and one whose type fieldsWithoutMethods has made of it, either way.
func transfer(to, from reflect.Value) {
	switch {
	case to.Type() == from.Type():
		to.Set(from)
	case from.Kind() == reflect.Struct:
		toFields, fromFields := visibleFields(to.Type()), visibleFields(from.Type())
		for i := 0; i < min(len(toFields), len(fromFields)); i++ {
			transfer(field(to, toFields[i].Index[0]), field(from, fromFields[i].Index[0]))
		}
	case from.IsNil():
		to.SetZero()
	default:
		if to.IsNil() {
			to.Set(reflect.New(to.Type().Elem()))
		}
		transfer(to.Elem(), from.Elem())
	}
}

// refusesKeys reports whether the decoder can read a file, but not into a struct with only the keys of typ.
func (o *Overlay) refusesKeys(c *model.Command, typ reflect.Type, data []byte) bool {
	err := codec.Guard("the decoder", func() error {
		return o.decodeAt(c, reflect.New(reflect.StructOf(openFields(typ))), data)
	})
	return err != nil && o.decodeAt(c, reflect.ValueOf(new(map[string]any)), data) == nil
}

// decodeAt calls the decoder for what a file has under the names of c and of the commands around it.
func (o *Overlay) decodeAt(c *model.Command, pointer reflect.Value, data []byte) error {
	err := codec.Guard("the decoder", func() error {
		for inner := c; inner.Parent != nil; inner = inner.Parent {
			pointer = underName(inner, pointer)
		}
		return o.unmarshal(slices.Clone(data), pointer.Interface())
	})
	if err != nil && c.Parent != nil && DecodesItself(c.Chain()[0].Struct.Type) && o.isStrict(data) {
		return nil // The root's method may know keys that it has no field for. It has checked them all.
	}
	return err
}

// isStrict reports whether the decoder refuses a file for a struct with no fields.
func (o *Overlay) isStrict(data []byte) bool {
	return codec.Guard("the decoder",
		func() error { return o.unmarshal(slices.Clone(data), &struct{}{}) }) != nil
}

// underName returns a pointer to a stand-in for the struct around c. That has the given
// pointer under the name of c, and takes anything under its other keys.
func underName(c *model.Command, pointer reflect.Value) reflect.Value {
	// A decoder may refuse a struct with two fields for one key.
	fields := slices.DeleteFunc(openFields(c.Parent.Struct.Type), func(sf reflect.StructField) bool {
		return slices.ContainsFunc(foreignSubs(c.Parent), func(sub *model.Command) bool {
			return strings.EqualFold(sf.Name, sub.Name()) ||
				strings.Contains(string(sf.Tag), `"`+sub.Name()+`"`)
		})
	})
	outer := reflect.New(structWithCommands(fields, c.Parent, c, pointer.Type()))
	outer.Elem().FieldByName(commandField(slices.Index(foreignSubs(c.Parent), c))).Set(pointer)
	return outer
}

// structWithCommands returns a struct type with some fields, and one more for each foreign subcommand of c.
// That of wanted, which may be nil, has the given type, and the others take anything.
func structWithCommands(
	fields []reflect.StructField, c, wanted *model.Command, typ reflect.Type,
) reflect.Type {
	fields = slices.Clone(fields)
	for i, sub := range foreignSubs(c) {
		const tags = "json:%[1]q yaml:%[1]q toml:%[1]q mapstructure:%[1]q koanf:%[1]q"
		sf := reflect.StructField{
			Name: commandField(i),
			Type: anyType,
			Tag:  reflect.StructTag(fmt.Sprintf(tags, sub.Name())),
		}
		if sub == wanted {
			sf.Type = typ
		}
		fields = append(fields, sf)
	}
	return reflect.StructOf(fields)
}

func commandField(i int) string { return fmt.Sprint("Command_", i) }

var anyType = reflect.TypeOf((*any)(nil)).Elem()

// foreignSubs returns the subcommands of c that are no fields of its struct.
func foreignSubs(c *model.Command) []*model.Command {
	return slices.DeleteFunc(slices.Clone(c.Subs), func(sub *model.Command) bool {
		return sub.Struct.Parent != nil
	})
}

// visibleFields returns those of a struct that a decoder can see, in a form that StructOf takes.
func visibleFields(typ reflect.Type) (fields []reflect.StructField) {
	for i := 0; i < typ.NumField(); i++ {
		sf := typ.Field(i)
		if sf.Anonymous && !sf.IsExported() {
			sf.Name = Exported(sf.Name)
			sf.PkgPath = ""
		}
		if sf.IsExported() {
			fields = append(fields, sf)
		}
	}
	return fields
}

// openFields is visibleFields, but each takes anything. Those that have no key of their own keep their shape.
func openFields(typ reflect.Type) []reflect.StructField {
	fields := visibleFields(typ)
	for i, sf := range fields {
		inner := codec.Indirect(sf.Type)
		mayBeInline := sf.Anonymous || strings.Contains(string(sf.Tag), ",inline") ||
			strings.Contains(string(sf.Tag), ",squash") || strings.Contains(string(sf.Tag), ",remain")
		switch {
		case mayBeInline && inner.Kind() == reflect.Struct && inner != typ:
			fields[i].Type = reflect.StructOf(openFields(inner))
		case mayBeInline && inner.Kind() == reflect.Map:
			fields[i].Type = reflect.TypeOf(map[string]any(nil))
			fields[i].Anonymous = false
		default:
			fields[i].Type = anyType
			fields[i].Anonymous = false
		}
	}
	return fields
}
