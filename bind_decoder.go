package flagbind

import (
	"reflect"

	"github.com/flagbind/flagbind/internal/codec"
	"github.com/flagbind/flagbind/internal/door"
	"github.com/flagbind/flagbind/internal/model"
	"github.com/flagbind/flagbind/internal/tag"
)

// A decoderSupport is what Bind does for a program with a decoder of its own. It is used
// through an interface, so that no other program links it.
type decoderSupport interface {
	keeps(w *walker, f *model.Field) bool
	addFilesOnly(f *model.Field) []error
	bound(b *Binding)
}

type ownDecoder struct{ *door.Decoder }

func (d ownDecoder) bound(b *Binding) { d.Bound(&b.config, b.root.model) }

// keeps reports whether the decoder alone may set a field.
func (d ownDecoder) keeps(w *walker, f *model.Field) bool {
	finder := w.codecs
	finder.tag = &tag.Tag{}
	return d.Keeps(f.Type(), f.Struct.Scope, func(typ reflect.Type) bool {
		c := finder.single(codec.New(typ))
		return c != nil && !c.Plain
	})
}

// addFilesOnly leaves a field to the program's decoder. Only the tags that would describe
// a flag are harmless there.
func (ownDecoder) addFilesOnly(f *model.Field) []error {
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
