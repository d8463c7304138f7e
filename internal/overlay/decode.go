package overlay

import (
	"bytes"
	"reflect"
	"slices"

	"github.com/flagbind/flagbind/internal/model"
	"github.com/flagbind/flagbind/internal/origin"
	"github.com/flagbind/flagbind/internal/resolve"
	"github.com/flagbind/flagbind/internal/tag"
	"github.com/flagbind/flagbind/internal/tree"
)

// A File is the name and the contents of one.
type File struct {
	Name string
	Data []byte
	// Keys returns what our own reader finds in it. It may be nil.
	Keys func() Keys
}

// Keys is what our own reader finds in a file. It is zero if that cannot read the file.
type Keys struct {
	Fields map[*model.Field]*tree.Node // their values, as they are written
	Words  map[string]bool             // the folded paths of the sections that have one value in place of keys
}

// An Error is the decoder's, for one file.
type Error struct {
	File string
	Err  error
}

// A Result is what the decoder has made of some files.
type Result struct {
	*Overlay
	chosen  *model.Command
	targets []*target
	setBy   map[*model.Field]setter
	addedBy map[*model.Struct]origin.Origin // the first file after which each struct was there

	// Unsure has the fields that have got their default, though a file may have set them to zero.
	Unsure []*model.Field
}

// A setter is the last file that has set a field.
type setter struct {
	file int
	node *tree.Node // nil if our own reader has not found the field there
}

// A target is a copy that the decoder writes to: of the config, or of the struct of
// another library's command.
type target struct {
	command *model.Command
	chain   []*model.Command
	value   reflect.Value
}

// eachStruct visits the structs in a target, but for those of the commands that have not been chosen.
func (t *target) eachStruct(visit func(*model.Struct)) {
	t.command.Struct.Each(func(s *model.Struct) {
		if slices.Contains(t.chain, s.Command) {
			visit(s)
		}
	})
}

// Decode gives the files to the decoder, the lowest layer first.
func (o *Overlay) Decode(files []File, chosen *model.Command) (*Result, *Error) {
	r := &Result{Overlay: o, chosen: chosen, setBy: map[*model.Field]setter{}}
	r.addedBy = map[*model.Struct]origin.Origin{}
	chain := chosen.Chain()
	for _, c := range chain {
		isRootOfTree := c.Parent == nil && c.Subs != nil // It may have no fields, but has errors to tell.
		if c.Struct.Parent == nil && (c.Struct.Type.NumField() > 0 || isRootOfTree) {
			r.targets = append(r.targets, &target{c, chain, o.copyOf(o.defaults[c.Struct])})
		}
	}
	for i, f := range files {
		var keys Keys
		if f.Keys != nil {
			keys = f.Keys()
		}
		for _, t := range r.targets {
			if err := r.decodeFile(t, f, i, keys); err != nil {
				return nil, &Error{f.Name, err}
			}
		}
	}
	return r, nil
}

// decodeFile decodes the file with the given index, and notes which fields it sets.
func (r *Result) decodeFile(t *target, f File, index int, keys Keys) error {
	watches := r.watch(t, keys)
	fc := &forecast{Overlay: r.Overlay, target: t, data: f.Data, keys: keys}
	absent := r.addSections(t, fc)
	err := r.decode(t.command, t.value, f.Data)
	if err != nil && isBlank(f.Data) && r.isStrict(f.Data) {
		return nil // The decoder wants a document, whatever the struct. An empty file sets nothing.
	}
	if err != nil {
		return err
	}
	r.completeSections(t, absent, fc)

	from := origin.Origin{Kind: origin.File, Name: f.Name}
	t.eachStruct(func(s *model.Struct) {
		if _, isKnown := r.addedBy[s]; !isKnown && find(s, t.value).IsValid() {
			r.addedBy[s] = from
		}
	})
	for _, w := range watches {
		v := valueIn(w.field, t.value)
		written := keys.Fields[w.field]
		switch {
		case !v.IsValid():
		case w.hasChanged(v, keys):
			resolve.FinishDecoded(w.field, w.before, v, from)
			r.setBy[w.field] = setter{index, written}
		case written != nil && countsIfUnchanged(w.field, v) && fc.writes(w.field, v):
			if _, isPlaced := r.setBy[w.field]; !isPlaced {
				resolve.FinishDecoded(w.field, reflect.Value{}, v, from)
			}
			r.setBy[w.field] = setter{index, written}
		}
	}
	return nil
}

