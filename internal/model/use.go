package model

import (
	"reflect"

	"github.com/flagbind/flagbind/internal/codec"
	"github.com/flagbind/flagbind/internal/tree"
)

// SetFirstUse stores a word of the command line in dst, the field, in place of its default.
// The field's codec is not Nested, and use comes from its Use. On an error, dst is unchanged.
func (f *Field) SetFirstUse(dst reflect.Value, use tree.Node) error {
	switch c := f.Codec; {
	case use.Items != nil:
		return c.Replace(dst, use.Items)
	case !c.InPlace:
		return c.Parse(dst, use.Text)
	}

	before := codec.Copy(dst)
	f.DropDefault(dst)
	err := f.Codec.Parse(dst, use.Text)
	if err != nil {
		dst.Set(before)
	}
	return err
}

// AddUse is SetFirstUse for a later word, which may add to the earlier ones.
func (f *Field) AddUse(dst reflect.Value, use tree.Node) error {
	if use.Items != nil {
		return f.Codec.Append(dst, use.Items)
	}
	return f.Codec.Add(dst, use.Text)
}

// DropDefault keeps a flag.Value that gathers its uses from counting its default tag as one.
func (f *Field) DropDefault(dst reflect.Value) {
	if f.UsesDefaultTag() {
		dst.SetZero()
	}
}
