package resolve

import (
	"github.com/flagbind/flagbind/internal/codec"
	"github.com/flagbind/flagbind/internal/model"
	"github.com/flagbind/flagbind/internal/origin"
	"github.com/flagbind/flagbind/internal/tag"
	"github.com/flagbind/flagbind/internal/tree"
)

// DefaultText returns the default of a field as it was declared. It
// returns "" for a secret, and for a zero that goes without saying.
func DefaultText(f *model.Field) string {
	switch {
	case f.Has(tag.Secret), !f.Has(tag.Default) && f.Preset == nil:
		return ""
	case f.Preset != nil:
		return f.Preset.Text
	case f.HoldsSecret(): // Formatting hides the secrets in its elements.
		v := codec.New(f.Type())
		putDefault(f, v)
		return f.Format(v)
	case f.ZeroDefault:
		return ""
	}
	return f.Tag.Text(tag.Default)
}

// CheckElements holds the elements in the text of one of a field's tags to what their own tags ask.
func CheckElements(f *model.Field, text string) []error {
	d := decoder{from: origin.Origin{Kind: origin.Default}, depth: checked}
	return d.value(f.Codec, codec.New(f.Type()), &tree.Node{Kind: tree.Text, Text: text}, f.Name)
}
