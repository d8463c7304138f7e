package resolve

import (
	"github.com/flagbind/flagbind/internal/codec"
	"github.com/flagbind/flagbind/internal/origin"
	"github.com/flagbind/flagbind/internal/problem"
	"github.com/flagbind/flagbind/internal/state"
	"github.com/flagbind/flagbind/internal/tag"
	"github.com/flagbind/flagbind/internal/tree"
)

// Use stores one word from the command line. The first replaces the default, and later
// ones may add to it. There is no draft: after a plain fs.Parse, the value has to be in the struct.
func Use(f *state.Field, text string, reporter *problem.Reporter) error {
	f.Instance.Follow(f.Struct)
	next := state.Status{Given: true, MayHoldSecret: f.MayHoldSecret}
	// Each word of a list of arguments counts.
	hasEmptyWord := f.Has(tag.Arg) && f.OnCommandLine() && f.IsEmpty
	next.IsEmpty = text == "" || hasEmptyWord

	use, err := f.Codec.Use(text)
	switch {
	case err != nil:
	case f.Codec.Nested:
		next.Parts, err = useNested(f, use, reporter)
	default:
		err = f.Change(func() error { return useFlat(f, use) })
	}
	if err != nil {
		return Redact(f.Field, err)
	}

	if f.Has(tag.Merge) {
		next.Parts = mergeUse(f, use, next.Parts)
	}
	c := f.Codec
	if c.Nested && c.Shape == codec.List { // A use is one item.
		c = c.Item
	}
	d := decoder{field: f.Field, reporter: reporter}
	d.warnOfUse(c, use.Text, origin.Origin{Kind: origin.Flag})

	f.Status = next
	f.Attach()
	if f.Has(tag.Deprecated) {
		reporter.Deprecated(f.Path(), f.Label(), f.Tag.Text(tag.Deprecated))
	}
	return nil
}

// mergeUse finishes a use of a merged field, and returns its uses so far. Resolve merges those with
// all other sources. Until then the field has them after its default, as a plain fs.Parse needs.
func mergeUse(f *state.Field, use tree.Node, parts *state.Parts) *state.Parts {
	if !f.OnCommandLine() && !isEmptyText(use) {
		f.Value().Set(f.Codec.Joined(Default(f.Field), f.Value()))
	}
	if parts != nil {
		return parts
	}
	var earlier []tree.Node
	if f.OnCommandLine() {
		earlier = f.Parts.Uses
	}
	return &state.Parts{Uses: append(earlier, use)}
}

// isEmptyText reports whether a use of a list or a map is -x=, which drops what came before.
func isEmptyText(use tree.Node) bool { return use.IsScalar() && use.Text == "" }

// endsEmpty reports whether the last that a source says of a field is an empty text. N may be nil.
func endsEmpty(n *tree.Node) bool {
	if n != nil && n.Kind == tree.Repeated && len(n.Items) > 0 {
		return endsEmpty(&n.Items[len(n.Items)-1])
	}
	return n != nil && isEmptyText(*n)
}

func useFlat(f *state.Field, use tree.Node) error {
	if f.Has(tag.Arg) && f.Codec.Shape == codec.List { // An argument's word is never split.
		use.Items = []tree.Node{codec.Word(use.Text)}
	}
	if f.OnCommandLine() {
		return f.AddUse(f.Value(), use)
	}
	return f.SetFirstUse(f.Value(), use)
}

// useNested stores a use of a nested value, and returns all its uses so far.
func useNested(f *state.Field, use tree.Node, reporter *problem.Reporter) (*state.Parts, error) {
	c := f.Codec
	replaces := !f.OnCommandLine() || isEmptyText(use)
	parts := &state.Parts{ByEntry: map[string][]tree.Node{}}
	if !replaces {
		parts = &state.Parts{Uses: f.Parts.Uses, ByEntry: f.Parts.ByEntry}
	}

	// A use may add to an entry of a map, which is then made anew from all that has been said of it.
	update := &use
	if c.Shape == codec.Map && c.Item.Shape != codec.List {
		var err error
		update, err = c.Parts(&use, nil)
		if err != nil {
			return nil, err
		}
		for i, entry := range update.Items {
			update.Items[i].Items = append(parts.ByEntry[entry.Key], entry.Items...)
		}
	}

	v, err := decodeUse(c, f.Value().Type(), update, reporter)
	if err != nil {
		return nil, err
	}
	if replaces {
		f.Value().Set(v)
	} else {
		c.Merge(f.Value(), v)
	}

	for _, entry := range update.Items {
		parts.ByEntry[entry.Key] = entry.Items
	}
	parts.Uses = append(parts.Uses, use)
	return parts, nil
}
