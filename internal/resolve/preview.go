package resolve

import (
	"reflect"

	"github.com/flagbind/flagbind/internal/codec"
	"github.com/flagbind/flagbind/internal/model"
	"github.com/flagbind/flagbind/internal/state"
	"github.com/flagbind/flagbind/internal/tag"
	"github.com/flagbind/flagbind/internal/tree"
)

// Preview returns the value that a field would get from n alone, and whether it would take that.
// It touches no config, and checks no element. IsVariable says that n is the text of one.
func Preview(f *model.Field, n *tree.Node, isVariable bool) (reflect.Value, bool) {
	e := &entry{Field: &state.Field{Field: f}}
	in := Input{Value: n}
	if isVariable {
		in = valueFor(e.Field, in)
	}
	if in.Value == nil {
		return Default(f), true
	}

	r := &Run{draft: &draft{}}
	if f.Has(tag.Merge) {
		r.job.Chosen = &model.Command{}
		r.addLayer(e, in, f.Name)
		v, errs := newMerger(r, e, parsed).whole(e)
		return v, errs == nil
	}
	v := codec.New(f.Type())
	d := decoder{depth: parsed}
	return v, d.value(f.Codec, v, in.Value, f.Name) == nil
}