// isBlank reports whether a file has nothing but spaces and comments.
func isBlank(data []byte) bool {
	for rest := bytes.TrimSpace(data); len(rest) > 0; rest = bytes.TrimSpace(rest) {
		if rest[0] != '#' {
			return false
		}
		_, rest, _ = bytes.Cut(rest, []byte("\n"))
	}
	return true
}

// addSections gives their defaults to the nil sections that the decoder is going to allocate,
// since it would make them zero. It returns the others that have defaults.
func (r *Result) addSections(t *target, fc *forecast) (absent []*model.Struct) {
	t.eachStruct(func(s *model.Struct) {
		switch {
		case find(s, t.value).IsValid(), !r.hasDefaults(s):
		case find(s.Parent, t.value).IsValid() && fc.allocates(s):
			field(find(s.Parent, t.value), s.Index).Set(r.copyOf(r.defaults[s]).Addr())
		default:
			absent = append(absent, s)
		}
	})
	return absent
}

// completeSections is for those of the absent sections that are there after all, as one is that a
// method allocates. A field that is still zero gets its default, unless the file has its key.
func (r *Result) completeSections(t *target, absent []*model.Struct, fc *forecast) {
	for _, s := range absent {
		r.EachFieldOf(s, func(f *model.Field) {
			v := valueIn(f, t.value)
			if !f.Has(tag.Default) || !v.IsValid() || !v.IsZero() || fc.keys.Fields[f] != nil {
				return
			}
			v.Set(r.copyOf(r.Default(s, int(f.Index))))
			if !v.IsZero() && !fc.hasTrial() && fc.keys.Fields == nil {
				r.Unsure = append(r.Unsure, f)
			}
		})
	}
}

// hasDefaults reports whether s, or a struct in it, has a default tag.
func (r *Result) hasDefaults(s *model.Struct) (found bool) {
	s.Each(func(inner *model.Struct) {
		r.EachFieldOf(inner, func(f *model.Field) { found = found || f.Has(tag.Default) })
	})
	return found
}

// EachSetBy visits the fields that the file with the given index was the last to set. With each come its
// value, and how that is written in the file, or nil if our own reader has not found it.
func (r *Result) EachSetBy(index int, visit func(*model.Field, reflect.Value, *tree.Node)) {
	for _, t := range r.targets {
		r.eachField(t, func(f *model.Field) {
			by, isSet := r.setBy[f]
			if !isSet || by.file != index {
				return
			}
			if v := valueIn(f, t.value); v.IsValid() {
				visit(f, v, by.node)
			}
		})
	}
}

// eachField visits the bound fields of a target.
func (o *Overlay) eachField(t *target, visit func(*model.Field)) {
	t.eachStruct(func(s *model.Struct) { o.EachFieldOf(s, visit) })
}

// EachFieldOf visits the bound fields of s, but not those of the structs in it.
func (o *Overlay) EachFieldOf(s *model.Struct, visit func(*model.Field)) {
	for i := 0; i < s.Type.NumField(); i++ {
		if f := o.fields[slot{s, i}]; f != nil {
			visit(f)
		}
	}
}

// valueIn returns a field in top, a copy of its outermost struct. The result is invalid if a nil
// pointer is in the way.
func valueIn(f *model.Field, top reflect.Value) reflect.Value {
	if s := find(f.Struct, top); s.IsValid() {
		return field(s, int(f.Index))
	}
	return reflect.Value{}
}
