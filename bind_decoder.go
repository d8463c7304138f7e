package flagbind

import (
	"reflect"

	"github.com/flagbind/flagbind/internal/codec"
	"github.com/flagbind/flagbind/internal/model"
	"github.com/flagbind/flagbind/internal/tag"
)

// isLeftToDecoder reports whether the program has a decoder of its own, which alone may set a field.
func (w *walker) isLeftToDecoder(f *model.Field, typ reflect.Type) bool {
	if w.opts.decoder == nil || f.Has(tag.Arg) {
		return false
	}
	finder := w.codecs
	finder.tag = &tag.Tag{}
	return w.opts.decoder.Keeps(typ, func(typ reflect.Type) bool {
		c := finder.single(codec.New(typ))
		return c != nil && !c.Plain
	})
}

// addUnsupported is for a field that no flag can hold. That is a fault, unless the
// program's decoder can set it.
func (w *walker) addUnsupported(f *model.Field, fault error) []error {
	if w.opts.decoder == nil || f.Has(tag.Arg|tag.Cmd) {
		return []error{fault}
	}
	return addFilesOnly(f)
}

// addFilesOnly leaves a field to the program's decoder. Only the tags that would describe
// a flag are harmless there.
func addFilesOnly(f *model.Field) []error {
	const harmless = tag.Flag | tag.Usage | tag.Placeholder | tag.Group | tag.Hidden | tag.Secret | tag.Deprecated
	unfit := f.Tag.Marks &^ harmless
	if f.Tag.Text(tag.Env) == "-" {
		unfit &^= tag.Env
	}
	if unfit != 0 {
		return faultf("%s has no effect, since only the program's decoder can set a field of type %s: "+
			"drop it, or give the type a Parser", unfit, f.Type())
	}
	return nil
}
